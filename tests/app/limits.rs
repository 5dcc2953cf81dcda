//! Each limit of `docs/operating.md`: what is just within it is taken, and what is past it is refused in words.

use crate::app::{Setup, day, query};
use crate::mock::{Mock, Reply, hotel, numbered};
use serde_json::{Value, json};

#[tokio::test]
async fn a_search_at_each_limit_is_answered_and_one_past_it_is_told_which() {
    type Search = fn(usize) -> String;
    const CITIES: [&str; 6] = ["Porto", "Bern", "Oslo", "Rome", "Prague", "Vienna"];
    let limits: [(Search, usize, &str); 11] = [
        (|n| CITIES[..n].iter().map(|city| format!("city={city}&")).collect(), 5, "at most 5 places"),
        (|n| format!("check_out={}", day(n as u64)), 90, "90 nights"),
        (|n| format!("adults={n}"), 30, "30"),
        (|n| format!("adults=30&rooms={n}"), 15, "15"),
        (|n| format!("children={}", vec!["5"; n].join(",")), 10, "10"),
        (|n| format!("where=pool{}and+spa", "+".repeat(n - 11)), 2000, "2,000 characters"),
        (|n| format!("where={}", vec!["spa"; n].join("+or+")), 100, "100"),
        (|n| format!("where={}spa{}", "(".repeat(n), ")".repeat(n)), 32, "32"),
        (|n| format!("name={}", "a".repeat(n)), 100, "100 characters"),
        (|n| format!("limit={n}"), 1000, "1000"),
        (|n| format!("x={}", "a".repeat(n - "/api/v1/search?x=".len() - query("").len())), 16 * 1024, "16 kB"),
    ];
    let app = Setup::new().serve();
    let ask = async |search: String| {
        let reply = app.get(&format!("/api/v1/search?{}", query(&search))).await;
        (reply.status().as_u16(), reply.text().await.unwrap().parse::<Value>().unwrap()["detail"].to_string())
    };
    for (search, most, words) in limits {
        assert_eq!(ask(search(most)).await, (200, "null".to_owned()), "{words}");
        let (status, detail) = ask(search(most + 1)).await;
        assert!(
            status == if words == "16 kB" { 414 } else { 400 } && detail.contains(words),
            "{words}: {status} {detail}"
        );
    }
    // The city's own today may be a day off ours.
    assert_eq!(ask(format!("check_in={}&check_out={}", day(699), day(700))).await.0, 200);
    assert!(ask(format!("check_in={}&check_out={}", day(702), day(703))).await.1.contains("two years"));
}

#[tokio::test]
async fn bodies_and_wrappers_are_taken_up_to_their_limits() {
    let site = Mock::always(Reply::hotels([hotel("Aurora", 90)]));
    let (app, admin) = Setup::new().with_admin().await;
    let padded = |text: &str, bytes: usize| format!("{text}{}", " ".repeat(bytes - text.len()));

    let document =
        format!("<query><location>Porto</location><stay check-in='{}' check-out='{}'/></query>", day(0), day(1));
    for (bytes, status) in [(64 * 1024, 200), (64 * 1024 + 1, 413)] {
        let request = reqwest::Client::builder().no_proxy().build().unwrap().post(format!("{}/api/v1/xml", app.url));
        let reply = request.body(padded(&document, bytes)).send().await.unwrap();
        assert!(reply.status() == status && (status == 200 || reply.text().await.unwrap().contains("64 kB")));
    }

    let with_template = |bytes| site.wrapper(&format!("request.query.q = '{}'", "q".repeat(bytes)));
    let with_selector = |bytes: usize| site.wrapper(&format!("hotel.address = '$.{}'", "a".repeat(bytes - 2)));
    let whole = |bytes| padded(&site.wrapper(""), bytes);
    for (wrapper, most, words) in [
        (&whole as &dyn Fn(usize) -> String, 256 * 1024, "256 kB"),
        (&with_template, 4096, "4096 bytes"),
        (&with_selector, 1000, "1000 bytes"),
    ] {
        assert_eq!(admin.save("s", &wrapper(most)).await.status, 200, "{words}");
        assert!(admin.save("s", &wrapper(most + 1)).await.text("#source-cause").contains(words), "{words}");
    }

    let upload = async |bytes| admin.upload("/import", &[], &[("large.toml", &vec![b' '; bytes])]).await;
    assert!(upload(20_000_000).await.text("[role=alert]").contains("256 kB"));
    let refused = upload(21_000_001).await;
    assert!(refused.status == 413 && refused.text("[role=alert]").contains("21000 kB"));
}

