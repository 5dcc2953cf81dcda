//! The hotels that a page describes in schema.org terms, as JSON in one plain shape.
//! `definition/schema_org.toml` reads that shape.

use super::html;
use crate::fetch::{MAX_NODES, count_json_values};
use crate::model::Stay;
use scraper::{ElementRef, Html};
use serde_json::{Map, Value as Json, json};
use std::collections::HashMap;

const LODGINGS: [&str; 8] =
    ["LodgingBusiness", "Hotel", "Hostel", "Motel", "Resort", "BedAndBreakfast", "Campground", "VacationRental"];
const MAX_LODGINGS: usize = 2000;
const MAX_ITEM_DEPTH: usize = 16;

pub fn hotels(page: &Html, stay: Stay) -> Result<Json, String> {
    let elements = || page.tree.root().descendants().filter_map(ElementRef::wrap);
    let is_json_ld =
        |script: &ElementRef| script.attr("type").is_some_and(|kind| kind.to_lowercase().contains("ld+json"));
    let scripts: Vec<_> =
        elements().filter(is_json_ld).map(|script| repaired(&script.text().collect::<String>())).collect();
    if scripts.iter().map(|script| count_json_values(script.as_bytes())).sum::<usize>() > MAX_NODES {
        return Err("the page's scripts hold too much data to read".to_owned());
    }
    let mut things: Vec<Json> = scripts.iter().flat_map(|script| json_ld(script)).collect();
    let is_top_item = |element: &ElementRef| element.attr("itemscope").is_some() && element.attr("itemprop").is_none();
    things.extend(elements().filter(is_top_item).take(2000).map(|item| microdata(item, 0)));
    let mut lodgings = Vec::new();
    let mut by_id = HashMap::new();
    for thing in &things {
        collect_lodgings(thing, &mut lodgings, &mut by_id);
    }
    let lodgings: Vec<_> =
        lodgings.into_iter().take(MAX_LODGINGS).map(|lodging| resolved(lodging, &by_id, &mut 50)).collect();
    Ok(json!({"hotels": lodgings.iter().map(|lodging| hotel(lodging, stay)).collect::<Json>()}))
}

/// The objects and lists in a script. Pages put several in one.
fn json_ld(script: &str) -> impl Iterator<Item = Json> {
    let values = serde_json::Deserializer::from_str(script).into_iter().map_while(Result::ok);
    values.filter(|value: &Json| value.is_object() || value.is_array())
}

/// Pages wrap JSON-LD in comments and CDATA, break lines inside strings, and leave commas.
fn repaired(script: &str) -> String {
    let script = script.replace("<![CDATA[", "").replace("]]>", "");
    let mut repaired = String::new();
    let mut in_string = false;
    let mut escaped = false;
    for c in script.trim_start_matches(|c| c != '{' && c != '[').chars() {
        if !in_string && matches!(c, '}' | ']') && repaired.trim_end().ends_with(',') {
            repaired.truncate(repaired.trim_end().len() - 1);
        }
        in_string ^= c == '"' && !escaped;
        escaped = c == '\\' && !escaped;
        repaired.push(if c.is_control() || (c == ';' && !in_string) { ' ' } else { c });
    }
    repaired
}

/// An item with its properties, in the shape that JSON-LD would give it.
fn microdata(item: ElementRef, depth: usize) -> Json {
    let mut object =
        Map::from_iter([("@type".to_owned(), item.attr("itemtype").unwrap_or_default().split_whitespace().collect())]);
    let mut open: Vec<_> = item.children().rev().filter_map(ElementRef::wrap).collect();
    while depth < MAX_ITEM_DEPTH
        && let Some(element) = open.pop()
    {
        let is_item = element.attr("itemscope").is_some();
        for name in element.attr("itemprop").unwrap_or_default().split_whitespace().take(3) {
            let stated = ["content", "src", "href", "datetime", "value"]
                .into_iter()
                .find_map(|attribute| element.attr(attribute));
            // A name may be put on a link.
            let stated = stated.filter(|_| name != "name" || element.attr("content").is_some());
            let value = if is_item {
                microdata(element, depth + 1)
            } else {
                stated.map_or_else(|| html::visible_text(element), str::to_owned).into()
            };
            if let Json::Array(values) = object.entry(name).or_insert_with(|| json!([])) {
                values.push(value);
            }
            if is_item {
                break;
            }
        }
        if !is_item {
            open.extend(element.children().rev().filter_map(ElementRef::wrap));
        }
    }
    object.into()
}

