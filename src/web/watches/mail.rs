//! The pages that an e-mail links to. Opening one changes nothing, since mail scanners open links.

use super::outcome::OutcomePage;
use crate::language::{Message, message};
use crate::store::StoreError;
use crate::web::error::{self, WebError};
use crate::web::state::State;
use actix_web::{HttpRequest, HttpResponse, web};

pub async fn ask_to_confirm(request: HttpRequest, token: web::Path<String>, state: web::Data<State>) -> HttpResponse {
    let is_known = state.engine.watches.is_mail_token(&token).await;
    let words = (message("confirm-title"), message("confirm-text"), Some(message("confirm-button")));
    show_if_known(&request, &state, is_known, words)
}

pub async fn confirm(request: HttpRequest, token: web::Path<String>, state: web::Data<State>) -> HttpResponse {
    let is_known = state.engine.watches.confirm_email(&token).await;
    show_if_known(&request, &state, is_known, (message("confirmed-title"), message("confirmed-text"), None))
}

pub async fn ask_to_unsubscribe(request: HttpRequest, state: web::Data<State>) -> HttpResponse {
    let title = message("unsubscribe-title");
    OutcomePage::show(&request, &state, title.clone(), message("unsubscribe-text"), Some(title))
}

/// A mail program posts here too, as RFC 8058 has it. That needs no cookie, and must get no redirect.
pub async fn unsubscribe(request: HttpRequest, token: web::Path<String>, state: web::Data<State>) -> HttpResponse {
    let is_done = state.engine.watches.unsubscribe(&token).await.map(|()| true);
    show_if_known(&request, &state, is_done, (message("unsubscribed-title"), message("unsubscribed-text"), None))
}

fn show_if_known(
    request: &HttpRequest,
    state: &State,
    is_known: Result<bool, StoreError>,
    (title, text, button): (Message, Message, Option<Message>),
) -> HttpResponse {
    match is_known {
        Ok(true) => OutcomePage::show(request, state, title, text, button),
        Ok(false) => error::page(&WebError::NotFound, request, state),
        Err(error) => error::page(&error.into(), request, state),
    }
}
