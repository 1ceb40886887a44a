//! The paper's exhibits as a deck.

use super::Deck;
use crate::link::{State, View};

impl Deck {
    /// Slide `i` is Exhibit `i + 1`.
    pub fn paper() -> Self {
        let (deck, _) = Self::from_text(include_str!("paper.deck.txt")).unwrap_or_default();
        deck
    }

    /// The index of the paper's slide that this state shows.
    pub fn place_in_paper(state: &State) -> Option<usize> {
        let formulas = |state: &State| {
            state
                .rules
                .iter()
                .map(|rule| rule.to_string())
                .collect::<Vec<_>>()
        };
        Self::paper().slides.iter().position(|slide| {
            let (exhibit, _) = slide.state();
            exhibit.view == state.view
                && match state.view {
                    View::Learn => exhibit.lesson == state.lesson,
                    View::Uncover => true,
                    _ => formulas(&exhibit) == formulas(state),
                }
        })
    }
}
