//! Search parameters as they were typed, and their parsing into a [`Query`].

use super::algebra::Condition;
use super::destinations::Destinations;
use super::error::{QueryError, not_a_choice};
use super::filters::{FILTERS, Filter, FilterKind, Levels};
use super::schema::{self, PRICE};
use super::where_text::{self, Units};
use super::{Query, Sort};
use crate::language::{Message, message};
use crate::model::{Currency, Facility, Party, PartyError, Place, Stay, StayError, gazetteer, text};
use chrono::{DateTime, NaiveDate, Utc};
use rust_decimal::Decimal;
use std::str::FromStr;
use url::form_urlencoded;

const MAX_TEXT: usize = 100;
pub const MAX_DAYS_AHEAD: i64 = 730;
const MAX_LIMIT: usize = 1000;
const DEFAULT_LIMIT: usize = 25;

/// A search's parameters as they were typed: names and values in the order given. An empty value counts as not given,
/// as forms send them.
#[derive(Clone, Debug, Default)]
pub struct Form(Vec<(String, String)>);

impl Form {
    pub fn from_query_string(query: &str) -> Self {
        form_urlencoded::parse(query.as_bytes()).collect()
    }

    pub fn to_query_string(&self) -> String {
        form_urlencoded::Serializer::new(String::new()).extend_pairs(&self.0).finish()
    }

    pub fn pairs(&self) -> &[(String, String)] {
        &self.0
    }

    /// A copy that lacks these parameters.
    pub fn without(&self, names: &[&str]) -> Self {
        Self(self.0.iter().filter(|(own, _)| !names.contains(&own.as_str())).cloned().collect())
    }

    pub fn has(&self, name: &str) -> bool {
        self.values(name).next().is_some()
    }

    pub fn values(&self, name: &str) -> impl Iterator<Item = &str> {
        self.0.iter().filter(move |(own, _)| own == name).map(|(_, value)| value.as_str())
    }

    /// The entries of a list, whether the parameter is repeated or holds commas.
    pub fn items(&self, name: &str) -> impl Iterator<Item = &str> {
        self.values(name).flat_map(|value| value.split([',', ';'])).map(str::trim).filter(|item| !item.is_empty())
    }

    /// A copy in which `name` has just these values.
    pub fn with<V: AsRef<str>>(&self, name: &str, values: impl IntoIterator<Item = V>) -> Self {
        let others = self.0.iter().filter(|(own, _)| own != name).cloned();
        others.chain(values.into_iter().map(|value| (name.to_owned(), value.as_ref().to_owned()))).collect()
    }

    pub fn parse(&self, now: DateTime<Utc>, default_currency: Currency) -> Result<Query, QueryError> {
        self.parse_for(Destinations::new(self, gazetteer::read)?, now, default_currency)
    }

    /// The same, for destinations that have been read already.
    pub fn parse_for(
        &self,
        destinations: Destinations,
        now: DateTime<Utc>,
        default_currency: Currency,
    ) -> Result<Query, QueryError> {
        let Destinations { places, alternatives } = destinations;
        let stay = self.stay()?;
        check_in_is_bookable(stay, &places, now)?;
        let currency = self.currency()?.unwrap_or(default_currency);
        let party = self.party()?;
        let condition = self.condition(Units { stay, currency })?;
        let limit_rule = whole_number_rule(1, MAX_LIMIT);
        let limit = self.number("limit", limit_rule.clone())?.unwrap_or(DEFAULT_LIMIT);
        if !(1..=MAX_LIMIT).contains(&limit) {
            return Err(QueryError::new("limit", limit_rule));
        }
        Ok(Query {
            today: places.iter().map(|place| place.today(now)).max().unwrap_or(now.date_naive()),
            places,
            alternatives,
            stay,
            party,
            currency,
            extent: condition.extent(&schema::HOTELS),
            condition,
            name: self.name()?,
            max_km: self.max_km()?,
            sort: self.sort()?,
            limit,
            offset: self.number("offset", message("error-offset"))?.unwrap_or(0),
            fresh: self.flag("fresh")?,
            more: self.flag("more")?,
            sought: Vec::new(),
            explain: self.flag("explain")?,
            quota_share: None,
            refetch: None,
        })
    }

