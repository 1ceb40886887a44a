//! The Learn view: an essay whose figures are small explorers of their own.

mod lesson;
mod staircase;

use leptos::prelude::*;

use self::lesson::{Lesson, LoneFigure};
use crate::app::controls::Toggle;
use crate::app::state::use_store;
use crate::figure::lessons::{CREDIT, LESSONS, SLIPS};

#[component]
pub fn LearnView(
    /// Only the current lesson's figure.
    bare: bool,
) -> impl IntoView {
    let store = use_store();
    let step = store.select(|state| state.lesson);
    if bare {
        return view! {
            <For each=move || step.get()..step.get() + 1 key=|index| *index let:index>
                <LoneFigure index />
            </For>
        }
        .into_any();
    }
    let jump = move |index: usize| {
        view! {
            <Toggle
                name=format!("Step {}: {}", index + 1, LESSONS[index].title)
                pressed=move || step.get() == index
                on_press=move || store.edit(|state| state.lesson = index)
            >
                {(index + 1).to_string()}
            </Toggle>
        }
    };
    view! {
        <article class="essay">
            <div class="prose opening">
                <h2>"What does a trend rule really believe?"</h2>
                <p>
                    "Traders write their rules as averages of prices. Every such rule is also a "
                    "set of weights on past returns, and the weights hold some surprises. "
                    "At each step, make a prediction, then test it on the figure."
                </p>
                <div class="row" role="group" aria-label="Steps">
                    {(0..LESSONS.len()).map(jump).collect_view()}
                </div>
            </div>
            {(0..LESSONS.len()).map(|index| view! { <Lesson index step /> }).collect_view()}
            <ThePaper />
        </article>
    }
    .into_any()
}

#[component]
fn ThePaper() -> impl IntoView {
    let slip = |[place, printed, right]: [&'static str; 3]| {
        view! {
            <li>
                <strong>{place} ". "</strong>
                <em>"Printed: "</em>
                {printed}
                ". "
                <em>"Right: "</em>
                {right}
            </li>
        }
    };
    view! {
        <div class="prose closing">
            <h2>"The paper"</h2>
            <p>{CREDIT} " If you follow along in it, mind these slips."</p>
            <ul>{SLIPS.into_iter().map(slip).collect_view()}</ul>
            <p>
                "What the paper calls the MACD rule, traders call the histogram. "
                "The MACD line has only positive weights."
            </p>
        </div>
    }
}
