//! Reads a price as a traveller types it: `1.000` in German, `¥15,000`, `99,50 €`.

use crate::language::Locale;
use crate::model::{Currency, Money};
use crate::wrapper::value::{DecimalMark, number};
use rust_decimal::Decimal;

/// `None` unless the text is one number, with nothing beside it but the currency's sign or code.
pub fn read(text: &str, currency: Currency, locale: &Locale) -> Option<Decimal> {
    // "100,-" is a whole amount in German.
    let text = number::normalize(text).replace('–', "-").replace(",-", "").replace(".-", "");
    let [token] = &number::find_all(&text)[..] else { return None };
    let sign = format!("{}{}", &text[..token.at.start], &text[token.at.end..]);
    if !is_sign_of(sign.trim(), currency, locale) {
        return None;
    }
    // Only a currency with three decimals lets "1.000" read two ways. Links write those decimals after a point.
    let mark = if currency.decimals() < 3 {
        None
    } else if token.text.contains('.') {
        Some(DecimalMark::Point)
    } else {
        DecimalMark::of_locale(&locale.formats.tag.to_string())
    };
    token.value(mark, currency.decimals())
}

fn is_sign_of(sign: &str, currency: Currency, locale: &Locale) -> bool {
    let is_its_word =
        matches!((currency.code(), &*sign.to_lowercase()), ("EUR", "euro" | "euros") | ("JPY", "円" | "yen"));
    if sign.is_empty() || sign.eq_ignore_ascii_case(currency.code()) || is_its_word {
        return true;
    }
    let on_the_page = Money::from_minor(0, currency).map(|zero| locale.formats.money(zero)).unwrap_or_default();
    let is_a_mark = sign.chars().all(|mark| ".,'".contains(mark));
    !is_a_mark && [on_the_page, currency.local_sign()].iter().any(|own| number::normalize(own).contains(sign))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn amount(language: &str, currency: &str, text: &str) -> Option<String> {
        let locale = Locale::negotiate(&[language.parse().unwrap()], None);
        read(text, currency.parse().unwrap(), &locale).map(|amount| amount.to_string())
    }

    #[test]
    fn whatever_a_page_writes_can_be_typed() {
        for language in ["en-GB", "en-IN", "de", "de-CH", "fr", "es", "es-MX", "it", "pt", "ja", "ar", "ar-EG"] {
            for (currency, plain) in [("EUR", "1234.5"), ("JPY", "15000"), ("USD", "1234567"), ("AED", "950.25")] {
                let money = Money::new(plain.parse().unwrap(), currency.parse().unwrap()).unwrap();
                let written = Locale::negotiate(&[language.parse().unwrap()], None).formats.money(money);
                assert_eq!(amount(language, currency, &written).as_deref(), Some(plain), "{language}: {written}");
            }
        }
    }

    #[test]
    fn a_group_of_three_is_thousands_unless_the_currency_has_three_decimals() {
        for (language, currency, text, plain) in [
            ("de", "EUR", "1.000", "1000"),
            ("de", "EUR", "99.50", "99.5"),
            ("de", "EUR", "1.000,– Euro", "1000"),
            ("en", "EUR", "1.000", "1000"),
            ("ja", "JPY", "１５，０００円", "15000"),
            ("de", "KWD", "12,500", "12.5"),
            ("de", "KWD", "12.345", "12.345"),
            ("en", "KWD", "1,200", "1200"),
        ] {
            assert_eq!(amount(language, currency, text).as_deref(), Some(plain), "{text}");
        }
    }

    #[test]
    fn anything_else_is_not_guessed_at() {
        for text in ["-5", "2k", "1.5万", "$100", "100-200", "cheap", "1.2.3", ".5", ""] {
            assert_eq!(amount("en", "EUR", text), None, "{text}");
        }
    }
}
