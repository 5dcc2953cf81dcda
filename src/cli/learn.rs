//! `wrapper learn`.

use super::print;
use super::search::explain;
use crate::learn::{self, Example, SampleSearch};
use crate::model::{Currency, Trip};
use crate::query::Form;
use crate::wrapper::{Wrapper, saved_page_type};
use anyhow::{Context, anyhow, ensure};
use clap::Args;
use std::path::PathBuf;
use std::process::ExitCode;
use url::Url;

// The arguments of `wrapper learn`.
#[derive(Args)]
pub struct Arguments {
    /// A saved results page, in HTML or JSON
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
    /// The page's address, to propose the request from
    #[arg(long, requires_all = ["city", "check_in", "check_out"], help_heading = "The search that made the page")]
    url: Option<Url>,
    #[arg(long, requires = "url", help_heading = "The search that made the page")]
    city: Option<String>,
    #[arg(long, requires = "url", value_name = "DATE", help_heading = "The search that made the page")]
    check_in: Option<String>,
    #[arg(long, requires = "url", value_name = "DATE", help_heading = "The search that made the page")]
    check_out: Option<String>,
    #[arg(long, requires = "url", value_name = "N", help_heading = "The search that made the page")]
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
    let sample = |url: &Url| {
        let trip =
            Trip { place: form.places()?[0].clone(), stay: form.stay()?, party: form.party()?, currency: *currency };
        Ok(SampleSearch { url: url.clone(), trip })
    };
    let sample = arguments.url.as_ref().map(sample).transpose().map_err(explain)?;
    let page = std::fs::read(&arguments.page).with_context(|| arguments.page.display().to_string())?;
    let learned = learn::learn(&page, saved_page_type(&page), &examples, *currency).map_err(|cause| anyhow!(cause))?;
    let site = arguments.url.as_ref().and_then(Url::host_str).unwrap_or("New site");
    let definition = learned.definition(site, *currency, &arguments.priced, sample.as_ref());
    for caution in Wrapper::parse("learned", &definition)?.cautions() {
        eprintln!("{caution} Is --url the search that you gave?");
    }
    print(definition)?;
    Ok(ExitCode::SUCCESS)
}
