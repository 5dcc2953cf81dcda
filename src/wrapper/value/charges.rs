//! What a site's words on taxes and fees mean for the total. An amount is added only when that is plain.

use super::{DecimalMark, Value, pattern, price};
use crate::model::Currency;
use regex::Regex;
use rust_decimal::Decimal;
use std::sync::LazyLock;

/// What a site's words on taxes and fees add to a price.
#[derive(Debug, PartialEq)]
pub enum Extra {
    /// Zero when the price holds them already.
    Add(Decimal),
    Unclear,
}

/// `nightly` is whether the price beside it is for one night.
pub fn read(value: &Value, mark: Option<DecimalMark>, currency: Currency, nightly: bool) -> Extra {
    static INCLUDED: LazyLock<Regex> = LazyLock::new(|| pattern(r"(?i)\b(?:in[ck]l|compris|inbegr|termasuk)|税込"));
    static DENIED: LazyLock<Regex> =
        LazyLock::new(|| pattern(r"(?i)\b(?:not|no|non|nicht|não|niet|belum|ex[ck]l\w*|plus|may)\b|\+"));
    static EACH_GUEST: LazyLock<Regex> =
        LazyLock::new(|| pattern(r"(?i)(?:\b(?:per|pro|par|por|a)\b|/)\s*(?:pers|pessoa|adult|guest)|\bp\.?p\b"));
    static EACH_NIGHT: LazyLock<Regex> =
        LazyLock::new(|| pattern(r"(?i)(?:\b(?:per|pro|par|por|a)\b|/)\s*(?:night|day|nacht|nuit|noche|noite|notte)"));
    static ONLY_AN_AMOUNT: LazyLock<Regex> =
        LazyLock::new(|| pattern(r"(?i)^(?:[^\pL%]|tax(?:es)?|fees?|charges|and|plus)*$"));

    let Value::Text(_) = value else {
        let amount = value.price(mark, currency).ok().filter(|(_, own)| *own == currency);
        return amount.map_or(Extra::Unclear, |(amount, _)| Extra::Add(amount));
    };
    let text = value.text();
    if INCLUDED.is_match(&text) && !DENIED.is_match(&text) {
        return Extra::Add(Decimal::ZERO);
    }
    let mut amounts = price::read_signed(&text, mark, currency);
    if amounts.is_empty() && ONLY_AN_AMOUNT.is_match(&text) {
        amounts.push(value.price(mark, currency));
    }
    let other_basis = EACH_GUEST.is_match(&text) || (!nightly && EACH_NIGHT.is_match(&text));
    // Several amounts are a sum only if each after the first is joined on.
    let is_sum = amounts.len() == 1
        || (amounts.len() > 1 && text.matches('+').count() + text.matches(" and ").count() + 1 >= amounts.len());
    let sum = amounts
        .into_iter()
        .try_fold(Decimal::ZERO, |sum, amount| sum.checked_add(amount.ok().filter(|(_, own)| *own == currency)?.0));
    sum.filter(|_| is_sum && !other_basis).map_or(Extra::Unclear, Extra::Add)
}
