//! What must hold of our own parsers, whatever they are given. `fuzz/run` feeds these with libFuzzer, and the tests
//! below with seeded changes to the same seeds.

use crate::fetch::Reply;
use crate::model::{Board, Currency, Facility, Listing, Money, Offer, Price, Rating, Stay, Taxes};
use crate::query::schema::Point;
use crate::query::{Form, Query};
use crate::wrapper::diagnosis::Diagnosis;
use crate::wrapper::document::{all_data, css, parse_html};
use crate::wrapper::{ReadContext, Wrapper, decode, parse_xml, read_page};
use std::sync::LazyLock;

pub type Target = fn(&[u8]);

/// By the name of each one's folder of seeds.
pub const TARGETS: [(&str, Target); 5] =
    [("where", condition), ("price", price), ("script", script), ("wrapper", wrapper), ("xml", xml)];

/// It reads one text as every kind of value.
static EVERY_FIELD: LazyLock<Wrapper> = LazyLock::new(|| {
    let fields = ["stars", "rating", "reviews", "latitude", "longitude", "facilities", "url"]
        .map(|key| format!("{key} = '$.text'\n"))
        .concat();
    let text = format!(
        "format = 1\nname = 'x'\ncurrency = 'EUR'\nrequest.url = 'https://x.invalid/'\nresponse = {{ type = 'json', items = '$', total = '$.text' }}\n\
         offer = {{ priced = 'average_night', price = ['$.text', '$.price'], extra_charges = '$.text', beds = '$.text' }}\n\
         [hotel]\nname = '$.name'\nrating_scale = 5\n{fields}"
    );
    Wrapper::parse("x", &text).expect("it is valid")
});

fn parse(form: &Form) -> Option<Query> {
    form.parse("2027-01-01T00:00:00Z".parse().ok()?, Currency::EUR)
        .inspect_err(|error| assert!(!error.to_string().is_empty()))
        .ok()
}

fn reading() -> ReadContext {
    let stay = Stay::new("2027-05-07".parse().expect("a date"), "2027-05-10".parse().expect("a date")).expect("a stay");
    ReadContext { place: None, stay, party: Default::default(), currency: Currency::EUR, secrets: Default::default() }
}

fn reply(body: &[u8]) -> Reply {
    Reply { url: EVERY_FIELD.base_url().clone(), status: 200, headers: Vec::new(), body: body.to_vec() }
}

/// The canonical form of a condition lets just the offers pass that the condition as it was written does.
fn condition(bytes: &[u8]) {
    let form = Form::from_iter([
        ("city", "Bern"),
        ("check_in", "2027-05-07"),
        ("check_out", "2027-05-09"),
        ("where", &String::from_utf8_lossy(bytes)),
    ]);
    let Some(query) = parse(&form) else { return };
    let test = query.offer_test();
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..40 {
        let stars = rng.choice([None, Some(1), Some(3), Some(5)]).flatten();
        let rating = Rating::new(rng.u8(..=10).into(), 10.into());
        let listing = Listing {
            stars,
            rating,
            facilities: Facility::all().filter(|_| rng.bool()).collect(),
            ..Listing::default()
        };
        let total = Money::from_minor(rng.i64(0..40) * 1000, Currency::EUR).expect("an amount");
        let offer = Offer {
            room: None,
            beds: rng.choice([None, Some(1), Some(2)]).flatten(),
            seller: None,
            board: rng.choice(Board::ALL).filter(|_| rng.bool()),
            free_cancellation: rng.bool(),
            price: Price::Stay(total),
            firm: true,
            doubt: None,
            taxes: Taxes::Included,
            note: None,
            url: None,
        };
        let point = Point::new(&listing, &offer, Some(total));
        assert_eq!(Some(test.passes(&point)), query.condition.holds(&|attribute| point.value(attribute)));
    }
    // Only a panic is a finding here, so the results are dropped.
    let _ = query.canonical_text();
    let _ = crate::mediator::subqueries(&EVERY_FIELD, &query, &Default::default());
}

/// No text gives an offer that costs nothing, or a class that there is not.
fn price(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let reading = reading();
    let reply = reply(serde_json::json!({"name": "x", "price": 90, "text": text}).to_string().as_bytes());
    for entry in read_page(&EVERY_FIELD, &reading, &reply.url, &reply).map(|page| page.entries).unwrap_or_default() {
        assert!(entry.row.listing.stars.is_none_or(|stars| (1..=5).contains(&stars)));
        assert!(
            entry.row.offers.iter().all(|offer| offer.price.total(reading.stay).is_some_and(|total| total.minor() > 0))
        );
    }
}

