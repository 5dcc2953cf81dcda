//! What a site's lists look like when all is well, against which each new list is judged. It does no I/O.

use crate::model::{Row, text};
use crate::store::Document;
use crate::wrapper::inventory::slots;
use crate::wrapper::learn::Known;
use crate::wrapper::{Ask, Fault, List, ListEnd, SavedAsk, Wrapper};
use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

const MAX_CITIES: usize = 6;
const MAX_HOTELS: usize = 120;
/// Fewer rows than this are no evidence, of a habit or of its end.
const ENOUGH_ROWS: usize = 8;
/// A field is expected if this share of rows has had it.
const EXPECTED: f64 = 0.6;
/// Rows or a field have fallen away at a third of the usual.
const FALL: usize = 3;
/// The share of rows with a field is a mean over about this many.
const REMEMBERED_ROWS: usize = 200;

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Usual {
    /// When it began to be learned.
    pub since: DateTime<Utc>,
    fields: BTreeMap<String, Habit>,
    /// The latest first.
    pub cities: Vec<City>,
}

#[derive(Clone, Default, Serialize, Deserialize)]
struct Habit {
    share: f64,
    rows: usize,
    /// The rows of the latest lists, for as long as they have lacked the field.
    lacking: usize,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct City {
    /// The last search that went well.
    pub search: SavedAsk,
    pub hotels: Vec<Known>,
    /// How long the unfiltered list was, by the number of guests.
    lengths: BTreeMap<usize, usize>,
}

pub enum Verdict {
    Sound,
    Broken(String),
    /// It failed for a cause that is not the markup's, or is too short to tell.
    Untelling,
}

impl Document for Usual {
    const KIND: &'static str = "usual";
}

fn guests(ask: &Ask) -> Option<usize> {
    let party = &ask.trip.party;
    (*ask == Ask::unfiltered(ask.trip.clone())).then(|| usize::from(party.adults()) + party.children().len())
}

/// How many times their old price the known hotels now cost, if that looks like a total read as a night's price,
/// or the other way round, or like cents read as whole units.
fn leap(wrapper: &Wrapper, ask: &Ask, city: &City, rows: &[Row]) -> Option<f64> {
    let old: foldhash::HashMap<_, _> = city.hotels.iter().map(|known| (&known.listing.id, known.nightly)).collect();
    let factor =
        |row: &Row| f64::try_from(Known::nightly(row, &ask.trip)?.checked_div(*old.get(&row.listing.id)?)?).ok();
    let mut factors: Vec<_> = rows.iter().filter_map(factor).collect();
    factors.sort_by(f64::total_cmp);
    let (middle, nights) = (*factors.get(factors.len() / 2)?, f64::from(ask.trip.stay.nights()));
    let mistaken = if wrapper.prices_whole_stays() { 1.0 / nights } else { nights };
    let is_mistaken =
        nights > 1.0 && (0.85..1.15).contains(&(middle / mistaken)) && city.search.adults == ask.trip.party.adults();
    (factors.len() >= ENOUGH_ROWS && (is_mistaken || !(0.05..20.0).contains(&middle))).then_some(middle)
}

impl Usual {
    pub fn starting(since: DateTime<Utc>) -> Self {
        Self { since, ..Self::default() }
    }

    fn position(&self, ask: &Ask) -> Option<usize> {
        let name = ask.trip.place.to_string();
        self.cities.iter().position(|city| city.search.city == name && city.search.currency == ask.trip.currency)
    }

    pub fn city(&self, ask: &Ask) -> Option<&City> {
        self.cities.get(self.position(ask)?)
    }

