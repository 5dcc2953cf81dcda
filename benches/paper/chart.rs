//! The study as a chart: each cache's cost as a share of no cache's.

use super::{CACHES, CHECKPOINTS, Cost, GROUPS};
use askama::Template;

type Measure = fn(&Cost) -> f64;

const MEASURES: [(&str, Measure); 3] =
    [("requests", |cost| cost.requests), ("bytes", |cost| cost.bytes), ("time", |cost| cost.seconds)];
const LEVELS: [f64; 3] = [0.0, 50.0, 100.0];
const COLOURS: [&str; 4] = ["#8a9492", "#c77700", "#5b6bc0", "#0b6e66"];

/// The whole SVG: a row of panels for each group of sites.
#[derive(Template)]
#[template(path = "../benches/paper/chart.svg")]
struct Chart {
    panels: Vec<Panel>,
}

/// One plot of the chart: one measure for one group of sites, with a line for each cache.
struct Panel {
    title: String,
    left: usize,
    top: usize,
    /// The points of each cache's line.
    lines: Vec<String>,
}

fn x(queries: usize) -> usize {
    queries * 220 / CHECKPOINTS[3]
}

fn y(percent: f64) -> f64 {
    (150.0 - percent * 1.2).round()
}

pub fn draw(groups: &[Vec<Vec<Cost>>]) -> String {
    let mut panels = Vec::new();
    for (row, runs) in groups.iter().enumerate() {
        for (column, (name, measure)) in MEASURES.into_iter().enumerate() {
            let line = |run: &Vec<Cost>| {
                let point = |at: usize| {
                    format!("{},{} ", x(CHECKPOINTS[at]), y(100.0 * measure(&run[at]) / measure(&runs[0][at])))
                };
                (0..CHECKPOINTS.len()).map(point).collect()
            };
            let title = format!("{}: {name}", GROUPS[row].0);
            panels.push(Panel {
                title,
                left: 55 + column * 290,
                top: 40 + row * 205,
                lines: runs.iter().map(line).collect(),
            });
        }
    }
    Chart { panels }.render().unwrap()
}
