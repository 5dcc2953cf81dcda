//! Guesses of how a site's rows are spread over the prices that are still unexplored, from which bands are cut.
//!
//! A wrong guess costs a request, and never makes an answer wrong. The constants were fitted on invented markets to
//! take the fewest requests and rounds. `cargo bench --bench capped` measures a change to them.

use super::evidence::FullList;
use super::guide::PriceGuide;

/// Near the cheap end of a market, a price grows about as this power of the number of hotels under it.
const USUAL_GROWTH: f64 = 0.33;
/// The same where no band has been seen, and the bands should reach further apart.
const BLIND_GROWTH: f64 = 0.4;
/// The same above a traveller's lowest price, where hotels lie thick from the start.
const GROWTH_ABOVE_A_FLOOR: f64 = 0.7;
/// In the middle of a market, this is the share by which the price usually grows from one hotel to the next.
const STEP_ABOVE_A_FLOOR: f64 = 0.005;
/// How many known hotels it takes to trust their own growth as much as the usual one.
const HOTELS_TO_TRUST: f64 = 11.0;
/// Fewer known hotels than this tell nothing of how thick they lie.
const FEW_HOTELS: usize = 5;
/// Growth is reckoned as if there were this many hotels more, so that it works from none.
const HEAD_START: f64 = 3.0;
/// How many hotels each row of a full list stands for, before any of its range has been explored: in a band, in a list
/// up to the traveller's own highest price, and in a list with no highest price.
const BAND_WEIGHT: f64 = 1.85;
const BOUNDED_WEIGHT: f64 = 4.0;
const OPEN_WEIGHT: f64 = 12.0;
/// How many explored rows it takes to trust their weight as much as those.
const ROWS_TO_TRUST: f64 = 1.5;
/// The rows that are aimed for beyond those that are needed.
const SPARE_ROWS: f64 = 4.0;
/// A round's last band is made this share of the cap fuller, if it then reaches the end of what is wanted.
const STRETCH: f64 = 0.2;
/// How many of a top list's cheapest rows stand for its price level.
const LEVEL_ROWS: usize = 12;

/// All that a guess is made from.
pub struct Observations<'a> {
    pub cap: usize,
    /// The lowest price that is wanted, and the one up to which all is explored.
    pub floor: f64,
    pub from: f64,
    /// The known prices from the floor up, the lowest first.
    pub prices: &'a [f64],
    /// The tightest full list that takes in `from`.
    pub full_list: Option<&'a FullList<'a>>,
    pub guide: &'a PriceGuide,
}

/// A guess of the prices of the rows above some price, and how boldly bands may be cut from it.
pub struct PriceEstimate {
    curve: Curve,
    aim: Aim,
}

/// How boldly bands are cut from a guess.
#[derive(Clone, Copy)]
struct Aim {
    /// The share of the cap that a band should fill.
    fill: f64,
    /// What the number of rows that are needed is multiplied by, to give the number that a round asks for.
    margin: f64,
}

impl Aim {
    /// A wild guess gets small bands and few of them, since the next round will know better.
    const BLIND: Self = Self { fill: 0.53, margin: 0.62 };
    const OTHER_DAY: Self = Self { fill: 0.66, margin: 0.9 };
    const GROWTH: Self = Self { fill: 0.68, margin: 1.15 };
    const SAMPLE: Self = Self { fill: 0.8, margin: 1.45 };
}

/// The price by which some number of rows is expected.
enum Curve {
    /// Known prices, each of which stands for `weight` rows. Past the last of them comes `end`.
    Sample { start: f64, prices: Vec<f64>, weight: f64, end: f64 },
    /// A power of the number of rows above `floor`, of which `known` are explored and `rows` lie under `price`.
    Growth { floor: f64, known: f64, rows: f64, price: f64, power: f64 },
    /// Another day's cheapest prices.
    OtherDay(Vec<f64>),
}

/// The geometric mean of a top list's cheapest prices, which come lowest first.
pub fn price_level(prices: &[f64]) -> Option<f64> {
    let cheapest = &prices[..prices.len().min(LEVEL_ROWS)];
    let logarithms = cheapest.iter().map(|price| price.max(1.0).ln());
    (!cheapest.is_empty()).then(|| (logarithms.sum::<f64>() / cheapest.len() as f64).exp())
}