    /// `query` with this form's filters in place of its own. The rest of the form is not read.
    pub fn filters_on(&self, query: &Query) -> Result<Query, QueryError> {
        let condition = self.condition_on(query)?;
        Ok(Query {
            extent: condition.extent(&schema::HOTELS),
            condition,
            name: self.name()?,
            max_km: self.max_km()?,
            fresh: false,
            more: false,
            ..query.clone()
        })
    }

    /// What this form's filters ask of an offer, for the stay and currency of `query`.
    fn condition_on(&self, query: &Query) -> Result<Condition, QueryError> {
        self.condition(Units { stay: query.stay, currency: query.currency })
    }

    fn max_km(&self) -> Result<Option<f64>, QueryError> {
        Ok(self.decimal("max_distance", 1000, message("error-distance"))?.and_then(|km| km.try_into().ok()))
    }

    /// The value of a parameter that takes only one.
    pub fn one(&self, field: &'static str) -> Result<Option<&str>, QueryError> {
        let mut values = self.values(field);
        let first = values.next();
        if values.any(|other| Some(other) != first) {
            return Err(QueryError::new(field, message("error-twice").with("field", field)));
        }
        Ok(first)
    }

    fn number<T: FromStr>(&self, field: &'static str, rule: Message) -> Result<Option<T>, QueryError> {
        self.one(field)?.map(|value| value.parse().map_err(|_| QueryError::new(field, rule))).transpose()
    }

    fn decimal(&self, field: &'static str, most: u16, rule: Message) -> Result<Option<Decimal>, QueryError> {
        let number = |value| where_text::plain_number(value).filter(|number| *number <= most.into());
        self.one(field)?.map(|value| number(value).ok_or_else(|| QueryError::new(field, rule))).transpose()
    }

    /// A whole number from 0 to `most`.
    pub fn count(&self, field: &'static str, most: u8) -> Result<Option<u8>, QueryError> {
        let rule = whole_number_rule(0, most.into());
        match self.number(field, rule.clone())? {
            Some(count) if count > most => Err(QueryError::new(field, rule)),
            count => Ok(count),
        }
    }

    pub fn flag(&self, field: &'static str) -> Result<bool, QueryError> {
        match self.one(field)?.map(str::to_ascii_lowercase).as_deref() {
            None | Some("false" | "0") => Ok(false),
            Some("true" | "1") => Ok(true),
            Some(_) => Err(QueryError::new(field, message("error-flag").with("field", field))),
        }
    }

    pub fn currency(&self) -> Result<Option<Currency>, QueryError> {
        let unknown =
            |code| QueryError::new("currency", message("error-currency").with("text", text::shorten(code, 20)));
        self.one("currency")?.map(|code| code.parse().map_err(|_| unknown(code))).transpose()
    }

    /// Those that the gazetteer knows.
    pub fn places(&self) -> Result<Vec<Place>, QueryError> {
        Ok(Destinations::new(self, gazetteer::read)?.places)
    }

    /// The dates, which may be past.
    pub fn stay(&self) -> Result<Stay, QueryError> {
        let date = |field, lacking: Message| {
            let value = self.one(field)?.ok_or_else(|| QueryError::new(field, lacking))?;
            // chrono would read "27-05-07" as the year 27.
            let has_full_year = value.find('-') == Some(4);
            match NaiveDate::from_str(value) {
                Ok(date) if has_full_year => Ok(date),
                _ => Err(QueryError::new(field, message("error-date").with("text", text::shorten(value, 30)))),
            }
        };
        let check_in = date("check_in", message("error-no-check-in"))?;
        let check_out = date("check_out", message("error-no-check-out"))?;
        Stay::new(check_in, check_out).map_err(|error| {
            let cause = match error {
                StayError::Backwards => message("error-backwards-stay"),
                StayError::TooLong => message("error-long-stay").with("most", Stay::MAX_NIGHTS),
            };
            QueryError::new("check_out", cause)
        })
    }

