//! Sends what watches have to tell, and tries again when that fails. A notice may arrive twice, but is not lost.

use super::channels::{Letter, MailServer, ntfy, webhook};
use super::counters::Counters;
use super::notice::{Channel, Delivery, DeliveryFailure};
use super::settings::WatchSettings;
use super::watch::Watch;
use super::{mailbox, storage};
use crate::db::Database;
use crate::fetch::{Client, FetchError, Request};
use crate::model::Clock;
use crate::store::StoreError;
use chrono::{DateTime, TimeDelta, Utc};
use std::sync::Arc;
use std::time::Duration;
use tokio::sync::Notify;
use url::Url;

const SEND_TIMEOUT: Duration = Duration::from_secs(15);
/// How long other servers leave a delivery to the one that has begun it.
const CLAIM: TimeDelta = TimeDelta::seconds(60);

/// The sender of all watches' notices.
pub struct Outbox {
    /// Wakes the server's job when there is something to send.
    pub has_work: Notify,
    public_url: Option<Url>,
    mail_server: Option<MailServer>,
    database: Arc<Database>,
    client: Client,
    counters: Arc<Counters>,
    clock: Clock,
}

/// A delivery that this process has claimed, with its watch.
pub struct Claimed {
    watch: Watch,
    delivery: Delivery,
}

impl Outbox {
    pub(super) fn new(
        settings: &WatchSettings,
        database: Arc<Database>,
        client: Client,
        counters: Arc<Counters>,
        clock: Clock,
    ) -> Self {
        let WatchSettings { public_url, mail_server, .. } = settings.clone();
        Self { has_work: Notify::new(), public_url, mail_server, database, client, counters, clock }
    }

    /// Makes all that is unsent due now. A start may be the very thing that mends it.
    pub async fn retry_now(&self) -> Result<(), StoreError> {
        let now = self.clock.now();
        let unsent = self.database.watches_to_deliver(DateTime::<Utc>::MAX_UTC, u32::MAX).await?;
        for watch in storage::decode_all(unsent) {
            let make_due = |watch: &mut Watch| watch.deliveries.iter_mut().for_each(|delivery| delivery.due_at = now);
            storage::update(&self.database, watch, make_due).await?;
        }
        Ok(())
    }

    /// Takes a delivery that is due by then, so that no other server makes it.
    pub async fn claim(&self, due_by: DateTime<Utc>) -> Result<Option<Claimed>, StoreError> {
        const LOOKED_AT: u32 = 8;
        let take = |watch: &mut Watch| {
            let delivery = watch.deliveries.iter_mut().find(|delivery| delivery.due_at <= due_by)?;
            delivery.attempts += 1;
            delivery.due_at = self.clock.now() + CLAIM;
            Some(delivery.clone())
        };
        for watch in storage::decode_all(self.database.watches_to_deliver(due_by, LOOKED_AT).await?) {
            if let Some((watch, Some(delivery))) = storage::update(&self.database, watch, take).await? {
                return Ok(Some(Claimed { watch, delivery }));
            }
        }
        Ok(None)
    }

    /// Makes one attempt, and notes how it went.
    pub async fn deliver(&self, Claimed { watch, delivery }: Claimed) -> Result<(), StoreError> {
        let channel = delivery.channel;
        let mailbox = watch.addresses.email.as_ref().map(|email| mailbox::id_of(&email.address));
        let mail_token = match &mailbox {
            Some(mailbox) if channel == Channel::Email => self.database.token_of_mailbox(mailbox).await?,
            _ => None,
        };
        let sending = tokio::time::timeout(SEND_TIMEOUT, self.send(&watch, &delivery, mail_token.as_deref()));
        let failure = sending.await.unwrap_or(Err(DeliveryFailure::Timeout)).err();
        let next_attempt = failure.and_then(|failure| delivery.next_attempt(failure, self.clock.now()));
        self.report(channel, failure, next_attempt.is_some());

        let is_confirmation_lost = failure.is_some() && next_attempt.is_none() && delivery.notice.is_none();
        if let Some(mailbox) = mailbox.filter(|_| is_confirmation_lost) {
            self.database.release_mailbox(&mailbox).await?;
        }
        let note = |watch: &mut Watch| {
            let Some(position) = watch.deliveries.iter().position(|own| own.is_same_as(&delivery)) else { return };
            match next_attempt {
                Some(at) => watch.deliveries[position].due_at = at,
                None => drop(watch.deliveries.remove(position)),
            }
            match failure {
                Some(failure) => watch.failures.insert(channel, failure),
                None => watch.failures.remove(&channel),
            };
        };
        storage::update(&self.database, watch, note).await.map(drop)
    }

    /// The log names neither the watch nor its address.
    fn report(&self, channel: Channel, failure: Option<DeliveryFailure>, will_retry: bool) {
        self.counters.add(|counts| {
            let attempts = counts.attempts.entry(channel).or_default();
            if failure.is_some() { attempts.failed += 1 } else { attempts.delivered += 1 }
        });
        if let Some(failure) = failure {
            let fate = if will_retry { "will be tried again" } else { "is given up" };
            tracing::warn!(channel = channel.key(), "a watch's message was not delivered, and {fate}: {failure}");
        }
    }

    async fn send(&self, watch: &Watch, delivery: &Delivery, mail_token: Option<&str>) -> Result<(), DeliveryFailure> {
        let notice = watch.notices.iter().find(|notice| delivery.notice.as_ref() == Some(&notice.id));
        let base = self.public_url.as_ref().or(watch.server_url.as_ref());
        let request = match (delivery.channel, notice) {
            (Channel::Email, _) => {
                // A stranger may be the reader, so no link may lead where the watch's maker chose.
                let mail = self.mail_server.as_ref().zip(self.public_url.as_ref());
                let (server, base) = mail.ok_or(DeliveryFailure::NoMailServer)?;
                let letter = mail_token.and_then(|token| Letter::new(watch, notice, base, token));
                return server.send(letter.ok_or(DeliveryFailure::Unsendable)?).await;
            }
            (Channel::Ntfy, Some(notice)) => ntfy::request(watch, notice, base),
            (Channel::Webhook, Some(notice)) => webhook::request(watch, notice, base, self.clock.now()),
            (_, None) => None,
        };
        self.post(&request.ok_or(DeliveryFailure::Unsendable)?).await
    }

    /// It passes the address guard, and follows no redirect.
    async fn post(&self, request: &Request) -> Result<(), DeliveryFailure> {
        match self.client.status_of(request).await {
            Ok(200..300) => Ok(()),
            Ok(status) => Err(DeliveryFailure::Http(status)),
            Err(FetchError::PrivateAddress) => Err(DeliveryFailure::PrivateAddress),
            Err(FetchError::Unsendable(_)) => Err(DeliveryFailure::Unsendable),
            Err(_) => Err(DeliveryFailure::Unreachable),
        }
    }
}
