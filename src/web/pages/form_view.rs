//! The search form as a template sees it: what was typed, and what is wrong with it.

use super::filter_counts::{FilterCounts, Histogram};
use super::filter_labels;
use super::visitor::Visitor;
use crate::hotels::NamedHotel;
use crate::model::{Facility, Place, gazetteer};
use crate::output::{place_text, trip_text};
use crate::query::filters::{FILTERS, Filter, LODGING, Subject};
use crate::query::{Form, MAX_DAYS_AHEAD, Query, QueryError, Sort, destinations, schema};
use crate::search::Capabilities;
use crate::web::root::ROOT;
use crate::web::search_fields::{BAR_FIELDS, PARTY_FIELDS, STAY_FIELDS};
use std::cell::OnceCell;
use std::collections::BTreeSet;

/// The rows of the table of filters that are about this, in the page's order. The most used comes first.
fn filters_about(subject: Subject) -> impl Iterator<Item = &'static Filter> {
    let (first, others): (Vec<_>, Vec<_>) = FILTERS.iter().partition(|filter| filter.attribute == LODGING);
    first.into_iter().chain(others).filter(move |filter| filter.subject == subject)
}

/// The fields that narrow a search, in the page's order.
fn narrowing_fields() -> impl Iterator<Item = &'static str> {
    let of = |subject| filters_about(subject).map(|filter| filter.parameter);
    (["min_price", "max_price"].into_iter())
        .chain(of(Subject::Hotel))
        .chain(["max_distance"])
        .chain(of(Subject::Room))
        .chain(["facilities", "name", "where"])
}

/// The search form as a template sees it: what was typed, what is wrong with it, and the counts beside its choices.
pub struct FormView<'a> {
    pub visitor: &'a Visitor,
    pub form: &'a Form,
    pub error: Option<&'a QueryError>,
    pub filter_counts: Option<&'a FilterCounts<'a>>,
    pub filters: OnceCell<Vec<(String, Form)>>,
    pub capabilities: OnceCell<Capabilities>,
}

/// One option of a select box, or one checkbox or radio button.
pub struct Choice {
    pub value: String,
    pub label: String,
    pub chosen: bool,
    /// It is not if no site can answer it, unless it is chosen.
    pub is_offered: bool,
}

impl<'a> FormView<'a> {
    pub fn new(visitor: &'a Visitor) -> Self {
        Self {
            visitor,
            form: &visitor.form,
            error: None,
            filter_counts: None,
            filters: OnceCell::new(),
            capabilities: OnceCell::new(),
        }
    }

    pub fn value(&self, field: &str) -> String {
        self.form.values(field).collect::<Vec<_>>().join(", ")
    }

    pub fn value_or(&self, field: &str, usual: &str) -> String {
        self.form.values(field).next().unwrap_or(usual).to_owned()
    }

    /// One text for each city box. There is always at least one.
    pub fn cities(&self) -> Vec<&str> {
        let cities: Vec<_> = self.form.values("city").collect();
        if cities.is_empty() { vec![""] } else { cities }
    }

