//! The registry's records, and the grouping of one area's.

use crate::hotels::matching::{Facts, ForcedPair, Matcher};
use crate::model::{Listing, Place, text};
use crate::store::Record;
use chrono::{DateTime, Utc};
use foldhash::HashMap;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// One site's listing, and the hotel that it belongs to.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct KnownListing {
    pub id: Arc<str>,
    pub hotel: Arc<str>,
    /// The GeoNames id of the largest city around. Listings are matched within their area.
    pub area: i64,
    pub site: String,
    pub listing: String,
    pub facts: Facts,
    known_since: DateTime<Utc>,
    pub doubts: Vec<PossibleMatch>,
}

/// Another listing that may be the same hotel.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PossibleMatch {
    pub other: Arc<str>,
    pub percent: u8,
    pub reasons: Vec<String>,
}

/// An operator's word on two listings.
#[derive(Serialize, Deserialize)]
pub struct MatchOverride {
    /// In order, so that a pair has one verdict.
    pub pair: [Arc<str>; 2],
    pub area: i64,
    pub same: bool,
    pub at: DateTime<Utc>,
}

/// It is rewritten whenever the area is regrouped.
#[derive(Serialize, Deserialize)]
pub struct Area {
    pub id: i64,
    pub regroupings: i64,
}

/// A listing as a search met it.
pub struct Sighting<'a> {
    pub site: &'a str,
    pub listing: &'a Listing,
    pub place: &'a Place,
}

/// The known members and the new, with their latest facts, by site and listing.
pub fn with_sightings(
    known_since: DateTime<Utc>,
    area: i64,
    known: &[Arc<KnownListing>],
    sightings: &[Sighting],
) -> Vec<KnownListing> {
    let mut members: std::collections::BTreeMap<_, _> = known
        .iter()
        .map(|member| ((member.site.as_str(), member.listing.as_str()), KnownListing::clone(member)))
        .collect();
    for sighting in sightings {
        let member = members.entry(sighting.key()).or_insert_with(|| {
            let (id, (site, listing)) = (sighting.id(area), sighting.key());
            let facts = Facts {
                city: sighting.place.name.to_string(),
                country: sighting.place.country.to_owned(),
                is_lodging: true,
                ..Facts::default()
            };
            KnownListing {
                hotel: Arc::clone(&id),
                id,
                area,
                site: site.to_owned(),
                listing: listing.to_owned(),
                facts,
                known_since,
                doubts: Vec::new(),
            }
        });
        let (facts, listing) = (&mut member.facts, sighting.listing);
        facts.name.clone_from(&listing.name);
        listing.address.iter().for_each(|address| facts.address.clone_from(address));
        facts.position = listing.position.or(facts.position);
        facts.stars = listing.stars.map(f64::from).or(facts.stars);
    }
    members.into_values().collect()
}

/// `None` if any sighting is new, or says something new.
pub fn look_up(members: &[Arc<KnownListing>], sightings: &[Sighting]) -> Option<Vec<Arc<str>>> {
    let members: HashMap<_, _> =
        members.iter().map(|member| ((member.site.as_str(), member.listing.as_str()), member)).collect();
    let hotel = |sighting: &Sighting| {
        let (member, listing) = (members.get(&sighting.key())?, sighting.listing);
        let facts = &member.facts;
        let is_as_known = facts.name == listing.name
            && listing.address.as_ref().is_none_or(|address| *address == facts.address)
            && listing.position.is_none_or(|position| Some(position) == facts.position)
            && listing.stars.is_none_or(|stars| Some(stars.into()) == facts.stars);
        is_as_known.then(|| Arc::clone(&member.hotel))
    };
    sightings.iter().map(hotel).collect()
}

/// `members` come by site and listing.
pub fn group(mut members: Vec<KnownListing>, mut overrides: Vec<Arc<MatchOverride>>) -> Vec<KnownListing> {
    let by_site = members.chunk_by(|a, b| a.site == b.site).enumerate();
    let matcher =
        Matcher::new(by_site.flat_map(|(source, members)| members.iter().map(move |member| (source, &member.facts))));
    let positions: HashMap<_, _> =
        members.iter().enumerate().map(|(at, member)| (Arc::clone(&member.id), at)).collect();
    overrides.sort_by_key(|match_override| std::cmp::Reverse(match_override.at));
    let forced_pair = |match_override: &Arc<MatchOverride>| {
        Some(ForcedPair {
            a: *positions.get(&match_override.pair[0])?,
            b: *positions.get(&match_override.pair[1])?,
            same: match_override.same,
        })
    };
    let grouping = matcher.group(&overrides.iter().filter_map(forced_pair).collect::<Vec<_>>());
    for listings in grouping.hotels {
        let eldest = listings.iter().copied().min_by_key(|at| (members[*at].known_since, *at)).unwrap_or_default();
        let hotel = Arc::clone(&members[eldest].id);
        for at in listings {
            members[at].hotel = Arc::clone(&hotel);
            members[at].doubts.clear();
        }
    }
    for pair in grouping.doubts {
        let (other, percent) = (Arc::clone(&members[pair.b].id), (pair.probability() * 100.0) as u8);
        members[pair.a].doubts.push(PossibleMatch { other, percent, reasons: matcher.reasons(pair.a, pair.b) });
    }
    members
}

impl Sighting<'_> {
    pub fn key(&self) -> (&str, &str) {
        (self.site, &self.listing.id)
    }

    pub fn id(&self, area: i64) -> Arc<str> {
        text::digest(&format!("{area}\n{}\n{}", self.site, self.listing.id)).into()
    }
}

impl Record for KnownListing {
    type Key = Arc<str>;

    fn key(&self) -> Arc<str> {
        Arc::clone(&self.id)
    }

    fn heap_bytes(&self) -> usize {
        300 + self.listing.len() + self.facts.name.len() + self.facts.address.len() + 700 * self.doubts.len()
    }
}

impl Record for Area {
    type Key = i64;

    fn key(&self) -> i64 {
        self.id
    }

    fn heap_bytes(&self) -> usize {
        0
    }
}

impl Record for MatchOverride {
    type Key = Arc<str>;

    fn key(&self) -> Arc<str> {
        self.pair.join(" ").into()
    }

    fn heap_bytes(&self) -> usize {
        100
    }
}