/// Finds the lodgings, and the things that others can refer to by `@id`.
fn collect_lodgings<'a>(thing: &'a Json, lodgings: &mut Vec<&'a Json>, by_id: &mut HashMap<&'a str, &'a Json>) {
    match thing {
        Json::Object(_) if each(&thing["@type"]).iter().any(|kind| LODGINGS.contains(&term(kind))) => {
            lodgings.push(thing)
        }
        Json::Object(properties) => {
            // A small thing only, so that many references to it cannot multiply into much.
            if let Some(id) = thing["@id"].as_str()
                && properties.len() > 1
                && thing.to_string().len() < 4000
            {
                by_id.insert(id, thing);
            }
            for value in properties.values() {
                collect_lodgings(value, lodgings, by_id);
            }
        }
        Json::Array(values) => {
            for value in values {
                collect_lodgings(value, lodgings, by_id);
            }
        }
        _ => {}
    }
}

/// A copy in which up to `references` bare `{"@id": …}` are replaced by what they refer to.
fn resolved(thing: &Json, by_id: &HashMap<&str, &Json>, references: &mut u8) -> Json {
    match thing {
        Json::Object(properties) => match thing["@id"].as_str().and_then(|id| by_id.get(id)) {
            Some(target) if properties.len() == 1 && *references > 0 => {
                *references -= 1;
                (*target).clone()
            }
            _ => properties.iter().map(|(key, value)| (key.clone(), resolved(value, by_id, references))).collect(),
        },
        Json::Array(values) => values.iter().map(|value| resolved(value, by_id, references)).collect(),
        _ => thing.clone(),
    }
}

/// Any property may be one value or a list.
fn each(value: &Json) -> &[Json] {
    match value {
        Json::Array(values) => values,
        Json::Null => &[],
        one => std::slice::from_ref(one),
    }
}

/// "Hotel" of "https://schema.org/Hotel".
fn term(value: &Json) -> &str {
    value.as_str().and_then(|name| name.rsplit(['/', ':']).next()).unwrap_or_default()
}

/// The first value along a path. Where text stands in place of an object, that text.
fn get(thing: &Json, path: &[&str]) -> Json {
    match (each(thing).first(), path) {
        (Some(object @ Json::Object(_)), [key, rest @ ..]) => get(&object[key], rest),
        // Templates often leave HTML's entities in JSON-LD.
        (Some(Json::String(text)), _) if text.contains('&') && text.contains(';') => {
            html::parse(&text.replace('<', "&lt;"))
                .map_or(Json::Null, |text| html::visible_text(text.root_element()).into())
        }
        (Some(Json::Object(_)) | None, _) => Json::Null,
        (Some(value), _) => value.clone(),
    }
}

