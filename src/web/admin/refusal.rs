//! Why an admin request was not carried out, and which status each kind of error gets.

use crate::admin::access::AccessError;
use crate::query::QueryError;
use crate::search;
use crate::sites::catalog::EditError;
use crate::store::StoreError;
use actix_web::HttpResponse;
use actix_web::http::StatusCode;

pub type Reply = Result<HttpResponse, Refusal>;

/// The error of an admin handler: an HTTP status, and a sentence for the admin.
pub struct Refusal {
    pub status: StatusCode,
    pub message: String,
}

impl Refusal {
    pub fn new(status: StatusCode, message: impl Into<String>) -> Self {
        Self { status, message: message.into() }
    }

    pub fn bad(message: impl Into<String>) -> Self {
        Self::new(StatusCode::BAD_REQUEST, message)
    }

    pub fn not_found() -> Self {
        Self::new(StatusCode::NOT_FOUND, "There is nothing at this address.")
    }

    /// For an error that may be about an unknown city: it adds "Did you mean …?", which `From` alone does not.
    pub async fn with_suggestion(error: QueryError) -> Self {
        search::with_suggestions(error).await.into()
    }
}

impl From<StoreError> for Refusal {
    fn from(error: StoreError) -> Self {
        tracing::warn!("an admin page needed the database: {error}");
        Self::new(
            StatusCode::SERVICE_UNAVAILABLE,
            "The database is in trouble, and the log says why. Try again in a moment.",
        )
    }
}

impl From<QueryError> for Refusal {
    fn from(error: QueryError) -> Self {
        let meant = error.suggestions.first().map(|place| format!(" Did you mean {place}?"));
        Self::bad(error.to_string() + &meant.unwrap_or_default())
    }
}

impl From<EditError> for Refusal {
    fn from(error: EditError) -> Self {
        match error {
            EditError::Store(error) => error.into(),
            EditError::Overtaken => Self::new(StatusCode::CONFLICT, error.to_string()),
            EditError::Invalid(_) | EditError::Refused(_) | EditError::BadSetting(_) => Self::bad(error.to_string()),
        }
    }
}

impl From<AccessError> for Refusal {
    fn from(error: AccessError) -> Self {
        match error {
            AccessError::Store(error) => error.into(),
            AccessError::TooManyAttempts { .. } => Self::new(StatusCode::TOO_MANY_REQUESTS, error.to_string()),
            AccessError::WrongPassword | AccessError::BadLength => {
                Self::new(StatusCode::UNAUTHORIZED, error.to_string())
            }
            AccessError::NoRandomness => Self::new(StatusCode::SERVICE_UNAVAILABLE, error.to_string()),
        }
    }
}
