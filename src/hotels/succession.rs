//! Tells which known listing each row of a list is, even when the site has given it a new id.
//!
//! A successor takes over its predecessor's record. So its id, its hotel's id and its overrides all stay, and a site
//! whose ids change in every reply adds nothing to an area.

use super::area::Area;
use super::known_listing::KnownListing;
use super::matching::{Clue, Evidence, Facts, Matcher, Pair, SURE};
use crate::model::{Listing, ListingId, text};
use crate::wrapper::row::derived_id;
use foldhash::{HashMap, HashSet};
use std::sync::Arc;

/// Fewer successors than this do not show that a site has renumbered its listings.
const LEAST_RENUMBERED: usize = 3;
/// Pins further apart than this are of two buildings, unless the site's id or the address says otherwise.
const SAME_BUILDING_KM: f64 = 0.1;
/// A site may give one id to different hotels. Their pins are then further apart than this.
pub const SAME_LISTING_KM: f64 = 1.0;

/// The rows of one list, as they are paired with an area's listings. No listing is paired with two rows.
pub struct Pairing<'a> {
    area: &'a Area,
    site: &'a str,
    rows: &'a [Arc<Listing>],
    /// For each row, its listing's position in the area.
    partners: Vec<Option<usize>>,
    /// The positions of the site's listings that no row has claimed.
    unclaimed: HashSet<usize>,
}

/// The id that a listing gets when it is first seen.
pub fn first_id(area: &Area, site: &str, site_id: &str) -> ListingId {
    ListingId::of(&format!("{}\n{site}\n{site_id}", area.id.0))
}

/// Whether the site gives no id, so that this one is made of the name and address and changes with them.
pub fn is_fallback_id(id: &str, name: &str, address: Option<&str>) -> bool {
    id == derived_id(name, address)
}

impl<'a> Pairing<'a> {
    pub fn new(area: &'a Area, site: &'a str, rows: &'a [Arc<Listing>]) -> Self {
        let of_site = area.listings.iter().enumerate().filter(|(_, listing)| listing.site == site);
        Self { area, site, rows, partners: vec![None; rows.len()], unclaimed: of_site.map(|(at, _)| at).collect() }
    }

    /// For each row, the position of its known listing, or `None` if it is new. `is_whole` is whether the list is all
    /// that the site has for its dates, and `facts_of` gives a row's facts for the matcher.
    pub fn find(mut self, is_whole: bool, facts_of: impl Fn(&Listing) -> Facts) -> Vec<Option<usize>> {
        // An id that now comes with another name may have passed to another hotel, so unchanged facts outrank it.
        // A fallback id is made of the name, so it cannot pass on.
        self.pair_by_id(|row, known| row.name == known.facts.name || has_fallback_id(row));
        let is_renumbered = self.pair_by_unchanged_facts(is_whole);
        if !is_renumbered {
            self.pair_by_id(|row, known| row.id == known.listing && !are_pins_apart(row, known, SAME_LISTING_KM));
        }
        self.pair_by_likeness(is_whole || is_renumbered, is_renumbered, facts_of);
        self.partners
    }

    fn open_rows(&self) -> Vec<usize> {
        if self.unclaimed.is_empty() {
            return Vec::new();
        }
        (0..self.rows.len()).filter(|row| self.partners[*row].is_none()).collect()
    }

    /// In a fixed order, the most recently seen last.
    fn unclaimed_listings(&self) -> Vec<(usize, &'a KnownListing)> {
        let mut listings: Vec<_> = self.unclaimed.iter().map(|at| (*at, &*self.area.listings[*at])).collect();
        listings.sort_unstable_by_key(|(_, listing)| (listing.last_seen, listing.id));
        listings
    }

    /// It does nothing if either is paired already.
    fn pair(&mut self, row: usize, listing: usize) {
        if self.partners[row].is_none() && self.unclaimed.remove(&listing) {
            self.partners[row] = Some(listing);
        }
    }

    fn pair_by_id(&mut self, is_credible: impl Fn(&Listing, &KnownListing) -> bool) {
        let area = self.area;
        let by_site_id: HashMap<_, _> =
            self.unclaimed_listings().into_iter().map(|(at, listing)| (listing.listing.as_str(), at)).collect();
        // The listing that first had an id gets it back, if what was taken for its successor turns out to stand beside it.
        for row in self.open_rows() {
            let first = area.position(first_id(area, self.site, &self.rows[row].id));
            if let Some(at) = first.filter(|at| is_credible(&self.rows[row], &area.listings[*at])) {
                self.pair(row, at);
            }
        }
        for row in self.open_rows() {
            let Listing { id, name, address, .. } = &*self.rows[row];
            // The fallback id is the one that the row had before its wrapper read the site's own.
            let known = by_site_id.get(id.as_str()).or_else(|| by_site_id.get(&*derived_id(name, address.as_deref())));
            if let Some(at) = known.filter(|at| is_credible(&self.rows[row], &area.listings[**at])) {
                self.pair(row, *at);
            }
        }
    }

