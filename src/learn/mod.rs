//! Learns a definition from a page and a few hotels on it. It does no I/O. `docs/learning.md` has the method.

mod baseline;
mod drift_detector;
mod extras;
mod html;
mod json;
mod known;
mod old_price;
mod prices;
mod relearn;
mod repair;
mod request;
mod selectors;
mod texts;

pub use drift_detector::{Breakage, BreakageEvidence, DriftDetector, ObservedSite};
pub use known::KnownHotel;
pub use repair::{NamedExamples, Repair, repair};
pub use request::SampleSearch;

use crate::model::{Currency, text};
use crate::wrapper::document::{decode, parse_html};
use crate::wrapper::value::Value;
use rust_decimal::Decimal;
use texts::Texts;
use toml_edit::{Array, DocumentMut, InlineTable, table, value};

const MAX_EXAMPLES: usize = 8;

/// A hotel on the page.
#[derive(Clone)]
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
    takes_last: bool,
}

/// The rules that were learned from a page, from which a definition is written.
pub struct Learned {
    syntax: &'static str,
    items: String,
    /// To be tried in turn.
    prices: Vec<Rule>,
    /// By table and key, such as `("hotel", "name")`.
    fields: Vec<(&'static str, &'static str, Rule)>,
    rating_scale: Option<i64>,
}

impl Example {
    pub fn new(name: &str, price: &str, currency: Currency) -> Result<Self, String> {
        let (amount, _) = (Value::Text(price.to_owned()).price(None, currency))
            .map_err(|_| format!("“{}” is not a price. Write it as the page does.", text::shorten(price, 40)))?;
        Ok(Self { name: name.to_owned(), price: amount })
    }
}

pub fn learn(
    page: &[u8],
    content_type: Option<&str>,
    examples: &[Example],
    currency: Currency,
) -> Result<Learned, String> {
    if !(1..=MAX_EXAMPLES).contains(&examples.len())
        || examples.iter().any(|example| text::fold(&example.name).is_empty())
    {
        return Err(format!("Give the name and price of 1 to {MAX_EXAMPLES} hotels on the page."));
    }
    let page = decode(page, content_type);
    match serde_json::from_str(&page) {
        Ok(document) => json::learn(&document, examples, currency),
        Err(error) if page.trim_start().starts_with(['{', '[', '`']) => {
            Err(format!("The page looks like JSON, but is not valid: {error}."))
        }
        Err(_) if page.trim().is_empty() => Err("The page is empty.".to_owned()),
        Err(_) if !page.contains('<') || page.chars().take(1000).any(|c| c == '\0') => {
            Err("The page is neither HTML nor JSON.".to_owned())
        }
        Err(_) => {
            let document = parse_html(&page)?;
            let root = document.root_element();
            html::learn(root, &Texts::new(root, currency), examples)
        }
    }
}

fn no_name(example: &Example) -> String {
    format!("No hotel on the page is called “{}”. If a script draws the list, give its JSON instead.", example.name)
}

fn no_price(example: &Example) -> String {
    format!(
        "There is no price of {} beside “{}”. Give the one that the page shows now, not a struck-out one.",
        example.price, example.name
    )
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
            ("pick", self.takes_last.then_some("last")),
        ];
        let given: InlineTable = parts.into_iter().filter_map(|(key, text)| Some((key, text?))).collect();
        if given.len() == 1 && given.contains_key("select") { (&self.select).into() } else { given.into() }
    }
}

impl Learned {
    /// A whole definition. Without a sample, its request is a placeholder.
    pub fn definition(&self, name: &str, currency: Currency, priced: &str, sample: Option<&SampleSearch>) -> String {
        let mut document = DocumentMut::new();
        document["format"] = value(1);
        document["name"] = value(name);
        document["currency"] = value(currency.code());
        document["request"] = sample.map_or_else(request::placeholder, SampleSearch::request);
        for key in ["response", "hotel", "offer"] {
            document[key] = table();
        }
        document["offer"]["priced"] = value(priced);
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
