//! Learns a definition from a page and a few hotels on it. It does no I/O. `docs/learning.md` has the method.

mod baseline;
mod doubts;
mod drift_detector;
mod extras;
mod html;
mod ids;
mod json;
mod json_fields;
mod known;
mod old_price;
mod paths;
mod prices;
mod relearn;
mod repair;
mod request;
mod review;
mod selectors;
mod texts;
mod xml;

pub use doubts::Question;
pub use drift_detector::{Breakage, BreakageEvidence, DriftDetector, ObservedSite};
pub use known::KnownHotel;
pub use repair::{NamedExamples, Repair, repair};
pub use request::SampleSearch;
pub use review::Review;

use crate::model::{Currency, text};
use crate::wrapper::document::{EmbeddedData, all_data, css, parse_html, parse_xml};
use crate::wrapper::value::Value;
use crate::wrapper::{SavedFile, SavedPage};
use doubts::RowReading;
use paths::Dialect;
use rust_decimal::Decimal;
use scraper::Html;
use std::cmp::Reverse;
use texts::Texts;
use toml_edit::{Array, DocumentMut, InlineTable, table, value};

pub const MAX_EXAMPLES: usize = 8;

/// A hotel on the page.
#[derive(Clone, Debug)]
pub struct Example {
    pub name: String,
    pub price: Decimal,
}

/// Where one value is, inside a row.
#[derive(Clone, Debug, Default, PartialEq)]
struct Rule {
    /// Empty for the row itself.
    select: String,
    attr: Option<String>,
    regex: Option<String>,
    /// `None` takes the first match.
    pick: Option<&'static str>,
    divide_by: Option<i64>,
}

/// The rules that were learned from a page, from which a definition is written.
#[derive(Default)]
pub struct Learned {
    syntax: &'static str,
    embedded_in: Option<String>,
    items: String,
    /// To be tried in turn.
    prices: Vec<Rule>,
    /// By table and key, such as `("hotel", "name")`.
    fields: Vec<(&'static str, &'static str, Rule)>,
    rating_scale: Option<i64>,
    readings: Vec<RowReading>,
    /// Sentences for the admin.
    cautions: Vec<String>,
}

/// Why nothing was learned from a page. Its text is for the admin.
#[derive(Debug, thiserror::Error)]
pub enum LearnError {
    #[error("No hotel on the page is called “{0}”. If a script loads the list, give a HAR file of the search instead.")]
    NameNotFound(String),
    #[error("There is no price of {} beside “{}”. Give the one that the page shows now, not a struck-out one.", .0.price, .0.name)]
    PriceNotFound(Example),
    #[error("These hotels do not stand in rows of one kind. Choose two from the same list.")]
    UnlikeRows,
    #[error("{0}")]
    BadInput(String),
}

/// What the admin has said of a site, beside the examples.
pub struct Description<'a> {
    pub name: &'a str,
    pub currency: Currency,
    pub priced: &'a str,
    /// Without it, the request is a placeholder.
    pub sample: Option<SampleSearch>,
}

impl Example {
    pub fn new(name: &str, price: &str, currency: Currency) -> Result<Self, String> {
        let (amount, _) = (Value::Text(price.to_owned()).price(None, currency))
            .map_err(|_| format!("“{}” is not a price. Write it as the page does.", text::shorten(price, 40)))?;
        Ok(Self { name: name.to_owned(), price: amount })
    }
}

/// The page of the file from which the most rows are learned, or else one that names the examples.
pub fn page_with(file: SavedFile, examples: &[Example], currency: Currency) -> Result<SavedPage, LearnError> {
    if file.has_one_page() {
        return Ok(file.into_page(0));
    }
    let rows = |text: &str| match learn(text, examples, currency) {
        Ok(learned) => Some(learned.readings.len()),
        Err(LearnError::PriceNotFound(_) | LearnError::UnlikeRows) => Some(0),
        Err(LearnError::NameNotFound(_) | LearnError::BadInput(_)) => None,
    };
    let best = file.scores(rows).filter(|(rows, _)| rows.is_some()).min_by_key(|(rows, _)| Reverse(*rows));
    let names = || text::listed(&Vec::from_iter(examples.iter().map(|example| format!("“{}”", example.name))));
    let (_, nth) =
        best.ok_or_else(|| LearnError::BadInput(format!("No page or reply in the file has {}.", names())))?;
    Ok(file.into_page(nth))
}

