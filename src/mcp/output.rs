//! A tool's result: a selection of the fields of one of the API's replies.
//!
//! The selection is made of the reply's schema, and each result is then cut to that schema. So the two cannot differ.

use super::input::simplified;
use crate::model::text;
use rmcp::model::JsonObject;
use serde_json::{Value, json};
use utoipa::{PartialSchema, ToSchema};

/// The fields that hold what a site wrote.
const SITES_TEXT: [&str; 6] = ["name", "hotel_name", "address", "room", "seller", "note"];
const MAX_SITES_TEXT: usize = 80;
/// Other nulls are left out. These mean that there is no price, or no proof.
const KEPT_NULLS: [&str; 2] = ["cheapest", "complete_below"];

/// For each of a reply's types, the fields that are kept, with spaces between.
pub type Selection = [(&'static str, &'static str)];

/// The fields that a result may have beyond the API's.
#[derive(ToSchema)]
#[expect(dead_code, reason = "only its schema is used")]
struct OwnFields {
    /// This server's own words: what is proven, what failed, and how to get more. No site's text is in them.
    notes: Vec<String>,
    /// How long ago the price was fetched.
    age_minutes: u32,
    /// How many offers the hotel has in all.
    offer_count: u32,
}

/// The schemas of a reply's types by their names, and what is kept of each.
struct Types<'a> {
    schemas: JsonObject,
    selection: &'a Selection,
}

/// The output schema of a tool that gives this selection of `Reply`.
pub fn schema<Reply: ToSchema>(selection: &Selection) -> JsonObject {
    let mut named = vec![(Reply::name().into_owned(), Reply::schema())];
    Reply::schemas(&mut named);
    let types = Types { schemas: named.into_iter().map(|(name, schema)| (name, json!(schema))).collect(), selection };
    types.select(&Reply::name()).as_object().cloned().unwrap_or_default()
}

impl Types<'_> {
    /// The name of the type that the schema refers to, even if it may be null.
    fn referred_to(schema: &Value) -> Option<&str> {
        match schema["oneOf"].as_array() {
            Some(choices) => choices.iter().find_map(Self::referred_to),
            None => schema["$ref"].as_str()?.rsplit('/').next(),
        }
    }

    /// One field's schema. It may be in a type that is flattened into this one.
    fn field<'a>(&'a self, of: &'a Value, name: &str) -> Option<&'a Value> {
        let of = Self::referred_to(of).map_or(of, |own| &self.schemas[own]);
        let in_parts = || of["allOf"].as_array()?.iter().find_map(|part| self.field(part, name));
        of["properties"].get(name).or_else(in_parts)
    }

    fn select(&self, type_name: &str) -> Value {
        let whole = &self.schemas[type_name];
        let own_fields = json!(OwnFields::schema());
        let (_, names) = self.selection.iter().find(|(own, _)| *own == type_name).expect("each type has a selection");
        let mut properties = JsonObject::new();
        for name in names.split_whitespace() {
            let field = self.field(whole, name).or(self.field(&own_fields, name)).expect("each selected field exists");
            let mut schema = self.inlined(field);
            if KEPT_NULLS.contains(&name) {
                schema["type"] = field["type"].clone();
            }
            properties.insert(name.to_owned(), schema);
        }
        let required = whole["required"].as_array().into_iter().flatten().filter_map(Value::as_str);
        let required = Vec::from_iter(required.filter(|name| properties.contains_key(*name)));
        json!({"type": "object", "properties": properties, "required": required})
    }

    /// Without references, which not every client follows.
    fn inlined(&self, schema: &Value) -> Value {
        if let Some(name) = Self::referred_to(schema) {
            return self.select(name);
        }
        let mut own = simplified(schema.clone());
        if let Some(items) = schema.get("items") {
            own["items"] = self.inlined(items);
        }
        own
    }
}

/// What the schema has of the reply, with each site's text kept short.
pub fn cut_to(schema: &JsonObject, mut reply: Value) -> Value {
    let mut kept = JsonObject::new();
    for (name, schema) in schema["properties"].as_object().into_iter().flatten() {
        let value = match reply.get_mut(name).map(Value::take) {
            None => continue,
            Some(Value::Null) if !KEPT_NULLS.contains(&name.as_str()) => continue,
            Some(Value::String(text)) if SITES_TEXT.contains(&name.as_str()) => {
                text::shorten(&text, MAX_SITES_TEXT).into()
            }
            Some(value) => cut_value(schema, value),
        };
        kept.insert(name.clone(), value);
    }
    kept.into()
}

fn cut_value(schema: &Value, value: Value) -> Value {
    match (value, schema.as_object()) {
        (Value::Array(items), _) => items.into_iter().map(|item| cut_value(&schema["items"], item)).collect(),
        (object @ Value::Object(_), Some(schema)) => cut_to(schema, object),
        (other, _) => other,
    }
}
