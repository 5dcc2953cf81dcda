//! What the admin's pages say of filters, prices, traffic, the cache and possible matches.

use crate::app::{Setup, day, eventually, text};
use crate::mock::{Mock, Reply, Request, hotel, numbered};
use serde_json::{Value, json};
use std::sync::atomic::{AtomicUsize, Ordering};

const FILTERS: &str = "filters = { stars = 'any_of', price = 'per_night' }\nhotel.stars = '$.stars'\n\
                       request.query = { stars = '{{ stars }}', max = '{{ max_price }}' }\n";

/// Ten hotels of three and four stars, at 100 to 190 a night. `tamper` changes what a filtered search gives.
fn filtering(tamper: fn(&Request, Vec<Value>, Vec<Value>) -> Vec<Value>) -> Mock {
    Mock::new(move |request| {
        let house =
            |n: usize| json!({"id": n, "name": format!("House {n}"), "stars": 3 + n % 2, "price": 300 + 30 * n});
        let passes = |n: &usize| {
            request.number("stars").is_none_or(|class| class == 3 + n % 2)
                && request.number("max").is_none_or(|max| 100 + 10 * n <= max)
        };
        Reply::hotels(tamper(request, (0..10).filter(passes).map(house).collect(), (0..10).map(house).collect()))
    })
}

#[tokio::test]
async fn a_probe_tells_true_filters_from_each_kind_of_untrue_one() {
    static CALLS: AtomicUsize = AtomicUsize::new(0);
    let sites = [
        (filtering(|_, own, _| own), "", ["Exact", "Exact"], "5 of the broad one's 10 offers"),
        (
            filtering(|_, own, _| own),
            "response.max_results = 10\nresponse.total = false",
            ["Unproven", "Unproven"],
            "only the top",
        ),
        (filtering(|_, _, all| all), "", ["Loose", "Loose"], "lets through"),
        // Its bound leaves out the end.
        (
            filtering(|request, own, _| own[..own.len() - usize::from(request.number("max").is_some())].into()),
            "",
            ["Exact", "Untrue"],
            "House 5 at €450.00",
        ),
        (
            filtering(|request, own, all| if request.number("stars").is_some() { own } else { all[2..].into() }),
            "",
            ["Untrue", "Loose"],
            "The broad list lacks",
        ),
        (
            filtering(|request, mut own, _| {
                if request.number("max").is_some() {
                    for house in &mut own {
                        house["price"] = 299.into();
                    }
                }
                own
            }),
            "",
            ["Exact", "Untrue"],
            "`changes_room`",
        ),
        // One price moves all the time, which is no fault of the filters.
        (
            filtering(|_, mut own, _| {
                for house in own.iter_mut().filter(|house| house["id"] == 1) {
                    house["price"] = (310 + CALLS.fetch_add(1, Ordering::Relaxed)).into();
                }
                own
            }),
            "",
            ["Exact", "Exact"],
            "of the broad one's 9 offers",
        ),
    ];
    let (_app, admin) = Setup::new().with_admin().await;
    for (nth, (site, changes, verdicts, words)) in sites.iter().enumerate() {
        admin.save(&format!("site{nth}"), &site.wrapper(&format!("{FILTERS}{changes}"))).await;
        let page = admin.with_search(&format!("/sites/site{nth}/probe"), &[], &[]).await;
        assert_eq!(page.texts(".findings .badge"), verdicts, "{nth}: {}", page.text(".findings"));
        assert!(page.text(".findings").contains(words), "{nth}: {}", page.text(".findings"));
        assert_eq!(page.text("h1 .badge") == "Untrue filter", verdicts.contains(&"Untrue"));
        assert_eq!(page.texts(".figures dd")[4], "0", "a probe is no debt of the cache");
    }
}

#[tokio::test]
async fn a_refetch_counts_changed_and_vanished_prices_beside_the_ttl() {
    let calls = AtomicUsize::new(0);
    let site = Mock::new(move |_| match calls.fetch_add(1, Ordering::Relaxed) {
        0 => Reply::hotels(numbered(0..10)),
        _ => Reply::hotels(numbered(2..12).into_iter().chain([hotel("House 1", 999)])),
    });
    let (app, admin) = Setup::new().site("mock", site.wrapper("ttl = '1s'\nquota = '2/day'")).with_admin().await;
    eventually("prices were compared", async || {
        app.search("").await;
        !admin.get("").await.text("#sites").contains("None fetched")
    })
    .await;
    let cells = admin.get("").await.texts("#sites td");
    assert!(cells[6] == "1.0 s" && cells[7].starts_with("80% of 10 prices"), "{cells:?}");
    assert_eq!(admin.get("/sites/mock").await.texts("#accuracy tbody :is(th, td)"), ["1 min", "10", "2", "80%"]);
}

