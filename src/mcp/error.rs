//! Why a tool failed, in words that tell an assistant what to change.

use crate::query::QueryError;
use crate::store::StoreError;
use crate::watches::WatchError;

const OF_A_HOTEL: &str = "For a hotel, give its town, and its name as `name`.";

/// The text of a tool's error.
pub struct ToolError(pub String);

impl ToolError {
    pub fn of_argument(name: &str, cause: impl std::fmt::Display) -> Self {
        Self(format!("Change `{name}`. {cause}"))
    }

    pub fn overloaded() -> Self {
        Self("This server is asking the sites for too many searches just now. Try again in a few seconds.".to_owned())
    }
}

impl From<QueryError> for ToolError {
    fn from(error: QueryError) -> Self {
        let labels = Vec::from_iter(error.suggestions.iter().map(|place| format!("\"{place}\"")));
        match error.field {
            "city" if !labels.is_empty() => Self::of_argument(
                "destination",
                format!("{error} It may be one of these: {}. {OF_A_HOTEL}", labels.join(", ")),
            ),
            "city" => Self::of_argument(
                "destination",
                format!("{error} Give a town, island, region, landmark or airport. {OF_A_HOTEL}"),
            ),
            "hotel" => Self::of_argument("hotel", format!("{error} Give an `id` from search_hotels.")),
            "email" => Self::of_argument("email", format!("{error} It can be left out, or `ntfy` or `webhook` given.")),
            "body" => Self(error.to_string()),
            field => Self::of_argument(field, error),
        }
    }
}

impl From<StoreError> for ToolError {
    fn from(error: StoreError) -> Self {
        tracing::warn!("a tool needed the database: {error}");
        Self("The database is away. Try again in a moment.".to_owned())
    }
}

impl From<WatchError> for ToolError {
    fn from(error: WatchError) -> Self {
        match error {
            WatchError::BadRequest(error) => error.into(),
            WatchError::Store(error) => error.into(),
            other => Self(other.to_string()),
        }
    }
}

impl From<serde_json::Error> for ToolError {
    fn from(error: serde_json::Error) -> Self {
        Self(format!("Something went wrong on our side: {error}"))
    }
}
