//! The command line.

use crate::app::{Setup, day, read};
use crate::mock::{Mock, Reply, hotel};
use serde_json::{Value, json};

const SHOP: &str = r#"format = 1
name = "Château Shop"
currency = "EUR"

[request]
url = "https://shop.example/search"

[response]
type = "html"
items = "li"
empty = ".none"

[hotel]
name = "b"
url = { select = "a", attr = "href" }

[offer]
priced = "average_night"
price = "i"
"#;

#[test]
fn check_names_the_file_the_line_and_the_near_key() {
    let setup = Setup::new().site("good", SHOP).site("bad", SHOP.replace("empty =", "emtpy ="));
    let output = setup.run(&["wrapper", "check", "wrappers/bad.toml", "wrappers/good.toml"]);
    assert_eq!(output.stderr, "wrappers/bad.toml:11: response.emtpy: unknown key. Did you mean `empty`?\n");
    assert_eq!((output.succeeded, output.stdout.as_str()), (false, "wrappers/good.toml: ok\n"));
}

#[tokio::test]
async fn one_bad_wrapper_stops_no_other() {
    let site = Mock::always(Reply::hotels([hotel("A", 90)]));
    let app = Setup::new().site("good", site.wrapper("")).site("bad", "format = ").site("._good", "\0").serve();
    assert_eq!(app.search("").await.outcome("good"), ("ok", 1));
    assert_eq!(app.log().matches("left out").count(), 1);
}

#[test]
fn extract_always_prints_its_json() {
    let extract = |page: &[u8]| {
        let setup = Setup::new().site("shop", SHOP).file("page.html", page);
        let dates = ["--check-in", "2018-09-20", "--check-out", "2018-09-22"];
        let output = setup.run(&[&["wrapper", "extract", "wrappers/shop.toml", "page.html"], &dates[..]].concat());
        let json: Value = output.stdout.parse().unwrap();
        assert_eq!(output.succeeded, json["status"] == "ok");
        json
    };
    let read = extract(b"<li><a href=/h/1><b>Caf\xe9</b></a><i>\xa345.50</i>");
    let offer = ["listing", "name", "total", "currency", "url"].map(|key| read["offers"][0][key].clone());
    assert_eq!(offer, ["cafe", "Café", "91.00", "GBP", "https://shop.example/h/1"]);
    assert_eq!(extract("<meta charset=latin1><li><b>Café</b><i>1</i>".as_bytes())["offers"][0]["name"], "Café");
    assert_eq!(extract(b"<p class=none>")["status"], "ok");
    let unread = extract(b"<li><b>A</b>");
    assert_eq!((&unread["status"], &unread["offers"]), (&json!("unreadable"), &json!([])));
    assert_eq!(unread["problems"], json!(["of 1 row, none has a price or is marked `sold_out`"]));
}

#[test]
fn a_fixture_notices_a_changed_request_and_a_changed_reading() {
    let site = Mock::always(Reply::hotels([hotel("A", 90)]));
    let setup = Setup::new().site("s", site.wrapper(""));
    let test = |setup: &Setup| setup.run(&["wrapper", "test", "wrappers/s.toml"]);
    assert!(test(&setup).stderr.contains("no fixtures"));
    assert!(
        setup
            .run(&["wrapper", "record", "wrappers/s.toml", "Porto", &day(0).to_string(), &day(2).to_string()])
            .succeeded
    );
    assert!(read(&setup.path(&format!("wrappers/fixtures/s/porto-{}.json", day(0)))).contains("\"90.00\""));
    assert!(test(&setup).succeeded);

    let setup = setup.site("s", site.wrapper("offer.priced = 'average_night'"));
    assert!(test(&setup).stderr.contains("an offer changed"));
    let setup = setup.site("s", site.wrapper("request.query.lang = 'en'"));
    let output = test(&setup);
    assert!(!output.succeeded && output.stderr.contains("was not recorded"));
    assert_eq!(site.requests().len(), 1);
}

#[test]
fn search_prints_a_table_json_or_csv_that_a_spreadsheet_will_not_run() {
    let site = Mock::always(Reply::hotels([hotel("=SUM(A1)", 90), hotel("Dear\u{1b}[2J", 900)]));
    let setup = Setup::new().site("s", site.wrapper(""));
    let check_in = day(0).to_string();
    let check_out = day(2).to_string();
    let search = |city, options: &[&str]| setup.run(&[&["search", city, &check_in, &check_out], options].concat());
    let table = search("oporto", &[]).stdout;
    assert!(table.starts_with("2 hotels in Porto, Portugal for 2 nights, 2 adults, 1 room\n"), "{table}");
    assert!(table.contains("€900.00") && !table.contains('\u{1b}'));
    assert_eq!(search("Porto", &["--json", "--where", "price < 50"]).stdout.parse::<Value>().unwrap()["total"], 1);
    assert!(search("Porto", &["--csv"]).stdout.contains(",\"'=SUM(A1)\","));

    let unknown = search("Lisbn", &[]);
    assert!(!unknown.succeeded && unknown.stderr.contains("Lisbon, Portugal"));
}

#[test]
fn a_search_takes_dates_in_words_and_a_number_of_nights() {
    let site = Mock::always(Reply::hotels([hotel("A", 90)]));
    let output =
        Setup::new().site("s", site.wrapper("")).run(&["search", "New", "York", "next", "friday", "--nights", "3"]);
    let [from, to] =
        ["from", "to"].map(|name| site.requests()[0].parameter(name).unwrap().parse::<chrono::NaiveDate>().unwrap());
    assert_eq!((to - from).num_days(), 3);
    assert!(output.stdout.starts_with("1 hotel in New York"), "{}{}", output.stdout, output.stderr);
    let dates = format!("\nFrom Fri {} to Mon {}\n", from.format("%-d %b %Y"), to.format("%-d %b %Y"));
    assert!(output.stdout.contains(&dates) && !output.stderr.contains("Mock Travel"), "{}", output.stdout);
}

#[test]
#[ignore = "needs Python, in TEST_PYTHON"]
fn on_a_terminal_a_search_shows_each_sites_progress() {
    let (site, down) = (Mock::always(Reply::hotels([hotel("A", 90)])), Mock::always(Reply::ok("").status(403)));
    let setup = Setup::new().site("s", site.wrapper("")).site("down", down.wrapper("name = 'Down'"));
    let search = setup.command(&["search", "Porto", "tomorrow", "--nights", "1"]);
    let mut command = crate::app::python("tests/terminal.py");
    command.current_dir(setup.folder.path()).envs(search.get_envs().filter_map(|(name, value)| Some((name, value?))));
    let shown = crate::app::run(command.env("TERM", "xterm").arg(search.get_program()).args(search.get_args())).stdout;
    for part in [
        "Waiting for Down, Mock Travel\r",
        "Down         blocked, after ",
        "Mock Travel  ok, after ",
        "1 hotel in Porto",
    ] {
        assert!(shown.contains(part), "{shown:?}");
    }
}
