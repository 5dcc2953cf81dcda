//! Every total is honest, and only like is compared with like.

use crate::app::{Setup, day};
use crate::mock::{Mock, Reply, hotel};
use chrono::{Datelike, NaiveDate};
use serde_json::json;

const RATES: &str = "<Cube><Cube time='2027-01-05'><Cube currency='USD' rate='1.25'/></Cube></Cube>";

#[tokio::test]
async fn a_nightly_price_and_a_total_are_compared_as_totals() {
    let a = Mock::always(Reply::hotels([hotel("A", "100 a night")]));
    let b = Mock::always(Reply::hotels([hotel("B", "270 total")]));
    let app = Setup::new().site("a", a.wrapper("offer.priced = 'average_night'")).site("b", b.wrapper("")).serve();
    assert_eq!(app.search("").await.totals(), ["b 270.00 EUR", "a 300.00 EUR"]);
    assert_eq!(app.search("min_price=90.01&max_price=100").await.names(), ["A"]);
}

#[tokio::test]
async fn the_wrapper_says_whether_a_price_is_for_one_room_or_all() {
    let site = Mock::always(Reply::hotels([hotel("A", "200")]));
    let wrapper = |basis: &str| site.wrapper(&format!("request.query.rooms = '{{{{ rooms }}}}'\n{basis}"));
    let app = Setup::new()
        .site("all", wrapper("offer.price_for = 'all_rooms'"))
        .site("each", wrapper("offer.price_for = 'each_room'"))
        .site("silent", wrapper(""))
        .serve();
    let answer = app.search("rooms=2").await;
    assert_eq!(answer.totals(), ["all 200.00 EUR", "each 400.00 EUR"]);
    assert_eq!(answer.status("silent"), "skipped");
}

#[tokio::test]
async fn a_stated_tax_is_added_and_an_unstated_one_is_never_guessed() {
    let taxed = |name, price, tax| json!({"id": name, "name": name, "price": price, "tax": tax});
    let site = Mock::always(Reply::hotels([
        taxed("A", 85, "+ €19 taxes"),
        taxed("B", 94, "10"),
        taxed("C", 110, "City tax payable at the hotel"),
        taxed("D", 120, "plus 13% tax"),
    ]));
    let app = Setup::new().site("s", site.wrapper("offer.extra_charges = '$.tax'")).serve();
    let answer = app.search("").await;
    assert_eq!(answer.totals(), ["s 104.00 EUR", "s 104.00 EUR", "s 110.00 EUR", "s 135.60 EUR"]);
    let included: Vec<_> = answer.offers().iter().map(|offer| offer["taxes_included"].clone()).collect();
    assert_eq!(included, [true, true, false, true]);
    assert_eq!(app.page("").await.texts(".terms .caveat"), ["City tax payable at the hotel", "Taxes may be added"]);
}

#[tokio::test]
async fn another_currency_is_converted_and_marked_or_else_shown_apart() {
    let site = Mock::always(Reply::hotels([hotel("Euro", "€90"), hotel("Dollar", "$100"), hotel("Baht", "฿20")]));
    let app =
        Setup::new().site("s", site.wrapper("")).file("rates.xml", RATES).set("EXCHANGE_RATES", "rates.xml").serve();
    let answer = app.search("").await;
    assert_eq!(answer.totals(), ["s 80.00 EUR", "s 90.00 EUR", "s 20.00 THB"]);
    assert_eq!(answer.offers()[0]["original"], json!({"total": "100.00", "currency": "USD"}));
    assert_eq!((&answer.offers()[2]["ranked"], &answer.hotels()[2]["cheapest"]), (&json!(false), &json!(null)));
    assert_eq!(app.search("min_price=28").await.names(), ["Euro", "Baht"]);

    let page = app.page("").await;
    assert_eq!(page.text(".converted"), "converted from US$100.00");
    assert_eq!(page.texts(".divider ~ .hotel h2"), ["Baht"]);
}

#[tokio::test]
async fn fetched_rates_are_kept_for_the_next_start() {
    let site = Mock::always(Reply::hotels([hotel("A", "$100")]));
    let bank = Mock::always(Reply::ok(RATES));
    let setup = Setup::new().site("s", site.wrapper("")).set("EXCHANGE_RATES", &bank.url);
    assert!(setup.run(&["search", "Porto", &day(0).to_string(), &day(1).to_string()]).stdout.contains("~€80.00"));
    assert_eq!(setup.serve().search("").await.totals(), ["s 80.00 EUR"]);
    assert_eq!(bank.requests().len(), 1);
}

#[tokio::test]
async fn a_teaser_is_marked_and_never_the_cheapest() {
    let teaser = Mock::always(Reply::hotels([hotel("Aurora", "from 30"), hotel("Borealis", "from 20")]));
    let firm = Mock::always(Reply::hotels([hotel("Aurora", "300")]));
    let marks_teasers = "offer.teaser = { select = '$.price', regex = '^from' }";
    let app = Setup::new().site("teaser", teaser.wrapper(marks_teasers)).site("firm", firm.wrapper("")).serve();
    let answer = app.search("").await;
    assert_eq!(answer.totals(), ["firm 300.00 EUR", "teaser 30.00 EUR", "teaser 20.00 EUR"]);
    assert_eq!((&answer.hotels()[0]["cheapest"], &answer.offers()[1]["firm"]), (&json!("300.00"), &json!(false)));
    assert_eq!(app.page("").await.texts(".headline b"), ["€300.00"]);
}

#[tokio::test]
async fn separators_are_read_without_a_locale_and_zero_is_no_offer() {
    let prices = [("A", "1,299"), ("B", "1.299,00"), ("C", "$491.19"), ("D", "0.00"), ("E", "Ask us")];
    let site = Mock::always(Reply::hotels(prices.map(|(name, price)| hotel(name, price))));
    let answer = Setup::new().site("s", site.wrapper("currency = 'USD'")).serve().search("currency=USD").await;
    assert_eq!(answer.totals(), ["s 491.19 USD", "s 1299.00 USD", "s 1299.00 USD"]);
    assert_eq!(answer.status("s"), "ok");
}

#[tokio::test]
async fn a_calendar_without_years_runs_into_january_and_a_sold_out_night_is_no_offer() {
    let night = |date, price| json!({"date": date, "price": price});
    let room = |last| {
        json!([night("Dec 30", json!(10)), night("Dec 31", json!(20)), night("Jan 1", last), night("Jan 2", json!(80))])
    };
    let site = Mock::always(Reply::hotels([
        json!({"id": 1, "name": "Open", "nights": room(json!(40.1))}),
        json!({"id": 2, "name": "Full", "nights": room(json!(null))}),
    ]));
    let calendar = "offer = { priced = 'calendar', price = false, nights = { items = '$.nights[*]', date = '$.date', price = '$.price' } }";
    let app = Setup::new().site("s", site.wrapper(calendar)).serve();
    let check_in = NaiveDate::from_ymd_opt(day(1).year(), 12, 30).unwrap();
    let answer = app.search(&format!("check_in={check_in}&check_out={}-01-03", check_in.year() + 1)).await;
    assert_eq!((answer.names(), answer.totals()), (vec!["Open"], vec!["s 150.10 EUR".to_owned()]));
}
