//! What the front ends call to make, find, pause and delete watches.

use super::checker::Checker;
use super::counters::Counters;
use super::notice::{Channel, Delivery};
use super::outbox::Outbox;
use super::request::WatchRequest;
use super::settings::{Audience, WatchSettings};
use super::subject::Subject;
use super::watch::{Addresses, State, Trouble, Watch};
use super::{mailbox, storage, token};
use crate::db::{Database, WatchCounts};
use crate::fetch::Client;
use crate::language::{Message, message};
use crate::model::{Clock, Quota, text};
use crate::query::{Form, QueryError};
use crate::search::Searcher;
use crate::store::StoreError;
use chrono::TimeDelta;
use std::net::IpAddr;
use std::sync::Arc;
use std::time::Duration;
use tokio::sync::Notify;
use url::Url;

/// How many watches with an e-mail address one visitor may make, since each can write to a stranger.
const EMAILS_OF_A_VISITOR: Quota = Quota { requests: 10, period_name: "day", period: Duration::from_secs(86_400) };
/// They are counted as requests to a site whose name begins so. No site's id has a space.
const EMAILS_BY: &str = "e-mails ";
/// A check is late when it has been due for an interval and this long.
const GRACE: TimeDelta = TimeDelta::minutes(5);

/// All that watches share.
pub struct Watches {
    pub settings: WatchSettings,
    pub counters: Arc<Counters>,
    pub outbox: Outbox,
    /// Wakes the server's job when a check has become due.
    pub check_is_due: Notify,
    database: Arc<Database>,
    client: Client,
    clock: Clock,
}

/// Who asks for a watch.
pub struct Maker {
    /// `None` for the admin.
    pub visitor: Option<IpAddr>,
    /// The tag of their locale. A request may name another.
    pub locale: String,
    /// Where they reached this server, with a slash at its end.
    pub server_url: Option<Url>,
}

