//! The options of watches, which `serve`, `watch` and `mcp` share.

use crate::watches::{Audience, MailServer, WatchSettings};
use anyhow::{Context, anyhow};
use clap::{Args, value_parser};
use std::time::Duration;
use url::Url;

// Who may make watches, how they are checked, and how their notices are sent.
#[derive(Args)]
#[command(next_help_heading = "Watches")]
pub struct WatchArguments {
    /// Who may make a watch
    #[arg(long, global = true, env = "HYPERHOTEL_WATCHES", value_name = "WHO", default_value = "admin")]
    watches: Audience,
    /// How often each is checked
    #[arg(long, global = true, env = "HYPERHOTEL_WATCH_INTERVAL", value_name = "TIME", default_value = "3h", value_parser = interval)]
    watch_interval: Duration,
    /// The share of each site's quota that checks may take
    #[arg(long, global = true, env = "HYPERHOTEL_WATCH_QUOTA_SHARE", value_name = "PERCENT", default_value = "25", value_parser = percent)]
    watch_quota_share: u8,
    /// How many may run in all
    #[arg(long, global = true, env = "HYPERHOTEL_MAX_WATCHES", value_name = "N", default_value = "10000", value_parser = value_parser!(u32).range(1..))]
    max_watches: u32,
    /// How many one visitor may have
    #[arg(long, global = true, env = "HYPERHOTEL_MAX_WATCHES_PER_VISITOR", value_name = "N", default_value = "25", value_parser = value_parser!(u32).range(1..))]
    max_watches_per_visitor: u32,
    /// Where travellers reach this server, with any path prefix. Notices link to it, and /mcp answers under its name
    #[arg(long, global = true, env = "HYPERHOTEL_PUBLIC_URL", value_name = "URL")]
    public_url: Option<String>,
    /// Send e-mail through this server, such as smtps://USER:PASSWORD@HOST [default: none]
    #[arg(long, global = true, env = "HYPERHOTEL_SMTP_URL", value_name = "URL", hide_env_values = true)]
    smtp_url: Option<String>,
    /// The sender of e-mails, such as "HyperHotel <alerts@example.com>"
    #[arg(long, global = true, env = "HYPERHOTEL_MAIL_FROM", value_name = "ADDRESS")]
    mail_from: Option<String>,
}

fn interval(text: &str) -> Result<Duration, &'static str> {
    let is_sound = |time: &Duration| (1..=30 * 86_400).contains(&time.as_secs());
    humantime::parse_duration(text).ok().filter(is_sound).ok_or("give a time from 1s to 30d, such as 3h")
}

fn percent(text: &str) -> Result<u8, &'static str> {
    let number = text.trim_end_matches('%').parse().ok();
    number.filter(|number| (1..=100).contains(number)).ok_or("give a whole percentage from 1 to 100")
}

/// A blank value is none, as in a variable that is set to nothing.
fn given(value: &Option<String>) -> Option<&str> {
    value.as_deref().map(str::trim).filter(|text| !text.is_empty())
}

fn public_url(text: &str) -> anyhow::Result<Url> {
    let is_plain = |url: &Url| matches!(url.scheme(), "http" | "https") && url.query().or(url.fragment()).is_none();
    let url = Url::parse(&format!("{}/", text.trim_end_matches('/'))).ok();
    url.filter(is_plain).context("--public-url: give a web address, such as https://hotels.example.com")
}

impl WatchArguments {
    pub fn settings(&self) -> anyhow::Result<WatchSettings> {
        let public_url = given(&self.public_url).map(public_url).transpose()?;
        let mail_server = |url| {
            public_url.as_ref().context("--smtp-url needs --public-url, for the links in each e-mail")?;
            let from = given(&self.mail_from).context("--smtp-url needs --mail-from, the sender of each e-mail")?;
            MailServer::new(url, from).map_err(|rule| anyhow!("cannot set up e-mail: {rule}"))
        };
        Ok(WatchSettings {
            audience: self.watches,
            interval: self.watch_interval,
            quota_share: self.watch_quota_share,
            max_watches: self.max_watches,
            max_per_visitor: self.max_watches_per_visitor,
            mail_server: given(&self.smtp_url).map(mail_server).transpose()?,
            public_url,
            ..WatchSettings::default()
        })
    }
}
