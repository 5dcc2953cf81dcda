//! Signing in and out.

use super::desk::{self, Desk, Refusal, Reply, SESSION_COOKIE};
use super::frame::Frame;
use crate::admin::access::{AccessError, SESSION};
use crate::web::pages::render;
use actix_web::HttpResponse;
use askama::Template;

#[derive(Template)]
#[template(path = "admin/sign_in.html")]
struct SignInPage<'a> {
    frame: Frame<'a>,
    cause: Option<String>,
}

#[derive(Template)]
#[template(path = "admin/no_password.html")]
struct NoPasswordPage<'a> {
    frame: Frame<'a>,
}

pub fn no_password(desk: &Desk) -> HttpResponse {
    render(HttpResponse::Forbidden(), &NoPasswordPage { frame: desk.frame("") })
}

pub async fn show(desk: &Desk) -> Reply {
    if desk.is_signed_in {
        Ok(desk.redirect(""))
    } else {
        desk::show(&SignInPage { frame: desk.frame(""), cause: None })
    }
}

pub async fn enter(desk: &Desk) -> Reply {
    let error =
        match desk.engine().access.sign_in(desk.field("password"), desk.state.visitors.address(&desk.request)).await {
            Ok(token) => {
                let mut response = desk.redirect("");
                desk.set_cookie(&mut response, SESSION_COOKIE, &token, Some(SESSION.num_seconds()));
                return Ok(response);
            }
            Err(error) => error,
        };
    let wait = if let AccessError::TooMany { seconds } = error { Some(seconds) } else { None };
    let Refusal { status, words } = error.into();
    let mut response = HttpResponse::build(status);
    if let Some(seconds) = wait {
        response.insert_header(("Retry-After", seconds));
    }
    Ok(render(response, &SignInPage { frame: desk.frame(""), cause: Some(words) }))
}

pub async fn leave(desk: &Desk) -> Reply {
    desk.engine().access.sign_out(desk.session().unwrap_or_default()).await?;
    let mut response = desk.redirect("/sign-in");
    desk.set_cookie(&mut response, SESSION_COOKIE, "", Some(0));
    Ok(response)
}
