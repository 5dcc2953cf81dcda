//! The built-in wrappers of MCP servers, each against a loopback server with replies of our own making in its shape.

use crate::app::day;
use crate::mcp_mock::{in_text, structured, tool_error};
use crate::mock::Mock;
use crate::sources::{BAD_SEARCH, NO_HOTELS, SERVER_ERROR, assert_replies, offers, setup};
use crate::top_site::{House, city};
use serde_json::{Value, json};

pub const TRIVAGO: &str = "https://mcp.trivago.com";

/// A server whose result depends on the number of adults, which is at this pointer: the first for one, and so on.
fn by_adults(pointer: &'static str, results: Vec<Value>) -> Mock {
    Mock::mcp(json!([]), move |arguments| {
        results[arguments.pointer(pointer).unwrap().as_u64().unwrap() as usize - 1].clone()
    })
}

#[tokio::test]
async fn trivago() {
    let flat = |n| {
        json!({"accommodation_id": n, "accommodation_name": format!("Inn {n}"), "hotel_rating": 4, "top_amenities": "A/C, Gym",
               "currency": "EUR", "price_per_stay": if n % 2 == 0 { "€1,290" } else { "1.290€" }, "advertisers": "Seller A"})
    };
    let deal = json!({"advertiser": "Seller B", "currency": "EUR", "price_per_stay": "300€", "deal_url": "https://b.example/",
                      "price_attributes": [{"id": "halfBoard"}]});
    let with_deals = json!({"accommodation_id": "x", "accommodation_name": "Dealt", "hotel_rating": 5, "deals": [deal], "top_amenities": "Restaurant"});
    let site = by_adults(
        "/adults",
        vec![
            structured(json!({"accommodations": (0..24).map(flat).chain([with_deals]).collect::<Value>()})),
            structured(json!({"accommodations": []})),
            structured(json!({"accommodations": [], "validation_errors": [{"message": "too many rooms"}]})),
            in_text("An error occurred while searching."),
        ],
    );
    let app = setup("trivago", TRIVAGO, &site, &[]).serve();
    let search = "adults=1&children=9,4&stars=4,5&facilities=pool&board=breakfast&free_cancellation=true&max_price=500";
    let answer = app.search(search).await;
    let lines = offers(&answer, &["total", "seller", "board", "free_cancellation", "taxes", "url"]);
    assert_eq!(lines[0], "300.00|Seller B|half_board|true|included|https://b.example/");
    assert_eq!(lines[1..], ["1290.00|Seller A|breakfast|true|included|null"; 24]);
    assert_eq!(answer.hotels()[1]["facilities"], json!(["pool", "gym", "air_conditioning"]));
    assert_eq!((answer.reason("trivago"), &answer.site("trivago")["top"]), ("trivago shows its top 25.", &json!(25)));
    let arguments = json!({
        "query": "Porto, Portugal", "arrival": day(0), "departure": day(3), "adults": 1, "children": 2, "children_ages": "4-9",
        "rooms": 1, "currency": "EUR", "country": "GB", "language": "EN_US", "hotel_rating": {"4star": true, "5star": true},
        "filters": {"pool": true, "breakfastIncluded": true, "freeCancellation": true}, "price_range": {"maxPrice": 500},
    });
    assert_eq!(site.calls()[0], json!({"name": "trivago-accommodation-search", "arguments": arguments}));

    let page = app.page(search).await;
    assert!(page.text(".selection").starts_with("trivago shows only 25 hotels") && page.texts(".notice").is_empty());
    let restaurants = app.search("adults=1&facilities=restaurant").await;
    assert_eq!((restaurants.names(), restaurants.status("trivago")), (vec!["Dealt"], "partial"));
    assert_replies(&app, "", &[NO_HOTELS, BAD_SEARCH, SERVER_ERROR]).await;
    assert_eq!(site.calls().last().unwrap()["arguments"].as_object().unwrap().len(), 8);

    let app = app.stop().set("SETTING_TRIVAGO__MARKET", "us").serve();
    assert_eq!(offers(&app.search("adults=1").await, &["taxes"])[0], "unknown");
    app.search("city=41.15,-8.61").await;
    let call = site.calls().pop().unwrap();
    let sent = ["query", "latitude", "longitude", "country"].map(|key| call["arguments"][key].to_string());
    assert_eq!(
        (&call["name"], sent.join(" ")),
        (&json!("trivago-accommodation-radius-search"), "null 41.15 -8.61 \"US\"".to_owned())
    );
}

