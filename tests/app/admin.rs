//! Signing in, and editing wrappers while the server runs.

use crate::admin_client::{Admin, PASSWORD};
use crate::app::{Setup, eventually, read};
use crate::mock::{Mock, Reply, hotel};
use serde_json::json;
use std::io::Write;
use std::process::Stdio;

fn site() -> Mock {
    Mock::always(Reply::hotels([json!({"id": "a", "name": "Aurora", "price": 100, "net": 80})]))
}

#[tokio::test]
async fn a_password_set_by_command_opens_a_running_server_and_is_stored_as_a_hash() {
    let app = Setup::new().serve();
    assert!(Admin::at(&app).await.get("").await.text("main").contains("hyperhotel admin password"));
    let set = |typed: &str| {
        let mut command = app.setup.command(&["admin", "password"]);
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
        child.stdin.take().unwrap().write_all(typed.as_bytes()).unwrap();
        child.wait().unwrap().success()
    };
    assert!(!set("short\n") && set(&format!("\u{feff}{PASSWORD}\r\n")));
    let admin = Admin::signed_in(&app, PASSWORD).await;
    let stored = ["hyperhotel.db", "hyperhotel.db-wal"]
        .map(|file| std::fs::read(app.setup.path("hyperhotel-data").join(file)).unwrap());
    let stored = String::from_utf8_lossy(&stored.concat()).into_owned();
    assert!(stored.contains("$argon2id$") && !stored.contains(PASSWORD));

    let stolen = admin.moved_to(&app);
    assert_eq!(admin.post("/sign-out", &[]).await.text("h1"), "Sign in");
    assert_eq!(stolen.get("").await.text("h1"), "Sign in");
    for status in [401, 401, 401, 401, 401, 429] {
        assert_eq!(admin.post("/sign-in", &[("password", "a guess")]).await.status, status);
    }
}

#[tokio::test]
async fn cookies_are_secure_anywhere_but_on_localhost() {
    let app = Setup::new().set("ADMIN_PASSWORD", PASSWORD).serve();
    for (name, value, is_secure) in
        [("Host", "localhost:80", false), ("Host", "hotels.example", true), ("X-Forwarded-Proto", "https", true)]
    {
        let request = reqwest::Client::builder().no_proxy().build().unwrap().get(format!("{}/admin/sign-in", app.url));
        let reply = request.header(name, value).send().await.unwrap();
        let cookie = reply.headers()["Set-Cookie"].to_str().unwrap();
        assert!(cookie.contains("; HttpOnly; SameSite=Lax") && cookie.contains("; Secure") == is_secure, "{cookie}");
        assert_eq!(reply.headers()["Cache-Control"], "no-store");
    }
}

#[tokio::test]
async fn an_edit_is_in_force_at_once_outlasts_a_restart_and_can_be_rolled_back() {
    let site = site();
    let (app, admin) = Setup::new().site("mock", site.wrapper("")).with_admin().await;
    assert_eq!(app.search("").await.totals(), ["mock 100.00 EUR"]);
    assert!(admin.get("/sites/mock").await.text("#origin").ends_with("From the folder"));

    let saved = admin.save("mock", &site.wrapper("offer.price = '$.net'").replace('\n', "\r\n")).await;
    assert!(saved.text("#origin").ends_with("Edited here, over the folder’s file"));
    assert_eq!(app.search("").await.totals(), ["mock 80.00 EUR"]);

    let app = app.stop().serve();
    let admin = admin.moved_to(&app);
    assert_eq!(app.search("").await.totals(), ["mock 80.00 EUR"]);
    let versions = admin.get("/sites/mock/versions").await;
    assert_eq!(
        [versions.text("#version-2 del"), versions.text("#version-2 ins")],
        ["price = \"$.price\"", "price = \"$.net\""]
    );
    let back = admin.post("/sites/mock/versions", &[("number", "1"), ("stamp", &versions.value("stamp"))]).await;
    assert_eq!((back.text("#origin").as_str(), back.texts("form[id^=version] h2").len()), ("From the folder", 3));
    assert_eq!(app.search("").await.totals(), ["mock 100.00 EUR"]);
    assert_eq!(read(&app.setup.path("wrappers/mock.toml")), site.wrapper(""), "the folder is never written to");
}

