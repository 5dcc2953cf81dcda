//! The messages against each other and against the code that says them, and the choice of a locale.

use super::catalog::FILES;
use super::*;
use crate::model::{Board, Currency, Facility, Lodging, Money, PlaceKind};
use crate::query::Sort;
use crate::query::filters::FILTERS;
use regex::Regex;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// Each message and attribute of a file, as "id" or "id.attribute", with the variables that it writes out.
fn messages(text: &str) -> BTreeMap<String, BTreeSet<String>> {
    let start = Regex::new(r"^(?:([a-z][\w-]*)| +\.(\w+)) =").unwrap();
    let variable = Regex::new(r"\$(\w+)").unwrap();
    let mut all: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    let mut id = String::new();
    let mut key = String::new();
    for line in text.lines().filter(|line| !line.starts_with('#') && !line.is_empty()) {
        if let Some(found) = start.captures(line) {
            id = found.get(1).map_or(id, |own| own.as_str().to_owned());
            key = found.get(2).map_or(id.clone(), |attribute| format!("{id}.{}", attribute.as_str()));
        }
        let variables = all.entry(key.clone()).or_default();
        variables.extend(variable.captures_iter(line).map(|found| found[1].to_owned()));
    }
    all
}

fn english() -> BTreeMap<String, BTreeSet<String>> {
    messages(FILES.iter().find(|(tag, _)| *tag == "en").unwrap().1)
}

fn files_under(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] }).collect()
}

/// The text of each template and of each Rust file, without its tests.
fn sources() -> Vec<(PathBuf, String)> {
    let paths = ["src", "templates"].into_iter().flat_map(|folder| files_under(folder.as_ref()));
    let is_source = |path: &PathBuf| path.extension().is_some_and(|own| own == "rs" || own == "html");
    let read = |path: PathBuf| {
        let text = std::fs::read_to_string(&path).unwrap();
        let text = text.split("#[cfg(test)]\nmod tests {").next().unwrap().to_owned();
        (path, text)
    };
    paths.filter(is_source).filter(|path| !path.ends_with("tests.rs")).map(read).collect()
}

