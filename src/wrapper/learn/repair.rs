//! Proposes a definition for a site's new markup, by finding hotels that are known from before. It changes
//! as few keys as it can, and keeps the file's comments.

use super::super::definition::Priced;
use super::super::document::Node;
use super::super::{Fault, Reading, Wrapper, read_page};
use super::{Example, Learned, drift, html, json, relearn};
use crate::fetch::Reply;
use crate::model::{Listing, Offer, Row, Trip, text};
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};
use std::cmp::Reverse;
use std::collections::HashMap;
use toml_edit::{DocumentMut, Item, Value};

/// A hotel as the site showed it when all was well.
#[derive(Clone, Serialize, Deserialize)]
pub struct Known {
    pub listing: Listing,
    /// Its first.
    pub offer: Offer,
    /// That offer's total for one room and night.
    pub nightly: Decimal,
}

impl Known {
    pub fn of(row: &Row, trip: &Trip) -> Option<Self> {
        let offer = row.offers.first()?;
        let total = offer.price.total(trip.stay)?.amount();
        let nightly = total / Decimal::from(trip.stay.nights() * u32::from(trip.party.rooms()));
        Some(Self { listing: row.listing.clone(), offer: offer.clone(), nightly })
    }
}

pub struct Repair {
    pub source: String,
    /// How many known hotels it reads at about their old price, and how many at just that price.
    pub found: usize,
    pub unchanged: usize,
    /// Whether it gave up reading several rooms of a hotel.
    pub is_flattened: bool,
}

/// A reply, with all that is known of what it should hold.
pub(super) struct Scene<'a> {
    pub reading: &'a Reading,
    pub reply: &'a Reply,
    /// By folded name.
    pub known: HashMap<String, &'a Known>,
    named: &'a [Example],
}

/// How well a definition reads the reply. The more the better, in this order.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Merit {
    named: usize,
    found: usize,
    unchanged: usize,
    /// Only where no hotel is known: then the count of hotels must decide.
    hotels: usize,
}

/// `named` are hotels that an admin has seen on the page. Without them, the known ones are looked for.
pub fn repair(
    wrapper: &Wrapper,
    reading: &Reading,
    reply: &Reply,
    known: &[Known],
    named: &[Example],
) -> Result<Repair, String> {
    if wrapper.response.format.is_schema_org {
        return Err("A schema.org wrapper has no selectors to repair.".to_owned());
    }
    let scene =
        Scene { reading, reply, named, known: known.iter().map(|own| (text::fold(&own.listing.name), own)).collect() };
    let original: DocumentMut = wrapper.source.parse().map_err(|_| "The definition is not valid TOML.")?;
    let rough: Vec<_> = known
        .iter()
        .map(|own| Example { name: own.listing.name.clone(), price: scene.as_shown(wrapper, own) })
        .collect();
    let lessons = (wrapper
        .response
        .format
        .read(reply, reading.stay, |node, _| scene.lessons(node, &rough).map_err(Fault::Unreadable)))
    .map_err(|fault| fault.to_string())?;

    let mut drafts = vec![(0, original.clone(), None)];
    for learned in &lessons {
        drafts.extend(variations(&original, learned, wrapper).map(|(changes, draft)| (changes, draft, Some(learned))));
    }
    let weigh = |(changes, draft, learned): (usize, DocumentMut, _)| {
        let parsed = Wrapper::parse(&wrapper.id, &draft.to_string()).ok()?;
        Some((Reverse(scene.merit(&parsed)), changes, draft, parsed, learned))
    };
    let best = drafts.into_iter().filter_map(weigh).min_by_key(|(merit, changes, ..)| (*merit, *changes));
    let Some((Reverse(merit), _, mut draft, parsed, learned)) = best.filter(|(merit, ..)| merit.0 > Merit::default())
    else {
        return Err(
            "None of the hotels that we know could be found in this reply, with a price near its old one.".to_owned()
        );
    };
    relearn::moved_fields(&scene, &parsed, learned.or(lessons.first()), &mut draft);
    let source = draft.to_string();
    if source == original.to_string() {
        return Err("The definition reads this reply as well as any that we could find.".to_owned());
    }
    let is_flattened = wrapper.offer.items.is_some() && parsed.offer.items.is_none();
    Ok(Repair { source, found: merit.found, unchanged: merit.unchanged, is_flattened })
}

