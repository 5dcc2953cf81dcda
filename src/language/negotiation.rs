//! Chooses a visitor's language, formats and region from what their browser asks for.

use super::Language;
use icu_locale::subtags::Region;
use icu_locale::{LanguageIdentifier, LocaleExpander};

/// Too many countries speak these for the language alone to say where its speaker lives.
const LANGUAGES_OF_MANY_COUNTRIES: [&str; 4] = ["ar", "en", "es", "pt"];

/// What suits a visitor best.
pub struct Negotiated {
    pub language: &'static Language,
    /// Whose way of writing numbers and dates to follow. It is of the same language, such as `de-CH`.
    pub formats: LanguageIdentifier,
    /// Where the visitor seems to live.
    pub region: Option<Region>,
}

/// `wanted` are the browser's languages, the best first. `chosen` is from the language switch.
pub fn negotiate(wanted: &[LanguageIdentifier], chosen: Option<&'static Language>) -> Negotiated {
    let language_of = |tag: &LanguageIdentifier| Language::of_tag(&tag.to_string());
    let language = chosen.or_else(|| wanted.iter().find_map(language_of)).unwrap_or_else(Language::english);
    let region = region(wanted);
    let own = wanted.iter().find(|tag| language_of(tag).is_some_and(|own| own.tag == language.tag));
    let mut formats = own.cloned().or_else(|| language.tag.parse().ok()).unwrap_or(LanguageIdentifier::UNKNOWN);
    formats.region = formats.region.or(region);
    // The English messages are British.
    if formats.region.is_none() && language.tag == "en" {
        formats.region = Some(icu_locale::subtags::region!("GB"));
    }
    Negotiated { language, formats, region }
}

/// The region that the browser gives for its first language, or else the one where that is mostly spoken.
fn region(wanted: &[LanguageIdentifier]) -> Option<Region> {
    let first = wanted.first()?;
    let given = wanted.iter().filter(|tag| tag.language == first.language).find_map(|tag| tag.region);
    if given.is_some() || LANGUAGES_OF_MANY_COUNTRIES.contains(&first.language.as_str()) {
        return given;
    }
    let mut likely = first.clone();
    LocaleExpander::new_common().maximize(&mut likely);
    likely.region
}
