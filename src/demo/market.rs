//! The invented hotels of any city, and their prices. The same question always gets the same answer.

use crate::model::{
    Board, Currency, Facilities, Facility, Money, Party, Place, PlaceKind, Position, Rates, Stay, gazetteer,
};
use chrono::{Datelike, NaiveDate, Weekday};
use rust_decimal::Decimal;
use std::sync::LazyLock;

const FIRST_WORDS: [&str; 23] = [
    "Alba",
    "Azure",
    "Belvédère",
    "Cinnamon",
    "Coral",
    "Crimson",
    "Juniper",
    "Golden",
    "Hazel",
    "Indigo",
    "Laurel",
    "Linden",
    "Marble",
    "Meridian",
    "Olive",
    "Pearl",
    "Regent",
    "Saffron",
    "Señorial",
    "Silver",
    "Velvet",
    "Walnut",
    "Willow",
];
const SECOND_WORDS: [&str; 19] = [
    "Anchor", "Atrium", "Bell", "Cloister", "Compass", "Crescent", "Fountain", "Gate", "Grove", "Haven", "Key", "Loft",
    "Meadow", "Pavilion", "Swan", "Spire", "Steps", "Villa", "Windmill",
];
const STREETS: [&str; 12] = [
    "Station Road",
    "Museum Street",
    "Weavers Lane",
    "Observatory Hill",
    "Kings Parade",
    "Chapel Row",
    "Mint Street",
    "Theatre Square",
    "Botanic Avenue",
    "Foundry Walk",
    "College Green",
    "Canal Side",
];
/// In percent, for each facility in order, at a hotel of three stars.
const FACILITY_SHARES: [u64; Facility::COUNT] = [92, 45, 20, 28, 12, 25, 65, 40, 50, 60, 15, 45, 15, 12];
/// Hundredths of each currency that one euro buys.
const PER_EURO: [(&str, i64); 10] = [
    ("USD", 112),
    ("GBP", 85),
    ("JPY", 16_500),
    ("CHF", 95),
    ("MXN", 2100),
    ("CAD", 155),
    ("AUD", 170),
    ("SEK", 1120),
    ("PLN", 430),
    ("INR", 9800),
];

pub static RATES: LazyLock<Rates> = LazyLock::new(|| {
    let rates =
        PER_EURO.iter().filter_map(|(code, hundredths)| Some((code.parse().ok()?, Decimal::new(*hundredths, 2))));
    Rates::new(NaiveDate::default(), rates)
});

/// A seeded random number generator. A library's generator may change between versions, and recorded fixtures must not.
pub struct SplitMix64(u64);

impl SplitMix64 {
    pub fn new(seeds: &[u64]) -> Self {
        seeds.iter().fold(Self(0), |mut rng, seed| Self(rng.next_u64() ^ seed))
    }

    fn next_u64(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }

    pub fn below(&mut self, limit: u64) -> u64 {
        self.next_u64() % limit
    }

    fn between(&mut self, low: i64, high: i64) -> i64 {
        low + self.below((high - low + 1) as u64) as i64
    }
}

/// An invented hotel. Everything about it follows from its city and its number.
pub struct Hotel {
    pub place: Place,
    pub number: u64,
    /// The name without its kind: "Coral Gate".
    pub title: String,
    pub kind: &'static str,
    pub house_number: i64,
    pub street: &'static str,
    pub position: Position,
    pub stars: Option<u8>,
    pub facilities: Facilities,
    /// In tenths, out of 10.
    pub rating: i64,
    pub reviews: i64,
    pub beds: u8,
    pub min_nights: u32,
    /// In euro cents, for two adults on a weekday.
    rate: i64,
}

/// The conditions of a hotel's rates on one site.
pub struct RateTerms {
    pub board: Board,
    pub free_cancellation: bool,
}

const FEWEST_HOTELS: u64 = 36;
/// How far outside a town an airport still gets some of its hotels.
const AIRPORT_KM: f64 = 15.0;

pub fn hotels(place: &Place) -> impl Iterator<Item = Hotel> {
    let count = u64::from(place.population.isqrt() / 4).clamp(FEWEST_HOTELS, 400);
    let is_sight = |kind: PlaceKind| kind.is_spot() || kind == PlaceKind::Neighbourhood;
    let sights = gazetteer::within(place.position, place.radius_km + AIRPORT_KM, is_sight);
    let is_its_own =
        |sight: &Place| sight.importance >= 5.0 && (place.contains(sight.position) || sight.kind == PlaceKind::Airport);
    let sights: Vec<_> = sights.filter(is_its_own).map(|sight| sight.position).take(count as usize / 8).collect();
    (0..count).map(move |number| {
        // Of the hotels that a town has beyond a village's, every other is beside one of its sights or airports.
        let is_by_a_sight = number >= FEWEST_HOTELS && number % 2 == 0 && !sights.is_empty();
        Hotel::invent(place, number, is_by_a_sight.then(|| sights[number as usize / 2 % sights.len()]))
    })
}

