//! A further chart that a job draws.

use leptos::prelude::*;

use crate::app::browser::Watched;
use crate::app::controls::Trouble;
use crate::app::plot::{Plot, Size};
use crate::app::state::use_store;
use crate::app::work::{Study, use_study};
use crate::chart::Chart;
use crate::job::Job;

/// The chart of a job that may have none to give, with its error. Off the screen, it sits a drag out.
#[component]
pub fn StudyPlot<J, F>(
    /// As for [`use_study`].
    request: F,
    #[prop(optional)] size: Size,
) -> impl IntoView
where
    J: Job<Reply = Option<Chart>>,
    F: Fn() -> Option<J> + Send + Sync + 'static,
{
    let area = Watched::new();
    let is_idle = use_store().sits_out(area);
    let study = use_study(move || if is_idle.get() { None } else { request() });
    view! { <Outcome study area size /> }
}

#[component]
fn Outcome(study: Study<Option<Chart>>, area: Watched, size: Size) -> impl IntoView {
    let store = use_store();
    // Room is kept for a chart until the job says that there is none.
    let has_chart = move || study.reply().is_none_or(|chart| chart.is_some());
    let is_stale = move || study.is_stale(store);
    view! {
        <div class="outcome" class:stale=is_stale>
            <Show when=has_chart>
                <Plot chart=move || study.with_reply(Option::clone) size area />
            </Show>
            <Trouble error=move || study.error() />
        </div>
    }
}
