//! The built-in wrappers, each against a loopback site with replies of our own making in its source's shape.

use crate::app::{Answer, App, Setup, day, read, text};
use crate::mock::{Mock, Reply, Request};
use crate::recordings::project_path;
use crate::top_site::{House, city};
use serde_json::{Value, json};
use std::sync::atomic::{AtomicUsize, Ordering};

/// The shipped wrapper with its real origin swapped for the mock's, switched on, and with its keys set.
fn setup(id: &str, origin: &str, site: &Mock, secrets: &[&str]) -> Setup {
    let shipped = read(&project_path(&format!("wrappers/{id}.toml")));
    let is_request_url = |line: &&str| line.starts_with("url = \"http") || line.starts_with("request.url");
    assert!(shipped.lines().filter(is_request_url).all(|line| line.contains(&format!("\"{origin}/"))));
    let lines = shipped.lines().filter(|line| !line.starts_with("disabled") && !line.starts_with("rate_limit"));
    let wrapper = format!("rate_limit = '1000/s'\nmax_suspension = '0s'\n{}", lines.collect::<Vec<_>>().join("\n"));
    let setup = Setup::new()
        .site(id, wrapper.replace(origin, &site.url).replace("# \"Lisbon, PT\"", "\"Porto\""))
        .set("CACHE", "off");
    secrets
        .iter()
        .fold(setup, |setup, key| setup.set(&format!("SECRET_{id}__{key}").to_uppercase(), format!("my-{key}")))
}

/// A site whose reply depends on the number of adults searched for: the first for one adult, and so on.
fn by_adults(adults: fn(&Request) -> usize, replies: Vec<Reply>) -> Mock {
    Mock::new(move |request| replies[adults(request) - 1].clone())
}

/// Checks the status, and a part of the sentence, that each reply after the first leads to.
async fn assert_replies(app: &App, search: &str, expected: &[(&str, &str)]) {
    for (nth, (status, words)) in expected.iter().enumerate() {
        let answer = app.search(&format!("{search}&adults={}", nth + 2)).await;
        let site = &answer.0["sites"][0];
        assert!(
            site["status"] == *status && site["reason"].as_str().unwrap_or_default().contains(words),
            "{words}: {site}"
        );
        assert_eq!(answer.0["total"], 0);
    }
}

const NO_HOTELS: (&str, &str) = ("ok", "");
const BAD_KEY: (&str, &str) = ("failed", "did not accept this server’s key");
const RATE_LIMITED: (&str, &str) = ("blocked", "slow down");
const OUT_OF_QUOTA: (&str, &str) = ("suspended", "out of quota");
const SERVER_ERROR: (&str, &str) = ("failed", "had an error of its own");
const BAD_SEARCH: (&str, &str) = ("failed", "did not accept this search");

fn body(request: &Request) -> Value {
    request.body.parse().unwrap()
}

fn parameters(request: &Request) -> String {
    percent_encoding::percent_decode_str(&request.target.replace('+', " ")).decode_utf8_lossy().into()
}

/// The given fields of each offer, with bars between.
fn offers(answer: &Answer, keys: &[&str]) -> Vec<String> {
    let line =
        |offer: &Value| keys.iter().map(|key| offer[key].to_string().replace('"', "")).collect::<Vec<_>>().join("|");
    answer.offers().into_iter().map(line).collect()
}

fn trivago_site(replies: Vec<Reply>) -> Mock {
    let sessions = AtomicUsize::new(0);
    Mock::new(move |request| match text(&body(request)["method"]) {
        "initialize" => {
            Reply::ok("{}").header("Mcp-Session-Id", &format!("session-{}", sessions.fetch_add(1, Ordering::SeqCst)))
        }
        "notifications/initialized" => Reply::ok("").status(202),
        _ if request.headers.contains("session-0") => Reply::ok("Invalid session").status(404),
        _ => replies[body(request)["params"]["arguments"]["adults"].as_u64().unwrap() as usize - 1].clone(),
    })
}

