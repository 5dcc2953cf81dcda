//! Merges every site's offers into hotels, and puts those in order.

use super::{Hotel, Quote, SiteReport};
use crate::hotels::{AreaId, HotelResolver, Sighting};
use crate::model::text::fold;
use crate::model::{Facilities, HotelId, Listing, Place, Position, Rating, Validity};
use crate::query::{Query, Sort};
use foldhash::HashMap;
use std::cmp::Reverse;
use std::sync::Arc;

/// Cheapest first, and how long the grouping holds.
pub async fn merge(mut quotes: Vec<Quote>, query: &Query, resolver: &HotelResolver) -> (Arc<[Arc<Hotel>]>, Validity) {
    let list_of = |quote: &Quote| (quote.found.fetched_at, quote.place.id, quote.site.id.clone());
    quotes.sort_by_cached_key(|quote| (list_of(quote), quote.found.listing.id.clone()));
    let mut identified = Vec::new();
    for list in quotes.chunk_by(|a, b| list_of(a) == list_of(b)) {
        let rows: Vec<_> = list.chunk_by(|a, b| a.found.listing.id == b.found.listing.id).collect();
        let sighting = Sighting {
            site: list[0].site.id.clone(),
            place: Place::clone(&list[0].place),
            at: list[0].found.fetched_at,
            is_whole: false,
            listings: rows.iter().map(|row| Arc::clone(&row[0].found.listing)).collect(),
        };
        identified.extend(resolver.observe(sighting).await.into_iter().zip(rows));
    }
    let radius_km = quotes.iter().map(|quote| quote.site.response.radius_km as f64).fold(0.0, f64::max);
    let shared = resolver.shared_hotels(&query.places, radius_km).await;
    let mut validity = Validity::default();
    let mut by_hotel: HashMap<HotelId, Vec<Quote>> = HashMap::default();
    for place in &query.places {
        let (area, own_validity) = resolver.area(AreaId::of(place)).await;
        validity.end_with(&own_validity);
        for (id, row) in identified.iter().filter(|(_, row)| *row[0].place == *place) {
            let hotel = shared.as_ref().and_then(|shared| shared.hotel_of(*id)).or(area.hotel_of(*id));
            by_hotel.entry(hotel.unwrap_or(*id)).or_default().extend_from_slice(row);
        }
    }
    let merged = by_hotel.into_iter().map(|(id, quotes)| hotel(id.to_string().into(), quotes));
    let mut hotels: Vec<_> = merged.filter(|hotel| hotel.is_wanted(query)).map(Arc::new).collect();
    rank(&mut hotels, Sort::Price);
    (hotels.into(), validity)
}

/// What keeping these takes in memory.
pub fn heap_bytes(hotels: &[Arc<Hotel>], sites: &[SiteReport]) -> usize {
    2000 * sites.len() + hotels.iter().map(|hotel| hotel.heap_bytes()).sum::<usize>()
}

/// The listing, and then what tells its offers apart.
fn identity(quote: &Quote) -> ((&str, &str), impl Ord) {
    let price = (quote.original.minor(), quote.original.currency().code());
    ((&quote.site.id, &quote.found.listing.id), (price, quote.found.offer.kind()))
}

/// The hotel that these offers make, whatever their order. There is at least one.
pub fn hotel(id: Arc<str>, mut offers: Vec<Quote>) -> Hotel {
    offers.sort_by(|a, b| identity(a).cmp(&identity(b)));
    offers.dedup_by(|a, b| identity(a) == identity(b));
    let members = offers.chunk_by(|a, b| identity(a).0 == identity(b).0);
    let listings: Vec<&Listing> = members.map(|quotes| &*quotes[0].found.listing).collect();
    let addresses = listings.iter().filter_map(|listing| listing.address.as_ref());
    let images = listings.iter().filter_map(|listing| listing.image.as_ref());
    let ((name, folded_name), (rating, reviews)) = (name(&listings), rating(&listings));
    let position = position(&listings);
    let mut hotel = Hotel {
        id,
        name,
        folded_name,
        place: Arc::clone(&offers[0].place),
        address: addresses
            .min_by_key(|address| (!address.contains(|c: char| c.is_ascii_digit()), Reverse(address.len())))
            .cloned(),
        position,
        km_from_centre: position.map(|position| position.km_to(offers[0].place.position)),
        stars: stars(&listings),
        rating,
        reviews,
        // A picture over plain http would be blocked on a secure page.
        image: images.min_by_key(|url| !url.starts_with("https:")).cloned(),
        facilities: offers
            .iter()
            .map(|quote| quote.found.listing.facilities)
            .fold(Facilities::default(), Facilities::union),
        cheapest: None,
        offers,
    };
    hotel.order_offers();
    hotel
}

