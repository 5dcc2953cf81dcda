//! `sources` and its commands.

use super::engine::EngineArguments;
use super::search_arguments::explain;
use super::{exit_code, print};
use crate::admin::check::{self, CheckTerms, SourceReport};
use crate::engine::Engine;
use crate::language::durations;
use crate::model::text;
use crate::output::reasons;
use crate::query::Form;
use crate::sites::catalog::CatalogEntry;
use anyhow::{Context, anyhow, bail};
use clap::{Args, Subcommand};
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

/// The arguments of `sources`.
#[derive(Args)]
pub struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    engine: EngineArguments,
}

// The subcommands of `sources`. Without one, it lists them.
#[derive(Subcommand)]
enum Command {
    /// Ask each source that is on a few questions, and say whether it does what its definition says
    Check(CheckArguments),
    /// Make the changes that the last check proposed
    Apply {
        /// [default: every source that is on]
        #[arg(value_name = "ID")]
        ids: Vec<String>,
    },
    /// Turn a source on, for every server on this database
    On { id: String },
    /// Turn a source off, for every server on this database
    Off { id: String },
    /// Change one of a source's settings
    Set {
        id: String,
        name: String,
        /// Leave it out to go back to the default
        value: Option<String>,
    },
}

// The arguments of `sources check`.
#[derive(Args)]
struct CheckArguments {
    /// [default: every source that is on]
    #[arg(value_name = "ID")]
    ids: Vec<String>,
    /// Where to search [default: a large city that each source serves]
    #[arg(long)]
    city: Option<String>,
    /// The first of three nights [default: a Thursday in a month or so]
    #[arg(long, value_name = "DATE")]
    check_in: Option<String>,
    /// Make the changes that it proposes
    #[arg(long)]
    apply: bool,
    /// Also write the findings to this file, as Markdown with no secrets in it
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
    /// Print the findings as JSON
    #[arg(long)]
    json: bool,
}

pub async fn run(mut arguments: Arguments) -> anyhow::Result<ExitCode> {
    let _scratch = if arguments.command.is_none() { arguments.engine.database.stand_in_if_missing()? } else { None };
    let engine = arguments.engine.start().await?;
    let outcome = act(&engine, &arguments).await;
    engine.database.close().await;
    outcome
}

async fn act(engine: &Arc<Engine>, arguments: &Arguments) -> anyhow::Result<ExitCode> {
    let catalog = &engine.catalog;
    let find = |id: &str| catalog.find(id).map_err(|cause| anyhow!(cause));
    let changed = match &arguments.command {
        None => return list(engine).await,
        Some(Command::Check(arguments)) => return run_check(engine, arguments).await,
        Some(Command::Apply { ids }) => return apply_latest(engine, ids).await,
        Some(Command::On { id }) => catalog.switch(&*find(id)?, true).await.map(|()| id),
        Some(Command::Off { id }) => catalog.switch(&*find(id)?, false).await.map(|()| id),
        Some(Command::Set { id, name, value }) => {
            catalog.set_setting(&*find(id)?, name, value.as_deref()).await.map(|()| id)
        }
    };
    print(describe(&*find(changed?)?, None, engine))?;
    Ok(ExitCode::SUCCESS)
}

async fn list(engine: &Engine) -> anyhow::Result<ExitCode> {
    let reports = check::latest(&engine.catalog).await?;
    let (on, off): (Vec<_>, Vec<_>) = engine.catalog.entries().into_iter().partition(|entry| entry.site.is_ok());
    for entry in on.iter().chain(&off) {
        print(describe(entry, reports.iter().find(|report| report.id == entry.id), engine))?;
    }
    if let Some(date) = engine.searcher.exchange.old_date() {
        print(format!("\n{}\n", reasons::of_old_rates(date)))?;
    }
    print("\n`hyperhotel sources check` tries those that are on. `hyperhotel sources on ID` turns one on.\n")?;
    Ok(ExitCode::SUCCESS)
}

