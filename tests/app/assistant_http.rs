//! `/mcp` on a running server, and the official client and conformance suite.

use crate::app::{App, Setup, python, run, text};
use crate::assistant_client::{names_in, stay_with};
use crate::watch_scene::MovingSite;
use reqwest::{Method, RequestBuilder};
use serde_json::{Value, json};

const TOKEN: &str = "a token of our own";

impl App {
    fn mcp_request(&self, method: &str, params: Value) -> RequestBuilder {
        (self.request(Method::POST, "/mcp"))
            .header("Content-Type", "application/json")
            .header("Accept", "application/json, text/event-stream")
            .header("MCP-Protocol-Version", "2025-11-25")
            .body(json!({"jsonrpc": "2.0", "id": 1, "method": method, "params": params}).to_string())
    }

    fn tool_request(&self, tool: &str, arguments: Value) -> RequestBuilder {
        self.mcp_request("tools/call", json!({"name": tool, "arguments": arguments}))
    }
}

async fn status(request: RequestBuilder) -> u16 {
    request.send().await.unwrap().status().as_u16()
}

/// The last message of the reply's stream.
async fn answer(request: RequestBuilder) -> Value {
    let events = request.send().await.unwrap().text().await.unwrap();
    events.lines().rev().find_map(|line| line.strip_prefix("data: ")).expect(&events).parse().unwrap()
}

#[tokio::test]
async fn it_is_off_until_it_is_turned_on_and_then_checks_the_token_the_host_and_the_origin() {
    let site = MovingSite::new();
    let app = Setup::new().site("s", site.wrapper("")).set("PATH_PREFIX", "/travel").serve();
    assert_eq!(status(app.mcp_request("tools/list", json!({}))).await, 404);

    let setup = app.stop().set("MCP", "true").set("MCP_TOKEN", TOKEN);
    let app = setup.set("PUBLIC_URL", "https://hotels.example/travel").serve();
    let list = || app.mcp_request("tools/list", json!({}));
    let refused = list().send().await.unwrap();
    assert_eq!((refused.status().as_u16(), refused.headers()["www-authenticate"].to_str().unwrap()), (401, "Bearer"));
    assert_eq!(status(list().bearer_auth(&TOKEN[1..])).await, 401);
    for (header, value, expected) in [
        ("Host", "hotels.example", 200),
        ("Host", "other.example", 403),
        ("Origin", "https://hotels.example", 200),
        ("Origin", "http://localhost:6274", 200),
        ("Origin", "https://hotels.example:8443", 403),
        ("Origin", "https://other.example", 403),
        ("Origin", "null", 403),
    ] {
        assert_eq!(status(list().bearer_auth(TOKEN).header(header, value)).await, expected, "{header}: {value}");
    }
    assert_eq!(status(list().bearer_auth(TOKEN).body(" ".repeat(100_000))).await, 413);
    assert!(!names_in(&answer(list().bearer_auth(TOKEN)).await).contains("watch"), "the token makes nobody the admin");
    assert_eq!(answer(app.tool_request("list_watches", json!({})).bearer_auth(TOKEN)).await["error"]["code"], -32602);
}

#[tokio::test]
async fn a_visitor_has_one_limit_for_tools_and_pages_and_finds_a_watch_only_by_its_id() {
    let site = MovingSite::new();
    let setup = Setup::watching(&site, "").set("MCP", "true").set("VISITOR_RATE_LIMIT", "3/hour");
    let app = setup.set("TRUSTED_PROXIES", "127.0.0.1").serve();
    let call = async |tool, arguments| answer(app.tool_request(tool, arguments)).await["result"].take();
    let made = call("create_watch", stay_with(json!({}))).await["structuredContent"].take();
    assert_eq!(text(&made["url"]), format!("{}/watches/{}", app.url, text(&made["id"])));
    assert!(text(&call("list_watches", json!({})).await["content"][0]["text"]).starts_with("Give `ids`."));
    let listed = call("list_watches", json!({"ids": ["none", made["id"]]})).await["structuredContent"].take();
    assert!(listed["watches"][0]["id"] == made["id"] && text(&listed["notes"][0]).contains("number 1"), "{listed}");

    app.search("").await;
    assert_eq!(call("search_hotels", stay_with(json!({}))).await["isError"], false);
    let refusal = call("search_hotels", stay_with(json!({}))).await;
    assert!(text(&refusal["content"][0]["text"]).starts_with("That is more searches than one visitor may make."));
    let other = app.tool_request("search_hotels", stay_with(json!({}))).header("X-Forwarded-For", "192.0.2.1");
    assert_eq!(answer(other).await["result"]["isError"], false);
}

#[test]
#[ignore = "needs Python with the MCP SDK, in TEST_PYTHON"]
fn the_official_client_uses_every_tool_over_both_transports_in_both_revisions() {
    let app = Setup::new().start(&["demo", "--steady", "--mcp"]);
    for server in [env!("CARGO_BIN_EXE_hyperhotel").to_owned(), format!("{}/mcp", app.url)] {
        for revision in ["2025-11-25", "2026-07-28"] {
            let output = run(python("tests/mcp/client.py").args([&server, revision]));
            assert!(output.succeeded, "{server} in {revision}: {}", output.stderr);
        }
    }
}

/// The suite's other scenarios need sessions, prompts, resources, or tools of its own such as `test_simple_text`.
#[test]
#[ignore = "needs Node 22 and `npm ci`"]
fn the_official_conformance_suites_scenarios_for_tools_pass() {
    let app = Setup::new().start(&["demo", "--steady", "--mcp"]);
    for (revision, scenarios) in [
        ("2025-11-25", "server-initialize ping tools-list dns-rebinding-protection"),
        (
            "2026-07-28",
            "server-stateless tools-list dns-rebinding-protection caching http-header-validation server-sse-multiple-streams",
        ),
    ] {
        for scenario in scenarios.split_whitespace() {
            let mut suite = std::process::Command::new("node");
            suite.current_dir(env!("CARGO_MANIFEST_DIR")).args(["node_modules/.bin/conformance", "server"]);
            suite.args(["--url", &format!("{}/mcp", app.url), "--spec-version", revision, "--scenario", scenario]);
            let output = run(suite.args(["--expected-failures", "tests/mcp/untestable.yaml"]));
            let summary = output.stdout.lines().find(|line| line.starts_with("Passed: ")).unwrap_or("Passed: 0/");
            println!("{revision} {scenario}: {summary}");
            assert!(output.succeeded && !summary.starts_with("Passed: 0/"), "{}{}", output.stdout, output.stderr);
        }
    }
}
