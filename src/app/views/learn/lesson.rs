//! One lesson: its text, its question and its figure.

use std::cell::RefCell;

use leptos::context::Provider;
use leptos::html;
use leptos::prelude::*;

use super::staircase::Staircase;
use crate::app::controls::Toggle;
use crate::app::state::{Store, use_page, use_store};
use crate::app::views::ChosenView;
use crate::app::work::use_study;
use crate::figure::lessons::LESSONS;
use crate::job::lesson::Answer;
use crate::link::{LESSON_COUNT, State};

/// A lesson as the reader left it.
#[derive(Clone, Default)]
struct Progress {
    figure: Option<State>,
    guess: Option<usize>,
}

thread_local! {
    /// It outlives the view, for when the reader comes back from the explorer.
    static PROGRESS: RefCell<[Progress; LESSON_COUNT]> = RefCell::default();
}

/// A store for a lesson's figure. The address bar does not follow it.
fn own_store(index: usize) -> Store {
    let left = PROGRESS.with_borrow(|all| all[index].figure.clone());
    let state = left.unwrap_or_else(|| State::from_fragment(LESSONS[index].link).0);
    Store::new(state, None)
}

#[component]
pub fn Lesson(
    index: usize,
    /// The lesson that the link names.
    step: Memo<usize>,
) -> impl IntoView {
    let store = use_store();
    let is_presenting = use_page().large;
    let lesson = &LESSONS[index];
    let own = own_store(index);
    let guess = RwSignal::new(PROGRESS.with_borrow(|all| all[index].guess));
    Effect::new(move || {
        let progress = Progress {
            figure: Some(own.unswept()),
            guess: guess.get(),
        };
        PROGRESS.with_borrow_mut(|all| all[index] = progress);
    });

    let node = NodeRef::<html::Section>::new();
    Effect::new(move |has_run: Option<bool>| {
        let Some(node) = node.get() else { return false };
        // On arrival at the first lesson, the essay's opening should stay in view.
        let is_wanted = step.get() == index && (index > 0 || has_run == Some(true));
        if is_wanted && !is_presenting.get() {
            node.scroll_into_view();
        }
        true
    });

    let rested = own.at_rest(State::clone);
    let explorer_link = move || {
        let mut state = rested.get();
        state.present = is_presenting.get();
        state.fragment()
    };
    let keep_place = move |_| store.edit(|state| state.lesson = index);
    view! {
        <section class="lesson" class:current=move || step.get() == index node_ref=node>
            <div class="prose">
                <h2>{format!("{}. {}", index + 1, lesson.title)}</h2>
                <p class="telling">{lesson.text}</p>
                <Question index own guess />
                <p class="task">
                    <strong>"Try: "</strong>
                    {lesson.task}
                    " "
                    <a href=explorer_link on:click=keep_place>
                        "Open in the explorer"
                    </a>
                </p>
            </div>
            <LessonFigure index own />
        </section>
    }
}

#[component]
fn Question(
    index: usize,
    /// The store of the lesson's figure, whose prices the answer may need.
    own: Store,
    guess: RwSignal<Option<usize>>,
) -> impl IntoView {
    let lesson = &LESSONS[index];
    let answer = use_study(move || {
        guess.get().map(|_| Answer {
            lesson: index,
            data: own.dataset(),
        })
    });
    let feedback = move || match answer.with_reply(Option::clone) {
        Some((right, why)) if guess.get() == Some(right) => format!("Right. {why}"),
        Some((right, why)) => format!("No: {}. {why}", lesson.options[right].to_ascii_lowercase()),
        None => String::new(),
    };
    let option = move |(choice, words): (usize, &'static str)| {
        view! {
            <Toggle
                pressed=move || guess.get() == Some(choice)
                on_press=move || guess.set(Some(choice))
            >
                {words}
            </Toggle>
        }
    };
    view! {
        <div class="question">
            <p>
                <strong>"Predict: "</strong>
                {lesson.question}
            </p>
            <div class="row" role="group" aria-label="Your prediction">
                {lesson.options.into_iter().enumerate().map(option).collect_view()}
            </div>
            <p class="answer" aria-live="polite">
                {feedback}
            </p>
        </div>
    }
}

/// A lesson's figure without its lesson, for an embed.
#[component]
pub fn LoneFigure(index: usize) -> impl IntoView {
    view! { <LessonFigure index own=own_store(index) /> }
}

#[component]
fn LessonFigure(index: usize, own: Store) -> impl IntoView {
    let which = own.state.read_untracked().view;
    view! {
        <div class="figure">
            <Provider value=own>
                {match index {
                    0 => view! { <Staircase /> }.into_any(),
                    _ => view! { <ChosenView which bare=true /> }.into_any(),
                }}
            </Provider>
        </div>
    }
}
