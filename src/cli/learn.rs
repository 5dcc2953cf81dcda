//! `wrapper learn`.

use super::print;
use super::search_arguments::explain;
use crate::learn::{self, Description, Example, Review, SampleSearch};
use crate::model::{Currency, Trip};
use crate::query::Form;
use crate::wrapper::{SavedFile, Wrapper};
use anyhow::{Context, anyhow, ensure};
use clap::Args;
use std::path::PathBuf;
use std::process::ExitCode;
use url::Url;

// The arguments of `wrapper learn`.
#[derive(Args)]
pub struct Arguments {
    /// A saved results page: HTML, MHTML, JSON or XML, or a HAR recording of the search
    page: PathBuf,
    /// A hotel on the page. Two give a better result than one
    #[arg(long, required = true, value_name = "TEXT")]
    name: Vec<String>,
    /// That hotel's price, as the page shows it
    #[arg(long, required = true, value_name = "TEXT")]
    price: Vec<String>,
    /// The currency of the page's prices
    #[arg(long, value_name = "CODE")]
    currency: Currency,
    /// What a price is for
    #[arg(long, value_parser = ["stay", "average_night", "first_night"])]
    priced: String,
    /// The page's address, to propose the request from. An MHTML or HAR file has its own
    #[arg(long, requires_all = ["city", "check_in", "check_out"], help_heading = "The search that made the page")]
    url: Option<Url>,
    #[arg(long, requires_all = ["check_in", "check_out"], help_heading = "The search that made the page")]
    city: Option<String>,
    #[arg(long, requires = "city", value_name = "DATE", help_heading = "The search that made the page")]
    check_in: Option<String>,
    #[arg(long, requires = "city", value_name = "DATE", help_heading = "The search that made the page")]
    check_out: Option<String>,
    #[arg(long, requires = "city", value_name = "N", help_heading = "The search that made the page")]
    adults: Option<String>,
}

pub fn run(arguments: &Arguments) -> anyhow::Result<ExitCode> {
    let Arguments { name, price, currency, .. } = arguments;
    ensure!(name.len() == price.len(), "give one --price for each --name");
    let examples = name.iter().zip(price).map(|(name, price)| Example::new(name, price, *currency));
    let examples = examples.collect::<Result<Vec<_>, _>>().map_err(|cause| anyhow!(cause))?;
    let form = (Form::default().with("city", &arguments.city).with("adults", &arguments.adults))
        .with("check_in", &arguments.check_in)
        .with("check_out", &arguments.check_out);
    let trip =
        || Ok(Trip { place: form.places()?[0].clone(), stay: form.stay()?, party: form.party()?, currency: *currency });
    let trip = arguments.city.is_some().then(trip).transpose().map_err(explain)?;
    let bytes = std::fs::read(&arguments.page).with_context(|| arguments.page.display().to_string())?;
    let page = learn::page_with(SavedFile::open(&bytes).map_err(|cause| anyhow!(cause))?, &examples, *currency)?;
    let learned = learn::learn(&page.text, &examples, *currency)?;

    let sample = SampleSearch::of(&page, arguments.url.clone(), trip);
    let name = sample.as_ref().and_then(SampleSearch::host).unwrap_or("New site").to_owned();
    let description = Description { name: &name, currency: *currency, priced: &arguments.priced, sample };
    let (definition, review) = learned.draft(&description, &page, &examples).map_err(|cause| anyhow!(cause))?;
    let hint = if arguments.city.is_some() {
        "Is that the search that made the page?"
    } else {
        "Give --city, --check-in and --check-out."
    };
    for caution in Wrapper::parse("learned", &definition)?.cautions() {
        eprintln!("{caution} {hint}");
    }
    eprint!("{}", report(&review));
    print(definition)?;
    Ok(ExitCode::SUCCESS)
}

/// Each question is a line `unsure: NAME`, for scripts, and an indented one with its reason.
fn report(review: &Review) -> String {
    let mut lines = vec![review.summary()];
    lines.extend(review.cautions.iter().cloned());
    if !review.questions.is_empty() {
        lines.push("To settle its doubts, run it again with one more --name and --price for each of these:".to_owned());
    }
    lines.extend(review.questions.iter().map(|question| format!("unsure: {}\n  {}", question.name, question.reason)));
    lines.join("\n") + "\n"
}
