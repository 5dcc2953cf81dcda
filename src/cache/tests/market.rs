//! The demo's sites, and engines that search them.

use crate::cache::Mode;
use crate::demo::{Behaviour, Demo};
use crate::engine::{Engine, Settings};
use crate::model::{Clock, Listing};
use crate::query::Form;
use crate::search::{Answer, SiteReport};
use crate::sites::catalog::BaseDefinitions;
use std::sync::Arc;
use tempfile::TempDir;

/// The demo's sites, with the stopped clock and the data folder that a test's servers share.
pub struct Market {
    pub demo: Demo,
    pub clock: Clock,
    pub folder: TempDir,
}

/// An engine over the sites of a [`Market`], searched directly and not through HTTP.
pub struct Server(pub Arc<Engine>);

impl Market {
    pub fn new() -> Self {
        let clock = Clock::stopped("2027-03-01T08:00:00Z");
        Self { demo: Demo::start(Behaviour::Steady).unwrap(), clock, folder: tempfile::tempdir().unwrap() }
    }

    /// A server over these sites, with each `(old, new)` replaced in their wrappers.
    pub async fn server(&self, mode: Mode, sites: &[&str], edits: &[(&str, &str)]) -> Server {
        self.server_with_memory(mode, sites, edits, 100_000_000).await
    }

    pub async fn server_with_memory(
        &self,
        cache: Mode,
        sites: &[&str],
        edits: &[(&str, &str)],
        cache_memory: u64,
    ) -> Server {
        let wrapper = |(id, text): &(&str, String)| {
            // A busy test machine must not look like a slow site.
            let text = text
                .replace("timeout = \"3s\"", "")
                .replace("rate_limit = \"200/s\"", "timeout = '2m'\nrate_limit = '5000/s'");
            ((*id).to_owned(), edits.iter().fold(text, |text, (old, new)| text.replace(old, new)))
        };
        let wrappers = BaseDefinitions::BuiltIn(
            self.demo.wrappers.iter().filter(|(id, _)| sites.contains(id)).map(wrapper).collect(),
        );
        let usual = self.demo.settings(self.folder.path());
        let engine = Engine::start(Settings { wrappers, cache, cache_memory, clock: self.clock.clone(), ..usual })
            .await
            .unwrap();
        assert_eq!(engine.searcher.sites.all().len(), sites.len());
        engine.searcher.exchange.refresh_if_old().await;
        engine.searcher.upkeep().await;
        Server(engine)
    }

    pub fn requests(&self) -> usize {
        self.demo.request_stats.lock().requests
    }

    pub fn fail(&self, sites: &[&'static str]) {
        self.demo.request_stats.lock().failing = sites.to_vec();
    }

    pub fn wait_minutes(&self, minutes: u64) {
        self.clock.advance(std::time::Duration::from_secs(60 * minutes));
    }
}

impl Server {
    /// Two nights in Bern, unless `parameters` says otherwise.
    pub async fn search(&self, parameters: &str) -> Answer {
        let mut form = Form::from_query_string(parameters);
        for (name, usual) in
            [("city", "Bern"), ("check_in", "2027-05-07"), ("check_out", "2027-05-09"), ("limit", "1000")]
        {
            if form.values(name).next().is_none() {
                form = form.with(name, [usual]);
            }
        }
        self.0.searcher.search(&self.0.searcher.parse(&form).unwrap()).await
    }

    /// The cache's outcome and the status, for a server with one site.
    pub async fn outcome(&self, parameters: &str) -> String {
        let report = self.search(parameters).await.sites.remove(0);
        format!("{} {}", report.outcome().key(), report.status.key())
    }

    pub async fn stop(self) {
        self.0.searcher.cache.settle().await;
        self.0.searcher.cache.save_stats().await;
    }
}

pub fn report<'a>(answer: &'a Answer, site: &str) -> &'a SiteReport {
    answer.sites.iter().find(|report| report.site.id == site).unwrap()
}

/// All that a traveller is told of each of a site's offers, but for its age.
pub fn offers(answer: &Answer, site: &str) -> Vec<String> {
    describe_offers(answer, site, |listing| format!("{listing:?}"))
}

/// The same without what is said of the hotels, which other searches' filters can add to.
pub fn prices(answer: &Answer, site: &str) -> Vec<String> {
    describe_offers(answer, site, |listing| listing.id.clone())
}

fn describe_offers(answer: &Answer, site: &str, describe_listing: fn(&Listing) -> String) -> Vec<String> {
    let quotes = answer.hotels.iter().flat_map(|hotel| &hotel.offers).filter(|quote| quote.site.id == site);
    let describe = |quote: &Arc<crate::search::Quote>| {
        let offer = quote.offer.with_price(crate::model::Price::Stay(quote.original));
        format!("{} {offer:?} {:?}", describe_listing(&quote.listing), quote.total)
    };
    let mut offers: Vec<_> = quotes.map(describe).collect();
    offers.sort();
    offers
}