fn ids_said_in(source: &str) -> BTreeSet<String> {
    let said = Regex::new(r#"(?:[^.\w]message|\bsay)\("([\w-]+)"\)"#).unwrap();
    said.captures_iter(source).map(|found| found[1].to_owned()).collect()
}

#[test]
fn every_language_has_the_english_messages_and_no_others_with_the_same_variables() {
    let english = english();
    assert!(FILES.len() >= 8);
    for (tag, text) in FILES {
        assert!(tag.parse::<icu_locale::LanguageIdentifier>().is_ok(), "{tag}.ftl is not named by a language tag");
        if let Err((_, errors)) = fluent_bundle::FluentResource::try_new((*text).to_owned()) {
            panic!("{tag}.ftl cannot be parsed: {errors:?}");
        }
        let own = messages(text);
        let lacking: Vec<_> = english.keys().filter(|id| !own.contains_key(*id)).collect();
        let extra: Vec<_> = own.keys().filter(|id| !english.contains_key(*id)).collect();
        assert!(lacking.is_empty() && extra.is_empty(), "{tag}.ftl lacks {lacking:?}, and has no use for {extra:?}");
        for (id, variables) in &own {
            // A language without plurals has no use for a number that only chooses one.
            let mut wanted = english[id].clone();
            wanted.retain(|name| variables.contains(name) || !(id.starts_with("chip-") && name == "count"));
            assert_eq!(*variables, wanted, "the variables of {id} in {tag}.ftl");
        }
    }
}

#[test]
fn every_message_that_is_said_exists_and_every_one_that_exists_is_said() {
    let said: BTreeSet<_> = sources().iter().flat_map(|(_, text)| ids_said_in(text)).collect();
    let known: BTreeSet<_> = english().into_keys().filter(|id| !id.contains('.')).collect();
    assert_eq!(Vec::from_iter(said.difference(&known)), [""; 0], "these are missing from en.ftl");
    assert_eq!(Vec::from_iter(known.difference(&said)), [""; 0], "these are unused");
}

#[test]
fn whatever_says_a_message_gives_its_variables() {
    let english = english();
    for (path, text) in sources() {
        for id in ids_said_in(&text) {
            for variable in english.get(&id).into_iter().flatten() {
                assert!(text.contains(&format!(".with(\"{variable}\"")), "{}: {id} lacks ${variable}", path.display());
            }
        }
    }
}

#[test]
fn a_message_with_attributes_has_one_for_each_key_in_the_code() {
    let keys: [(&str, Vec<&str>); 6] = [
        ("board", Board::ALL.map(Board::key).into()),
        ("facility", Facility::all().map(Facility::key).collect()),
        ("filter-heading", FILTERS.iter().map(|filter| filter.key).collect()),
        ("lodging", Lodging::ALL.map(Lodging::key).into()),
        ("place-kind", PlaceKind::ALL.map(PlaceKind::key).into()),
        ("sort-order", Sort::ALL.map(Sort::key).into()),
    ];
    let wanted: BTreeSet<_> =
        keys.iter().flat_map(|(id, keys)| keys.iter().map(move |key| format!("{id}.{key}"))).collect();
    assert_eq!(BTreeSet::from_iter(english().into_keys().filter(|id| id.contains('.'))), wanted);
}

/// The words that a template would show as they stand: in its text, its labels, and the literals that it prints.
fn words_left_in(template: &str) -> Vec<String> {
    let without = |text: &str, pattern: &str| Regex::new(pattern).unwrap().replace_all(text, " ").into_owned();
    let found = |text: &str, pattern: &str| {
        Vec::from_iter(Regex::new(pattern).unwrap().captures_iter(text).map(|found| found[1].to_owned()))
    };
    let template = without(template, r"(?s)\{#.*?#\}");
    let code = found(&template, r"(?s)(\{\{.*?\}\}|\{%.*?%\})").concat();
    let is_prose = |literal: &String| literal.contains(|letter: char| letter == ' ' || letter.is_uppercase());
    let literals = found(&code, r#""([^"]*)""#).into_iter().filter(is_prose);
    let markup = without(&without(&template, r"(?s)\{\{.*?\}\}|\{%.*?%\}"), r#"(?s)<bdi translate="no">.*?</bdi>"#);
    let labels = found(&markup, r#"\b(?:alt|title|placeholder|aria-label)="([^"]*)""#);
    let text = without(&markup, r#"(?s)<[^>]*>|[\w-]+="[^"]*"|&\w+;|HyperHotel"#);
    let all = literals.chain(labels).chain([text]);
    all.flat_map(|text| found(&text, r"(\p{L}+)")).collect()
}

#[test]
fn no_english_is_left_in_a_travellers_template() {
    let left = words_left_in(
        r#"{# Note #}<p class="a" title="Tip">Hi {{ f("key", "Label") }}{% if a > b %}&nbsp;{% endif %}</p>"#,
    );
    assert_eq!(left, ["Label", "Tip", "Hi"]);

    let templates = sources().into_iter().filter(|(path, _)| path.parent().unwrap().ends_with("templates"));
    let checked = templates.map(|(path, text)| assert_eq!(words_left_in(&text), [""; 0], "{}", path.display()));
    assert!(checked.count() > 10);
}

fn locale(wanted: &str, chosen: &str) -> Locale {
    Locale::negotiate(&Vec::from_iter(wanted.split(',').filter_map(|tag| tag.parse().ok())), Language::of_tag(chosen))
}

#[test]
fn the_language_is_the_first_that_we_have_and_the_formats_follow_the_region() {
    for (wanted, chosen, expected) in [
        ("", "", "en-GB: €1,234.50, Fri 7 May, 1,000 hotels"),
        ("en-US,en", "", "en-US: €1,234.50, Fri, May 7, 1,000 hotels"),
        ("de,en-US", "", "de-DE: 1.234,50 €, Fr., 7. Mai, 1.000 Hotels"),
        ("nl-BE,fr", "", "fr-BE: 1 234,50 €, ven. 7 mai, 1 000 hôtels"),
        ("sv-SE", "", "en-SE: 1 234,50 €, Fri, 7 May, 1 000 hotels"),
        ("ja", "", "ja-JP: €1,234.50, 5月7日(金), 1,000軒"),
        ("en-US", "it", "it-US: 1234,50 €, ven 7 mag, 1000 hotel"),
        ("en-US", "xx", "en-US: €1,234.50, Fri, May 7, 1,000 hotels"),
    ] {
        let locale = locale(wanted, chosen);
        let money = locale.formats.money(Money::from_minor(123_450, Currency::EUR).unwrap());
        let day = locale.formats.day("2027-05-07".parse().unwrap());
        let written =
            format!("{}: {money}, {day}, {}", locale.formats.tag, locale.say("hotel-count").with("count", 1000_u32));
        assert_eq!(written.replace(['\u{a0}', '\u{202f}'], " "), expected);
    }
}

#[test]
fn the_home_currency_is_the_regions_and_is_not_guessed_from_a_language_of_many_countries() {
    let home =
        |wanted| Vec::from_iter(locale(wanted, "en").home_currencies().into_iter().map(Currency::code)).join(" ");
    assert_eq!(["en-US", "de-CH", "ja", "pt,pt-BR", "de,en-US"].map(home), ["USD", "CHF", "JPY", "BRL", "EUR"]);
    assert_eq!(["", "en", "ar", "es-419", "en-AQ", "qq"].map(home), [""; 6]);
}

#[test]
fn arabic_has_its_plurals_and_keeps_each_argument_apart_and_english_has_no_marks() {
    let arabic = locale("ar", "");
    let nights = [1_u8, 2, 3, 11].map(|count| arabic.say("night-count").with("count", count).to_string());
    let nouns: BTreeSet<_> =
        nights.iter().map(|text| text.replace(|letter: char| !letter.is_alphabetic(), "")).collect();
    assert_eq!(nouns.len(), 4, "{nights:?}");
    let pesos = arabic.formats.money(Money::from_minor(100, "MXN".parse().unwrap()).unwrap());
    assert!(pesos.ends_with("MX$\u{200e}"), "{pesos:?}");
    let via = message("via").with("site", "Trip.com");
    assert!(arabic.translate(&via).contains("\u{2068}Trip.com\u{2069}"));
    assert_eq!(via.to_string(), "via Trip.com");
}
