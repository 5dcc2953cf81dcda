//! The API's OpenAPI document.

use super::{api, watches, xml};
use actix_web::HttpResponse;
use utoipa::OpenApi;
use utoipa::openapi::security::{Http, HttpAuthScheme, SecurityScheme};

#[derive(OpenApi)]
#[openapi(
    info(title = "HyperHotel", description = "Hotels' prices on several sites. Amounts are decimal strings."),
    paths(
        api::search,
        api::flexible,
        api::places,
        api::hotel,
        xml::search,
        watches::api::create,
        watches::api::show,
        watches::api::delete,
        api::health,
        api::readiness
    )
)]
/// The list of routes that the OpenAPI document is made from.
struct Api;

pub async fn document() -> HttpResponse {
    let mut document = Api::openapi();
    // The crate states no licence, which would come out as one with no name.
    document.info.license = None;
    let password = SecurityScheme::Http(Http::new(HttpAuthScheme::Basic));
    document.components.get_or_insert_default().add_security_scheme("admin_password", password);
    let root = super::root::ROOT.as_str();
    if !root.is_empty() {
        document.servers = Some(vec![utoipa::openapi::Server::new(root)]);
    }
    HttpResponse::Ok().json(document)
}
