//! The pages in the visitor's language, currency and spelling. The API stays English.

use crate::app::{App, Page, Setup, day, query, text};
use crate::mock::{Mock, Reply, hotel};
use serde_json::{Value, json};
use std::collections::BTreeSet;

const RATES: &str =
    "<Cube><Cube time='2026-12-01'><Cube currency='USD' rate='1.25'/><Cube currency='JPY' rate='160'/></Cube></Cube>";

fn serve() -> App {
    let site = Mock::always(Reply::hotels([hotel("Aurora", 600), hotel("Old Mill", 4500)]));
    Setup::new().site("s", site.wrapper("")).file("rates.xml", RATES).set("EXCHANGE_RATES", "rates.xml").serve()
}

impl App {
    async fn page_in(&self, languages: &str, path: &str) -> Page {
        Page::of(self.get_with(path, ("Accept-Language", languages)).await).await
    }

    async fn results_in(&self, languages: &str, parameters: &str) -> Page {
        self.page_in(languages, &format!("/search?{}", query(parameters))).await
    }

    async fn json_in(&self, languages: &str, path: &str) -> Value {
        self.get_with(path, ("Accept-Language", languages)).await.text().await.unwrap().parse().unwrap()
    }

    /// The reply of the language switch, which is not followed.
    async fn switch(&self, to: &str, back: &str) -> reqwest::Response {
        let client = reqwest::Client::builder().no_proxy().redirect(reqwest::redirect::Policy::none());
        let address = url::Url::parse_with_params(&format!("{}/language", self.url), [("to", to), ("back", back)]);
        client.build().unwrap().get(address.unwrap()).send().await.unwrap()
    }
}

#[tokio::test]
async fn the_browser_chooses_the_language_and_no_cached_page_comes_in_another() {
    let app = serve();
    for _ in 0..3 {
        for (languages, tag, heading) in [
            ("de-AT,de;q=0.9", "de-AT", "Hotels: Lissabon, Portugal"),
            ("nl, en;q=0.5, it;q=0.8", "it-NL", "Lisbona"),
            ("ja", "ja-JP", "リスボン"),
            ("ar-EG", "ar-EG", "لشبونة"),
            ("*, ;q=, x_y", "en-GB", "Hotels in Lisbon, Portugal"),
        ] {
            let page = app.results_in(languages, "city=Lisbon&currency=EUR").await;
            assert_eq!(page.attributes("html", "lang"), [tag]);
            assert_eq!(page.attributes("html", "dir"), [if tag == "ar-EG" { "rtl" } else { "ltr" }]);
            assert!(page.text("h1").contains(heading), "{}", page.text("h1"));
        }
    }
    let vary = app.get("/").await.headers()["vary"].to_str().unwrap().to_lowercase();
    assert!(vary.contains("accept-language") && vary.contains("cookie"), "{vary}");
}

#[tokio::test]
async fn the_switch_is_remembered_and_leads_back_only_to_a_page_of_ours() {
    let app = serve();
    let own = format!("/search?{}", query("stars=4"));
    let page = app.page_at(&format!("{own}&fresh=true")).await;
    assert_eq!(page.attributes(".languages [name=back]", "value"), [own.as_str()]);
    assert!(page.texts(".languages button").contains(&"日本語".to_owned()));

    let reply = app.switch("fr", &own).await;
    assert_eq!(reply.headers()["location"], own);
    let cookie = reply.headers()["set-cookie"].to_str().unwrap().split(';').next().unwrap();
    for _ in 0..3 {
        assert_eq!(Page::of(app.get_with(&own, ("Cookie", cookie)).await).await.text("[for=sort]"), "Trier");
        assert_eq!(app.page_at(&own).await.text("[for=sort]"), "Sort");
    }

    for other in ["//a.invalid", "/\\a.invalid", "/\t/a.invalid", "https://a.invalid/", "/\r\nSet-Cookie: a=b", ""] {
        assert_eq!(app.switch("de", other).await.headers()["location"], "/", "{other:?}");
    }
    assert!(!app.switch("xx; Path=/", "/").await.headers().contains_key("set-cookie"));
}

#[tokio::test]
async fn the_api_stays_english() {
    let app = serve();
    let search = |parameters| format!("/api/v1/search?{}", query(parameters));
    assert_eq!(app.json_in("de", &search("adults=0")).await["detail"], "Choose from 1 to 30 adults.");
    let asked = &app.json_in("ja", &search("city=Lisbon")).await["query"];
    assert_eq!([&asked["cities"][0]["label"], &asked["currency"]], ["Lisbon, Portugal", "EUR"]);
}

