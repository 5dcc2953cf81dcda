//! Sites that are asked through MCP, by scripted servers and by one that is built on the official SDK.

use crate::app::{Setup, day, read, text};
use crate::mcp_mock::{in_text, respond, structured, tool_error};
use crate::mock::{Mock, Reply, hotel};
use crate::recordings::project_path;
use serde_json::{Value, json};
use std::collections::BTreeSet;
use std::io::{BufRead, BufReader};
use std::process::Stdio;
use std::sync::atomic::{AtomicUsize, Ordering};

fn one_hotel() -> Value {
    structured(json!({"hotels": [hotel("A", 90)]}))
}

fn methods(site: &Mock) -> Vec<String> {
    site.requests().iter().map(|request| text(&request.json()["method"]).to_owned()).collect()
}

#[tokio::test]
async fn an_older_server_gets_one_handshake_a_new_id_each_time_and_no_wait_for_its_stream() {
    let site = Mock::mcp(json!([]), |_| one_hotel());
    let app = Setup::new().site("s", site.mcp_wrapper("")).serve();
    let answers = tokio::join!(app.search("city=Porto"), app.search("city=Braga"));
    assert_eq!([answers.0.outcome("s"), answers.1.outcome("s")], [("ok", 1); 2]);
    assert_eq!(
        methods(&site),
        ["server/discover", "initialize", "notifications/initialized", "tools/call", "tools/call"]
    );
    let requests = site.requests();
    assert_eq!(BTreeSet::from_iter(requests.iter().filter_map(|request| request.json()["id"].as_u64())).len(), 4);
    let versions: Vec<_> = requests.iter().map(|request| request.header("mcp-protocol-version")).collect();
    assert_eq!(versions[..4], [Some("2026-07-28"), None, Some("2025-11-25"), Some("2025-11-25")]);
    assert!(requests.iter().all(|request| request.header("accept") == Some("application/json, text/event-stream")));
}

#[tokio::test]
async fn a_lost_session_is_replaced_at_once_wherever_it_is_refused() {
    let sessions = AtomicUsize::new(0);
    let site = Mock::new(move |request| match (text(&request.json()["method"]), request.header("mcp-session-id")) {
        ("initialize", None) => Reply::json(respond(request, json!({"protocolVersion": "2025-06-18"})))
            .header("Mcp-Session-Id", &format!("session-{}", sessions.fetch_add(1, Ordering::SeqCst))),
        (_, None | Some("session-0")) => Reply::ok("").status(404),
        ("tools/call", Some("session-1")) => Reply::ok("Invalid session ID").status(400),
        ("tools/call", _) => Reply::json(respond(request, one_hotel())),
        _ => Reply::ok("").status(202),
    });
    assert_eq!(Setup::new().site("s", site.mcp_wrapper("")).serve().search("").await.outcome("s"), ("ok", 1));
    let last = site.requests().pop().unwrap();
    assert_eq!(
        [last.header("mcp-session-id"), last.header("mcp-protocol-version")],
        [Some("session-2"), Some("2025-06-18")]
    );
}

#[tokio::test]
async fn a_result_is_found_among_other_events_in_text_and_after_a_server_asks_for_its_state_back() {
    let site = Mock::new(|request| {
        let message = request.json();
        let result = match (text(&message["method"]), &message["params"]["requestState"]) {
            ("server/discover", _) => json!({"supportedVersions": ["2026-07-28"]}),
            (_, Value::Null) => json!({"resultType": "input_required", "requestState": "half way"}),
            _ => in_text(json!({"hotels": [hotel("A", 90)]})),
        };
        let progress = json!({"jsonrpc": "2.0", "method": "notifications/progress", "params": {}});
        let anothers = json!({"jsonrpc": "2.0", "id": "other", "result": {}});
        Reply::open_stream(&[progress.clone(), anothers, respond(request, result), progress])
    });
    assert_eq!(Setup::new().site("s", site.mcp_wrapper("")).serve().search("").await.outcome("s"), ("ok", 1));
    assert_eq!(methods(&site), ["server/discover", "tools/call", "tools/call"]);
}

#[tokio::test]
async fn each_way_in_which_a_server_fails_is_told_apart_and_is_never_no_hotels() {
    let plain = |reply: fn(&crate::mock::Request) -> Reply| Mock::new(reply);
    let sites = [
        (Mock::mcp(json!([]), |_| tool_error("upstream is down")), "had an error of its own"),
        (
            Mock::mcp(json!([]), |_| json!({"resultType": "input_required", "inputRequests": {"who": {}}})),
            "could not read",
        ),
        (plain(|_| Reply::ok("<h1>Welcome</h1>")), "could not read"),
        (plain(|request| Reply::json(respond(request, json!({"protocolVersion": "1999-01-01"})))), "could not read"),
        (plain(|_| Reply::ok("").status(401)), "did not accept this server’s key"),
        (plain(|_| Reply::ok("").status(429)), "asked us to slow down"),
        (plain(|_| Reply::ok("data: \n\n").header("Content-Type", "text/event-stream")), "broke off its answer"),
    ];
    let setup = sites
        .iter()
        .enumerate()
        .fold(Setup::new(), |setup, (nth, (site, _))| setup.site(&format!("s{nth}"), site.mcp_wrapper("")));
    let answer = setup.serve().search("").await;
    for (nth, (_, words)) in sites.iter().enumerate() {
        assert!(answer.reason(&format!("s{nth}")).contains(words), "{nth}: {}", answer.site(&format!("s{nth}")));
    }
    assert_eq!(sites[5].0.requests().len(), 1);
}

