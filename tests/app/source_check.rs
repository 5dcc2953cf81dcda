//! `sources check`, on sites that lie in each way that it looks for.

use crate::app::{CommandOutput, Setup, eventually, read, text};
use crate::mcp_mock::structured;
use crate::mock::{Mock, Reply, Request};
use crate::top_site::{House, city};
use chrono::{Datelike, NaiveDate, Weekday};
use serde_json::{Value, json};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::sync::atomic::{AtomicUsize, Ordering};

const WORDS: [&str; 20] = [
    "Amber", "Birch", "Copper", "Dune", "Elder", "Fern", "Garnet", "Heron", "Iris", "Juniper", "Kestrel", "Linden",
    "Maple", "Nettle", "Osprey", "Poplar", "Quince", "Rowan", "Sorrel", "Thistle",
];
const WRAPPER: &str = r#"
    filters = { stars = "any_of", rating = "at_least", facilities = "all_of", price = "per_night" }
    tables.facilities = { pool = "pool", spa = "spa" }
    response = { total = false, max_results = 25, empty = "$.none" }
    hotel = { stars = "$.stars", rating = "$.rating", rating_scale = 100, address = "$.address" }
    offer = { price_for = "all_rooms", seller = "$.seller", taxes = "included" }
    [request.query]
    rooms = "{{ rooms }}"
    stars = "{{ stars | join(',') }}"
    rated = "{{ min_rating }}"
    with = "{{ facilities | join(',') }}"
    min = "{{ min_price }}"
    max = "{{ max_price }}"
"#;

/// How a site differs from what [`WRAPPER`] says of it.
#[derive(Clone, Copy, Default)]
struct Lies {
    prices_one_night: bool,
    /// With `prices_one_night`: that is the first night, and not the average.
    prices_first_night: bool,
    prices_one_room: bool,
    bounds_the_stay: bool,
    ignores: &'static str,
    refuses: &'static str,
    /// Its filter by class leaves out every third hotel.
    drops_by_class: bool,
    takes_first_class_only: bool,
    takes_class_as_least: bool,
    takes_any_facility: bool,
    /// With a class asked for, its prices are a fifth higher.
    has_dearer_rooms_by_class: bool,
    /// Any list that is under its cap lacks a third of what passes.
    thins_short_lists: bool,
    cap: Option<usize>,
    /// The sellers whose prices lack an eighth.
    untaxed: &'static [&'static str],
    /// No lie: at each request its prices move by up to 2%, and one hotel in 30 is gone for that request.
    is_restless: bool,
    /// No lie: the cheapest come first.
    is_in_price_order: bool,
}

/// A number from 0 to 1 that differs by hotel and request.
fn chance(house: &House, nth_request: usize, purpose: &str) -> f64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one((house.number, nth_request, purpose)) as f64
        / u64::MAX as f64
}