/// The price at which a market's cheapest hotels, given lowest first, would fill the cap.
pub fn price_at_cap(prices: &[f64], cap: usize) -> Option<f64> {
    let known = prices.len().min(cap);
    Some(prices.get(known.checked_sub(1)?)? * (cap as f64 / known as f64).powf(USUAL_GROWTH))
}

impl Observations<'_> {
    /// `None` if it is best to ask for all the rest: nothing is known of it, or it should fit under the cap.
    pub fn estimate(&self) -> Option<PriceEstimate> {
        let has_explored = self.from > self.floor;
        match self.full_list {
            Some(list) if list.is_band => Some(self.sample(BAND_WEIGHT)),
            _ if !has_explored && !self.guide.cheapest.is_empty() => {
                Some(PriceEstimate { curve: Curve::OtherDay(self.guide.cheapest.clone()), aim: Aim::OTHER_DAY })
            }
            Some(list) if list.request.max_price.is_some() => Some(self.near_the_floor(self.sample(BOUNDED_WEIGHT))),
            Some(list) if self.explored().len() < FEW_HOTELS => self
                .below_top_list(list)
                .or_else(|| has_explored.then(|| self.growth()))
                .or_else(|| Some(self.near_the_floor(self.sample(OPEN_WEIGHT)))),
            Some(list) => (!self.is_near_the_end(list)).then(|| self.growth()),
            None if self.explored().len() >= FEW_HOTELS && !self.has_thinned_out() => Some(self.growth()),
            None if self.unexplored().len() >= self.cap => Some(self.sample(BAND_WEIGHT)),
            None => None,
        }
    }

    fn explored(&self) -> &[f64] {
        let count = if self.from > self.floor { self.prices.partition_point(|price| *price <= self.from) } else { 0 };
        &self.prices[..count]
    }

    fn unexplored(&self) -> &[f64] {
        &self.prices[self.explored().len()..]
    }

    /// Takes the known prices ahead for a sample. The share of the explored hotels that the full list had tells how
    /// many each stands for.
    fn sample(&self, usual_weight: f64) -> PriceEstimate {
        let lowest = self.full_list.map_or(self.from, |list| list.request.min_price.unwrap_or(0) as f64);
        let end = self.full_list.and_then(|list| list.request.max_price).map_or(f64::INFINITY, |price| price as f64);
        let count = |prices: &[f64]| prices.iter().filter(|price| lowest < **price && **price <= self.from).count();
        let listed = self.full_list.map_or(0, |list| count(&list.prices));
        let weight = (count(self.explored()) as f64 + usual_weight * ROWS_TO_TRUST) / (listed as f64 + ROWS_TO_TRUST);
        let prices: Vec<_> = self.unexplored().iter().copied().take_while(|price| *price <= end).collect();
        let start = if self.from > 0.0 { self.from } else { prices.first().map_or(0.0, |lowest| 0.8 * lowest) };
        PriceEstimate { curve: Curve::Sample { start, prices, weight: weight.max(1.0), end }, aim: Aim::SAMPLE }
    }

    /// A top list says little of the hotels just above a traveller's lowest price, since the popular ones are dearer.
    /// This gives the usual guess for them, unless the sample's is lower.
    fn near_the_floor(&self, sample: PriceEstimate) -> PriceEstimate {
        let price = self.floor * (1.0 + STEP_ABOVE_A_FLOOR);
        let curve = Curve::Growth { floor: self.floor, known: 0.0, rows: 1.0, price, power: 1.0 };
        let usual = PriceEstimate { curve, aim: Aim::BLIND };
        let rows = self.cap as f64 / 2.0;
        let is_at_a_floor = self.floor > 0.0 && self.from <= self.floor;
        if is_at_a_floor && usual.price_after(rows) < sample.price_after(rows) { usual } else { sample }
    }

    /// Goes on as the explored prices have lately grown.
    fn growth(&self) -> PriceEstimate {
        // A crowd at one price says nothing of how thick the hotels lie beyond it.
        let ties = self.explored().chunk_by(|a, b| a == b);
        let explored: Vec<_> = ties.flat_map(|tied| tied.iter().take(self.cap / 2 + 1)).collect();
        let known = explored.len();
        let usual = if self.floor > 0.0 { GROWTH_ABOVE_A_FLOOR } else { USUAL_GROWTH };
        let first = (known / 3).max(known.saturating_sub(self.cap));
        let own = explored.get(first).map_or(usual, |price| {
            let rise = (self.from - self.floor) / (*price - self.floor).max(0.5);
            rise.max(1.0).ln() / ((known + 1) as f64 / (first + 1) as f64).ln()
        });
        let trust = known as f64 / (known as f64 + HOTELS_TO_TRUST);
        let power = trust * own + (1.0 - trust) * usual;
        let rows = known as f64 + HEAD_START;
        let curve = Curve::Growth { floor: self.floor, known: rows, rows, price: self.from, power };
        PriceEstimate { curve, aim: Aim::GROWTH }
    }

    /// A site's top list is dearer than its cheapest hotels by about the same ratio in every city. `None` if that puts
    /// them at prices which are not wanted, or are explored.
    fn below_top_list(&self, list: &FullList) -> Option<PriceEstimate> {
        let price = price_level(&list.prices)? * self.guide.ratio_to_top_list;
        let curve = Curve::Growth { floor: 0.0, known: 0.0, rows: self.cap as f64, price, power: BLIND_GROWTH };
        let estimate = PriceEstimate { curve, aim: Aim::BLIND };
        (estimate.price_after(estimate.aim.fill * self.cap as f64) > 1.15 * self.from).then_some(estimate)
    }

    /// Whether what is left should fit under the cap, by how many hotels each of a top list's rows has lately stood for.
    fn is_near_the_end(&self, list: &FullList) -> bool {
        let explored = self.explored();
        let latest = &explored[explored.len().saturating_sub(2 * self.cap)..];
        let lowest = latest.first().copied().unwrap_or(self.from);
        let listed = list.prices.iter().filter(|price| (lowest..=self.from).contains(price)).count();
        let weight = latest.len() as f64 / (listed + 1) as f64;
        weight * (self.unexplored().len() + 1) as f64 <= 0.8 * self.cap as f64 || self.unexplored().is_empty()
    }

    /// Whether a fair number of hotels are known, and hardly any of them are among the last prices explored.
    fn has_thinned_out(&self) -> bool {
        let latest = self.explored().iter().filter(|price| **price > self.from / 1.15).count();
        2 * self.explored().len() >= self.cap && latest < 3
    }
}