fn hotel(lodging: &Json, stay: Stay) -> Json {
    let at = |path: &[&str]| get(lodging, path);
    let either = |a: Json, b: Json| if a.is_null() { b } else { a };
    let plain = |value: Json| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    let score = at(&["aggregateRating", "ratingValue"]);
    let rating = if score.is_null() {
        None
    } else {
        let score = plain(score);
        // schema.org's default scale is 5, but pages that rate out of 10 often leave it unsaid.
        let is_high = score.replace(',', ".").parse::<f64>().is_ok_and(|score| score > 5.0);
        let scale = either(at(&["aggregateRating", "bestRating"]), json!(if is_high { 10 } else { 5 }));
        Some(format!("{score}/{}", plain(scale)))
    };
    let is_had = |feature: &&Json| {
        !plain(feature.get("value").map_or(Json::Null, |value| get(value, &[]))).to_lowercase().ends_with("false")
    };
    let facilities: Json =
        each(&lodging["amenityFeature"]).iter().filter(is_had).map(|feature| get(feature, &["name"])).collect();

    let rooms = each(&lodging["containsPlace"]).iter().chain([lodging]);
    let offers = rooms.flat_map(|room| {
        [&room["offers"], &room["makesOffer"]].into_iter().flat_map(each).map(move |offer| (room, offer))
    });
    let mut offers: Vec<_> =
        offers.filter_map(|(room, own)| offer(own, (room != lodging).then_some(room), stay)).collect();
    if offers.is_empty() {
        offers.push(json!({"price": at(&["priceRange"]), "undated": true}));
    }
    json!({
        "name": at(&["name"]),
        "url": at(&["url"]),
        "image": either(at(&["image", "url"]), at(&["image", "contentUrl"])),
        "address": at(&["address", "streetAddress"]),
        "latitude": either(at(&["geo", "latitude"]), at(&["latitude"])),
        "longitude": either(at(&["geo", "longitude"]), at(&["longitude"])),
        "stars": at(&["starRating", "ratingValue"]),
        "rating": rating,
        "reviews": either(at(&["aggregateRating", "reviewCount"]), at(&["aggregateRating", "ratingCount"])),
        "facilities": facilities,
        "offers": offers,
    })
}

/// An offer is firm only if it names the stay's own dates. One for other dates is left out.
fn offer(offer: &Json, room: Option<&Json>, stay: Stay) -> Option<Json> {
    let first = |paths: &[&[&str]]| {
        paths.iter().map(|path| get(offer, path)).find(|value| !value.is_null()).unwrap_or_default()
    };
    let day = |key| get(offer, &[key]).as_str()?.get(..10)?.parse::<chrono::NaiveDate>().ok();
    let dates = day("checkinTime").zip(day("checkoutTime"));
    if !offer.is_object() || dates.is_some_and(|dates| dates != (stay.check_in(), stay.check_out())) {
        return None;
    }
    let is_to_pay =
        |terms: &&Json| !["StrikethroughPrice", "ListPrice", "MSRP"].contains(&term(&get(terms, &["priceType"])));
    let terms = each(&offer["priceSpecification"]).iter().find(is_to_pay).unwrap_or(&Json::Null);
    let either = |own: &[&str], of_terms: &[&str]| {
        let values = own.iter().map(|key| get(offer, &[key])).chain(of_terms.iter().map(|key| get(terms, &[key])));
        values.into_iter().find(|value| !value.is_null()).unwrap_or_default()
    };
    let unit = either(&[], &["unitCode", "unitText"]).as_str().unwrap_or_default().to_lowercase();
    let is_nightly = ["day", "night", "per night", "per day"].contains(&unit.as_str());
    // schema.org writes a price with a decimal point, whatever the page's language.
    let price = either(&["price", "lowPrice"], &["price", "minPrice"]);
    let price = price.as_str().and_then(|text| text.trim().parse().ok()).map_or(price, Json::Number);
    Some(json!({
        "price": price,
        "currency": either(&["priceCurrency"], &["priceCurrency"]),
        "room": room.map_or_else(|| first(&[&["itemOffered", "name"], &["name"]]), |room| get(room, &["name"])),
        "url": first(&[&["url"]]),
        // A unit that is not known may be a night, a guest or a week.
        "undated": dates.is_none() || !(unit.is_empty() || is_nightly || unit.contains("stay")),
        "nightly": is_nightly,
        "sold_out": matches!(term(&first(&[&["availability"]])), "SoldOut" | "OutOfStock"),
    }))
}
