//! A search under way, which can be read before every site has answered.

use super::part::{Errand, Part};
use super::{Answer, Hotel, Searcher, SiteReport, hotels};
use crate::cache::Validity;
use crate::fetch::Ticket;
use crate::mediator::Site;
use crate::query::{Query, Sort};
use crate::registry;
use std::sync::Arc;
use tokio::task::JoinSet;
use tracing::Instrument;

/// All of a query's hotels, cheapest first: what is the same for every order and page.
pub struct Merged {
    hotels: Arc<[Arc<Hotel>]>,
    sites: Vec<SiteReport>,
}

/// If it is dropped, the cache's fetches go on, and their lists are kept.
pub struct Running<'a> {
    searcher: &'a Searcher,
    errand: Arc<Errand>,
    key: Arc<str>,
    /// The answer to an identical search.
    known: Option<Arc<Merged>>,
    parts: Vec<(Arc<Site>, Option<Part>)>,
    tasks: JoinSet<(usize, Part)>,
}

impl<'a> Running<'a> {
    /// It asks no site until it is told to.
    pub async fn new(searcher: &'a Searcher, query: &Query) -> Self {
        let (edition, rates, cache) =
            (searcher.edition.number(), searcher.exchange.rates(), Arc::clone(&searcher.cache));
        let parts: Vec<_> = searcher.mediator.serving(&query.places).into_iter().map(|site| (site, None)).collect();
        let key: Arc<str> = format!("{} {} {edition}", query.canonical_text(), rates.fingerprint()).into();
        let known =
            if query.fresh { None } else { searcher.answers.get(&key, |validity| cache.still_holds(validity)).await };
        let errand = Arc::new(Errand {
            query: query.clone(),
            rates,
            cache,
            clock: searcher.clock.clone(),
            ticket: Ticket::for_one_of(&searcher.places),
        });
        Self { searcher, errand, key, known, parts, tasks: JoinSet::new() }
    }

    pub fn ask_sites(mut self) -> Self {
        self.known.iter().flat_map(|known| &known.sites).for_each(|report| report.count(self.searcher.clock.now()));
        for (nth, (site, _)) in self.parts.iter().enumerate().filter(|_| self.known.is_none()) {
            let (errand, site) = (Arc::clone(&self.errand), Arc::clone(site));
            self.tasks.spawn(async move { (nth, errand.ask(&site).await) }.in_current_span());
        }
        self
    }

    pub fn is_done(&self) -> bool {
        self.tasks.is_empty()
    }

    /// Waits for one more site. It may be cancelled, as may [`Self::finish`].
    pub async fn advance(&mut self) {
        if let Some(Ok((nth, part))) = self.tasks.join_next().await {
            self.searcher.history.note(&self.errand.query, &part.quotes);
            part.report.count(self.searcher.clock.now());
            self.parts[nth].1 = Some(part);
        }
    }

    /// A search that was refused waits for nothing more.
    pub async fn finish(&mut self) {
        while !self.is_done() && !self.errand.ticket.was_refused() {
            self.advance().await;
        }
    }

    /// The answer so far. For a site that is still out, it holds what the cache has.
    pub async fn answer(&self) -> Answer {
        if let Some(merged) = &self.known {
            return self.page(merged, true);
        }
        let searcher = self.searcher;
        // The hotels may be regrouped at any time, by an operator or by another search's listings.
        let mut validity = Some(Validity::until(searcher.clock.now() + registry::RECHECK));
        let (mut quotes, mut sites) = (Vec::new(), Vec::new());
        for (site, part) in &self.parts {
            let part = match part {
                Some(part) => part.clone(),
                None => self.errand.recall(site).await,
            };
            quotes.extend(part.quotes);
            sites.push(part.report);
            validity = validity.zip(part.validity).map(|(all, own)| all.and(own));
        }
        let hotels = hotels::merge(quotes, &self.errand.query, &searcher.registry).await;
        let mut hotels: Vec<_> = hotels.into_iter().map(Arc::new).collect();
        hotels::rank(&mut hotels, Sort::Price);
        let merged = Merged { hotels: hotels.into(), sites };
        let answer = self.page(&merged, false);
        if let Some(validity) = validity {
            let bytes = 2000 * merged.sites.len() + merged.hotels.iter().map(|hotel| hotel.heap_bytes()).sum::<usize>();
            let merged = Merged { sites: merged.sites.iter().map(SiteReport::repeated).collect(), ..merged };
            searcher.answers.keep(Arc::clone(&self.key), Arc::new(merged), validity, bytes).await;
        }
        answer
    }

    fn page(&self, merged: &Merged, is_repeat: bool) -> Answer {
        let query = &self.errand.query;
        let mut all = Arc::clone(&merged.hotels);
        if query.sort != Sort::Price {
            hotels::rank(Arc::make_mut(&mut all), query.sort);
        }
        Answer {
            hotels: all.iter().skip(query.offset).take(query.limit).cloned().collect(),
            all,
            sites: merged.sites.clone(),
            is_repeat,
            is_overloaded: self.errand.ticket.was_refused(),
            rates_date: self.errand.rates.date(),
            at: self.searcher.clock.now(),
        }
    }
}
