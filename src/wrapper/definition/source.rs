//! Walks a TOML file so that every complaint has a line, a key and a cause.

use crate::model::text::did_you_mean;
use std::fmt::Display;
use std::ops::RangeInclusive;
use std::time::Duration;
use toml::Spanned;
use toml::de::DeValue;

/// A mistake in a wrapper file, with its line, counted from 1.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("line {line}: {cause}")]
pub struct DefinitionError {
    pub line: usize,
    pub cause: String,
}

pub type Parsed<T> = Result<T, DefinitionError>;

pub fn line_at(text: &[u8], offset: usize) -> usize {
    1 + text.iter().take(offset).filter(|byte| **byte == b'\n').count()
}

/// A value in the file, with the keys that lead to it.
#[derive(Clone)]
pub struct TomlEntry<'a> {
    text: &'a str,
    path: String,
    offset: usize,
    pub value: &'a DeValue<'a>,
}

impl<'a> TomlEntry<'a> {
    pub fn root(text: &'a str, value: &'a DeValue<'a>) -> Self {
        Self { text, path: String::new(), offset: 0, value }
    }

    fn child(&self, key: &str, value: &'a Spanned<DeValue<'a>>) -> Self {
        let path = [self.path.as_str(), key].join(".").trim_matches('.').to_owned();
        Self { text: self.text, path, offset: value.span().start, value: value.get_ref() }
    }

    pub fn error(&self, cause: impl Display) -> DefinitionError {
        let cause = if self.path.is_empty() { cause.to_string() } else { format!("{}: {cause}", self.path) };
        DefinitionError { line: line_at(self.text.as_bytes(), self.offset), cause }
    }

    pub fn expected(&self, what: &str) -> DefinitionError {
        self.error(format!("expected {what}, but found {}.", self.describe()))
    }

    fn describe(&self) -> String {
        match self.value {
            DeValue::String(text) => format!("the text \"{}\"", crate::model::text::shorten(text, 40)),
            DeValue::Integer(number) => number.to_string(),
            DeValue::Array(_) => "a list".to_owned(),
            other => format!("a {}", other.type_str()),
        }
    }

    /// A table's entries in the order of the file.
    pub fn pairs(&self) -> Parsed<Vec<(&'a str, Self)>> {
        let table = self.value.as_table().ok_or_else(|| self.expected("a table"))?;
        let mut pairs: Vec<_> =
            table.iter().map(|(key, value)| (key.get_ref().as_ref(), self.child(key.get_ref(), value))).collect();
        pairs.sort_by_key(|(_, entry)| entry.offset);
        Ok(pairs)
    }

    /// Requires a table with no keys but `known`, which are separated by spaces.
    pub fn with_keys(self, known: &str) -> Parsed<Self> {
        let keys = known.split_whitespace();
        match self.pairs()?.into_iter().find(|(key, _)| !keys.clone().any(|known| known == *key)) {
            None => Ok(self),
            Some((key, entry)) => {
                let mut hint = did_you_mean(key, keys.clone());
                if hint.is_empty() {
                    hint = format!(" The keys here are {}.", keys.collect::<Vec<_>>().join(", "));
                }
                Err(entry.error(format!("unknown key.{hint}")))
            }
        }
    }

    pub fn get(&self, key: &str) -> Option<Self> {
        self.value.get(key).map(|value| self.child(key, value))
    }

    pub fn require(&self, key: &str) -> Parsed<Self> {
        self.get(key).ok_or_else(|| self.error(format!("`{key}` is missing.")))
    }

    pub fn optional<T>(&self, key: &str, read: impl FnOnce(&Self) -> Parsed<T>) -> Parsed<Option<T>> {
        self.get(key).as_ref().map(read).transpose()
    }

    /// A list's entries. A lone value counts as a list of one.
    pub fn entries(&self) -> Vec<Self> {
        match self.value.as_array() {
            Some(list) => list.iter().map(|value| self.child("", value)).collect(),
            None => vec![self.clone()],
        }
    }

    pub fn list<T>(&self, key: &str, read: impl FnMut(&Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.get(key).map(|entry| entry.entries()).unwrap_or_default().iter().map(read).collect()
    }

    pub fn text(&self) -> Parsed<&'a str> {
        self.value.as_str().ok_or_else(|| self.expected("text in quotes"))
    }

    /// Text, or a number or flag written without quotes.
    pub fn scalar(&self) -> Parsed<String> {
        match self.value {
            DeValue::Integer(number) => Ok(number.to_string()),
            DeValue::Float(number) => Ok(number.to_string()),
            DeValue::Boolean(flag) => Ok(flag.to_string()),
            _ => self.text().map(str::to_owned),
        }
    }

    pub fn parse<T, E: Display>(&self, parse: impl FnOnce(&'a str) -> Result<T, E>) -> Parsed<T> {
        parse(self.text()?).map_err(|cause| self.error(cause))
    }

    pub fn flag(&self) -> Parsed<bool> {
        self.value.as_bool().ok_or_else(|| self.expected("true or false"))
    }

    pub fn number(&self, range: RangeInclusive<usize>) -> Parsed<usize> {
        let number =
            self.value.as_integer().and_then(|number| usize::from_str_radix(number.as_str(), number.radix()).ok());
        let expected = || self.expected(&format!("a whole number from {} to {}", range.start(), range.end()));
        number.filter(|number| range.contains(number)).ok_or_else(expected)
    }

    /// A time of at most `longest`, which is written in the same way.
    pub fn duration(&self, longest: &str) -> Parsed<Duration> {
        let time = self.value.as_str().and_then(|text| humantime::parse_duration(text).ok());
        time.filter(|time| humantime::parse_duration(longest).is_ok_and(|longest| *time <= longest))
            .ok_or_else(|| self.expected(&format!("a time such as \"30s\" or \"2m\", up to \"{longest}\"")))
    }

    pub fn choice<T: Copy>(&self, choices: &[(&str, T)]) -> Parsed<T> {
        let text = self.value.as_str().unwrap_or_default();
        choices.iter().find(|(word, _)| word.eq_ignore_ascii_case(text)).map(|(_, choice)| *choice).ok_or_else(|| {
            let words: Vec<_> = choices.iter().map(|(word, _)| format!("\"{word}\"")).collect();
            self.expected(&words.join(" or "))
        })
    }
}
