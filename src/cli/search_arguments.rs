//! A search as the commands take it.

use super::dates;
use crate::model::{Stay, gazetteer};
use crate::query::{Form, QueryError};
use anyhow::anyhow;
use chrono::{Local, Utc};
use clap::Args;

// A search with all of its filters, which `search` and `watch add` share.
#[derive(Args)]
pub struct FilteredSearchArguments {
    #[command(flatten)]
    search: SearchArguments,
    /// Search this place too. May be repeated
    #[arg(long, value_name = "CITY")]
    or_city: Vec<String>,
    /// Search this many kilometres around the place's centre
    #[arg(long, value_name = "KM")]
    radius: Option<String>,
    /// Any of hotel, resort, apartment, house, guest_house, hostel, motel and camping
    #[arg(long, value_name = "KIND,…")]
    types: Vec<String>,
    /// Rooms with any of these numbers of beds
    #[arg(long, value_name = "N,…")]
    beds: Vec<String>,
    /// The lowest guest rating, out of 10
    #[arg(long, value_name = "N")]
    min_rating: Option<String>,
    /// The farthest from the centre
    #[arg(long, value_name = "KM")]
    max_distance: Option<String>,
    /// Part of a hotel's name
    #[arg(long)]
    name: Option<String>,
    /// A condition, such as "stars = 5 or (pool and price < 120)"
    #[arg(long = "where", value_name = "CONDITION")]
    condition: Option<String>,
}

/// The arguments that say what a site can be asked. Values are checked by the parser that the web form uses.
#[derive(Args)]
pub struct SearchArguments {
    /// A city, island, region, landmark or airport, such as wien, "Ubud, Bali" or CDG; or a point, such as 48.86,2.29
    #[arg(allow_hyphen_values = true, value_parser = destination)]
    city: String,
    /// The check-in and the check-out, such as 2027-05-07 2027-05-09, "7 May" "9 May" or "next friday" sunday
    #[arg(required = true, num_args = 1..=12)]
    dates: Vec<String>,
    /// How long the stay is, in place of a check-out
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=i64::from(Stay::MAX_NIGHTS)))]
    nights: Option<u16>,
    /// [default: 2]
    #[arg(long, value_name = "N")]
    adults: Option<String>,
    /// The children's ages
    #[arg(long, value_name = "AGE,…")]
    children: Vec<String>,
    /// [default: 1]
    #[arg(long, value_name = "N")]
    rooms: Option<String>,
    /// Any of these classes
    #[arg(long, value_name = "N,…")]
    stars: Vec<String>,
    /// All of these, such as wifi,pool
    #[arg(long, value_name = "NAME,…")]
    facilities: Vec<String>,
    /// At least these meals: breakfast, half_board, full_board or all_inclusive
    #[arg(long)]
    board: Option<String>,
    /// Only offers that can be cancelled for free
    #[arg(long)]
    free_cancellation: bool,
    /// The lowest price a night
    #[arg(long, value_name = "PRICE")]
    min_price: Option<String>,
    /// The highest price a night
    #[arg(long, value_name = "PRICE")]
    max_price: Option<String>,
    /// The currency of prices
    #[arg(long, value_name = "CODE")]
    currency: Option<String>,
}

/// A point in the south begins with a hyphen, and so does a mistyped option.
fn destination(text: &str) -> Result<String, &'static str> {
    if text.starts_with('-') && gazetteer::read_position(text).is_none() {
        return Err("this is neither an option nor a place");
    }
    Ok(text.to_owned())
}

impl SearchArguments {
    /// A place of several words needs no quotes: it takes as many as make a name, and leave some for the dates.
    fn place_and_dates(&self) -> (String, &[String]) {
        let name = |words: usize| [std::slice::from_ref(&self.city), &self.dates[..words]].concat().join(" ");
        let makes_a_name = |words: &usize| {
            !self.dates[..*words].iter().any(|word| dates::is_part_of_a_date(word))
                && gazetteer::find(&name(*words)).is_some()
        };
        let words = (1..self.dates.len()).rev().find(makes_a_name).unwrap_or(0);
        (name(words), &self.dates[words..])
    }

    /// "Today" is the destination's.
    pub fn form(&self) -> anyhow::Result<Form> {
        let (city, dates) = self.place_and_dates();
        let today = gazetteer::find(&city).map_or(Local::now().date_naive(), |place| place.today(Utc::now()));
        let [check_in, check_out] = dates::read(dates, self.nights, today)?.map(|date| date.to_string());
        Ok(Form::from_iter([("city", &city), ("check_in", &check_in), ("check_out", &check_out)])
            .with("adults", &self.adults)
            .with("children", &self.children)
            .with("rooms", &self.rooms)
            .with("stars", &self.stars)
            .with("facilities", &self.facilities)
            .with("board", &self.board)
            .with("free_cancellation", [self.free_cancellation.to_string()])
            .with("min_price", &self.min_price)
            .with("max_price", &self.max_price)
            .with("currency", &self.currency))
    }
}

impl FilteredSearchArguments {
    pub fn form(&self) -> anyhow::Result<Form> {
        Ok((self.search.form()?)
            .with("city", [&self.search.place_and_dates().0].into_iter().chain(&self.or_city))
            .with("radius", &self.radius)
            .with("types", &self.types)
            .with("beds", &self.beds)
            .with("min_rating", &self.min_rating)
            .with("max_distance", &self.max_distance)
            .with("name", &self.name)
            .with("where", &self.condition))
    }
}

pub fn explain(error: QueryError) -> anyhow::Error {
    let error = if error.suggestions.is_empty() { error.with_suggestions() } else { error };
    let suggestions: String = error.suggestions.iter().map(|place| format!("\n  {place}")).collect();
    let lead = if suggestions.is_empty() { "" } else { " Did you mean one of these?" };
    anyhow!("{}: {error}{lead}{suggestions}", error.field.replace('_', "-"))
}
