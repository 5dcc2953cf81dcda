//! A search means its place, whichever way each site is asked for it.

use crate::app::{Answer, App, Page, Setup, eventually, query};
use crate::mock::{Mock, Reply, Request};
use serde_json::{Value, json};

const POSITIONS: &str = "hotel = { latitude = '$.lat', longitude = '$.lon' }";
const BY_CIRCLE: &str = "request.query = { lat = '{{ latitude }}', lon = '{{ longitude }}', km = '{{ radius_km }}' }";
const BY_ANY_NAME: &str = "serves.kinds = ['all']";

/// Each hotel's name, its town, its position and its price.
const HOTELS: [(&str, &str, f64, f64, u32); 7] = [
    ("Hotel Abbesses", "Paris", 48.8850, 2.3380, 100),
    ("Hotel Champ de Mars", "Paris", 48.8570, 2.3010, 110),
    ("Hotel Bastille", "Paris", 48.8530, 2.3690, 120),
    ("Hotel Catedral", "Palma", 39.5690, 2.6500, 130),
    ("Hotel Tramuntana", "Sóller", 39.7660, 2.7150, 140),
    ("Hotel Stretto", "Messina", 38.1930, 15.5560, 150),
    ("Hotel Bronzi", "Reggio Calabria", 38.1110, 15.6470, 160),
];

fn row((name, _, latitude, longitude, price): (&str, &str, f64, f64, u32)) -> Value {
    json!({"id": name, "name": name, "price": price, "lat": latitude, "lon": longitude})
}

/// A site that lists a circle if it is given one, and else a town. For any other name it lists Montmartre.
fn site() -> Mock {
    Mock::new(|request| {
        let number = |name| request.parameter(name)?.parse::<f64>().ok();
        let city = request.parameter("city").unwrap_or_default();
        let is_wanted = |(name, town, latitude, longitude, _): &(&str, &str, f64, f64, u32)| match (
            number("lat"),
            number("lon"),
            number("km"),
        ) {
            (Some(lat), Some(lon), Some(km)) => {
                111.2 * (latitude - lat).hypot((longitude - lon) * lat.to_radians().cos()) <= km
            }
            _ => *town == city || (city == "Montmartre" && *name == "Hotel Abbesses"),
        };
        Reply::hotels(HOTELS.into_iter().filter(is_wanted).map(row))
    })
}

fn asked_for(site: &Mock) -> Vec<String> {
    site.requests().iter().filter_map(|request: &Request| request.parameter("city")).collect()
}

fn sites_of(hotel: &Value) -> Vec<&str> {
    hotel["offers"].as_array().unwrap().iter().map(|offer| offer["site"].as_str().unwrap()).collect()
}

fn distances(answer: &Answer) -> Vec<f64> {
    answer.hotels().iter().map(|hotel| hotel["distance_km"].as_f64().unwrap()).collect()
}

#[tokio::test]
async fn a_site_that_knows_only_cities_is_asked_for_the_city_and_distance_is_from_the_landmark() {
    let site = site();
    let app = Setup::new().site("towns", site.wrapper(POSITIONS)).serve();
    let answer = app.search("city=Eiffel Tower").await;
    assert_eq!((answer.names(), answer.status("towns")), (vec!["Hotel Champ de Mars"], "ok"));
    assert!((0.4..0.7).contains(&distances(&answer)[0]), "{:?}", distances(&answer));
    assert!(app.search("city=Eiffel Tower&max_distance=0.3").await.names().is_empty());
    assert_eq!(app.search("city=Eiffel Tower&max_distance=1").await.names().len(), 1);

    assert_eq!(app.search("city=Eiffel Tower&city=Montmartre").await.names().len(), 2);
    assert_eq!(app.search("city=Paris&city=Montmartre").await.names().len(), 3);
    assert_eq!(asked_for(&site), ["Paris"]);
}

#[tokio::test]
async fn an_islands_hotels_are_those_on_it() {
    let site = site();
    let app = Setup::new().site("circles", site.wrapper(&format!("{POSITIONS}\n{BY_CIRCLE}"))).serve();
    let answer = app.search("city=Sicily").await;
    assert_eq!((answer.names(), answer.status("circles")), (vec!["Hotel Stretto"], "ok"));
    let circle = app.search("city=Within 160 km of Sicily").await;
    assert_eq!(circle.names(), ["Hotel Stretto", "Hotel Bronzi"]);
}

