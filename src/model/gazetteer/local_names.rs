//! Places' and countries' names in other languages, for showing.

use crate::model::{Place, PlaceKind};
use foldhash::HashMap;
use std::sync::LazyLock;

/// For a place's id or a country's code: its names, as in `de:Lissabon<TAB>fr:Lisbonne`.
static NAMES: LazyLock<HashMap<&str, &str>> =
    LazyLock::new(|| include_str!("data/local_names.tsv").lines().filter_map(|line| line.split_once('\t')).collect());

/// `None` if the language has no other name for it than its own, or none is known.
pub fn local_name(place: &Place, language_tag: &str) -> Option<&'static str> {
    match place.kind {
        PlaceKind::Country => local_country_name(place.country, language_tag),
        _ => look_up(&place.id.to_string(), language_tag),
    }
}

pub fn local_country_name(code: &str, language_tag: &str) -> Option<&'static str> {
    look_up(code, language_tag)
}

fn look_up(key: &str, language_tag: &str) -> Option<&'static str> {
    // The gazetteer's own names are the English ones, so an English page need not load the table.
    let language = language_tag.split('-').next().filter(|language| *language != "en")?;
    NAMES.get(key)?.split('\t').find_map(|name| name.strip_prefix(language)?.strip_prefix(':'))
}
