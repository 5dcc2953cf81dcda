//! The pairs of listings that may be one hotel, and the splitting of a hotel that is not one.

use super::desk::{self, Desk, Refusal, Reply};
use super::frame::Frame;
use crate::registry::{Doubt, Member, RulingError};
use askama::Template;
use std::sync::Arc;

const PAIRS_SHOWN: usize = 50;

#[derive(Template)]
#[template(path = "admin/hotels.html")]
struct HotelsPage<'a> {
    frame: Frame<'a>,
    waiting: usize,
    doubts: Vec<(Arc<Member>, Arc<Member>, Doubt)>,
    /// The listings of the hotel that was looked up.
    members: Vec<Arc<Member>>,
}

pub async fn show(desk: &Desk) -> Reply {
    let registry = &desk.engine().searcher.registry;
    // The address of the hotel's page will do for its id.
    let id = desk
        .field("hotel")
        .split(['?', '#'])
        .next()
        .and_then(|path| path.trim().rsplit('/').next())
        .unwrap_or_default();
    let (members, mut doubts) = (registry.resolve(id).await?, registry.doubts().await?);
    let waiting = doubts.len();
    doubts.truncate(PAIRS_SHOWN);
    desk::show(&HotelsPage { frame: desk.frame("/hotels"), waiting, doubts, members })
}

/// Rules on `listing` and each `other`.
pub async fn rule(desk: &Desk) -> Reply {
    let (registry, same) = (&desk.engine().searcher.registry, desk.field("do") == "join");
    for other in desk.fields("other") {
        registry.rule([desk.field("listing"), other], same).await.map_err(|error| match error {
            RulingError::Store(error) => error.into(),
            error => Refusal::bad(super::status::sentence(&error.to_string())),
        })?;
    }
    let next = desk.form(&["hotel"]).with("done", [if same { "joined" } else { "split" }]);
    Ok(desk.redirect(&format!("/hotels?{}", next.to_query_string())))
}

impl HotelsPage<'_> {
    fn site_name(&self, member: &Member) -> String {
        self.frame
            .desk
            .engine()
            .catalog
            .entry(&member.site)
            .map_or_else(|| member.site.clone(), |entry| entry.name().to_owned())
    }
}
