//! The list of sites, and the import of files into it.

use super::desk::{self, Desk, Refusal, Reply};
use super::frame::Frame;
use super::status::SiteStatus;
use crate::roster::EditError;
use crate::wrapper::Wrapper;
use askama::Template;

#[derive(Template)]
#[template(path = "admin/sites.html")]
struct SitesPage<'a> {
    frame: Frame<'a>,
    sites: Vec<SiteStatus>,
    removed: Vec<String>,
    /// Each file's name, and what became of it.
    imported: Vec<(&'a str, Result<&'static str, String>)>,
}

pub async fn show(desk: &Desk) -> Reply {
    desk.engine().catch_up().await;
    page(desk, Vec::new()).await
}

async fn page(desk: &Desk, imported: Vec<(&str, Result<&'static str, String>)>) -> Reply {
    let (sites, removed) = (SiteStatus::of_all(desk).await?, desk.engine().catalog.removed().await);
    desk::show(&SitesPage { frame: desk.frame("/sites"), sites, removed, imported })
}

/// A bad file stops no other.
pub async fn import(desk: &Desk) -> Reply {
    if desk.posted.files.is_empty() {
        return Err(Refusal::bad("Choose one or more .toml files."));
    }
    let mut imported = Vec::new();
    for (name, bytes) in &desk.posted.files {
        imported.push((name.as_str(), import_one(desk, name, bytes).await));
    }
    page(desk, imported).await
}

async fn import_one(desk: &Desk, name: &str, bytes: &[u8]) -> Result<&'static str, String> {
    let mut id = name.rsplit(['/', '\\']).next().unwrap_or(name);
    // Notepad and some browsers add ".txt".
    for ending in ["txt", "toml"] {
        id = id.rsplit_once('.').filter(|(_, own)| own.eq_ignore_ascii_case(ending)).map_or(id, |(stem, _)| stem);
    }
    // A browser names a second download "site (1)".
    let id = id
        .strip_suffix(')')
        .and_then(|id| id.rsplit_once(" ("))
        .filter(|(_, nth)| nth.parse::<u16>().is_ok())
        .map_or(id, |(stem, _)| stem);
    if !Wrapper::is_id(id) {
        return Err(
            "Nothing was saved. The file's name is the site's id, so rename it to one like seaside-stays.toml."
                .to_owned(),
        );
    }
    let (catalog, source) =
        (&desk.engine().catalog, Wrapper::text_of(bytes).map_err(|error| EditError::from(error).to_string())?);
    let (stamp, outcome) = match catalog.entry(id) {
        None => (String::new(), "Added."),
        Some(entry) if entry.source == source => return Ok("It is the same as the definition in force."),
        Some(entry) if desk.field("replace") == "true" => (entry.stamp(), "Saved as a new version."),
        Some(_) => return Err(format!("Nothing was saved: there is a site “{id}”. To replace it, tick the box.")),
    };
    catalog.save(id, &stamp, &source, "Imported").await.map(|()| outcome).map_err(|error| error.to_string())
}
