//! The list of sites, and the import of files into it.

use super::layout::Layout;
use super::request::{self, AdminRequest, Refusal, Reply};
use super::status::SiteStatus;
use crate::sites::catalog::EditError;
use crate::wrapper::Wrapper;
use askama::Template;

/// The list of all sites, with the outcome of an import if there has just been one.
#[derive(Template)]
#[template(path = "admin/sites.html")]
struct SitesPage<'a> {
    layout: Layout<'a>,
    sites: Vec<SiteStatus>,
    removed: Vec<String>,
    /// Each file's name, and what became of it.
    imported: Vec<(&'a str, Result<&'static str, String>)>,
}

pub async fn show(admin: &AdminRequest) -> Reply {
    admin.engine().catch_up().await;
    page(admin, Vec::new()).await
}

async fn page(admin: &AdminRequest, imported: Vec<(&str, Result<&'static str, String>)>) -> Reply {
    let sites = SiteStatus::of_all(admin).await?;
    let removed = admin.engine().catalog.removed().await;
    request::show(&SitesPage { layout: Layout::new(admin, "/sites"), sites, removed, imported })
}

/// A bad file stops no other.
pub async fn import(admin: &AdminRequest) -> Reply {
    if admin.form_data.files.is_empty() {
        return Err(Refusal::bad("Choose one or more .toml files."));
    }
    let mut imported = Vec::new();
    for (name, bytes) in &admin.form_data.files {
        imported.push((name.as_str(), import_one(admin, name, bytes).await));
    }
    page(admin, imported).await
}

async fn import_one(admin: &AdminRequest, name: &str, bytes: &[u8]) -> Result<&'static str, String> {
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
    let catalog = &admin.engine().catalog;
    let source = Wrapper::text_of(bytes).map_err(|error| EditError::from(error).to_string())?;
    let (stamp, outcome) = match catalog.entry(id) {
        None => (String::new(), "Added."),
        Some(entry) if entry.source == source => return Ok("It is the same as the definition in force."),
        Some(entry) if admin.field("replace") == "true" => (entry.stamp(), "Saved as a new version."),
        Some(_) => return Err(format!("Nothing was saved: there is a site “{id}”. To replace it, tick the box.")),
    };
    catalog.save(id, &stamp, &source, "Imported").await.map(|()| outcome).map_err(|error| error.to_string())
}
