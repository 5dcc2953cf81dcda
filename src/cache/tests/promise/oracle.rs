//! Random searches, and their right answers. It works from the world alone, and shares no code with the product.

use super::world::{BOARDS, CITIES, FACILITIES, FIRST_WORDS, Hotel, Room, Site, Stock, Trip};
use chrono::{Days, NaiveDate};
use fastrand::Rng;
use std::collections::BTreeSet;

pub const DOLLARS_A_EURO: &str = "1.25";

/// A room's name, and its total in euro cents.
pub type Offer = (String, i64);

#[derive(Debug)]
pub struct Search {
    cities: Vec<usize>,
    pub trip: Trip,
    stars: Vec<u8>,
    beds: Vec<u8>,
    facilities: Vec<&'static str>,
    /// A position in [`BOARDS`].
    least_board: usize,
    cancels_free: bool,
    /// In tenths of a point.
    least_rating: Option<u32>,
    /// In cents a night.
    min_price: Option<i64>,
    max_price: Option<i64>,
    max_km: Option<f64>,
    name: Option<&'static str>,
    condition: Option<Condition>,
    pub sort: &'static str,
    pub fresh: bool,
    pub more: bool,
    /// The size of its page, which decides how far capped sites are narrowed.
    pub limit: usize,
}

#[derive(Debug)]
enum Condition {
    And(Box<[Condition; 2]>),
    Or(Box<[Condition; 2]>),
    Not(Box<Condition>),
    StarsUpTo(u8),
    Beds(u8),
    RatingAbove(u32),
    NightlyUnder(i64),
    Has(&'static str),
}

fn pick<T: Clone>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())].clone()
}

/// One of the choices one time in four, and else the default.
fn sometimes<T: Clone + Default>(rng: &mut Rng, choices: &[T]) -> T {
    if rng.u8(..4) == 0 { pick(rng, choices) } else { T::default() }
}

fn decimal(number: i64, scale: f64) -> String {
    (number as f64 / scale).to_string()
}

impl Condition {
    fn random(rng: &mut Rng, depth: u8) -> Self {
        match rng.u8(if depth == 0 { 3..8 } else { 0..8 }) {
            0 => Self::And(Box::new([Self::random(rng, depth - 1), Self::random(rng, depth - 1)])),
            1 => Self::Or(Box::new([Self::random(rng, depth - 1), Self::random(rng, depth - 1)])),
            2 => Self::Not(Box::new(Self::random(rng, depth - 1))),
            3 => Self::StarsUpTo(rng.u8(2..=4)),
            4 => Self::Beds(rng.u8(1..=3)),
            5 => Self::RatingAbove(rng.u32(70..90)),
            6 => Self::NightlyUnder(rng.i64(8000..20_000)),
            _ if rng.u8(..3) == 0 => Self::Not(Box::new(Self::Has(pick(rng, &FACILITIES)))),
            _ => Self::Has(pick(rng, &FACILITIES)),
        }
    }

    fn text(&self) -> String {
        match self {
            Self::And(parts) => format!("({} and {})", parts[0].text(), parts[1].text()),
            Self::Or(parts) => format!("({} or {})", parts[0].text(), parts[1].text()),
            Self::Not(inner) => format!("not {}", inner.text()),
            Self::StarsUpTo(stars) => format!("stars <= {stars}"),
            Self::Beds(beds) => format!("beds = {beds}"),
            Self::RatingAbove(tenths) => format!("rating > {}", decimal((*tenths).into(), 10.0)),
            Self::NightlyUnder(cents) => format!("price < {}", decimal(*cents, 100.0)),
            Self::Has(facility) => (*facility).to_owned(),
        }
    }

    fn holds(&self, hotel: &Hotel, room: &Room, total: i64, nights: i64) -> bool {
        let holds = |part: &Self| part.holds(hotel, room, total, nights);
        match self {
            Self::And(parts) => parts.iter().all(holds),
            Self::Or(parts) => parts.iter().any(holds),
            Self::Not(inner) => !holds(inner),
            Self::StarsUpTo(most) => hotel.stars.is_some_and(|stars| stars <= *most),
            Self::Beds(beds) => room.beds == *beds,
            Self::RatingAbove(least) => hotel.rating.is_some_and(|rating| rating > *least),
            Self::NightlyUnder(cents) => total < cents * nights,
            Self::Has(facility) => hotel.facilities.contains(facility),
        }
    }
}

