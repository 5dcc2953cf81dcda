//! The `where` language: `stars = 5 or (pool and not price > 120)`.

use super::algebra::{Attribute, Condition};
use super::error::with_near_choice;
use super::filters::{FILTERS, Filter, FilterKind, UNKNOWN};
use super::schema::{self, PRICE};
use crate::language::{Argument, Message, message};
use crate::model::{Currency, Facility, Stay, text};
use regex::Regex;
use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;
use std::sync::LazyLock;

pub const WHERE_EXAMPLE: &str = "stars = 5 or (pool and price < 120)";
const MAX_LENGTH: usize = 2000;
const MAX_TERMS: usize = 100;
const MAX_DEPTH: usize = 32;

/// The stay and currency that a search's prices are stated for. With them, comparisons as people state them become
/// ranges of the schema's whole numbers.
#[derive(Clone, Copy)]
pub struct Units {
    pub stay: Stay,
    pub currency: Currency,
}

impl Units {
    /// `None` for an unknown operator. Only `!=` is true of an unknown value.
    pub fn compare(self, attribute: Attribute, operator: &str, number: Decimal) -> Option<Condition> {
        let (scale, least) = match Filter::of(attribute).map(|filter| &filter.kind) {
            None => (self.currency.unit() * i64::from(self.stay.nights()), 0),
            Some(FilterKind::Score) => (100, UNKNOWN + 1),
            Some(_) => (1, UNKNOWN + 1),
        };
        let scaled = number.saturating_mul(scale.into());
        let whole = |value: Decimal| value.to_i64().unwrap_or(i64::MAX);
        let floor = whole(scaled.floor());
        let ceiling = whole(scaled.ceil());
        let within = |low: i64, high: i64| Condition::Within(attribute, low.max(least)..=high);
        Some(match operator {
            "=" | "==" => within(ceiling, floor),
            "!=" | "<>" | "≠" => Condition::Not(Box::new(within(ceiling, floor))),
            "<" => within(least, ceiling - 1),
            "<=" | "≤" => within(least, floor),
            ">" => within(floor.saturating_add(1), i64::MAX),
            ">=" | "≥" => within(ceiling, i64::MAX),
            _ => return None,
        })
    }
}

/// Digits with at most one point. "1,200" is refused, since it reads two ways.
pub fn plain_number(text: &str) -> Option<Decimal> {
    let is_plain = text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
    if is_plain { text.parse().ok() } else { None }
}

pub fn has(facility: Facility) -> Condition {
    Condition::Within(schema::facility(facility), 1..=1)
}

/// The attributes that are compared with a number.
fn comparable() -> impl Iterator<Item = Attribute> {
    FILTERS.iter().filter(|filter| filter.is_number()).map(|filter| filter.attribute).chain([PRICE])
}

/// The language's own words, between commas.
pub fn where_words() -> String {
    comparable().map(schema::name).chain(["and", "or", "not"]).collect::<Vec<_>>().join(", ")
}

/// What a bare word asks for. `breakfast` is the hotel's facility, and `breakfast_included` the offer's board.
fn bare_word(word: &str) -> Option<Condition> {
    let of_filter = |filter: &Filter| match &filter.kind {
        FilterKind::Level(levels) => {
            let level = (levels.parse)(word).ok().filter(|level| *level > 1)?;
            Some(filter.condition(level))
        }
        FilterKind::Category(kinds) => (kinds.parse)(word).ok().map(|kind| filter.condition(kind)),
        FilterKind::Flag { .. } => (word == filter.key).then(|| filter.condition(1)),
        FilterKind::Count { .. } | FilterKind::Score => None,
    };
    Facility::named(word).map(has).or_else(|| FILTERS.iter().find_map(of_filter))
}

pub fn parse(source: &str, units: Units) -> Result<Condition, Message> {
    static TOKEN: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"[\w.,-]+|[<>=!]+|\S").expect("the token pattern is valid"));
    if source.chars().count() > MAX_LENGTH {
        return Err(message("error-long-text").with("most", MAX_LENGTH));
    }
    let source = source.to_lowercase();
    let tokens = TOKEN.find_iter(&source).map(|token| token.as_str()).collect();
    let mut parser = Parser { tokens, next: 0, terms: 0, units };
    let condition = parser.any(0)?;
    match parser.peek() {
        None => Ok(condition),
        Some(")") => Err(message("error-rule-bracket")),
        Some(_) => Err(parser.expected(any_word_of(&["and", "or"]))),
    }
}

fn any_word_of(words: &[&str]) -> Message {
    let quoted = words.iter().map(|word| message("quoted").with("text", word));
    message("verbatim").with("text", Argument::any_of(quoted))
}

/// A recursive descent parser of the `where` language. It limits the number of terms and their depth.
struct Parser<'a> {
    tokens: Vec<&'a str>,
    next: usize,
    terms: usize,
    units: Units,
}

