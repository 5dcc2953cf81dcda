//! `search`: the same search as the page's, in a terminal.

use super::engine::{self, EngineArguments};
use super::search_arguments::{FilteredSearchArguments, explain};
use super::{exit_code, print, progress};
use crate::demo::Behaviour;
use crate::model::text;
use crate::output::json::SearchReply;
use crate::output::{csv, reasons};
use crate::query::Query;
use crate::search::{Answer, Hotel, Quote};
use clap::Args;
use std::io::IsTerminal;
use std::process::ExitCode;

/// The arguments of `search`.
#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    search: FilteredSearchArguments,
    /// price (the default), rating, value, stars, distance or name
    #[arg(long)]
    sort: Option<String>,
    /// How many hotels to show, up to 1000 [default: 25]
    #[arg(long, value_name = "N")]
    limit: Option<String>,
    /// How many hotels to pass over
    #[arg(long, value_name = "N")]
    offset: Option<String>,
    /// Ask the sites again, though the cache has their prices
    #[arg(long)]
    fresh: bool,
    /// Go on past what is cached of the sites that show only their top
    #[arg(long)]
    more: bool,
    /// Add what the cache did to the JSON
    #[arg(long, requires = "json")]
    explain: bool,
    /// Print the API's reply
    #[arg(long, conflicts_with = "csv")]
    json: bool,
    /// Print a line for each offer
    #[arg(long)]
    csv: bool,
    /// Search the demo's invented sites
    #[arg(long)]
    demo: bool,
    #[command(flatten)]
    engine: EngineArguments,
}

/// Fails when the search is bad, or no site answered.
pub async fn run(arguments: Arguments) -> anyhow::Result<ExitCode> {
    let form = (arguments.search.form()?)
        .with("sort", &arguments.sort)
        .with("limit", &arguments.limit)
        .with("offset", &arguments.offset)
        .with("fresh", [arguments.fresh.to_string()])
        .with("more", [arguments.more.to_string()])
        .with("explain", [arguments.explain.to_string()]);
    let (engine, _demo) = if arguments.demo {
        let (demo, engine, data) = engine::demo(Behaviour::Steady, true).await?;
        (engine, Some((demo, data)))
    } else {
        (arguments.engine.start().await?, None)
    };
    let searcher = &engine.searcher;
    let query = searcher.parse_or_suggest(&form).await.map_err(explain)?;
    searcher.exchange.refresh_if_old().await;
    let answer = if std::io::stderr().is_terminal() {
        progress::search(searcher, &query).await
    } else {
        searcher.search(&query).await
    };
    if arguments.json {
        print(serde_json::to_string_pretty(&SearchReply::new(&query, &answer))? + "\n")?;
    } else if arguments.csv {
        let mut bytes = Vec::new();
        csv::write(&answer.hotels, answer.at, &mut bytes)?;
        print(bytes)?;
        for caveat in caveats(&query, &answer, arguments.demo) {
            eprintln!("{caveat}");
        }
    } else {
        let columns =
            terminal_size::terminal_size_of(std::io::stdout()).map_or(usize::MAX, |(width, _)| width.0.into());
        print(table(&query, &answer, columns))?;
        for caveat in caveats(&query, &answer, arguments.demo) {
            print(format!("{caveat}\n"))?;
        }
    }
    searcher.cache.settle().await;
    searcher.cache.save_stats().await;
    searcher.history.save().await;
    engine.store.sweep().await;
    engine.database.close().await;
    Ok(exit_code(answer.sites.iter().any(|site| site.status.has_answered())))
}

