//! Merges the sites' listings of one hotel.

use super::quote::Quote;
use super::sellers;
use super::slice::fingerprint;
use crate::model::{Facilities, HotelId, Lodging, Money, Place, Position, Rating, gazetteer};
use chrono::{DateTime, TimeDelta, Utc};
use std::cmp::Reverse;
use std::sync::Arc;

/// One hotel, made of every site's listing of it that has an offer in the answer.
#[derive(Clone)]
pub struct Hotel {
    pub id: HotelId,
    pub name: String,
    /// The nearest of the searched places.
    pub place: Place,
    pub address: Option<String>,
    pub position: Option<Position>,
    pub stars: Option<u8>,
    pub lodging: Option<Lodging>,
    pub rating: Option<Rating>,
    pub reviews: Option<u32>,
    pub image: Option<String>,
    pub facilities: Facilities,
    /// Never empty. Those that can be ranked come first, the cheapest at their head.
    pub offers: Vec<Arc<Quote>>,
    /// The offers that are not among those, since their seller has a better one through another site.
    repeats: Vec<Arc<Quote>>,
}

/// What each site says of one hotel: one quote of each listing, in an order that does not depend on the cache.
pub struct Descriptions<'a>(Vec<&'a Quote>);

impl Hotel {
    /// There is at least one quote.
    pub(super) fn merge(id: HotelId, quotes: Vec<Arc<Quote>>, places: &[Place]) -> Self {
        let descriptions = Descriptions::new(quotes.iter().map(|quote| &**quote));
        let position = descriptions.position();
        let listed_in = &*descriptions.0[0].place;
        let place = match position {
            None if places.contains(listed_in) => listed_in,
            _ => nearest(places, position.unwrap_or(listed_in.position)).unwrap_or(listed_in),
        };
        let facilities = quotes.iter().map(|quote| quote.listing.facilities);
        let mut hotel = Self {
            id,
            name: descriptions.best_named().listing.name.clone(),
            place: place.clone(),
            address: descriptions.address().cloned(),
            position,
            stars: descriptions.stars(),
            lodging: descriptions.lodging(),
            rating: descriptions.rating(),
            reviews: descriptions.reviews(),
            image: descriptions.image().cloned(),
            facilities: facilities.fold(Facilities::default(), Facilities::union),
            offers: quotes,
            repeats: Vec::new(),
        };
        hotel.order_offers();
        hotel
    }

    /// Adds the offers that another search found for it. A site may show another room under other filters.
    pub fn add_offers_of(&mut self, other: &Self) {
        self.offers.extend(other.offers.iter().chain(&other.repeats).cloned());
        self.order_offers();
        self.facilities = self.facilities.union(other.facilities);
    }

    pub fn cheapest(&self) -> Option<Money> {
        self.offers.first()?.ranked_total()
    }

    /// Whether taxes that its first offer may lack could make another the cheapest.
    pub fn could_taxes_reverse_order(&self) -> bool {
        let Some((first, others)) = self.offers.split_first() else { return false };
        // One seller's unknown taxes are taken to weigh alike on all its rooms.
        let is_rival =
            |other: &Quote| other.ranked_total().is_some() && (other.includes_taxes() || !other.has_seller_of(first));
        let mut rivals = others.iter().filter(|other| is_rival(other));
        rivals.any(|rival| !first.is_surely_no_dearer_than(rival))
    }

    /// The searched town, or else the one that it stands in.
    pub fn town(&self) -> Place {
        let own = self.position.filter(|_| !self.place.kind.is_town()).and_then(gazetteer::town_at);
        own.unwrap_or_else(|| self.place.clone())
    }

    pub fn km_from_centre(&self) -> Option<f64> {
        Some(self.position?.km_to(self.place.position))
    }

    /// What every site has given, whether it is shown or not.
    pub fn offers_and_repeats(&self) -> impl Iterator<Item = &Quote> {
        self.offers.iter().chain(&self.repeats).map(|quote| &**quote)
    }

