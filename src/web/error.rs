//! What can go wrong with a request, as a page for people or as RFC 9457 JSON for programs.

use super::client_limiter::LimitExceeded;
use super::html::render;
use super::language;
use super::layout::Layout;
use super::state::State;
use crate::language::{Locale, Message, durations, message};
use crate::model::text;
use crate::query::QueryError;
use crate::search::Answer;
use crate::store::StoreError;
use crate::watches::{WatchError, WatchRefusal};
use actix_web::http::StatusCode;
use actix_web::{HttpRequest, HttpResponse, HttpResponseBuilder, web};
use askama::Template;

pub const RETRY_SECONDS: u64 = 5;

/// Why a request for a public page or the API failed. It displays itself for the API, and has plainer words for a page.
#[derive(Debug, thiserror::Error)]
pub enum WebError {
    #[error(transparent)]
    BadSearch(#[from] QueryError),
    #[error("That is more searches than one visitor may make. Try again in {}.", text::count(seconds, "second"))]
    TooMany { seconds: u64 },
    #[error("There is nothing at this address.")]
    NotFound,
    #[error("This address does not take that kind of request.")]
    WrongMethod { allowed: &'static str },
    #[error("The body can be at most {} kB.", most / 1024)]
    TooLarge { most: usize },
    #[error("The request's body did not come in time.")]
    BodyTooSlow,
    #[error("An address can be at most {} kB long.", most / 1024)]
    AddressTooLong { most: usize },
    #[error("This server is asking the sites for too many searches just now. Try again in a few seconds.")]
    Overloaded,
    #[error("Something went wrong on our side: {0}")]
    Internal(String),
    #[error("The database is away. Try again in a moment.")]
    Unavailable,
    #[error("Tick “Compare” on up to four hotels, to see them side by side.")]
    BadComparison { results: String },
    #[error(transparent)]
    WatchRefused(WatchRefusal),
    #[error("Only the admin can make a watch here. Give the admin's password by HTTP Basic, with any user name.")]
    NeedsPassword,
    #[error("There have been too many wrong passwords. Try again in {}.", text::count(seconds, "second"))]
    TooManyPasswords { seconds: u64 },
    #[error("Another site made the browser send this request, so nothing was changed.")]
    FromAnotherSite,
    #[error("This server needs its token. Send it as \"Authorization: Bearer TOKEN\".")]
    NeedsToken,
}

impl From<StoreError> for WebError {
    fn from(error: StoreError) -> Self {
        tracing::warn!("a request needed the database: {error}");
        Self::Unavailable
    }
}

impl From<WatchError> for WebError {
    fn from(error: WatchError) -> Self {
        match error {
            WatchError::BadRequest(error) => error.into(),
            WatchError::Refused(refusal) => Self::WatchRefused(refusal),
            WatchError::Store(error) => error.into(),
            WatchError::NoRandomness(error) => Self::Internal(error.to_string()),
        }
    }
}

impl From<LimitExceeded> for WebError {
    fn from(refusal: LimitExceeded) -> Self {
        Self::TooMany { seconds: refusal.seconds_to_wait }
    }
}

/// An error, as RFC 9457 has it.
#[derive(serde::Serialize, utoipa::ToSchema)]
pub struct Problem {
    r#type: &'static str,
    title: &'static str,
    status: u16,
    detail: String,
    /// The parameter at fault.
    #[serde(skip_serializing_if = "Option::is_none")]
    field: Option<&'static str>,
    /// The labels of the places that may have been meant. Each can be searched as it is.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    suggestions: Vec<String>,
}

/// The page that shows a [`WebError`].
#[derive(Template)]
#[template(path = "error.html")]
struct ErrorPage<'a> {
    locale: &'a Locale,
    layout: Layout<'a>,
    error: &'a WebError,
}

impl WebError {
    fn title(&self) -> Message {
        match self {
            Self::BadSearch(_) => message("bad-search-title"),
            Self::TooMany { .. } | Self::TooManyPasswords { .. } => message("too-many-title"),
            Self::NotFound => message("not-found-title"),
            Self::WrongMethod { .. }
            | Self::TooLarge { .. }
            | Self::AddressTooLong { .. }
            | Self::BodyTooSlow
            | Self::FromAnotherSite
            | Self::NeedsToken => message("bad-link-title"),
            Self::Internal(_) => message("internal-error-title"),
            Self::Unavailable | Self::Overloaded => message("back-soon-title"),
            Self::BadComparison { .. } => message("bad-comparison-title"),
            Self::WatchRefused(_) | Self::NeedsPassword => message("watch-refused-title"),
        }
    }