#[tokio::test]
async fn two_editors_cannot_overwrite_each_other_or_the_folder_unawares() {
    let site = site();
    let (app, admin) = Setup::new().site("mock", site.wrapper("")).with_admin().await;
    let save = async |stamp: &str, name: &str| {
        admin
            .post(
                "/editor",
                &[
                    ("do", "save"),
                    ("id", "mock"),
                    ("stamp", stamp),
                    ("source", &site.wrapper(&format!("name = '{name}'"))),
                ],
            )
            .await
    };
    let stamp = admin.stamp("mock").await;
    std::fs::write(app.setup.path("wrappers/mock.toml"), site.wrapper("name = 'Filed'")).unwrap();
    assert_eq!(save(&stamp, "Early").await.status, 409);

    let stamp = admin.stamp("mock").await;
    let (ours, theirs) = tokio::join!(save(&stamp, "Ours"), save(&stamp, "Theirs"));
    assert_eq!(ours.status + theirs.status, 200 + 409);
    let (loser, name, winner) = if ours.status == 409 { (ours, "Ours", "Theirs") } else { (theirs, "Theirs", "Ours") };
    assert!(loser.text("textarea").contains(name) && loser.text(".diff del").contains(winner));
    assert!(admin.source("mock").await.contains(winner));
    assert_eq!(save(&loser.value("stamp"), name).await.status, 200);
    assert_eq!(save("", "A new site of the same id").await.status, 409);
    assert!(admin.source("mock").await.contains(name));
}

#[tokio::test]
async fn sites_are_imported_switched_and_removed_and_a_bad_file_stops_no_other() {
    let site = site();
    let setup = Setup::new()
        .site("bad", "format = 1\nnmae = 'x'")
        .site("shy", site.wrapper("disabled = 'Its terms forbid robots.'"));
    let (app, admin) = setup.with_admin().await;
    assert!(admin.get("/sites").await.text("#site-bad .why").starts_with("Line 2: nmae: unknown key."));

    let notepad = format!("\u{feff}{}", site.wrapper("").replace('\n', "\r\n"))
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect::<Vec<_>>();
    let files = [
        ("broken.toml", &b"format = 1\n\nname = "[..]),
        ("New (1).TOML.txt", &notepad),
        ("shy.toml", &notepad),
        ("no id.toml", &notepad),
    ];
    let outcomes = admin.upload("/import", &[], &files).await.texts(".note");
    let expected = ["because of line 3", "Added.", "To replace it, tick the box", "the site's id"];
    assert!(outcomes.len() == 4 && outcomes.iter().zip(expected).all(|(got, part)| got.contains(part)), "{outcomes:?}");
    assert_eq!(admin.source("New").await, site.wrapper(""));
    assert_eq!(app.search("").await.totals(), ["New 100.00 EUR"]);

    admin.post("/sites/New/switch", &[("to", "off")]).await;
    admin.post("/sites/shy/switch", &[("to", "on")]).await;
    assert_eq!(app.search("").await.totals(), ["shy 100.00 EUR"]);
    admin.post("/sites/New/switch", &[("to", "on")]).await;
    assert!(admin.source("shy").await.contains("disabled"), "it goes on following its file");
    admin.post("/sites/shy/switch", &[("to", "off")]).await;
    assert_eq!(app.search("").await.totals(), ["New 100.00 EUR"]);
    admin.post("/sites/New/versions", &[("stamp", &admin.stamp("New").await)]).await;
    assert!(app.search("").await.totals().is_empty());
    admin.post("/sites/New/versions", &[("number", "1")]).await;
    assert_eq!(app.search("").await.totals(), ["New 100.00 EUR"]);
}