#[tokio::test]
async fn no_page_in_japanese_or_arabic_has_an_english_word() {
    // The sites' own words are digits here, so each Latin word on a page is ours.
    let row = |name: &str, price: &str| {
        json!({"id": name, "name": name, "price": price, "stars": 4, "rating": 8.5, "reviews": 1200,
               "lat": 35.68, "lon": 139.76, "board": "breakfast", "type": "hostel"})
    };
    let fields = "hotel = { stars = '$.stars', rating = '$.rating', rating_scale = 10, reviews = '$.reviews', \
                  latitude = '$.lat', longitude = '$.lon', lodging = '$.type' }\noffer.board = '$.board'";
    let sites = [
        (Reply::hotels([row("101", "€90"), row("202", "$300"), row("303", "฿20")]), fields),
        (Reply::hotels([row("101", "€120")]), "offer = { taxes = 'included', free_cancellation = true }"),
        (Reply::ok("").status(500), ""),
        (Reply::ok("").status(403), ""),
        (Reply::ok("").status(429).header("Retry-After", "600"), ""),
        (Reply::ok("<html>"), ""),
    ];
    let mut setup = Setup::new().file("rates.xml", RATES).set("EXCHANGE_RATES", "rates.xml");
    for (number, (reply, changes)) in sites.into_iter().enumerate() {
        let wrapper = Mock::always(reply).wrapper(&format!("name = '{number}'\n{changes}"));
        setup = setup.site(&format!("s{number}"), wrapper);
    }
    let app = setup.serve();
    let trip = |more: &str| query(&format!("city=Tokyo&wait=true&{more}"));
    let answer = app.search("city=Tokyo&currency=EUR").await;
    let ids = Vec::from_iter(answer.hotels().iter().map(|hotel| text(&hotel["id"])));
    let mut paths = vec!["/".to_owned(), "/nowhere".to_owned(), "/compare".to_owned(), "/search".to_owned()];
    paths.push(format!("/hotels/{}?{}", ids[0], trip("")));
    paths.push(format!("/compare?{}", trip(&format!("hotel={}", ids.join(",")))));
    for more in ["", "stars=1&min_rating=9", "children=4&rooms=2", "adults=0", "check_in=7/5", "max_price=-1"] {
        paths.push(format!("/search?{}", trip(more)));
    }

    // Names of places and of map services, codes of currencies, and the words of a rule stay as they are.
    let untranslated = "[translate=no], .languages, .advanced, #currency, .surroundings li bdi, .directions";
    let latin_word = regex::Regex::new("[A-Za-z]*[a-z]{2,}").unwrap();
    for language in ["ja", "ar"] {
        for path in &paths {
            let page = app.page_in(language, path).await;
            let texts = page.all_texts(untranslated);
            let words = texts.iter().flat_map(|text| latin_word.find_iter(text)).map(|word| word.as_str());
            let english: BTreeSet<_> = words.filter(|word| !["HyperHotel", "km", "Wi"].contains(word)).collect();
            assert!(english.is_empty(), "{path} in {language} has {english:?}");
        }
    }
    let english = app.page_in("en", &format!("/search?{}", trip(""))).await;
    assert_eq!(english.texts("#failures li").len(), 4);
    assert!(english.all_texts(untranslated).contains(&"Lowest price per night"));
}

#[tokio::test]
async fn the_first_currency_is_the_regions_if_prices_can_be_converted_to_it() {
    let app = serve();
    for (languages, parameters, price) in [
        ("en-US", "", "$750.00"),
        ("ja", "", "￥96,000"),
        ("en-US", "currency=EUR", "€600.00"),
        // The rates have no pounds.
        ("en-GB", "", "€600.00"),
        // A link's amount keeps its meaning for whoever opens it.
        ("en-US", "max_price=500", "€600.00"),
    ] {
        assert_eq!(app.results_in(languages, parameters).await.texts(".headline b")[0], price, "{languages}");
    }
}

#[tokio::test]
async fn amounts_and_dates_are_read_as_they_are_typed_and_an_ambiguous_date_is_named() {
    let app = serve();
    assert_eq!(app.results_in("de", "max_price=1.000").await.texts(".hotel h2"), ["Aurora"]);
    assert_eq!(app.results_in("ja", "currency=JPY&min_price=35,000円").await.texts(".hotel h2"), ["Old Mill"]);

    let dates = format!("check_in={}&check_out={}", day(0).format("%d.%m.%Y"), day(2).format("%B %-d"));
    let page = app.results_in("en", &dates).await;
    assert_eq!(page.attributes("#check_in, #check_out", "value"), [day(0).to_string(), day(2).to_string()]);

    let refused = app.results_in("en", "check_in=07/05/2099").await;
    assert_eq!((refused.status, refused.attributes("#check_in", "value")), (400, vec!["07/05/2099"]));
    assert!(refused.text("#check_in-cause").starts_with("“07/05/2099” could be 7 May 2099 or 5 July 2099."));
}

#[tokio::test]
async fn a_destination_is_suggested_in_the_language_and_can_be_searched_as_it_is_written() {
    let app = serve();
    for (language, typed, name) in
        [("de", "Lissa", "Lissabon"), ("it", "Munich", "Monaco di Baviera"), ("ja", "Paris", "パリ")]
    {
        let first = &app.json_in(language, &format!("/suggestions.json?q={typed}")).await[0];
        assert_eq!(first["name"], name);
        let page = app.results_in(language, &format!("city={}", text(&first["label"]))).await;
        assert!(page.status == 200 && page.text("h1").contains(name), "{}", page.text("h1"));
    }
}
