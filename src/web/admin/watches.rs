//! The watches, their checks and their deliveries. It shows no traveller's address.

use super::layout::{Layout, time};
use super::request::{self, AdminRequest, Reply};
use crate::db::WatchCounts;
use crate::language::Locale;
use crate::watches::{Audience, Channel, Counts, Watch, Watches, wording};
use askama::Template;

const WATCHES_SHOWN: u32 = 100;

/// The page at `/admin/watches`.
#[derive(Template)]
#[template(path = "admin/watches.html")]
struct WatchesPage<'a> {
    layout: Layout<'a>,
    english: &'a Locale,
    service: &'a Watches,
    counts: WatchCounts,
    work: Counts,
    watches: Vec<Watch>,
}

pub async fn show(admin: &AdminRequest) -> Reply {
    let service = &admin.engine().watches;
    request::show(&WatchesPage {
        layout: Layout::new(admin, "/watches"),
        english: &Locale::negotiate(&[], None),
        service,
        counts: service.count().await?,
        work: service.counters.get(),
        watches: service.list(WATCHES_SHOWN).await?,
    })
}

pub async fn delete(admin: &AdminRequest) -> Reply {
    admin.engine().watches.delete(admin.field("id")).await?;
    Ok(admin.redirect("/watches?done=deleted"))
}

/// A sentence for each kind of trouble that some watch has.
pub fn troubles(counts: &WatchCounts) -> Vec<String> {
    let all = [
        (counts.in_state("failing"), "could not be checked"),
        (counts.late, "should have been checked by now"),
        (counts.undelivered, "could not deliver a message"),
    ];
    let sentence = |(count, trouble)| format!("{count} {} {trouble}.", if count == 1 { "watch" } else { "watches" });
    all.into_iter().filter(|(count, _)| *count > 0).map(sentence).collect()
}

impl WatchesPage<'_> {
    /// A line for each of the watch's channels, and whether it is failing.
    fn channels(&self, watch: &Watch) -> Vec<(String, bool)> {
        let line = |channel: Channel| match watch.failures.get(&channel) {
            Some(failure) => (format!("{}: {failure}", channel.key()), true),
            None if watch.addresses.is_confirmed(channel) => (channel.key().to_owned(), false),
            None => (format!("{}, not confirmed", channel.key()), false),
        };
        watch.addresses.channels().map(line).collect()
    }
}