    pub fn is_first_offer(&self, quote: &Quote) -> bool {
        self.offers.first().is_some_and(|first| first.serial == quote.serial)
    }

    pub fn has_offer_of(&self, site_id: &str) -> bool {
        self.offers_and_repeats().any(|quote| quote.site.id == site_id)
    }

    /// The first offer of each seller.
    pub fn best_of_each_seller(&self) -> Vec<&Quote> {
        let mut best: Vec<&Quote> = Vec::new();
        for quote in &self.offers {
            if best.iter().all(|other| !other.can_stand_for(quote)) {
                best.push(quote);
            }
        }
        best
    }

    /// For a seller's best offer: the same seller's through other sites, which are not shown.
    pub fn repeats_of<'a>(&'a self, quote: &'a Quote) -> impl Iterator<Item = &'a Quote> {
        let is_best = move || {
            self.offers.iter().find(|other| other.has_seller_of(quote)).is_some_and(|best| best.serial == quote.serial)
        };
        self.repeats.iter().map(|repeat| &**repeat).filter(move |repeat| repeat.has_seller_of(quote) && is_best())
    }

    /// Each site's best offer that can be ranked, the cheapest first.
    pub fn cheapest_of_each_site(&self) -> Vec<&Quote> {
        let mut ranked: Vec<_> = self.offers_and_repeats().filter(|quote| quote.ranked_total().is_some()).collect();
        ranked.sort_by_key(|quote| price_order(quote));
        let mut sites = foldhash::HashSet::default();
        ranked.retain(|quote| sites.insert(&quote.site.id));
        ranked
    }

    /// When one of its prices next becomes a whole minute older.
    pub fn ages_change_at(&self, now: DateTime<Utc>) -> DateTime<Utc> {
        let next =
            |quote: &Arc<Quote>| quote.fetched_at + TimeDelta::minutes((now - quote.fetched_at).num_minutes() + 1);
        self.offers.iter().map(next).min().unwrap_or(now)
    }

    /// The same for two hotels only if all that they hold is the same.
    pub fn fingerprint(&self) -> u64 {
        let offers = self.offers_and_repeats().fold(0, |so_far: u64, quote| fingerprint((so_far, quote.serial)));
        fingerprint((self.id, self.place.id, &self.place.name, offers))
    }

    /// Puts the offers in order, drops those that two of a site's lists both had, and sets the repeats apart.
    fn order_offers(&mut self) {
        self.offers.append(&mut self.repeats);
        self.offers.sort_by(|a, b| {
            let by_listing =
                || (&a.site.id, a.offer.kind(), &a.listing.id).cmp(&(&b.site.id, b.offer.kind(), &b.listing.id));
            price_order(a).cmp(&price_order(b)).then_with(by_listing).then_with(|| b.fetched_at.cmp(&a.fetched_at))
        });
        self.offers
            .dedup_by(|a, b| a.original == b.original && is_one_listing(a, b) && a.offer.kind() == b.offer.kind());
        self.repeats = sellers::take_repeats(&mut self.offers);
    }
}

/// Whether two of a hotel's quotes are of one listing. A listing has another id in each area that has it.
fn is_one_listing(a: &Quote, b: &Quote) -> bool {
    a.listing_id == b.listing_id || (a.place.id != b.place.id && a.site.id == b.site.id)
}

/// Firm prices in the search's currency come first, then those that are not firm, then those that cannot be converted.
/// Of equal totals, one that holds its taxes is the better.
fn price_order(quote: &Quote) -> (bool, bool, Option<&'static str>, i64, bool) {
    let total = quote.shown_total();
    let other_currency = quote.total.is_none().then(|| total.currency().code());
    (quote.total.is_none(), !quote.offer.firm, other_currency, total.minor(), !quote.includes_taxes())
}

