//! The options that `serve`, `search` and `sources` share.

use crate::cache::Mode;
use crate::db::{Database, Location};
use crate::demo::{Behaviour, Demo};
use crate::engine::{Engine, Settings};
use crate::exchange::{ECB_DAILY, FRANKFURTER, RatesSource};
use crate::model::{Clock, Currency};
use crate::sites::catalog::{BaseDefinitions, SwitchOptions};
use crate::watches::WatchSettings;
use crate::wrapper::files;
use anyhow::Context;
use bytesize::ByteSize;
use clap::Args;
use clap::builder::BoolishValueParser;
use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;
use tempfile::TempDir;
use url::Url;

// The options that configure an engine: its sites, cache and storage.
#[derive(Args)]
#[command(next_help_heading = "Sites and storage")]
pub struct EngineArguments {
    #[command(flatten)]
    pub database: DatabaseArguments,
    /// Use this folder's definitions in place of the built-in ones
    #[arg(long, global = true, env = "HYPERHOTEL_WRAPPERS", value_name = "DIR")]
    wrappers: Option<PathBuf>,
    /// Turn on these sources, which are off unless asked for. `hyperhotel sources` lists them
    #[arg(long, global = true, env = "HYPERHOTEL_ENABLE", value_name = "ID,…", value_delimiter = ',')]
    enable: Vec<String>,
    /// Turn off these sources
    #[arg(long, global = true, env = "HYPERHOTEL_DISABLE", value_name = "ID,…", value_delimiter = ',')]
    disable: Vec<String>,
    /// Let wrappers and webhooks reach loopback and private addresses
    #[arg(long, global = true, env = "HYPERHOTEL_ALLOW_PRIVATE_SITES", value_parser = BoolishValueParser::new())]
    allow_private_sites: bool,
    /// Rates in Frankfurter's format or the European Central Bank's
    #[arg(long, global = true, env = "HYPERHOTEL_EXCHANGE_RATES", value_name = "URL|FILE|off", default_value = FRANKFURTER)]
    exchange_rates: RatesSource,
    /// Rates for when those fail or are old [default: the ECB's, unless --exchange-rates is changed]
    #[arg(long, global = true, env = "HYPERHOTEL_FALLBACK_RATES", value_name = "URL|FILE|off")]
    fallback_rates: Option<RatesSource>,
    /// Look up addresses, postcodes and unknown names at this Photon server [default: none]
    #[arg(long, global = true, env = "HYPERHOTEL_GEOCODER", value_name = "URL|off", value_parser = geocoder, hide_env_values = true)]
    geocoder: Option<GeocoderChoice>,
    /// For searches that name no currency
    #[arg(long, global = true, env = "HYPERHOTEL_DEFAULT_CURRENCY", value_name = "CODE", default_value = "EUR")]
    default_currency: Currency,
    /// What to reuse of earlier searches
    #[arg(long, global = true, env = "HYPERHOTEL_CACHE", value_name = "MODE", default_value = "semantic")]
    cache: Mode,
    /// The cache's budget in memory
    #[arg(long, global = true, env = "HYPERHOTEL_CACHE_MEMORY", value_name = "SIZE", default_value = "256MB", value_parser = size)]
    cache_memory: u64,
    /// The cache's budget in the database
    #[arg(long, global = true, env = "HYPERHOTEL_CACHE_DISK", value_name = "SIZE", default_value = "2GB", value_parser = size)]
    cache_disk: u64,
    /// How long prices are kept for hotels' charts. 0 keeps none
    #[arg(long, global = true, env = "HYPERHOTEL_HISTORY_DAYS", value_name = "N", default_value = "30")]
    history_days: u16,
    /// How many searches may be out at the sites at once. More get 503, unless the cache can answer them
    #[arg(long, global = true, env = "HYPERHOTEL_MAX_SEARCHES", value_name = "N", default_value = "100", value_parser = clap::value_parser!(u16).range(1..))]
    max_searches: u16,
}

// The options that say where the database is.
#[derive(Args)]
pub struct DatabaseArguments {
    /// Holds the SQLite database
    #[arg(long, global = true, env = "HYPERHOTEL_DATA_DIR", value_name = "DIR", default_value = "hyperhotel-data")]
    data_dir: PathBuf,
    /// Use PostgreSQL in place of SQLite
    #[arg(long, global = true, env = "HYPERHOTEL_DATABASE_URL", value_name = "URL", hide_env_values = true)]
    database_url: Option<String>,
}

impl DatabaseArguments {
    pub async fn open(&self) -> anyhow::Result<Arc<Database>> {
        let location = self.location();
        Ok(Arc::new(Database::open(location.clone()).await.with_context(|| format!("cannot open {location}"))?))
    }

    /// For a command that has nothing to do with a new database, so that a mistyped folder does not make one.
    pub fn require(&self) -> anyhow::Result<()> {
        let location = self.location();
        anyhow::ensure!(
            !location.is_missing(),
            "there is no database at {location}. Give the server's --data-dir or --database-url"
        );
        Ok(())
    }

