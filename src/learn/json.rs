//! Finds the list of hotels in JSON, and its fields by their values and keys.

use super::known::{Amount, RelocatedExample};
use super::old_price::{Certainty, is_marked};
use super::{Example, Learned, MAX_EXAMPLES, Rule, no_name, no_price, scale_of};
use crate::model::{Currency, text};
use crate::wrapper::value::Value;
use rust_decimal::Decimal;
use serde_json::Value as Json;

/// The keys that each field goes by, in lower case with no separators, the likeliest first.
const KEYS: [(&str, &[&str]); 9] = [
    ("id", &["hotelid", "propertyid", "accommodationid", "propertytoken", "id", "code"]),
    ("url", &["url", "link", "hotelurl", "accommodationurl", "deeplink", "page"]),
    ("image", &["image", "imageurl", "mainimage", "photo", "photourl", "mainphoto", "thumbnail", "picture"]),
    ("address", &["address", "streetaddress", "street"]),
    ("latitude", &["latitude", "lat"]),
    ("longitude", &["longitude", "lon", "lng"]),
    ("stars", &["stars", "starrating", "extractedhotelclass", "hotelclass", "class"]),
    ("rating", &["guestrating", "reviewscore", "reviewrating", "overallrating", "rating", "score"]),
    ("reviews", &["reviewcount", "reviews", "votes"]),
];

/// One step of a path into a JSON document.
#[derive(Clone, Copy, PartialEq)]
enum Step<'a> {
    Key(&'a str),
    Index(usize),
}

type Leaf<'a> = (Vec<Step<'a>>, Value);

fn leaves<'a>(json: &'a Json, path: &mut Vec<Step<'a>>, found: &mut Vec<Leaf<'a>>) {
    let children: Vec<_> = match json {
        Json::Object(entries) => entries.iter().map(|(key, child)| (Step::Key(key), child)).collect(),
        Json::Array(entries) => entries.iter().enumerate().map(|(nth, child)| (Step::Index(nth), child)).collect(),
        Json::String(text) => return found.push((path.clone(), Value::Text(text.clone()))),
        Json::Number(number) => {
            return found.extend(number.to_string().parse().ok().map(|number| (path.clone(), Value::Number(number))));
        }
        _ => return,
    };
    for (step, child) in children {
        path.push(step);
        leaves(child, path, found);
        path.pop();
    }
}

/// With `is_any`, every index becomes `[*]`.
fn written(path: &[Step], is_any: bool) -> String {
    let step = |step: &Step| match step {
        Step::Key(key)
            if key.starts_with(|c: char| c.is_ascii_alphabetic())
                && key.chars().all(|c| c.is_ascii_alphanumeric() || c == '_') =>
        {
            format!(".{key}")
        }
        Step::Key(key) => format!("[{}]", Json::from(*key)),
        Step::Index(_) if is_any => "[*]".to_owned(),
        Step::Index(nth) => format!("[{nth}]"),
    };
    path.iter().map(step).fold("$".to_owned(), |path, step| path + &step)
}

fn last_key(path: &[Step]) -> String {
    let key = path.iter().rev().find_map(|step| if let Step::Key(key) = step { Some(*key) } else { None });
    key.unwrap_or_default().to_lowercase().replace(['_', '-'], "")
}

/// What speaks against a path as that of the price, the weightiest first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Unlikeliness {
    is_old: bool,
    is_unnamed: bool,
    depth: usize,
}

/// Of the paths that hold the price, one that is called so, and is no old or net price, nor the top of a range.
fn unlikeliness(path: &[Step]) -> Unlikeliness {
    let words = written(path, true).to_lowercase();
    let has = |any: &[&str]| any.iter().any(|word| words.contains(word));
    let is_old = path.iter().any(|step| matches!(step, Step::Key(key) if is_marked(key, Certainty::Likely)));
    Unlikeliness {
        is_old: is_old || has(&["max"]),
        is_unnamed: !has(&["price", "total", "rate", "amount"]),
        depth: path.len(),
    }
}

/// A path to each value of a row, the shortest first.
pub fn paths(row: &Json) -> Vec<String> {
    let mut all = Vec::new();
    leaves(row, &mut Vec::new(), &mut all);
    all.sort_by_key(|(path, _)| path.len());
    let mut paths: Vec<_> =
        all.iter().flat_map(|(path, _)| [true, false].map(|is_any| written(path, is_any))).collect();
    paths.dedup();
    paths
}

