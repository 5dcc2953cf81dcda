//! The languages: one for each Fluent file in `locales/`.

use fluent_bundle::{FluentBundle, FluentResource};
use std::sync::LazyLock;

/// Each file's stem, which is a language tag, and its text.
pub(super) const FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/locales.rs"));

static LANGUAGES: LazyLock<Vec<Language>> = LazyLock::new(|| FILES.iter().map(Language::read).collect());

/// A language that the pages are translated into.
pub struct Language {
    pub tag: &'static str,
    /// Its name in itself, such as "Deutsch".
    pub name: String,
    pub is_right_to_left: bool,
    pub(super) messages: FluentResource,
}

impl Language {
    pub fn all() -> &'static [Self] {
        &LANGUAGES
    }

    pub fn english() -> &'static Self {
        Self::of_tag("en").expect("locales/en.ftl is compiled in")
    }

    /// The one that serves a tag best: `de` for `de-CH`, unless there is a file for `de-CH` itself.
    pub fn of_tag(tag: &str) -> Option<&'static Self> {
        let serves =
            |own: &&Self| tag.strip_prefix(own.tag).is_some_and(|rest| rest.is_empty() || rest.starts_with('-'));
        Self::all().iter().filter(serves).max_by_key(|own| own.tag.len())
    }

    /// A message that cannot be parsed is left out, and a test names it.
    fn read((tag, text): &(&'static str, &str)) -> Self {
        let text = text.trim_start_matches('\u{feff}').to_owned();
        let messages = FluentResource::try_new(text).unwrap_or_else(|(readable, _)| readable);
        let mut bundle = FluentBundle::new(Vec::new());
        bundle.add_resource_overriding(&messages);
        let say = |id: &str| {
            let pattern = bundle.get_message(id).and_then(|message| message.value());
            pattern.map(|pattern| bundle.format_pattern(pattern, None, &mut Vec::new()).into_owned())
        };
        let name = say("language-name").unwrap_or_else(|| (*tag).to_owned());
        let is_right_to_left = say("language-direction").is_some_and(|direction| direction == "rtl");
        Self { tag, name, is_right_to_left, messages }
    }
}
