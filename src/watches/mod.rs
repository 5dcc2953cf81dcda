//! Price watches. Each is checked through the cache at intervals, and a real fall is told by a feed, a webhook, ntfy
//! or e-mail. `docs/watches.md` has the rules.

mod channels;
mod checker;
mod counters;
mod falls;
mod mailbox;
mod notice;
mod offer;
mod outbox;
mod reply;
mod request;
mod schedule;
mod service;
mod settings;
mod storage;
mod subject;
mod token;
mod watch;
pub mod wording;

pub use channels::MailServer;
pub use counters::Counts;
pub use falls::{LEAST_FALL_PERCENT, Target};
pub use notice::{Channel, Notice};
pub use offer::SeenOffer;
pub use reply::WatchReply;
pub use request::{MAX_NEARBY_DAYS, WatchRequest};
pub use service::{Maker, WatchError, WatchRefusal, Watches};
pub use settings::{Audience, WatchSettings};
pub use subject::Subject;
pub use watch::{State, Trouble, Watch};

#[cfg(test)]
mod tests;
