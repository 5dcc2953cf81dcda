//! What a card says of a hotel, and what the hotel's own page adds.

use crate::app::{App, Page, Setup, day};
use crate::mock::{Mock, Reply, hotel};
use serde_json::json;

async fn page_of_first_hotel(app: &App, parameters: &str) -> Page {
    app.page_at(app.page(parameters).await.attributes(".hotel h2 a", "href")[0]).await
}

#[tokio::test]
async fn a_card_shows_its_best_offer_says_what_the_total_is_for_and_claims_no_trifling_saving() {
    let a = Mock::always(Reply::hotels([hotel("Aurora", 200), hotel("Old Mill", 300)]));
    let b = Mock::always(Reply::hotels([hotel("Aurora", 200.4), hotel("Old Mill", 330)]));
    let wrapper = |site: &Mock, name| {
        site.wrapper(&format!(
            "name = '{name}'\noffer = {{ taxes = 'included', price_for = 'all_rooms' }}\n\
             request.query = {{ adults = '{{{{ adults }}}}', rooms = '{{{{ rooms }}}}' }}"
        ))
    };
    let app = Setup::new().site("a", wrapper(&a, "A")).site("b", wrapper(&b, "B")).serve();
    let page = app.page(&format!("rooms=2&check_out={}", day(2))).await;
    assert_eq!(page.texts(".headline")[0], "€200.00 total for 2 rooms, 2 nights €100.00 per night");
    assert_eq!(page.texts(".first-offer .site"), ["A", "A"]);
    assert_eq!(page.texts(".others:not([open]) .total"), ["€200.40", "€330.00"]);
    assert_eq!(page.texts(".saving"), ["€30.00 less than B"]);
    assert_eq!(page.text("main").matches("just now").count(), 1);
}

#[tokio::test]
async fn offers_are_grouped_by_terms_with_what_each_costs_more_unless_tax_could_be_the_difference() {
    let room = |price, board, free| json!({"id": 1, "name": "Aurora", "price": price, "board": board, "free": free});
    let taxed = Mock::always(Reply::hotels([
        room(100, "room_only", false),
        room(124, "breakfast", false),
        room(140, "breakfast", true),
    ]));
    let untaxed = Mock::always(Reply::hotels([room(110, "room_only", true), room(130, "breakfast", false)]));
    let terms = "offer = { board = '$.board', free_cancellation = '$.free', taxes = ";
    let app = Setup::new()
        .site("a", taxed.wrapper(&format!("name = 'A'\n{terms}'included' }}")))
        .site("b", untaxed.wrapper(&format!("name = 'B'\n{terms}'unknown' }}")))
        .serve();
    let page = page_of_first_hotel(&app, "").await;
    assert_eq!(
        page.texts(".offer-group header"),
        [
            "Neither meals nor free cancellation stated",
            "Free cancellation",
            "Breakfast included €24.00 more than the cheapest",
            "Breakfast included · Free cancellation €40.00 more than the cheapest"
        ]
    );
    assert_eq!(page.texts(".offer-group .total"), ["€100.00", "€110.00", "€124.00", "€130.00", "€140.00"]);
}

#[tokio::test]
async fn the_nearby_days_have_the_hotels_own_prices_and_lead_to_its_page() {
    let site = Mock::new(|request| {
        let later = (request.parameter("from").unwrap().parse::<chrono::NaiveDate>().unwrap() - day(0)).num_days();
        let aurora = (later != 3).then(|| hotel("Aurora", 200 + 10 * later));
        Reply::hotels([hotel("Old Mill", 150)].into_iter().chain(aurora))
    });
    let app = Setup::new().site("s", site.wrapper("")).serve();
    let link = app.page("").await.attributes(".hotel h2 a", "href")[1].to_owned();
    let page = app.page_at(&link).await;
    assert_eq!((page.texts("#days b"), site.requests().len()), (vec!["€200.00".to_owned()], 1));

    let page = app.page_at(&format!("{link}&flexible=true")).await;
    assert_eq!(page.texts("#days b"), ["€170.00", "€180.00", "€190.00", "€200.00", "€210.00", "€220.00"]);
    assert!(page.text(&format!("#day-{}", day(3))).ends_with("None found"));
    let cheapest = app.page_at(page.attributes("#days .lowest", "href")[0]).await;
    assert_eq!([cheapest.text("h1"), cheapest.text(".headline b")], ["Aurora", "€170.00"]);
}

#[tokio::test]
async fn a_hotel_with_a_position_has_its_surroundings_and_directions() {
    let placed = json!({"id": 1, "name": "Aurora", "price": 90, "lat": 48.8556, "lon": 2.2986});
    let site = Mock::always(Reply::hotels([placed, hotel("Old Mill", 300)]));
    let app = Setup::new().site("s", site.wrapper("hotel = { latitude = '$.lat', longitude = '$.lon' }")).serve();
    let page = page_of_first_hotel(&app, "city=Paris").await;
    assert_eq!(page.texts(".surroundings li")[0], "1 Eiffel Tower 0.4 km");
    assert_eq!(
        page.attributes(".directions a", "href")[0],
        "https://www.google.com/maps/dir/?api=1&destination=48.85560%2C2.29860"
    );
    assert!(page_of_first_hotel(&app, "city=Paris&name=mill").await.texts(".surroundings").is_empty());
}
