//! A site's saved versions, what each changed, and rolling back.

use super::layout::Layout;
use super::request::{self, AdminRequest, Refusal, Reply};
use crate::db::Version;
use crate::sites::catalog::{CatalogEntry, DefinitionOrigin};
use crate::wrapper::Wrapper;
use askama::Template;
use similar::{ChangeTag, TextDiff};
use std::sync::Arc;
use std::time::Duration;

const LINES_AROUND: usize = 2;
/// Older versions are shown without their changes, until they are asked for.
const DIFFS_SHOWN: usize = 20;

/// One line of a diff between two definitions. `Gap` stands for unchanged lines that are left out.
pub enum DiffLine {
    Same(String),
    Removed(String),
    Added(String),
    Gap,
}

/// The list of a site's saved versions.
#[derive(Template)]
#[template(path = "admin/versions.html")]
struct VersionsPage<'a> {
    layout: Layout<'a>,
    id: &'a str,
    entry: Option<Arc<CatalogEntry>>,
    /// The newest first, each with its changes from the one before.
    versions: Vec<(Version, Option<Vec<DiffLine>>)>,
    /// From the built-in or folder's definition of today to the one in force.
    from_base: Vec<DiffLine>,
}

/// Empty if the two are the same.
pub fn diff(old: &str, new: &str) -> Vec<DiffLine> {
    let diff = TextDiff::configure().timeout(Duration::from_millis(200)).diff_lines(old, new);
    let mut lines = Vec::new();
    for group in diff.grouped_ops(LINES_AROUND) {
        if !lines.is_empty() {
            lines.push(DiffLine::Gap);
        }
        for change in group.iter().flat_map(|operation| diff.iter_changes(operation)) {
            let text = change.value().trim_end_matches('\n').to_owned();
            lines.push(match change.tag() {
                ChangeTag::Equal => DiffLine::Same(text),
                ChangeTag::Delete => DiffLine::Removed(text),
                ChangeTag::Insert => DiffLine::Added(text),
            });
        }
    }
    lines
}

async fn versions(admin: &AdminRequest) -> Result<Vec<Version>, Refusal> {
    let id = admin.in_path("id");
    Ok(if Wrapper::is_id(id) { admin.engine().database.versions(id).await? } else { Vec::new() })
}

pub async fn show(admin: &AdminRequest) -> Reply {
    admin.engine().catch_up().await;
    let id = admin.in_path("id");
    let all = versions(admin).await?;
    let entry = admin.entry().ok();
    if all.is_empty() && entry.is_none() {
        return Err(Refusal::not_found());
    }
    let with_changes = |(nth, version): (usize, &Version)| {
        let is_shown = nth < DIFFS_SHOWN || admin.field("show") == version.number.to_string();
        (version.clone(), is_shown.then(|| diff(all.get(nth + 1).map_or("", |before| &before.source), &version.source)))
    };
    let from_base =
        entry.as_ref().and_then(|entry| Some(diff(entry.base_source()?, &entry.source))).unwrap_or_default();
    let versions = all.iter().enumerate().map(with_changes).collect();
    request::show(&VersionsPage { layout: Layout::new(admin, "/sites"), id, entry, versions, from_base })
}

/// To a version by its number, or with none to the built-in or folder's definition.
pub async fn roll_back(admin: &AdminRequest) -> Reply {
    let id = admin.in_path("id");
    let stamp = admin.field("stamp");
    let catalog = &admin.engine().catalog;
    if admin.field("number").is_empty() {
        catalog.revert(&admin.entry()?.id, stamp).await?;
    } else {
        let version =
            versions(admin).await?.into_iter().find(|version| version.number.to_string() == admin.field("number"));
        let version = version.ok_or_else(Refusal::not_found)?;
        catalog.save(id, stamp, &version.source, &format!("Rolled back to version {}", version.number)).await?;
    }
    Ok(if catalog.entry(id).is_some() {
        admin.redirect_to_site(id, "/versions?done=rolled-back")
    } else {
        admin.redirect("/sites?done=removed")
    })
}

impl VersionsPage<'_> {
    fn stamp(&self) -> String {
        self.entry.as_ref().map(|entry| entry.stamp()).unwrap_or_default()
    }

    fn is_in_force(&self, version: &Version) -> bool {
        self.entry.as_ref().is_some_and(|entry| entry.source == version.source)
    }
}
