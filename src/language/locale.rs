//! Puts messages into one visitor's language.

use super::formats::{Formats, RIGHT_TO_LEFT_MARK};
use super::message::ToArgument;
use super::negotiation::{Negotiated, negotiate};
use super::{Argument, Language, Message, message};
use crate::model::{Currency, Place, gazetteer};
use fluent_bundle::{FluentArgs, FluentBundle, FluentResource, FluentValue};
use icu_locale::LanguageIdentifier;
use icu_locale::subtags::Region;
use intl_memoizer::{IntlLangMemoizer, Memoizable};
use std::borrow::Cow;
use std::fmt;

/// One visitor's language, with their region's way of writing numbers and dates.
pub struct Locale {
    /// Tells it from every other locale that has been made.
    pub serial: u64,
    pub language: &'static Language,
    pub formats: Formats,
    region: Option<Region>,
    bundle: FluentBundle<&'static FluentResource>,
}

/// A message in a locale. It takes its arguments, and then displays itself.
pub struct Translation<'a> {
    locale: &'a Locale,
    message: Message,
}

impl Locale {
    /// `wanted` are the browser's languages, the best first. `chosen` is from the language switch.
    pub fn negotiate(wanted: &[LanguageIdentifier], chosen: Option<&'static Language>) -> Self {
        let Negotiated { language, formats, region } = negotiate(wanted, chosen);
        let mut bundle = FluentBundle::new(Vec::from_iter(formats.to_string().parse().ok()));
        bundle.add_resource_overriding(&Language::english().messages);
        bundle.add_resource_overriding(&language.messages);
        // The marks keep a Latin name or a number from changing places with its neighbours.
        bundle.set_use_isolating(language.is_right_to_left);
        bundle.set_formatter(Some(write_number));
        Self { serial: fastrand::u64(..), language, formats: Formats::new(formats), region, bundle }
    }

    /// Write the id as a literal, so that the tests can find it.
    pub fn say(&self, id: &'static str) -> Translation<'_> {
        Translation { locale: self, message: message(id) }
    }

    pub fn translate(&self, message: &Message) -> Cow<'_, str> {
        let pattern = self.bundle.get_message(message.id).and_then(|found| match message.attribute {
            Some(key) => Some(found.get_attribute(key)?.value()),
            None => found.value(),
        });
        let Some(pattern) = pattern else {
            tracing::error!("the message {} {:?} is missing", message.id, message.attribute);
            return message.id.into();
        };
        let arguments: FluentArgs = message.arguments.iter().map(|(name, value)| (*name, self.value(value))).collect();
        let mut errors = Vec::new();
        let text = self.bundle.format_pattern(pattern, Some(&arguments), &mut errors);
        if !errors.is_empty() {
            tracing::error!("the message {} in {} is faulty: {errors:?}", message.id, self.language.tag);
        }
        text
    }

    /// "2 adults, 1 room", with the language's own comma.
    pub fn with_commas(&self, parts: &[impl AsRef<str>]) -> String {
        let parts: Vec<_> = parts.iter().map(AsRef::as_ref).filter(|part| !part.is_empty()).collect();
        self.in_own_direction(parts.join(&self.translate(&message("comma"))))
    }

    /// "Double room · Taxes included".
    pub fn with_dots(&self, parts: impl IntoIterator<Item = String>) -> String {
        self.in_own_direction(Vec::from_iter(parts).join(" · "))
    }

    /// The place's name in the language, if the gazetteer has that, and else its own.
    pub fn place_name<'a>(&self, place: &'a Place) -> &'a str {
        gazetteer::local_name(place, self.language.tag).unwrap_or(&place.name)
    }

    /// The currencies of the country where the visitor seems to live.
    pub fn home_currencies(&self) -> Vec<Currency> {
        self.region.map(|region| Currency::of_country(region.as_str())).unwrap_or_default()
    }

    fn value<'a>(&'a self, argument: &'a Argument) -> FluentValue<'a> {
        match argument {
            Argument::Number(number) => (*number).into(),
            _ => self.written(argument).into(),
        }
    }

    fn written<'a>(&'a self, argument: &'a Argument) -> Cow<'a, str> {
        let each = |items: &[Argument]| Vec::from_iter(items.iter().map(|item| self.written(item).into_owned()));
        match argument {
            Argument::Text(text) => text.into(),
            Argument::Number(number) => self.formats.number(number).into(),
            Argument::Money(money) => self.formats.money(*money).into(),
            Argument::Date(date) => self.formats.date(*date).into(),
            Argument::Place(place) => self.place_name(place).into(),
            Argument::Message(message) => self.translate(message),
            Argument::AllOf(items) => self.in_own_direction(self.formats.all_of(&each(items))).into(),
            Argument::AnyOf(items) => self.in_own_direction(self.formats.any_of(&each(items))).into(),
        }
    }

    /// Makes an Arabic text run from right to left, though it begin with a Latin name.
    fn in_own_direction(&self, mut text: String) -> String {
        if self.language.is_right_to_left && !text.is_empty() {
            text.insert(0, RIGHT_TO_LEFT_MARK);
        }
        text
    }
}

impl Translation<'_> {
    pub fn attribute(self, key: &'static str) -> Self {
        Self { message: self.message.attribute(key), ..self }
    }

    pub fn with(self, variable: &'static str, value: impl ToArgument) -> Self {
        Self { message: self.message.with(variable, value), ..self }
    }
}

impl fmt::Display for Translation<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.locale.translate(&self.message))
    }
}

impl ToArgument for Translation<'_> {
    fn to_argument(&self) -> Argument {
        self.message.to_argument()
    }
}

/// Fluent chooses a number's plural form, but would write it plainly.
fn write_number(value: &FluentValue, memoizer: &IntlLangMemoizer) -> Option<String> {
    let FluentValue::Number(number) = value else { return None };
    memoizer.with_try_get((), |formats: &Formats| formats.number(number.value)).ok()
}

impl Memoizable for Formats {
    type Args = ();
    type Error = icu_locale::ParseError;

    fn construct(tag: unic_langid::LanguageIdentifier, (): ()) -> Result<Self, Self::Error> {
        tag.to_string().parse().map(Self::new)
    }
}