#[tokio::test]
async fn trivago() {
    let result = |content| json!({"jsonrpc": "2.0", "id": 2, "result": {"structuredContent": content}});
    let flat = |n| {
        json!({"accommodation_id": n, "accommodation_name": format!("Inn {n}"), "hotel_rating": 4, "top_amenities": "A/C, Gym",
                          "currency": "EUR", "price_per_stay": "€1,290", "advertisers": "Seller A"})
    };
    let deal = json!({"advertiser": "Seller B", "currency": "EUR", "price_per_stay": "€300", "deal_url": "https://b.example/",
                      "price_attributes": [{"id": "halfBoard"}]});
    let with_deals =
        json!({"accommodation_id": "x", "accommodation_name": "Dealt", "hotel_rating": 5, "deals": [deal]});
    let top = result(json!({"accommodations": (0..24).map(flat).chain([with_deals]).collect::<Value>()}));
    let site = trivago_site(vec![
        Reply::ok(format!("event: message\r\ndata: {{\"method\":\"progress\"}}\r\n\r\ndata: {top}\r\n\r\n"))
            .header("Content-Type", "text/event-stream"),
        Reply::json(result(json!({"accommodations": []}))),
        Reply::json(result(json!({"accommodations": [], "validation_errors": [{"message": "too many rooms"}]}))),
        Reply::json(json!({"result": {"content": [{"type": "text", "text": "An error occurred while searching."}]}})),
        Reply::ok("").status(429),
    ]);
    let app = setup("trivago", "https://mcp.trivago.com", &site, &[]).serve();
    let search = "adults=1&children=9,4&stars=4,5&facilities=pool&board=breakfast&free_cancellation=true&max_price=500";
    let answer = app.search(search).await;
    let keys = ["total", "seller", "board", "free_cancellation", "url"];
    assert_eq!(
        offers(&answer, &keys)[..2],
        ["300.00|Seller B|half_board|true|https://b.example/", "1290.00|Seller A|breakfast|true|null"]
    );
    assert_eq!(answer.hotels()[1]["facilities"], json!(["pool", "gym", "air_conditioning"]));
    assert_eq!((answer.reason("trivago"), &answer.site("trivago")["top"]), ("trivago shows its top 25.", &json!(25)));

    // The first session was refused, so a second was opened.
    let requests = site.requests();
    let methods: Vec<_> = requests.iter().map(|request| body(request)["method"].clone()).collect();
    assert_eq!(methods[..6], ["initialize", "notifications/initialized", "tools/call"].repeat(2));
    assert_eq!(body(&requests[0])["params"]["capabilities"], json!({}));
    let call = &requests[5];
    assert!(call.method == "POST" && call.target == "/mcp" && call.headers.contains("mcp-session-id: session-1"));
    assert!(
        call.headers.contains("accept: application/json, text/event-stream")
            && call.headers.contains("content-type: application/json")
    );
    let arguments = json!({
        "query": "Porto, Portugal", "arrival": day(0), "departure": day(3), "adults": 1, "children": 2, "children_ages": "4-9",
        "rooms": 1, "currency": "EUR", "country": "US", "language": "EN_US", "hotel_rating": {"4star": true, "5star": true},
        "filters": {"pool": true, "breakfastIncluded": true, "freeCancellation": true}, "price_range": {"maxPrice": 500},
    });
    assert_eq!(body(call)["params"], json!({"name": "trivago-accommodation-search", "arguments": arguments}));

    let page = app.page(search).await;
    assert!(page.text(".selection").starts_with("trivago shows its top 25,") && page.texts(".notice").is_empty());
    assert_replies(&app, "", &[NO_HOTELS, BAD_SEARCH, SERVER_ERROR, RATE_LIMITED]).await;
    assert_eq!(body(site.requests().last().unwrap())["params"]["arguments"].as_object().unwrap().len(), 8);
}

