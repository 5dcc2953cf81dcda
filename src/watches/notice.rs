//! What a watch has to tell, and how far each channel has got with it. All of it is stored.

use super::offer::SeenOffer;
use super::watch::Trouble;
use crate::model::Money;
use chrono::{DateTime, TimeDelta, Utc};
use serde::{Deserialize, Serialize};

const FIRST_RETRY: TimeDelta = TimeDelta::seconds(2);
const LONGEST_RETRY: TimeDelta = TimeDelta::hours(2);
/// An older price is of no use.
const GIVE_UP_AFTER: TimeDelta = TimeDelta::days(1);

/// One thing that a watch tells, by all of its channels.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Notice {
    /// The same in every attempt and every channel, so that a repeat can be known.
    pub id: String,
    pub at: DateTime<Utc>,
    pub event: Event,
}

/// What a notice is about.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Event {
    /// There is no previous total if the target was met by the first that was seen.
    Dropped {
        offer: Box<SeenOffer>,
        previous: Option<Money>,
    },
    Failing(Trouble),
    Ended,
}

impl Notice {
    pub fn offer(&self) -> Option<&SeenOffer> {
        if let Event::Dropped { offer, .. } = &self.event { Some(offer) } else { None }
    }
}

impl Event {
    /// The `type` in a webhook's body.
    pub fn key(&self) -> &'static str {
        match self {
            Self::Dropped { .. } => "price.dropped",
            Self::Failing(_) => "watch.failing",
            Self::Ended => "watch.ended",
        }
    }
}

/// A way in which notices are sent. The feed is none, since it is fetched.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Channel {
    Email,
    Ntfy,
    Webhook,
}

impl Channel {
    pub const ALL: [Self; 3] = [Self::Email, Self::Ntfy, Self::Webhook];

    pub fn key(self) -> &'static str {
        match self {
            Self::Email => "email",
            Self::Ntfy => "ntfy",
            Self::Webhook => "webhook",
        }
    }
}

/// Something that one channel has yet to send.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Delivery {
    pub channel: Channel,
    /// The notice's id. `None` for the e-mail that asks its reader to confirm.
    pub notice: Option<String>,
    pub since: DateTime<Utc>,
    pub attempts: u32,
    pub due_at: DateTime<Utc>,
}

impl Delivery {
    pub fn new(channel: Channel, notice: Option<&Notice>, now: DateTime<Utc>) -> Self {
        Self { channel, notice: notice.map(|notice| notice.id.clone()), since: now, attempts: 0, due_at: now }
    }

    pub fn is_same_as(&self, other: &Self) -> bool {
        self.channel == other.channel && self.notice == other.notice
    }

    /// When to try again after a failure, each wait three times the last. `None` if it is time to give up.
    pub fn next_attempt(&self, failure: DeliveryFailure, now: DateTime<Utc>) -> Option<DateTime<Utc>> {
        let wait = FIRST_RETRY * 3_i32.pow(self.attempts.saturating_sub(1).min(10));
        (!failure.is_final() && now - self.since < GIVE_UP_AFTER).then(|| now + wait.min(LONGEST_RETRY))
    }
}

/// Why an attempt failed. It holds none of the other side's words, since those may repeat an address.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
#[serde(rename_all = "snake_case")]
pub enum DeliveryFailure {
    #[error("no connection")]
    Unreachable,
    #[error("no answer in time")]
    Timeout,
    #[error("HTTP {0}")]
    Http(u16),
    #[error("SMTP {0}")]
    Smtp(u16),
    #[error("the address is private")]
    PrivateAddress,
    #[error("no mail server is set")]
    NoMailServer,
    #[error("the message cannot be sent to this address")]
    Unsendable,
}

impl DeliveryFailure {
    /// Whether it displays as a protocol's status, which is the same in every language.
    pub fn is_status(self) -> bool {
        matches!(self, Self::Http(_) | Self::Smtp(_))
    }

    /// Whether the receiver is gone. A mail server that refuses our own sign-in, with 53x, may yet be put right.
    fn is_final(self) -> bool {
        matches!(self, Self::Http(410) | Self::Smtp(550..) | Self::Unsendable)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_waits_grow_until_a_day_has_passed_and_a_receiver_that_is_gone_gets_no_retry() {
        let mut now = DateTime::UNIX_EPOCH;
        let mut delivery = Delivery { attempts: 1, ..Delivery::new(Channel::Webhook, None, now) };
        assert_eq!(delivery.next_attempt(DeliveryFailure::Http(410), now), None);
        let mut waits = Vec::new();
        while let Some(next) = delivery.next_attempt(DeliveryFailure::Http(503), now) {
            waits.push((next - now).num_seconds());
            now = next;
            delivery.attempts += 1;
        }
        assert_eq!(waits, [[2, 6, 18, 54, 162, 486, 1458, 4374].as_slice(), &[7200; 12]].concat());
    }
}