fn answer(request: &Request, lies: Lies, nth_request: usize) -> Reply {
    if request.parameter(lies.refuses).is_some() {
        return Reply::ok("").status(400);
    }
    let asked = |name: &str| request.parameter(name).filter(|_| name != lies.ignores);
    let number = |name: &str| asked(name).map(|value| value.parse::<f64>().unwrap());
    let date = |name| asked(name).unwrap().parse::<NaiveDate>().unwrap();
    let nights = (date("to") - date("from")).num_days() as f64;
    let rooms = number("rooms").unwrap();
    let town = asked("city").unwrap();
    let priced_days = date("from").iter_days().take(if lies.prices_first_night { 1 } else { nights as usize });
    let factors = Vec::from_iter(priced_days.map(|day| if day.weekday() == Weekday::Sat { 1.3 } else { 1.0 }));
    let nightly = |house: &House| {
        let moved = if lies.is_restless { 0.98 + 0.04 * chance(house, nth_request, "price") } else { 1.0 };
        let dearer = if lies.has_dearer_rooms_by_class && asked("stars").is_some() { 1.2 } else { 1.0 };
        ((house.cents / 300) as f64 * moved * dearer * factors.iter().sum::<f64>() / factors.len() as f64).round()
    };
    let bounded = |house: &House| nightly(house) * rooms * if lies.bounds_the_stay { nights } else { 1.0 };
    let facilities = |house: &House| {
        Vec::from_iter(
            [house.has_pool.then_some("pool"), (house.number % 5 < 3).then_some("spa")].into_iter().flatten(),
        )
    };
    let has_class = |house: &House, classes: &str| {
        let mut classes = classes.split(',').take(if lies.takes_first_class_only { 1 } else { 5 });
        let fits =
            |class: f64| house.stars as f64 == class || (lies.takes_class_as_least && house.stars as f64 > class);
        classes.any(|class| fits(class.parse().unwrap())) && !(lies.drops_by_class && house.number.is_multiple_of(3))
    };
    let has_facilities = |house: &House, wanted: &str| {
        let mut has = wanted.split(',').map(|facility| facilities(house).contains(&facility));
        if lies.takes_any_facility { has.any(|has| has) } else { has.all(|has| has) }
    };
    let passes = |house: &&House| {
        !(lies.is_restless && chance(house, nth_request, "gone") < 1.0 / 30.0)
            && asked("stars").is_none_or(|classes| has_class(house, &classes))
            && number("rated").is_none_or(|least| house.rating as f64 >= least * 10.0)
            && asked("with").is_none_or(|wanted| has_facilities(house, &wanted))
            && (number("min").unwrap_or(0.0)..=number("max").unwrap_or(f64::MAX)).contains(&bounded(house))
    };
    let row = |house: &House| {
        let seller = ["Alpha", "Beta"][house.number % 2];
        let times = if lies.prices_one_night { 1.0 } else { nights } * if lies.prices_one_room { 1.0 } else { rooms };
        let price = nightly(house) * times * if lies.untaxed.contains(&seller) { 0.875 } else { 1.0 };
        let name = format!("{} {} {town}", WORDS[house.number % 20], WORDS[house.number / 20]);
        json!({"id": name, "name": name, "address": format!("{} Long Street", house.number + 1), "stars": house.stars,
               "rating": house.rating, "facilities": facilities(house), "seller": seller, "price": price})
    };
    let cap = lies.cap.unwrap_or(25);
    let mut houses = city(if town == "Lisbon" { 110 } else { 130 });
    if lies.is_in_price_order {
        houses.sort_by_key(|house| nightly(house) as i64);
    }
    let mut rows: Vec<_> = houses.iter().filter(passes).take(cap).map(row).collect();
    if lies.thins_short_lists && rows.len() < cap {
        rows.drain(..rows.len() / 3);
    }
    Reply::json(json!({"none": rows.is_empty(), "hotels": rows}))
}

fn site(lies: Lies) -> Mock {
    let requests = AtomicUsize::new(0);
    Mock::new(move |request| answer(request, lies, requests.fetch_add(1, Ordering::Relaxed)))
}

fn wrapper(site: &Mock, changes: &str) -> String {
    site.wrapper_from(&["response = { type = 'json', items = '$.hotels[*]', total = '$.x' }\nhotel = { id = '$.id', name = '$.name' }\noffer = { priced = 'stay', price = '$.price' }", WRAPPER, changes])
}

fn check(setup: &Setup, options: &[&str]) -> CommandOutput {
    setup.run(&[&["sources", "check"], options].concat())
}

/// The topics of the first source's findings that have this verdict.
fn topics(output: &CommandOutput, verdict: &str) -> Vec<String> {
    let reports: Value = output.stdout.parse().unwrap_or_else(|_| panic!("{}", output.stderr));
    let findings = reports[0]["findings"].as_array().unwrap().iter().filter(|finding| finding["verdict"] == verdict);
    findings.map(|finding| text(&finding["topic"]).to_owned()).collect()
}

#[test]
fn an_honest_site_is_found_right_in_a_few_requests() {
    let site = site(Lies::default());
    let output = check(&Setup::new().site("s", wrapper(&site, "")), &["--json"]);
    assert!(output.succeeded, "{}", output.stdout);
    let right = [
        "Answers",
        "Night or stay",
        "One room or all",
        "Cap",
        "Filter stars",
        "Filter min_rating",
        "Filter max_price",
        "Filter min_price",
        "Short lists",
    ];
    assert_eq!(topics(&output, "right"), right);
    assert_eq!(topics(&output, "unknown"), ["Filter facilities", "Taxes"]);
    assert!(site.requests().len() <= 13, "{} requests", site.requests().len());
}