#[tokio::test]
async fn trivago_is_narrowed_by_its_price_range_and_its_review_rating() {
    let houses = city(300);
    let mut totals: Vec<_> = houses.iter().map(|house| house.cents / 100).collect();
    totals.sort_unstable();
    let site = Mock::new(move |request| {
        let arguments = &body(request)["params"]["arguments"];
        let bound = |name| arguments["price_range"][name].as_i64().map(|nightly| nightly * 3);
        let passes = |house: &&House| {
            (bound("minPrice").unwrap_or(0)..=bound("maxPrice").unwrap_or(i64::MAX)).contains(&(house.cents / 100))
                && (house.rating >= 85 || arguments["review_rating"] != json!({"rating85": true}))
        };
        let row = |house: &House| {
            json!({"accommodation_id": house.number, "accommodation_name": format!("Inn {}", house.number),
                   "review_rating": house.rating as f64 / 10.0, "price_per_stay": format!("€{}", house.cents / 100)})
        };
        let rows: Value = houses.iter().filter(passes).take(25).map(row).collect();
        Reply::json(json!({"result": {"structuredContent": {"accommodations": rows}}}))
            .header("Mcp-Session-Id", "session-1")
    });
    let app = setup("trivago", "https://mcp.trivago.com", &site, &[]).set("CACHE", "semantic").serve();
    let cheapest: Vec<_> = totals[..25].iter().map(|euros| euros * 100).collect();
    assert_eq!(app.search("").await.cheapest(), cheapest);
    assert_eq!(app.page("").await.text(".selection"), "These are the 25 cheapest on trivago.");

    assert!(app.search("min_rating=8.7").await.0["complete_below"].is_string());
    let last = body(site.requests().last().unwrap());
    assert_eq!(last["params"]["arguments"]["review_rating"], json!({"rating85": true}));
}

#[tokio::test]
async fn serpapi() {
    let property = json!({"name": "Aurora", "property_token": "T1", "extracted_hotel_class": 4, "overall_rating": 4.5,
                          "total_rate": {"extracted_lowest": 330, "extracted_before_taxes_fees": 300}, "prices": [{"source": "Seller"}]});
    let page = |next: Option<&str>| json!({"ads": [{"name": "Advert"}], "properties": [property, {"name": "Unpriced"}], "serpapi_pagination": {"next_page_token": next}});
    let error = |status, text| Reply::json(json!({"error": text})).status(status);
    let site = by_adults(
        |request| request.number("adults").unwrap(),
        vec![
            Reply::json(page(Some("CBI="))),
            error(200, "Google Hotels hasn't returned any results for this query."),
            error(401, "Invalid API key."),
            error(429, "Your account has run out of searches."),
            error(429, "Too many searches this hour."),
            Reply::json(page(None)),
        ],
    );
    let app = setup("serpapi", "https://serpapi.com", &site, &["api_key"]).serve();
    let answer = app
        .search("adults=1&children=0,8&stars=4&facilities=wifi,pool&min_price=50&max_price=200&free_cancellation=true")
        .await;
    assert_eq!(
        offers(&answer, &["total", "seller", "taxes_included", "url"]),
        ["330.00|Seller|true|https://www.google.com/travel/hotels/entity/T1"]
    );
    assert_eq!((answer.status("serpapi"), &answer.hotels()[0]["rating"]), ("partial", &json!(9.0)));
    assert_eq!(answer.site("serpapi")["quotas"][0], json!({"period": "month", "limit": 250, "used": 1}));
    let right = format!(
        "/search.json?engine=google_hotels&q=hotels in Porto, Portugal&check_in_date={}&check_out_date={}&adults=1&children=2\
         &children_ages=1,8&currency=EUR&hl=en&hotel_class=4&amenities=35,6&max_price=200&free_cancellation=true&api_key=my-api_key",
        day(0),
        day(3)
    );
    assert_eq!(
        site.requests().iter().map(|request| (request.method.as_str(), parameters(request))).collect::<Vec<_>>(),
        [("GET", right)]
    );
    assert_replies(&app, "", &[NO_HOTELS, BAD_KEY, OUT_OF_QUOTA, RATE_LIMITED]).await;
    assert_eq!(app.search("adults=6").await.outcome("serpapi"), ("ok", 1));
    assert_eq!(app.search("rooms=2").await.status("serpapi"), "skipped");
}