/// A trivago of 300 hotels. `with_range` is its result where a `price_range` is sent, if it does not obey that.
fn trivago_city(with_range: fn(&[Value]) -> Option<Value>) -> Mock {
    let houses = city(300);
    Mock::mcp(json!([]), move |arguments| {
        let bound = |name| arguments["price_range"][name].as_i64().map(|nightly| nightly * 3);
        let is_rated = |house: &&House| house.rating >= 85 || arguments["review_rating"] != json!({"rating85": true});
        let is_in_range = |house: &&House| {
            (bound("minPrice").unwrap_or(0)..=bound("maxPrice").unwrap_or(i64::MAX)).contains(&(house.cents / 100))
        };
        let row = |house: &House| {
            json!({"accommodation_id": house.number, "accommodation_name": format!("Inn {}", house.number),
                   "review_rating": house.rating as f64 / 10.0, "price_per_stay": format!("€{}", house.cents / 100)})
        };
        let top: Vec<_> = houses.iter().filter(is_rated).take(25).map(row).collect();
        let rows: Value = houses.iter().filter(is_rated).filter(is_in_range).take(25).map(row).collect();
        arguments
            .get("price_range")
            .and_then(|_| with_range(&top))
            .unwrap_or(structured(json!({"accommodations": rows})))
    })
}

#[tokio::test]
async fn trivago_is_narrowed_by_its_price_range_and_its_review_rating() {
    let mut totals: Vec<_> = city(300).iter().map(|house| house.cents / 100 * 100).collect();
    totals.sort_unstable();
    let site = trivago_city(|_| None);
    let app = setup("trivago", TRIVAGO, &site, &[]).set("CACHE", "semantic").serve();
    assert_eq!(app.search("").await.cheapest(), totals[..25]);
    assert_eq!(app.page("").await.text(".selection"), "These are the 25 cheapest on trivago.");

    assert!(app.search("min_rating=8.7").await.0["complete_below"].is_string());
    assert_eq!(site.calls().last().unwrap()["arguments"]["review_rating"], json!({"rating85": true}));
}

#[tokio::test]
async fn trivago_answers_and_claims_nothing_if_it_ignores_or_refuses_its_price_range() {
    let ignoring = trivago_city(|top| Some(structured(json!({"accommodations": top}))));
    let refusing = trivago_city(|_| Some(tool_error("unknown argument price_range")));
    for site in [ignoring, refusing] {
        for search in ["", "max_price=500"] {
            let app = setup("trivago", TRIVAGO, &site, &[]).set("CACHE", "semantic").serve();
            let answer = app.search(search).await;
            assert!(
                answer.hotels().len() == 25 && answer.0["complete_below"].is_null(),
                "{search}: {}",
                answer.site("trivago")
            );
            assert_eq!(answer.reason("trivago"), "trivago shows its top 25.");
        }
    }
}

#[tokio::test]
async fn tutu() {
    let site = Mock::mcp(json!([]), |arguments| {
        let row = |n: u64| {
            let offer = json!({"room_name": "Стандарт", "price": {"amount": 9000.0 + n as f64, "currency": "RUB"}, "price_basis": "stay_total",
                               "breakfast_included": true, "free_cancellation": null, "checkout_url": "https://tutu.example/book"});
            json!({"hotel_id": n.to_string(), "name": format!("Отель {n}"), "stars": 4, "rating": 8.4, "address": "2 км от центра", "best_offer": offer})
        };
        let page = arguments["page"].as_u64().unwrap();
        match (arguments["adults"].as_u64().unwrap(), arguments.get("price_max")) {
            (2, _) => in_text(json!({"hotels": [], "meta": {"post_filter_dropped_over_cap": 0}})),
            (3, _) => tool_error("Error executing tool search_hotels: could not resolve city_name='Kazan'"),
            (4, Some(_)) => in_text(json!({"hotels": [], "meta": {"post_filter_dropped_over_cap": 30}})),
            _ => in_text(
                json!({"hotels": (page * 30 - 30..35).take(30).map(row).collect::<Value>(), "meta": {"has_more": false}}),
            ),
        }
    });
    let app = setup("tutu", "https://mcp.tutu.ru", &site, &[]).serve();
    let kazan = "city=Kazan&currency=RUB&limit=99";
    let answer =
        app.search(&format!("{kazan}&adults=1&children=6&stars=4&min_rating=8.2&max_price=4000&board=breakfast")).await;
    assert_eq!(
        (answer.outcome("tutu"), offers(&answer, &["total", "room", "board"])[0].as_str()),
        (("partial", 35), "9000.00|Стандарт|breakfast")
    );
    let arguments = json!({"city_name": "Kazan", "check_in": day(0), "check_out": day(3), "adults": 1, "children_ages": [6], "stars": [4],
                           "min_rating": 8, "price_max": 4000, "page": 2, "page_size": 30});
    assert_eq!(site.calls()[1], json!({"name": "search_hotels", "arguments": arguments}));
    assert_replies(&app, kazan, &[NO_HOTELS, BAD_SEARCH]).await;
    assert_eq!(app.search(&format!("{kazan}&adults=7")).await.status("tutu"), "skipped");
    assert_ne!(app.search(&format!("{kazan}&adults=4&max_price=4000")).await.status("tutu"), "ok");
}

