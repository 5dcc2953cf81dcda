//! Reads a file of exchange rates: Frankfurter's, the European Central Bank's, or that of fawazahmed0's currency feed.

use crate::model::{Currency, Rate, Rates};
use crate::wrapper::{decode, parse_xml};
use chrono::NaiveDate;
use rust_decimal::Decimal;
use scraper::ElementRef;
use serde_json::Value as Json;
use std::collections::HashMap;

/// What one unit of `base` bought of `quote`, by their codes.
struct Quotation<'a> {
    date: NaiveDate,
    base: &'a str,
    quote: &'a str,
    rate: Decimal,
}

/// What is no currency, such as gold, is passed over. Of a history, each currency's newest rate is read.
pub fn parse(bytes: &[u8]) -> Result<Rates, String> {
    let text = decode(bytes, None);
    let rates = match text.trim_start().chars().next() {
        Some('[' | '{') => from_json(&text)?,
        Some('<') => from_ecb(&text)?,
        _ => return Err("it is neither JSON, as Frankfurter gives, nor the European Central Bank's XML".to_owned()),
    };
    if rates.date().is_none() { Err("it holds no rates".to_owned()) } else { Ok(rates) }
}

fn from_json(text: &str) -> Result<Rates, String> {
    let json = crate::fetch::parse_json(text).map_err(|error| format!("it is not JSON: {error}"))?;
    let quotations = match &json {
        Json::Array(rows) => rows.iter().map(frankfurter_row).collect(),
        _ => rates_by_base(&json),
    };
    let quotations: Vec<_> = quotations
        .ok_or("expected rows of `date`, `base`, `quote` and `rate`, or a `date` with the rates under their base")?;
    let is_euro = |code: &str| code.eq_ignore_ascii_case(Currency::EUR.code());
    let mut of_euro: Vec<_> = quotations.iter().filter(|own| is_euro(own.quote)).collect();
    of_euro.sort_by_key(|own| own.date);
    let newest_by_base: HashMap<_, _> = of_euro.iter().map(|own| (own.base, own.rate)).collect();
    let euro_in = |base: &str| if is_euro(base) { Some(Decimal::ONE) } else { newest_by_base.get(base).copied() };
    let rate = |Quotation { date, base, quote, rate }: &Quotation| {
        // The euro's own row is the one that tells what it buys of the base.
        let (code, bought) = if is_euro(quote) { (base, Decimal::ONE) } else { (quote, *rate) };
        Some(Rate { currency: code.parse().ok()?, per_euro: bought.checked_div(euro_in(base)?)?, date: *date })
    };
    Ok(quotations.iter().filter_map(rate).collect())
}

/// `{"date": "2027-01-05", "base": "EUR", "quote": "USD", "rate": 1.25}`
fn frankfurter_row(row: &Json) -> Option<Quotation<'_>> {
    Some(Quotation {
        date: date(row)?,
        base: row["base"].as_str()?,
        quote: row["quote"].as_str()?,
        rate: number(&row["rate"]),
    })
}

/// `{"date": "2027-01-05", "eur": {"usd": 1.25}}`, or with `"base": "EUR"` and the rates under `"rates"`.
fn rates_by_base(file: &Json) -> Option<Vec<Quotation<'_>>> {
    let date = date(file)?;
    let (key, rates) = file.as_object()?.iter().find_map(|(key, value)| Some((key, value.as_object()?)))?;
    let base = file["base"].as_str().unwrap_or(key);
    Some(rates.iter().map(|(quote, rate)| Quotation { date, base, quote, rate: number(rate) }).collect())
}

fn date(holder: &Json) -> Option<NaiveDate> {
    holder["date"].as_str()?.parse().ok()
}

/// Zero, which is no rate, for anything but a number.
fn number(json: &Json) -> Decimal {
    let text = json.as_str().map_or_else(|| json.to_string(), str::to_owned);
    text.parse().or_else(|_| Decimal::from_scientific(&text)).unwrap_or_default()
}

/// Reads the newest day in the file.
fn from_ecb(text: &str) -> Result<Rates, String> {
    let xml = parse_xml(text)?;
    let days = xml.tree.nodes().filter_map(ElementRef::wrap);
    let days = days.filter_map(|day| Some((day.attr("time")?.trim().parse::<NaiveDate>().ok()?, day)));
    let (date, day) = days.max_by_key(|(date, _)| *date).ok_or("it has no <Cube time=\"…\">, as the ECB's file has")?;
    let mut per_euro = Vec::new();
    for cube in day.child_elements() {
        let code = cube.attr("currency").unwrap_or_default();
        let rate = cube.attr("rate").unwrap_or_default();
        let rate = rate
            .trim()
            .parse()
            .map_err(|_| format!("the rate of {code:.10}, “{rate:.30}”, is not a number such as 1.25"))?;
        per_euro.extend(code.parse().ok().map(|currency| (currency, rate)));
    }
    Ok(Rates::new(date, per_euro))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_newest_day_is_read_and_unknown_currencies_are_passed_over() {
        let rates = parse(
            b"<g:Envelope xmlns:g='g'><Cube>
                <Cube time='2027-01-04'><Cube currency='USD' rate='1.2'/></Cube>
                <Cube time='2027-01-05'><Cube currency='USD' rate='1.25'/><Cube currency='ZZZ' rate='9'/></Cube>
              </Cube></g:Envelope>",
        );
        let dollar = ("USD".parse().unwrap(), "1.25".parse().unwrap());
        assert_eq!(rates, Ok(Rates::new("2027-01-05".parse().unwrap(), [dollar])));
    }

    #[test]
    fn each_json_feed_gives_the_same_rates_whatever_its_base() {
        let row = |base, quote, rate: f64| serde_json::json!({"date": "2027-01-05", "base": base, "quote": quote, "rate": rate});
        let files = [
            Json::from([row("EUR", "USD", 1.25), row("EUR", "VND", 30_000.0), row("EUR", "XAU", 3e-4)]).to_string(),
            Json::from([row("USD", "EUR", 0.8), row("USD", "VND", 24_000.0)]).to_string(),
            "\u{feff}{\"date\": \"2027-01-05\", \"eur\": {\"1inch\": 9, \"eur\": 1, \"usd\": 1.25, \"vnd\": 3e4}}"
                .to_owned(),
            r#"{"amount": 1, "base": "EUR", "date": "2027-01-05", "rates": {"USD": 1.25, "VND": 30000, "GBP": null}}"#
                .to_owned(),
        ];
        let right =
            [("USD", "1.25"), ("VND", "30000")].map(|(code, rate)| (code.parse().unwrap(), rate.parse().unwrap()));
        for file in files {
            assert_eq!(parse(file.as_bytes()), Ok(Rates::new("2027-01-05".parse().unwrap(), right)), "{file}");
        }
    }

    #[test]
    fn another_kind_of_file_is_named_as_such() {
        assert!(parse(br#"{"message": "not found"}"#).unwrap_err().starts_with("expected rows"));
        assert!(parse(b"Date, USD\n2027-01-05, 1.25").unwrap_err().starts_with("it is neither JSON"));
        assert_eq!(parse(b"[]").unwrap_err(), "it holds no rates");
        assert!(parse(b"<html><p>Moved</p></html>").unwrap_err().contains("no <Cube"));
        assert!(
            parse(b"<Cube time='2027-01-05'><Cube currency='USD' rate='1,25'/></Cube>").unwrap_err().contains("USD")
        );
    }
}