#[tokio::test]
async fn a_hotel_comes_once_though_one_site_is_asked_for_the_island_and_another_for_its_towns() {
    let (towns, circles) = (site(), site());
    let app = Setup::new()
        .site("towns", towns.wrapper(POSITIONS))
        .site("circles", circles.wrapper(&format!("{POSITIONS}\n{BY_CIRCLE}")))
        .serve();
    let answer = app.search("city=Mallorca").await;
    assert_eq!(answer.names(), ["Hotel Catedral", "Hotel Tramuntana"]);
    assert_eq!(sites_of(&answer.hotels()[0]), ["circles", "towns"]);
    assert_eq!((asked_for(&towns).len(), circles.requests().len()), (5, 1));
    assert_eq!((answer.status("circles"), answer.status("towns")), ("ok", "partial"));
    assert!(answer.reason("towns").contains("town by town. We asked for Palma, "), "{}", answer.reason("towns"));

    let page = app.page("city=Mallorca").await;
    assert_eq!([&answer.hotels()[0]["city"], &answer.hotels()[1]["city"]], ["Palma", "Sóller"]);
    assert!(page.texts(".hotel .facts")[1].starts_with("Palma") && page.texts(".notice").is_empty());
    let link = page.attributes(".hotel h2 a", "href")[0].to_owned();
    let hotel = Page::of(app.get(&link).await).await;
    assert!(hotel.text("h1").contains("Hotel Catedral") && hotel.text("main").contains("Mallorca"));
}

#[tokio::test]
async fn a_site_of_some_cities_or_countries_is_asked_only_for_places_that_have_one() {
    let site = site();
    let app = Setup::new()
        .site("local", site.wrapper(&format!("serves.cities = ['Sóller, Spain']\n{POSITIONS}")))
        .site("italian", site.wrapper(&format!("serves.countries = ['IT']\n{POSITIONS}")))
        .serve();
    let answer = app.search("city=Mallorca").await;
    assert_eq!((answer.outcome("local"), answer.0["sites"].as_array().unwrap().len()), (("ok", 1), 1));
    assert_eq!(asked_for(&site), ["Sóller"]);
}

#[tokio::test]
async fn a_source_with_a_quota_is_asked_for_one_town() {
    let site = site();
    let app = Setup::new().site("paid", site.wrapper(&format!("quota = ['100/day']\n{POSITIONS}"))).serve();
    assert_eq!(app.search("city=Mallorca").await.outcome("paid"), ("partial", 1));
    assert_eq!(asked_for(&site), ["Palma"]);
}

#[tokio::test]
async fn a_neighbourhood_reuses_its_citys_list_only_where_that_is_whole() {
    let (whole, capped) = (site(), site());
    let app = Setup::new()
        .site("whole", whole.wrapper(&format!("{POSITIONS}\n{BY_ANY_NAME}")))
        .site(
            "capped",
            capped.wrapper(&format!("{POSITIONS}\n{BY_ANY_NAME}\nresponse.max_results = 3\nresponse.total = '$.none'")),
        )
        .serve();
    let city = app.search("city=Paris").await;
    assert_eq!((city.status("whole"), city.status("capped")), ("ok", "partial"));
    let answer = app.search("city=Montmartre").await;
    assert_eq!((answer.names(), &answer.0["complete"]), (vec!["Hotel Abbesses"], &json!(true)));
    assert_eq!(sites_of(&answer.hotels()[0]), ["capped", "whole"]);
    assert_eq!(answer.hotels()[0]["id"], city.hotels()[0]["id"]);
    assert_eq!(asked_for(&whole), ["Paris"]);
    assert_eq!(asked_for(&capped), ["Paris", "Montmartre"]);
}

#[tokio::test]
async fn a_site_with_no_positions_keeps_its_rows_only_if_it_was_asked_for_the_place_itself() {
    let (by_name, by_town) = (site(), site());
    let app = Setup::new().site("names", by_name.wrapper(BY_ANY_NAME)).site("towns", by_town.wrapper("")).serve();
    app.search("city=Paris").await;
    let answer = app.search("city=Montmartre").await;
    assert_eq!((answer.names(), answer.status("names")), (vec!["Hotel Abbesses"], "ok"));
    assert_eq!(answer.hotels()[0]["city"], "Montmartre");
    assert_eq!(asked_for(&by_name), ["Paris", "Montmartre"]);
    assert!(answer.reason("towns").contains("does not say where its hotels are"));
}

