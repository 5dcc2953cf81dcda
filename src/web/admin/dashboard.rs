//! The first page: what needs attention, and how the sites and the cache are doing.

use super::charts::Bars;
use super::layout::{Layout, percent, time};
use super::request::{self, AdminRequest, Reply};
use super::status::{SiteStatus, sum};
use super::watches;
use crate::sites::SiteCounts;
use askama::Template;

/// The page at `/admin`: every site's status, and the charts of all sites together.
#[derive(Template)]
#[template(path = "admin/dashboard.html")]
struct DashboardPage<'a> {
    layout: Layout<'a>,
    sites: Vec<SiteStatus>,
    counts: SiteCounts,
    charts: [Bars; 4],
    possible_matches: usize,
    folder_troubles: Vec<String>,
    watch_troubles: Vec<String>,
}

pub async fn show(admin: &AdminRequest) -> Reply {
    let sites = SiteStatus::of_all(admin).await?;
    let possible_matches = admin.engine().searcher.resolver.possible_matches().await?.len();
    let length = sites.first().map_or(1, |site| site.periods.len());
    let periods: Vec<_> = (0..length).map(|nth| sum(sites.iter().map(|site| &site.periods[nth]))).collect();
    request::show(&DashboardPage {
        layout: Layout::new(admin, ""),
        counts: sum(&periods),
        charts: Bars::of(&periods),
        sites,
        possible_matches,
        folder_troubles: admin.engine().catalog.folder_troubles().await,
        watch_troubles: watches::troubles(&admin.engine().watches.count().await?),
    })
}
