//! The demo, and the fixtures recorded from its sites.

use crate::app::{Page, Setup, binary, get, run, text};
use std::collections::{HashMap, HashSet};

const SITES: [&str; 6] = ["kestrel", "larkspur", "nightjar", "posada", "tsubame", "zugvogel"];

#[tokio::test]
async fn any_city_has_a_market_whose_hotels_come_once_each_with_a_page_behind_every_link() {
    let app = Setup::new().start(&["demo", "--steady"]);
    for search in ["city=Lisbon", "city=Łódź&adults=4&rooms=2&children=6", "city=Hallstatt&currency=GBP"] {
        let answer = app.search(&format!("{search}&limit=1000")).await;
        assert!(SITES[1..].iter().all(|site| answer.status(site) == "ok"), "{}", answer.0["sites"]);
        assert!(answer.0["complete"] == true || answer.0["complete_below"].is_string(), "{}", answer.0["sites"]);
        assert!(SITES.iter().all(|site| answer.outcome(site).1 >= 15), "{search}");
        // Each site's link ends in the market's own number for the hotel.
        let mut shown_as = HashMap::new();
        for hotel in answer.hotels() {
            let offers = hotel["offers"].as_array().unwrap().iter();
            let numbers: HashSet<_> = offers.map(|offer| text(&offer["url"]).rsplit('/').next().unwrap()).collect();
            assert_eq!(numbers.len(), 1, "two hotels were merged: {hotel}");
            assert_eq!(shown_as.insert(numbers.into_iter().next(), &hotel["name"]), None, "{hotel} stands twice");
        }
        for site in SITES {
            let offer = answer.offers().into_iter().find(|offer| offer["site"] == site).unwrap();
            assert!(Page::of(get(text(&offer["url"])).await).await.text(".note").contains("invented"));
        }
    }
    assert!(app.page("").await.text(".demo-note").contains("invented"));
}

#[tokio::test]
async fn filters_passed_to_the_sites_give_just_the_part_of_the_whole_market_that_passes() {
    let app = Setup::new().start(&["demo", "--steady"]);
    let all = app.search("limit=1000").await;
    let narrow = app.search("limit=1000&stars=3,4&min_price=80&max_price=150.5").await;
    let mut wanted = Vec::new();
    for hotel in all.hotels().iter().filter(|hotel| hotel["stars"] == 3 || hotel["stars"] == 4) {
        let offers = hotel["offers"].as_array().unwrap().iter();
        wanted.extend(offers.filter(|offer| (240.0..=451.5).contains(&text(&offer["total"]).parse::<f64>().unwrap())));
    }
    let keys = |offers: Vec<&serde_json::Value>| -> HashSet<_> {
        // Kestrel shows other deals under a lowest price.
        let steady = offers.iter().filter(|offer| offer["site"] != "kestrel");
        steady.map(|offer| format!("{} {}", offer["listing"], offer["total"])).collect()
    };
    assert!(wanted.len() > 50);
    assert_eq!(keys(narrow.offers()), keys(wanted));
}

#[test]
fn the_demo_wrappers_still_read_their_fixtures() {
    let mut command = binary();
    command.current_dir(env!("CARGO_MANIFEST_DIR")).args(["wrapper", "test", "--fixtures", "tests/fixtures"]);
    let output = run(command.args(SITES.map(|site| format!("wrappers/demo/{site}.toml"))));
    assert!(output.succeeded, "{}", output.stderr);
    assert_eq!(output.stdout.matches("(whole)").count(), SITES.len() - 1, "{}", output.stdout);
}