/// A line for the source, and one more for each thing that there is to know of it.
fn describe(entry: &CatalogEntry, report: Option<&SourceReport>, engine: &Engine) -> String {
    let mut details = Vec::from_iter(entry.site.as_ref().err().map(|reason| text::sentence(reason)));
    let usage = entry.site.iter().flat_map(|site| &site.quota_tracker).flat_map(|tracker| tracker.usage());
    details.extend(usage.map(|usage| format!("It has used {} of {}.", usage.used, usage.quota)));
    details.extend(
        entry.settings().iter().map(|setting| format!("{} = {}: {}", setting.name, setting.value, setting.about)),
    );
    details.extend(report.map(|report| {
        let age = durations::age(engine.searcher.clock.now() - report.at);
        match report.faults().count() {
            _ if !check::is_current(&engine.catalog, report) => format!("Checked {age}, and changed since."),
            0 => format!("Checked {age}, and nothing was wrong."),
            faults => format!("Checked {age}, with {}.", text::count(faults, "fault")),
        }
    }));
    let state = if entry.site.is_ok() { "on" } else { "off" };
    let details: String = details.iter().map(|detail| format!("       {detail}\n")).collect();
    format!("{state:3}  {} ({})\n{details}", entry.id, entry.name())
}

/// The sources with these ids, or with none, all that are on.
fn chosen(engine: &Engine, ids: &[String]) -> anyhow::Result<Vec<Arc<CatalogEntry>>> {
    for id in ids {
        if let Err(reason) = &engine.catalog.find(id).map_err(|cause| anyhow!(cause))?.site {
            bail!("{id} is off: {reason}");
        }
    }
    let mut entries = engine.catalog.entries();
    entries.retain(|entry| entry.site.is_ok() && (ids.is_empty() || ids.contains(&entry.id)));
    if entries.is_empty() {
        bail!("no source is on. `hyperhotel sources` says why");
    }
    Ok(entries)
}

/// Fails if something is wrong that has not been changed.
async fn run_check(engine: &Engine, arguments: &CheckArguments) -> anyhow::Result<ExitCode> {
    let entries = chosen(engine, &arguments.ids)?;
    let form = Form::default().with("city", &arguments.city).with("check_in", &arguments.check_in);
    let terms = CheckTerms::new(&form, engine.searcher.clock.now(), engine.searcher.currency).map_err(explain)?;
    // A file that cannot be written should not cost the sources their requests.
    let write_report = |text: &str| match &arguments.report {
        Some(path) => std::fs::write(path, text).with_context(|| format!("cannot write {}", path.display())),
        None => Ok(()),
    };
    write_report("")?;
    eprintln!(
        "Asking {}. That can take a few minutes.",
        text::listed(&Vec::from_iter(entries.iter().map(|entry| entry.name())))
    );
    engine.searcher.exchange.refresh_if_old().await;
    let reports = check::run(&engine.catalog, &entries, &terms, &engine.searcher.exchange.rates()).await;
    if arguments.json {
        print(serde_json::to_string_pretty(&reports)? + "\n")?;
    } else {
        print(Vec::from_iter(reports.iter().map(SourceReport::to_string)).join("\n"))?;
    }
    write_report(&check::markdown(&reports))?;
    check::store(&engine.catalog, &reports).await?;
    if arguments.apply {
        apply(engine, &reports).await?;
    } else if reports.iter().any(SourceReport::has_edits) {
        eprintln!("\nNothing was changed. `hyperhotel sources apply` makes these changes.");
    }
    let mut faults = reports.iter().flat_map(SourceReport::faults);
    Ok(exit_code(faults.all(|fault| arguments.apply && !fault.edits.is_empty())))
}

async fn apply_latest(engine: &Engine, ids: &[String]) -> anyhow::Result<ExitCode> {
    let entries = chosen(engine, ids)?;
    let mut reports = check::latest(&engine.catalog).await?;
    reports.retain(|report| {
        entries.iter().any(|entry| entry.id == report.id) && check::is_current(&engine.catalog, report)
    });
    if reports.is_empty() {
        bail!("there is no check of the sources as they are now. Run `hyperhotel sources check` first");
    }
    apply(engine, &reports).await.map(|()| ExitCode::SUCCESS)
}

async fn apply(engine: &Engine, reports: &[SourceReport]) -> anyhow::Result<()> {
    for report in reports.iter().filter(|report| report.has_edits()) {
        check::apply(&engine.catalog, report).await.with_context(|| report.id.clone())?;
        let changes = text::count(report.edits().len(), "change");
        eprintln!("{}: saved in the database, with {changes}. Its versions at /admin can undo that.", report.id);
    }
    if !reports.iter().any(SourceReport::has_edits) {
        eprintln!("There is nothing to change.");
    }
    Ok(())
}
