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
        <Restartable
            label
            share=move || study.progress()
            is_cancelled=move || study.is_cancelled()
            on_cancel=move || study.cancel()
            on_restart=move || study.restart()
        />
    }
}

/// The same for work that its view cancels in a way of its own.
#[component]
pub fn Restartable(
    /// What is being done: "Testing for luck".
    label: &'static str,
    /// The share that is done, while the work runs.
    #[prop(into)]
    share: Signal<Option<f64>>,
    /// Whether to offer a new start.
    #[prop(into)]
    is_cancelled: Signal<bool>,
    #[prop(into)] on_cancel: Callback<()>,
    #[prop(into)] on_restart: Callback<()>,
) -> impl IntoView {
    let offer = move || format!("Start {} again", label.to_ascii_lowercase());
    let restart = move |_| on_restart.run(());
    view! {
        <Progress label share on_cancel />
        <Show when=move || is_cancelled.get()>
            <button on:click=restart>{offer()}</button>
        </Show>
    }
}
