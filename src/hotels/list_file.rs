//! Reads a list of hotels from CSV, as people and spreadsheets save it.

use crate::hotels::matching::Facts;
use crate::model::{Position, text};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// Each column, and the other headings that it goes by.
const COLUMNS: [&[&str]; 9] = [
    &["id", "hotel id"],
    &["name", "hotel name", "hotel"],
    &["address", "street", "street address"],
    &["city", "town"],
    &["country", "country code"],
    &["postcode", "post code", "postal code", "zip", "zip code"],
    &["latitude", "lat"],
    &["longitude", "lon", "lng", "long"],
    &["stars", "star rating"],
];
/// A title and notes may stand above the heading.
const MAX_HEADING_ROW: usize = 30;

/// The hotels of one CSV file, each with its id, and the warnings from reading it.
pub struct HotelList {
    pub rows: Vec<(String, Facts)>,
    /// What was guessed, or could not be used.
    pub warnings: Vec<String>,
}

pub fn read(bytes: &[u8], encoding: Option<&'static Encoding>) -> Result<HotelList, String> {
    let mut warnings = Vec::new();
    let text = decode(bytes, encoding, &mut warnings)?.replace("\r\n", "\n").replace('\r', "\n");
    let found = [b',', b';', b'\t', b'|'].into_iter().find_map(|delimiter| {
        let mut records = csv::ReaderBuilder::new()
            .has_headers(false)
            .flexible(true)
            .delimiter(delimiter)
            .from_reader(text.as_bytes())
            .into_records();
        let heading = records
            .by_ref()
            .take(MAX_HEADING_ROW)
            .flatten()
            .find(|record| position(record, 0).is_some() && position(record, 1).is_some())?;
        Some((heading, records))
    });
    let (heading, records) = found.ok_or_else(|| match text.lines().find(|line| !line.trim().is_empty()) {
        Some(first) => format!(
            "no row names the columns `id` and `name`. The first is “{}”",
            text::shorten(&text::tidy(first), 80)
        ),
        None => "it is empty".to_owned(),
    })?;
    let columns: [_; COLUMNS.len()] = std::array::from_fn(|column| position(&heading, column));
    let unused: Vec<_> = heading
        .iter()
        .enumerate()
        .filter(|(at, title)| !columns.contains(&Some(*at)) && !title.trim().is_empty())
        .collect();
    warnings.extend(unused.iter().map(|(_, title)| format!("the column “{}” is not used", text::tidy(title))));

    let mut rows = Vec::new();
    let mut ids = std::collections::HashSet::new();
    for record in records {
        let record = record.map_err(|error| error.to_string())?;
        let line = record.position().map_or(0, csv::Position::line);
        if record.iter().skip(heading.len()).any(|cell| !cell.trim().is_empty()) {
            return Err(format!(
                "line {line} has more cells than the heading. Put quotes around text that holds the separator"
            ));
        }
        let runs_to_the_end = |cell: &str| cell.trim_end().contains('\n') && text.ends_with(cell);
        if record.iter().any(|cell| cell.lines().count() > 10 || runs_to_the_end(cell)) {
            return Err(format!("line {line} opens a quote that seems never to close"));
        }
        let cells = columns.map(|column| column.and_then(|at| record.get(at)).map(text::tidy).unwrap_or_default());
        let [id, name, address, city, country, postcode, latitude, longitude, stars] = cells;
        if id.is_empty() || name.is_empty() {
            if record.iter().any(|cell| !cell.trim().is_empty()) {
                warnings.push(format!("line {line} was left out: it lacks an id or a name"));
            }
            continue;
        }
        if !ids.insert(id.clone()) {
            warnings.push(format!("line {line}: an earlier row has the id “{}” too", text::shorten(&id, 30)));
        }
        let mut number = |cell: &str, column: &str, most: f64| {
            let number = cell
                .replace(',', ".")
                .replace('−', "-")
                .trim_start_matches('\'')
                .parse()
                .ok()
                .filter(|number: &f64| number.abs() <= most);
            let is_blank = matches!(text::fold(cell).as_str(), "" | "n a" | "na" | "null" | "none" | "nan");
            if number.is_none() && !is_blank {
                warnings.push(format!("line {line}: the {column} “{}” is not used", text::shorten(cell, 30)));
            }
            number
        };
        let position = number(&latitude, "latitude", 90.0).zip(number(&longitude, "longitude", 180.0));
        let stars = number(stars.trim_end_matches(|c: char| "star*★- ".contains(c)), "number of stars", 7.0)
            .filter(|stars| *stars > 0.0);
        let position = position.and_then(|(latitude, longitude)| Position::new(latitude, longitude));
        rows.push((id, Facts { name, address, city, country, postcode, position, stars, is_lodging: false }));
    }
    Ok(HotelList { rows, warnings })
}

fn position(heading: &csv::StringRecord, column: usize) -> Option<usize> {
    COLUMNS[column].iter().find_map(|name| heading.iter().position(|title| text::fold(title) == *name))
}

fn decode(bytes: &[u8], stated: Option<&'static Encoding>, warnings: &mut Vec<String>) -> Result<String, String> {
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        return Err("this is a spreadsheet's own file. Save it as CSV".to_owned());
    }
    let encoding = stated.or(Encoding::for_bom(bytes).map(|(encoding, _)| encoding)).unwrap_or_else(|| match bytes {
        [0, 1..=255, ..] => UTF_16BE,
        [1..=255, 0, ..] => UTF_16LE,
        _ if crate::wrapper::is_mostly_utf_8(bytes) => UTF_8,
        _ => {
            let mut detector = chardetng::EncodingDetector::new(chardetng::Iso2022JpDetection::Deny);
            detector.feed(bytes, true);
            let guess = detector.guess(None, chardetng::Utf8Detection::Deny);
            warnings
                .push(format!("it is not UTF-8, and was read as {}. If that is wrong, give --encoding", guess.name()));
            guess
        }
    });
    let (text, encoding, is_damaged) = encoding.decode(bytes);
    if text.contains('\0') {
        return Err("it is not text, or is in UTF-32. Save it as CSV in UTF-8".to_owned());
    }
    if is_damaged {
        warnings.push(format!("some bytes are not {}, and were passed over", encoding.name()));
    }
    Ok(text.into_owned())
}