    /// For a command that only reads, and is of use before the first start too. If there is no database, it gets an empty
    /// one that lasts as long as the folder does.
    pub fn stand_in_if_missing(&mut self) -> anyhow::Result<Option<TempDir>> {
        let location = self.location();
        if !location.is_missing() {
            return Ok(None);
        }
        eprintln!("There is no database at {location} yet, so nothing that was changed at /admin shows here.");
        let folder = tempfile::tempdir().context("cannot make a temporary folder")?;
        self.data_dir = folder.path().into();
        Ok(Some(folder))
    }

    pub fn location(&self) -> Location {
        let url = self.database_url.clone().filter(|url| !url.is_empty());
        url.map_or_else(|| Location::Sqlite(self.data_dir.clone()), Location::Postgres)
    }
}

/// A small bare number is far likelier to be megabytes with the unit forgotten than to be meant.
fn size(text: &str) -> Result<u64, &'static str> {
    let is_doubtful = text.trim().parse::<u64>().is_ok_and(|bytes| (1..100_000).contains(&bytes));
    text.parse::<ByteSize>()
        .ok()
        .filter(|_| !is_doubtful)
        .map(|size| size.as_u64())
        .ok_or("give a size with its unit, such as 256MB")
}

/// An operator who names a feed of their own may want no other to be contacted.
fn rates_sources(first: &RatesSource, fallback: Option<&RatesSource>) -> Vec<RatesSource> {
    let is_default = matches!(first, RatesSource::Url(url) if url.as_str() == FRANKFURTER);
    let fallback = fallback.cloned().or_else(|| ECB_DAILY.parse().ok().filter(|_| is_default));
    [first.clone()].into_iter().chain(fallback).collect()
}

/// A blank entry is none, as in a variable that is set to nothing.
fn ids(list: &[String]) -> BTreeSet<String> {
    list.iter().map(|id| id.trim().to_owned()).filter(|id| !id.is_empty()).collect()
}

/// The address of a geocoder, or none.
#[derive(Clone)]
struct GeocoderChoice(Option<Url>);

fn geocoder(text: &str) -> Result<GeocoderChoice, &'static str> {
    match Url::parse(text) {
        Ok(url) if matches!(url.scheme(), "http" | "https") => Ok(GeocoderChoice(Some(url))),
        _ if text.is_empty() || text.eq_ignore_ascii_case("off") => Ok(GeocoderChoice(None)),
        _ => Err("give a web address, such as http://localhost:2322, or off"),
    }
}

impl EngineArguments {
    /// For a command that has no use for watches.
    pub async fn start(&self) -> anyhow::Result<Arc<Engine>> {
        self.start_with(WatchSettings::default()).await
    }

    pub async fn start_with(&self, watches: WatchSettings) -> anyhow::Result<Arc<Engine>> {
        let engine = Engine::start(Settings {
            wrappers: self
                .wrappers
                .clone()
                .map_or_else(|| BaseDefinitions::of(files::BUILT_IN), BaseDefinitions::Folder),
            switches: SwitchOptions { enabled: ids(&self.enable), disabled: ids(&self.disable) },
            database: self.database.location(),
            allow_private_sites: self.allow_private_sites,
            exchange_rates: rates_sources(&self.exchange_rates, self.fallback_rates.as_ref()),
            geocoder: self.geocoder.clone().and_then(|choice| choice.0),
            currency: self.default_currency,
            cache: self.cache,
            cache_memory: self.cache_memory,
            cache_disk: self.cache_disk,
            history_days: self.history_days,
            max_searches: self.max_searches,
            watches: WatchSettings { allow_private: self.allow_private_sites, ..watches },
            clock: Clock::default(),
        })
        .await?;
        if engine.searcher.sites.all().is_empty() {
            tracing::warn!("no site is on, so searches will find nothing. Try `hyperhotel demo`");
        }
        Ok(engine)
    }
}

/// Starts the invented sites, and an engine over them. Its data lasts as long as the folder does.
/// With `is_local`, no other machine can reach the demo, so its webhooks may be private.
pub async fn demo(behaviour: Behaviour, is_local: bool) -> anyhow::Result<(Demo, Arc<Engine>, TempDir)> {
    let demo = Demo::start(behaviour).context("cannot start the demo's sites")?;
    let folder = tempfile::tempdir().context("cannot make a temporary folder")?;
    let mut settings = demo.settings(folder.path());
    settings.watches.allow_private = is_local;
    let engine = Engine::start(settings).await?;
    engine.searcher.exchange.refresh_if_old().await;
    Ok((demo, engine, folder))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_ecb_is_the_fall_back_of_the_default_feed_alone() {
        let sources = |first: &str, fallback: Option<&str>| {
            rates_sources(&first.parse().unwrap(), fallback.map(|text| text.parse().unwrap()).as_ref())
        };
        assert!(matches!(&sources(FRANKFURTER, None)[..], [_, RatesSource::Url(url)] if url.as_str() == ECB_DAILY));
        assert!(matches!(sources(FRANKFURTER, Some("off"))[..], [_, RatesSource::Off]));
        assert!(matches!(sources("off", None)[..], [RatesSource::Off]));
        assert!(matches!(sources("http://localhost/rates", None)[..], [RatesSource::Url(_)]));
    }
}