#[tokio::test]
async fn a_secret_is_never_shown_and_stays_with_its_host() {
    let home = site();
    let elsewhere = site();
    let keyed = |site: &Mock| site.wrapper("request.query.key = \"{{ secret('key') }}\"");
    let (app, admin) =
        Setup::new().site("given", keyed(&home)).set("SECRET_GIVEN__KEY", "from-the-variable").with_admin().await;
    assert!(admin.save("typed", &keyed(&home)).await.text("#detail").contains("Set its secret `key`"));
    let set = async |stamp: &str| {
        admin.post("/sites/typed/secret", &[("key", "key"), ("value", " typed-in-here "), ("stamp", stamp)]).await
    };
    let stamp = admin.stamp("typed").await;
    assert_eq!(set(&stamp).await.text("#secrets label"), "key: set here");
    app.search("").await;
    let mut keys: Vec<_> = home.requests().iter().filter_map(|request| request.parameter("key")).collect();
    keys.sort();
    assert_eq!(keys, ["from-the-variable", "typed-in-here"]);

    for id in ["given", "typed"] {
        let try_live = async |source: &str| {
            admin.with_search("/editor", &[("do", "live"), ("id", id), ("source", source)], &[]).await
        };
        for (filter, shown) in [("", "key=REDACTED"), (" | reverse", "key=DETCADER")] {
            let tried = try_live(&keyed(&home).replace("secret('key')", &format!("secret('key'){filter}"))).await;
            assert!(tried.text("#requests").contains(shown), "{}", tried.text("#requests"));
        }
        assert!(
            try_live(&keyed(&elsewhere)).await.text("[role=alert]").contains(&format!("it was given for {}", home.url))
        );
        assert!(admin.save(id, &keyed(&elsewhere)).await.text("#secrets label").contains("withheld"));
        let optional = keyed(&elsewhere).replace("secret('key')", "secret('key', 'none')");
        assert_eq!(admin.save(id, &optional).await.status, 200);
        let disguised = keyed(&home).replace(&home.url, "http:///{{ '127.0.0.1' }}");
        assert!(admin.save(id, &disguised).await.text("#source-cause").contains("must spell out its host"));
    }
    assert_eq!(set(&stamp).await.status, 409, "the page that was open named another host");
    app.search("").await;
    assert_eq!(
        Vec::from_iter(elsewhere.requests().iter().filter_map(|request| request.parameter("key"))),
        ["none", "none"]
    );
    for path in ["", "/sites", "/sites/typed", "/sites/given", "/sites/typed/versions", "/editor?id=typed"] {
        let page = admin.download(path).await.text().await.unwrap() + &app.log();
        assert!(!page.contains("typed-in-here") && !page.contains("from-the-variable"), "{path}");
    }
}

#[tokio::test]
async fn a_draft_is_tried_on_an_upload_with_a_reason_for_each_empty_field_and_nothing_of_the_page_runs() {
    let site = site();
    let (app, admin) = Setup::new().with_admin().await;
    let draft = site.html_wrapper(
        "[hotel]\naddress = '.street'\nurl = { select = 'b', attr = 'href' }\nstars = 'u'\nreviews = { select = 'u', regex = '(\\d+) reviews' }",
    );
    let page = b"<li><b>&lt;script>alert(1)&lt;/script></b><u>nice</u><i>90</i><li><b>Farol</b><u>4</u><i>Call us</i><script>alert(2)</script>";
    let tried = admin
        .with_search("/editor", &[("do", "page"), ("id", "new"), ("source", &draft)], &[("page.html", page)])
        .await;
    assert_eq!(tried.text("#verdict"), "This page gives 1 offer, from 2 rows.");
    assert!(tried.text("#requests").contains(&format!("GET {}/search?city=Porto", site.url)));
    let first = [
        "€90.00",
        "<script>alert(1)</script>",
        "90 EUR",
        "Empty: “nice” is no class from 1 to 5",
        "Empty: its `regex` does not match “nice”",
        "Empty: its selector matches nothing",
        "Empty: what it selects has no attribute `href`",
    ];
    assert_eq!(tried.texts("#rows tbody tr:first-child td"), first);
    assert_eq!(
        tried.texts("#rows tbody tr:last-child td")[..3],
        ["Empty: it has no price", "Farol", "Empty: “Call us” is no price above 0 in a clear currency"]
    );
    assert_eq!(tried.attributes("script", "src").len(), tried.texts("script").len());
    assert!(site.requests().is_empty());

    let scrap = tried.value("scrap");
    let copy = admin.download(&format!("/pages/{scrap}")).await;
    let header = |name: &str| copy.headers()[name].to_str().unwrap();
    assert!(
        header("Content-Type").starts_with("text/plain") && header("Content-Disposition").starts_with("attachment")
    );
    assert!(header("Content-Security-Policy").contains("sandbox"));

    admin.post("/editor", &[("do", "keep"), ("id", "new"), ("source", &draft), ("scrap", &scrap)]).await;
    let worse = draft.replace("price = \"i\"", "price = \"u\"");
    let checked = admin.post("/editor", &[("do", "check"), ("id", "new"), ("source", &worse)]).await;
    assert_eq!(checked.text("#fixtures .badge"), "Differs");
    let saved = admin.save("new", &draft).await;
    let link = saved.attributes("#fixtures a", "href")[0].strip_prefix("/admin").unwrap();
    std::fs::create_dir_all(app.setup.path("fixtures/new")).unwrap();
    std::fs::write(app.setup.path("fixtures/new/kept.json"), admin.download(link).await.bytes().await.unwrap())
        .unwrap();
    std::fs::write(app.setup.path("new.toml"), admin.source("new").await).unwrap();
    assert!(app.setup.run(&["wrapper", "test", "new.toml"]).stdout.contains("ok, with 1 offer"));
}

