//! `backup` and `restore`.

use crate::admin_client::{Admin, PASSWORD};
use crate::app::{App, Setup, eventually, read, text};
use crate::mock::{Mock, Reply, hotel};
use crate::postgres::Postgres;

/// A server with a site, a secret, a match override and prices of its own. Its backup is `backup.jsonl`.
async fn populated_server(sites: &[Mock; 2]) -> App {
    let (app, admin) = Setup::new().with_admin().await;
    admin.save("one", &sites[0].wrapper("")).await;
    admin.save("two", &sites[1].wrapper("request.query.key = \"{{ secret('key') }}\"\nquota = '5/day'")).await;
    admin
        .post("/sites/two/secret", &[("key", "key"), ("value", "hush-hush"), ("stamp", &admin.stamp("two").await)])
        .await;
    let ids = Vec::from_iter(app.search("").await.hotels().iter().map(|hotel| text(&hotel["id"]).to_owned()));
    admin.post("/hotels", &[("do", "join"), ("listing", &ids[0]), ("other", &ids[1])]).await;
    eventually("the prices were saved", async || {
        app.setup.run(&["backup", "backup.jsonl"]).stdout.contains("2  price history")
    })
    .await;
    app
}

fn sites() -> [Mock; 2] {
    [hotel("Aurora", 90), hotel("Café “Farol”", 80)].map(|hotel| Mock::always(Reply::hotels([hotel])))
}

fn rows(setup: &Setup, file: &str) -> Vec<String> {
    let mut rows: Vec<_> = read(&setup.path(file)).lines().map(str::to_owned).collect();
    rows.sort();
    rows
}

async fn assert_backup_restores_into(target: Setup) {
    let sites = sites();
    let old = populated_server(&sites).await;
    let backup = read(&old.setup.path("backup.jsonl"));
    let target = target.file("windows.jsonl", format!("\u{feff}{}\r\n", backup.replace('\n', "\r\n")));
    assert!(target.run(&["restore", "windows.jsonl"]).succeeded && target.run(&["backup", "again.jsonl"]).succeeded);
    assert_eq!(rows(&target, "again.jsonl"), rows(&old.setup, "backup.jsonl"));
    assert!(!backup.contains("\"session\""));

    let new = target.serve();
    let before = old.search("").await;
    let after = new.search("").await;
    assert_eq!(
        (after.totals(), &after.hotels()[0]["id"], after.hotels().len()),
        (before.totals(), &before.hotels()[0]["id"], 1)
    );
    assert_eq!(
        (sites[1].requests()[1].parameter("key").unwrap().as_str(), &after.site("two")["quotas"][0]["used"]),
        ("hush-hush", &2.into())
    );
    assert_eq!(
        Admin::signed_in(&new, PASSWORD).await.get("/sites/two/versions").await.texts("form[id^=version]").len(),
        1
    );
}

#[tokio::test]
async fn a_backup_moves_an_installation_to_a_new_folder() {
    assert_backup_restores_into(Setup::new()).await;
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn a_backup_moves_an_installation_from_sqlite_to_postgresql() {
    let database = Postgres::start();
    assert_backup_restores_into(Setup::new().set("DATABASE_URL", &database.url)).await;
}

#[tokio::test]
async fn a_bad_backup_or_an_occupied_database_changes_nothing() {
    let setup = populated_server(&sites()).await.stop();
    assert!(setup.run(&["backup", "backup.jsonl"]).succeeded);
    let before = rows(&setup, "backup.jsonl");
    let good = read(&setup.path("backup.jsonl"));
    let without_line = |nth: usize| {
        good.lines().enumerate().filter(|(own, _)| *own != nth).map(|(_, line)| format!("{line}\n")).collect::<String>()
    };
    for (file, cause) in [
        (without_line(good.lines().count() - 1), "cut short"),
        (without_line(2), "lines are missing"),
        (
            good.replacen("[\"wrapper_versions\",[\"one\",1", "[\"wrapper_versions\",[\"one\",\"1\"", 1),
            "line 2 is damaged",
        ),
        (good.replacen(":2}", ":3}", 1), "newer HyperHotel"),
        ("id,name\n".to_owned(), "no HyperHotel backup"),
    ] {
        std::fs::write(setup.path("bad.jsonl"), file).unwrap();
        let refused = setup.run(&["restore", "--replace", "bad.jsonl"]);
        assert!(!refused.succeeded && refused.stderr.contains(cause), "{}", refused.stderr);
    }
    assert!(setup.run(&["restore", "backup.jsonl"]).stderr.contains("add --replace"));
    assert!(setup.run(&["backup", "hyperhotel-data/hyperhotel.db"]).stderr.contains("is no backup"));
    assert!(setup.run(&["backup", "x.jsonl", "--data-dir", "mistyped"]).stderr.contains("there is no database"));
    assert!(setup.run(&["backup", "backup.jsonl"]).succeeded);
    assert_eq!(rows(&setup, "backup.jsonl"), before);
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut packed, good.as_bytes()).unwrap();
    let setup = setup.file("backup.gz", packed.finish().unwrap());
    assert!(setup.run(&["restore", "--replace", "backup.gz"]).succeeded);
    assert!(setup.run(&["backup", "no/x.jsonl"]).stderr.ends_with("there is no folder no\n"));
}
