//! One site's page: how it is doing, its secrets, its filters' probe, and its fixtures.

use super::charts::Bars;
use super::desk::{self, Desk, Refusal, Reply};
use super::editor;
use super::frame::{Frame, percent, time};
use super::status::{SiteStatus, accuracy, sentence};
use crate::admin::probe::{self, FilterVerdict, Probe};
use crate::admin::trial;
use crate::roster::SecretState;
use crate::store::CHECKS_KEPT_DAYS;
use crate::web::pages::render;
use crate::wrapper::fixture::Fixture;
use actix_web::HttpResponse;
use askama::Template;
use std::time::Duration;

#[derive(Template)]
#[template(path = "admin/site.html")]
struct SitePage<'a> {
    frame: Frame<'a>,
    site: SiteStatus,
    charts: [Bars; 4],
    fixtures: Vec<(String, Result<String, String>)>,
    trouble: Option<Refusal>,
}

pub async fn show(desk: &Desk) -> Reply {
    page(desk, None).await
}

async fn page(desk: &Desk, trouble: Option<Refusal>) -> Reply {
    let (entry, database) = (desk.entry()?, &desk.engine().database);
    let fixtures = match &entry.wrapper {
        Ok(wrapper) => trial::replay_fixtures(database, wrapper).await?,
        Err(_) => Vec::new(),
    };
    let site = SiteStatus::new(desk, entry).await?;
    let response = trouble.as_ref().map_or_else(HttpResponse::Ok, |trouble| HttpResponse::build(trouble.status));
    Ok(render(
        response,
        &SitePage { frame: desk.frame("/sites"), charts: Bars::of(&site.periods), site, fixtures, trouble },
    ))
}

/// Back to the site's page, with the trouble if there was any.
async fn back(desk: &Desk, outcome: Result<(), Refusal>, rest: &str) -> Reply {
    match outcome {
        Ok(()) => Ok(desk.redirect_to_site(desk.in_path("id"), rest)),
        Err(trouble) => page(desk, Some(trouble)).await,
    }
}

pub async fn export(desk: &Desk) -> Reply {
    let entry = desk.entry()?;
    desk::download(&format!("{}.toml", entry.id), entry.source.clone())
}

pub async fn switch(desk: &Desk) -> Reply {
    let outcome = desk.engine().catalog.switch(&*desk.entry()?, desk.field("to") == "on").await;
    back(desk, outcome.map_err(Refusal::from), "?done=switched").await
}

/// The stamp makes sure that the secret is given for the hosts that the admin was shown.
pub async fn secret(desk: &Desk) -> Reply {
    let (entry, value) = (desk.entry()?, Some(desk.field("value")).filter(|_| desk.field("do") != "forget"));
    let outcome = match entry.stamp() == desk.field("stamp") {
        true => desk.engine().catalog.set_secret(&entry, desk.field("key"), value).await,
        false => Err(crate::roster::EditError::Overtaken),
    };
    back(desk, outcome.map_err(Refusal::from), "?done=secret").await
}

pub async fn probe(desk: &Desk) -> Reply {
    let (entry, engine) = (desk.entry()?, desk.engine());
    let outcome = async {
        let site = entry.site.as_ref().map_err(|_| Refusal::bad("Turn the site on first."))?;
        let trip = editor::site_request(desk, &site.wrapper)?.trip;
        let probe = probe::probe(site, &trip, engine.searcher.clock.now()).await.map_err(Refusal::bad)?;
        Ok(engine.database.keep(&entry.id, &probe).await?)
    };
    back(desk, outcome.await, "#filters").await
}

fn fixture_name(desk: &Desk) -> String {
    format!("{} {}", desk.in_path("id"), desk.in_path("name"))
}

pub async fn fixture(desk: &Desk) -> Reply {
    let fixture: Fixture =
        desk.engine().database.document(&fixture_name(desk)).await?.ok_or_else(Refusal::not_found)?;
    desk::download(
        &format!("{}.json", desk.in_path("name")),
        serde_json::to_string_pretty(&fixture).unwrap_or_default() + "\n",
    )
}

pub async fn forget_fixture(desk: &Desk) -> Reply {
    desk.engine().database.forget::<Fixture>(&fixture_name(desk)).await?;
    Ok(desk.redirect_to_site(desk.in_path("id"), "#fixtures"))
}

impl SitePage<'_> {
    fn has_filters(&self) -> bool {
        self.site.entry.wrapper.as_ref().is_ok_and(|wrapper| {
            let filters = &wrapper.filters;
            filters.stars.is_some() || filters.facilities || filters.price || filters.board || filters.free_cancellation
        })
    }

    fn is_outdated(&self, probe: &Probe) -> bool {
        self.site.entry.site.as_ref().is_ok_and(|site| site.version != probe.version)
    }

    fn origins(&self) -> String {
        self.site.entry.wrapper.iter().flat_map(|wrapper| wrapper.origins()).collect::<Vec<_>>().join(" and ")
    }

    fn minutes(&self, minutes: &i64) -> String {
        time(Duration::from_secs(minutes.unsigned_abs() * 60))
    }
}
