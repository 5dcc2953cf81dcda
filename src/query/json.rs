//! A JSON object, turned into the parameters of the form.

use super::{Form, QueryError};
use crate::language::Message;
use crate::model::text;
use serde_json::{Map, Value};

impl Form {
    /// A value may be a text, a number or a truth value, or a list of those. Null counts as not given.
    pub fn from_json(fields: &Map<String, Value>) -> Result<Self, QueryError> {
        let mut pairs = Vec::new();
        for (name, value) in fields {
            for item in value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice) {
                match item {
                    Value::Null => {}
                    Value::String(text) => pairs.push((name, text.clone())),
                    // Some programs write every number with a decimal point.
                    Value::Number(_) | Value::Bool(_) => {
                        pairs.push((name, item.to_string().trim_end_matches(".0").to_owned()))
                    }
                    Value::Array(_) | Value::Object(_) => {
                        let cause =
                            format!("Give `{}` as a text or a number, or as a list of those.", text::shorten(name, 40));
                        return Err(QueryError::new("body", Message::untranslated(cause)));
                    }
                }
            }
        }
        Ok(pairs.into_iter().collect())
    }
}