#[tokio::test]
async fn liteapi() {
    let offer = |total, currency| {
        let taxes = json!([{"included": true, "amount": 30, "currency": "EUR"}, {"included": false, "amount": 4.5, "currency": currency}]);
        let rate = json!({"name": "Double", "boardType": "HB", "retailRate": {"taxesAndFees": taxes}, "cancellationPolicies": {"refundableTag": "RFN"}});
        json!({"offerRetailRate": {"amount": total, "currency": "EUR"}, "rates": [rate, rate]})
    };
    let results = json!({
        "data": [{"hotelId": "b", "roomTypes": [offer(600.1, "EUR")]}, {"hotelId": "a", "roomTypes": [offer(700.0, "GBP")]}],
        "hotels": [{"id": "a", "name": "Aurora", "stars": 4.5}, {"id": "b", "name": "Borealis", "stars": 4}],
    });
    let error = |status, code| Reply::json(json!({"error": {"code": code, "message": "no"}})).status(status);
    let adults = |request: &Request| {
        if request.body.contains("starRating") {
            1
        } else {
            body(request)["occupancies"][0]["adults"].as_u64().unwrap() as usize
        }
    };
    let site = by_adults(
        adults,
        vec![Reply::json(results), error(200, 2001), error(401, 401), error(429, 4290), error(200, 5000)],
    );
    let app = setup("liteapi", "https://api.liteapi.travel", &site, &["api_key"]).serve();
    let answer =
        app.search("adults=3&children=5&rooms=2&stars=4&facilities=pool&board=half_board&free_cancellation=true").await;
    assert_eq!((answer.names(), answer.status("liteapi")), (vec!["Borealis", "Aurora"], "partial"));
    assert_eq!(
        offers(&answer, &["total", "taxes_included", "note"]),
        ["609.10|true|null", "700.00|false|Plus 4.5 GBP in charges"]
    );
    let request = &site.requests()[0];
    assert!(
        request.method == "POST"
            && request.target == "/v3.0/hotels/rates"
            && request.headers.contains("x-api-key: my-api_key")
    );
    let right = json!({
        "checkin": day(0), "checkout": day(3), "currency": "EUR", "guestNationality": "US", "cityName": "Porto", "countryCode": "PT",
        "occupancies": [{"adults": 2, "children": []}, {"adults": 1, "children": [5]}], "starRating": [4, 4.5], "facilities": [301],
        "strictFacilityFiltering": true, "boardType": "BDI,HB,FB,AI", "refundableRatesOnly": true, "limit": 200,
        "maxRatesPerHotel": 3, "includeHotelData": true, "timeout": 10,
    });
    assert_eq!(body(request), right);
    assert_replies(&app, "", &[NO_HOTELS, BAD_KEY, RATE_LIMITED, SERVER_ERROR]).await;
}

