//! Price watches on the web: their form, page and feed, the pages that e-mails link to, and their API.

mod access;
pub mod api;
mod feed;
mod form;
mod mail;
mod outcome;
mod page;
mod request;

use super::routing::{read, resource};
use actix_web::middleware::DefaultHeaders;
use actix_web::web;

pub fn configure(config: &mut web::ServiceConfig) {
    let page = |path, show, act| resource(path, show, "GET, HEAD, POST").route(act);
    let resources = [
        page("/watches/new", read().to(form::show), web::post().to(form::submit)),
        page("/watches/{id}", read().to(page::show), web::post().to(page::act)),
        resource("/watches/{id}/feed.atom", read().to(feed::show), "GET, HEAD"),
        page("/mail/{token}", read().to(mail::ask_to_confirm), web::post().to(mail::confirm)),
        page("/mail/{token}/unsubscribe", read().to(mail::ask_to_unsubscribe), web::post().to(mail::unsubscribe)),
        resource("/api/v1/watches", web::post().to(api::create), "POST"),
        resource("/api/v1/watches/{id}", read().to(api::show), "GET, HEAD, DELETE")
            .route(web::delete().to(api::delete)),
    ];
    for resource in resources {
        // The addresses are secrets, so no cache and no search engine may keep them.
        let private = DefaultHeaders::new().add(("Cache-Control", "no-store")).add(("X-Robots-Tag", "noindex"));
        config.service(resource.wrap(private));
    }
}
