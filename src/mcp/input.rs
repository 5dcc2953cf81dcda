//! A tool's arguments. Their schemas are the API's own, and they are read by the API's parser.

use super::error::ToolError;
use crate::model::text;
use crate::output::parameters::{NewWatch, SearchParameters};
use crate::query::Form;
use rmcp::model::JsonObject;
use serde_json::{Value, json};
use utoipa::{IntoParams, PartialSchema, ToSchema};

/// The arguments that the API lacks, or that mean something else here.
#[derive(ToSchema)]
#[expect(dead_code, reason = "only its schema is used")]
struct OwnArguments {
    /// A town, island, region, neighbourhood, landmark or airport in any language, such as "Ubud, Bali" or "CDG". Or a
    /// point, such as "48.86,2.29".
    destination: String,
    /// Search this many kilometres around the destination's centre.
    radius: f64,
    /// The name of a place or a hotel, or its first letters.
    query: String,
    /// A hotel's `id`, from search_hotels.
    hotel: String,
    /// How many hotels to give. The default is 10.
    #[schema(minimum = 1, maximum = 50)]
    limit: u8,
    /// How many hotels to pass over.
    offset: u32,
    /// Look for further hotels on the sites that show only their top. Use it only when `notes` suggest it.
    more: bool,
    /// A watch's `id`.
    id: String,
    /// The watches' ids. They can be left out only where this server runs on the user's own machine.
    #[schema(max_items = 25)]
    ids: Vec<String>,
    /// Move the stay by up to this many days each way. The default is 3.
    #[schema(maximum = 7)]
    days_each_way: u8,
    /// The notices' language, such as `de`. The default is English.
    language: String,
}

/// The schema of every argument that some tool takes, by its name.
fn all_arguments() -> JsonObject {
    let mut all = JsonObject::new();
    let properties = |schema| json!(schema)["properties"].as_object().cloned().unwrap_or_default();
    all.extend(properties(NewWatch::schema()));
    for parameter in SearchParameters::into_params(|| None) {
        let parameter = json!(parameter);
        let mut schema = parameter["schema"].clone();
        if let Some(description) = parameter.get("description") {
            schema["description"] = description.clone();
        }
        all.insert(parameter["name"].as_str().unwrap_or_default().to_owned(), schema);
    }
    all.extend(properties(OwnArguments::schema()));
    all
}

/// Leaves out what takes room and tells a model nothing: the widths of numbers, and that a value may be null.
pub fn simplified(mut schema: Value) -> Value {
    let Some(keys) = schema.as_object_mut() else { return schema };
    keys.retain(|key, value| match key.as_str() {
        "format" => *value == "date",
        "minimum" => *value != 0,
        _ => true,
    });
    if let Some(Value::Array(types)) = keys.get("type") {
        let own = types.iter().find(|own| *own != "null").cloned().unwrap_or_default();
        keys.insert("type".to_owned(), own);
    }
    if let Some(Value::String(description)) = keys.get_mut("description") {
        *description = text::tidy(description);
    }
    if let Some(items) = keys.get_mut("items") {
        *items = simplified(items.take());
    }
    schema
}

/// The input schema of a tool that takes these arguments. Each list has names with spaces between.
pub fn schema(required: &str, optional: &[&str]) -> JsonObject {
    let all = all_arguments();
    let names = [required].into_iter().chain(optional.iter().copied()).flat_map(str::split_whitespace);
    let properties: JsonObject = names.map(|name| (name.to_owned(), simplified(all[name].clone()))).collect();
    let required = Vec::from_iter(required.split_whitespace());
    let schema =
        json!({"type": "object", "properties": properties, "required": required, "additionalProperties": false});
    schema.as_object().cloned().unwrap_or_default()
}

/// The arguments as the API's parameters. An unknown one is refused, since a misspelt filter must not pass unseen.
pub fn read(schema: &JsonObject, arguments: &JsonObject) -> Result<Form, ToolError> {
    let known =
        Vec::from_iter(schema["properties"].as_object().into_iter().flat_map(|all| all.keys().map(String::as_str)));
    if let Some(name) = arguments.keys().find(|name| !known.contains(&name.as_str())) {
        let hint = text::did_you_mean(name, known.iter().copied());
        return Err(ToolError(format!(
            "This tool has no `{}`.{hint} It takes: {}.",
            text::shorten(name, 40),
            known.join(", ")
        )));
    }
    if arguments.get("children").is_some_and(Value::is_number) {
        return Err(ToolError::of_argument(
            "children",
            "Give a list of their ages, such as [4, 9], and not how many they are.",
        ));
    }
    let form = Form::from_json(arguments)?;
    let mut required = schema["required"].as_array().into_iter().flatten().filter_map(Value::as_str);
    match required.find(|name| !form.has(name)) {
        Some(name) => Err(ToolError(format!("Give `{name}` too."))),
        None => Ok(form.with("city", form.values("destination")).without(&["destination"])),
    }
}