    fn explanation(&self) -> Message {
        match self {
            Self::BadSearch(error) => error.message.clone(),
            Self::TooMany { seconds } | Self::TooManyPasswords { seconds } => {
                message("too-many").with("wait", durations::wait(*seconds as i64))
            }
            Self::NotFound => message("not-found"),
            Self::WrongMethod { .. }
            | Self::TooLarge { .. }
            | Self::AddressTooLong { .. }
            | Self::BodyTooSlow
            | Self::FromAnotherSite
            | Self::NeedsToken => message("bad-link"),
            Self::Internal(_) => message("internal-error"),
            Self::Unavailable | Self::Overloaded => message("overloaded"),
            Self::BadComparison { .. } => message("bad-comparison"),
            Self::WatchRefused(refusal) => refusal.message(),
            Self::NeedsPassword => WatchRefusal::AdminOnly.message(),
        }
    }

    fn status(&self) -> StatusCode {
        match self {
            Self::BadSearch(_) | Self::BadComparison { .. } => StatusCode::BAD_REQUEST,
            Self::TooMany { .. } | Self::TooManyPasswords { .. } => StatusCode::TOO_MANY_REQUESTS,
            Self::NotFound => StatusCode::NOT_FOUND,
            Self::WrongMethod { .. } => StatusCode::METHOD_NOT_ALLOWED,
            Self::TooLarge { .. } => StatusCode::PAYLOAD_TOO_LARGE,
            Self::Internal(_) => StatusCode::INTERNAL_SERVER_ERROR,
            Self::Unavailable | Self::Overloaded => StatusCode::SERVICE_UNAVAILABLE,
            Self::BodyTooSlow => StatusCode::REQUEST_TIMEOUT,
            Self::AddressTooLong { .. } => StatusCode::URI_TOO_LONG,
            Self::WatchRefused(WatchRefusal::Off | WatchRefusal::AdminOnly) | Self::FromAnotherSite => {
                StatusCode::FORBIDDEN
            }
            Self::WatchRefused(_) => StatusCode::TOO_MANY_REQUESTS,
            Self::NeedsPassword | Self::NeedsToken => StatusCode::UNAUTHORIZED,
        }
    }

    fn response(&self) -> HttpResponseBuilder {
        let mut response = HttpResponse::build(self.status());
        match self {
            Self::TooMany { seconds } | Self::TooManyPasswords { seconds } => {
                response.insert_header(("Retry-After", *seconds))
            }
            Self::Unavailable | Self::Overloaded => response.insert_header(("Retry-After", RETRY_SECONDS)),
            Self::WrongMethod { allowed } => response.insert_header(("Allow", *allowed)),
            Self::NeedsPassword => response.insert_header(("WWW-Authenticate", "Basic realm=\"HyperHotel\"")),
            Self::NeedsToken => response.insert_header(("WWW-Authenticate", "Bearer")),
            Self::BodyTooSlow => response.force_close(),
            _ => &mut response,
        };
        response
    }
}

/// A search that could not ask its sites is refused, and not passed off as an answer.
pub fn unless_overloaded(answer: Answer) -> Result<Answer, WebError> {
    if answer.is_overloaded { Err(WebError::Overloaded) } else { Ok(answer) }
}

pub fn problem(error: &WebError) -> HttpResponse {
    let status = error.status();
    let bad_search = if let WebError::BadSearch(error) = error { Some(error) } else { None };
    let body = Problem {
        r#type: "about:blank",
        title: status.canonical_reason().unwrap_or_default(),
        status: status.as_u16(),
        detail: error.to_string(),
        field: bad_search.map(|error| error.field),
        suggestions: bad_search.iter().flat_map(|error| &error.suggestions).map(|place| place.to_string()).collect(),
    };
    error.response().content_type("application/problem+json").json(body)
}

pub fn page(error: &WebError, request: &HttpRequest, state: &State) -> HttpResponse {
    if let WebError::Internal(cause) = error {
        tracing::error!("a page failed: {cause}");
    }
    let locale = language::locale(request);
    render(error.response(), &ErrorPage { locale: &locale, layout: Layout::new(request, state), error })
}

pub fn page_or_problem(error: &WebError, request: &HttpRequest, state: &State) -> HttpResponse {
    if request.path().strip_prefix(super::root::ROOT.as_str()).is_some_and(|path| path.starts_with("/api/")) {
        problem(error)
    } else {
        page(error, request, state)
    }
}

pub async fn not_found(request: HttpRequest, state: web::Data<State>) -> HttpResponse {
    page_or_problem(&WebError::NotFound, &request, &state)
}

pub async fn wrong_method(request: HttpRequest, state: web::Data<State>, allowed: &'static str) -> HttpResponse {
    page_or_problem(&WebError::WrongMethod { allowed }, &request, &state)
}