pub fn nearest(places: &[Place], position: Position) -> Option<&Place> {
    match places {
        [only] => Some(only),
        _ => places.iter().min_by(|a, b| a.position.km_to(position).total_cmp(&b.position.km_to(position))),
    }
}

impl<'a> Descriptions<'a> {
    pub(super) fn new(quotes: impl Iterator<Item = &'a Quote>) -> Self {
        let mut quotes: Vec<_> = quotes.collect();
        quotes.sort_unstable_by_key(|quote| (&quote.site.id, quote.listing_id, Reverse(quote.fetched_at)));
        quotes.dedup_by(|a, b| is_one_listing(a, b));
        Self(quotes)
    }

    /// The hotel's name as names are compared.
    pub fn folded_name(&self) -> &'a str {
        &self.best_named().folded_name
    }

    /// The pin that is nearest to the others, so that one wrong pin among three is outvoted.
    pub fn position(&self) -> Option<Position> {
        let pins = self.0.iter().filter_map(|quote| quote.listing.position);
        let spread = |pin: &Position| {
            let offset =
                |other: Position| (other.latitude - pin.latitude).abs() + (other.longitude - pin.longitude).abs();
            pins.clone().map(offset).sum::<f64>()
        };
        pins.clone().min_by(|a, b| spread(a).total_cmp(&spread(b)))
    }

    pub fn stars(&self) -> Option<u8> {
        self.most_given(|quote| quote.listing.stars)
    }

    /// What any site states comes before what the names suggest.
    fn lodging(&self) -> Option<Lodging> {
        self.most_given(|quote| quote.listing.lodging).or_else(|| self.most_given(|quote| quote.lodging))
    }

    /// The value of a fact that most sites give. Of equals, the lower.
    fn most_given<T: Ord + Copy>(&self, fact: impl Fn(&Quote) -> Option<T>) -> Option<T> {
        let values = self.0.iter().filter_map(|quote| fact(quote));
        let votes = |value: T| values.clone().filter(|other| *other == value).count();
        values.clone().min_by_key(|value| (Reverse(votes(*value)), *value))
    }

    /// The mean of the sites' ratings, each weighed by its reviews.
    pub fn rating(&self) -> Option<Rating> {
        let weighed = |quote: &&Quote| Some((quote.listing.rating?, quote.listing.reviews.unwrap_or(1).max(1)));
        Rating::mean(self.0.iter().filter_map(weighed))
    }

    /// The sum of the reviews behind the rating.
    fn reviews(&self) -> Option<u32> {
        let rated = self.0.iter().filter(|quote| quote.listing.rating.is_some());
        rated.filter_map(|quote| quote.listing.reviews).reduce(u32::saturating_add)
    }

    /// The quote whose name the others agree with most. Of equals, one that is not shouted, has its accents, and is short.
    fn best_named(&self) -> &'a Quote {
        let first = self.0[0];
        if self.0.iter().all(|quote| quote.listing.name == first.listing.name) {
            return first;
        }
        let demerit = |quote: &&Quote| {
            let name = &quote.listing.name;
            let own = &*quote.folded_name;
            let agrees = |other: &&&Quote| own.contains(&*other.folded_name) || other.folded_name.contains(own);
            let agreement = self.0.iter().filter(agrees).count();
            (!name.contains(char::is_lowercase), Reverse(agreement), name.is_ascii(), name.chars().count())
        };
        self.0.iter().copied().min_by_key(demerit).unwrap_or(first)
    }

    /// The longest of those that have a house number, if any has.
    fn address(&self) -> Option<&'a String> {
        let addresses = self.0.iter().filter_map(|quote| quote.listing.address.as_ref());
        addresses.min_by_key(|address| (!address.contains(|c: char| c.is_ascii_digit()), Reverse(address.len())))
    }

    /// A picture over plain http would be blocked on a secure page.
    fn image(&self) -> Option<&'a String> {
        self.0.iter().filter_map(|quote| quote.listing.image.as_ref()).min_by_key(|url| !url.starts_with("https:"))
    }
}
