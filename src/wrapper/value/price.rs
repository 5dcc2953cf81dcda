//! Picks the price out of a text that may hold other numbers too.

use super::number::{self, DecimalMark, NumberToken};
use super::sign::{self, End, Sign};
use super::{PriceError, pattern};
use crate::model::Currency;
use regex::Regex;
use rust_decimal::Decimal;
use std::sync::LazyLock;

/// The price is the first number with a currency beside it; failing that, the first that counts nothing else.
pub fn read(
    text: &str,
    mark: Option<DecimalMark>,
    default_currency: Currency,
) -> Result<(Decimal, Currency), PriceError> {
    static NO_PRICE: LazyLock<Regex> =
        LazyLock::new(|| pattern(r"(?i)\b(?:sold out|unavailable|not available|fully booked|call|tel|phone)\b"));
    let text = spell_out_myriads(&number::normalize(text));
    let price_text = PriceText { text: &text, numbers: number::find_all(&text), default_currency };
    let mut candidates = (0..price_text.numbers.len()).filter(|nth| !price_text.is_no_amount(*nth));
    let signed = candidates.clone().find_map(|nth| Some((nth, Some(price_text.sign(nth)?))));
    let bare =
        || candidates.find(|nth| !price_text.counts_things(*nth) && !NO_PRICE.is_match(&text)).map(|nth| (nth, None));
    let (nth, sign) = signed.or_else(bare).ok_or(PriceError::NoAmount)?;
    price_text.price(nth, sign, mark)
}

/// Every amount that has a currency beside it.
pub fn read_signed(
    text: &str,
    mark: Option<DecimalMark>,
    default_currency: Currency,
) -> Vec<Result<(Decimal, Currency), PriceError>> {
    let text = spell_out_myriads(&number::normalize(text));
    let price_text = PriceText { text: &text, numbers: number::find_all(&text), default_currency };
    let amounts = (0..price_text.numbers.len()).filter(|nth| !price_text.is_no_amount(*nth));
    amounts.filter_map(|nth| Some(price_text.price(nth, Some(price_text.sign(nth)?), mark))).collect()
}

/// "1万2000" and "1.2万" become "12000".
fn spell_out_myriads(text: &str) -> String {
    static MYRIADS: LazyLock<Regex> = LazyLock::new(|| {
        pattern(r"([0-9]{1,6}(?:\.[0-9]{1,4})?)[万萬만] ?(?:([0-9])[千천]|([0-9],[0-9]{3}|[0-9]{1,4}))?")
    });
    let spelt = MYRIADS.replace_all(text, |found: &regex::Captures| {
        let part = |nth| found.get(nth).and_then(|part| part.as_str().replace(',', "").parse::<Decimal>().ok());
        let [myriads, thousands, rest] = [1, 2, 3].map(|nth| part(nth).unwrap_or_default());
        (myriads * Decimal::from(10_000) + thousands * Decimal::ONE_THOUSAND + rest).normalize().to_string()
    });
    spelt.into_owned()
}

/// A normalized text that may hold a price, with the numbers in it. Its methods take a number's index.
struct PriceText<'a> {
    text: &'a str,
    numbers: Vec<NumberToken<'a>>,
    default_currency: Currency,
}

