//! Finds the new place of a field that has moved, by the values that known hotels had in it.

use super::repair::{RepairContext, set};
use super::selectors::{candidates, elements};
use super::{Learned, Rule, json};
use crate::model::text;
use crate::wrapper::Wrapper;
use crate::wrapper::definition::Paging;
use crate::wrapper::document::{Node, Path};
use crate::wrapper::field::{self, Field, Scope};
use crate::wrapper::inventory::{FieldKind, FieldSpec, field_specs};
use crate::wrapper::page::{base_url, items};
use crate::wrapper::row::RowReader;
use toml_edit::{DocumentMut, Value};

/// The most hotels, and the most selectors of one element, that a rule is weighed on.
const WEIGHED: usize = 24;
/// The most places in a row that are looked at.
const MAX_RULES: usize = 600;

/// Where a field's selectors start in a known hotel's row, and what it should give there.
type KnownValue<'a> = (Scope<'a>, String);

/// `wrapper` is `draft` as it stands, and reads the rows and their names.
pub fn moved_fields(context: &RepairContext, wrapper: &Wrapper, learned: Option<&Learned>, draft: &mut DocumentMut) {
    let RepairContext { reading, reply, .. } = *context;
    // If the reply could not be read, nothing would have been proposed for its rows.
    let _ = wrapper.response.format.read(reply, reading.stay, |node, _| {
        let root = Scope::of_page(node, reply);
        let reader = &RowReader { wrapper, reading, base: &base_url(node, &reply.url) };
        let rows = items(wrapper, root)?;
        let known = |row: &Scope| context.known.get(&text::fold(&reader.text(&wrapper.hotel.name, *row)?));
        for field_spec in field_specs(wrapper).filter(|field_spec| !["name", "price"].contains(&field_spec.key)) {
            let reads =
                |scope: Scope| reader.display_value(field_spec.kind, (field_spec.field)(wrapper), scope).is_some();
            let sample =
                |row: &'_ Scope<'_>| known(row).and_then(|known| field_spec.value?(&known.listing, Some(&known.offer)));
            let samples = rows.iter().filter_map(|row| Some((reader.scope_of(field_spec, *row).ok()?, sample(row)?)));
            let samples: Vec<KnownValue> = samples.take(WEIGHED).collect();
            let is_empty = !rows.iter().any(|row| reader.scope_of(field_spec, *row).is_ok_and(reads));
            // After a new column, a field may read well and read the wrong thing.
            let has_moved = 2 * agreeing(reader, field_spec, (field_spec.field)(wrapper), &samples) < samples.len();
            let by_value = has_moved.then(|| by_value(reader, field_spec, &samples, draft)).flatten();
            let by_look = || {
                learned
                    .filter(|_| is_empty && field_spec.kind != FieldKind::Rating)?
                    .field(field_spec.table, field_spec.key)
            };
            if let Some(new) = by_value.or_else(by_look) {
                set(draft, field_spec.table, field_spec.key, new);
            }
        }
        if matches!(&wrapper.paging, Paging::NextUrl(link) if link.text(root).is_none()) {
            let proposed = learned.and_then(|learned| learned.field("paging", "next_url"));
            if let Some(new) = proposed {
                set(draft, "paging", "next_url", new);
            }
        }
        Ok(())
    });
}

/// A link's query may hold the dates.
fn agrees(kind: FieldKind, found: &str, known: &str) -> bool {
    if kind == FieldKind::Link { found.split('?').next() == known.split('?').next() } else { found == known }
}

fn agreeing(reader: &RowReader, field_spec: &FieldSpec, field: &Field, samples: &[KnownValue]) -> usize {
    let is_right = |(scope, known): &&KnownValue| {
        reader.display_value(field_spec.kind, field, *scope).is_some_and(|found| agrees(field_spec.kind, &found, known))
    };
    samples.iter().filter(is_right).count()
}