#[tokio::test]
async fn hotelbeds() {
    use sha2::{Digest, Sha256};
    let rates = json!([
        {"net": "300.000", "sellingRate": "330.00", "boardCode": "BB", "packaging": false,
         "taxes": {"taxes": [{"included": false, "amount": "9.00", "currency": "GBP"}]}},
        {"net": "400.00", "sellingRate": "440.00", "hotelMandatory": true, "boardCode": "HB"},
        {"net": "100.00", "boardCode": "BB", "packaging": true},
    ]);
    let hotel = json!({"code": 7, "name": "Aurora", "categoryCode": "5EST", "currency": "GBP", "latitude": "41.15", "longitude": "-8.61",
                       "rooms": [{"name": "DOUBLE", "rates": rates}]});
    let refusal = |text| Reply::json(json!({"error": text})).status(403);
    let site = by_adults(
        |request| body(request)["occupancies"][0]["adults"].as_u64().unwrap() as usize,
        vec![
            Reply::json(json!({"hotels": {"total": 1, "hotels": [hotel]}})),
            Reply::json(json!({"hotels": {"total": 0}})),
            refusal("Access to this API has been disallowed"),
            refusal("Quota exceeded"),
            refusal("Rate limit exceeded"),
        ],
    );
    let app = setup("hotelbeds", "https://api.test.hotelbeds.com", &site, &["api_key", "secret"]).serve();
    let began = chrono::Utc::now().timestamp();
    let answer = app.search("adults=1&children=5&stars=3,5&board=breakfast&currency=GBP").await;
    assert_eq!(
        offers(&answer, &["total", "currency", "room", "board"]),
        ["309.00|GBP|DOUBLE|breakfast", "440.00|GBP|DOUBLE|half_board"]
    );
    assert_eq!(answer.status("hotelbeds"), "ok");

    let request = &site.requests()[0];
    let signature = |second| {
        Sha256::digest(format!("my-api_keymy-secret{second}"))
            .iter()
            .map(|byte| format!("{byte:02x}"))
            .collect::<String>()
    };
    assert!(
        (began..=chrono::Utc::now().timestamp())
            .any(|second| request.headers.contains(&format!("x-signature: {}", signature(second))))
    );
    assert!(
        request.method == "POST"
            && request.target == "/hotel-api/1.0/hotels"
            && request.headers.contains("api-key: my-api_key")
    );
    let right = json!({
        "stay": {"checkIn": day(0), "checkOut": day(3)},
        "geolocation": {"latitude": 41.148, "longitude": -8.611, "radius": 10, "unit": "km"},
        "filter": {"maxHotels": 500, "maxRatesPerRoom": 3, "minCategory": 3, "maxCategory": 5},
        "boards": {"included": true, "board": ["BB", "HB", "FB", "AI"]},
        "occupancies": [{"rooms": 1, "adults": 1, "children": 1, "paxes": [{"type": "CH", "age": 5}]}],
    });
    assert_eq!(body(request), right);
    assert_replies(&app, "", &[NO_HOTELS, BAD_KEY, OUT_OF_QUOTA, RATE_LIMITED]).await;
    let plain = body(&site.requests()[1]);
    assert_eq!((plain.get("boards"), &plain["filter"]), (None, &json!({"maxHotels": 500, "maxRatesPerRoom": 3})));
}

#[tokio::test]
async fn rakuten() {
    let hotel = |n: usize| {
        let plan = json!([{"roomBasicInfo": {"roomName": "和室", "withBreakfastFlag": 1, "withDinnerFlag": 1}}, {"dailyCharge": {"total": 10_000 + n}}]);
        json!({"hotel": [{"hotelBasicInfo": {"hotelNo": n, "hotelName": format!("宿{n}"), "hotelMinCharge": 3000}}, {"roomInfo": plan}]})
    };
    let site = Mock::new(move |request| match (request.number("adultNum").unwrap(), request.number("page").unwrap()) {
        (2, _) => Reply::json(json!({"error": "not_found"})).status(404),
        (3, _) => Reply::json(json!({"errors": {"errorCode": 403, "errorMessage": "Invalid Access Key"}})).status(403),
        (4, _) => Reply::json(json!({"error": "too_many_requests"})).status(429),
        (_, page) => Reply::json(
            json!({"pagingInfo": {"recordCount": 32}, "hotels": (page * 30 - 30..32).take(30).map(hotel).collect::<Value>()}),
        ),
    });
    let app = setup("rakuten", "https://openapi.rakuten.co.jp", &site, &["application_id", "access_key"]).serve();
    assert_eq!(app.search("").await.0["sites"], json!([]));
    let kyoto = "city=Kyoto&currency=JPY&limit=99";
    let one_night =
        app.search(&format!("{kyoto}&check_out={}&adults=4&children=3,7,11,15&board=half_board", day(1))).await;
    assert_eq!(
        (one_night.hotels().len(), offers(&one_night, &["total", "firm", "board"])[0].as_str()),
        (32, "10000|true|half_board")
    );
    let right = format!(
        "/engine/api/Travel/VacantHotelSearch/20170426?applicationId=my-application_id&accessKey=my-access_key&format=json&checkinDate={}\
         &checkoutDate={}&adultNum=5&upClassNum=1&lowClassNum=1&infantWithMBNum=1&datumType=1&latitude=35.021&longitude=135.754\
         &searchRadius=3&squeezeCondition=breakfast,dinner&sort=+roomCharge&hits=30&page=2",
        day(0),
        day(1)
    );
    let requests = site.requests();
    assert_eq!((requests.len(), parameters(&requests[1]), requests[1].headers.contains("referer")), (2, right, false));
    // Only the first night's price is known.
    assert_eq!(offers(&app.search(&format!("{kyoto}&adults=1")).await, &["total", "firm"])[0], "30000|false");
    assert_replies(&app, kyoto, &[NO_HOTELS, BAD_KEY, RATE_LIMITED]).await;
}