impl Search {
    /// Few trips and many filters, so that searches overlap in every way.
    pub fn random(rng: &mut Rng) -> Self {
        let (day, nights) = pick(rng, &[(7, 2), (7, 2), (7, 2), (7, 2), (8, 1), (6, 4)]);
        let check_in = NaiveDate::from_ymd_opt(2027, 5, day).unwrap();
        Self {
            cities: pick(rng, &[vec![0], vec![0], vec![1], vec![0, 1]]),
            trip: Trip { check_in, nights, adults: if rng.u8(..8) == 0 { 1 } else { 2 } },
            stars: sometimes(rng, &[vec![3], vec![4, 5], vec![1, 2, 3]]),
            beds: sometimes(rng, &[vec![], vec![2], vec![1, 3]]),
            facilities: sometimes(rng, &[vec!["pool"], vec!["wifi"], vec!["parking", "wifi"]]),
            least_board: sometimes(rng, &[0, 1, 2]),
            cancels_free: sometimes(rng, &[false, true]),
            least_rating: sometimes(rng, &[None, Some(70), Some(85)]),
            min_price: sometimes(rng, &[Some(7000), Some(9999)]),
            max_price: pick(rng, &[None, None, Some(10_000), Some(13_050), Some(18_000)]),
            max_km: sometimes(rng, &[None, Some(2.0), Some(3.5)]),
            name: sometimes(rng, &[None, None, Some(FIRST_WORDS[0]), Some("Brook")]),
            condition: (rng.u8(..3) == 0).then(|| Condition::random(rng, 2)),
            sort: pick(rng, &["price", "price", "rating", "stars", "distance", "value"]),
            fresh: rng.u8(..10) == 0,
            more: rng.u8(..10) == 0,
            limit: pick(rng, &[2, 5, 12, 1000]),
        }
    }

    pub fn parameters(&self) -> Vec<(&'static str, String)> {
        let Trip { check_in, nights, adults } = self.trip;
        let mut all = vec![
            ("check_in", check_in.to_string()),
            ("check_out", (check_in + Days::new(nights as u64)).to_string()),
            ("adults", adults.to_string()),
            ("board", BOARDS[self.least_board].to_owned()),
            ("free_cancellation", self.cancels_free.to_string()),
            ("sort", self.sort.to_owned()),
            ("fresh", self.fresh.to_string()),
            ("more", self.more.to_string()),
            ("limit", self.limit.to_string()),
        ];
        all.extend(self.cities.iter().map(|city| ("city", CITIES[*city].0.to_owned())));
        all.extend(self.stars.iter().map(|stars| ("stars", stars.to_string())));
        all.extend(self.beds.iter().map(|beds| ("beds", beds.to_string())));
        all.extend(self.facilities.iter().map(|facility| ("facilities", (*facility).to_owned())));
        all.extend(self.least_rating.map(|tenths| ("min_rating", decimal(tenths.into(), 10.0))));
        all.extend(self.min_price.map(|cents| ("min_price", decimal(cents, 100.0))));
        all.extend(self.max_price.map(|cents| ("max_price", decimal(cents, 100.0))));
        all.extend(self.max_km.map(|km| ("max_distance", km.to_string())));
        all.extend(self.name.map(|name| ("name", name.to_owned())));
        all.extend(self.condition.as_ref().map(|condition| ("where", condition.text())));
        all
    }

    /// The city, if it is of one alone.
    pub fn only_city(&self) -> Option<usize> {
        (self.cities.len() == 1).then(|| self.cities[0])
    }

    /// Whether it may want hotels that lack a facility, which a site that does not show them cannot tell.
    pub fn may_want_a_facility_absent(&self) -> bool {
        let text = self.condition.as_ref().map(Condition::text).unwrap_or_default();
        text.contains("not") && FACILITIES.iter().any(|facility| text.contains(facility))
    }

