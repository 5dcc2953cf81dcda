//! What it takes to find the cheapest hotels behind a top 25. It counts requests and rounds, and times nothing.
//!
//! `MARKETS=FILE` adds real markets. See [`Kind::read`].

mod markets;
mod site;

use chrono::{Days, NaiveDate, Utc};
use fastrand::Rng;
use hyperhotel::internals::{BaseDefinitions, Behaviour, Demo, Engine, Form, Mode, Settings};
use markets::{Kind, on_another_day};
use site::{CAP, Site};
use std::sync::Arc;

const CITIES: &str = "Lisbon Vienna Prague Dublin Madrid Rome Berlin Paris London Warsaw Oslo Helsinki Athens Budapest \
                      Zagreb Sofia Riga Tallinn Vilnius Munich Hamburg Milan Leeds Lyon Bern";
/// Each begins with an empty database, and so learns the site anew.
const INSTALLATIONS: u64 = 12;
const VISITS: usize = 300;
const DAYS: u64 = 10;

/// An engine over one capped site.
struct Installation {
    site: Site,
    engine: Arc<Engine>,
    _folder: tempfile::TempDir,
}

/// What some searches took, and how they did.
#[derive(Default)]
struct Tally {
    searches: usize,
    proven: usize,
    requests: usize,
    rounds: usize,
}

/// The filters and page of one search for one night.
#[derive(Clone, Copy, Default)]
struct Search {
    class: Option<u8>,
    min_price: Option<i64>,
    max_price: Option<i64>,
    offset: usize,
}

fn date(day: u64) -> NaiveDate {
    Utc::now().date_naive() + Days::new(30 + day)
}

impl Installation {
    async fn start(kind: &Kind, has_several_deals: bool, cache: Mode, seed: u64) -> Self {
        let site = Site::start(has_several_deals);
        let rng = &mut Rng::with_seed(seed);
        for city in CITIES.split_whitespace() {
            let first = kind.market(rng);
            for day in 0..DAYS {
                let market = if day == 0 { first.clone() } else { on_another_day(&first, rng) };
                site.state.lock().markets.insert((city.to_owned(), date(day).to_string()), market);
            }
        }
        // A cache by URL begins every search from nothing, and needs a larger budget to find the same hotels.
        let budget = if cache == Mode::Exact { 24 } else { 8 };
        let folder = tempfile::tempdir().unwrap();
        let usual = Demo::start(Behaviour::Steady).unwrap().settings(folder.path());
        let wrappers = BaseDefinitions::of(&[("top", site.wrapper(budget))]);
        let engine = Engine::start(Settings { wrappers, cache, ..usual }).await.unwrap();
        Self { site, engine, _folder: folder }
    }

    /// In whole euros.
    fn median_price(&self, city: &str, day: u64) -> i64 {
        let state = self.site.state.lock();
        let mut prices: Vec<_> =
            state.markets[&(city.to_owned(), date(day).to_string())].iter().map(|hotel| hotel.cents).collect();
        prices.sort_unstable();
        prices[prices.len() / 2] / 100
    }

    /// Counts the search, and checks what it claims against the market.
    async fn search(&self, city: &str, day: u64, search: Search, tally: &mut Tally) {
        let form = Form::from_query_string(&format!("city={city}&check_in={}&check_out={}", date(day), date(day + 1)))
            .with("stars", search.class.map(|class| class.to_string()))
            .with("min_price", search.min_price.map(|price| price.to_string()))
            .with("max_price", search.max_price.map(|price| price.to_string()))
            .with("offset", [search.offset.to_string()]);
        let searcher = &self.engine.searcher;
        let answer = searcher.search(&searcher.parse(&form).unwrap()).await;
        let totals: Vec<_> = answer.hotels.iter().map(|hotel| hotel.cheapest().unwrap().minor()).collect();

        let mut state = self.site.state.lock();
        let market = state.markets[&(city.to_owned(), date(day).to_string())].iter();
        let passing = market.filter(|hotel| search.class.is_none_or(|class| hotel.stars == class));
        let mut right: Vec<_> =
            passing.filter_map(|hotel| state.best_deal(hotel, search.min_price, search.max_price)).collect();
        right.sort_unstable();
        let right: Vec<_> = right.into_iter().skip(search.offset).take(CAP).collect();
        let last = answer.hotels.get(CAP - 1).and_then(|hotel| hotel.cheapest());
        let is_proven = last.map_or(answer.is_complete(), |last| answer.has_all_below(last));
        assert!(!is_proven || totals == right, "a false proof for {}", form.to_query_string());

        tally.searches += 1;
        tally.proven += usize::from(is_proven);
        tally.requests += std::mem::take(&mut state.requests);
        tally.rounds += std::mem::take(&mut state.rounds);
    }
}