#[tokio::test]
async fn booking() {
    let card = "<div data-testid=property-card><a data-testid=title-link href='/hotel/pt/aurora.html?x=1'><b data-testid=title>Aurora</b></a>\
                <div aria-label='4 out of 5'><i data-testid=rating-stars></i></div>\
                <div data-testid=recommended-units><h4>Twin Room</h4><p>Breakfast included</p><p>Free cancellation</p></div>\
                <p data-testid=price-and-discounted-price>€ 100</p><p data-testid=price-and-discounted-price>€ 300</p>\
                <p data-testid=taxes-and-charges>+€ 18 taxes and fees</p></div>";
    let site = by_adults(
        |request| request.number("group_adults").unwrap(),
        vec![
            Reply::ok(format!("<h1>Porto: 1,204 properties found</h1>{card}")),
            Reply::ok("<h1>No properties found in Porto</h1>"),
            Reply::ok("<script src=/challenge.js></script>").status(202),
            Reply::ok("").status(429),
            Reply::ok(format!("<h1>Porto: 1 property found</h1>{card}")),
        ],
    );
    let app = setup("booking", "https://www.booking.com", &site, &[]).serve();
    let answer = app.search("adults=1&children=7,11&stars=4&facilities=pool&free_cancellation=true").await;
    assert_eq!(
        (offers(&answer, &["listing", "total", "room", "board"]), answer.status("booking")),
        (vec!["pt/aurora|318.00|Twin Room|breakfast".to_owned()], "partial")
    );
    let right = format!(
        "/searchresults.html?ss=Porto, Portugal&checkin={}&checkout={}&group_adults=1&group_children=2&age=7&age=11&no_rooms=1\
         &selected_currency=EUR&lang=en-us&nflt=class=4;hotelfacility=433;fc=2",
        day(0),
        day(3)
    );
    assert_eq!(parameters(&site.requests()[0]), right);
    assert_replies(&app, "", &[NO_HOTELS, ("blocked", "turned our request away"), RATE_LIMITED]).await;
    assert_eq!(app.search("adults=5").await.outcome("booking"), ("ok", 1));
}

