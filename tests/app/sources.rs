//! The built-in wrappers of plain APIs and pages, each against a loopback site with replies of our own making in its source's shape.

use crate::app::{Answer, App, Setup, day, read};
use crate::mock::{Mock, Reply, Request};
use crate::recordings::project_path;
use serde_json::{Value, json};

/// The shipped wrapper with its real origin swapped for the mock's, and switched on.
pub fn shipped(id: &str, origin: &str, site: &Mock) -> String {
    let shipped = read(&project_path(&format!("wrappers/{id}.toml")));
    let is_kept = |line: &&str| !["disabled", "rate_limit", "live ="].iter().any(|start| line.starts_with(start));
    let lines: Vec<_> = shipped.lines().filter(is_kept).collect();
    let wrapper =
        format!("rate_limit = '1000/s'\nmax_suspension = '0s'\n{}", lines.join("\n")).replace(origin, &site.url);
    let mut elsewhere = wrapper.lines().filter(|line| line.contains("= \"https://") && !line.contains("text = "));
    assert_eq!(elsewhere.next(), None, "every request must go to the mock");
    wrapper.replace("# \"Lisbon, PT\"", "\"Porto\"")
}

/// That wrapper alone, with its keys set and no cache.
pub fn setup(id: &str, origin: &str, site: &Mock, secrets: &[&str]) -> Setup {
    let setup = Setup::new().site(id, shipped(id, origin, site)).set("CACHE", "off");
    secrets
        .iter()
        .fold(setup, |setup, key| setup.set(&format!("SECRET_{id}__{key}").to_uppercase(), format!("my-{key}")))
}

/// A site whose reply depends on the number of adults searched for: the first for one adult, and so on.
pub fn by_adults(adults: fn(&Request) -> usize, replies: Vec<Reply>) -> Mock {
    Mock::new(move |request| replies[adults(request) - 1].clone())
}