fn price_order(quote: &Quote) -> impl Ord + use<> {
    let total = quote.shown_total();
    (quote.total.is_none(), !quote.found.offer.firm, total.currency().code(), total.minor())
}

impl Hotel {
    fn order_offers(&mut self) {
        self.offers.sort_by_key(price_order);
        self.cheapest = self.offers.first().and_then(Quote::ranked_total);
    }

    /// Adds the offers that another search found for it. A site may show another room under other filters.
    pub fn add_offers_of(&mut self, other: &Self) {
        let is_new = |quote: &&Quote| !self.offers.iter().any(|own| identity(own) == identity(quote));
        let new: Vec<_> = other.offers.iter().filter(is_new).cloned().collect();
        self.offers.extend(new);
        self.order_offers();
        self.facilities = self.facilities.union(other.facilities);
    }
}

/// The name that the others agree with most, and its folded form. Of equals, one that is not shouted, has its
/// accents, and is short.
fn name(listings: &[&Listing]) -> (String, String) {
    if listings.iter().all(|listing| listing.name == listings[0].name) {
        return (listings[0].name.clone(), fold(&listings[0].name));
    }
    let names: Vec<_> = listings.iter().map(|listing| (&listing.name, fold(&listing.name))).collect();
    let merit = |(name, own): &&(&String, String)| {
        let agreement = names.iter().filter(|(_, other)| own.contains(other) || other.contains(own)).count();
        (!name.contains(char::is_lowercase), Reverse(agreement), name.is_ascii(), name.chars().count())
    };
    names.iter().min_by_key(merit).map(|(name, folded)| ((*name).clone(), folded.clone())).unwrap_or_default()
}

/// The pin that is nearest to the others, so that one wrong pin among three is outvoted.
fn position(listings: &[&Listing]) -> Option<Position> {
    let pins = listings.iter().filter_map(|listing| listing.position);
    let spread = |pin: &Position| {
        pins.clone()
            .map(|other| (other.latitude - pin.latitude).abs() + (other.longitude - pin.longitude).abs())
            .sum::<f64>()
    };
    pins.clone().min_by(|a, b| spread(a).total_cmp(&spread(b)))
}

/// The class that most sites give. Of equals, the lower.
fn stars(listings: &[&Listing]) -> Option<u8> {
    let classes = listings.iter().filter_map(|listing| listing.stars);
    classes.clone().min_by_key(|class| (Reverse(classes.clone().filter(|other| other == class).count()), *class))
}

/// The mean of the sites' ratings, each weighed by its reviews, and the sum of those reviews.
fn rating(listings: &[&Listing]) -> (Option<Rating>, Option<u32>) {
    let rated = listings.iter().filter_map(|listing| Some((listing.rating?, listing.reviews)));
    let reviews = rated.clone().filter_map(|(_, reviews)| reviews).reduce(u32::saturating_add);
    (Rating::mean(rated.map(|(rating, reviews)| (rating, reviews.unwrap_or(1).max(1)))), reviews)
}

/// What each point of rating above 6 out of 10 costs. Few hotels are rated lower, and none of those is good value.
fn price_of_a_point(hotel: &Hotel) -> Option<i64> {
    let above = hotel.rating?.hundredths().checked_sub(600)?;
    (hotel.cheapest()?.minor() * 100).checked_div(above.into())
}

/// Hotels with no price to compare go last in every order. Ties go to the cheaper hotel, then by name.
pub fn rank(hotels: &mut [Arc<Hotel>], sort: Sort) {
    let key = |hotel: &Hotel| {
        let first = match sort {
            Sort::Price | Sort::Name => 0,
            Sort::Rating => -i64::from(hotel.rating.map_or(0, |rating| rating.hundredths())),
            Sort::Value => price_of_a_point(hotel).unwrap_or(i64::MAX),
            Sort::Stars => -i64::from(hotel.stars.unwrap_or(0)),
            Sort::Distance => hotel.km_from_centre().map_or(i64::MAX, |km| (km * 1000.0) as i64),
        };
        (hotel.cheapest.is_none(), first, hotel.cheapest.filter(|_| sort != Sort::Name).map(|total| total.minor()))
    };
    hotels.sort_by(|a, b| key(a).cmp(&key(b)).then_with(|| (&a.folded_name, &a.id).cmp(&(&b.folded_name, &b.id))));
}
