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
    let (engine, layout) = (admin.engine(), Layout::new(admin, "/cache"));
    let (place, refusal) = place(admin).await.map_or_else(|refusal| (None, Some(refusal)), |place| (place, None));
    let mut ranges: Vec<(String, CoveredRange)> = Vec::new();
    for (site, place) in engine.searcher.sites.all().iter().filter_map(|site| Some((site, place.as_ref()?))) {
        let label = |range: &CoveredRange| {
            format!("{}, in {}", site.wrapper.name, range.currency.unwrap_or(site.wrapper.currency))
        };
        ranges.extend(engine.searcher.cache.survey(site, place).await?.into_iter().map(|range| (label(&range), range)));
    }
    let stays = ranges.iter().map(|(_, range)| range.stay);
    let dates = stays
        .clone()
        .map(|stay| stay.check_in() - Days::new(2))
        .min()
        .zip(stays.map(|stay| stay.check_out() + Days::new(2)).max());
    let mut by_label = BTreeMap::<_, Vec<_>>::new();
    ranges.iter().for_each(|(label, range)| by_label.entry(label.clone()).or_default().push(range));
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
    let (engine, place) = (admin.engine(), place(admin).await?);
    let entry = Some(admin.field("site"))
        .filter(|id| !id.is_empty())
        .map(|id| engine.catalog.entry(id).ok_or_else(Refusal::not_found));
    let entry = entry.transpose()?;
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
