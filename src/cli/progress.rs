//! Shows each site's progress on a terminal, while a search waits for it.

use crate::model::text;
use crate::query::Query;
use crate::search::{Answer, Searcher, SiteReport};
use crate::sites::Status;
use std::time::{Duration, Instant};

/// The line of sites that are still out is written over, so it must not wrap.
const MAX_WIDTH: usize = 70;
const ERASE_LINE: &str = "\x1b[K";

/// Writes a line to standard error as each site finishes, above one that names the others. A search that the cache
/// answers writes nothing.
pub async fn search(searcher: &Searcher, query: &Query) -> Answer {
    let began = Instant::now();
    let can_erase = std::env::var("TERM").is_ok_and(|name| name != "dumb");
    let erase = if can_erase { ERASE_LINE } else { "" };
    let mut execution = searcher.begin(query).await;
    execution.ask_sites().await;
    if execution.is_done() {
        return execution.answer().await;
    }
    let width = execution.reports().iter().map(|report| report.site.name.chars().count()).max().unwrap_or(0);
    let mut is_shown = vec![false; execution.reports().len()];
    loop {
        for (report, is_shown) in execution.reports().iter().zip(&mut is_shown) {
            if !*is_shown && !report.is_out() {
                eprintln!("{erase}{:width$}  {}", report.site.name, outcome(report, began.elapsed()));
                *is_shown = true;
            }
        }
        if execution.is_done() {
            eprintln!("{erase}");
            return execution.answer().await;
        }
        if can_erase {
            eprint!("{erase}{}\r", text::shorten(&waiting(execution.reports()), MAX_WIDTH));
        }
        execution.advance().await;
    }
}

fn outcome(report: &SiteReport, time: Duration) -> String {
    let status = report.status.key();
    match report.requests() {
        0 if report.status.has_answered() => format!("{status}, from the cache"),
        0 if matches!(report.status, Status::Skipped | Status::Suspended) => status.to_owned(),
        requests => format!("{status}, after {:.1} s and {}", time.as_secs_f64(), text::count(requests, "request")),
    }
}

fn waiting(reports: &[SiteReport]) -> String {
    let name = |report: &SiteReport| {
        let stage = if report.is_narrowing { " (looking past its top)" } else { "" };
        format!("{}{stage}", report.site.name)
    };
    format!("Waiting for {}", Vec::from_iter(reports.iter().filter(|report| report.is_out()).map(name)).join(", "))
}
