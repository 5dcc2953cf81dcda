//! A watch, and what a check or its owner can do to it. Its JSON is a stored format.

use super::falls::{FallDetector, Target, Verdict};
use super::notice::{Channel, Delivery, DeliveryFailure, Event, Notice};
use super::offer::{Observation, SeenOffer};
use crate::model::{HotelId, Money, Rates, text};
use crate::query::Form;
use chrono::{DateTime, TimeDelta, Utc};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use url::Url;

const MAX_NOTICES: usize = 20;
const MAX_POINTS: usize = 200;
/// A shorter trouble shows only on the watch's page.
const TROUBLE_TOLD_AFTER: TimeDelta = TimeDelta::days(1);

/// A search or one hotel whose price is watched. It has no `Debug`, since its id and its addresses are secrets.
#[derive(Clone, Serialize, Deserialize)]
pub struct Watch {
    /// Its only key.
    pub id: String,
    /// The search's parameters, as a query string.
    pub search: String,
    /// Its query's `trip_key`.
    pub trip: String,
    pub hotel: Option<WatchedHotel>,
    pub target: Target,
    /// How far the stay may move each way.
    pub nearby_days: u8,
    /// The tag of the locale that its notices are written in.
    pub locale: String,
    /// Where its maker reached the server. Links lead there, unless the server has a public URL.
    pub server_url: Option<Url>,
    /// A digest of its maker's IP address. `None` for the admin's.
    pub owner: Option<String>,
    pub created_at: DateTime<Utc>,
    pub ends_at: DateTime<Utc>,
    pub addresses: Addresses,
    pub state: State,
    pub prices: Prices,
    pub last_check: Option<Check>,
    /// The oldest first.
    pub notices: Vec<Notice>,
    pub deliveries: Vec<Delivery>,
    /// Why each channel's last attempt failed, if it did.
    pub failures: BTreeMap<Channel, DeliveryFailure>,
    /// `None` once it has ended. It and the version have columns of their own, which a claim changes.
    #[serde(skip)]
    pub check_at: Option<DateTime<Utc>>,
    #[serde(skip)]
    pub(super) version: i64,
}

/// The hotel of a watch. Any id that it has had leads to it.
#[derive(Clone, Serialize, Deserialize)]
pub struct WatchedHotel {
    pub id: HotelId,
    pub name: String,
}

/// Where a watch's notices go.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Addresses {
    pub email: Option<Email>,
    /// The topic's.
    pub ntfy: Option<Url>,
    pub webhook: Option<Webhook>,
}

/// An e-mail address, which gets no notice until it is confirmed.
#[derive(Clone, Serialize, Deserialize)]
pub struct Email {
    pub address: String,
    pub is_confirmed: bool,
}

/// A webhook, with the key that its requests are signed with.
#[derive(Clone, Serialize, Deserialize)]
pub struct Webhook {
    pub url: Url,
    pub secret: String,
}

/// Whether a watch is checked.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum State {
    Active,
    Paused,
    Ended,
}

/// What a watch has seen of prices.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Prices {
    /// As of the last check that any site answered.
    pub lowest: Option<SeenOffer>,
    /// The lowest total at each time that it changed, for the chart.
    pub points: Vec<(DateTime<Utc>, Money)>,
    pub(super) detector: FallDetector,
}

/// How a watch's last check went.
#[derive(Clone, Serialize, Deserialize)]
pub struct Check {
    pub at: DateTime<Utc>,
    /// The names of the sites that failed.
    pub missing_sites: BTreeSet<String>,
    pub trouble: Option<Trouble>,
    /// When a site last answered, or else when the checks began.
    answered_at: DateTime<Utc>,
    is_trouble_told: bool,
}

/// Why a watch is not being checked.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Trouble {
    SitesFailed,
    /// No site that is on can be asked for the trip.
    NoSites,
    OutOfQuota,
    /// Its search is refused, as when the gazetteer no longer has its place.
    BadSearch,
    /// The last two are of the server, and are never stored.
    Late,
    Off,
}

impl Addresses {
    /// Those that it has an address for, confirmed or not.
    pub fn channels(&self) -> impl Iterator<Item = Channel> {
        Channel::ALL.into_iter().filter(|channel| match channel {
            Channel::Email => self.email.is_some(),
            Channel::Ntfy => self.ntfy.is_some(),
            Channel::Webhook => self.webhook.is_some(),
        })
    }

    pub fn is_confirmed(&self, channel: Channel) -> bool {
        channel != Channel::Email || self.email.as_ref().is_some_and(|email| email.is_confirmed)
    }
}

impl Watch {
    /// All that [`Self::state_key`] gives.
    pub const STATE_KEYS: [&str; 4] = ["active", "failing", "paused", "ended"];

    pub fn form(&self) -> Form {
        Form::from_query_string(&self.search)
    }

    /// A booking's total holds its taxes, so only such totals are compared with it.
    pub(super) fn needs_taxes(&self) -> bool {
        matches!(self.target, Target::Booked { .. })
    }

