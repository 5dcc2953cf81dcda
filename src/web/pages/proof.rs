//! How far a page of results is proven, in a traveller's words, when some site shows only its top hotels.

use super::answer_view::AnswerView;
use crate::language::{Argument, Message, message};
use crate::model::Money;
use crate::query::Sort;
use crate::search::SiteReport;

/// What the results page says of its capped sites.
#[derive(Clone, Copy)]
pub struct Proof<'a>(pub AnswerView<'a>);

impl<'a> Proof<'a> {
    /// What is known to be on the page, or else what may be missing from it. `None` if no site is capped.
    pub fn summary(self) -> Option<Message> {
        self.capped_sites().next()?;
        if self.covers_page() {
            return Some(self.claim());
        }
        self.capped_sites().map(|site| self.caveat(site)).reduce(Message::then)
    }

    /// What is being looked for, while a site that has answered is asked for what lies past its cap.
    pub fn looking_for(self) -> Option<Message> {
        let AnswerView { query, answer, .. } = self.0;
        let is_for_cheaper = query.sort == Sort::Price && !query.more;
        let looking = if is_for_cheaper { message("looking-for-cheaper") } else { message("looking-for-more") };
        answer.sites.iter().any(|site| site.is_narrowing).then_some(looking)
    }

    /// In the order of prices, the highest total up to which no capped site has a hotel that the list lacks.
    pub fn last_proven_total(self) -> Option<Money> {
        if self.0.query.sort != Sort::Price {
            return None;
        }
        let totals: Option<Vec<_>> = self.capped_sites().map(|site| site.complete_below).collect();
        totals?.into_iter().min_by_key(|total| total.minor())
    }

    /// The names of the sites whose proof ends first.
    pub fn least_proven_sites(self) -> Argument {
        let total = self.last_proven_total();
        names(self.capped_sites().filter(|site| site.complete_below == total))
    }

    /// The names of the sites that could be asked for more, if that could change this page or add a next one.
    pub fn sites_with_more(self) -> Option<Argument> {
        let AnswerView { query, answer, .. } = self.0;
        let has_page = self.covers_page() || self.capped_sites().all(|site| site.has_given_page);
        let is_settled = has_page && query.page_end() < answer.total();
        let mut sites = answer.sites.iter().filter(|site| site.has_more).peekable();
        (!is_settled && sites.peek().is_some() && !self.0.is_waiting()).then(|| names(sites))
    }

    fn capped_sites(self) -> impl Iterator<Item = &'a SiteReport> {
        self.0.answer.sites.iter().filter(|site| site.top().is_some())
    }

    /// Whether the page's hotels are the cheapest that any site has.
    fn covers_page(self) -> bool {
        let AnswerView { query, answer, .. } = self.0;
        let last = answer.hotels.last().and_then(|hotel| hotel.cheapest());
        query.sort == Sort::Price && last.is_some_and(|total| answer.has_all_below(total))
    }

    fn claim(self) -> Message {
        let AnswerView { query, answer, .. } = self.0;
        let sites = match &answer.sites[..] {
            few @ ([_] | [_, _]) => names(few.iter()),
            all => Argument::Message(message("all-sites").with("count", all.len())),
        };
        let claim = if query.offset > 0 { message("cheapest-next-page") } else { message("cheapest-page") };
        let claim = claim.with("count", answer.hotels.len()).with("sites", sites);
        let lacks_taxes = answer.hotels.iter().any(|hotel| !hotel.offers[0].includes_taxes());
        if lacks_taxes { claim.then(message("cheapest-before-taxes")) } else { claim }
    }

    fn caveat(self, site: &SiteReport) -> Message {
        // An amount in whole units reads better, and rounding down keeps the claim true.
        let in_whole_units = |total: Money| {
            let unit = total.currency().unit();
            Money::from_minor((total.minor() - 1) / unit * unit, total.currency())
        };
        let caveat = match (self.0.query.sort, site.complete_below.and_then(in_whole_units)) {
            (Sort::Rating, _) if site.has_given_page => message("top-by-rating"),
            (Sort::Stars, _) if site.has_given_page => message("top-by-stars"),
            (_, Some(total)) => message("complete-up-to").with("total", total),
            (_, None) => message("top-only").with("count", site.top().unwrap_or_default()),
        };
        caveat.with("site", &site.site.name)
    }
}

fn names<'a>(sites: impl Iterator<Item = &'a SiteReport>) -> Argument {
    Argument::all_of(sites.map(|site| &site.site.name))
}
