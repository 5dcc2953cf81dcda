//! `match`, and `hotels`, which shows and corrects the matches of searches.

use super::engine::DatabaseArguments;
use super::print;
use crate::hotels::matching::{Facts, Matcher, SURE};
use crate::hotels::{HotelResolver, KnownListing, list_file};
use crate::model::Clock;
use crate::output::csv::inert;
use crate::store::Store;
use anyhow::{Context, anyhow, ensure};
use clap::{Args, Subcommand};
use encoding_rs::Encoding;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

const WARNINGS_SHOWN: usize = 8;

// The arguments of `match`. (A doc comment on these types would become help text.)
#[derive(Args)]
pub struct MatchArguments {
    /// CSV with `id`, `name` and any of address, city, country, postcode, latitude, longitude, stars
    left: PathBuf,
    /// Another such list
    right: PathBuf,
    /// Add both names, and the reasons for each score
    #[arg(long)]
    explain: bool,
    /// Print the pairs that are in doubt, in place of the matches
    #[arg(long)]
    doubtful: bool,
    /// The files' encoding, such as windows-1250 [default: detected]
    #[arg(long, value_parser = |label: &str| Encoding::for_label(label.as_bytes()).ok_or("this is not an encoding"))]
    encoding: Option<&'static Encoding>,
}

// The arguments of `hotels`.
#[derive(Args)]
pub struct HotelsArguments {
    #[command(subcommand)]
    command: HotelsCommand,
    #[command(flatten)]
    database: DatabaseArguments,
}

// The subcommands of `hotels`.
#[derive(Subcommand)]
enum HotelsCommand {
    /// List the pairs of listings that may be one hotel
    Doubts,
    /// List a hotel's listings, with their ids
    Show { id: String },
    /// Make two listings one hotel, for good
    Same { id: String, other_id: String },
    /// Keep two listings apart, for good
    Different { id: String, other_id: String },
}

fn read_list(path: &Path, encoding: Option<&'static Encoding>) -> anyhow::Result<Vec<(String, Facts)>> {
    let bytes = std::fs::read(path).with_context(|| path.display().to_string())?;
    let list = list_file::read(&bytes, encoding).map_err(|cause| anyhow!("{}: {cause}", path.display()))?;
    for warning in list.warnings.iter().take(WARNINGS_SHOWN) {
        eprintln!("{}: {warning}", path.display());
    }
    if list.warnings.len() > WARNINGS_SHOWN {
        eprintln!("{}: and {} more like these", path.display(), list.warnings.len() - WARNINGS_SHOWN);
    }
    Ok(list.rows)
}

pub fn match_lists(arguments: &MatchArguments) -> anyhow::Result<ExitCode> {
    let left = read_list(&arguments.left, arguments.encoding)?;
    let right = read_list(&arguments.right, arguments.encoding)?;
    let matcher =
        Matcher::new(left.iter().map(|(_, facts)| (0, facts)).chain(right.iter().map(|(_, facts)| (1, facts))));
    let columns = if arguments.explain { 6 } else { 3 };
    let mut table = csv::Writer::from_writer(Vec::new());
    table.write_record(&["left_id", "right_id", "score", "left_name", "right_name", "reasons"][..columns])?;
    for pair in matcher.likely_pairs().into_iter().filter(|pair| (pair.score < SURE) == arguments.doubtful) {
        let (left_id, ours) = &left[pair.a];
        let (right_id, theirs) = &right[pair.b - left.len()];
        let reasons = if arguments.explain { matcher.reasons(pair.a, pair.b).join(", ") } else { String::new() };
        let cells = [left_id, right_id, &format!("{:.3}", pair.probability()), &ours.name, &theirs.name, &reasons];
        table.write_record(cells[..columns].iter().map(|cell| inert(cell)))?;
    }
    print(table.into_inner()?)?;
    Ok(ExitCode::SUCCESS)
}

pub async fn hotels(arguments: HotelsArguments) -> anyhow::Result<ExitCode> {
    arguments.database.require()?;
    let database = arguments.database.open().await?;
    let resolver = HotelResolver::new(
        &Store::new(database.clone(), Clock::default()),
        database.clone(),
        Default::default(),
        Clock::default(),
    )?;
    let shown = match &arguments.command {
        HotelsCommand::Doubts => return possible_matches(&resolver).await,
        HotelsCommand::Show { id } => vec![id],
        HotelsCommand::Same { id, other_id } => {
            resolver.set_override([id, other_id], true).await?;
            vec![id]
        }
        HotelsCommand::Different { id, other_id } => {
            resolver.set_override([id, other_id], false).await?;
            vec![id, other_id]
        }
    };
    for id in shown {
        let listings = resolver.resolve(id).await?;
        ensure!(!listings.is_empty(), "no hotel or listing has the id “{id}”");
        print(format!(
            "Hotel {}\n{}",
            listings[0].hotel,
            listings.iter().map(|listing| line(listing)).collect::<String>()
        ))?;
    }
    database.close().await;
    Ok(ExitCode::SUCCESS)
}

async fn possible_matches(resolver: &HotelResolver) -> anyhow::Result<ExitCode> {
    let possible_matches = resolver.possible_matches().await?;
    for (one, other, possible_match) in &possible_matches {
        print(format!(
            "{}% likely: {}\n{}{}\n",
            possible_match.percent,
            possible_match.reasons.join(", "),
            line(one),
            line(other)
        ))?;
    }
    print(format!("{} in doubt.\n", crate::model::text::count(possible_matches.len(), "pair")))?;
    Ok(ExitCode::SUCCESS)
}

fn line(KnownListing { id, site, facts, .. }: &KnownListing) -> String {
    let parts = [&facts.name, &facts.address, &facts.city].into_iter().filter(|part| !part.is_empty());
    format!("  {id}  {site}: {}\n", parts.cloned().collect::<Vec<_>>().join(", "))
}