impl<'a> Parser<'a> {
    fn peek(&self) -> Option<&'a str> {
        self.tokens.get(self.next).copied()
    }

    fn accept(&mut self, token: &str) -> bool {
        let found = self.peek() == Some(token);
        if found {
            self.next += 1;
        }
        found
    }

    fn expected(&self, what: Message) -> Message {
        let previous = self.next.checked_sub(1).map(|last| text::shorten(self.tokens[last], 40));
        let found = self.peek().map(|token| text::shorten(token, 40));
        let cause = match (previous, found) {
            (Some(previous), Some(found)) => message("error-rule-found").with("previous", previous).with("text", found),
            (Some(previous), None) => message("error-rule-end").with("previous", previous),
            (None, found) => message("error-rule-start").with("text", found.unwrap_or_default()),
        };
        cause.with("expected", what)
    }

    fn any(&mut self, depth: usize) -> Result<Condition, Message> {
        let mut parts = vec![self.all(depth)?];
        while self.accept("or") {
            parts.push(self.all(depth)?);
        }
        Ok(Condition::Any(parts))
    }

    fn all(&mut self, depth: usize) -> Result<Condition, Message> {
        let mut parts = vec![self.term(depth)?];
        while self.accept("and") {
            parts.push(self.term(depth)?);
        }
        Ok(Condition::All(parts))
    }

    fn term(&mut self, depth: usize) -> Result<Condition, Message> {
        if depth > MAX_DEPTH {
            return Err(message("error-rule-depth").with("most", MAX_DEPTH));
        }
        if self.accept("not") {
            return Ok(Condition::Not(Box::new(self.term(depth + 1)?)));
        }
        if self.accept("(") {
            let inner = self.any(depth + 1)?;
            return if self.accept(")") { Ok(inner) } else { Err(self.expected(any_word_of(&["and", "or", ")"]))) };
        }
        self.terms += 1;
        if self.terms > MAX_TERMS {
            return Err(message("error-rule-terms").with("most", MAX_TERMS));
        }
        let is_name = |word: &&str| word.starts_with(char::is_alphabetic) && !["and", "or"].contains(word);
        let word = self.peek().filter(is_name).ok_or_else(|| self.expected(message("expected-term")))?;
        self.next += 1;
        match comparable().find(|attribute| schema::name(*attribute) == word) {
            Some(attribute) => self.comparison(attribute),
            None => bare_word(word).ok_or_else(|| {
                let is_word = |attribute: &Attribute| {
                    Filter::of(*attribute)
                        .is_none_or(|filter| !matches!(filter.kind, FilterKind::Level(_) | FilterKind::Category(_)))
                };
                let numbers = comparable().map(schema::name).collect::<Vec<_>>().join(", ");
                let cause = message("error-rule-word").with("text", text::shorten(word, 40)).with("words", numbers);
                with_near_choice(cause, word, schema::HOTELS.attributes().filter(is_word).map(schema::name))
            }),
        }
    }

    fn comparison(&mut self, attribute: Attribute) -> Result<Condition, Message> {
        let no_operator = self.expected(message("expected-operator").with("operators", "= != < <= > >="));
        let operator = self.peek().filter(|token| !token.starts_with(char::is_alphanumeric));
        let operator = operator.ok_or_else(|| no_operator.clone())?;
        self.next += 1;
        let number = self.peek().and_then(plain_number).ok_or_else(|| self.expected(message("expected-number")))?;
        self.next += 1;
        self.units.compare(attribute, operator, number).ok_or(no_operator)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::query::algebra::Extent;

    fn parsed(source: &str) -> Result<Condition, Message> {
        let stay = Stay::new("2027-05-07".parse().unwrap(), "2027-05-10".parse().unwrap()).unwrap();
        parse(source, Units { stay, currency: Currency::EUR })
    }

    fn extent(source: &str) -> Extent {
        parsed(source).unwrap().extent(&schema::HOTELS)
    }

    fn holds(source: &str, value: i64) -> bool {
        parsed(source).unwrap().holds(&|_| Some(value)).unwrap()
    }

    #[test]
    fn not_binds_tighter_than_and_which_binds_tighter_than_or() {
        assert_eq!(extent("not pool and spa or gym"), extent("GYM OR ((not pool) and spa)"));
        assert_ne!(extent("not pool and spa or gym"), extent("not pool and (spa or gym)"));
    }

    #[test]
    fn the_nightly_price_is_compared_unrounded() {
        assert!(holds("price <= 100", 30_000));
        assert!(!holds("price <= 100", 30_001));
        assert!(holds("price>100", 30_001));
        assert!(holds("price < 33.334", 10_000));
        assert!(!holds("price = 33.333", 10_000));
    }

    #[test]
    fn an_unrated_hotel_fails_comparisons_and_passes_their_negations() {
        assert!(!holds("stars >= 1", UNKNOWN));
        assert!(!holds("stars <= 5", UNKNOWN));
        assert!(!holds("stars = 0", UNKNOWN));
        assert!(holds("not stars = 3", UNKNOWN));
        assert!(holds("stars != 3", UNKNOWN));
    }

    #[test]
    fn a_mistake_is_named() {
        for (source, cause) in [
            ("pool and (", "after “(”, but the rule ends there"),
            ("pool spa", "Expected “and” or “or” after “pool”, but found “spa”"),
            ("strs > 3", "Did you mean “stars”?"),
            ("stars 3", "one of = !="),
            ("stars => 3", "one of = !="),
            ("price < 1,200", "a number"),
            ("price < -5", "a number"),
            ("pool)", "closes nothing"),
            (&"(".repeat(500), "nested at most"),
            (&["spa"; 101].join(" or "), "at most 100"),
            (&" ".repeat(2001), "at most 2,000"),
        ] {
            let error = parsed(source).unwrap_err().to_string();
            assert!(error.contains(cause), "{source}: {error}");
        }
    }

    #[test]
    fn a_huge_number_is_only_a_bound_that_nothing_reaches() {
        assert!(!holds("price > 79228162514264337593543950335", 100));
        assert!(holds("price < 79228162514264337593543950335", 100));
    }
}
