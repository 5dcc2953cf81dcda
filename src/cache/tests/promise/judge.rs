//! Judges one reply against the world's history.

use super::oracle::{Offer, Search};
use super::sites::{BUDGET, NAMELESS};
use super::world::{Hotel, SITES, Site, Stock, Trip, World};
use chrono::{DateTime, TimeDelta, Utc};
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet, HashMap};

const TTL: TimeDelta = TimeDelta::minutes(30);
/// What `fresh=true` may reuse.
const RECENT: TimeDelta = TimeDelta::seconds(30);

/// What earlier replies have shown.
#[derive(Default)]
pub struct Judge {
    /// By city and hotel: its first id, and its latest.
    ids: BTreeMap<(usize, usize), (String, String)>,
    /// By site, city and trip: the offers that searches have found, each with its time.
    found: HashMap<(Site, usize, Trip), BTreeMap<Offer, DateTime<Utc>>>,
}

/// An offer of a reply.
struct Shown {
    offer: Offer,
    fetched_at: DateTime<Utc>,
    is_stale: bool,
}

fn items(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}

fn cents(amount: &Value) -> i64 {
    text(amount).replace('.', "").parse().unwrap()
}

/// The number of the hotel that a room's name tells.
fn hotel_of(room: &str) -> usize {
    room[1..].split(' ').next().unwrap().parse().unwrap()
}

fn require(holds: bool, fault: impl FnOnce() -> String) -> Result<(), String> {
    if holds { Ok(()) } else { Err(fault()) }
}

/// Every stock that there has been since then, the oldest first.
fn stocks_since(world: &World, time: DateTime<Utc>) -> &[Stock] {
    &world.history[world.history.partition_point(|stock| stock.since <= time).saturating_sub(1)..]
}

impl Judge {
    /// The error says what is wrong with the reply.
    pub fn check(
        &mut self,
        world: &World,
        search: &Search,
        reply: &Value,
        failing: Option<Site>,
        now: DateTime<Utc>,
    ) -> Result<(), String> {
        for site in SITES {
            check_site(site, world, search, reply, failing == Some(site), now)
                .and_then(|()| {
                    if failing == Some(site) {
                        Ok(())
                    } else {
                        self.check_nothing_is_lost(site, world, search, reply, now)
                    }
                })
                .map_err(|fault| format!("{site:?}: {fault}"))?;
        }
        let mut numbers = BTreeSet::new();
        let mut ranks = Vec::new();
        for shown in items(&reply["hotels"]) {
            let offers = items(&shown["offers"]);
            let hotel = &world.hotels[hotel_of(text(&offers[0]["room"]))];
            require(offers.iter().all(|offer| hotel_of(text(&offer["room"])) == hotel.number), || {
                format!("two hotels are one: {shown}")
            })?;
            require(numbers.insert(hotel.number), || format!("hotel {} comes twice: {shown}", hotel.number))?;
            let cheapest = offers.iter().map(|offer| cents(&offer["total"])).min().unwrap();
            require(cents(&shown["cheapest"]) == cheapest, || format!("the cheapest is not {cheapest}: {shown}"))?;
            let km = shown["distance_km"].as_f64().unwrap();
            require((km - search.km(hotel)).abs() < 0.011, || {
                format!("the distance is not {}: {shown}", search.km(hotel))
            })?;
            ranks.push(rank(search, hotel, cheapest));
            if let Some(city) = search.only_city() {
                let id = text(&shown["id"]).to_owned();
                self.ids.entry((city, hotel.number)).or_insert_with(|| (id.clone(), String::new())).1 = id.clone();
            }
        }
        require(reply["total"] == numbers.len(), || format!("the total is not {}", numbers.len()))?;
        require(ranks.is_sorted(), || format!("the hotels are out of order: {ranks:?}"))
    }

    /// For when the database has lost lists.
    pub fn forget_offers(&mut self) {
        self.found.clear();
    }

    /// A capped site shows every fresh offer that passes the search, whichever search found it.
    fn check_nothing_is_lost(
        &mut self,
        site: Site,
        world: &World,
        search: &Search,
        reply: &Value,
        now: DateTime<Utc>,
    ) -> Result<(), String> {
        let Some(city) = search.only_city().filter(|_| site.is_capped()) else { return Ok(()) };
        let shown = offers_of(site, reply);
        let found = self.found.entry((site, city, search.trip)).or_default();
        found.retain(|_, fetched_at| world.stock().since <= *fetched_at && now - *fetched_at < TTL);
        // A newer list that shows a hotel's cheapest room takes the place of a band that showed a dearer one.
        let may_be_replaced = |(room, total): &Offer| {
            let cheaper = |(other, lower): &Offer| hotel_of(other) == hotel_of(room) && lower < total;
            site == Site::Compared && (found.keys().any(cheaper) || shown.iter().any(|own| cheaper(&own.offer)))
        };
        if report_of(site, reply)["status"] == "partial" && !search.fresh {
            let passing = search.offers_of_any_room(site, &world.hotels, world.stock());
            let is_lost = |offer: &&Offer| passing.contains(offer) && shown.iter().all(|own| own.offer != **offer);
            let lost: Vec<_> = found.keys().filter(is_lost).filter(|offer| !may_be_replaced(offer)).collect();
            require(lost.is_empty(), || format!("{lost:?} were found, and are gone"))?;
        }
        found.extend(shown.into_iter().map(|shown| (shown.offer, shown.fetched_at)));
        Ok(())
    }

