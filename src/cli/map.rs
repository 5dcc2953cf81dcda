//! The map's options.

use crate::web::map::{self, Map};
use clap::Args;
use url::Url;

// The options of the map on the results page.
#[derive(Args)]
#[command(next_help_heading = "The map")]
pub struct MapArguments {
    /// Tiles' address with {z}, {x} and {y}; `osm` for OpenStreetMap's; or `off` [default: osm, but off in the demo]
    #[arg(long, env = "HYPERHOTEL_MAP_TILES", value_name = "URL|osm|off", value_parser = tiles)]
    map_tiles: Option<String>,
    /// Whom the map credits
    #[arg(long, env = "HYPERHOTEL_MAP_CREDIT", value_name = "TEXT", default_value = "© OpenStreetMap contributors")]
    map_credit: String,
    /// Where that credit links to
    #[arg(long, env = "HYPERHOTEL_MAP_CREDIT_URL", value_name = "URL", value_parser = web_address, default_value = "https://www.openstreetmap.org/copyright")]
    map_credit_url: Url,
    /// The folder that holds leaflet.js and leaflet.css of Leaflet 1.9.4
    #[arg(long, env = "HYPERHOTEL_LEAFLET_URL", value_name = "URL", value_parser = web_address, default_value = map::LEAFLET)]
    leaflet_url: Url,
}

fn web_address(text: &str) -> Result<Url, &'static str> {
    let url = text.parse::<Url>().ok().filter(|url| ["http", "https"].contains(&url.scheme()));
    url.ok_or("give a whole address, beginning with https:// or http://")
}

fn tiles(text: &str) -> Result<String, &'static str> {
    match text {
        "off" | "osm" => Ok(text.to_owned()),
        _ if ["{z}", "{x}", "y}"].iter().all(|part| text.contains(part)) => web_address(text).map(|_| text.to_owned()),
        _ => Err("give an address with {z}, {x} and {y} in it, or osm, or off"),
    }
}

impl MapArguments {
    pub fn or(self, default_tiles: &str) -> Option<Map> {
        let tiles = match self.map_tiles.as_deref().unwrap_or(default_tiles) {
            "off" => return None,
            "osm" => map::OPEN_STREET_MAP.to_owned(),
            own => own.to_owned(),
        };
        Some(Map { leaflet: self.leaflet_url, tiles, credit: self.map_credit, credit_link: self.map_credit_url })
    }
}
