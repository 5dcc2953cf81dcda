//! A page of one heading and one sentence, and perhaps a button that posts to the same address.

use crate::language::{Locale, Message};
use crate::web::html::render;
use crate::web::language;
use crate::web::layout::Layout;
use crate::web::state::State;
use actix_web::{HttpRequest, HttpResponse};
use askama::Template;

/// The template that says what has been done, or what a button will do.
#[derive(Template)]
#[template(path = "outcome.html")]
pub struct OutcomePage<'a> {
    locale: &'a Locale,
    layout: Layout<'a>,
    title: Message,
    text: Message,
    button: Option<Message>,
}

impl OutcomePage<'_> {
    pub fn show(
        request: &HttpRequest,
        state: &State,
        title: Message,
        text: Message,
        button: Option<Message>,
    ) -> HttpResponse {
        let locale = &language::locale(request);
        render(HttpResponse::Ok(), &OutcomePage { locale, layout: Layout::new(request, state), title, text, button })
    }
}
