//! The XML interface.

use crate::app::{App, Setup, day, run};
use crate::mock::{Mock, Reply};
use serde_json::json;

fn start() -> (Mock, App) {
    let row =
        |name, stars, price| json!({"id": name, "name": name, "stars": stars, "price": price, "link": "/?a=1&b=2"});
    let site = Mock::always(Reply::hotels([
        row("B&B <\"Sol\">\u{ffff}", 3, "$90"),
        row("Grand", 5, "900"),
        row("Mid", 4, "600"),
    ]));
    let setup = Setup::new().site("s", site.wrapper("hotel = { stars = '$.stars', url = '$.link' }"));
    let app = setup.site("t", site.wrapper("")).serve();
    (site, app)
}

fn query(condition: &str) -> String {
    let stay = format!("<stay check-in='{}' check-out='{}'/>", day(0), day(3));
    format!(
        "<?xml version='1.0'?><query currency='EUR'><location>Porto</location>{stay}<party adults='2'/>{condition}</query>"
    )
}

const CONDITION: &str = "<or><compare attribute='stars' operator='eq' value='5'/>\
                         <not><compare attribute='price' operator='gt' value='120'/></not></or>";

async fn post(app: &App, body: String) -> (u16, String) {
    let request = reqwest::Client::builder().no_proxy().build().unwrap().post(format!("{}/api/v1/xml", app.url));
    let reply = request.body(body).send().await.unwrap();
    (reply.status().as_u16(), reply.text().await.unwrap())
}

#[tokio::test]
async fn a_query_document_gets_a_response_document() {
    let (_site, app) = start();
    let (status, response) = post(&app, query(CONDITION)).await;
    assert_eq!(status, 200, "{response}");
    assert!(response.contains("<name>Grand</name>") && !response.contains("Mid"), "{response}");
    assert!(response.contains("<name>B&#38;B &#60;&#34;Sol&#34;&#62;</name>"), "{response}");
}

#[tokio::test]
async fn entities_and_mistakes_are_refused_with_their_cause() {
    let (site, app) = start();
    let entity = format!(
        "<!DOCTYPE query [<!ENTITY city SYSTEM '{}/city'>]><query><location>&city;</location></query>",
        site.url
    );
    for (body, status, cause) in [
        (entity, 400, "no entities"),
        (query("<nand/>"), 400, "no element <nand>"),
        (query("<facility nmae='pool'/>"), 400, "Did you mean `name`?"),
        (query("<facility name='pool or spa'/>"), 400, "one word"),
        (query("<not/>"), 400, "exactly one"),
        (query("").replace("</query>", ""), 400, "ends before"),
        (query(&" ".repeat(70_000)), 413, "at most 64 kB"),
    ] {
        let (got, problem) = post(&app, body).await;
        assert!(got == status && problem.contains(cause), "{cause}: {problem}");
    }
    assert!(site.requests().is_empty());
}

#[tokio::test]
#[ignore = "needs xmllint"]
async fn both_documents_are_valid_against_the_served_dtds() {
    let (_site, mock) = start();
    let demo = Setup::new().start(&["demo", "--steady"]);
    let documents = [
        ("query", query(CONDITION)),
        ("response", post(&mock, query(CONDITION)).await.1),
        ("response", post(&demo, query("")).await.1),
    ];
    for (kind, document) in documents {
        let dtd = mock.setup.path("kind.dtd");
        let file = mock.setup.path("document.xml");
        std::fs::write(&dtd, mock.get(&format!("/dtd/{kind}.dtd")).await.text().await.unwrap()).unwrap();
        std::fs::write(&file, document).unwrap();
        let output =
            run(std::process::Command::new("xmllint").args(["--noout", "--nonet", "--dtdvalid"]).args([dtd, file]));
        assert!(output.succeeded, "{}", output.stderr);
    }
}
