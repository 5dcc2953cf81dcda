//! Hotels' identities in searches, and `match`.

use crate::app::{Answer, Setup, text};
use crate::mock::{Mock, Reply, hotel};
use crate::recordings::project_path;
use serde_json::{Value, json};

fn ids(answer: &Answer) -> Vec<String> {
    answer.hotels().iter().map(|hotel| text(&hotel["id"]).to_owned()).collect()
}

#[tokio::test]
async fn an_id_outlives_filters_restarts_and_new_sites_and_one_that_was_merged_away_still_resolves() {
    let late = Mock::always(Reply::hotels([hotel("Hotel Aurora", 90)]));
    let early = Mock::always(Reply::hotels([hotel("Aurora Hotel", 300), hotel("Old Mill", 600)]));
    let app = Setup::new().site("z", early.wrapper("")).serve();
    let first = ids(&app.search("").await);
    let app = app.stop().site("a", late.wrapper("")).serve();
    assert_eq!(ids(&app.search("").await), first);
    assert_eq!(ids(&app.search("max_price=50").await), first[..1]);

    let setup = app.stop();
    assert!(setup.run(&["hotels", "same", &first[1], &first[0]]).stdout.contains("z: Old Mill"));
    let app = setup.serve();
    let merged = ids(&app.search("").await);
    for id in &first {
        let resolved: Value = app.get(&format!("/api/v1/hotels/{id}")).await.text().await.unwrap().parse().unwrap();
        assert_eq!(resolved["id"], merged[0]);
    }
    assert_eq!(app.get("/api/v1/hotels/0000000000000000").await.status(), 404);
}

#[tokio::test]
async fn a_possible_match_stays_apart_and_an_override_is_kept() {
    let row = |id, name| json!({"id": id, "name": name, "price": 90});
    let a = Mock::always(Reply::hotels([row(1, "Aurora Inn"), row(2, "Aurora Inn"), row(3, "Old Mill")]));
    let b = Mock::always(Reply::hotels([row(1, "Aurora Inn"), row(2, "The Old Mill")]));
    let app = Setup::new().site("a", a.wrapper("")).site("b", b.wrapper("")).serve();
    let answer = app.search("").await;
    assert_eq!(answer.names(), ["Aurora Inn", "Aurora Inn", "Aurora Inn", "Old Mill"]);

    let setup = app.stop();
    let listed = |output: &str| -> Vec<String> {
        output.lines().filter_map(|line| Some(line.strip_prefix("  ")?[..16].to_owned())).collect()
    };
    let queue = setup.run(&["hotels", "doubts"]).stdout;
    assert!(queue.ends_with("2 pairs in doubt.\n") && queue.contains("the same city"), "{queue}");
    let possible_match = listed(&queue);
    let mills = listed(&setup.run(&["hotels", "show", &ids(&answer)[3]]).stdout);
    assert!(setup.run(&["hotels", "same", &possible_match[0], &possible_match[1]]).succeeded);
    assert!(setup.run(&["hotels", "different", &mills[0], &mills[1]]).succeeded);
    assert!(setup.run(&["hotels", "same", &mills[0], "nothing"]).stderr.contains("no hotel or listing has the id"));
    assert_eq!(setup.serve().search("").await.names(), ["Aurora Inn", "Aurora Inn", "Old Mill", "The Old Mill"]);
}

#[tokio::test]
async fn a_merged_hotel_takes_the_best_of_its_listings() {
    let site = |row: Value, scale: u8| {
        let mock = Mock::always(Reply::hotels([row]));
        let fields = "address = '$.at', latitude = '$.lat', longitude = '$.lon', stars = '$.stars', rating = '$.rating', reviews = '$.n'";
        mock.wrapper(&format!("hotel = {{ {fields}, rating_scale = {scale} }}"))
    };
    let row = |name, at, lat, stars, rating, n| json!({"id": 1, "price": 9, "name": name, "at": at, "lat": lat, "lon": -8.61, "stars": stars, "rating": rating, "n": n});
    let answer = (Setup::new().site("a", site(row("HOTEL BELEM", "Rua Nova", 41.153, 5, 5.0, 10), 5)))
        .site("b", site(row("Hotel Belém", "Rua Nova 12", 41.15, 4, 8.0, 90), 10))
        .site("c", site(row("Belem Hotel Porto", "", 41.1499, 4, 0.0, 0), 10))
        .serve()
        .search("")
        .await;
    let [hotel] = answer.hotels() else { panic!("{:?}", answer.names()) };
    let facts = ["name", "address", "latitude", "stars", "rating", "reviews"].map(|key| hotel[key].clone());
    assert_eq!(Value::from(facts), json!(["Hotel Belém", "Rua Nova 12", 41.15, 4, 8.2, 100]));
}

