//! Where the browser gets the map from. It gets nothing until a visitor opens the map.

use url::Url;

pub const LEAFLET: &str = "https://unpkg.com/leaflet@1.9.4/dist/";
pub const OPEN_STREET_MAP: &str = "https://tile.openstreetmap.org/{z}/{x}/{y}.png";

/// The map's settings: where Leaflet and the tiles come from, and whom to credit for the tiles.
pub struct Map {
    /// The folder that holds Leaflet 1.9.4. `static/js/map.js` has its files' hashes.
    pub leaflet: Url,
    pub tiles: String,
    pub credit: String,
    pub credit_link: Url,
}

impl Map {
    pub fn file(&self, name: &str) -> String {
        let folder = self.leaflet.path().trim_end_matches('/').replace(';', "%3B").replace(',', "%2C");
        format!("{}{folder}/{name}", self.leaflet.origin().ascii_serialization())
    }
}
