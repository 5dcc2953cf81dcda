//! A watch and its notices as JSON, for the API, the command and webhooks. Amounts are decimal strings.

use super::falls::Target;
use super::notice::{Channel, Event, Notice};
use super::offer::SeenOffer;
use super::watch::{Trouble, Watch};
use super::wording::{self, NoticeText};
use crate::model::{Board, Money};
use chrono::{DateTime, NaiveDate, Utc};
use rust_decimal::Decimal;
use serde::Serialize;
use url::Url;
use utoipa::ToSchema;

/// A watch, and how it is doing.
#[derive(Serialize, ToSchema)]
pub struct WatchReply {
    /// Its only key. Whoever has it can read and delete the watch, and pause it on its page.
    id: String,
    /// Its page.
    url: Option<String>,
    /// Its Atom feed.
    feed: Option<String>,
    /// `active`, `failing`, `paused` or `ended`.
    state: &'static str,
    /// Why it is not being checked.
    trouble: Option<String>,
    /// Its search's parameters, as a query string.
    search: String,
    /// The id of its hotel today.
    hotel: Option<String>,
    below: Option<Decimal>,
    booked: Option<Decimal>,
    cancel_by: Option<NaiveDate>,
    days: u8,
    language: String,
    created_at: DateTime<Utc>,
    ends_at: DateTime<Utc>,
    checked_at: Option<DateTime<Utc>>,
    next_check_at: Option<DateTime<Utc>>,
    /// The names of the sites that failed in the last check.
    missing_sites: Vec<String>,
    lowest: Option<WatchedOfferReply>,
    /// The lowest total at each time that it changed.
    history: Vec<PointReply>,
    channels: Vec<ChannelReply>,
    /// The key that a webhook's requests are signed with.
    webhook_secret: Option<String>,
    /// The last ones, the newest first.
    notices: Vec<NoticeReply>,
}

/// A watch's lowest total from some time on.
#[derive(Serialize, ToSchema)]
struct PointReply {
    at: DateTime<Utc>,
    total: Decimal,
}

/// One of a watch's channels.
#[derive(Serialize, ToSchema)]
struct ChannelReply {
    /// `email`, `ntfy` or `webhook`.
    r#type: &'static str,
    /// False for an e-mail address that has yet to be confirmed.
    confirmed: bool,
    /// How many messages it has yet to deliver.
    unsent: usize,
    /// Why its last attempt failed.
    failure: Option<String>,
}

/// An offer that a watch has seen.
#[derive(Serialize, ToSchema)]
struct WatchedOfferReply {
    /// For the whole stay.
    total: Decimal,
    currency: &'static str,
    /// The hotel's id.
    hotel: String,
    hotel_name: String,
    check_in: NaiveDate,
    check_out: NaiveDate,
    /// The site's id.
    site: String,
    /// The seller that the offer names, or else the site's name.
    seller: String,
    room: Option<String>,
    board: Option<&'static str>,
    free_cancellation: bool,
    /// `included`, `excluded` or `unknown`.
    taxes: &'static str,
    /// Where it is booked, or else the hotel's page here.
    url: Option<String>,
    fetched_at: DateTime<Utc>,
}

/// A notice. It is also the body of a webhook's request.
#[derive(Serialize, ToSchema)]
pub(super) struct NoticeReply {
    /// The same if it is sent again.
    id: String,
    /// `price.dropped`, `watch.failing` or `watch.ended`.
    r#type: &'static str,
    timestamp: DateTime<Utc>,
    /// The watch's id.
    watch: String,
    /// The notice in the watch's language.
    title: String,
    text: String,
    /// Only with `price.dropped`. There is none if the first total that was seen met the target.
    previous_total: Option<Decimal>,
    #[serde(flatten)]
    offer: Option<WatchedOfferReply>,
}

impl WatchedOfferReply {
    fn new(watch: &Watch, offer: &SeenOffer, base: Option<&Url>) -> Self {
        Self {
            total: offer.total.amount(),
            currency: offer.total.currency().code(),
            hotel: offer.hotel.to_string(),
            hotel_name: offer.hotel_name.clone(),
            check_in: offer.stay.check_in(),
            check_out: offer.stay.check_out(),
            site: offer.site.clone(),
            seller: offer.seller.as_ref().unwrap_or(&offer.site_name).clone(),
            room: offer.room.clone(),
            board: offer.board.map(Board::key),
            free_cancellation: offer.free_cancellation,
            taxes: offer.taxes.key(),
            url: wording::offer_link(watch, offer, base),
            fetched_at: offer.fetched_at,
        }
    }
}

impl NoticeReply {
    pub(super) fn new(watch: &Watch, notice: &Notice, base: Option<&Url>) -> Self {
        let text = NoticeText::new(watch, notice, &wording::locale_of(watch));
        let previous = if let Event::Dropped { previous, .. } = notice.event { previous } else { None };
        Self {
            id: notice.id.clone(),
            r#type: notice.event.key(),
            timestamp: notice.at,
            watch: watch.id.clone(),
            title: text.title,
            text: text.lines.join("\n"),
            previous_total: previous.map(Money::amount),
            offer: notice.offer().map(|offer| WatchedOfferReply::new(watch, offer, base)),
        }
    }
}

impl WatchReply {
    /// `base` is the server's address, with a slash at its end.
    pub fn new(watch: &Watch, trouble: Option<Trouble>, base: Option<&Url>) -> Self {
        let url = base.map(|base| wording::watch_link(watch, base));
        let (below, booked, cancel_by) = match watch.target {
            Target::AnyFall => (None, None, None),
            Target::Below(total) => (Some(total.amount()), None, None),
            Target::Booked { total, cancel_by } => (None, Some(total.amount()), Some(cancel_by)),
        };
        let channel = |channel: Channel| ChannelReply {
            r#type: channel.key(),
            confirmed: watch.addresses.is_confirmed(channel),
            unsent: watch.deliveries.iter().filter(|delivery| delivery.channel == channel).count(),
            failure: watch.failures.get(&channel).map(ToString::to_string),
        };
        let point = |(at, total): &(DateTime<Utc>, Money)| PointReply { at: *at, total: total.amount() };
        Self {
            id: watch.id.clone(),
            feed: url.as_ref().map(|url| format!("{url}/feed.atom")),
            url,
            state: if trouble.is_some() { "failing" } else { watch.state_key() },
            trouble: trouble.map(|trouble| wording::trouble(trouble).to_string()),
            search: watch.search.clone(),
            hotel: watch.hotel.as_ref().map(|hotel| hotel.id.to_string()),
            below,
            booked,
            cancel_by,
            days: watch.nearby_days,
            language: watch.locale.clone(),
            created_at: watch.created_at,
            ends_at: watch.ends_at,
            checked_at: watch.last_check.as_ref().map(|check| check.at),
            next_check_at: watch.next_check(),
            missing_sites: watch.last_check.iter().flat_map(|check| check.missing_sites.clone()).collect(),
            lowest: watch.prices.lowest.as_ref().map(|offer| WatchedOfferReply::new(watch, offer, base)),
            history: watch.prices.points.iter().map(point).collect(),
            channels: watch.addresses.channels().map(channel).collect(),
            webhook_secret: watch.addresses.webhook.as_ref().map(|webhook| webhook.secret.clone()),
            notices: watch.notices.iter().rev().map(|notice| NoticeReply::new(watch, notice, base)).collect(),
        }
    }
}