impl std::fmt::Display for Tally {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let each = |count: usize| count as f64 / self.searches as f64;
        let percent = 100.0 * each(self.proven);
        write!(f, "{percent:.1}% proven, {:.2} requests in {:.2} rounds", each(self.requests), each(self.rounds))
    }
}

/// Each city's first page, on a first day, then on another, and then on a third from the city's median price up.
async fn first_pages(kind: &Kind, has_several_deals: bool) -> [Tally; 3] {
    let mut tallies = <[Tally; 3]>::default();
    for seed in 0..INSTALLATIONS {
        let installation = Installation::start(kind, has_several_deals, Mode::Semantic, seed).await;
        for (day, tally) in (0..).zip(&mut tallies) {
            for city in CITIES.split_whitespace() {
                let min_price = (day == 2).then(|| installation.median_price(city, day));
                installation.search(city, day, Search { min_price, ..Search::default() }, tally).await;
            }
        }
    }
    tallies
}

/// Visitors choose among 25 cities and 10 days, the first ones most often. Each goes on, two times in three, to the
/// next page, a class or a highest price.
async fn visits(kind: &Kind, cache: Mode) -> Tally {
    let installation = Installation::start(kind, false, cache, 0).await;
    let cities: Vec<_> = CITIES.split_whitespace().collect();
    let rng = &mut Rng::with_seed(1);
    let mut tally = Tally::default();
    for _ in 0..VISITS {
        let city = cities[(cities.len() as f64).powf(rng.f64()) as usize - 1];
        let day = (DAYS as f64).powf(rng.f64()) as u64 - 1;
        let mut search = Search::default();
        let usual_price = installation.median_price(city, day);
        installation.search(city, day, search, &mut tally).await;
        while rng.u8(..3) > 0 {
            search = match rng.u8(..3) {
                0 => Search { offset: search.offset + CAP, ..search },
                1 => Search { class: Some(rng.u8(2..=5)), offset: 0, ..search },
                _ => Search { max_price: Some((usual_price * rng.i64(7..16) / 100 + 1) * 10), offset: 0, ..search },
            };
            installation.search(city, day, search, &mut tally).await;
        }
    }
    tally
}

#[tokio::main]
async fn main() {
    let mut kinds = vec![("mixed", Kind::Mixed), ("top-heavy", Kind::TopHeavy)];
    kinds.extend(std::env::var("MARKETS").ok().map(|path| ("real", Kind::read(&path))));
    let report = async |(name, kind): &(&str, Kind)| {
        let ([cold, known, from_median], [cold_deals, known_deals, _], semantic, by_url) = tokio::join!(
            first_pages(kind, false),
            first_pages(kind, true),
            visits(kind, Mode::Semantic),
            visits(kind, Mode::Exact),
        );
        println!("{} {name} markets", cold.searches);
        println!("  cold:                      {cold}");
        println!("  city known:                {known}");
        println!("  from the median price up:  {from_median}");
        println!("  three deals a hotel, cold: {cold_deals}");
        println!("  three deals, city known:   {known_deals}");
        println!("  {VISITS} visits with {} searches", semantic.searches);
        println!("    this cache:              {semantic}");
        println!("    a cache by URL:          {by_url}");
        println!("    ratio of requests:       {:.2}", semantic.requests as f64 / by_url.requests as f64);
    };
    for kind in &kinds {
        report(kind).await;
    }
}