#[test]
fn prices_that_move_and_hotels_that_sell_out_are_no_fault() {
    for (cap, changes) in [(25, ""), (1000, "response.max_results = false")] {
        let setup = Setup::new()
            .site("s", wrapper(&site(Lies { is_restless: true, cap: Some(cap), ..Lies::default() }), changes));
        // The site goes on changing, so each check meets other prices and other gaps.
        for _ in 0..8 {
            let output = check(&setup, &[]);
            assert!(output.succeeded, "{}", output.stdout);
        }
    }
}

#[test]
fn a_list_that_goes_on_past_its_cap_is_no_fault() {
    let in_order = Lies { is_in_price_order: true, ..Lies::default() };
    let ignores_lowest = Lies { ignores: "min", ..in_order };
    let bounds_the_stay = Lies { bounds_the_stay: true, ..in_order };
    for (lies, wrong) in
        [(in_order, &[][..]), (ignores_lowest, &["Filter min_price"]), (bounds_the_stay, &["Price filter"])]
    {
        let output = check(&Setup::new().site("s", wrapper(&site(lies), "response.order = 'price'")), &["--json"]);
        assert_eq!(topics(&output, "wrong"), wrong, "{}", output.stdout);
    }
}

#[test]
fn each_lie_is_found_with_its_change_and_that_change_mends_it_once_it_is_asked_for() {
    find_and_mend_each_lie(Lies::default());
}

#[test]
fn each_lie_is_found_while_prices_move_and_hotels_sell_out() {
    find_and_mend_each_lie(Lies { is_restless: true, ..Lies::default() });
}