fn caveats(query: &Query, answer: &Answer, is_demo: bool) -> Vec<String> {
    let mut caveats = reasons::of_sites_asked_by_town(&answer.sites, answer.at);
    let others = answer.sites.iter().filter(|site| !site.lacks_towns());
    caveats.extend(others.filter_map(|site| reasons::of_report(site, answer.at)));
    caveats.extend(answer.old_rates_date.map(reasons::of_old_rates));
    if let Some(total) = answer.complete_below() {
        caveats.push(format!("No offer under {total} is missing."));
    }
    if answer.sites.iter().any(|site| site.has_more) {
        let advice = if query.more { "Run it again" } else { "Add --more" };
        caveats.push(format!("{advice} to look for further hotels."));
    }
    if answer.sites.is_empty() {
        caveats.push("No site that is on covers this place.".to_owned());
    }
    if is_demo {
        caveats.push("These hotels and prices are invented.".to_owned());
    }
    caveats
}

/// The other offers are left out if the table would be wider than `columns`.
fn table(query: &Query, answer: &Answer, columns: usize) -> String {
    let hotels = text::count(answer.total(), "hotel");
    let nights = text::count(query.stay.nights(), "night");
    let mut output = format!("{hotels} {} for {nights}, {}\n", query.whereabouts(), query.party);
    let [first_day, last_day] = [query.stay.check_in(), query.stay.check_out()].map(|day| day.format("%a %-d %b %Y"));
    output += &format!("From {first_day} to {last_day}\n");
    for other in query.alternatives.iter().flatten() {
        output += &format!("Did you mean \"{other}\"?\n");
    }
    if answer.hotels.is_empty() {
        return output;
    }
    let heading = ["Hotel", "Stars", "Rating", "Total", "Site", "Other offers"].map(str::to_owned);
    let mut rows: Vec<[String; 6]> = [heading].into_iter().chain(answer.hotels.iter().map(row)).collect();
    let widths: [usize; 6] =
        std::array::from_fn(|column| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0));
    if widths.iter().map(|width| width + 2).sum::<usize>() - 2 > columns {
        rows.iter_mut().for_each(|[.., others]| others.clear());
    }
    let [names, _, _, totals, sites, _] = widths;
    output.push('\n');
    for [name, stars, rating, total, site, others] in &rows {
        output +=
            format!("{name:names$}  {stars:>5}  {rating:>6}  {total:>totals$}  {site:sites$}  {others}").trim_end();
        output.push('\n');
    }
    let marks = [('~', "converted"), ('+', "taxes may be added"), ('?', "not ranked: not firm, or no exchange rate")];
    let used = marks.iter().filter(|(mark, _)| rows.iter().any(|row| row[3].contains(*mark) || row[5].contains(*mark)));
    let legend: String = used.map(|(mark, meaning)| format!("  {mark} {meaning}")).collect();
    let first = query.offset + 1;
    let last = query.offset + answer.hotels.len();
    output + &format!("\nShowing {first} to {last}.{legend}\n")
}

fn row(hotel: &Hotel) -> [String; 6] {
    let price = |quote: &Quote| {
        let mark = |applies: bool, mark: &'static str| if applies { mark } else { "" };
        let marks = [mark(!quote.includes_taxes(), "+"), mark(quote.ranked_total().is_none(), "?")].concat();
        format!("{}{}{marks}", mark(quote.is_converted(), "~"), quote.shown_total())
    };
    let site = |quote: &Quote| match &quote.offer.seller {
        Some(seller) => format!("{} via {}", text::shorten(seller, 20), quote.site.id),
        None => quote.site.id.clone(),
    };
    let mut others: Vec<_> =
        hotel.offers.iter().skip(1).take(2).map(|quote| format!("{} {}", site(quote), price(quote))).collect();
    if hotel.offers.len() > 3 {
        others.push(format!("{} more", hotel.offers.len() - 3));
    }
    [
        text::shorten(&hotel.name, 40),
        hotel.stars.map(|stars| stars.to_string()).unwrap_or_default(),
        hotel.rating.map(|rating| format!("{:.1}", rating.out_of_ten())).unwrap_or_default(),
        price(&hotel.offers[0]),
        site(&hotel.offers[0]),
        others.join(", "),
    ]
}