#[tokio::test]
async fn a_template_that_would_run_or_grow_without_end_is_refused_at_its_line() {
    let site = Mock::always(Reply::hotels([hotel("Aurora", 100)]));
    let (_app, admin) = Setup::new().with_admin().await;
    let doubling = format!("{{% set a = city %}}{}{{{{ a | length }}}}", "{% set a = a ~ a %}".repeat(60));
    for template in [
        "{% for a in range(9999) %}{% for b in range(9999) %}{% endfor %}{% endfor %}",
        "{{ 'x' * 90000 }}",
        "{{ ('x' * 99999999 ~ city) | length }}",
        "{{ ([city] * 99999999) | join | length }}",
        "{{ city | indent(9999999999, true) | length }}",
        &format!("{{{{ city{} | length }}}}", " | base64".repeat(200)),
        &format!("{{{{ '/'{} | length }}}}", " | tojson".repeat(200)),
        &format!(
            "{{{{ check_in | date('%c' * 500){} | length }}}}",
            " | urlencode".repeat(3) + &" | base64".repeat(80)
        ),
        &doubling,
    ] {
        let refused = admin.save("new", &site.wrapper(&format!("request.query.q = '''{template}'''"))).await;
        assert!(
            refused.text("#source-cause").contains("request.query.q"),
            "{template:.70}: {}",
            refused.text("#source-cause")
        );
    }
}

#[tokio::test]
async fn learning_warns_of_an_address_that_is_another_search_and_names_a_page_that_is_none() {
    let site = Mock::always(Reply::ok("<li><b>Aurora</b><i>€90</i><li><b>Farol</b><i>€70</i>"));
    let (_app, admin) = Setup::new().with_admin().await;
    let learn = async |url: &str, files: &[(&str, &[u8])]| {
        admin
            .with_search("/learn", &[("url", url), ("currency", "EUR"), ("hotel1", "Aurora"), ("price1", "€90")], files)
            .await
    };
    let same = learn(&format!("{}/s?q=Porto&in={}", site.url, crate::app::day(0)), &[]).await;
    assert_eq!(
        (same.text("#verdict").as_str(), same.texts(".caution").len()),
        ("This page gives 2 offers, from 2 rows.", 0)
    );
    let other = learn(&format!("{}/s?q=Bern&in=2020-02-08", site.url), &[]).await.text(".caution");
    assert!(other.contains("{{ check_in }}") && other.contains("{{ city }}"), "{other}");
    for (bytes, cause) in [
        (&b" "[..], "is empty"),
        (b"\x89PNG\r\n\0\0<", "not HTML, JSON or XML"),
        (b"[{\"name\": \"Aurora\",}]", "trailing comma at line 1"),
    ] {
        assert!(learn("", &[("page", bytes)]).await.text("[role=alert]").contains(cause), "{cause}");
    }
}

#[tokio::test]
async fn a_typo_in_a_file_or_a_vanished_folder_is_reported_and_takes_no_site_out() {
    let site = Mock::always(Reply::hotels([hotel("A", 90)]));
    let (app, admin) = Setup::new().site("mock", site.wrapper("")).with_admin().await;
    let wait_for = async |trouble: &str| {
        eventually(trouble, async || admin.get("").await.text(".folder-trouble").contains(trouble)).await;
        assert_eq!((app.log().matches(trouble).count(), app.search("").await.status("mock")), (1, "ok"));
    };
    std::fs::write(app.setup.path("wrappers/mock.toml"), site.wrapper("tiemout = '5s'")).unwrap();
    wait_for("Its last good version stays").await;
    std::fs::rename(app.setup.path("wrappers"), app.setup.path("moved")).unwrap();
    wait_for("folder cannot be read").await;

    std::fs::write(app.setup.path("moved/mock.toml"), site.wrapper("name = 'Mended'")).unwrap();
    std::fs::rename(app.setup.path("moved"), app.setup.path("wrappers")).unwrap();
    eventually("the file was in force", async || app.search("").await.site("mock")["name"] == "Mended").await;
    assert_eq!(admin.get("").await.text(".folder-trouble"), "");
}