#[tokio::test]
async fn a_passing_error_in_the_handshake_is_tried_again() {
    let asked = AtomicUsize::new(0);
    let site = Mock::new(move |request| match asked.fetch_add(1, Ordering::SeqCst) {
        0 => Reply::ok("").status(502),
        1 => Reply::json(respond(request, json!({"supportedVersions": ["2026-07-28"]}))),
        _ => Reply::json(respond(request, one_hotel())),
    });
    assert_eq!(Setup::new().site("s", site.mcp_wrapper("")).serve().search("").await.outcome("s"), ("ok", 1));
    assert_eq!(methods(&site), ["server/discover", "server/discover", "tools/call"]);
}

#[test]
fn a_fixture_holds_the_call_alone() {
    let site = Mock::mcp(json!([]), |_| one_hotel());
    let setup = Setup::new().site("s", site.mcp_wrapper(""));
    let dates = [day(0).to_string(), day(1).to_string()];
    assert!(
        setup.run(&["wrapper", "record", "wrappers/s.toml", "Porto", &dates[0], &dates[1], "--name", "f"]).succeeded
    );
    let fixture = read(&setup.path("wrappers/fixtures/s/f.json"));
    assert!(fixture.contains("tools/call") && !fixture.contains("initialize") && !fixture.contains("session-of"));
    assert!(setup.run(&["wrapper", "test", "wrappers/s.toml"]).stdout.contains("ok, with 1 offer"));
}

#[tokio::test]
async fn the_released_trivago_file_works_though_its_first_session_is_dead_and_its_streams_stay_open() {
    let sessions = AtomicUsize::new(0);
    let site = Mock::new(move |request| match (text(&request.json()["method"]), request.header("mcp-session-id")) {
        ("initialize", _) => Reply::open_stream(&[respond(request, json!({}))])
            .header("Mcp-Session-Id", &format!("session-{}", sessions.fetch_add(1, Ordering::SeqCst))),
        (_, Some("session-0")) => Reply::ok("").status(404),
        ("tools/call", _) => {
            let row = json!({"accommodation_id": "1", "accommodation_name": "Aurora", "price_per_stay": "€290"});
            Reply::open_stream(&[respond(request, structured(json!({"accommodations": [row]})))])
        }
        _ => Reply::ok("").status(202),
    });
    let released = read(&project_path("tests/released/trivago.toml")).replace("https://mcp.trivago.com", &site.url);
    assert_eq!(Setup::new().site("trivago", released).serve().search("").await.totals(), ["trivago 290.00 EUR"]);
}

#[tokio::test]
#[ignore = "needs Python with the MCP SDK, in TEST_PYTHON"]
async fn a_server_of_the_official_sdk_is_searched_and_checked_in_both_revisions() {
    let modes: [(&str, &[&str]); 5] = [
        ("2026-07-28", &["search", "search_with_header", "search_with_progress"]),
        ("2025-11-25", &["search", "search_with_progress", "search_after_ping"]),
        ("2025-11-25 stateless", &["search"]),
        ("2025-11-25 json", &["search"]),
        ("2025-11-25 resumable", &["search_after_hanging_up"]),
    ];
    for (mode, tools) in modes {
        let mut command = crate::app::python("tests/mcp/server.py");
        command.args(mode.split(' ')).stdout(Stdio::piped());
        let mut server = crate::app::Process(command.spawn().unwrap());
        let mut url = String::new();
        BufReader::new(server.0.stdout.take().unwrap()).read_line(&mut url).unwrap();
        let wrapper = |tool: &str, more: &str| {
            Mock::always(Reply::ok("")).mcp_wrapper(&format!(
                "mcp.url = '{}'\nmcp.tool = '{tool}'\nhotel.address = '$.revision'\n{more}",
                url.trim()
            ))
        };
        let setup = tools.iter().fold(Setup::new(), |setup, tool| setup.site(tool, wrapper(tool, "")));
        let app = setup.site("odd", wrapper("search", "mcp.arguments = { adults = 'many', pets = 1 }")).serve();
        let answer = app.search("city=Zürich").await;
        for tool in tools {
            assert_eq!(answer.outcome(tool), ("ok", 1), "{mode}, {tool}: {}", app.log());
        }
        assert_eq!((answer.names(), text(&answer.hotels()[0]["address"])), (vec!["Aurora Zürich"], &mode[..10]));
        assert_eq!(answer.status("odd"), "failed");
        let findings = app.setup.run(&["sources", "check", "odd"]).stdout;
        assert!(findings.contains("`adults` must be of type integer; `pets` is not in the schema"), "{findings}");
    }
}