/// The rule that gives most of the known values, if it gives over half. It keeps the old `regex` and `map` if it can.
fn by_value(reader: &RowReader, field_spec: &FieldSpec, samples: &[KnownValue], draft: &DocumentMut) -> Option<Value> {
    let old = (field_spec.field)(reader.wrapper).0.first()?;
    let syntax = reader.wrapper.response.format.syntax;
    let read = |candidate: &Rule, is_refined: bool| {
        let select = (!candidate.select.is_empty()).then(|| Path::new(&candidate.select, syntax)).transpose().ok()?;
        let plain = field::Rule { select, attr: candidate.attr.clone(), ..Default::default() };
        let refined =
            |plain| field::Rule { regex: old.regex.clone(), map: old.map.clone(), text: old.text.clone(), ..plain };
        Some(Field(vec![if is_refined { refined(plain) } else { plain }]))
    };
    let (first, wanted) = samples.iter().max_by_key(|(_, known)| known.len())?;
    let mut best: Option<(usize, Rule, bool)> = None;
    for is_refined in [true, false] {
        // One element holds only one of a hotel's facilities.
        let may_hold = |node: Node<'_>, attr: Option<&str>| {
            let here = read(&Rule { attr: attr.map(str::to_owned), ..Rule::default() }, is_refined);
            let found = here.and_then(|field| reader.display_value(field_spec.kind, &field, first.at(node)));
            found.is_some_and(|found| {
                agrees(field_spec.kind, &found, wanted)
                    || (field_spec.kind == FieldKind::Facilities && wanted.contains(&found))
            })
        };
        for candidate in candidate_rules(first.item, may_hold) {
            let Some(field) = read(&candidate, is_refined) else { continue };
            let right = agreeing(reader, field_spec, &field, samples);
            if right > best.as_ref().map_or(samples.len() / 2, |(most, ..)| *most) {
                best = Some((right, candidate, is_refined));
            }
        }
    }
    let (_, candidate, is_refined) = best?;
    Some(if is_refined {
        with_refinements(&candidate, draft.get(field_spec.table)?.get(field_spec.key)?)
    } else {
        candidate.to_toml()
    })
}

/// The rules for what in a row may hold a value, the sturdiest first.
fn candidate_rules<'a>(row: Node<'a>, may_hold: impl Fn(Node<'a>, Option<&str>) -> bool) -> Vec<Rule> {
    let row = match row {
        Node::Json(row) => return json::paths(row).into_iter().take(MAX_RULES).map(Rule::new).collect(),
        Node::Element(row) => row,
        Node::Markup(_) => return Vec::new(),
    };
    let mut found = Vec::new();
    for element in elements(row).take(MAX_RULES) {
        let attrs = element.value().attrs().map(|(name, _)| Some(name));
        for attr in [None].into_iter().chain(attrs).filter(|attr| may_hold(Node::Element(element), *attr)) {
            let rule = |select: String| Rule { attr: attr.map(str::to_owned), ..Rule::new(select) };
            if element == row {
                // The whole row's text holds many values, by luck.
                found.push((if attr.is_some() { 0 } else { u32::MAX }, rule(String::new())));
                continue;
            }
            // An element that holds more than the value is frailer than the value's own.
            let bulk = if attr.is_some() { 0 } else { 3 * elements(element).skip(1).count() as u32 };
            let own = candidates(element, Some(row)).into_iter().take(WEIGHED);
            found.extend(own.map(|candidate| (candidate.fragility + bulk, rule(candidate.text))));
        }
    }
    found.sort_by_key(|(fragility, _)| *fragility);
    found.into_iter().take(MAX_RULES).map(|(_, rule)| rule).collect()
}

fn with_refinements(candidate: &Rule, old: &toml_edit::Item) -> Value {
    let old = old.clone().into_value().unwrap_or_else(|_| "".into());
    let first = old.as_array().and_then(|rules| rules.get(0)).unwrap_or(&old);
    let mut rule = first.as_inline_table().cloned().unwrap_or_default();
    rule.retain(|key, _| ["regex", "map", "text"].contains(&key));
    if rule.is_empty() {
        return candidate.to_toml();
    }
    let own =
        [("select", (!candidate.select.is_empty()).then_some(&candidate.select)), ("attr", candidate.attr.as_ref())];
    let mut new: toml_edit::InlineTable = own.into_iter().filter_map(|(key, text)| Some((key, text?))).collect();
    new.extend(rule);
    new.fmt();
    new.into()
}
