//! The Learn view: an essay whose figures are small explorers of their own.

use std::cell::RefCell;

use leptos::html;
use leptos::prelude::*;

use super::parts::Layout;
use crate::app::controls::slider::Slider;
use crate::app::controls::{group, toggle};
use crate::app::plot::Plot;
use crate::app::reactive::{effect, keyed, text};
use crate::app::signal::{Derived, Var, derived, memo};
use crate::app::store::Store;
use crate::figure::lessons::{LESSONS, SLIPS, staircase};
use crate::figure::track::Track;
use crate::link::{LESSON_COUNT, State};
use crate::rule::param::Domain;

pub fn learn(store: Store, bare: bool) -> AnyView {
    let step = store.select(|state| state.lesson);
    if bare {
        return keyed(
            move || vec![step.get().to_string()],
            move |_| figure(own_store(store, step.get()), step.get()),
        );
    }
    let slip = |[place, printed, right]: [&'static str; 3]| view! { <li><strong>{place}". "</strong><em>"Printed: "</em>{printed}". "<em>"Right: "</em>{right}</li> };
    let jump = |index: usize| {
        toggle(
            (index + 1).to_string(),
            Some(format!("Step {}: {}", index + 1, LESSONS[index].title)),
            move || step.get() == index,
            move || store.edit(|state| state.lesson = index),
        )
    };
    view! {
        <article class="essay">
            <div class="prose opening">
                <h2>"What does a trend rule really believe?"</h2>
                <p>
                    "Traders write their rules as averages of prices. Every such rule is also a set of weights on past returns, and the weights hold some surprises. "
                    "At each step, make a prediction, then test it on the figure."
                </p>
                {group("row", "Steps", (0..LESSONS.len()).map(jump).collect())}
            </div>
            {(0..LESSONS.len()).map(|index| lesson(store, step, index)).collect_view()}
            <div class="prose closing">
                <h2>"The paper"</h2>
                <p>{crate::figure::lessons::CREDIT}" If you follow along in it, mind these slips."</p>
                <ul>{SLIPS.map(slip).collect_view()}</ul>
                <p>"What the paper calls the MACD rule, traders call the histogram. The MACD line has only positive weights."</p>
            </div>
        </article>
    }
    .into_any()
}

thread_local! {
    /// Each lesson's figure and prediction as the reader left them, for when they come back from the explorer.
    static PROGRESS: RefCell<[(Option<State>, Option<usize>); LESSON_COUNT]> = RefCell::default();
}

fn opening(index: usize) -> State {
    State::from_fragment(LESSONS[index].link).0
}

fn own_store(store: Store, index: usize) -> Store {
    Store::new(
        store.page,
        PROGRESS
            .with_borrow(|all| all[index].0.clone())
            .unwrap_or_else(|| opening(index)),
        None,
    )
}

fn lesson(store: Store, step: Derived<usize>, index: usize) -> AnyView {
    let (lesson, own, node) = (
        &LESSONS[index],
        own_store(store, index),
        NodeRef::<html::Section>::new(),
    );
    let (opening, guess) = (
        opening(index),
        Var::new(PROGRESS.with_borrow(|all| all[index].1)),
    );
    effect(move || {
        PROGRESS.with_borrow_mut(|all| all[index] = (Some(State::clone(&own.read())), guess.get()))
    });
    let answer = memo(move || {
        guess
            .read()
            .and_then(|_| (lesson.answer)(&opening, own.good_prices().as_ref()))
    });
    let option = |choice: usize| {
        toggle(
            lesson.options[choice],
            None,
            move || guess.get() == Some(choice),
            move || guess.set(Some(choice)),
        )
    };
    let reply = move || {
        let said = answer.get().map(|(right, why)| {
            if guess.get() == Some(right) {
                format!("Right. {why}")
            } else {
                format!("No: {}. {why}", lesson.options[right].to_ascii_lowercase())
            }
        });
        said.unwrap_or_default()
    };
    let is_first_run = StoredValue::new(true);
    effect(move || {
        let Some(node) = node.get() else { return };
        if step.get() == index
            && (index > 0 || !is_first_run.get_value())
            && !store.page.large.get()
        {
            node.scroll_into_view();
        }
        is_first_run.set_value(false);
    });
    let rested = own.at_rest(State::clone);
    view! {
        <section class="lesson" class:current=move || step.get() == index node_ref=node>
            <div class="prose">
                <h2>{format!("{}. {}", index + 1, lesson.title)}</h2>
                <p class="telling">{lesson.text}</p>
                <div class="question">
                    <p><strong>"Predict: "</strong>{lesson.question}</p>
                    {group("row", "Your prediction", (0..3).map(option).collect())}
                    <p class="answer" aria-live="polite">{text(reply)}</p>
                </div>
                <p class="task">
                    <strong>"Try: "</strong>{lesson.task}" "
                    <a href=move || State { present: store.page.large.get(), ..rested.get() }.fragment() on:click=move |_| store.edit(|state| state.lesson = index)>"Open in the explorer"</a>
                </p>
            </div>
            {figure(own, index)}
        </section>
    }
    .into_any()
}

fn figure(own: Store, index: usize) -> AnyView {
    let content = if index == 0 {
        built_up(own)
    } else {
        super::view(own, own.peek().view, true)
    };
    view! { <div class="figure">{content}</div> }.into_any()
}

/// The first lesson's figure, in which `trend(1,N)` grows a term at a time.
fn built_up(own: Store) -> AnyView {
    const LONGEST: f64 = 30.0;
    let (terms, window) = (
        Var::new(1.0_f64),
        memo(move || own.rule.read().weights().values().len() as f64 + 1.0),
    );
    let plot = Plot::new(own, move || {
        Some(staircase(window.get() as usize, terms.get() as usize))
    });
    let set_terms = move |value: f64, _| {
        Domain::Between(1.0, window.get() - 1.0)
            .check("Terms", value)
            .map(|()| terms.set(value.round()))
    };
    let set_window = move |value: f64, _| {
        Domain::Between(2.0, LONGEST)
            .check("N", value)
            .and_then(|()| own.set_rule(format!("trend(1,{})", value.round()).parse()))
    };
    let controls = vec![
        Slider::new(
            "Terms",
            derived(move || Track::Whole(1.0, window.get() - 1.0)),
            move || terms.get().min(window.get() - 1.0),
            set_terms,
        )
        .view(own),
        Slider::new(
            "N",
            derived(move || Track::Whole(2.0, LONGEST)),
            move || window.get(),
            set_window,
        )
        .view(own),
    ];
    Layout {
        sentence: plot.description(),
        trouble: ().into_any(),
        is_stale: derived(|| false),
        plot: plot.view("main"),
        summary: ().into_any(),
        controls,
        rest: Vec::new(),
    }
    .view(own)
}
