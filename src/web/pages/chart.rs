//! Lays out past prices in a square of 100 by 100.

use crate::model::Money;
use crate::search::{Quote, Series};
use chrono::{DateTime, Utc};

/// A price at a time.
type Point = (DateTime<Utc>, Money);

/// The ends of a chart's axes, with time across and the price upwards.
pub struct Axes {
    pub since: DateTime<Utc>,
    pub until: DateTime<Utc>,
    pub lowest: Money,
    pub highest: Money,
}

/// A chart of one hotel's past prices.
pub struct Chart<'a> {
    pub axes: Axes,
    pub lines: Vec<Line<'a>>,
}

/// One line of a [`Chart`]: the past prices of one offer.
pub struct Line<'a> {
    pub quote: &'a Quote,
    /// "x,y" for each time that the price was seen.
    pub points: Vec<String>,
    pub lowest: Money,
    pub highest: Money,
}

fn extremes<'a>(points: impl Iterator<Item = &'a Point> + Clone) -> Option<(Money, Money)> {
    let prices = points.map(|(_, price)| *price);
    prices.clone().min_by_key(|price| price.minor()).zip(prices.max_by_key(|price| price.minor()))
}

/// Whole amounts with room to spare, so that a change of a few cents does not look like a leap.
fn axis((lowest, highest): (Money, Money)) -> Option<(Money, Money)> {
    let currency = lowest.currency();
    let spare = highest.minor() / 20;
    let whole = |minor: i64| Money::from_minor(minor.max(0) / currency.unit() * currency.unit(), currency);
    whole(lowest.minor() - spare).zip(whole(highest.minor() + spare + currency.unit()))
}

/// Where `value` lies from `low` to `high`, as 0 to 100. If they are equal, in the middle.
fn scale(value: i64, low: i64, high: i64) -> f64 {
    if high > low { (value - low) as f64 * 100.0 / (high - low) as f64 } else { 50.0 }
}

impl Axes {
    /// `None` if there are no points.
    pub fn around<'a>(points: impl Iterator<Item = &'a Point> + Clone) -> Option<Self> {
        let (lowest, highest) = axis(extremes(points.clone())?)?;
        let times = points.map(|(at, _)| *at);
        Some(Self { since: times.clone().min()?, until: times.max()?, lowest, highest })
    }

    /// The point's place, as "x,y".
    pub fn place(&self, (at, price): &Point) -> String {
        let x = scale(at.timestamp_millis(), self.since.timestamp_millis(), self.until.timestamp_millis());
        format!("{x:.1},{:.1}", 100.0 - scale(price.minor(), self.lowest.minor(), self.highest.minor()))
    }
}

impl<'a> Chart<'a> {
    pub fn new(all: Vec<Series<'a>>) -> Option<Self> {
        let axes = Axes::around(all.iter().flat_map(|series| &series.points))?;
        let line = |series: &Series<'a>| {
            let (lowest, highest) = extremes(series.points.iter())?;
            let points = series.points.iter().map(|point| axes.place(point)).collect();
            Some(Line { quote: series.quote, points, lowest, highest })
        };
        Some(Self { lines: all.iter().filter_map(line).collect(), axes })
    }

    /// Whether any price has been seen twice.
    pub fn has_past(&self) -> bool {
        self.lines.iter().any(|line| line.points.len() > 1)
    }
}