#[tokio::test]
async fn a_wrapper_of_the_first_release_means_what_it_did() {
    let site = site();
    // Its step's value has a name that is now a variable's, and its city is no longer the first of that name.
    let changes = format!(
        "request.query.area = '{{{{ bounds }}}}'\nserves.cities = ['Valencia']\n\
         steps = [{{ request.url = '{}/token', response.type = 'json', values.bounds = '$.total' }}]",
        site.url
    );
    let app = Setup::new().site("old", site.wrapper(&changes)).serve();
    assert_eq!(app.search("city=Valencia, Venezuela").await.status("old"), "ok");
    assert_eq!(site.requests().last().unwrap().parameter("area").as_deref(), Some("0"));
    assert_eq!(app.search("city=Valencia").await.0["sites"], json!([]));
}

#[tokio::test]
async fn a_point_is_searched_like_a_place_and_the_page_keeps_it() {
    let site = site();
    let app = Setup::new().site("circles", site.wrapper(&format!("{POSITIONS}\n{BY_CIRCLE}"))).serve();
    let near = query("").replace("city=Porto", "near=48.853,2.369&radius=1");
    let reply: Value =
        serde_json::from_str(&app.get(&format!("/api/v1/search?{near}")).await.text().await.unwrap()).unwrap();
    let place = &reply["query"]["cities"][0];
    assert_eq!([&place["kind"], &place["radius_km"], &place["country"]], [&json!("point"), &json!(1.0), &json!("FR")]);
    assert_eq!(Answer(reply).names(), ["Hotel Bastille"]);

    let page = Page::of(app.get(&format!("/search?{near}")).await).await;
    assert_eq!(page.text("h1"), "Hotels within 1 km of 48.8530, 2.3690 (Paris)");
    assert_eq!(page.attributes("#city", "value"), ["Within 1 km of 48.8530, 2.3690"]);
    assert_eq!(site.requests().len(), 1);
    let bad = Page::of(app.get(&format!("/search?{}", near.replace("48.853", "98"))).await).await;
    assert!(bad.status == 400 && bad.text(".field-city").contains("latitude and longitude"));
}

#[tokio::test]
async fn a_close_namesake_is_offered_and_a_large_area_offers_its_destinations() {
    let app = Setup::new().site("site", site().wrapper("")).serve();
    let answer = app.search("city=Valencia").await;
    assert_eq!(answer.0["query"]["cities"][0]["alternatives"], json!(["Valencia, Venezuela"]));
    let page = app.page("city=Porto&city=Valencia").await;
    assert_eq!(page.text(".alternatives"), "Did you mean: Valencia, Venezuela");
    assert!(page.attributes(".alternatives a", "href")[0].contains("city=Porto&city=Valencia%2C+Venezuela"));

    let refused = app.page("city=Andalusia").await;
    assert!(refused.status == 400 && refused.text(".field-city").contains("too large"));
    for link in refused.attributes(".suggestions a", "href") {
        assert!(Page::of(app.get(link).await).await.text("h1").ends_with("Spain"), "{link}");
    }
    assert_eq!(refused.texts(".suggestions a").len(), 6);
}

async fn suggested_hotels(app: &App, typed: &str) -> Vec<Value> {
    let reply = app.get(&format!("/api/v1/places?q={typed}")).await.text().await.unwrap();
    serde_json::from_str::<Value>(&reply).unwrap()["hotels"].as_array().unwrap().clone()
}

#[tokio::test]
async fn a_hotel_that_was_seen_is_suggested_by_name_and_leads_to_its_page_after_a_restart_too() {
    let site = site();
    let app = Setup::new().site("circles", site.wrapper(&format!("{POSITIONS}\n{BY_CIRCLE}"))).serve();
    assert!(suggested_hotels(&app, "tramun").await.is_empty());
    let id = app.search("city=Mallorca").await.hotels()[1]["id"].clone();
    let expected = [json!({"id": id, "name": "Hotel Tramuntana", "city": "Mallorca"})];
    for typed in ["tramun", "HOTEL TRAMUNTANA, mallorca"] {
        assert_eq!(suggested_hotels(&app, typed).await, expected, "{typed}");
    }
    for typed in ["hotel", "Mallorca", "amuntana", "tramuntana paris"] {
        assert!(suggested_hotels(&app, typed).await.is_empty(), "{typed}");
    }

    let app = app.stop().serve();
    eventually("the names are read", async || suggested_hotels(&app, "tramun").await == expected).await;
    let refused = app.page("city=Hotel Tramuntana").await;
    let page = Page::of(app.get(refused.attributes(".suggestions a", "href")[0]).await).await;
    assert!(page.text("h1") == "Hotel Tramuntana" && page.text(".headline").contains("140"));
}
