//! Our own words in a tool's result. None of them comes from a site.

use crate::model::text;
use crate::output::reasons;
use crate::query::{Query, Sort};
use crate::search::nearby_days::{self, Day};
use crate::search::{Answer, Quote, SiteReport};
use crate::sites::{IncompleteReason, Status};
use std::collections::BTreeSet;

/// A test of an offer, and what is said if any that is shown passes it.
type Caveat = (fn(&Quote) -> bool, &'static str);

pub fn of_search(query: &Query, answer: &Answer) -> Vec<String> {
    let mut notes = Vec::from_iter(other_meanings(query));
    notes.push(page(query, answer));
    notes.push(match answer.complete_below() {
        _ if answer.is_complete() => "Every site gave its whole list, so no hotel is missing.".to_owned(),
        Some(total) => format!("It is proven that no offer under {total} is missing. Dearer ones may be."),
        None => "Nothing is proven: there may be cheaper offers than these. The sites that are not `ok` are the cause."
            .to_owned(),
    });
    if answer.sites.iter().any(|site| site.has_more) {
        notes.push("Some sites show only their top hotels. `more`: true asks them for further ones.".to_owned());
    }
    notes.extend(caveats(answer, answer.hotels.iter().filter_map(|hotel| hotel.offers.first()).map(|quote| &**quote)));
    if !answer.hotels.is_empty() {
        notes.push("Each hotel has only its best offer here. hotel_offers gives the others.".to_owned());
    }
    notes
}

/// The answer's page holds the one hotel, if it has any offer.
pub fn of_hotel(answer: &Answer, most_offers: usize) -> Vec<String> {
    let Some(hotel) = answer.hotels.first() else {
        let lack = "No offer was found for this hotel and stay. Try nearby_days, or other terms.".to_owned();
        return [lack].into_iter().chain(caveats(answer, [].into_iter())).collect();
    };
    let is_current = answer.sites.iter().all(|site| site.status != Status::Stale);
    let mut notes = vec![match nearby_days::lowest_of_hotel(answer, hotel.id) {
        (Some(total), true) if is_current => {
            format!("It is proven that no site has a lower total for this hotel than {total}.")
        }
        _ => "Not every site has given today's price for this hotel, so there may be cheaper offers.".to_owned(),
    }];
    if hotel.offers.len() > most_offers {
        notes.push(format!("These are its first {most_offers} offers. `board` and `free_cancellation` narrow them."));
    }
    notes.extend(caveats(answer, hotel.offers.iter().take(most_offers).map(|quote| &**quote)));
    notes
}

pub fn of_days(query: &Query, days: &[Day]) -> Vec<String> {
    let mut notes = Vec::from_iter(other_meanings(query));
    if days.iter().any(|day| !day.is_proven) {
        notes.push(
            "Where `proven` is false, some site failed or showed only its top, so there may be lower totals."
                .to_owned(),
        );
    }
    let failed: BTreeSet<_> = days.iter().flat_map(|day| lacking_sites(&day.sites)).collect();
    if !failed.is_empty() {
        let names = text::listed(&Vec::from_iter(failed));
        notes.push(format!(
            "These sites failed or were left out on some days: {names}. A null may then mean unknown, and not sold out."
        ));
    }
    if days.iter().any(|day| day.has_old_rates) {
        notes.push("Some prices were converted by old exchange rates.".to_owned());
    }
    notes.push("A total may lack taxes. For a day's offers and links, search with its dates.".to_owned());
    notes
}

pub fn other_meanings(query: &Query) -> Option<String> {
    let others = Vec::from_iter(query.alternatives.iter().flatten().map(|place| format!("\"{place}\"")));
    let searched = Vec::from_iter(query.places.iter().map(ToString::to_string));
    (!others.is_empty())
        .then(|| format!("This is for {}. The user may have meant {}.", text::listed(&searched), others.join(" or ")))
}

fn page(query: &Query, answer: &Answer) -> String {
    let total = answer.total();
    let last = query.offset.saturating_add(answer.hotels.len());
    if total == 0 {
        return "No hotel was found. Try fewer filters, a `radius`, or nearby_days.".to_owned();
    }
    if answer.hotels.is_empty() {
        return format!("`offset` is past the last of {}.", text::count(total, "hotel"));
    }
    let order =
        if query.sort == Sort::Price { "the cheapest first".to_owned() } else { format!("by {}", query.sort.key()) };
    let next = if last < total { format!(" For the next, give `offset`: {last}.") } else { String::new() };
    format!("These are hotels {} to {last} of {total} found, {order}.{next}", query.offset + 1)
}

/// The names of the sites that failed, or could not be asked.
fn lacking_sites(sites: &[SiteReport]) -> impl Iterator<Item = &str> {
    let has_failed = |site: &SiteReport| site.reason.as_ref().is_some_and(IncompleteReason::is_failure);
    sites
        .iter()
        .filter(move |site| site.status == Status::Skipped || has_failed(site))
        .map(|site| site.site.name.as_str())
}

/// The sites that are lacking, and what to know of the offers that are shown.
fn caveats<'a>(answer: &Answer, shown: impl Iterator<Item = &'a Quote> + Clone) -> Vec<String> {
    let names = Vec::from_iter(lacking_sites(&answer.sites));
    let mut notes = Vec::new();
    if !names.is_empty() {
        notes.push(format!("These sites failed or were left out: {}. `sites` says why.", text::listed(&names)));
    }
    notes.extend(reasons::of_sites_asked_by_town(&answer.sites, answer.at));
    let kinds: [Caveat; 4] = [
        (
            |quote| !quote.includes_taxes(),
            "Where `taxes` is not \"included\", more may be due, and another offer may then be cheaper.",
        ),
        (
            |quote| quote.ranked_total().is_none(),
            "Where `ranked` is false, the price is not firm or could not be converted. Do not compare it.",
        ),
        (|quote| quote.is_stale, "Where `stale` is true, the price is an old one from a site that is failing."),
        (Quote::is_converted, "Some totals are converted from the site's own currency."),
    ];
    notes.extend(kinds.into_iter().filter(|(holds, _)| shown.clone().any(holds)).map(|(_, note)| note.to_owned()));
    notes.extend(answer.old_rates_date.map(reasons::of_old_rates));
    notes
}