    pub fn party(&self) -> Result<Party, QueryError> {
        let usual = Party::default();
        let count = |field, error| self.one(field)?.map(str::parse).transpose().map_err(|_| party_error(error));
        let adults = count("adults", PartyError::Adults)?.unwrap_or(usual.adults());
        let rooms = count("rooms", PartyError::Rooms)?.unwrap_or(usual.rooms());
        let ages = self.items("children").flat_map(str::split_whitespace).map(str::parse).collect::<Result<_, _>>();
        ages.map_err(|_| PartyError::Children).and_then(|ages| Party::new(adults, ages, rooms)).map_err(party_error)
    }

    fn condition(&self, units: Units) -> Result<Condition, QueryError> {
        let mut parts = Vec::new();
        for filter in &FILTERS {
            parts.extend(self.filter(filter, units)?);
        }
        for name in self.items("facilities") {
            let unknown = || not_a_choice("facilities", name, &Vec::from_iter(Facility::all().map(Facility::key)));
            parts.push(where_text::has(Facility::named(name).ok_or_else(unknown)?));
        }
        let min = self.price("min_price", units.currency)?;
        let max = self.price("max_price", units.currency)?;
        if min.zip(max).is_some_and(|(min, max)| min > max) {
            return Err(QueryError::new("max_price", message("error-price-order")));
        }
        parts.extend(min.and_then(|min| units.compare(PRICE, ">=", min)));
        parts.extend(max.and_then(|max| units.compare(PRICE, "<=", max)));
        if let Some(source) = self.one("where")? {
            parts.push(where_text::parse(source, units).map_err(|cause| QueryError::new("where", cause))?);
        }
        Ok(Condition::All(parts))
    }

    /// What one filter's parameter asks of an offer, if anything.
    fn filter(&self, filter: &Filter, units: Units) -> Result<Option<Condition>, QueryError> {
        let field = filter.parameter;
        match &filter.kind {
            FilterKind::Count { .. } => {
                let most = filter.greatest;
                let choice = |item: &str| match item.parse() {
                    Ok(value) if (1..=most).contains(&value) => Ok(filter.condition(value)),
                    _ => Err(QueryError::new(field, whole_number_rule(1, most as usize))),
                };
                let choices = self.items(field).map(choice).collect::<Result<Vec<_>, _>>()?;
                Ok((!choices.is_empty()).then_some(Condition::Any(choices)))
            }
            FilterKind::Score if self.has(field) => {
                let most = (filter.greatest / 100) as u16;
                let rule = message("error-score").with("most", most);
                let least = self.decimal(field, most, rule)?.filter(|least| !least.is_zero());
                Ok(least.and_then(|least| units.compare(filter.attribute, ">=", least)))
            }
            FilterKind::Score => Ok(None),
            FilterKind::Level(levels) => self.one(field)?.map(|name| named_choice(filter, levels, name)).transpose(),
            FilterKind::Category(kinds) => {
                let choices = self.items(field).map(|name| named_choice(filter, kinds, name));
                let choices = choices.collect::<Result<Vec<_>, _>>()?;
                Ok((!choices.is_empty()).then_some(Condition::Any(choices)))
            }
            FilterKind::Flag { .. } => Ok(self.flag(field)?.then(|| filter.condition(1))),
        }
    }