impl Hotel {
    fn invent(place: &Place, number: u64, sight: Option<Position>) -> Self {
        let mut city = SplitMix64::new(&[place.id.number() as u64]);
        let mut rng = SplitMix64::new(&[place.id.number() as u64, number]);
        // The two lists have prime lengths, so each number under their product gets its own pair.
        let word = |words: &[&'static str], shift: u64| words[((number + shift) % words.len() as u64) as usize];
        let title = format!("{} {}", word(&FIRST_WORDS, city.below(100)), word(&SECOND_WORDS, city.below(100)));
        let stars = match rng.below(100) {
            0..7 => None,
            7..11 => Some(1),
            11..25 => Some(2),
            25..60 => Some(3),
            60..89 => Some(4),
            _ => Some(5),
        };
        let class = i64::from(stars.unwrap_or(2));
        let kinds = match stars {
            None => ["Apartments", "Guesthouse", "Apartments"],
            Some(1 | 2) => ["Hostel", "Inn", "Hotel"],
            Some(3 | 4) => ["Hotel", "Hotel", "Residence"],
            _ => ["Hotel", "Palace", "Hotel"],
        };
        let centre = sight.unwrap_or(place.position);
        let closeness = if sight.is_some() { 400_000.0 } else { 100_000.0 };
        let mut offset = || (rng.between(-1400, 1400) + rng.between(-1400, 1400)) as f64 / closeness;
        let rounded = |degrees: f64| (degrees * 100_000.0).round() / 100_000.0;
        let position = Position {
            latitude: rounded(centre.latitude + offset()),
            longitude: rounded((centre.longitude + offset()).clamp(-180.0, 180.0)),
        };
        let has = |facility: &Facility| rng.below(100) * 3 < FACILITY_SHARES[facility.index()] * class as u64;
        Self {
            place: place.clone(),
            number,
            title,
            position,
            stars,
            facilities: Facility::all().filter(has).collect(),
            kind: kinds[rng.below(3) as usize],
            house_number: rng.between(1, 180),
            street: STREETS[rng.below(STREETS.len() as u64) as usize],
            rating: 62 + 4 * class + rng.between(0, 16),
            reviews: rng.between(4, 60) * rng.between(3, 50),
            beds: [1, 1, 1, 2, 2, 3][rng.below(6) as usize],
            min_nights: if rng.below(10) == 0 { 2 } else { 1 },
            rate: (32 + 7 * class * class) * city.between(80, 135) * rng.between(75, 140) / 100,
        }
    }

    /// The same hotel, at this percentage of its usual prices.
    pub fn priced_at(self, percent: u8) -> Self {
        Self { rate: self.rate * i64::from(percent) / 100, ..self }
    }

    fn rng(&self, topic: &[u64]) -> SplitMix64 {
        SplitMix64::new(&[&[self.place.id.number() as u64, self.number], topic].concat())
    }

    /// The path that each site has for this hotel's page and picture.
    pub fn path(&self) -> String {
        format!("{}/{}", self.place.id, self.number)
    }

    pub fn name(&self) -> String {
        if self.kind == "Hotel" { format!("Hotel {}", self.title) } else { format!("{} {}", self.title, self.kind) }
    }

    /// The meals that its rates include, and whether this site lets one cancel for free.
    pub fn terms(&self, site: u64) -> RateTerms {
        let has_breakfast = Facility::named("breakfast").is_some_and(|breakfast| self.facilities.has(breakfast));
        let board = match self.rng(&[]).below(10) {
            0..6 if has_breakfast => Board::Breakfast,
            6 if has_breakfast => Board::Half,
            _ => Board::RoomOnly,
        };
        RateTerms { board, free_cancellation: self.rng(&[site, 1]).below(2) == 0 }
    }

    pub fn is_listed_by(&self, site: u64) -> bool {
        self.rng(&[site]).below(100) < 72
    }

    /// One room's price for one night, with tax, or `None` when it is sold out.
    pub fn night(&self, site: u64, beds: u8, date: NaiveDate, party: &Party, currency: Currency) -> Option<Money> {
        let day = date.num_days_from_ce() as u64;
        if self.rng(&[day, beds.into()]).below(100) < 3 {
            return None;
        }
        let guests = i64::from(party.adults().div_ceil(party.rooms())) * 2 + party.children().len() as i64;
        let percentages = [
            72 + 7 * guests,
            if matches!(date.weekday(), Weekday::Fri | Weekday::Sat) { 118 } else { 100 },
            118 - 5 * (i64::from(date.month()) - 7).abs(),
            100 + 22 * i64::from(beds - self.beds),
            self.rng(&[site, 0]).between(92, 112),
            self.rng(&[site, day, 0]).between(96, 104),
        ];
        let cents = percentages.iter().fold(self.rate, |cents, percent| cents * percent / 100);
        RATES.convert(Money::from_minor(cents / 50 * 50, Currency::EUR)?, currency)
    }

    /// One room's price for a stay. It is not the sum of its nights: short stays may be refused, and long ones cost less.
    pub fn stay(&self, site: u64, stay: Stay, party: &Party, currency: Currency) -> Option<Money> {
        let nights = stay.dates().map(|date| Some(self.night(site, self.beds, date, party, currency)?.minor()));
        let total = nights.sum::<Option<i64>>().filter(|_| stay.nights() >= self.min_nights)?;
        Money::from_minor(if stay.nights() >= 5 { total * 92 / 100 } else { total }, currency)
    }
}

pub fn room_name(beds: u8) -> &'static str {
    match beds {
        1 => "Double room",
        2 => "Twin room",
        3 => "Family room",
        _ => "Family suite",
    }
}