    /// A date or number input would drop what it cannot read, and the visitor could not see their slip.
    pub fn input_type(&self, field: &str, usual: &'static str) -> &'static str {
        let value = self.value(field);
        let fits = match usual {
            "date" => value.len() == 10 && value.parse::<chrono::NaiveDate>().is_ok(),
            _ => value.parse::<i32>().is_ok(),
        };
        if value.is_empty() || fits { usual } else { "text" }
    }

    /// The latest check-in.
    pub fn latest_day(&self) -> chrono::NaiveDate {
        self.visitor.earliest_day() + chrono::TimeDelta::days(MAX_DAYS_AHEAD)
    }

    pub fn party(&self) -> String {
        let locale = &self.visitor.locale;
        match self.form.party() {
            Ok(party) => trip_text::party(&party, locale),
            Err(_) => locale.say("guests-unchosen").to_string(),
        }
    }

    /// The ages for each child's box, and for one more.
    pub fn children(&self) -> Vec<Vec<Choice>> {
        let ages = self.form.items("children").flat_map(str::split_whitespace).take(12).chain([""]);
        let offered = || [String::new()].into_iter().chain((0..18).map(|age| age.to_string())).collect();
        ages.map(|age| self.among("children", offered(), vec![age.to_owned()])).collect()
    }

    pub fn cause(&self, field: &str) -> Option<String> {
        let error = self.error.filter(|error| error.field == field)?;
        Some(self.visitor.locale.translate(&error.message).into_owned())
    }

    pub fn has_filter_error(&self) -> bool {
        self.error.is_some_and(|error| !BAR_FIELDS.contains(&error.field))
    }

    pub fn has_party_error(&self) -> bool {
        self.error.is_some_and(|error| PARTY_FIELDS.contains(&error.field))
    }

    /// Each filter that is set, in words, with the search that lacks it.
    pub fn filters(&self) -> &[(String, Form)] {
        self.filters.get_or_init(|| self.name_filters())
    }

    fn name_filters(&self) -> Vec<(String, Form)> {
        let form = self.form.without(&["offset"]);
        let mut filters = Vec::new();
        for field in narrowing_fields().filter(|field| form.has(field)) {
            let chosen = self.chosen(field);
            let locale = &self.visitor.locale;
            if field == "facilities" {
                let others = |own| form.with(field, chosen.iter().filter(move |other| *other != own));
                filters.extend(chosen.iter().map(|own| (filter_labels::of_choice(field, own, locale), others(own))));
            } else if !chosen.is_empty() {
                let label =
                    filter_labels::of_set_filter(field, &self.value(field), &chosen, self.visitor.currency(), locale);
                filters.push((label, form.without(&[field])));
            }
        }
        filters
    }

    pub fn without_filters(&self) -> Form {
        self.form.without(&narrowing_fields().chain(["offset"]).collect::<Vec<_>>())
    }

    /// The search without its dates and party, for a form that asks for the stay anew. Its filters go too, since they
    /// were chosen for the old stay's list.
    pub fn without_stay(&self) -> Form {
        self.without_filters().without(STAY_FIELDS)
    }

    /// Each suggested place, with a link to the search that has it in place of the unknown one.
    pub fn suggestions(&self) -> Vec<(&Place, String)> {
        let Some(QueryError { unknown_city: Some(unknown), suggestions, .. }) = self.error else { return Vec::new() };
        suggestions.iter().map(|place| (place, self.link_with_place(|text| text == unknown, place))).collect()
    }

    /// Each known hotel that the unknown destination may be the name of, with the link to its page.
    pub fn suggested_hotels(&self) -> Vec<(NamedHotel, String)> {
        let Some(QueryError { unknown_city: Some(unknown), .. }) = self.error else { return Vec::new() };
        let stay = self.without_filters().without(&["city"]).to_query_string();
        let with_link = |hotel: NamedHotel| {
            let link = format!("{ROOT}/hotels/{}?{stay}", hotel.id);
            (hotel, link)
        };
        self.visitor.searcher().resolver.names.find(unknown).into_iter().map(with_link).collect()
    }

    /// Each place that may have been meant, with a link to the search that has it in place of its namesake.
    pub fn alternatives<'q>(&self, query: &'q Query) -> Vec<(&'q Place, String)> {
        let mut links = Vec::new();
        for (chosen, alternatives) in query.places.iter().zip(&query.alternatives) {
            let is_chosen = |text: &str| self.visitor.searcher().place_finder().find(text).as_ref() == Some(chosen);
            links.extend(alternatives.iter().map(|other| (other, self.link_with_place(is_chosen, other))));
        }
        links
    }

    /// For a search of one small place: a wider radius, with the link to its search.
    pub fn wider_search(&self, query: &Query) -> Option<(f64, String)> {
        let [place] = &query.places[..] else { return None };
        let km = [5.0, 15.0, 50.0].into_iter().find(|km| *km >= 2.0 * place.radius_km)?;
        let text = gazetteer::with_radius(&place.to_string(), km);
        Some((km, link(&self.form.without(&["offset"]).with("city", [text]))))
    }

    fn link_with_place(&self, is_replaced: impl Fn(&str) -> bool, place: &Place) -> String {
        let texts = destinations::texts(self.form).unwrap_or_default().into_iter();
        let texts = texts
            .map(|text| if is_replaced(&text) { place_text::search_text(place, &self.visitor.locale) } else { text });
        link(&self.form.without(&["offset"]).with("city", texts))
    }