fn find_and_mend_each_lie(none: Lies) {
    let first_night = Lies { prices_one_night: true, prices_first_night: true, ..none };
    let cases = [
        (first_night, "", "Night or stay", "set `offer.priced = \"first_night\"`"),
        (first_night, "offer.priced = 'average_night'", "Night or stay", "set `offer.priced = \"first_night\"`"),
        (Lies { prices_one_night: true, ..none }, "", "Night or stay", "set `offer.priced = \"average_night\"`"),
        (
            Lies { prices_one_night: true, ..none },
            "offer.price = { select = '$.price', text = '{} a night' }",
            "Night or stay",
            "set `offer.priced = \"average_night\"`",
        ),
        (none, "offer.priced = 'average_night'", "Night or stay", "set `offer.priced = \"stay\"`"),
        (Lies { prices_one_room: true, ..none }, "", "One room or all", "set `offer.price_for = \"each_room\"`"),
        (none, "offer.price_for = 'each_room'", "One room or all", "set `offer.price_for = \"all_rooms\"`"),
        (Lies { ignores: "stars", ..none }, "", "Filter stars", "remove `filters.stars`"),
        (Lies { ignores: "rated", ..none }, "", "Filter min_rating", "remove `filters.rating`"),
        (Lies { ignores: "with", ..none }, "", "Filter facilities", "remove `filters.facilities`"),
        (Lies { ignores: "max", ..none }, "", "Filter max_price", "remove `filters.price`"),
        (Lies { ignores: "min", ..none }, "", "Filter min_price", "remove `request.query.min`"),
        (Lies { refuses: "max", ..none }, "", "Filter max_price", "remove `filters.price`"),
        (Lies { bounds_the_stay: true, ..none }, "", "Price filter", "set `filters.price = \"per_stay\"`"),
        (none, "filters.price = 'per_stay'", "Price filter", "set `filters.price = \"per_night\"`"),
        (Lies { drops_by_class: true, ..none }, "", "Filter stars", "remove `filters.stars`"),
        (Lies { takes_first_class_only: true, ..none }, "", "Filter stars", "set `filters.stars = \"one\"`"),
        (Lies { takes_class_as_least: true, ..none }, "", "Filter stars", "remove `filters.stars`"),
        (Lies { has_dearer_rooms_by_class: true, ..none }, "", "Filter stars", "remove `filters.stars`"),
        (
            Lies { takes_any_facility: true, ..none },
            "hotel.facilities = '$.facilities[*]'",
            "Filter facilities",
            "remove `filters.facilities`",
        ),
        (Lies { cap: Some(20), ..none }, "", "Cap", "set `response.max_results = 20`"),
        (Lies { cap: Some(40), ..none }, "", "Cap", "set `response.max_results = 40`"),
        (none, "response.max_results = false", "Cap", "set `response.max_results = 25`"),
        (none, "response.max_results = false\nfilters = false", "Cap", "set `response.max_results = 25`"),
        (Lies { thins_short_lists: true, ..none }, "", "Short lists", "set `response.never_whole = true`"),
    ];
    let mut failures = Vec::new();
    for (lies, changes, topic, change) in cases {
        let setup = Setup::new().site("s", wrapper(&site(lies), changes));
        let found = check(&setup, &[]);
        let faults: Vec<_> = found.stdout.lines().filter(|line| line.starts_with("  wrong")).collect();
        let is_found = !found.succeeded
            && faults.len() == 1
            && faults[0].contains(topic)
            && found.stdout.contains(&format!("To change: {change}."));
        let stays_until_asked = setup.run(&["sources"]).stdout.contains("with 1 fault");
        assert!(setup.run(&["sources", "apply"]).succeeded);
        let again = check(&setup, &[]);
        if !(is_found && stays_until_asked && again.succeeded) {
            failures.push(format!("{topic}, {change}:\n{}{}", found.stdout, again.stdout));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn prices_that_stand_below_another_sources_are_marked_as_lacking_taxes() {
    let honest = site(Lies::default());
    for (untaxed, change) in [(&["Alpha", "Beta"][..], "offer.taxes"), (&["Beta"], "offer.seller_taxes.Beta")] {
        let low = site(Lies { untaxed, ..Lies::default() });
        let setup = Setup::new()
            .site("a-low", wrapper(&low, "filters = false"))
            .site("honest", wrapper(&honest, "name = 'Honest'\nfilters = false"));
        let found = check(&setup, &["--apply"]).stdout;
        assert_eq!(found.matches("  wrong").count(), 1, "{found}");
        assert!(
            found.contains("below those of Honest") && found.contains(&format!("set `{change} = \"excluded\"`")),
            "{found}"
        );
        assert!(check(&setup, &[]).succeeded);
    }
}

#[test]
fn one_sellers_missing_tax_is_not_held_against_sellers_that_were_not_compared() {
    let low = site(Lies { untaxed: &["Beta"], ..Lies::default() });
    let honest = site(Lies::default());
    let only_beta = "name = 'Honest'\nfilters = false\nresponse.items = \"$.hotels[?@.seller == 'Beta']\"";
    let setup =
        Setup::new().site("a-low", wrapper(&low, "filters = false")).site("honest", wrapper(&honest, only_beta));
    let found = check(&setup, &[]).stdout;
    assert!(found.contains("To change: set `offer.seller_taxes.Beta = \"excluded\"`."), "{found}");
}

#[tokio::test]
async fn a_confirmed_basis_makes_its_prices_firm_by_a_button_at_admin() {
    let site = site(Lies::default());
    let (app, admin) =
        Setup::new().site("s", wrapper(&site, "offer.unconfirmed = ['priced', 'price_for']")).with_admin().await;
    assert_eq!(app.search("").await.offers()[0]["firm"], false);
    assert!(app.page("").await.text(".offer").contains("Check that this covers all your nights and rooms"));
    assert!(admin.post("/check", &[("city", "Nowhereville")]).await.text("[role=alert]").contains("Nowhereville"));

    admin.post("/check", &[("city", "Lisbon")]).await;
    eventually("the check ended", async || admin.get("/check").await.texts("#running").is_empty()).await;
    let page = admin.get("/check").await;
    assert_eq!(page.texts(".change")[0], "To change: take \"priced\" out of offer.unconfirmed.");
    assert_eq!(app.search("").await.offers()[0]["firm"], false);
    assert_eq!(admin.post("/check/s/apply", &[("at", "earlier")]).await.status, 400);
    assert!(
        admin.post("/check/s/apply", &[("at", &page.value("at"))]).await.text("#report-s").contains("changed since")
    );
    assert_eq!(app.search("rooms=2").await.offers()[0]["firm"], true);
    assert!(admin.download("/check/report").await.text().await.unwrap().contains("Its price is for the stay."));
}

#[tokio::test]
async fn a_fault_marks_its_site_until_it_is_mended() {
    let site = site(Lies { prices_one_night: true, ..Lies::default() });
    let (app, admin) = Setup::new().site("s", wrapper(&site, "")).with_admin().await;
    check(&app.setup, &[]);
    assert_eq!(admin.status("s").await, "Failed its check");
    app.setup.run(&["sources", "apply", "s"]);
    eventually("the server took it in", async || admin.status("s").await == "On").await;
}

#[test]
fn a_check_takes_a_quarter_of_a_quota_and_stops_when_it_is_told_to() {
    let paid = site(Lies::default());
    let tired = Mock::new(|request| {
        if request.number("rooms") == Some(2) { Reply::ok("").status(429) } else { answer(request, Lies::default(), 0) }
    });
    let found =
        check(&Setup::new().site("paid", wrapper(&paid, "quota = '20/day'")).site("tired", wrapper(&tired, "")), &[])
            .stdout;
    assert_eq!((paid.requests().len(), tired.requests().len()), (5, 3));
    assert!(
        found.contains("this check may make only 5 requests") && found.contains("asked us to slow down earlier"),
        "{found}"
    );
}

#[test]
fn a_report_says_why_a_source_does_not_answer_and_holds_no_secret() {
    let site =
        Mock::new(|request| Reply::json(json!({"error": format!("bad \u{1b}[2J\n# key in {}", request.target)})));
    let changes =
        "request.query.key = '{{ secret(\"key\") }}'\nresponse.cases = [{ when = '$.error', means = 'error' }]";
    let setup = Setup::new().site("s", site.wrapper(changes)).set("SECRET_S__KEY", "k3y/of the site");
    let output = check(&setup, &["--report", "report.md"]);
    let report = read(&setup.path("report.md"));
    assert!(
        !output.succeeded
            && report.contains("the site reports an error: bad [2J # key in /search?")
            && report.contains("REDACTED"),
        "{report}"
    );
    assert!(![report, output.stdout, output.stderr].concat().contains("k3y"));
    assert_eq!(site.requests().len(), 1);
    assert!(!check(&setup, &["--report", "no/such/folder/report.md"]).succeeded && site.requests().len() == 1);
}

#[test]
fn arguments_are_held_against_an_mcp_servers_own_schema() {
    let range = json!({"type": "object", "properties": {"max": {"type": "integer"}}});
    let properties =
        json!({"city": {"type": "string"}, "range": range, "with": {"type": "array", "items": {"enum": ["pool"]}}});
    let tools = json!([{"name": "search_hotels", "inputSchema": {"type": "object", "required": ["city"], "properties": properties}}]);
    let site = Mock::mcp(tools, |_| structured(json!({"hotels": []})));
    let changes = r#"
        filters = { stars = "any_of", facilities = "all_of", price = "per_night" }
        tables.facilities = { pool = "pool", spa = "spa" }
        response.empty = "$.result"
        mcp.arguments = { stars = "{{ stars }}", with = "{{ facilities }}", range = { min = "{{ min_price }}", max = "{{ max_price }}" } }"#;
    let setup = Setup::new().site("s", site.mcp_wrapper(changes)).site("t", site.mcp_wrapper("mcp.tool = 'find'"));
    let found = check(&setup, &["--apply"]).stdout;
    for part in [
        "`stars` is not in the schema",
        "remove `filters.stars`",
        "remove `tables.facilities.spa`",
        "remove `mcp.arguments.range.min`",
        "`find` is not among its tools, which are search_hotels",
    ] {
        assert!(found.contains(part), "{part}: {found}");
    }
    assert!(check(&setup, &["s"]).stdout.contains("All that we send fits the server's own schema."));
}