/// Why a watch was not made.
#[derive(Debug, thiserror::Error)]
pub enum WatchError {
    #[error(transparent)]
    BadRequest(#[from] QueryError),
    #[error(transparent)]
    Refused(#[from] WatchRefusal),
    #[error(transparent)]
    Store(#[from] StoreError),
    #[error("the system gave no random numbers")]
    NoRandomness(#[from] getrandom::Error),
}

/// Why a sound request for a watch is refused. It displays itself in English.
#[derive(Debug, thiserror::Error)]
#[error("{}", self.message())]
pub enum WatchRefusal {
    Off,
    AdminOnly,
    VisitorHasMost(u32),
    Full,
    TooManyEmails,
}

impl WatchRefusal {
    pub fn message(&self) -> Message {
        match self {
            Self::Off => message("watch-refused-off"),
            Self::AdminOnly => message("watch-refused-admin"),
            Self::VisitorHasMost(most) => message("watch-refused-visitor").with("most", most),
            Self::Full => message("watch-refused-full"),
            Self::TooManyEmails => message("watch-refused-emails"),
        }
    }
}

impl Watches {
    pub fn new(settings: WatchSettings, database: Arc<Database>, client: Client, clock: Clock) -> Self {
        let counters = Arc::<Counters>::default();
        let outbox =
            Outbox::new(&settings, Arc::clone(&database), client.clone(), Arc::clone(&counters), clock.clone());
        Self { settings, counters, outbox, check_is_due: Notify::new(), database, client, clock }
    }

    pub fn checker<'a>(&'a self, searcher: &'a Searcher) -> Checker<'a> {
        let Self { settings, counters, outbox, database, .. } = self;
        Checker { searcher, database, settings, counters, outbox }
    }

    pub fn admit(&self, maker: &Maker) -> Result<(), WatchError> {
        match (self.settings.audience, maker.visitor) {
            (Audience::Off, _) => Err(WatchRefusal::Off.into()),
            (Audience::Admin, Some(_)) => Err(WatchRefusal::AdminOnly.into()),
            _ => Ok(()),
        }
    }

    /// Makes a watch that starts from the prices of now.
    pub async fn create(&self, searcher: &Searcher, form: &Form, maker: Maker) -> Result<Watch, WatchError> {
        self.admit(&maker)?;
        let request = WatchRequest::read(form, searcher).await?;
        let Subject { search, query, hotel } = request.subject;
        self.check_addresses(&request.addresses).await?;
        let now = self.clock.now();
        let mut watch = Watch {
            id: token::generate()?,
            search: search.to_query_string(),
            trip: query.trip_key(),
            hotel,
            target: request.target,
            nearby_days: request.nearby_days,
            locale: request.locale.unwrap_or(maker.locale),
            server_url: maker.server_url,
            owner: maker.visitor.map(|address| text::digest(&address.to_string())),
            created_at: now,
            ends_at: request.ends_at,
            addresses: request.addresses,
            state: State::Active,
            prices: Default::default(),
            last_check: None,
            notices: Vec::new(),
            deliveries: Vec::new(),
            failures: Default::default(),
            check_at: None,
            version: 0,
        };
        self.count_email(&watch).await?;
        self.checker(searcher).look_first(&mut watch, &query).await;
        let WatchSettings { max_watches, max_per_visitor, .. } = self.settings;
        if !storage::add(&self.database, &mut watch, max_watches, max_per_visitor).await? {
            let is_full = self.database.running_watches().await? >= max_watches.into();
            return Err(if is_full { WatchRefusal::Full } else { WatchRefusal::VisitorHasMost(max_per_visitor) }.into());
        }
        let watch = self.ask_to_confirm(watch).await?;
        self.check_is_due.notify_one();
        Ok(watch)
    }

    async fn check_addresses(&self, addresses: &Addresses) -> Result<(), QueryError> {
        if addresses.email.is_some() && self.settings.mail_server.is_none() {
            return Err(QueryError::new("email", message("error-no-email")));
        }
        let webhook = addresses.webhook.as_ref().map(|webhook| &webhook.url);
        for (field, url) in [("ntfy", addresses.ntfy.as_ref()), ("webhook", webhook)] {
            if let Some(url) = url
                && self.client.refuses(url).await
            {
                return Err(QueryError::new(field, message("error-private-address")));
            }
        }
        Ok(())
    }

    async fn count_email(&self, watch: &Watch) -> Result<(), WatchError> {
        let Some(owner) = watch.owner.as_ref().filter(|_| watch.addresses.email.is_some()) else { return Ok(()) };
        let usage =
            self.database.spend(&format!("{EMAILS_BY}{owner}"), &[EMAILS_OF_A_VISITOR], self.clock.now()).await?;
        if usage.iter().any(|usage| usage.used > usage.quota.requests) {
            return Err(WatchRefusal::TooManyEmails.into());
        }
        Ok(())
    }

    async fn ask_to_confirm(&self, watch: Watch) -> Result<Watch, WatchError> {
        let now = self.clock.now();
        let Some(email) = &watch.addresses.email else { return Ok(watch) };
        if !mailbox::ask(&self.database, &email.address, &token::generate()?, now).await? {
            return Ok(watch);
        }
        let ask = |watch: &mut Watch| watch.deliveries.push(Delivery::new(Channel::Email, None, now));
        let asked = storage::update(&self.database, watch.clone(), ask).await?;
        self.outbox.has_work.notify_one();
        Ok(asked.map_or(watch, |(asked, ())| asked))
    }

    pub async fn find(&self, id: &str) -> Result<Option<Watch>, StoreError> {
        storage::find(&self.database, id).await
    }

    /// Those in trouble first, and then the newest.
    pub async fn list(&self, limit: u32) -> Result<Vec<Watch>, StoreError> {
        self.database.list_watches(limit).await.map(storage::decode_all)
    }

    /// A watch that is resumed is checked at once. One that has ended stays so.
    pub async fn set_paused(&self, id: &str, is_paused: bool) -> Result<Option<Watch>, StoreError> {
        let Some(watch) = self.find(id).await? else { return Ok(None) };
        let change = |watch: &mut Watch| {
            if watch.state == if is_paused { State::Active } else { State::Paused } {
                watch.state = if is_paused { State::Paused } else { State::Active };
                watch.schedule(self.clock.now());
            }
        };
        let changed = storage::update(&self.database, watch, change).await?;
        self.check_is_due.notify_one();
        Ok(changed.map(|(watch, ())| watch))
    }

    /// Its addresses and its unsent notices go with it. Returns whether there was one.
    pub async fn delete(&self, id: &str) -> Result<bool, StoreError> {
        if token::is_well_formed(id) { self.database.delete_watch(id).await } else { Ok(false) }
    }

    /// Whether the token is that of an e-mail address's links.
    pub async fn is_mail_token(&self, token: &str) -> Result<bool, StoreError> {
        Ok(mailbox::of_token(&self.database, token).await?.is_some())
    }

    /// Returns whether the token is known.
    pub async fn confirm_email(&self, token: &str) -> Result<bool, StoreError> {
        let Some(mailbox) = mailbox::of_token(&self.database, token).await? else { return Ok(false) };
        mailbox::confirm(&self.database, &mailbox, self.clock.now()).await.map(|()| true)
    }

    /// A token that is no longer known has no watch left to stop.
    pub async fn unsubscribe(&self, token: &str) -> Result<(), StoreError> {
        let Some(mailbox) = mailbox::of_token(&self.database, token).await? else { return Ok(()) };
        mailbox::unsubscribe(&self.database, &mailbox).await
    }

    /// Where a watch's links lead, if that is known. It ends with a slash.
    pub fn base_of<'a>(&'a self, watch: &'a Watch) -> Option<&'a Url> {
        self.settings.public_url.as_ref().or(watch.server_url.as_ref())
    }

    /// Why an active watch is not being checked, if it is not.
    pub fn trouble_of(&self, watch: &Watch) -> Option<Trouble> {
        if watch.state != State::Active {
            None
        } else if self.settings.audience == Audience::Off {
            Some(Trouble::Off)
        } else if watch.check_at.is_some_and(|due| due <= self.late_by()) {
            Some(Trouble::Late)
        } else {
            watch.last_check.as_ref()?.trouble
        }
    }

    pub async fn count(&self) -> Result<WatchCounts, StoreError> {
        self.database.count_watches(self.late_by()).await
    }

    fn late_by(&self) -> chrono::DateTime<chrono::Utc> {
        self.clock.now() - self.settings.interval - GRACE
    }

    /// Deletes the watches that ended some days ago, and what was kept of their addresses.
    pub async fn prune(&self) -> Result<(), StoreError> {
        let now = self.clock.now();
        self.database.prune_watches(now).await?;
        self.database.prune_mailboxes(now).await?;
        self.database.forget_requests(EMAILS_BY, now - EMAILS_OF_A_VISITOR.period).await
    }
}