#[tokio::test]
async fn pilot() {
    let site = Mock::mcp(json!([]), |arguments| {
        let offset = arguments["offset"].as_u64().unwrap_or(0);
        let row = json!({"id": format!("lp{offset}:{}", arguments["check_in"]), "name": format!("Inn {offset}"), "starRating": 5, "propertyType": "Guest houses",
                         "price": 300 + offset, "currency": "EUR", "url": format!("https://pilot.example/stays/inn-lp{offset}?from=x")});
        let rows = if arguments["guests"] == 2 { json!([]) } else { json!([row]) };
        in_text(
            json!({"hotels": rows, "has_more": false, "next_offset": (offset == 0 && arguments["guests"] == 1).then_some(50)}),
        )
    });
    let app = setup("pilot", "https://mcp.pilotplans.com", &site, &[]).serve();
    let answer = app.search("adults=1&stars=3,5&types=guest_house").await;
    assert_eq!(
        (answer.status("pilot"), offers(&answer, &["listing", "total", "firm"])),
        ("partial", vec!["lp0|300.00|false".to_owned(), "lp50|350.00|false".to_owned()])
    );
    let arguments = json!({"location": "Porto, Portugal", "check_in": day(0), "check_out": day(3), "guests": 1, "rooms": 1, "currency": "EUR",
                           "min_star_rating": 3, "limit": 50, "offset": 50});
    assert_eq!(site.calls()[1]["arguments"], arguments);
    assert_replies(&app, "", &[NO_HOTELS]).await;
}

#[tokio::test]
async fn skiplagged() {
    let result = |town: &str| {
        let link = |n| format!("https://skiplagged.example/hotel/{n}/inn");
        let row = |n| json!({"id": format!("hotel_{n}"), "name": format!("Inn {n}"), "price": {"amount": 30, "currency": "USD"}, "deepLink": link(n)});
        let table = format!(
            "# Hotels\n\n| Hotel | Rating | Price/night | Total | Booking |\n| --- | --- | --- | --- | --- |\n\
             | **Inn 3** | 3★ | $30 | — | [View]({}) |\n| **Inn | 2** | 4★ · 8.4/10 | $30 | $1,117 | [View]({}) |\n| **Inn 1** | 3★ | $30 | $104 | [View]({}) |",
            link(3),
            link(2),
            link(1)
        );
        let content = json!({"searchUrl": format!("https://skiplagged.example/hotels/1/{town}-hotels/x"), "results": [row(1), row(2), row(3)], "pagination": {"totalAvailable": 300}});
        json!({"content": [{"type": "text", "text": table}], "structuredContent": content})
    };
    let none = structured(json!({"results": []}));
    let site = by_adults(
        "/numAdults",
        vec![
            result("porto-portugal"),
            none,
            tool_error("No matching city found for the provided name."),
            result("madrid-spain"),
        ],
    );
    let app = setup("skiplagged", "https://mcp.skiplagged.com", &site, &[]).serve();
    let answer = app.search("adults=1&currency=USD").await;
    assert_eq!(
        offers(&answer, &["listing", "total", "taxes"]),
        ["hotel_1|104.00|included", "hotel_2|1117.00|included"]
    );
    assert_eq!((answer.status("skiplagged"), &answer.hotels()[1]["rating"]), ("partial", &json!(8.4)));
    let arguments = json!({"city": "Porto", "checkin": day(0), "checkout": day(3), "numAdults": 1, "numRooms": 1, "limit": 100, "sort": "price"});
    assert_eq!(site.calls()[0], json!({"name": "sk_hotels_search", "arguments": arguments}));
    assert_replies(&app, "", &[NO_HOTELS, BAD_SEARCH, ("failed", "about somewhere else")]).await;
}

#[tokio::test]
async fn rollinggo() {
    let rows = json!([
        {"hotelId": 1, "name": "Aurora", "starRating": 4.0, "price": {"hasPrice": true, "lowestPrice": 80.0, "currency": "USD"}},
        {"hotelId": 2, "name": "Full", "starRating": 4.0, "price": {"hasPrice": false, "lowestPrice": null}},
    ]);
    let list = |rows| in_text(json!({"hotelInformationList": rows}));
    let site = by_adults("/checkInParam/adultCount", vec![list(rows), list(json!([]))]);
    let app = setup("rollinggo", "https://mcp.rollinggo.ai", &site, &["api_key"]).serve();
    let answer = app.search("adults=1&stars=4&currency=USD").await;
    assert_eq!(offers(&answer, &["total", "firm"]), ["240.00|false"]);
    let arguments = json!({"originQuery": "Hotels in Porto, Portugal", "place": "Porto, Portugal", "placeType": "city", "countryCode": "PT", "size": 20,
                           "checkInParam": {"checkInDate": day(0), "stayNights": 3, "adultCount": 1}, "filterOptions": {"starRatings": [4, 5]}});
    assert_eq!(site.calls()[0], json!({"name": "searchHotels", "arguments": arguments}));
    assert!(site.requests().iter().all(|request| request.header("authorization") == Some("bearer my-api_key")));
    assert_replies(&app, "", &[NO_HOTELS]).await;

    // Reykjavík keeps UTC all year.
    let today = chrono::Utc::now().date_naive();
    let tonight = app.search(&format!("city=Reykjavik&check_in={today}&check_out={}", today.succ_opt().unwrap())).await;
    assert_eq!(tonight.reason("rollinggo"), "RollingGo must be asked 1 day ahead, so it was left out of this search.");
}