pub fn learn(page: &str, examples: &[Example], currency: Currency) -> Result<Learned, LearnError> {
    let bad_input = |words: &str| Err(LearnError::BadInput(words.to_owned()));
    if !(1..=MAX_EXAMPLES).contains(&examples.len())
        || examples.iter().any(|example| text::fold(&example.name).is_empty())
    {
        return bad_input(&format!("Give the name and price of 1 to {MAX_EXAMPLES} hotels on the page."));
    }
    match crate::fetch::parse_json(page) {
        Ok(document) => json::learn(&document, Dialect::Json, examples, currency),
        Err(error) if page.trim_start().starts_with(['{', '[', '`']) => {
            bad_input(&format!("The page looks like JSON, but is not valid: {error}."))
        }
        Err(_) if page.trim().is_empty() => bad_input("The page is empty."),
        Err(_) if !page.contains('<') || page.chars().take(1000).any(|c| c == '\0') => {
            bad_input("The page is not HTML, JSON or XML.")
        }
        Err(_) => match parse_xml(page).ok().filter(xml::is_data) {
            Some(document) => json::learn(&xml::to_json(document.root_element()), Dialect::Xml, examples, currency),
            None => learn_from_html(&parse_html(page).map_err(LearnError::BadInput)?, examples, currency),
        },
    }
}

/// From what the page shows, or else from the data in its scripts.
fn learn_from_html(page: &Html, examples: &[Example], currency: Currency) -> Result<Learned, LearnError> {
    let root = page.root_element();
    let mut error = match html::learn(root, &Texts::new(root, currency), examples) {
        Ok(learned) => return Ok(learned),
        Err(error) => error,
    };
    let holders = css("script, [data-page]").map_err(LearnError::BadInput)?;
    let mut found = Vec::new();
    for EmbeddedData { holder, json } in all_data(page.select(&holders)).unwrap_or_default() {
        match json::learn(&json, Dialect::Embedded, examples, currency) {
            Ok(learned) => found.push(Learned { embedded_in: Some(selectors::of_holder(holder)), ..learned }),
            Err(LearnError::NameNotFound(_)) => {}
            Err(other) if matches!(error, LearnError::NameNotFound(_)) => error = other,
            Err(_) => {}
        }
    }
    found.into_iter().min_by_key(|learned| Reverse(learned.readings.len())).ok_or(error)
}

impl Rule {
    fn new(select: impl Into<String>) -> Self {
        Self { select: select.into(), ..Self::default() }
    }

    fn to_toml(&self) -> toml_edit::Value {
        let parts = [
            ("select", (!self.select.is_empty()).then_some(self.select.as_str())),
            ("attr", self.attr.as_deref()),
            ("regex", self.regex.as_deref()),
            ("pick", self.pick),
        ];
        let mut given: InlineTable = parts.into_iter().filter_map(|(key, text)| Some((key, text?))).collect();
        given.extend(self.divide_by.map(|divisor| ("divide_by", divisor)));
        if given.len() == 1 && given.contains_key("select") { (&self.select).into() } else { given.into() }
    }
}

impl Learned {
    /// A whole definition, and what it makes of the page that it was learned from.
    pub fn draft(
        &self,
        description: &Description,
        page: &SavedPage,
        examples: &[Example],
    ) -> Result<(String, Review), String> {
        let definition = self.definition(description);
        let mut cautions = self.cautions.clone();
        if definition.contains("secret(") {
            cautions.push("The request had keys or tokens. Each is now a `secret(…)`: set it, fetch it in a step, or remove it if the site answers without.".to_owned());
        }
        let review = Review::new(&definition, page, doubts::questions(&self.readings, examples), cautions)?;
        Ok((definition, review))
    }

    fn definition(&self, Description { name, currency, priced, sample }: &Description) -> String {
        let mut document = DocumentMut::new();
        document["format"] = value(1);
        document["name"] = value(*name);
        document["currency"] = value(currency.code());
        document["request"] = sample.as_ref().map_or_else(request::placeholder, SampleSearch::request);
        for key in ["response", "hotel", "offer"] {
            document[key] = table();
        }
        document["offer"]["priced"] = value(*priced);
        self.write_into(&mut document);
        let advice = "# Learned from examples. Before it goes live, check each field, and add `response.empty`:\n\
                      # without it, a search that finds nothing counts as unreadable.\n";
        format!("{advice}{document}")
    }

    fn price(&self) -> toml_edit::Value {
        match &self.prices[..] {
            [only] => only.to_toml(),
            several => several.iter().map(Rule::to_toml).collect::<Array>().into(),
        }
    }

    fn field(&self, table: &str, key: &str) -> Option<toml_edit::Value> {
        self.fields.iter().find(|field| (field.0, field.1) == (table, key)).map(|(.., rule)| rule.to_toml())
    }

    fn write_into(&self, document: &mut DocumentMut) {
        document["response"]["type"] = value(self.syntax);
        if let Some(holder) = &self.embedded_in {
            document["response"]["embedded_in"] = value(holder);
        }
        document["response"]["items"] = value(&self.items);
        document["offer"]["price"] = value(self.price());
        for (section, key, rule) in &self.fields {
            document.entry(section).or_insert_with(table)[key] = value(rule.to_toml());
        }
        if let Some(scale) = self.rating_scale {
            document["hotel"]["rating_scale"] = value(scale);
        }
    }
}

/// The scale that these ratings are most likely on.
fn scale_of(ratings: impl Iterator<Item = Decimal>) -> Option<i64> {
    let best = ratings.max()?;
    [5, 10, 100].into_iter().find(|scale| best <= (*scale).into())
}

#[cfg(test)]
mod tests;