#[tokio::test]
async fn a_site_past_a_limit_on_pages_rows_size_nesting_or_redirects_is_reported_and_stops_no_other() {
    let paged = Mock::new(|request| {
        let page = request.number("page").unwrap();
        Reply::json(json!({"total": 6, "hotels": numbered(2 * page..2 * page + 2)}))
    });
    let pages = |most: usize| {
        paged.wrapper(&format!(
            "request.query.page = '{{{{ page }}}}'\npaging = {{ page_size = 2, max_pages = {most} }}"
        ))
    };
    let rows =
        |rows: usize| Mock::always(Reply::hotels([hotel("Aurora", 90)].into_iter().chain(vec![json!({}); rows - 1])));
    let sized = |bytes: usize| {
        let page = json!({"hotels": [hotel("Aurora", 90)]}).to_string();
        Mock::always(Reply::ok(" ".repeat(bytes - page.len()) + &page))
    };
    let nested =
        |levels: usize| Mock::always(Reply::ok(format!("{}<li><b>Aurora</b><i>90</i>", "<div>".repeat(levels))));
    let redirecting = |hops: usize| {
        Mock::new(move |request| match request.number("hop").unwrap_or(0) {
            hop if hop < hops => Reply::redirect(302, &format!("/search?city=Porto&hop={}", hop + 1)),
            _ => Reply::hotels([hotel("Aurora", 90)]),
        })
    };
    let plain = |site: Mock| site.wrapper("response.total = false");
    let limits = [
        ("pages", pages(3), pages(2), "partial", ""),
        ("rows", plain(rows(20_000)), plain(rows(20_001)), "unreadable", "more than 20000 rows"),
        ("size", plain(sized(20_000_000)), plain(sized(20_000_001)), "unreadable", "larger than 20 MB"),
        ("nesting", nested(500).html_wrapper(""), nested(513).html_wrapper(""), "unreadable", "512"),
        ("redirects", plain(redirecting(5)), plain(redirecting(6)), "failed", "too many"),
    ];
    let app = limits
        .iter()
        .fold(Setup::new(), |setup, (id, within, past, ..)| setup.site(id, within).site(&format!("{id}-past"), past))
        .serve();
    let answer = app.search("").await;
    for (id, _, _, status, words) in limits {
        assert_eq!((answer.status(id), answer.status(&format!("{id}-past"))), ("ok", status), "{id}");
        assert!(app.log().contains(words), "{words} is not in {}", app.log());
    }
    assert_eq!(answer.reason("pages-past"), "Mock Travel shows its top 4.");
}

#[tokio::test]
async fn json_with_too_many_values_is_unreadable() {
    let site =
        Mock::always(Reply::ok(format!(r#"{{"total": 0, "hotels": [], "more": [{}0]}}"#, "0,".repeat(1_000_000))));
    assert_eq!(Setup::new().site("s", site.wrapper("")).serve().search("").await.status("s"), "unreadable");

    let script = format!(r#"<script type="application/ld+json">[{}0]</script>"#, "0,".repeat(600_000));
    let wrapper = site.wrapper_from(&["response.type = 'schema.org'"]);
    let setup = Setup::new().site("s", wrapper).file("page.html", script.repeat(2));
    let dates = [0, 1].map(|after| crate::app::day(after).to_string());
    let output = setup.run(&[
        "wrapper",
        "extract",
        "wrappers/s.toml",
        "page.html",
        "--check-in",
        &dates[0],
        "--check-out",
        &dates[1],
    ]);
    assert!(
        format!("{}{}", output.stdout, output.stderr).contains("too much data"),
        "{}{}",
        output.stdout,
        output.stderr
    );
}

#[test]
fn a_body_that_never_comes_gets_408_and_its_connection_is_closed() {
    use std::io::Write;
    let app = Setup::new().set("WATCHES", "public").set("MCP", "true").serve();
    let send = |path| {
        let mut connection = std::net::TcpStream::connect(app.url.trim_start_matches("http://")).unwrap();
        let headers =
            "Host: localhost\r\nAccept: application/json, text/event-stream\r\nContent-Type: application/json";
        write!(connection, "POST {path} HTTP/1.1\r\n{headers}\r\nContent-Length: 100\r\n\r\n{{").unwrap();
        connection
    };
    for connection in ["/api/v1/xml", "/api/v1/watches", "/watches/new", "/mcp"].map(send) {
        connection.set_read_timeout(Some(std::time::Duration::from_secs(60))).unwrap();
        let reply = std::io::read_to_string(connection).unwrap();
        assert!(reply.starts_with("HTTP/1.1 408"), "{reply}");
    }
}