    /// Returns whether the site has renumbered its listings: whether most of the list is old hotels under new ids.
    fn pair_by_unchanged_facts(&mut self, is_whole: bool) -> bool {
        let open_rows = self.open_rows();
        if open_rows.is_empty() {
            return false;
        }
        let bits = |position: crate::model::Position| (position.latitude.to_bits(), position.longitude.to_bits());
        let mut by_facts: HashMap<_, Vec<usize>> = HashMap::default();
        for (at, KnownListing { facts, .. }) in self.unclaimed_listings() {
            by_facts
                .entry((facts.name.as_str(), facts.address.as_str(), facts.position.map(bits)))
                .or_default()
                .push(at);
        }
        let rows = self.rows;
        let mut pairs = Vec::new();
        for row in open_rows {
            let Listing { name, address, position, .. } = &*rows[row];
            let facts = (name.as_str(), address.as_deref().unwrap_or_default(), position.map(bits));
            if let Some(at) = by_facts.get_mut(&facts).and_then(Vec::pop) {
                pairs.push((row, at));
            }
        }
        let is_renumbered = pairs.len() >= LEAST_RENUMBERED && 2 * pairs.len() >= rows.len();
        for (row, at) in pairs {
            // A name alone may be a namesake's, which a filter or a cap kept off this list.
            let has_location = rows[row].address.is_some() || rows[row].position.is_some();
            if has_location || is_whole || is_renumbered || has_fallback_id(&rows[row]) {
                self.pair(row, at);
            }
        }
        is_renumbered
    }

    /// Pairs the rows that the matcher is sure of, the surest first. `is_missed` is whether a listing's absence from
    /// this list says that its id is out of use.
    fn pair_by_likeness(&mut self, is_missed: bool, is_renumbered: bool, facts_of: impl Fn(&Listing) -> Facts) {
        let open_rows = self.open_rows();
        if open_rows.is_empty() {
            return;
        }
        let known = &self.area.listings;
        let new_facts: Vec<Facts> = open_rows.iter().map(|row| facts_of(&self.rows[*row])).collect();
        let mut sources: HashMap<&str, usize> = HashMap::default();
        let known_facts = known.iter().map(|listing| {
            let next = sources.len() + 1;
            (*sources.entry(&listing.site).or_insert(next), &listing.facts)
        });
        let matcher = Matcher::new(known_facts.chain(new_facts.iter().map(|facts| (0, facts))));

        let with_new_rows = matcher.candidates().into_iter().filter(|(_, b)| *b >= known.len());
        let mut pairs: Vec<Pair> = with_new_rows.map(|(a, b)| matcher.pair(a, b)).collect();
        pairs.retain(|pair| pair.score >= SURE);
        pairs.sort_by(|x, y| y.score.total_cmp(&x.score));
        let mut best_pairs = HashMap::default();
        for pair in pairs {
            let position = open_rows[pair.b - known.len()];
            let row = &self.rows[position];
            let listing = &known[pair.a];
            let best: &Pair = best_pairs.entry(position).or_insert(pair);
            // Such a row is that hotel's, as when it is the sister of one that is sold out.
            let fits_another_hotel_better = best.score > pair.score && known[best.a].hotel != listing.hotel;
            let evidence = matcher.evidence(pair.a, pair.b);
            let may_be_same_building = !are_pins_apart(row, listing, SAME_BUILDING_KM) && !fits_another_hotel_better;
            // The matcher's "same name" would let "Aurora Suites" pass for "Aurora".
            let is_successor = if text::fold(&row.name) == text::fold(&listing.facts.name) {
                is_same_door(&evidence) || (is_missed && may_be_same_building)
            } else {
                let id_changes_with_name = is_renumbered || has_fallback_id(row);
                may_be_same_building && is_renaming(&evidence, id_changes_with_name, is_missed)
            };
            if is_successor {
                self.pair(position, pair.a);
            }
        }
    }
}

/// Whether two names that the matcher is sure of are one hotel's old and new name, and not two sisters'.
fn is_renaming(evidence: &Evidence, id_changes_with_name: bool, is_missed: bool) -> bool {
    if [Clue::SisterWord, Clue::OtherStreet, Clue::OtherNumber].into_iter().any(|clue| evidence.has(clue)) {
        return false;
    }
    if evidence.has(Clue::SameName) {
        // They differ only in such words as "The" and "Hotel".
        is_same_door(evidence) || (is_missed && id_changes_with_name)
    } else {
        // A site with ids of its own keeps them when a hotel is renamed.
        is_same_door(evidence) && id_changes_with_name
    }
}

/// Whether both have pins, and those are over `km` apart.
fn are_pins_apart(row: &Listing, known: &KnownListing, km: f64) -> bool {
    row.position.zip(known.facts.position).is_some_and(|(ours, theirs)| ours.km_to(theirs) > km)
}

fn has_fallback_id(row: &Listing) -> bool {
    is_fallback_id(&row.id, &row.name, row.address.as_deref())
}

/// The same street and number, or pins within some 35 metres.
fn is_same_door(evidence: &Evidence) -> bool {
    [Clue::SameAddress, Clue::SameSpot].into_iter().any(|clue| evidence.0[clue as usize] >= 0.5)
}