const LEFT: &str = "id,name,address,city,country,latitude,longitude\n\
                    =1,Hôtel Müller,\"Rue Neuve 4, Genève\",Geneva,CH,46.2,6.14\n\
                    2,Café Zéphyr,,Geneva,CH,46.21,6.15\n";
const RIGHT: &str = "id,name,latitude,longitude\nr1,Mueller Hotel,46.2001,6.14\nr2,Other House,46.21,6.15\n";

#[test]
fn match_reads_csv_as_people_save_it_and_writes_what_a_spreadsheet_will_not_run() {
    let matched = |left: &[u8]| Setup::new().file("l.csv", left).file("r.csv", RIGHT).run(&["match", "l.csv", "r.csv"]);
    let clean = matched(LEFT.as_bytes());
    assert!(
        clean.stdout.starts_with("left_id,right_id,score\n'=1,r1,0.9") && clean.stdout.lines().count() == 2,
        "{}",
        clean.stdout
    );
    assert_eq!(clean.stderr, "");

    let german = "Meine Hotels;;\r\n\r\n ID ;Name;ADDRESS;City;Country;Lat;Lon\r\n;;;;;;\r\n\
                  =1;Hôtel Müller;Rue Neuve 4, Genève;Geneva;CH;46,2;6,14\r\n2;Café Zéphyr;;Geneva;CH;46,21;6,15\r\n\r\n";
    let utf_16: Vec<u8> =
        format!("\u{feff}{}", german.replace(';', "\t")).encode_utf16().flat_map(u16::to_le_bytes).collect();
    for saved in
        [format!("\u{feff}{LEFT}").as_bytes(), german.as_bytes(), &utf_16, &encoding_rs::WINDOWS_1252.encode(german).0]
    {
        assert_eq!(matched(saved).stdout, clean.stdout);
    }
    for (bad, cause) in [
        ("key,title\n1,A\n", "no row names the columns `id` and `name`"),
        ("id,name\n1,Smith, Jones\n", "line 2 has more cells"),
        ("id,name\n1,\"A\n2,B\n", "line 2 opens a quote"),
        ("PK\u{3}\u{4}", "Save it as CSV"),
        ("", "it is empty"),
    ] {
        let output = matched(bad.as_bytes());
        assert!(
            !output.succeeded && output.stderr.contains("l.csv: ") && output.stderr.contains(cause),
            "{}",
            output.stderr
        );
    }
    assert!(
        matched(LEFT.replace("46.21", "north").as_bytes()).stderr.contains("line 3: the latitude “north” is not used")
    );
}

#[test]
#[ignore = "needs the labelled lists in ../shared/matching"]
fn the_labelled_lists_are_matched_as_well_as_the_manual_says() {
    for (set, precision, recall) in
        [("suppliers", 0.98, 0.92), ("luxury", 0.98, 0.96), ("map-foursquare", 0.94, 0.84), ("map-yelp", 0.95, 0.86)]
    {
        let file = |name| project_path(&format!("../shared/matching/{set}/{name}.csv"));
        let output = crate::app::run(crate::app::binary().arg("match").args([file("left"), file("right")]));
        let labels = crate::app::read(&file("labels"));
        let labels: std::collections::HashMap<_, _> =
            labels.lines().skip(1).filter_map(|line| line.rsplit_once(',')).collect();
        let same = labels.values().filter(|label| **label == "1").count();
        let said = output.stdout.lines().skip(1).map(|line| labels.get(line.rsplit_once(',').unwrap().0));
        let counted: Vec<_> = said.filter(|label| label.is_some() || same == labels.len()).collect();
        let right = counted.iter().filter(|label| **label == Some(&"1")).count() as f64;
        assert!(
            right / counted.len() as f64 >= precision && right / same as f64 >= recall,
            "{set}: {right} of {}",
            counted.len()
        );
    }
}
