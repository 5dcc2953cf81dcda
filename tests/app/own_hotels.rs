//! Listing one's own hotels: the examples, and the walk-through in the manual.

use crate::app::{Setup, day, read};
use crate::mock::{Mock, Reply};
use crate::recordings::project_path;
use serde_json::json;

#[tokio::test]
async fn schema_org_is_read_as_it_is_found_and_undated_prices_are_marked() {
    let terms =
        json!([{"priceType": "StrikethroughPrice", "price": 200}, {"price": "115.500", "unitText": "per night"}]);
    let offer = |check_out| {
        json!({"@type": ["Offer", "LodgingReservation"], "checkinTime": format!("{}T15:00:00", day(0)),
                                   "checkoutTime": check_out, "@id": format!("#{check_out}"), "priceSpecification": terms})
    };
    let dated = json!({"@graph": [offer(day(3)), {"@type": "Hotel", "name": "Dated", "makesOffer": [{"@id": format!("#{}", day(3))}, offer(day(2))],
                                   "amenityFeature": [{"name": "Pool", "value": true}, {"name": "Spa", "value": "False"}]}]});
    let page = format!(
        r#"<script type="application/ld+json">{dated}</script>
        <script type="application/ld+json">not JSON</script>
        <script type="application/ld+json">//<![CDATA[
          {{"@type": "WebSite"}};
          {{"@type": "http://schema.org/Hostel", "name": "Tom&#39;s
            Place", "priceRange": "from €40", "aggregateRating": {{"ratingValue": "4.5",}},}}
        //]]></script>
        <div itemscope itemtype="https://schema.org/BedAndBreakfast">
          <p itemprop="review" itemscope><b itemprop="name">Lovely</b></p>
          <a itemprop="name url" href="/micro">Micro</a>
          <p itemprop="starRating" itemscope><meta itemprop="ratingValue" content="3"></p>
          <p itemprop="makesOffer" itemscope><span itemprop="price" content="20.00">20,00 €</span></p>
        </div>"#
    );
    let site = Mock::always(Reply::ok(page));
    let wrapper = read(&project_path("wrappers/examples/schema-org.toml")).replace("https://visit.example", &site.url);
    let answer = Setup::new().site("s", wrapper).serve().search("").await;
    assert_eq!((answer.names(), answer.status("s")), (vec!["Dated", "Micro", "Tom's Place"], "ok"));
    assert_eq!(answer.totals(), ["s 346.50 EUR", "s 60.00 EUR", "s 120.00 EUR"]);
    assert_eq!(answer.offers().iter().map(|offer| offer["firm"].clone()).collect::<Vec<_>>(), [true, false, false]);
    let [dated, micro, toms] = answer.hotels() else { unreachable!() };
    assert_eq!((&dated["facilities"], &micro["stars"], &toms["rating"]), (&json!(["pool"]), &json!(3), &json!(9.0)));
    assert_eq!(micro["offers"][0]["url"], format!("{}/micro", site.url));
}

#[tokio::test]
async fn one_hotels_page_gives_an_offer_for_each_room_that_is_free() {
    let room = |name, state| format!("<div class=otartrow><h3>{name}</h3>{state}</div>");
    let rooms = room("Twin", "<p class=priceforwholestay><b class=rmamt_cls>9,600.00</b></p>")
        + &room("Suite", "<p class=rmnotavail>Full</p>");
    let site = Mock::always(Reply::ok(format!("<h1 class=brandname>Aurora</h1>{rooms}")));
    let wrapper =
        read(&project_path("wrappers/examples/one-hotel.toml")).replace("https://booking.hotel.example", &site.url);
    let answer =
        Setup::new().site("s", wrapper.replace("# stars", "stars")).serve().search("city=Vellore&currency=INR").await;
    assert_eq!((answer.names(), answer.totals()), (vec!["Aurora"], vec!["s 9600.00 INR".to_owned()]));
    assert_eq!((&answer.hotels()[0]["stars"], &answer.offers()[0]["room"]), (&json!(3), &json!("Twin")));
}

#[tokio::test]
async fn the_walk_through_works_as_written() {
    let manual = read(&project_path("docs/add-a-site.md"));
    let blocks = |kind: &str| -> Vec<String> {
        manual.split(&format!("```{kind}\n")).skip(1).map(|rest| rest.split("```").next().unwrap().to_owned()).collect()
    };
    let site = Mock::always(Reply::ok(blocks("html").concat()));
    let setup = Setup::new().file("page.html", blocks("html").concat());
    let setup = setup.site("seaside", blocks("toml").concat().replace("https://seaside.example", &site.url));
    let dates = [day(0).to_string(), day(2).to_string()];
    let mut printed = String::new();
    for line in blocks("sh").concat().lines().filter_map(|line| line.strip_prefix("hyperhotel ")) {
        let line =
            line.replace("2027-05-07", &dates[0]).replace("2027-05-09", &dates[1]).replace("my-sites", "wrappers");
        let output = setup.run(&line.split_whitespace().collect::<Vec<_>>());
        assert!(output.succeeded, "{line}: {}{}", output.stdout, output.stderr);
        printed += &output.stdout;
    }
    assert!(
        printed.contains("ok, with 1 offer (whole)")
            && printed.contains("Casa da Praia")
            && printed.contains("€248.00"),
        "{printed}"
    );
}