/// Any text in a script is read or refused, as plain code, as a Nuxt payload and as flight data.
fn script(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let chunk = serde_json::json!(text);
    let page = format!("<script data-nuxt-data>{text}</script><script>self.__next_f.push([1,{chunk}])</script>");
    if let (Ok(page), Ok(scripts)) = (parse_html(&page), css("script")) {
        let found = all_data(page.select(&scripts)).unwrap_or_default();
        // What is valid JSON is read as just that.
        let json =
            serde_json::from_slice::<serde_json::Value>(bytes).ok().filter(|_| !text.contains(['<', '\r', '\0']));
        if let Some(json) = json.filter(|json| json.get("name").is_some_and(|name| name.is_string())) {
            assert_eq!(found.first().map(|data| &data.json["name"]), Some(&json["name"]));
        }
    }
}

/// An error points at a line of the file, and a valid definition can be tried on any page.
fn wrapper(bytes: &[u8]) {
    const PAGES: [&str; 2] = [
        "<ol id=stays><li class=stay><h2><a href=/a>A</a></h2><p class=cost>€90",
        r#"{"hotels": [{"name": "A", "price": 90}]}"#,
    ];
    match Wrapper::from_bytes("x", bytes, &Default::default()) {
        Ok(wrapper) => {
            for page in PAGES {
                Diagnosis::new(&wrapper, &reading(), &reply(page.as_bytes()));
            }
        }
        Err(error) => assert!(
            (1..=bytes.iter().filter(|byte| b"\r\n".contains(byte)).count() + 1).contains(&error.line),
            "{error}"
        ),
    }
}

fn xml(bytes: &[u8]) {
    let Ok(document) = parse_xml(&decode(bytes, None)) else { return };
    // A known city lets parsing go on to the other fields.
    let form = Form::from_xml(document.root_element()).map(|form| form.with("city", ["Bern"]));
    // Bad input may be refused. Only a panic is a finding.
    if let Ok(form) = form {
        parse(&form);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A seed with a few of its spans dropped, doubled, or swapped for another seed's or for odd text.
    fn mutated(seeds: &[Vec<u8>], rng: &mut fastrand::Rng) -> Vec<u8> {
        const ODD: [&str; 14] =
            ["(", ")", "\0", "\"", "-", "9999999999999999999999999999999", "0", ".", "\n", "İ", "{{", "<", "&", "١"];
        let span = |bytes: &[u8], rng: &mut fastrand::Rng| {
            let start = rng.usize(..=bytes.len());
            start..bytes.len().min(start + rng.usize(..12))
        };
        let mut bytes = rng.choice(seeds).unwrap().clone();
        for _ in 0..rng.usize(..4) {
            let own = span(&bytes, rng);
            let other = rng.choice(seeds).unwrap();
            let new = match rng.u8(..4) {
                0 => Vec::new(),
                1 => bytes[own.clone()].repeat(rng.usize(2..40)),
                2 => other[span(other, rng)].to_vec(),
                _ => rng.choice(ODD).unwrap().into(),
            };
            bytes.splice(own, new);
        }
        bytes
    }

    #[test]
    fn no_parser_breaks_its_promise_on_changed_seeds() {
        for (name, target) in TARGETS {
            let folders = [
                format!("fuzz/seeds/{name}"),
                if name == "wrapper" { "wrappers/demo".to_owned() } else { String::new() },
            ];
            let files = folders.iter().flat_map(std::fs::read_dir).flatten();
            let mut seeds: Vec<_> = files.map(|file| std::fs::read(file.unwrap().path()).unwrap()).collect();
            seeds.sort();
            let mut rng = fastrand::Rng::with_seed(1);
            let mutations: Vec<_> =
                (0..if name == "wrapper" { 300 } else { 3000 }).map(|_| mutated(&seeds, &mut rng)).collect();
            for bytes in seeds.iter().chain(&mutations) {
                assert!(
                    std::panic::catch_unwind(|| target(bytes)).is_ok(),
                    "{name}: {:?}",
                    String::from_utf8_lossy(bytes)
                );
            }
        }
    }
}
