//! The progress of a slow job.

use leptos::prelude::*;

use crate::app::controls::Progress;
use crate::app::work::Study;

/// A bar with a button that cancels the job, and afterwards one that starts it again.
#[component]
pub fn StudyProgress<R: Send + Sync + 'static>(
    /// What is being done: "Testing for luck".
    label: &'static str,
    study: Study<R>,
) -> impl IntoView {
    view! {
        <Progress label share=move || study.progress() on_cancel=move || study.cancel() />
        <Restart is_offered=move || study.is_cancelled() on_press=move || study.restart() />
    }
}

#[component]
fn Restart(
    #[prop(into)] is_offered: Signal<bool>,
    #[prop(into)] on_press: Callback<()>,
) -> impl IntoView {
    view! {
        <Show when=move || is_offered.get()>
            <button on:click=move |_| on_press.run(())>"Start the test again"</button>
        </Show>
    }
}
