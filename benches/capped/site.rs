//! A site on loopback that shows its 25 most popular matches, and counts its requests and their rounds.

use super::markets::{Hotel, Market};
use actix_web::{App, HttpServer, web};
use parking_lot::Mutex;
use serde::Deserialize;
use serde_json::{Value, json};
use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

pub const CAP: usize = 25;
/// Long enough for the requests of one round to overlap.
const DELAY: Duration = Duration::from_millis(25);

pub struct Site {
    origin: String,
    pub state: Arc<Mutex<State>>,
}

#[derive(Default)]
pub struct State {
    /// By city and check-in date.
    pub markets: HashMap<(String, String), Market>,
    /// Whether a lower bound brings up a hotel's dearer deals.
    has_several_deals: bool,
    pub requests: usize,
    /// A round begins with each request that comes while no other is open.
    pub rounds: usize,
    open: usize,
}

#[derive(Deserialize)]
struct Asked {
    city: String,
    date: String,
    stars: Option<String>,
    min: Option<i64>,
    max: Option<i64>,
}

impl State {
    /// The hotel's lowest price in cents, within bounds in whole euros.
    pub fn best_deal(&self, hotel: &Hotel, min: Option<i64>, max: Option<i64>) -> Option<i64> {
        let bounds = min.unwrap_or(0) * 100..=max.map_or(i64::MAX, |max| max * 100);
        let other_deals = hotel.other_deals.into_iter().filter(|_| self.has_several_deals);
        let mut deals = [100].into_iter().chain(other_deals).map(|percent| hotel.cents * percent / 100);
        deals.find(|cents| bounds.contains(cents))
    }
}

async fn answer(asked: web::Query<Asked>, state: web::Data<Mutex<State>>) -> web::Json<Value> {
    {
        let mut state = state.lock();
        state.requests += 1;
        state.rounds += usize::from(state.open == 0);
        state.open += 1;
    }
    tokio::time::sleep(DELAY).await;
    let mut state = state.lock();
    state.open -= 1;
    let row = |hotel: &Hotel| {
        if asked.stars.as_ref().is_some_and(|classes| !classes.contains(&hotel.stars.to_string())) {
            return None;
        }
        let cents = state.best_deal(hotel, asked.min, asked.max)?;
        let price = format!("{}.{:02}", cents / 100, cents % 100);
        Some(
            json!({"id": hotel.number, "name": format!("House {}", hotel.number), "stars": hotel.stars, "price": price}),
        )
    };
    let market = &state.markets[&(asked.city.clone(), asked.date.clone())];
    let hotels: Vec<_> = market.iter().filter_map(row).take(CAP).collect();
    web::Json(json!({"none": hotels.is_empty(), "hotels": hotels}))
}

impl Site {
    pub fn start(has_several_deals: bool) -> Self {
        let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
        let origin = format!("http://{}", listener.local_addr().unwrap());
        let state = Arc::new(Mutex::new(State { has_several_deals, ..State::default() }));
        let data = web::Data::from(Arc::clone(&state));
        let app = move || App::new().app_data(data.clone()).route("/", web::get().to(answer));
        tokio::spawn(HttpServer::new(app).workers(1).disable_signals().listen(listener).unwrap().run());
        Self { origin, state }
    }

    pub fn wrapper(&self, budget: usize) -> String {
        let changes_room = if self.state.lock().has_several_deals { "changes_room = ['min_price']" } else { "" };
        include_str!("site.toml")
            .replace("URL", &self.origin)
            .replace("BUDGET", &budget.to_string())
            .replace("# CHANGES ROOM", changes_room)
    }
}
