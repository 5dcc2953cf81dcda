//! Puts hotels in order, and merges those of one page.

use crate::cache;
use crate::mediator::{Hotel, HotelRef, HotelSet};
use crate::query::Sort;

/// All that a hotel is ordered by, but for its name. Lower comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    /// Hotels with no price to compare go last in every order.
    is_unpriced: bool,
    by_sort: i64,
    /// Ties go to the cheaper hotel.
    by_price: i64,
}

/// Up to `limit` hotels, after the first `offset`. Those of equal rank go by name.
pub fn page(hotels: &HotelSet, sort: Sort, offset: usize, limit: usize) -> Vec<Hotel> {
    let end = offset.saturating_add(limit).min(hotels.len());
    if offset >= end {
        return Vec::new();
    }
    let mut ranked: Vec<_> = hotels.iter().map(|hotel| (rank(hotel, sort), hotel)).collect();
    // Only the hotels up to the page's last, and those that tie with it, need an order.
    let last = ranked.select_nth_unstable_by_key(end - 1, |(rank, _)| *rank).1.0;
    ranked.retain(|(rank, _)| *rank <= last);
    ranked.sort_unstable_by_key(|(rank, _)| *rank);
    for equals in ranked.chunk_by_mut(|a, b| a.0 == b.0).filter(|equals| equals.len() > 1) {
        equals.sort_by_cached_key(|(_, hotel)| (hotel.descriptions().folded_name(), hotel.id()));
    }
    ranked[offset..end].iter().map(|(_, hotel)| hotel.merge()).collect()
}

/// Where the first `count` hotels that have a price stand in the order, as narrowing compares them.
pub fn leaders(hotels: &HotelSet, sort: Sort, count: usize) -> Vec<cache::Rank> {
    let ranks = hotels.iter().map(|hotel| rank(hotel, sort)).filter(|rank| !rank.is_unpriced);
    let mut ranks: Vec<_> = ranks.map(|rank| cache::Rank { level: rank.by_sort, total: rank.by_price }).collect();
    if count < ranks.len() {
        ranks.select_nth_unstable(count);
        ranks.truncate(count);
    }
    ranks.sort_unstable();
    ranks
}

fn rank(hotel: HotelRef, sort: Sort) -> Rank {
    let by_sort = match sort {
        Sort::Price | Sort::Name => 0,
        Sort::Rating => -i64::from(hotel.descriptions().rating().map_or(0, |rating| rating.hundredths())),
        Sort::Value => price_of_a_point(hotel).unwrap_or(i64::MAX),
        Sort::Stars => -i64::from(hotel.descriptions().stars().unwrap_or(0)),
        Sort::Distance => hotel.km_from_centre().map_or(i64::MAX, |km| (km * 1000.0) as i64),
    };
    let total = hotel.lowest_total();
    let by_price = if sort == Sort::Name { 0 } else { total.unwrap_or(0) };
    Rank { is_unpriced: total.is_none(), by_sort, by_price }
}

/// What each point of rating above 6 out of 10 costs. Few hotels are rated lower, and none of those is good value.
fn price_of_a_point(hotel: HotelRef) -> Option<i64> {
    let above = hotel.descriptions().rating()?.hundredths().checked_sub(600)?;
    (hotel.lowest_total()? * 100).checked_div(above.into())
}