impl PriceEstimate {
    /// How many bands are likely to bring this many rows, if each has room for so many.
    pub fn bands_for(&self, rows: f64, room: usize) -> usize {
        ((rows * self.aim.margin + SPARE_ROWS) / (self.aim.fill * room as f64) - 0.1).ceil().max(1.0) as usize
    }

    /// The highest price of each of `count` bands, up to `end`. Any of them may be infinite.
    pub fn cuts(&self, count: usize, room: usize, end: f64) -> Vec<f64> {
        let cut = |nth: usize| {
            let rows = nth as f64 * self.aim.fill * room as f64;
            let stretch = if nth == count { STRETCH * room as f64 } else { 0.0 };
            if self.price_after(rows + stretch) >= end { end } else { self.price_after(rows) }
        };
        (1..=count).map(cut).collect()
    }

    /// Of the known prices from a band's start up, the one that would make the band full.
    pub fn filling_price(&self, ahead: &[f64], room: usize) -> Option<f64> {
        let weight = match self.curve {
            Curve::Sample { weight, .. } => weight,
            Curve::Growth { .. } | Curve::OtherDay(_) => 1.0,
        };
        ahead.get(((room as f64 / weight).ceil() as usize).saturating_sub(1)).copied()
    }

    /// The price by which this many more rows are expected. It may be infinite.
    fn price_after(&self, more_rows: f64) -> f64 {
        match &self.curve {
            Curve::Sample { start, prices, weight, end } => {
                let position = more_rows / weight;
                let Some(next) = prices.get(position as usize) else { return *end };
                let previous = (position as usize).checked_sub(1).map_or(*start, |before| prices[before]);
                previous + (next - previous) * position.fract()
            }
            Curve::Growth { floor, known, rows, price, power } => {
                floor + (price - floor) * ((known + more_rows) / rows).powf(*power)
            }
            Curve::OtherDay(prices) => {
                let beyond = || price_at_cap(prices, more_rows as usize).unwrap_or(f64::INFINITY);
                prices.get(more_rows as usize).copied().unwrap_or_else(beyond)
            }
        }
    }
}
