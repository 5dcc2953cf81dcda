//! The first page: what needs attention, and how the sites and the cache are doing.

use super::charts::Bars;
use super::desk::{self, Desk, Reply};
use super::frame::{Frame, percent, time};
use super::status::{SiteStatus, sum};
use crate::mediator::Counts;
use askama::Template;

#[derive(Template)]
#[template(path = "admin/dashboard.html")]
struct DashboardPage<'a> {
    frame: Frame<'a>,
    sites: Vec<SiteStatus>,
    counts: Counts,
    charts: [Bars; 4],
    doubts: usize,
}

pub async fn show(desk: &Desk) -> Reply {
    let (sites, doubts) = (SiteStatus::of_all(desk).await?, desk.engine().searcher.registry.doubts().await?.len());
    let length = sites.first().map_or(1, |site| site.periods.len());
    let periods: Vec<_> = (0..length).map(|nth| sum(sites.iter().map(|site| &site.periods[nth]))).collect();
    desk::show(&DashboardPage {
        frame: desk.frame(""),
        counts: sum(&periods),
        charts: Bars::of(&periods),
        sites,
        doubts,
    })
}
