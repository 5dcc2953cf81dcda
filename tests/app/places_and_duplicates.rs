//! Each hotel of the place comes once, and no other does.

use crate::app::Setup;
use crate::mock::{Mock, Reply, hotel};
use serde_json::{Value, json};

const WITH_LOCATIONS: &str = "hotel = { latitude = '$.lat', longitude = '$.lon', city = '$.city' }";

fn at(name: &str, latitude: f64, longitude: f64) -> Value {
    json!({"id": name, "name": name, "price": 90, "lat": latitude, "lon": longitude})
}

#[tokio::test]
async fn nearby_cards_and_hotels_in_other_cities_are_left_out() {
    let page =
        Mock::always(Reply::ok("<li><b>A</b><i>1</i><li><b>B</b><i>2</i></li><h2>Nearby</h2><li><b>C</b><i>3</i>"));
    let in_city = |name, city| json!({"id": name, "name": name, "price": 90, "city": city});
    let api = Mock::always(Reply::hotels([
        at("D", 41.15, -8.6),
        at("E", 38.7, -9.1),
        in_city("F", "Madrid"),
        in_city("G", "Matosinhos"),
    ]));
    let app = Setup::new()
        .site("page", page.html_wrapper("response.stop_at = 'h2'"))
        .site("api", api.wrapper(WITH_LOCATIONS))
        .serve();
    let answer = app.search("").await;
    assert_eq!((answer.names(), &answer.0["complete"]), (vec!["A", "B", "D", "G"], &json!(true)));
}

#[tokio::test]
async fn an_advert_that_repeats_a_hotel_is_one_row_and_is_filtered_like_any() {
    let rated = |name, stars| json!({"id": name, "name": name, "price": 90, "stars": stars});
    let site = Mock::always(Reply::json(json!({"total": 2, "hotels": [rated("A", 3), rated("B", 5), rated("A", 3)]})));
    let wrapper =
        site.wrapper("hotel.stars = '$.stars'\nfilters.stars = 'any_of'\nrequest.query.class = '{{ stars }}'");
    let app = Setup::new().site("s", wrapper).set("CACHE", "off").serve();
    assert_eq!(app.search("").await.outcome("s"), ("ok", 2));
    assert_eq!(app.search("stars=5,4").await.names(), ["B"]);
    assert!(site.requests()[1].target.contains("class=4&class=5"));
}

#[tokio::test]
async fn an_answer_about_another_place_is_a_failure() {
    let redirecting = |to: &'static str| {
        Mock::new(move |request| {
            if request.target.starts_with("/search") {
                Reply::redirect(302, to)
            } else {
                Reply::ok("<h1>Madrid</h1><li><b>A</b><i>90</i>")
            }
        })
    };
    let home = redirecting("/");
    let city = redirecting("/hotels/madrid");
    let right = redirecting("/hotels/oporto");
    let heading = Mock::always(Reply::ok("<h1>Madrid</h1><li><b>A</b><i>90</i>"));
    let far = Mock::always(Reply::hotels([at("A", 40.4, -3.7)]));
    let answer = (Setup::new().site("home", home.html_wrapper("")).site("city", city.html_wrapper("")))
        .site("right", right.html_wrapper(""))
        .site("heading", heading.html_wrapper("response.place = 'h1'"))
        .site("far", far.wrapper(WITH_LOCATIONS))
        .serve()
        .search("")
        .await;
    for site in ["home", "city", "heading", "far"] {
        assert_eq!(
            (answer.outcome(site), answer.reason(site)),
            (("failed", 0), "Mock Travel answered about somewhere else."),
            "{site}"
        );
    }
    assert_eq!(answer.outcome("right"), ("ok", 1));
}

#[tokio::test]
async fn one_hotel_is_merged_despite_its_name_or_position_and_sister_hotels_are_not() {
    let a = Mock::always(Reply::hotels([
        at("Bristol Wien", 48.2, 16.37),
        at("Aurora", 48.2, 16.37),
        at("Courtyard Ring", 48.21, 16.37),
    ]));
    let b = Mock::always(Reply::hotels([
        hotel("Bristol Vienna", 80),
        at("Hotel Aurora", 48.218, 16.37),
        at("Courtyard Ring West", 48.21, 16.37),
    ]));
    let app = Setup::new().site("a", a.wrapper(WITH_LOCATIONS)).site("b", b.wrapper(WITH_LOCATIONS)).serve();
    let answer = app.search("city=wien").await;
    let offers: Vec<_> = answer.hotels().iter().map(|hotel| hotel["offers"].as_array().unwrap().len()).collect();
    assert_eq!(
        (answer.names(), offers),
        (vec!["Bristol Wien", "Aurora", "Courtyard Ring", "Courtyard Ring West"], vec![2, 2, 1, 1])
    );
    assert_eq!(app.search("city=wien&name=VIENNA").await.totals(), ["b 80.00 EUR", "a 90.00 EUR"]);
}

#[tokio::test]
async fn namesakes_in_two_cities_stay_apart_and_only_sites_that_serve_a_place_are_asked() {
    let site = Mock::always(Reply::hotels([hotel("Central", 90)]));
    let app = Setup::new()
        .site("world", site.wrapper(""))
        .site("japan", site.wrapper("serves.countries = ['JP']"))
        .site("off", site.wrapper("disabled = 'Its terms forbid robots.'"))
        .serve();
    let answer = app.search("city=Porto&city=Kyoto").await;
    assert_eq!((answer.hotels().len(), answer.outcome("japan"), answer.outcome("world")), (2, ("ok", 1), ("ok", 2)));
    assert_eq!(app.search("").await.0["sites"].as_array().unwrap().len(), 1);
    assert!(app.log().contains("off is off: Its terms forbid robots."));
}
