//! The truth: two cities' hotels, and what each site has of them at each time.

use chrono::{DateTime, NaiveDate, Utc};
use fastrand::Rng;
use std::collections::HashMap;
use std::ops::RangeInclusive;

/// Near enough that a site may list one hotel under both, and too far apart to share their hotels' ids.
pub const CITIES: [(&str, (f64, f64)); 2] = [("Porto", (41.148, -8.611)), ("Braga", (41.551, -8.423))];
pub const FACILITIES: [&str; 3] = ["pool", "parking", "wifi"];
pub const BOARDS: [&str; 3] = ["room_only", "breakfast", "half_board"];
pub const HOTELS: usize = 54;
pub const FIRST_WORDS: [&str; 9] = ["Amber", "Birch", "Copper", "Dune", "Elder", "Fern", "Garnet", "Heron", "Iris"];
const SECOND_WORDS: [&str; 6] = ["Arch", "Brook", "Cliff", "Dell", "Ford", "Glen"];

/// Each has the habits of one kind of real site.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Site {
    /// Every room, on numbered pages with an advert on each. It filters by class, facility and price.
    Paged,
    /// A top 12 with an advert in it, and new ids in every reply. It shows the cheapest room that has the terms asked for.
    Capped,
    /// Dollars, no ids and no total. It filters by facilities, and does not show them.
    Hidden,
    /// A rate for each night.
    Calendar,
    /// One hotel's row has no name.
    Flawed,
    /// A top 7 that searches narrow. It shows the cheapest room that has the terms and is within the price bounds.
    Compared,
    /// A top 7 that searches narrow, with every room. It lists and filters by dollars before tax.
    Taxed,
}

pub const SITES: [Site; 7] =
    [Site::Paged, Site::Capped, Site::Hidden, Site::Calendar, Site::Flawed, Site::Compared, Site::Taxed];

pub struct Hotel {
    pub number: usize,
    /// Which cities' lists have it.
    pub cities: Vec<usize>,
    pub position: (f64, f64),
    pub stars: Option<u8>,
    /// In tenths of a point.
    pub rating: Option<u32>,
    pub facilities: Vec<&'static str>,
    pub rooms: Vec<Room>,
}

pub struct Room {
    /// It tells the hotel too: "h12 r0".
    pub name: String,
    pub beds: u8,
    /// Its position in [`BOARDS`].
    pub board: usize,
    pub cancels_free: bool,
    nightly_cents: i64,
}

/// What can change of one site's listing.
#[derive(Clone, Default)]
struct Listing {
    relistings: u32,
    renamings: u32,
    moves: u32,
    restockings: u64,
    repricings: i64,
}

/// Every listing, from one moment on.
#[derive(Clone)]
pub struct Stock {
    pub since: DateTime<Utc>,
    listings: HashMap<(Site, usize), Listing>,
    sells_out: bool,
}

pub struct World {
    pub hotels: Vec<Hotel>,
    /// The oldest first.
    pub history: Vec<Stock>,
}

impl Site {
    pub fn id(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    pub fn is_capped(self) -> bool {
        matches!(self, Self::Capped | Self::Compared | Self::Taxed)
    }

    pub fn is_in_dollars(self) -> bool {
        matches!(self, Self::Hidden | Self::Taxed)
    }

    /// What it adds to a listed total.
    pub fn tax(self, listed: i64) -> i64 {
        if self == Self::Taxed { listed * (5 + listed % 11) / 100 } else { 0 }
    }

    pub fn lists(self, hotel: &Hotel) -> bool {
        hotel.number % 7 != self as usize
    }
}

impl World {
    pub fn new(rng: &mut Rng, now: DateTime<Utc>) -> Self {
        let hotels = (0..HOTELS).map(|number| Hotel::new(number, rng)).collect();
        Self { hotels, history: vec![Stock { since: now, listings: HashMap::new(), sells_out: true }] }
    }

    pub fn stock(&self) -> &Stock {
        self.history.last().unwrap()
    }