    /// Each hotel's first id in a city, and its latest.
    pub fn first_and_latest_ids(&self) -> impl Iterator<Item = &(String, String)> {
        self.ids.values()
    }
}

fn rank(search: &Search, hotel: &Hotel, cheapest: i64) -> (i64, i64) {
    let first = match search.sort {
        "rating" => -i64::from(hotel.rating.unwrap_or(0)),
        "stars" => -i64::from(hotel.stars.unwrap_or(0)),
        "distance" => (search.km(hotel) * 1000.0) as i64,
        "value" => (cheapest * 10).checked_div(i64::from(hotel.rating.unwrap_or(60)) - 60).unwrap_or(i64::MAX),
        _ => 0,
    };
    (first, cheapest)
}

fn report_of(site: Site, reply: &Value) -> &Value {
    items(&reply["sites"]).iter().find(|report| report["id"] == site.id()).unwrap()
}

fn offers_of(site: Site, reply: &Value) -> Vec<Shown> {
    let offers = items(&reply["hotels"]).iter().flat_map(|hotel| items(&hotel["offers"]));
    let read = |offer: &Value| Shown {
        offer: (text(&offer["room"]).to_owned(), cents(&offer["total"])),
        fetched_at: text(&offer["fetched_at"]).parse().unwrap(),
        is_stale: offer["stale"] == true,
    };
    offers.filter(|offer| offer["site"] == site.id()).map(read).collect()
}

fn check_site(
    site: Site,
    world: &World,
    search: &Search,
    reply: &Value,
    is_failing: bool,
    now: DateTime<Utc>,
) -> Result<(), String> {
    let report = report_of(site, reply);
    let status = text(&report["status"]);
    let shown = offers_of(site, reply);

    // Every offer shown is one that its site gave, is unexpired or marked stale, and passes the search.
    for Shown { offer, fetched_at, is_stale } in &shown {
        let stocks = stocks_since(world, *fetched_at);
        let was_given = match site {
            // Each night was on sale in its own list, though perhaps never all at once.
            Site::Calendar if stocks.len() > 1 => {
                search.offers(site, &world.hotels, &stocks[0].with_nothing_sold()).contains(offer)
            }
            _ if status == "ok" && site != Site::Compared => {
                search.offers(site, &world.hotels, &stocks[0]).contains(offer)
            }
            // Other searches' terms, or a band of prices, may have brought other rooms.
            _ => search.offers_of_any_room(site, &world.hotels, &stocks[0]).contains(offer),
        };
        require(was_given, || format!("{offer:?} was not on sale at {fetched_at}, or fails the search"))?;
        require(*is_stale == (now - *fetched_at >= TTL), || format!("{offer:?} of {fetched_at} is marked wrongly"))?;
        require(!is_stale || status == "stale", || format!("a stale price is shown as `{status}`"))?;
    }
    let distinct: BTreeSet<_> = shown.iter().map(|shown| shown.offer.clone()).collect();
    require(distinct.len() == shown.len(), || "an offer comes twice".to_owned())?;

    let may_fall_short = match status {
        "ok" => true,
        "skipped" => site == Site::Hidden && search.may_want_a_facility_absent(),
        "partial" => site.is_capped() || site == Site::Flawed || is_failing,
        // A flaw is taken for a passing fault until it has been seen twice.
        "stale" => site == Site::Flawed || is_failing,
        // A list whose only row cannot be read is no list.
        "unreadable" => site == Site::Flawed,
        _ => is_failing,
    };
    require(may_fall_short, || format!("it is `{status}` for no reason: {}", report["reason"]))?;

    // A site that takes one class a request may need more lists than its budget for the search itself.
    let is_narrowed = site == Site::Compared || (site == Site::Taxed && !search.names_classes());
    require(!is_narrowed || report["requests"].as_u64() <= Some(BUDGET as u64), || {
        format!("{} requests are over its budget", report["requests"])
    })?;

    // A complete list has every offer that has been on sale throughout the time that a price may be used for.
    let lacks_only_its_flaw = site == Site::Flawed && status == "partial" && !is_failing;
    let complete_below = match &report["complete_below"] {
        _ if site == Site::Compared && search.chooses_among_rooms() => 0,
        Value::Null if status == "ok" || lacks_only_its_flaw => i64::MAX,
        Value::Null => 0,
        total => cents(total),
    };
    let stocks = stocks_since(world, now - if search.fresh { RECENT } else { TTL });
    let each = stocks.iter().map(|stock| search.offers(site, &world.hotels, stock));
    let throughout = each.reduce(|all, own| &all & &own).unwrap_or_default();
    let is_excused =
        |offer: &&Offer| lacks_only_its_flaw && hotel_of(&offer.0) == NAMELESS || offer.1 >= complete_below;
    let missing: Vec<_> = throughout.difference(&distinct).filter(|offer| !is_excused(offer)).collect();
    require(missing.is_empty(), || format!("it is `{status}`, complete below {complete_below}, and lacks {missing:?}"))
}
