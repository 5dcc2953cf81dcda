//! A search under way, which can be read before every site has answered.

use super::part::{SearchContext, SiteResult};
use super::whole::Whole;
use super::{Answer, Hotel, Searcher, SiteReport, hotels};
use crate::fetch::{Admission, AdmissionPermit};
use crate::model::Validity;
use crate::query::{Query, Sort};
use crate::sites::{Site, Status};
use std::sync::Arc;
use tokio::task::JoinSet;
use tracing::Instrument;

/// All of a query's hotels, cheapest first: what is the same for every order and page.
#[derive(Clone)]
pub struct Merged {
    hotels: Arc<[Arc<Hotel>]>,
    sites: Vec<SiteReport>,
}

/// Where the answer comes from, the quickest first.
enum Source {
    QueryCache(Arc<Merged>, Validity),
    /// With the sites' reports for this search, and whether it is a repeat.
    Whole(Arc<Whole>, Vec<SiteReport>, bool),
    Parts,
}

/// If it is dropped, the cache's fetches go on, and their lists are kept.
pub struct SearchExecution<'a> {
    searcher: &'a Searcher,
    context: Arc<SearchContext>,
    key: Arc<str>,
    source: Source,
    parts: Vec<(Arc<Site>, Option<SiteResult>)>,
    tasks: JoinSet<(usize, SiteResult)>,
    admission: Admission,
}

impl<'a> SearchExecution<'a> {
    /// It asks no site until it is told to.
    pub async fn new(searcher: &'a Searcher, query: &Query) -> Self {
        let (generation, rates) = (searcher.generation.number(), searcher.exchange.rates());
        let parts: Vec<_> = searcher.sites.serving(&query.places).into_iter().map(|site| (site, None)).collect();
        let key: Arc<str> = format!("{} {} {generation}", query.canonical_text(), rates.fingerprint()).into();
        let context = Arc::new(SearchContext::new(searcher, query.clone(), rates));
        let identical = if query.fresh {
            None
        } else {
            searcher.answers.get(&key, |validity| searcher.cache.still_holds(validity)).await
        };
        let source = match identical {
            Some((merged, validity)) => Source::QueryCache(merged, validity),
            None => searcher.whole(query).await.map_or(Source::Parts, |whole| {
                let reports = whole.sites.iter().map(|report| context.narrowed(report)).collect();
                Source::Whole(whole, reports, false)
            }),
        };
        Self { searcher, context, key, source, parts, tasks: JoinSet::new(), admission: Admission::default() }
    }

    /// Whether the cache has all of the answer, so that asking would keep nobody waiting.
    pub async fn is_covered(&self) -> bool {
        match &self.source {
            Source::QueryCache(..) => true,
            Source::Whole(whole, ..) => whole.is_complete(),
            Source::Parts => {
                let parts =
                    futures_util::future::join_all(self.parts.iter().map(|(site, _)| self.context.get_cached(site)))
                        .await;
                parts.iter().all(|part| part.report.status != Status::Waiting)
            }
        }
    }

    /// From here on it counts as a search, in the sites' traffic and in the planner's forecast.
    pub fn ask_sites(mut self) -> Self {
        let (searcher, now) = (self.searcher, self.searcher.clock.now());
        match &mut self.source {
            Source::QueryCache(merged, _) => merged.sites.iter().for_each(|report| report.count(now)),
            Source::Whole(whole, reports, is_repeat) if whole.is_complete() => {
                let is_first;
                (is_first, *is_repeat) = whole.see(&self.key);
                for report in reports.iter() {
                    report.count(now);
                    report
                        .explanations
                        .iter()
                        .filter(|_| !*is_repeat)
                        .for_each(|own| searcher.cache.note(&report.site, own));
                }
                if is_first {
                    searcher.history.note(&self.context.query, whole.hotels.iter().flat_map(|hotel| &hotel.offers));
                }
            }
            source => {
                *source = Source::Parts;
                let permit = AdmissionPermit::for_one_of(&searcher.search_permits);
                self.admission = permit.admission().clone();
                for (nth, (site, _)) in self.parts.iter().enumerate() {
                    let (context, site, permit) = (Arc::clone(&self.context), Arc::clone(site), Arc::clone(&permit));
                    self.tasks.spawn(async move { (nth, context.ask(&site, permit).await) }.in_current_span());
                }
            }
        }
        self
    }

    /// A search that was refused waits for nothing more.
    pub fn is_done(&self) -> bool {
        self.tasks.is_empty() || self.admission.is_refusal()
    }

    /// Waits for one more site. It may be cancelled, as may [`Self::finish`].
    pub async fn advance(&mut self) {
        if let Some(Ok((nth, part))) = self.tasks.join_next().await {
            self.searcher.history.note(&self.context.query, &part.quotes);
            part.report.count(self.searcher.clock.now());
            self.parts[nth].1 = Some(part);
        }
    }

    pub async fn finish(&mut self) {
        while !self.is_done() {
            self.advance().await;
        }
    }

    /// The answer so far. For a site that is still out, it holds what the cache has.
    pub async fn answer(&self) -> Answer {
        match &self.source {
            Source::QueryCache(merged, validity) => self.page(Merged::clone(merged), Some(validity.clone()), true),
            Source::Whole(whole, reports, is_repeat) => {
                let hotels = whole.cut(&self.context.query);
                self.page(Merged { hotels, sites: reports.clone() }, Some(whole.validity.clone()), *is_repeat)
            }
            Source::Parts => self.merge_parts().await,
        }
    }

    async fn merge_parts(&self) -> Answer {
        let (searcher, mut quotes, mut sites) = (self.searcher, Vec::new(), Vec::new());
        let mut validity = Some(Validity::default());
        for (site, part) in &self.parts {
            let part = match part {
                Some(part) => part.clone(),
                None => self.context.get_cached(site).await,
            };
            quotes.extend(part.quotes);
            sites.push(part.report);
            validity = validity.zip(part.validity).map(|(all, own)| all.and(own));
        }
        let (hotels, grouping) = hotels::merge(quotes, &self.context.query, &searcher.resolver).await;
        let validity = validity.map(|own| own.and(grouping));
        let merged = Merged { hotels, sites };
        if let Some(validity) = validity.clone().filter(|_| self.parts.iter().all(|(_, part)| part.is_some())) {
            let again = Merged {
                sites: merged.sites.iter().map(SiteReport::repeated).collect(),
                hotels: Arc::clone(&merged.hotels),
            };
            searcher
                .answers
                .keep(
                    Arc::clone(&self.key),
                    Arc::new(again),
                    validity,
                    hotels::heap_bytes(&merged.hotels, &merged.sites),
                )
                .await;
        }
        self.page(merged, validity, false)
    }

    fn page(&self, Merged { hotels: mut all, sites }: Merged, validity: Option<Validity>, is_repeat: bool) -> Answer {
        let query = &self.context.query;
        if query.sort != Sort::Price {
            hotels::rank(Arc::make_mut(&mut all), query.sort);
        }
        Answer {
            hotels: all.iter().skip(query.offset).take(query.limit).cloned().collect(),
            all,
            sites,
            is_repeat,
            is_overloaded: self.admission.is_refusal(),
            validity,
            rates_date: self.context.rates.date(),
            at: self.searcher.clock.now(),
        }
    }
}
