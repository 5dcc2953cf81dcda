//! An answer as CSV, a line an offer.

use crate::model::Rates;
use crate::search::{Hotel, Quote};
use chrono::{DateTime, SecondsFormat, Utc};
use std::io::Write;

const HEADER: &str = "hotel_id,hotel,city,stars,rating,site,seller,room,beds,board,free_cancellation,\
                      total,currency,original_total,original_currency,\
                      ranked,stale,taxes_included,note,url,fetched_at";

/// Text that a spreadsheet shows and never runs: a cell that would begin a formula gets a quote first.
pub fn inert(text: &str) -> String {
    let is_formula =
        text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']) || text.starts_with(['\t', '\r']);
    if is_formula { format!("'{text}") } else { text.to_owned() }
}

pub fn write(hotels: &[Hotel], now: DateTime<Utc>, output: impl Write) -> csv::Result<()> {
    fn optional(value: Option<impl ToString>) -> String {
        value.map(|value| value.to_string()).unwrap_or_default()
    }
    // Where a spreadsheet splits on semicolons, quotes keep a site's text in one cell.
    let mut table = csv::WriterBuilder::new().quote_style(csv::QuoteStyle::NonNumeric).from_writer(output);
    table.write_record(HEADER.split(','))?;
    for hotel in hotels {
        for quote in &hotel.offers {
            let offer = &quote.offer;
            let total = quote.shown_total();
            let cells = [
                hotel.id.to_string(),
                hotel.name.clone(),
                hotel.town().name.into_owned(),
                optional(hotel.stars),
                optional(hotel.rating.map(|rating| rating.out_of_ten())),
                quote.site.id.clone(),
                optional(offer.seller.as_ref()),
                optional(offer.room.as_ref()),
                optional(offer.beds),
                optional(offer.board.map(|board| board.key())),
                offer.free_cancellation.to_string(),
                total.amount().to_string(),
                total.currency().to_string(),
                quote.original.amount().to_string(),
                quote.original.currency().to_string(),
                quote.ranked_total().is_some().to_string(),
                quote.is_stale.to_string(),
                quote.includes_taxes().to_string(),
                note(quote, now),
                optional(quote.url()),
                quote.fetched_at.to_rfc3339_opts(SecondsFormat::Secs, true),
            ];
            table.write_record(cells.iter().map(|cell| inert(cell)))?;
        }
    }
    Ok(table.flush()?)
}

/// The site's own note, and warnings if taxes come on top or the total was converted by an old rate.
fn note(quote: &Quote, now: DateTime<Utc>) -> String {
    let old_rate = quote.rate_date.filter(|date| Rates::is_old(*date, now));
    let warning = old_rate.map(|date| format!("Converted by the old exchange rate of {date}"));
    let taxes = quote.excludes_taxes().then(|| "Taxes will be added".to_owned());
    Vec::from_iter(quote.offer.note.iter().cloned().chain(taxes).chain(warning)).join(" · ")
}