/// Of hotels whose prices are roughly known, those that are in the document, with the prices that it gives.
pub fn relocate_examples(document: &Json, rough: &[Example], currency: Currency) -> Vec<RelocatedExample> {
    let mut all = Vec::new();
    leaves(document, &mut Vec::new(), &mut all);
    let by_name: foldhash::HashMap<_, _> = all.iter().map(|(path, value)| (text::fold(&value.text()), path)).collect();
    let relocate = |example: &Example| {
        let name = by_name.get(&text::fold(&example.name))?;
        let in_row = |end: usize| {
            let amount = |(path, value): &Leaf| {
                let Unlikeliness { is_old, is_unnamed, .. } = unlikeliness(&path[end..]);
                let is_id = ["id", "code"].iter().any(|word| last_key(path).ends_with(word));
                Some(Amount {
                    amount: value.price(None, currency).ok().filter(|_| !is_id)?.0,
                    is_old,
                    is_bare: is_unnamed,
                })
            };
            RelocatedExample::among(
                example,
                all.iter().filter(|(path, _)| path.starts_with(&name[..end])).filter_map(amount).collect(),
            )
        };
        (1..=name.len()).rev().find(|end| matches!(name[end - 1], Step::Index(_))).and_then(in_row)
    };
    rough.iter().filter_map(relocate).take(MAX_EXAMPLES).collect()
}

pub fn learn(document: &Json, examples: &[Example], currency: Currency) -> Result<Learned, String> {
    let mut all = Vec::new();
    leaves(document, &mut Vec::new(), &mut all);
    let inside = |row: &[Step<'_>]| -> Vec<&Leaf> { all.iter().filter(|(path, _)| path.starts_with(row)).collect() };
    // Each example's occurrences: the path of its row, and those of its name and price within that.
    let occurrences = |example: &Example| {
        let wanted = text::fold(&example.name);
        let names: Vec<_> = all.iter().filter(|(_, value)| text::fold(&value.text()) == wanted).take(10).collect();
        names.first().ok_or_else(|| no_name(example))?;
        let is_price =
            |(_, value): &&Leaf| value.price(None, currency).is_ok_and(|(amount, _)| amount == example.price);
        let mut found = Vec::new();
        for (name, _) in names {
            for end in (1..=name.len()).rev().filter(|end| matches!(name[end - 1], Step::Index(_))) {
                let prices = inside(&name[..end]).into_iter().filter(is_price).take(20);
                found.extend(prices.map(|(price, _)| (&name[..end], &name[end..], &price[end..])));
            }
        }
        if found.is_empty() { Err(no_price(example)) } else { Ok(found) }
    };
    let occurrences = examples.iter().map(occurrences).collect::<Result<Vec<_>, _>>()?;
    let shape = |(row, name, price): &(&[Step], &[Step], &[Step])| [row, name, price].map(|path| written(path, true));
    let common = occurrences[0]
        .iter()
        .filter(|occurrence| occurrences.iter().all(|own| own.iter().any(|other| shape(other) == shape(occurrence))));
    let (row, name, price) = (common.min_by_key(|(row, _, price)| (std::cmp::Reverse(row.len()), unlikeliness(price))))
        .ok_or("These hotels do not stand in one list. Choose two from the same list.")?;

    let mut fields = vec![("hotel", "name", Rule::new(written(name, true)))];
    // A price inside a list is one of several offers.
    let offers_end = price.iter().rposition(|step| matches!(step, Step::Index(_))).map_or(0, |at| at + 1);
    if offers_end > 0 {
        fields.push(("offer", "items", Rule::new(written(&price[..offers_end], true))));
    }
    let prices = vec![Rule::new(written(&price[offers_end..], true))];

    let own = inside(row);
    let mut rating_scale = None;
    for (field, keys) in KEYS {
        let rank = |path: &[Step]| Some((path.len(), keys.iter().position(|key| *key == last_key(path))?));
        let Some((_, path)) =
            own.iter().filter_map(|(path, _)| Some((rank(path)?, path))).min_by_key(|(rank, _)| *rank)
        else {
            continue;
        };
        if field == "rating" {
            let same = all
                .iter()
                .filter(|(other, _)| other.len() == path.len() && written(other, true) == written(path, true));
            rating_scale = scale_of(same.filter_map(|(_, value)| value.score()).map(|(score, _): (Decimal, _)| score));
        }
        if field != "rating" || rating_scale.is_some() {
            fields.push(("hotel", field, Rule::new(written(&path[row.len()..], false))));
        }
    }
    let is_next = |(path, value): &&Leaf| {
        path.len() <= 3
            && last_key(path).starts_with("next")
            && value.text().starts_with(['/', '?', 'h'])
            && value.text().contains(['/', '?'])
    };
    fields.extend(all.iter().find(is_next).map(|(path, _)| ("paging", "next_url", Rule::new(written(path, false)))));
    Ok(Learned { syntax: "json", items: written(row, true), prices, fields, rating_scale })
}