/// Checks the status, and a part of the sentence, that each reply after the first leads to.
pub async fn assert_replies(app: &App, search: &str, expected: &[(&str, &str)]) {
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

pub const NO_HOTELS: (&str, &str) = ("ok", "");
pub const BAD_KEY: (&str, &str) = ("failed", "did not accept this server’s key");
pub const RATE_LIMITED: (&str, &str) = ("blocked", "slow down");
const OUT_OF_QUOTA: (&str, &str) = ("suspended", "out of quota");
pub const SERVER_ERROR: (&str, &str) = ("failed", "had an error of its own");
pub const BAD_SEARCH: (&str, &str) = ("failed", "did not accept this search");

fn parameters(request: &Request) -> String {
    percent_encoding::percent_decode_str(&request.target.replace('+', " ")).decode_utf8_lossy().into()
}

/// The given fields of each offer, with bars between.
pub fn offers(answer: &Answer, keys: &[&str]) -> Vec<String> {
    let line =
        |offer: &Value| keys.iter().map(|key| offer[key].to_string().replace('"', "")).collect::<Vec<_>>().join("|");
    answer.offers().into_iter().map(line).collect()
}

#[tokio::test]
async fn serpapi() {
    let property = json!({"name": "Aurora", "property_token": "T1", "link": "https://aurora.example/", "extracted_hotel_class": 4, "overall_rating": 4.5,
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
            Reply::json(json!({"non_matching_properties": [property]})),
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
    assert_replies(&app, "", &[NO_HOTELS, BAD_KEY, OUT_OF_QUOTA, RATE_LIMITED, NO_HOTELS]).await;
    let seven = app.search("adults=5&children=3,4").await;
    assert_eq!(seven.reason("serpapi"), "Google Hotels takes at most 6 guests, so it was left out of this search.");
    assert_eq!(app.search("rooms=2").await.status("serpapi"), "skipped");
}

#[tokio::test]
async fn liteapi() {
    let offer = |total, currency| {
        let taxes = json!([{"included": true, "amount": 30, "currency": "EUR"}, {"included": false, "amount": 4.5, "currency": currency}]);
        let rate = json!({"name": "Double", "boardType": "HB", "retailRate": {"taxesAndFees": taxes}, "cancellationPolicies": {"refundableTag": "RFN"}});
        let euros = |amount| json!({"amount": amount, "currency": "EUR"});
        json!({"offerRetailRate": euros(total), "suggestedSellingPrice": euros(650.0), "rateType": "standard", "rates": [rate, rate]})
    };
    let mut package = offer(100.0, "EUR");
    package["rateType"] = "package".into();
    let results = json!({
        "data": [{"hotelId": "b", "roomTypes": [package, offer(600.1, "EUR")]}, {"hotelId": "a", "roomTypes": [offer(700.0, "GBP")]}],
        "hotels": [{"id": "a", "name": "Aurora", "stars": 4.5}, {"id": "b", "name": "Borealis", "stars": 4}],
    });
    let error = |status, code| Reply::json(json!({"error": {"code": code, "message": "no"}})).status(status);
    let adults = |request: &Request| {
        if request.body.contains("starRating") {
            1
        } else {
            request.json()["occupancies"][0]["adults"].as_u64().unwrap() as usize
        }
    };
    let site = by_adults(
        adults,
        vec![Reply::json(results), error(200, 2001), error(401, 401), error(429, 4290), error(200, 5000)],
    );
    let app = setup("liteapi", "https://api.liteapi.travel", &site, &["api_key"]).serve();
    let answer =
        app.search("adults=3&children=5&rooms=2&stars=4&facilities=pool,pets,accessible&board=breakfast&free_cancellation=true").await;
    assert_eq!((answer.names(), answer.status("liteapi")), (vec!["Borealis", "Aurora"], "partial"));
    assert_eq!(
        offers(&answer, &["total", "taxes_included", "note"]),
        ["659.00|true|null", "700.00|false|Plus 4.5 GBP in charges"]
    );
    let request = &site.requests()[0];
    assert!(
        request.method == "POST"
            && request.target == "/v3.0/hotels/rates"
            && request.headers.contains("x-api-key: my-api_key")
    );
    let radius = (answer.0["query"]["cities"][0]["radius_km"].as_f64().unwrap() * 1000.0) as u32;
    let right = json!({
        "checkin": day(0), "checkout": day(3), "currency": "EUR", "guestNationality": "US", "latitude": 41.148, "longitude": -8.611, "radius": radius,
        "occupancies": [{"adults": 2, "children": []}, {"adults": 1, "children": [5]}], "starRating": [4, 4.5], "facilities": [301, 4, 185],
        "strictFacilityFiltering": true, "boardType": "BI,BB,BB1,BB2,BB3,BDI,BLI,HB,FB,AI", "refundableRatesOnly": true, "limit": 200,
        "maxRatesPerHotel": 3, "includeHotelData": true, "timeout": 10,
    });
    assert_eq!(request.json(), right);
    assert_replies(&app, "", &[NO_HOTELS, BAD_KEY, RATE_LIMITED, SERVER_ERROR]).await;

    let closed = app.stop().set("SETTING_LITEAPI__AUDIENCE", "closed").serve();
    assert_eq!(offers(&closed.search("stars=4").await, &["total"]), ["609.10", "700.00"]);
    closed.search("city=Portland, Maine").await;
    assert_eq!(site.requests().last().unwrap().json()["longitude"].as_f64().unwrap().round(), -70.0);
}

#[tokio::test]
async fn hotelbeds() {
    use sha2::{Digest, Sha256};
    let rates = json!([
        {"net": "300.000", "sellingRate": "330.00", "boardCode": "CB", "packaging": false,
         "taxes": {"taxes": [{"included": false, "amount": "9.00", "currency": "GBP"},
                             {"included": false, "amount": "15.00", "currency": "AED", "clientAmount": "3.10", "clientCurrency": "GBP"}]}},
        {"net": "400.00", "sellingRate": "440.00", "hotelMandatory": true, "boardCode": "HB"},
        {"net": "100.00", "boardCode": "BB", "packaging": true},
    ]);
    let hotel = json!({"code": 7, "name": "Aurora", "categoryCode": "5EST", "currency": "GBP", "latitude": "41.15", "longitude": "-8.61",
                       "rooms": [{"name": "DOUBLE", "rates": rates}]});
    let refusal = |text| Reply::json(json!({"error": text})).status(403);
    let site = by_adults(
        |request| request.json()["occupancies"][0]["adults"].as_u64().unwrap() as usize,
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
        ["312.10|GBP|DOUBLE|breakfast", "440.00|GBP|DOUBLE|half_board"]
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
        "boards": {"included": true, "board": ["BB", "AB", "CB", "DB", "GB", "IB", "LB", "SB", "HB", "MB", "FB", "PB", "AI", "AS"]},
        "occupancies": [{"rooms": 1, "adults": 1, "children": 1, "paxes": [{"type": "CH", "age": 5}]}],
    });
    assert_eq!(request.json(), right);
    assert_replies(&app, "", &[NO_HOTELS, BAD_KEY, OUT_OF_QUOTA, RATE_LIMITED]).await;
    let plain = site.requests()[1].json();
    assert_eq!((plain.get("boards"), &plain["filter"]), (None, &json!({"maxHotels": 500, "maxRatesPerRoom": 3})));

    let london = app.search("city=London&adults=2").await.0["query"]["cities"][0]["radius_km"].as_f64().unwrap();
    assert!(london > 10.0);
    assert_eq!(site.requests().last().unwrap().json()["geolocation"]["radius"], london.ceil() as u32);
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
    assert_eq!(offers(&answer, &["firm"]), ["false"; 2]);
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
    assert_eq!(offers(&app.search(&format!("check_out={}", day(1))).await, &["total", "firm"])[0], "106.00|true");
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
async fn each_source_says_at_start_whether_it_is_on_and_with_none_reachable_the_page_says_so() {
    let setup = Setup::new();
    assert_eq!(setup.run(&["wrapper", "export", "wrappers"]).stdout.matches("written").count(), 12);
    // Every request goes to a port of ours that answers nothing.
    let dead = Mock::always(Reply::ok("x").cut_short());
    for entry in std::fs::read_dir(setup.path("wrappers")).unwrap() {
        let path = entry.unwrap().path();
        std::fs::write(&path, read(&path).replace("= \"https://", &format!("= \"{}/", dead.url))).unwrap();
    }
    let app = setup.serve();
    for line in [
        "trivago is on",
        "bluepillow is on",
        "tutu is off: Nobody has checked whether its terms",
        "pilot is off: Nobody has checked whether its terms",
        "skiplagged is off: Skiplagged's terms forbid robots",
        "rollinggo is off: set HYPERHOTEL_SECRET_ROLLINGGO__API_KEY to turn it on",
        "serpapi is off: set HYPERHOTEL_SECRET_SERPAPI__API_KEY to turn it on",
        "liteapi is off: set HYPERHOTEL_SECRET_LITEAPI__API_KEY to",
        "hotelbeds is off: set HYPERHOTEL_SECRET_HOTELBEDS__API_KEY and HYPERHOTEL_SECRET_HOTELBEDS__SECRET to",
        "rakuten is off: set HYPERHOTEL_SECRET_RAKUTEN__ACCESS_KEY and HYPERHOTEL_SECRET_RAKUTEN__APPLICATION_ID to",
        "booking is off: Booking.com's terms forbid robots",
        "xotelo is off: It needs each place's Tripadvisor key",
    ] {
        assert!(app.log().contains(line), "{line}: {}", app.log());
    }
    assert_eq!(app.page("").await.text(".empty h2"), "No site could answer");
}
