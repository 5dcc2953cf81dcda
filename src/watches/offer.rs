//! What a watch takes from a search's answer: each site's lowest offer that can be trusted.

use crate::model::{Board, HotelId, Money, Stay, Taxes};
use crate::query::{Query, Sort};
use crate::search::{Answer, Hotel, Quote};
use crate::sites::{IncompleteReason, Status};
use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};

/// A firm and current offer, as a check saw it. It is stored.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SeenOffer {
    pub hotel: HotelId,
    pub hotel_name: String,
    pub stay: Stay,
    pub site: String,
    pub site_name: String,
    pub seller: Option<String>,
    /// In the watch's currency.
    pub total: Money,
    /// In the site's.
    pub original: Money,
    pub room: Option<String>,
    pub board: Option<Board>,
    pub free_cancellation: bool,
    pub taxes: Taxes,
    /// The site's words on charges that have no amount.
    pub note: Option<String>,
    pub url: Option<String>,
    pub fetched_at: DateTime<Utc>,
}

/// What one site answered for one stay.
#[derive(Clone)]
pub struct Sighting {
    /// The site and the check-in day. It is stored.
    pub source: String,
    pub lowest: Option<SeenOffer>,
    /// Whether the site has no lower offer that could matter. If not, a higher price proves no rise.
    pub is_whole: bool,
}

/// What one search showed a watch.
#[derive(Clone, Default)]
pub struct Observation {
    pub sightings: Vec<Sighting>,
    /// The name of each site that failed, and why.
    pub failures: Vec<(String, IncompleteReason)>,
}

impl SeenOffer {
    /// `None` for a teaser, a price in doubt, a stale one, and one that cannot be converted.
    fn of(hotel: &Hotel, quote: &Quote, stay: Stay) -> Option<Self> {
        Some(Self {
            total: quote.ranked_total().filter(|_| !quote.is_stale)?,
            hotel: hotel.id,
            hotel_name: hotel.name.clone(),
            stay,
            site: quote.site.id.clone(),
            site_name: quote.site.name.clone(),
            seller: quote.offer.seller.clone(),
            original: quote.original,
            room: quote.offer.room.clone(),
            board: quote.offer.board,
            free_cancellation: quote.offer.free_cancellation,
            taxes: quote.offer.taxes,
            note: quote.offer.note.clone(),
            url: quote.url().map(str::to_owned),
            fetched_at: quote.fetched_at,
        })
    }

    pub fn source(&self) -> String {
        source(&self.site, self.stay)
    }
}

fn source(site: &str, stay: Stay) -> String {
    format!("{site} {}", stay.check_in())
}

impl Observation {
    /// Of the hotel that the query seeks, or else of all. With `needs_taxes`, only totals that hold their taxes count.
    pub fn of(query: &Query, answer: &Answer, needs_taxes: bool) -> Self {
        let hotels = match query.sought[..] {
            [id] => Vec::from_iter(answer.hotel(id)),
            _ => answer.all_hotels(Sort::Price),
        };
        let mut offers: Vec<_> =
            hotels.iter().flat_map(|hotel| hotel.offers_and_repeats().map(move |quote| (hotel, quote))).collect();
        offers.retain(|(_, quote)| quote.includes_taxes() || !needs_taxes);
        offers.sort_by_key(|(_, quote)| quote.shown_total().minor());

        let mut observation = Self::default();
        for report in &answer.sites {
            let mut own = offers.iter().filter(|(_, quote)| quote.site.id == report.site.id);
            let lowest = own.find_map(|(hotel, quote)| SeenOffer::of(hotel, quote, query.stay));
            let failure = report.reason.clone().filter(IncompleteReason::is_failure);
            let has_answered = failure.is_none() && report.status.has_answered();
            if has_answered || lowest.is_some() {
                let has_given_hotel = !query.sought.is_empty() && lowest.is_some();
                let is_whole =
                    has_answered && (report.status == Status::Ok || report.has_given_page || has_given_hotel);
                observation.sightings.push(Sighting { source: source(&report.site.id, query.stay), lowest, is_whole });
            }
            observation.failures.extend(failure.map(|reason| (report.site.name.clone(), reason)));
        }
        observation
    }

    /// Adds what was seen for another stay.
    pub fn add(&mut self, other: &Self) {
        self.sightings.extend_from_slice(&other.sightings);
        self.failures.extend_from_slice(&other.failures);
    }

    pub fn offers(&self) -> impl Iterator<Item = &SeenOffer> {
        self.sightings.iter().filter_map(|sighting| sighting.lowest.as_ref())
    }

    pub fn lowest(&self) -> Option<&SeenOffer> {
        self.offers().min_by_key(|offer| offer.total.minor())
    }
}