    pub fn state_key(&self) -> &'static str {
        match self.state {
            State::Active if self.last_check.as_ref().is_some_and(|check| check.trouble.is_some()) => "failing",
            State::Active => "active",
            State::Paused => "paused",
            State::Ended => "ended",
        }
    }

    /// `None` if it is paused, or will end first.
    pub fn next_check(&self) -> Option<DateTime<Utc>> {
        self.check_at.filter(|at| *at < self.ends_at)
    }

    /// Takes in a check's prices. Returns an offer that must be fetched again before it is believed.
    pub(super) fn observe(
        &mut self,
        observation: &Observation,
        rates: &Rates,
        now: DateTime<Utc>,
    ) -> Option<SeenOffer> {
        let is_out_of_quota = observation.failures.iter().all(|(_, reason)| reason.is_out_of_quota());
        let trouble = match (&observation.sightings[..], &observation.failures[..]) {
            ([], []) => Some(Trouble::NoSites),
            ([], _) if is_out_of_quota => Some(Trouble::OutOfQuota),
            ([], _) => Some(Trouble::SitesFailed),
            _ => None,
        };
        self.note_check(trouble, observation.failures.iter().map(|(site, _)| site.clone()).collect(), now);
        if self.prices.points.is_empty() {
            self.prices.note_lowest(observation, now);
        }
        match self.prices.detector.observe(self.target, observation, rates) {
            Verdict::Suspected(offer) => return Some(offer.clone()),
            Verdict::Fallen { offer, previous } => {
                let last_total = self.prices.points.last().map(|(_, total)| *total);
                let previous = previous.or(last_total).filter(|total| total.minor() > offer.total.minor());
                self.tell(Event::Dropped { offer: Box::new(offer.clone()), previous }, now);
            }
            Verdict::NoFall => {}
        }
        if trouble.is_none() {
            self.prices.note_lowest(observation, now);
        }
        None
    }

    pub(super) fn note_check(&mut self, trouble: Option<Trouble>, missing_sites: BTreeSet<String>, now: DateTime<Utc>) {
        let in_trouble_before = self.last_check.as_ref().filter(|_| trouble.is_some());
        let answered_at = in_trouble_before.map_or(now, |check| check.answered_at);
        let mut is_trouble_told = in_trouble_before.is_some_and(|check| check.is_trouble_told);
        let has_failed_twice = in_trouble_before.is_some_and(|check| check.trouble.is_some());
        if let Some(trouble) = trouble
            && has_failed_twice
            && !is_trouble_told
            && now - answered_at >= TROUBLE_TOLD_AFTER
        {
            self.tell(Event::Failing(trouble), now);
            is_trouble_told = true;
        }
        self.last_check = Some(Check { at: now, missing_sites, trouble, answered_at, is_trouble_told });
    }

    /// Ends it if its time has come. A paused watch ends in silence.
    pub(super) fn end_if_due(&mut self, now: DateTime<Utc>) {
        if now >= self.ends_at {
            if self.state == State::Active {
                self.tell(Event::Ended, now);
            }
            self.state = State::Ended;
        }
    }

    /// Whatever its state, it is looked at when it is to end.
    pub(super) fn schedule(&mut self, next_check: DateTime<Utc>) {
        self.check_at = match self.state {
            State::Active => Some(next_check.min(self.ends_at)),
            State::Paused => Some(self.ends_at),
            State::Ended => None,
        };
    }

    /// A fall that came before the confirmation is sent now, if its price still holds.
    pub(super) fn confirm_email(&mut self, now: DateTime<Utc>) {
        let Some(email) = self.addresses.email.as_mut().filter(|email| !email.is_confirmed) else { return };
        email.is_confirmed = true;
        self.deliveries.retain(|delivery| delivery.channel != Channel::Email);
        let still_holds = |notice: &&Notice| {
            let offers = notice.offer().zip(self.prices.lowest.as_ref());
            self.state == State::Active && offers.is_some_and(|(told, lowest)| lowest.original == told.original)
        };
        let missed = self.notices.last().filter(still_holds);
        self.deliveries.extend(missed.map(|notice| Delivery::new(Channel::Email, Some(notice), now)));
    }

    pub(super) fn remove_email(&mut self) {
        self.addresses.email = None;
        self.deliveries.retain(|delivery| delivery.channel != Channel::Email);
        self.failures.remove(&Channel::Email);
    }

    /// Adds a notice, and a delivery of it for each channel.
    fn tell(&mut self, event: Event, now: DateTime<Utc>) {
        let previous_id = self.notices.last().map_or("", |notice| &notice.id);
        // The digest does not give the watch's id away.
        let notice = Notice { id: text::digest(&format!("{} {previous_id} {now}", self.id)), at: now, event };
        let channels = self.addresses.channels().filter(|channel| self.addresses.is_confirmed(*channel));
        self.deliveries.extend(channels.map(|channel| Delivery::new(channel, Some(&notice), now)));
        self.notices.push(notice);
        if self.notices.len() > MAX_NOTICES {
            let oldest = Some(self.notices.remove(0).id);
            self.deliveries.retain(|delivery| delivery.notice != oldest);
        }
    }
}

impl Prices {
    /// A rise is charted only if no site failed, since a missing site may have been the cheapest.
    fn note_lowest(&mut self, observation: &Observation, now: DateTime<Utc>) {
        self.lowest = observation.lowest().cloned();
        let Some(total) = self.lowest.as_ref().map(|offer| offer.total) else { return };
        let is_news = |(_, last): &(_, Money)| {
            total.minor() < last.minor() || (total.minor() > last.minor() && observation.failures.is_empty())
        };
        if self.points.last().is_none_or(is_news) {
            self.points.push((now, total));
        }
        if self.points.len() > MAX_POINTS {
            self.points.remove(1);
        }
    }
}
