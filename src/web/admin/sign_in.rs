//! Signing in and out.

use super::layout::Layout;
use super::request::{self, AdminRequest, Refusal, Reply};
use crate::admin::access::{AccessError, SESSION};
use crate::web::html::render;
use actix_web::HttpResponse;
use askama::Template;

/// The sign-in form, with the reason why the last attempt failed.
#[derive(Template)]
#[template(path = "admin/sign_in.html")]
struct SignInPage<'a> {
    layout: Layout<'a>,
    cause: Option<String>,
}

/// The page that every admin route shows until a password is set.
#[derive(Template)]
#[template(path = "admin/no_password.html")]
struct NoPasswordPage<'a> {
    layout: Layout<'a>,
}

pub fn no_password(admin: &AdminRequest) -> HttpResponse {
    render(HttpResponse::Forbidden(), &NoPasswordPage { layout: Layout::new(admin, "") })
}

pub async fn show(admin: &AdminRequest) -> Reply {
    if admin.is_signed_in {
        Ok(admin.redirect(""))
    } else {
        request::show(&SignInPage { layout: Layout::new(admin, ""), cause: None })
    }
}

pub async fn sign_in(admin: &AdminRequest) -> Reply {
    let address = admin.state.client_limiter.address(&admin.request);
    let error = match admin.engine().access.sign_in(admin.field("password"), address).await {
        Ok(token) => {
            let mut response = admin.redirect("");
            admin.set_session(&mut response, &token, SESSION.num_seconds());
            return Ok(response);
        }
        Err(error) => error,
    };
    let wait = if let AccessError::TooManyAttempts { seconds } = error { Some(seconds) } else { None };
    let Refusal { status, message } = error.into();
    let mut response = HttpResponse::build(status);
    if let Some(seconds) = wait {
        response.insert_header(("Retry-After", seconds));
    }
    Ok(render(response, &SignInPage { layout: Layout::new(admin, ""), cause: Some(message) }))
}

pub async fn sign_out(admin: &AdminRequest) -> Reply {
    admin.engine().access.sign_out(admin.session().unwrap_or_default()).await?;
    let mut response = admin.redirect("/sign-in");
    admin.set_session(&mut response, "", 0);
    Ok(response)
}
