//! Unpacks and indexes the gazetteer, so that the program reads it where it lies and need load nothing at its start.
//! The module that reads each table describes it.

use crate::fold::fold;
use crate::name_key::{NameClass, letter_set, plain_key, short_key};
use crate::place_kind::PlaceKind;
use std::collections::{HashMap, HashSet};
use std::error::Error;
use std::fmt::Write;
use std::io::Read;
use std::path::Path;

const DATA: &str = "src/model/gazetteer/data/places.tsv.gz";
const LOCAL_NAMES: &str = "src/model/gazetteer/data/local_names.tsv";

/// Only so many of the most important places are found through a typo, which keeps that quick.
const PLACES_WITH_TYPOS: u32 = 40_000;
/// The same, for their other names.
const PLACES_WITH_TYPOS_IN_OTHER_NAMES: u32 = 2500;

/// The tables, as far as the lines have been read. A place's number is that of its line.
#[derive(Default)]
struct Tables {
    records: String,
    headers: Vec<u8>,
    other_names: String,
    outlines: Vec<u8>,
    ids: Vec<(u32, u32)>,
    positions: Vec<(f32, f32, u32)>,
    names: Vec<(String, u32, NameClass)>,
}

pub fn index(output: &Path) -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed={DATA}");
    let mut text = String::new();
    flate2::read::GzDecoder::new(std::fs::File::open(DATA)?).read_to_string(&mut text)?;
    let mut tables = Tables::default();
    for (line, number) in text.lines().zip(0..) {
        tables.add(line, number).map_err(|cause| format!("{DATA}, line {}: {cause}", number + 1))?;
    }
    println!("cargo::rerun-if-changed={LOCAL_NAMES}");
    let numbers = text.lines().filter_map(|line| line.split('\t').next()).zip(0..).collect();
    tables.add_local_names(&std::fs::read_to_string(LOCAL_NAMES)?, &numbers);
    Ok(tables.write(output)?)
}

impl Tables {
    fn add(&mut self, line: &str, number: u32) -> Result<(), Box<dyn Error>> {
        let fields: Vec<&str> = line.split('\t').collect();
        let [id, kind, name, _, _, _, _, latitude, longitude, _, importance, .., usual, other, codes, outline] =
            fields[..]
        else {
            return Err("too few fields".into());
        };
        let kind = PlaceKind::named(kind).ok_or("unknown kind")?;
        self.headers.extend((self.records.len() as u32).to_le_bytes());
        self.headers.extend([(importance.parse::<f64>()? * 25.0).round() as u8, kind as u8]);
        self.records += &fields[..fields.len() - 4].join("\t");

        // Names and outlines are seldom read. Kept apart, they take no memory until they are.
        write!(self.records, "\t{}\t{}\t{}", self.other_names.len(), other.len(), usual.len() + 1)?;
        write!(self.other_names, "{other}|{usual}")?;
        let corners = corners(outline)?;
        writeln!(self.records, "\t{}\t{}", self.outlines.len(), corners.len())?;
        self.outlines.extend(corners);

        if let Ok(geonames_id) = id.parse() {
            self.ids.push((geonames_id, number));
        }
        self.positions.push((latitude.parse()?, longitude.parse()?, number));
        self.add_name(name, number, NameClass::Own);
        for name in usual.split('|') {
            self.add_name(name, number, NameClass::Usual);
        }
        for name in other.split('|') {
            let is_abbreviation = name.bytes().all(|letter| letter.is_ascii_uppercase());
            self.add_name(name, number, if is_abbreviation { NameClass::Abbreviation } else { NameClass::Other });
        }
        for code in codes.split('|') {
            self.add_name(
                code,
                number,
                if kind == PlaceKind::Airport { NameClass::AirportCode } else { NameClass::Qualifier },
            );
        }
        Ok(())
    }

    /// Lets a name that the pages show be typed. One that any place has already is left out, so it keeps its meaning.
    fn add_local_names(&mut self, text: &str, numbers_by_id: &HashMap<&str, u32>) {
        let known: HashSet<_> = self.names.iter().map(|(key, ..)| key.clone()).collect();
        for line in text.lines() {
            let mut fields = line.split('\t');
            let Some(number) = fields.next().and_then(|id| numbers_by_id.get(id)) else { continue };
            for (_, name) in fields.filter_map(|field| field.split_once(':')) {
                let key = plain_key(&fold(name));
                if !key.is_empty() && !known.contains(&key) {
                    self.names.push((key, *number, NameClass::Other));
                }
            }
        }
    }

    fn add_name(&mut self, name: &str, number: u32, class: NameClass) {
        let folded = fold(name);
        let plain = plain_key(&folded);
        let short = short_key(&folded);
        if short != plain && !short.is_empty() {
            self.names.push((short, number, class));
        }
        if !plain.is_empty() {
            self.names.push((plain, number, class));
        }
    }

    fn write(mut self, output: &Path) -> std::io::Result<()> {
        self.ids.sort_unstable();
        self.positions.sort_by(|a, b| a.0.total_cmp(&b.0));
        self.names.sort_unstable();
        self.names.dedup();
        let mut keys = String::new();
        let mut names = Vec::new();
        let mut well_known_names = Vec::new();
        for namesakes in self.names.chunk_by(|a, b| a.0 == b.0) {
            for (key, number, class) in namesakes {
                let entry = [(keys.len() as u32).to_le_bytes(), (number << 8 | *class as u32).to_le_bytes()].concat();
                names.extend(&entry);
                if is_worth_a_typo(*number, *class) {
                    well_known_names.extend(entry);
                    well_known_names.extend(letter_set(key).to_le_bytes());
                }
            }
            keys += &namesakes[0].0;
            keys.push('\n');
        }
        let ids = self.ids.iter().flat_map(|(id, number)| [id.to_le_bytes(), number.to_le_bytes()]);
        let positions = (self.positions.iter()).flat_map(|(latitude, longitude, number)| {
            [latitude.to_le_bytes(), longitude.to_le_bytes(), number.to_le_bytes()]
        });
        let write = |name: &str, bytes: &[u8]| std::fs::write(output.join(format!("places.{name}")), bytes);
        write("records", self.records.as_bytes())?;
        write("headers", &self.headers)?;
        write("other_names", self.other_names.as_bytes())?;
        write("outlines", &self.outlines)?;
        write("ids", &ids.flatten().collect::<Vec<_>>())?;
        write("positions", &positions.flatten().collect::<Vec<_>>())?;
        write("keys", keys.as_bytes())?;
        write("well_known_names", &well_known_names)?;
        write("names", &names)
    }
}

fn is_worth_a_typo(number: u32, class: NameClass) -> bool {
    match class {
        NameClass::Own | NameClass::Usual => number < PLACES_WITH_TYPOS,
        NameClass::Other => number < PLACES_WITH_TYPOS_IN_OTHER_NAMES,
        NameClass::Abbreviation | NameClass::AirportCode | NameClass::Qualifier => false,
    }
}

/// The data has each corner as the step from the one before.
fn corners(outline: &str) -> Result<Vec<u8>, Box<dyn Error>> {
    let mut corner = [0_i32; 2];
    let mut bytes = Vec::new();
    for (nth, step) in outline.split_whitespace().enumerate() {
        corner[nth % 2] += step.parse::<i32>()?;
        bytes.extend(corner[nth % 2].to_le_bytes());
    }
    Ok(bytes)
}