    /// An amount in whole units of the currency, perhaps with decimals.
    pub fn price(&self, field: &'static str, currency: Currency) -> Result<Option<Decimal>, QueryError> {
        // "1.000" is a thousand to many, and one to others.
        let is_clear = |price: &Decimal| price.scale() != 3 || currency.decimals() == 3;
        let price = |value: &str| {
            where_text::plain_number(&value.replacen(',', ".", 1))
                .filter(|price| price.scale() < 3 || !value.contains(','))
                .filter(is_clear)
                .ok_or_else(|| QueryError::new(field, message("error-price")))
        };
        self.one(field)?.map(price).transpose()
    }

    fn name(&self) -> Result<Option<String>, QueryError> {
        let Some(name) = self.one("name")? else { return Ok(None) };
        if name.chars().count() > MAX_TEXT {
            return Err(QueryError::new("name", message("error-long-text").with("most", MAX_TEXT)));
        }
        match text::fold(name) {
            folded if folded.is_empty() => Err(QueryError::new("name", message("error-empty-name"))),
            folded => Ok(Some(folded)),
        }
    }

    fn sort(&self) -> Result<Sort, QueryError> {
        let Some(key) = self.one("sort")? else { return Ok(Sort::default()) };
        let sort = Sort::ALL.into_iter().find(|sort| sort.key().eq_ignore_ascii_case(key));
        sort.ok_or_else(|| not_a_choice("sort", key, &Sort::ALL.map(Sort::key)))
    }
}

/// The bounds are written as they must be typed, with no mark between thousands.
fn whole_number_rule(least: usize, most: usize) -> Message {
    message("error-whole-number").with("least", least.to_string()).with("most", most.to_string())
}

fn party_error(error: PartyError) -> QueryError {
    match error {
        PartyError::Adults => QueryError::new("adults", message("error-adults").with("most", Party::MAX_ADULTS)),
        PartyError::Children => {
            QueryError::new("children", message("error-children").with("most", Party::MAX_CHILDREN))
        }
        PartyError::Rooms => QueryError::new("rooms", message("error-rooms").with("most", Party::MAX_ROOMS)),
        PartyError::RoomWithoutAdult => QueryError::new("rooms", message("error-room-without-adult")),
    }
}

/// What the level or kind of this name asks of an offer.
fn named_choice(filter: &Filter, levels: &Levels, name: &str) -> Result<Condition, QueryError> {
    let keys = || Vec::from_iter((1..=filter.greatest).map(levels.key));
    let value = (levels.parse)(name).map_err(|_| not_a_choice(filter.parameter, name, &keys()))?;
    Ok(filter.condition(value))
}

fn check_in_is_bookable(stay: Stay, places: &[Place], now: DateTime<Utc>) -> Result<(), QueryError> {
    for place in places {
        let today = place.today(now);
        let cause = match (stay.check_in() - today).num_days() {
            ..0 => message("error-past-date").with("place", place).with("date", today),
            0..=MAX_DAYS_AHEAD => continue,
            _ => message("error-far-date"),
        };
        return Err(QueryError::new("check_in", cause));
    }
    Ok(())
}