#[tokio::test]
async fn the_dashboard_counts_outcomes_errors_savings_and_quota() {
    let site = Mock::new(|request| match request.parameter("city").unwrap().as_str() {
        "Porto" => Reply::hotels(numbered(0..3)),
        _ => Reply::ok("").status(501),
    });
    let (app, admin) = Setup::new().site("mock", site.wrapper("quota = '10/day'")).with_admin().await;
    for search in ["", "", "max_price=500", "city=Bern"] {
        app.search(search).await;
    }
    let page = admin.get("").await;
    let cells = page.texts("#sites td");
    assert_eq!(
        [&cells[..1], &cells[2..6]].concat(),
        ["Failing", "1 site error", "8 of 10 requests a day", "50% of 4", "2 2 saved"]
    );
    assert_eq!(page.texts(".figures dd"), ["50%", "0%", "50%", "2", "2", "1 of 2"]);
    assert!(page.texts("rect.good title").iter().any(|bar| bar.starts_with("Hit: ")));
}

#[tokio::test]
async fn a_purge_drops_just_its_site_or_city_even_across_a_restart() {
    let sites = ["one", "two"].map(|id| (id, Mock::always(Reply::hotels(numbered(0..3)))));
    let (app, admin) =
        sites.iter().fold(Setup::new(), |setup, (id, site)| setup.site(id, site.wrapper(""))).with_admin().await;
    let misses = async |app: &crate::app::App| {
        let answers = [app.search("").await, app.search("city=Bern").await];
        answers
            .iter()
            .flat_map(|answer| ["one", "two"].map(|id| text(&answer.site(id)["cache"]).to_owned()))
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(misses(&app).await, "miss miss miss miss");
    eventually("both lists were stored", async || {
        admin.get("/cache?city=porto").await.texts("#coverage rect").len() == 2
    })
    .await;
    let page = admin.get("/cache?city=porto").await;
    assert_eq!(
        page.texts("#coverage rect")[0],
        format!("{} to {}, any price, every hotel, fetched just now", day(0), day(3))
    );
    assert!(page.texts("#memory tbody th").contains(&"listings".to_owned()));
    for (site, city, expected) in
        [("", "Bern", "hit hit miss miss"), ("two", "", "hit miss hit miss"), ("one", "Porto", "miss hit hit hit")]
    {
        admin.post("/cache", &[("site", site), ("city", city)]).await;
        assert_eq!(misses(&app).await, expected);
    }
    admin.post("/cache", &[]).await;
    assert_eq!(misses(&app.stop().serve()).await, "miss miss miss miss");
}

#[tokio::test]
async fn a_possible_match_is_joined_and_split_and_the_next_search_shows_it() {
    let inn = |id: usize| json!({"id": id, "name": "Aurora Inn", "price": 90});
    let sites = [Mock::always(Reply::hotels([inn(1), inn(2)])), Mock::always(Reply::hotels([inn(1)]))];
    let (app, admin) =
        Setup::new().site("one", sites[0].wrapper("")).site("two", sites[1].wrapper("")).with_admin().await;
    assert_eq!(app.search("").await.hotels().len(), 3);
    let queue = admin.get("/hotels").await;
    assert_eq!(queue.texts(".doubt h3"), ["Aurora Inn"; 4]);
    assert!(queue.text(".doubt .heading").contains("% likely"));
    let set_override = async |what: &str| {
        admin
            .post("/hotels", &[("do", what), ("listing", &queue.value("listing")), ("other", &queue.value("other"))])
            .await
    };

    assert!(set_override("join").await.texts(".doubt").len() < 2);
    let joined = app.search("").await;
    assert_eq!(joined.hotels().len(), 2);
    let address = format!("{}/hotels/{}%3Fcity=Porto", app.url, queue.value("listing"));
    assert_eq!(admin.get(&format!("/hotels?hotel={address}")).await.texts("#members h3").len(), 2);
    set_override("split").await;
    assert_eq!(app.search("").await.hotels().len(), 3);
}

#[tokio::test]
async fn a_search_after_a_purge_does_not_join_a_fetch_from_before_it() {
    let latch = crate::mock::Latch::default();
    let calls = AtomicUsize::new(0);
    let own = latch.clone();
    let site = Mock::new(move |_| {
        let is_first = calls.fetch_add(1, Ordering::Relaxed) == 0;
        if is_first {
            own.wait();
        }
        Reply::hotels([hotel("Aurora", if is_first { 90 } else { 95 })])
    });
    let (app, admin) = Setup::new().site("s", site.wrapper("")).with_admin().await;
    let later = async {
        eventually("the site was asked", async || site.requests().len() == 1).await;
        admin.post("/cache", &[]).await;
        assert_eq!(app.search("").await.totals(), ["s 95.00 EUR"]);
        latch.open();
    };
    tokio::join!(app.search(""), later);
    assert_eq!(app.search("").await.totals(), ["s 95.00 EUR"]);
}
