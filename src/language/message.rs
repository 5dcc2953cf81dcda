//! Something to be said, in no language yet.

use super::Locale;
use crate::model::{Currency, Money, Place};
use chrono::NaiveDate;
use std::borrow::Cow;
use std::fmt;

/// A message of `locales/` with its arguments. It displays itself in English.
#[derive(Clone, Debug)]
pub struct Message {
    pub(super) id: &'static str,
    pub(super) attribute: Option<&'static str>,
    pub(super) arguments: Vec<(&'static str, Argument)>,
}

/// The value of one of a message's variables. Each locale writes it in its own way.
#[derive(Clone, Debug)]
pub enum Argument {
    Text(String),
    /// It also chooses the plural form.
    Number(f64),
    Money(Money),
    Date(NaiveDate),
    /// It is written by its name alone.
    Place(Box<Place>),
    Message(Message),
    /// "A, B and C".
    AllOf(Vec<Argument>),
    /// "A, B or C".
    AnyOf(Vec<Argument>),
}

/// What can be an [`Argument`]. Templates pass their values behind any number of references.
pub trait ToArgument {
    fn to_argument(&self) -> Argument;
}

/// Write the id as a literal, so that the tests can find it.
pub fn message(id: &'static str) -> Message {
    Message { id, attribute: None, arguments: Vec::new() }
}

impl Message {
    /// An English sentence, for an error that only the API or an admin can meet.
    pub fn untranslated(text: impl ToString) -> Self {
        message("verbatim").with("text", text.to_string())
    }

    /// One of the message's attributes in place of its value, such as `.wifi` of `facility`.
    pub fn attribute(self, key: &'static str) -> Self {
        Self { attribute: Some(key), ..self }
    }

    pub fn with(mut self, variable: &'static str, value: impl ToArgument) -> Self {
        self.arguments.push((variable, value.to_argument()));
        self
    }

    /// This sentence, and then another.
    pub fn then(self, next: Self) -> Self {
        message("two-sentences").with("first", self).with("second", next)
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        thread_local!(static ENGLISH: Locale = Locale::negotiate(&[], None));
        ENGLISH.with(|english| f.write_str(&english.translate(self)))
    }
}

impl Argument {
    pub fn all_of(items: impl IntoIterator<Item: ToArgument>) -> Self {
        Self::AllOf(items.into_iter().map(|item| item.to_argument()).collect())
    }

    pub fn any_of(items: impl IntoIterator<Item: ToArgument>) -> Self {
        Self::AnyOf(items.into_iter().map(|item| item.to_argument()).collect())
    }
}

impl<T: ToArgument + ?Sized> ToArgument for &T {
    fn to_argument(&self) -> Argument {
        (**self).to_argument()
    }
}

macro_rules! arguments {
    ($($($type:ty),+ => |$value:ident| $argument:expr;)+) => {
        $($(impl ToArgument for $type {
            fn to_argument(&self) -> Argument {
                let $value = self;
                $argument
            }
        })+)+
    };
}

arguments! {
    Argument => |argument| argument.clone();
    Message => |message| Argument::Message(message.clone());
    str, String, Cow<'_, str>, Box<str>, Currency => |text| Argument::Text(text.to_string());
    u8, u16, u32 => |number| Argument::Number(f64::from(*number));
    f64 => |number| Argument::Number(*number);
    u64, i64, usize => |number| Argument::Number(*number as f64);
    Money => |money| Argument::Money(*money);
    NaiveDate => |date| Argument::Date(*date);
    Place => |place| Argument::Place(Box::new(place.clone()));
}
