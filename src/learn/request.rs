//! Proposes a request's template from an address and the search that made it.

use crate::model::{Trip, text};
use chrono::{Datelike, NaiveDate};
use toml_edit::{Item, Table};
use url::Url;

const DATE_FORMS: [&str; 8] =
    ["%Y-%m-%d", "%Y/%m/%d", "%Y%m%d", "%d.%m.%Y", "%d/%m/%Y", "%m/%d/%Y", "%d-%m-%Y", "%m-%d-%Y"];

/// The address of a results page, and the trip that was searched for.
pub struct SampleSearch {
    pub url: Url,
    pub trip: Trip,
}

pub fn placeholder() -> Item {
    let url = "https://site.invalid/search?city={{ city }}&from={{ check_in }}&to={{ check_out }}";
    Item::Table(Table::from_iter([("url", url)]))
}

/// A site's text must not become template code.
fn literal(text: &str) -> String {
    if ["{{", "{%", "{#"].iter().any(|opening| text.contains(opening)) {
        text.replace('{', "{{ '{' }}")
    } else {
        text.to_owned()
    }
}

impl SampleSearch {
    pub fn request(&self) -> Item {
        let segment = |segment: &str| {
            let plain = percent_encoding::percent_decode_str(segment).decode_utf8_lossy();
            self.place(&plain).unwrap_or_else(|| self.with_dates(segment))
        };
        let path: Vec<_> = self.url.path().split('/').map(segment).collect();
        let mut request = Table::from_iter([("url", self.url.origin().ascii_serialization() + &path.join("/"))]);
        let query: Table =
            self.url.query_pairs().map(|(name, given)| (name.to_string(), self.parameter(&name, &given))).collect();
        if !query.is_empty() {
            request["query"] = Item::Table(query);
        }
        Item::Table(request)
    }

    fn parameter(&self, name: &str, given: &str) -> String {
        let name = name.to_lowercase();
        let Trip { stay, party, currency, .. } = &self.trip;
        let says = |words: &[&str]| words.iter().any(|word| name.contains(word));
        let ages = party.children().iter().map(u8::to_string).collect::<Vec<_>>().join(",");
        let (end, date) = if says(&["out", "end", "depart"]) {
            ("check_out", stay.check_out())
        } else {
            ("check_in", stay.check_in())
        };
        let part = |form: &str| {
            format!("{end} | date('{}')", if given.len() == 1 { form.replace('%', "%-") } else { form.to_owned() })
        };
        let number = given.parse::<u32>().ok();
        let expression =
            if says(&["adult", "guest", "person", "pax", "erwachs"]) && number == Some(party.adults().into()) {
                "adults".to_owned()
            } else if says(&["room", "zimmer"]) && number == Some(party.rooms().into()) {
                "rooms".to_owned()
            } else if says(&["night", "los"]) && number == Some(stay.nights()) {
                "nights".to_owned()
            } else if says(&["age", "kid", "child"]) && !ages.is_empty() && given == ages {
                "children | join(',')".to_owned()
            } else if says(&["year"]) && number == Some(date.year() as u32) {
                part("%Y")
            } else if says(&["day"]) && number == Some(date.day()) {
                part("%d")
            } else if says(&["month"]) && number == Some(date.month()) {
                part("%m")
            } else if given == currency.code() {
                "currency".to_owned()
            } else {
                return self.place(given).unwrap_or_else(|| self.with_dates(given));
            };
        format!("{{{{ {expression} }}}}")
    }

    fn place(&self, given: &str) -> Option<String> {
        let place = &self.trip.place;
        let forms = [
            (place.name.to_string(), "city"),
            (place.to_string(), "destination"),
            (place.id.to_string(), "geonames_id"),
            (text::fold(&place.name).replace(' ', "-"), "city | slug"),
            (place.country.to_owned(), "country"),
            (place.country.to_lowercase(), "country | lower"),
        ];
        let is_city = || !given.is_empty() && place.names().any(|name| text::fold(name) == text::fold(given));
        let expression = forms.into_iter().find(|(text, _)| text == given).map(|(_, expression)| expression);
        expression.or_else(|| is_city().then_some("city")).map(|expression| format!("{{{{ {expression} }}}}"))
    }

    /// Both dates are taken to be in one form, if any form fits both.
    fn with_dates(&self, given: &str) -> String {
        let stay = self.trip.stay;
        let whole = percent_encoding::percent_decode_str(self.url.as_str()).decode_utf8_lossy();
        let has = |form: &str, date: NaiveDate| usize::from(whole.contains(&date.format(form).to_string()));
        let form = DATE_FORMS
            .into_iter()
            .rev()
            .max_by_key(|form| has(form, stay.check_in()) + has(form, stay.check_out()))
            .unwrap_or_default();
        let filter = if form == DATE_FORMS[0] { String::new() } else { format!(" | date('{form}')") };
        [("check_in", stay.check_in()), ("check_out", stay.check_out())]
            .into_iter()
            .fold(literal(given), |text, (name, date)| {
                text.replace(&date.format(form).to_string(), &format!("{{{{ {name}{filter} }}}}"))
            })
    }
}
