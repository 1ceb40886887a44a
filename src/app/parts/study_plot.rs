//! A further chart that a job draws.

use leptos::prelude::*;

use crate::app::browser::Watched;
use crate::app::controls::Trouble;
use crate::app::plot::{Plot, Size};
use crate::app::state::use_store;
use crate::app::work::{Study, use_study};
use crate::chart::Chart;
use crate::job::Job;

/// The chart of a job, with its error. Off the screen, it sits a drag out.
#[component]
pub fn StudyPlot<J, F>(
    /// As for [`use_study`].
    request: F,
    #[prop(optional)] size: Size,
) -> impl IntoView
where
    J: Job<Reply = Chart>,
    F: Fn() -> Option<J> + Send + Sync + 'static,
{
    let area = Watched::new();
    let is_idle = use_store().sits_out(area);
    let study = use_study(move || if is_idle.get() { None } else { request() });
    view! { <Outcome study area size /> }
}

#[component]
fn Outcome(study: Study<Chart>, area: Watched, size: Size) -> impl IntoView {
    let store = use_store();
    let is_stale = move || study.is_stale(store);
    view! {
        <div class="outcome" class:stale=is_stale>
            <Plot chart=move || Some(Chart::clone(&*study.reply()?)) size area />
            <Trouble error=move || study.error() />
        </div>
    }
}