#[tokio::test]
async fn xotelo() {
    let site = Mock::new(|request| {
        let result = |result| Reply::json(json!({"error": null, "result": result}));
        let list: Value = (0..12).map(|n| json!({"key": format!("g1-d{n}"), "name": format!("Inn {n}")})).collect();
        match (request.parameter("hotel_key").as_deref(), request.number("adults")) {
            (None, _) => result(json!({"total_count": 900, "list": list})),
            (_, Some(3)) => {
                Reply::json(json!({"error": {"status_code": 400, "message": "Invalid hotel_key"}, "result": null}))
            }
            (_, Some(4)) => Reply::ok("").status(429),
            (Some("g1-d1"), _) => result(
                json!({"rates": [{"name": "Seller A", "rate": 100, "tax": 6}, {"name": "Seller B", "rate": 110, "tax": null}]}),
            ),
            _ => result(json!({"rates": []})),
        }
    });
    let app = setup("xotelo", "https://data.xotelo.com", &site, &[]).serve();
    assert_eq!(app.search("city=Braga").await.0["sites"], json!([]));
    let answer = app.search("rooms=2").await;
    assert_eq!(
        offers(&answer, &["listing", "total", "seller", "taxes_included"]),
        ["g1-d1|636.00|Seller A|true", "g1-d1|660.00|Seller B|false"]
    );
    assert_eq!(answer.reason("xotelo"), "Xotelo shows its top 10.");
    let requests: Vec<_> = site.requests().iter().map(parameters).collect();
    assert_eq!(
        (requests.len(), requests[0].as_str()),
        (11, "/api/list?location_key=g189158&limit=10&offset=0&sort=best_value")
    );
    assert!(requests.contains(&format!(
        "/api/rates?hotel_key=g1-d1&chk_in={}&chk_out={}&adults=2&rooms=2&currency=EUR",
        day(0),
        day(3)
    )));
    assert!(app.search("adults=3").await.reason("xotelo").contains(SERVER_ERROR.1));
    assert!(app.search("adults=4").await.reason("xotelo").contains(RATE_LIMITED.1));
}

#[tokio::test]
async fn a_quota_is_counted_durably_and_never_exceeded() {
    let site = Mock::always(Reply::hotels([crate::mock::hotel("A", 90)]));
    let app = Setup::new().site("s", site.wrapper("quota = ['3/day', '100/month']")).set("CACHE", "off").serve();
    app.search("").await;
    let app = app.stop().serve();
    assert!(
        app.log().contains("s is on, with 1 used of 3 requests a day, with 1 used of 100 requests a month"),
        "{}",
        app.log()
    );
    let answers = futures_util::future::join_all((0..6).map(|_| app.search(""))).await;
    assert_eq!((site.requests().len(), answers.iter().filter(|answer| answer.status("s") == "ok").count()), (3, 2));
    let spent = app.search("").await;
    assert_eq!(
        spent.reason("s"),
        "This server has used its 3 requests a day to Mock Travel, and can ask again in 24 hours."
    );
    assert_eq!((spent.status("s"), &spent.site("s")["quotas"][1]["used"]), ("suspended", &json!(3)));
}

#[tokio::test]
async fn each_source_says_at_start_whether_it_is_on_and_with_none_reachable_the_page_points_to_the_demo() {
    let setup = Setup::new();
    assert_eq!(setup.run(&["wrapper", "export", "wrappers"]).stdout.matches("written").count(), 7);
    // Every request goes to a port of ours that answers nothing.
    let dead = Mock::always(Reply::ok("x").cut_short());
    for entry in std::fs::read_dir(setup.path("wrappers")).unwrap() {
        let path = entry.unwrap().path();
        std::fs::write(&path, read(&path).replace("url = \"https://", &format!("url = \"{}/", dead.url))).unwrap();
    }
    let app = setup.serve();
    for line in [
        "trivago is on",
        "serpapi is off: set HYPERHOTEL_SECRET_SERPAPI__API_KEY to turn it on",
        "liteapi is off: set HYPERHOTEL_SECRET_LITEAPI__API_KEY to",
        "hotelbeds is off: set HYPERHOTEL_SECRET_HOTELBEDS__API_KEY and HYPERHOTEL_SECRET_HOTELBEDS__SECRET to",
        "rakuten is off: set HYPERHOTEL_SECRET_RAKUTEN__ACCESS_KEY and HYPERHOTEL_SECRET_RAKUTEN__APPLICATION_ID to",
        "booking is off: Booking.com's terms forbid robots",
        "xotelo is off: It needs each place's Tripadvisor key",
    ] {
        assert!(app.log().contains(line), "{line}: {}", app.log());
    }
    let empty = app.page("").await.text(".empty");
    assert!(empty.starts_with("No site could answer") && empty.contains("hyperhotel demo"), "{empty}");
}
