//! What the cache holds: its memory by table, and a city's coverage. Also purges.

use super::charts::CoverageChart;
use super::layout::Layout;
use super::request::{self, AdminRequest, Refusal, Reply};
use crate::cache::CoveredRange;
use crate::model::Place;
use crate::sites::catalog::CatalogEntry;
use crate::store::MemoryUsage;
use askama::Template;
use bytesize::ByteSize;
use chrono::Days;
use std::collections::BTreeMap;
use std::sync::Arc;

/// The cache's page: its memory by table, one city's coverage, and the form that purges.
#[derive(Template)]
#[template(path = "admin/cache.html")]
struct CachePage<'a> {
    layout: Layout<'a>,
    sites: Vec<Arc<CatalogEntry>>,
    tables: Vec<MemoryUsage>,
    place: Option<Place>,
    refusal: Option<Refusal>,
    /// By the site's name and the currency that it was asked for.
    coverage: Vec<(String, CoverageChart)>,
}

/// The city that the form names, if it names one.
async fn place(admin: &AdminRequest) -> Result<Option<Place>, Refusal> {
    if !admin.form(&["city"]).has("city") {
        return Ok(None);
    }
    Ok(admin.places().await?.into_iter().next())
}

pub async fn show(admin: &AdminRequest) -> Reply {
    let engine = admin.engine();
    let layout = Layout::new(admin, "/cache");
    let (place, refusal) = match place(admin).await {
        Ok(place) => (place, None),
        Err(refusal) => (None, Some(refusal)),
    };
    let mut ranges: Vec<(String, CoveredRange)> = Vec::new();
    if let Some(place) = &place {
        for site in engine.searcher.sites.all().iter() {
            for range in engine.searcher.cache.survey(site, place).await? {
                let currency = range.currency.unwrap_or(site.wrapper.currency);
                ranges.push((format!("{}, in {currency}", site.wrapper.name), range));
            }
        }
    }
    let stays = ranges.iter().map(|(_, range)| range.stay);
    let dates = stays
        .clone()
        .map(|stay| stay.check_in() - Days::new(2))
        .min()
        .zip(stays.map(|stay| stay.check_out() + Days::new(2)).max());
    let mut by_label = BTreeMap::<_, Vec<_>>::new();
    for (label, range) in &ranges {
        by_label.entry(label.clone()).or_default().push(range);
    }
    let chart = |(label, own): (String, Vec<&CoveredRange>)| {
        Some((label, CoverageChart::new(&own, dates?, |range| layout.ago(&range.fetched_at))))
    };
    let coverage = by_label.into_iter().filter_map(chart).collect();
    request::show(&CachePage {
        layout,
        sites: engine.catalog.entries(),
        tables: admin.state.memory_usages(),
        place,
        refusal,
        coverage,
    })
}

pub async fn purge(admin: &AdminRequest) -> Reply {
    let engine = admin.engine();
    let place = place(admin).await?;
    let entry = match admin.field("site") {
        "" => None,
        id => Some(engine.catalog.entry(id).ok_or_else(Refusal::not_found)?),
    };
    engine
        .searcher
        .cache
        .purge(&engine.searcher.sites.all(), entry.as_ref().map(|entry| entry.id.as_str()), place.as_ref())
        .await?;
    Ok(admin.redirect(&format!("/cache?{}", admin.form(&["city"]).with("done", ["purged"]).to_query_string())))
}

fn size(bytes: &usize) -> String {
    ByteSize(*bytes as u64).display().si().to_string()
}
