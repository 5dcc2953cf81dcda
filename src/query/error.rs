//! What is wrong with a search.

use crate::language::{Message, message};
use crate::model::{Place, gazetteer, text};

/// Why a search is refused. It displays itself in English, and a page translates its `message`.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct QueryError {
    /// The parameter at fault.
    pub field: &'static str,
    pub message: Message,
    /// The destination that was not found, if that is the fault.
    pub unknown_city: Option<String>,
    /// The places that may have been meant. Finding them is slow, so there are none until [`Self::with_suggestions`].
    pub suggestions: Vec<Place>,
}

impl QueryError {
    pub fn new(field: &'static str, message: Message) -> Self {
        Self { field, message, unknown_city: None, suggestions: Vec::new() }
    }

    /// Adds the suggestions. It compares the text with many names, so keep it off async threads.
    pub fn with_suggestions(self) -> Self {
        Self { suggestions: self.unknown_city.as_deref().map(gazetteer::suggest).unwrap_or_default(), ..self }
    }
}

/// For a value that is none of a parameter's keys.
pub(super) fn not_a_choice(field: &'static str, typed: &str, keys: &[&str]) -> QueryError {
    let cause = message("error-choice").with("text", text::shorten(typed, 40)).with("choices", keys.join(", "));
    QueryError::new(field, with_near_choice(cause, typed, keys.iter().copied()))
}

/// Adds "Did you mean …?", if the text is a likely misspelling of a choice.
pub(super) fn with_near_choice<'a>(cause: Message, typed: &str, choices: impl Iterator<Item = &'a str>) -> Message {
    match text::near_choice(typed, choices) {
        Some(choice) => cause.then(message("error-near-choice").with("choice", choice)),
        None => cause,
    }
}