/// Sets a key, and keeps the comments around it.
pub(super) fn set(draft: &mut DocumentMut, table: &str, key: &str, mut new: Value) {
    let slot = &mut draft[table][key];
    if let Some(old) = slot.as_value() {
        *new.decor_mut() = old.decor().clone();
    }
    *slot = Item::Value(new);
}

/// Each way to take some of the row, name and price from what was learned, after how much it changes.
fn variations(
    original: &DocumentMut,
    learned: &Learned,
    wrapper: &Wrapper,
) -> impl Iterator<Item = (usize, DocumentMut)> {
    let has_rooms = wrapper.offer.items.is_some() || learned.field("offer", "items").is_some();
    let has_flat_price = !wrapper.is_calendar() && wrapper.follow_up.is_none();
    let choices = (1..16_u8).map(|bits| [1, 2, 4, 8].map(|bit| bits & bit != 0));
    let makes_sense =
        move |[.., price, rooms]: &[bool; 4]| (has_flat_price || !price) && (!rooms || (*price && has_rooms));
    choices.filter(makes_sense).map(move |choice @ [items, name, price, rooms]| {
        let mut draft = original.clone();
        if let Some(offer) = draft["offer"].as_table_like_mut().filter(|_| rooms) {
            offer.remove("items");
            offer.remove("groups");
        }
        let changes = [
            ("response", "items", items.then(|| learned.items.as_str().into())),
            ("hotel", "name", learned.field("hotel", "name").filter(|_| name)),
            ("offer", "price", price.then(|| learned.price())),
            ("offer", "items", learned.field("offer", "items").filter(|_| rooms)),
        ];
        for (table, key, new) in changes {
            new.into_iter().for_each(|new| set(&mut draft, table, key, new));
        }
        (choice.into_iter().filter(|is_changed| *is_changed).count(), draft)
    })
}

impl Scene<'_> {
    /// What a total is multiplied by to give the figure that the site shows.
    fn share_shown(&self, wrapper: &Wrapper) -> Decimal {
        let nights = if wrapper.offer.priced == Priced::Stay { 1 } else { self.reading.stay.nights() };
        Decimal::ONE / Decimal::from(nights * u32::from(wrapper.room_factor(self.reading.rooms)))
    }

    fn old_total(&self, known: &Known) -> Decimal {
        (known.nightly * Decimal::from(self.reading.stay.nights() * u32::from(self.reading.rooms))).round_dp(3)
    }

    fn as_shown(&self, wrapper: &Wrapper, known: &Known) -> Decimal {
        (self.old_total(known) * self.share_shown(wrapper)).round_dp(3)
    }

    /// What the learner makes of the page from a few pairs of examples. One odd row must not decide.
    fn lessons(&self, page: Node, rough: &[Example]) -> Result<Vec<Learned>, String> {
        let currency = self.reading.currency;
        let learn = |examples: &[Example]| match (page, page.element()) {
            (Node::Json(document), _) => json::learn(document, examples, currency),
            (_, root) => html::learn(root.ok_or("The page is empty.")?, examples, currency),
        };
        if !self.named.is_empty() {
            return Ok(vec![learn(self.named)?]);
        }
        let examples = match (page, page.element()) {
            (Node::Json(document), _) => json::sharpen(document, rough, currency),
            (_, root) => root.map(|root| html::sharpen(root, rough, currency)).unwrap_or_default(),
        };
        Ok(examples.chunks(2).filter_map(|pair| learn(pair).ok()).take(2).collect())
    }

    fn merit(&self, wrapper: &Wrapper) -> Merit {
        let mut merit = Merit::default();
        let Ok(page) = read_page(wrapper, self.reading, &self.reply.url, self.reply) else { return merit };
        let hotels: HashMap<_, _> =
            page.entries.iter().map(|entry| (text::fold(&entry.row.listing.name), entry)).collect();
        for (name, entry) in hotels {
            let Some(total) = entry.row.offers.first().and_then(|offer| offer.price.total(self.reading.stay)) else {
                continue;
            };
            let moved = self.known.get(&name).and_then(|known| drift(total.amount(), self.old_total(known)));
            let shown = entry.listed.map(|listed| (listed.amount() * self.share_shown(wrapper)).round_dp(3));
            let is_named =
                |example: &Example| name.contains(&text::fold(&example.name)) && shown == Some(example.price);
            merit.named += usize::from(self.named.iter().any(is_named));
            merit.found += usize::from(moved.is_some());
            merit.unchanged += usize::from(moved.is_some_and(|moved| moved.is_zero()));
            merit.hotels += usize::from(!self.named.is_empty());
        }
        merit
    }
}