impl<N: AsRef<str>, V: AsRef<str>> FromIterator<(N, V)> for Form {
    fn from_iter<I: IntoIterator<Item = (N, V)>>(pairs: I) -> Self {
        let pairs = pairs.into_iter().map(|(name, value)| (name.as_ref().to_owned(), value.as_ref().trim().to_owned()));
        Self(pairs.filter(|(_, value)| !value.is_empty()).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const STAY: &str = "check_in=2027-05-07&check_out=2027-05-09";

    fn parse_at(now: &str, query: &str) -> Result<Query, QueryError> {
        Form::from_query_string(query).parse(now.parse().unwrap(), Currency::EUR)
    }

    fn parse(query: &str) -> Result<Query, QueryError> {
        parse_at("2027-05-01T12:00:00Z", query)
    }

    #[test]
    fn order_and_spelling_make_no_difference() {
        let a = "city=Wien&city=porto&stars=5,4&facilities=pool,wifi&max_price=120&children=9,4";
        let b = "city=Porto,PT&city=VIENNA&city=wien&children=4&children=9&min_price=0&name=&currency=eur\
                 &where=wifi and stars > 3 and not (price > 120.00 or not pool)";
        let a = parse(&format!("{STAY}&{a}")).unwrap();
        let b = parse(&format!("{b}&{STAY}")).unwrap();
        assert_eq!(a.canonical_text(), b.canonical_text());
        let text = |more: &str| parse(&format!("{STAY}&city=Porto&{more}")).unwrap().canonical_text();
        assert_eq!(text("sort=rating&limit=5&offset=5&name=Sól"), text("name=SOL"));
        for other in ["where=pool and not pool", "stars=4", "adults=1", "currency=USD", "name=a", "city=Braga"] {
            assert_ne!(text(other), text(""), "{other}");
        }
    }

    #[test]
    fn a_point_or_a_place_can_be_given_a_radius() {
        let label = |place: &str| parse(&format!("{STAY}&{place}")).map(|query| query.places[0].to_string());
        assert_eq!(label("near=48.85837,2.29448").unwrap(), "Within 3 km of 48.8584, 2.2945");
        assert_eq!(label("near=-34,151&radius=0.5").unwrap(), "Within 0.5 km of -34.0000, 151.0000");
        assert_eq!(label("city=Within 2 km of wien&radius=25").unwrap(), "Within 25 km of Vienna, Austria");
        for bad in ["91,2", "48.86", "north,east", "NaN,1", "1e2,3"] {
            assert_eq!(label(&format!("near={bad}")).unwrap_err().field, "near", "{bad}");
        }
    }

    #[test]
    fn a_price_may_have_a_decimal_comma() {
        let text = |price: &str| parse(&format!("{STAY}&city=Porto&max_price={price}")).unwrap().canonical_text();
        assert_eq!(text("99,5"), text("99.50"));
    }

    #[test]
    fn today_is_the_destinations_today() {
        let at = |city| parse_at("2027-05-08T03:00:00Z", &format!("{STAY}&city={city}"));
        assert!(at("Honolulu").is_ok());
        assert_eq!(at("Tokyo").unwrap_err().to_string(), "That day is past: in Tokyo it is 8 May 2027 today.");
    }

    #[test]
    fn an_error_names_its_field() {
        let good = Form::from_query_string(&format!("{STAY}&city=Porto&min_price=50"));
        for (field, values) in [
            ("city", vec![]),
            ("city", vec!["Porto"; 6]),
            ("near", vec!["48.86,2.29"]),
            ("radius", vec!["0"]),
            ("radius", vec!["201"]),
            ("radius", vec!["2 miles"]),
            ("check_in", vec!["07/05/2027"]),
            ("check_in", vec!["2027-02-30"]),
            ("check_out", vec!["2027-05-07"]),
            ("check_out", vec!["2027-09-07"]),
            ("adults", vec!["-1"]),
            ("adults", vec!["2", "3"]),
            ("children", vec!["18"]),
            ("rooms", vec!["3"]),
            ("stars", vec!["4,nine"]),
            ("beds", vec!["0"]),
            ("types", vec!["hotel,castle"]),
            ("facilities", vec!["moat"]),
            ("min_price", vec!["1,200"]),
            ("max_price", vec!["49.99"]),
            ("min_price", vec!["1.000"]),
            ("currency", vec!["euros"]),
            ("name", vec!["&"]),
            ("where", vec!["pool and"]),
            ("board", vec!["cake"]),
            ("free_cancellation", vec!["maybe"]),
            ("min_rating", vec!["11"]),
            ("max_distance", vec!["near"]),
            ("sort", vec!["luck"]),
            ("limit", vec!["1001"]),
            ("offset", vec!["-1"]),
        ] {
            let error = parse(&good.with(field, &values).to_query_string()).unwrap_err();
            assert_eq!(error.field, field, "{values:?}: {error}");
        }
    }
}
