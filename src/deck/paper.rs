//! The paper's exhibits as a deck.

use super::Deck;
use crate::link::{State, View};

impl Deck {
    /// Slide `i` is Exhibit `i + 1`.
    pub fn paper() -> Self {
        let (deck, _) = Self::from_text(include_str!("paper.deck.txt")).unwrap_or_default();
        deck
    }

    /// The index of the paper's slide that has this state's view and rules.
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
            let has_rules = exhibit.view == View::Uncover || formulas(&exhibit) == formulas(state);
            exhibit.view == state.view && has_rules
        })
    }
}