    /// One site changes its ids, names, addresses, stock or prices, for one hotel or for many.
    pub fn change(&mut self, rng: &mut Rng, now: DateTime<Utc>) {
        let mut stock = Stock { since: now, ..self.stock().clone() };
        let site = SITES[rng.usize(..SITES.len())];
        let kind = rng.u8(0..5);
        let one_in = [1, 4, 20][rng.usize(..3)];
        for hotel in (0..HOTELS).filter(|_| rng.u8(..one_in) == 0) {
            let listing = stock.listings.entry((site, hotel)).or_default();
            match kind {
                0 => listing.relistings += 1,
                1 => listing.renamings += 1,
                2 => listing.moves += 1,
                // A calendar's stay may be joined from lists of different times, so it would be no one time's total.
                3 if site != Site::Calendar => listing.repricings += 1,
                _ => listing.restockings += 1,
            }
        }
        self.history.push(stock);
    }
}

impl Hotel {
    fn new(number: usize, rng: &mut Rng) -> Self {
        let city = number % 2;
        let (latitude, longitude) = CITIES[city].1;
        let room = |nth| Room {
            name: format!("h{number} r{nth}"),
            beds: rng.u8(1..=3),
            board: rng.usize(..BOARDS.len()),
            cancels_free: rng.bool(),
            nightly_cents: rng.i64(4000..20_000),
        };
        let rooms = (0..1 + number % 3).map(room).collect();
        Self {
            number,
            cities: if number % 9 < 2 { vec![0, 1] } else { vec![city] },
            position: (latitude + rng.f64() * 0.06 - 0.03, longitude + rng.f64() * 0.06 - 0.03),
            stars: (!number.is_multiple_of(11)).then(|| rng.u8(1..=5)),
            rating: (!number.is_multiple_of(13)).then(|| rng.u32(60..100)),
            facilities: FACILITIES.into_iter().filter(|_| rng.bool()).collect(),
            rooms,
        }
    }

    /// The words that are in its name on every site at every time.
    pub fn words(&self) -> String {
        format!("{} {}", FIRST_WORDS[self.number % 9], SECOND_WORDS[self.number / 9])
    }
}

impl Stock {
    fn listing(&self, site: Site, hotel: &Hotel) -> Listing {
        self.listings.get(&(site, hotel.number)).cloned().unwrap_or_default()
    }

    pub fn with_nothing_sold(&self) -> Self {
        Self { sells_out: false, ..self.clone() }
    }

    pub fn id(&self, site: Site, hotel: &Hotel) -> String {
        format!("{}-{}", hotel.number, self.listing(site, hotel).relistings)
    }

    pub fn name(&self, site: Site, hotel: &Hotel) -> String {
        match (site as u32 + self.listing(site, hotel).renamings) % 3 {
            0 => format!("Hotel {}", hotel.words()),
            1 => format!("{} Hotel", hotel.words()),
            _ => format!("The {}", hotel.words()).to_uppercase(),
        }
    }

    pub fn address(&self, site: Site, hotel: &Hotel) -> String {
        let street = SECOND_WORDS[hotel.number % 6];
        match self.listing(site, hotel).moves % 2 {
            0 => format!("{} {street} Street", hotel.number + 1),
            _ => format!("{street} St., {}", hotel.number + 1),
        }
    }

    /// A room's rate for one night, in cents of the site's currency. `None` if it is sold out.
    pub fn rate(&self, site: Site, hotel: &Hotel, room: &Room, night: NaiveDate, adults: u8) -> Option<i64> {
        let listing = self.listing(site, hotel);
        let day = night.to_epoch_days() as u64;
        let seed = (listing.restockings * 100_000 + day) * 100_000 + room.nightly_cents as u64;
        let is_sold_out = self.sells_out && Rng::with_seed(seed * 8 + site as u64).fork().u8(..14) == 0;
        let extras =
            137 * site as i64 + 211 * (day % 4) as i64 + 900 * i64::from(adults) + 1733 * (listing.repricings % 4);
        (!is_sold_out).then_some(room.nightly_cents + extras)
    }

    /// The rooms that the site has on sale at a hotel, with their totals.
    pub fn rooms<'a>(&self, site: Site, hotel: &'a Hotel, trip: &Trip) -> Vec<(&'a Room, i64)> {
        let total =
            |room| trip.dates().map(|night| self.rate(site, hotel, room, night, trip.adults)).sum::<Option<i64>>();
        hotel.rooms.iter().filter_map(|room| Some((room, total(room)?))).collect()
    }

    /// Those that it shows. `has_terms` and `totals` are what it was asked of them.
    pub fn shown_rooms<'a>(
        &self,
        site: Site,
        hotel: &'a Hotel,
        trip: &Trip,
        has_terms: impl Fn(&Room) -> bool,
        totals: &RangeInclusive<i64>,
    ) -> Vec<(&'a Room, i64)> {
        let rooms = self.rooms(site, hotel, trip).into_iter();
        match site {
            Site::Paged | Site::Calendar | Site::Taxed => rooms.collect(),
            Site::Compared => {
                let passing = rooms.filter(|(room, total)| has_terms(room) && totals.contains(total));
                passing.min_by_key(|(_, total)| *total).into_iter().collect()
            }
            Site::Capped => {
                rooms.filter(|(room, _)| has_terms(room)).min_by_key(|(_, total)| *total).into_iter().collect()
            }
            Site::Hidden | Site::Flawed => rooms.min_by_key(|(_, total)| *total).into_iter().collect(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Trip {
    pub check_in: NaiveDate,
    pub nights: i64,
    pub adults: u8,
}

impl Trip {
    pub fn dates(self) -> impl Iterator<Item = NaiveDate> {
        self.check_in.iter_days().take(self.nights as usize)
    }
}