impl PriceText<'_> {
    fn price(
        &self,
        nth: usize,
        sign: Option<Sign>,
        mark: Option<DecimalMark>,
    ) -> Result<(Decimal, Currency), PriceError> {
        let currency = match sign {
            Some(Sign::Code(currency) | Sign::Symbol(currency)) => currency,
            Some(Sign::Unsettled) => return Err(PriceError::UnsettledSign),
            None => self.default_currency,
        };
        Ok((self.amount(nth, mark, currency).ok_or(PriceError::NoAmount)?, currency))
    }

    /// Some codes are words too. In "TOP 10 deal" and "180 ALL INCLUSIVE" they are only that.
    fn is_meant(&self, sign: Sign) -> bool {
        let Sign::Code(currency) = sign else { return true };
        let is_word = ["ALL", "TOP", "CUP", "TRY"].contains(&currency.code());
        !is_word || currency == self.default_currency || self.text.chars().filter(|c| c.is_alphabetic()).count() == 3
    }

    /// The text between a number and the one before it.
    fn before(&self, nth: usize) -> &str {
        let start = nth.checked_sub(1).map_or(0, |previous| self.numbers[previous].at.end);
        &self.text[start..self.numbers[nth].at.start]
    }

    fn after(&self, nth: usize) -> &str {
        let end = self.numbers.get(nth + 1).map_or(self.text.len(), |next| next.at.start);
        &self.text[self.numbers[nth].at.end..end]
    }

    fn sign_before(&self, nth: usize) -> Option<(Sign, usize)> {
        sign::at(End::Finish, self.before(nth).trim_end_matches([' ', '\n', '.', ':']), self.default_currency)
            .filter(|(sign, _)| self.is_meant(*sign))
    }

    /// The sign after a number, and the text that follows it.
    fn sign_after(&self, nth: usize) -> Option<(Sign, &str)> {
        let after = self.after(nth);
        // "1.899,- €" has no cents.
        let dashes = ['-', '–', '—'];
        let no_cents = after.strip_prefix([',', '.', ':']).filter(|rest| rest.starts_with(dashes));
        let after = no_cents.map_or(after, |rest| rest.trim_start_matches(dashes));
        let after = after.trim_start();
        sign::at(End::Start, after, self.default_currency)
            .filter(|(sign, _)| self.is_meant(*sign))
            .map(|(sign, length)| (sign, &after[length..]))
    }

    /// In "for 2 $300" the sign is the next number's, and in "3,49 zł 1,75 zł" it is not.
    fn yields_its_sign(&self, nth: usize) -> bool {
        let Some((_, rest)) = self.sign_after(nth) else { return false };
        let next_needs_it =
            nth + 1 < self.numbers.len() && rest.trim().is_empty() && self.sign_after(nth + 1).is_none();
        if !next_needs_it || self.counts_things(nth + 1) {
            return false;
        }
        let is_short = |nth: usize| self.numbers[nth].is_whole() && self.numbers[nth].text.len() <= 2;
        if self.after(nth).starts_with([' ', '\n']) {
            rest.is_empty() || is_short(nth)
        } else {
            // "2€180" is a count and a price, and "2€80" is euros and cents.
            rest.is_empty() && is_short(nth) && !is_short(nth + 1)
        }
    }

    fn sign(&self, nth: usize) -> Option<Sign> {
        static RANGE: LazyLock<Regex> = LazyLock::new(|| pattern(r"^\s*(?:[-–—~〜]|to|bis|à|a|tot|до)\s*$"));
        let before = self.sign_before(nth).map(|(sign, _)| sign);
        let after = self.sign_after(nth).filter(|_| !self.yields_its_sign(nth)).map(|(sign, _)| sign);
        let starts_range = nth + 1 < self.numbers.len() && RANGE.is_match(self.after(nth));
        match (before, after) {
            // "$120 ALL INCLUSIVE" is not in Albanian lek: a code must be one that the sign can mean.
            (Some(Sign::Symbol(_) | Sign::Unsettled), Some(Sign::Code(code))) if self.can_mean(nth, code) => after,
            (None, None) if starts_range => self.sign_after(nth + 1).map(|(sign, _)| sign),
            _ => before.or(after),
        }
    }

    fn can_mean(&self, nth: usize, currency: Currency) -> bool {
        let before = self.before(nth).trim_end_matches([' ', '\n', '.', ':']);
        sign::at(End::Finish, before, currency).is_some_and(|(sign, _)| sign == Sign::Symbol(currency))
    }

    /// A percentage, a discount such as "-€20" or "save €20", or an old price.
    fn is_no_amount(&self, nth: usize) -> bool {
        static LEAD: LazyLock<Regex> = LazyLock::new(|| {
            pattern(r"(?i)\b(?:save|saving|savings|was|discount|statt|sparen|antes|ahorra|économisez)[:\s]*$")
        });
        static TAIL: LazyLock<Regex> =
            LazyLock::new(|| pattern(r"(?i)^\s*(?:off|discount|rabatt|de réduction|de descuento)\b"));
        let before = self.before(nth);
        let unsigned = match self.sign_before(nth) {
            Some((_, length)) => {
                let signed = before.trim_end_matches([' ', '\n', '.', ':']);
                &signed[..signed.len() - length]
            }
            None => before,
        };
        let is_negative = unsigned
            .strip_suffix(['-', '−'])
            .is_some_and(|rest| rest.ends_with([' ', '\n', '(']) || (rest.is_empty() && nth == 0));
        is_negative
            || LEAD.is_match(unsigned)
            || TAIL.is_match(self.sign_after(nth).map_or(self.after(nth), |(_, rest)| rest))
            || self.after(nth).trim_start_matches(' ').starts_with('%')
            || (nth == 0 && before.trim() == "%")
    }

    fn counts_things(&self, nth: usize) -> bool {
        static THINGS: LazyLock<Regex> = LazyLock::new(|| {
            pattern(
                r"(?ix)^[\ -]?(?: [x×](?:\ |$) | 泊 | 名 | 晚 | 人 | (?:night|adult|child|children|guest|room|bed|star|day|person|people
                |left|review|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|(?:jan|febr)uary|march|april|june|july|august
                |(?:septem|octo|novem|decem)ber|pm|am|nacht|nächte|personen|zimmer|nuit|adulte|chambre|noche|adulto|noite|notte|notti)s?\b)",
            )
        });
        self.numbers[nth].is_whole() && self.numbers[nth].text.len() <= 2 && THINGS.is_match(self.after(nth))
    }

    fn amount(&self, nth: usize, mark: Option<DecimalMark>, currency: Currency) -> Option<Decimal> {
        static SCALED: LazyLock<Regex> =
            LazyLock::new(|| pattern(r"(?i)^ ?(?:jt|juta|rb|ribu|tr|triệu|mio|million|lakh)\b"));
        let number = &self.numbers[nth];
        let before = self.before(nth);
        let after = self.after(nth);
        let value = number.value(mark, currency.decimals())?;
        if SCALED.is_match(after) {
            return None;
        }
        if after.strip_prefix(['k', 'K']).is_some_and(|rest| !rest.starts_with(char::is_alphabetic))
            && currency.local_sign() != "K"
        {
            return value.checked_mul(Decimal::ONE_THOUSAND);
        }
        let cents =
            |number: &NumberToken| (number.is_whole() && number.text.len() == 2).then(|| number.text.parse().ok())?;
        // "$.75" is cents. In "Rs.75" the point belongs to the word.
        let bare_point = before.ends_with('.') && !before.trim_end_matches('.').ends_with(char::is_alphabetic);
        if bare_point
            && nth == 0
            && let Some(cents) = cents(number)
        {
            return Some(Decimal::new(cents, 2));
        }
        // "35€ 99": the sign stands for the decimal mark.
        let sign_is_mark = self.sign_after(nth).is_some_and(|(_, rest)| rest.trim().is_empty())
            && after.trim() == "€"
            && !number.text.contains(',')
            && value.fract().is_zero();
        let next = self.numbers.get(nth + 1).filter(|_| sign_is_mark && !self.after(nth + 1).contains(['€', '%']));
        match next.and_then(cents).filter(|_| !self.counts_things(nth + 1)) {
            Some(cents) => value.checked_add(Decimal::new(cents, 2)),
            None => Some(value),
        }
    }
}