    /// The rows of the table of filters that are about the hotel, or else those that are about the room.
    pub fn filter_rows(&self, of_hotel: bool) -> impl Iterator<Item = &'static Filter> + use<> {
        filters_about(if of_hotel { Subject::Hotel } else { Subject::Room })
    }

    pub fn choices(&self, field: &str) -> Vec<Choice> {
        if let Some(filter) = Filter::with_parameter(field) {
            let any = (!filter.takes_several()).then(String::new);
            let offered = any.into_iter().chain(filter.choices.iter().map(|value| filter.spell(*value)));
            return self.among(field, offered.collect(), self.chosen(field));
        }
        let searcher = self.visitor.searcher();
        let offered: Vec<&str> = match field {
            "max_distance" => vec!["", "1", "2", "5"],
            "facilities" => Facility::all().map(Facility::key).collect(),
            "sort" => Sort::ALL.map(Sort::key).into(),
            _ => {
                let rates = searcher.exchange.rates();
                let sites = searcher.sites.all();
                let of_sites = sites.iter().map(|site| site.wrapper.currency);
                let known = rates.iter().map(|rate| rate.currency).chain(of_sites).chain([searcher.currency]);
                known.map(|currency| currency.code()).collect::<BTreeSet<_>>().into_iter().collect()
            }
        };
        self.among(field, offered.into_iter().map(str::to_owned).collect(), self.chosen(field))
    }

    pub fn count(&self, field: &str, choice: &Choice) -> String {
        self.filter_counts
            .map(|filter_counts| filter_counts.count(field, &choice.value, choice.chosen))
            .unwrap_or_default()
    }

    pub fn histogram(&self) -> Option<Histogram> {
        self.filter_counts?.histogram()
    }

    fn currency(&self) -> String {
        self.value_or("currency", self.visitor.searcher().currency.code()).to_uppercase()
    }

    /// The field's values, each once, spelt as its choices spell them.
    fn chosen(&self, field: &str) -> Vec<String> {
        let spelt = |item: &str| match Filter::with_parameter(field) {
            Some(filter) if filter.is_number() => {
                Some(filter.read(item).map_or(item.to_owned(), |value| filter.spell(value)))
            }
            Some(filter) => {
                filter.read(item).filter(|value| filter.choices.contains(value)).map(|value| filter.spell(value))
            }
            None if field == "facilities" => Facility::named(item).map(|facility| facility.key().to_owned()),
            None => Some(item.to_lowercase()),
        };
        match field {
            "currency" => vec![self.currency()],
            _ => self.form.items(field).take(30).filter_map(spelt).collect::<BTreeSet<_>>().into_iter().collect(),
        }
    }

    /// A value that only the address holds is offered too, so that sending the form keeps it.
    fn among(&self, field: &str, mut offered: Vec<String>, chosen: Vec<String>) -> Vec<Choice> {
        offered.extend(chosen.iter().filter(|value| !offered.contains(value)).cloned().collect::<Vec<_>>());
        let choice = |value: String| Choice {
            label: filter_labels::of_choice(field, &value, &self.visitor.locale),
            chosen: chosen.contains(&value) || (value.is_empty() && chosen.is_empty()),
            is_offered: chosen.contains(&value) || self.can_be_answered(field, &value),
            value,
        };
        offered.into_iter().map(choice).collect()
    }

    /// Whether a filter has any choice to offer.
    pub fn offers(&self, field: &str) -> bool {
        let can_filter_by = |attribute, value| self.capabilities().can_filter_by(attribute, value);
        self.form.has(field)
            || match Filter::with_parameter(field) {
                Some(filter) => filter.choices.iter().any(|value| can_filter_by(filter.attribute, *value)),
                None if field == "max_distance" => self.capabilities().has_positions() && self.has_a_centre(),
                None => Facility::all().any(|facility| can_filter_by(schema::facility(facility), 1)),
            }
    }

    /// Whether distances are from a landmark or the like, and not from a town's centre.
    pub fn is_near_a_spot(&self) -> bool {
        self.filter_counts.is_some_and(|counts| counts.places().iter().any(|place| place.kind.is_spot()))
    }

    fn has_a_centre(&self) -> bool {
        self.filter_counts.is_none_or(|counts| !counts.places().iter().all(|place| place.kind.is_wide()))
    }

    fn can_be_answered(&self, field: &str, value: &str) -> bool {
        let can_filter_by = |attribute, least| self.capabilities().can_filter_by(attribute, least);
        match (Filter::with_parameter(field), field) {
            (Some(filter), _) => filter.read(value).is_none_or(|least| can_filter_by(filter.attribute, least)),
            (None, "facilities") => Facility::named(value).is_some_and(|own| can_filter_by(schema::facility(own), 1)),
            (None, "sort") => {
                Sort::ALL.iter().any(|sort| sort.key() == value && self.capabilities().can_sort_by(*sort))
            }
            (None, _) => true,
        }
    }

    fn capabilities(&self) -> &Capabilities {
        let places = self.filter_counts.map_or(&[][..], FilterCounts::places);
        self.capabilities.get_or_init(|| self.visitor.searcher().capabilities(places))
    }
}

pub fn link(form: &Form) -> String {
    format!("{}/search?{}", crate::web::root::ROOT, form.to_query_string())
}
