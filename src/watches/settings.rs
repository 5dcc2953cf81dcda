//! What an operator chooses of watches.

use super::channels::MailServer;
use std::time::Duration;
use url::Url;

/// Who may make a watch.
#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Audience {
    /// Nobody, and none is checked
    Off,
    /// The admin
    Admin,
    /// Any visitor
    Public,
}

/// The settings of watches.
#[derive(Clone)]
pub struct WatchSettings {
    pub audience: Audience,
    pub interval: Duration,
    /// The percentage of each site's quota that checks may take.
    pub quota_share: u8,
    pub max_watches: u32,
    pub max_per_visitor: u32,
    /// Where travellers reach this server, with a slash at its end. E-mail needs it.
    pub public_url: Option<Url>,
    pub mail_server: Option<MailServer>,
    /// Whether a webhook or an ntfy server may have a private address.
    pub allow_private: bool,
}

impl Default for WatchSettings {
    fn default() -> Self {
        Self {
            audience: Audience::Admin,
            interval: Duration::from_secs(3 * 3600),
            quota_share: 25,
            max_watches: 10_000,
            max_per_visitor: 25,
            public_url: None,
            mail_server: None,
            allow_private: false,
        }
    }
}