    /// Also learns from the list, if it is sound.
    pub fn judge(&mut self, wrapper: &Wrapper, ask: &Ask, list: &List) -> Verdict {
        let city = self.city(ask);
        match &list.end {
            ListEnd::CutShort(fault @ (Fault::Unreadable(_) | Fault::RowsUnread(_) | Fault::RowsMissing { .. })) => {
                return Verdict::Broken(fault.to_string());
            }
            // For a city that the site has never had, these are no surprise.
            ListEnd::CutShort(
                fault @ (Fault::WrongPlace | Fault::StepFoundNothing(_) | Fault::Rejected(404 | 410)),
            ) if city.is_some() => {
                return Verdict::Broken(fault.to_string());
            }
            ListEnd::CutShort(_) => return Verdict::Untelling,
            ListEnd::Proven | ListEnd::Capped { .. } => {}
        }
        let length = city.zip(guests(ask)).and_then(|(city, guests)| city.lengths.get(&guests).copied());
        if let Some(length) = length.filter(|length| *length >= 2 * ENOUGH_ROWS && list.rows.len() * FALL <= *length) {
            return Verdict::Broken(format!(
                "the whole list had {}, and used to have {length}",
                text::count(list.rows.len(), "row")
            ));
        }
        if let Some(factor) = city.and_then(|city| leap(wrapper, ask, city, &list.rows)) {
            return Verdict::Broken(format!(
                "known hotels' totals are {factor:.2} times what they were, as if the prices had another basis"
            ));
        }
        let verdict = self.judge_fields(wrapper, list);
        if matches!(verdict, Verdict::Sound) {
            self.remember(ask, &list.rows);
        }
        verdict
    }

    fn judge_fields(&mut self, wrapper: &Wrapper, list: &List) -> Verdict {
        let rows = &list.rows;
        if rows.is_empty() {
            return Verdict::Untelling;
        }
        let (mut lost, mut is_in_doubt) = (Vec::new(), false);
        for (slot, value) in slots(wrapper).filter_map(|slot| Some((slot, slot.value?))) {
            let habit = self.fields.entry(slot.to_string()).or_default();
            let filled = match slot.key {
                "price" => rows.len().saturating_sub(list.tally.unpriced),
                _ => rows.iter().filter(|row| value(&row.listing, row.offers.first()).is_some()).count(),
            };
            // A site that prices every row has changed if even a fifth have no price.
            let fall = if slot.key == "price" && habit.share >= 0.95 { 1.25 } else { FALL as f64 };
            if habit.rows >= ENOUGH_ROWS
                && habit.share >= EXPECTED
                && filled as f64 * fall <= habit.share * rows.len() as f64
            {
                habit.lacking = habit.lacking.saturating_add(rows.len());
                is_in_doubt = true;
                lost.extend((habit.lacking >= ENOUGH_ROWS).then(|| format!("`{slot}`")));
            } else {
                let share = (habit.share * habit.rows as f64 + filled as f64) / (habit.rows + rows.len()) as f64;
                *habit = Habit { share, rows: (habit.rows + rows.len()).min(REMEMBERED_ROWS), lacking: 0 };
            }
        }
        match () {
            _ if !lost.is_empty() => Verdict::Broken(format!("many rows have lost {}", lost.join(", "))),
            _ if is_in_doubt => Verdict::Untelling,
            _ => Verdict::Sound,
        }
    }

    fn remember(&mut self, ask: &Ask, rows: &[Row]) {
        let earlier = self.position(ask).map(|at| self.cities.remove(at));
        let (mut older, mut lengths) = earlier.map(|city| (city.hotels, city.lengths)).unwrap_or_default();
        let mut hotels: Vec<_> = rows.iter().filter_map(|row| Known::of(row, &ask.trip)).take(MAX_HOTELS).collect();
        older.retain(|old| hotels.iter().all(|new| new.listing.id != old.listing.id));
        hotels.extend(older.into_iter().take(MAX_HOTELS - hotels.len()));
        lengths.extend(guests(ask).map(|guests| (guests, rows.len())));
        self.cities.insert(0, City { search: ask.into(), hotels, lengths });
        self.cities.truncate(MAX_CITIES);
    }
}
