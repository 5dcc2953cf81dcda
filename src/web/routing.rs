//! What the tables of routes are made of.

use super::error;
use actix_web::{Resource, Route, guard, web};

/// A route for GET and HEAD.
pub fn read() -> Route {
    web::route().guard(guard::Any(guard::Get()).or(guard::Head()))
}

/// Any other method gets 405, with `allowed` as its `Allow`.
pub fn resource(path: &str, route: Route, allowed: &'static str) -> Resource {
    web::resource(path)
        .route(route)
        .default_service(web::to(move |request, state| error::wrong_method(request, state, allowed)))
}