    /// From the nearest searched city's centre, by the spherical law of cosines.
    pub fn km(&self, hotel: &Hotel) -> f64 {
        let km_to = |city: &usize| {
            let ours = hotel.position;
            let theirs = CITIES[*city].1;
            let a = ours.0.to_radians();
            let b = theirs.0.to_radians();
            6371.0 * (a.sin() * b.sin() + a.cos() * b.cos() * (ours.1 - theirs.1).to_radians().cos()).acos()
        };
        self.cities.iter().map(km_to).fold(f64::MAX, f64::min)
    }

    /// Every offer that the site has for it, however many lists it would take to see them.
    pub fn offers(&self, site: Site, hotels: &[Hotel], stock: &Stock) -> BTreeSet<Offer> {
        let totals = self.lowest_total()..=i64::MAX;
        self.passing(site, hotels, |hotel| {
            stock.shown_rooms(site, hotel, &self.trip, |room| self.has_terms(room), &totals)
        })
    }

    /// Whether it tests rooms in a way that a site which shows one room of each hotel is not told of exactly. Which
    /// room such a site has for it then depends on how it is asked.
    pub fn chooses_among_rooms(&self) -> bool {
        self.condition.as_ref().is_some_and(|condition| condition.text().contains("price"))
    }

    pub fn names_classes(&self) -> bool {
        !self.stars.is_empty() || self.condition.as_ref().is_some_and(|condition| condition.text().contains("stars"))
    }

    /// The lowest price as a site takes it, in whole euros a night.
    fn lowest_total(&self) -> i64 {
        self.min_price.map_or(0, |cents| cents / 100 * 100 * self.trip.nights)
    }

    /// The same with the rooms that the site shows only when it is asked for other terms.
    pub fn offers_of_any_room(&self, site: Site, hotels: &[Hotel], stock: &Stock) -> BTreeSet<Offer> {
        self.passing(site, hotels, |hotel| stock.rooms(site, hotel, &self.trip))
    }

    fn passing<'a>(
        &self,
        site: Site,
        hotels: &'a [Hotel],
        rooms: impl Fn(&'a Hotel) -> Vec<(&'a Room, i64)>,
    ) -> BTreeSet<Offer> {
        let mut offers = BTreeSet::new();
        for hotel in hotels.iter().filter(|hotel| site.lists(hotel) && self.wants_hotel(hotel)) {
            for (room, listed) in rooms(hotel) {
                let own_total = listed + site.tax(listed);
                // At 1.25 dollars a euro, and rounded half up.
                let total = if site.is_in_dollars() { (own_total * 8 + 5) / 10 } else { own_total };
                if self.wants_room(hotel, room, total) {
                    offers.insert((room.name.clone(), total));
                }
            }
        }
        offers
    }

    fn wants_hotel(&self, hotel: &Hotel) -> bool {
        hotel.cities.iter().any(|city| self.cities.contains(city))
            && (self.stars.is_empty() || hotel.stars.is_some_and(|stars| self.stars.contains(&stars)))
            && self.facilities.iter().all(|facility| hotel.facilities.contains(facility))
            && hotel.rating >= self.least_rating
            && self.max_km.is_none_or(|most| self.km(hotel) <= most)
            && self.name.is_none_or(|name| hotel.words().contains(name))
    }

    fn has_terms(&self, room: &Room) -> bool {
        room.board >= self.least_board && (room.cancels_free || !self.cancels_free)
    }

    fn wants_room(&self, hotel: &Hotel, room: &Room, total: i64) -> bool {
        let nights = self.trip.nights;
        self.has_terms(room)
            && (self.beds.is_empty() || self.beds.contains(&room.beds))
            && self.min_price.is_none_or(|nightly| total >= nightly * nights)
            && self.max_price.is_none_or(|nightly| total <= nightly * nights)
            && self.condition.as_ref().is_none_or(|condition| condition.holds(hotel, room, total, nights))
    }
}
