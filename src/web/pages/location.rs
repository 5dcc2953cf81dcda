//! Where a hotel is: a sketch of the well-known places around it, and links for directions.

use crate::language::Locale;
use crate::model::{Place, PlaceKind, Position, gazetteer};
use crate::search::Hotel;

const MAX_SIGHTS: usize = 5;
/// How far away a landmark or a station is still worth naming, then a town's centre, and then an airport.
const SIGHT_KM: f64 = 5.0;
const CENTRE_KM: f64 = 25.0;
const AIRPORT_KM: f64 = 60.0;
/// A less important place is unknown to most travellers, and such an airport has few flights.
const LEAST_IMPORTANCE: f64 = 4.5;
/// The radius of the sketch's outer ring, in its own units. The hotel is at 0, 0.
const OUTER_RING: f64 = 90.0;
/// The distances that the outer ring can stand for.
const RING_KMS: [f64; 6] = [1.0, 2.0, 4.0, 6.0, 12.0, 26.0];

/// A hotel's position, with what lies around it.
pub struct Location {
    pub position: Position,
    /// The nearest first.
    pub landmarks: Vec<Landmark>,
    /// The distance that the outer ring stands for.
    pub ring_km: f64,
}

/// A place that helps to tell where the hotel is.
pub struct Landmark {
    pub name: String,
    pub km: f64,
    /// Its "x y" in the sketch. One that lies beyond the outer ring, as an airport may, is only listed.
    pub point: Option<String>,
}

impl Location {
    /// `None` if no site says where the hotel is.
    pub fn of(hotel: &Hotel, locale: &Locale) -> Option<Self> {
        let position = hotel.position?;
        let named = |place: &Place| (locale.place_name(place).to_owned(), place.position);
        let well_known = |km, kinds: &'static [PlaceKind]| {
            gazetteer::within(position, km, |kind| kinds.contains(&kind))
                .take_while(|place| place.importance >= LEAST_IMPORTANCE)
        };
        let sights = well_known(SIGHT_KM, &[PlaceKind::Landmark, PlaceKind::Station]).take(MAX_SIGHTS);
        let mut places: Vec<_> = sights.map(|sight| named(&sight)).collect();
        let town = hotel.town();
        if town.kind.is_town() && town.position.km_to(position) <= CENTRE_KM {
            places.push((locale.say("centre-of").with("place", &town).to_string(), town.position));
        }
        let farthest = places.iter().map(|(_, at)| at.km_to(position)).fold(0.0, f64::max);
        let ring_km = RING_KMS.into_iter().find(|km| *km >= farthest)?;
        places.extend(well_known(AIRPORT_KM, &[PlaceKind::Airport]).next().as_ref().map(named));

        let landmark = |(name, at): (String, Position)| Landmark {
            name,
            km: position.km_to(at),
            point: point(position, at, ring_km),
        };
        let mut landmarks: Vec<_> = places.into_iter().map(landmark).collect();
        landmarks.sort_by(|a, b| a.km.total_cmp(&b.km));
        Some(Self { position, landmarks, ring_km })
    }

    /// Each service's name, and its link to directions from wherever the visitor is.
    pub fn directions(&self) -> [(&'static str, String); 2] {
        let point = format!("{:.5}%2C{:.5}", self.position.latitude, self.position.longitude);
        [
            ("Google Maps", format!("https://www.google.com/maps/dir/?api=1&destination={point}")),
            ("OpenStreetMap", format!("https://www.openstreetmap.org/directions?route=%3B{point}")),
        ]
    }
}

/// North is up.
fn point(hotel: Position, other: Position, ring_km: f64) -> Option<String> {
    let north = other.latitude - hotel.latitude;
    let degrees_east = (other.longitude - hotel.longitude + 540.0).rem_euclid(360.0) - 180.0;
    let bearing = (degrees_east * hotel.latitude.to_radians().cos()).atan2(north);
    let radius = hotel.km_to(other) / ring_km * OUTER_RING;
    (radius <= OUTER_RING).then(|| format!("{:.1} {:.1}", radius * bearing.sin(), -radius * bearing.cos()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sketch_has_north_up_and_leaves_far_places_out() {
        let hotel = Position { latitude: 60.0, longitude: 179.99 };
        assert_eq!(point(hotel, hotel.moved(1.0, 1.0), 2.0).unwrap(), "45.0 -45.0");
        assert_eq!(point(hotel, hotel.moved(-30.0, 0.0), 2.0), None);
    }
}
