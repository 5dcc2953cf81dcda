//! A Query document, as `static/query.dtd` describes it, turned into the parameters of the form.

use super::{Form, QueryError};
use crate::language::Message;
use crate::model::text;
use scraper::ElementRef;

fn refuse(cause: String) -> QueryError {
    QueryError::new("query", Message::untranslated(cause))
}

impl Form {
    pub fn from_xml(query: ElementRef) -> Result<Self, QueryError> {
        if query.value().name() != "query" {
            return Err(refuse(format!("The root element must be <query>, not <{}>.", name(query))));
        }
        let mut pairs = attributes(query, &["currency", "sort", "limit", "offset", "fresh", "more"])?;
        let mut conditions = Vec::new();
        for part in query.child_elements() {
            match part.value().name() {
                "location" => pairs.push(("city".to_owned(), part.text().collect())),
                "name" => pairs.push(("name".to_owned(), part.text().collect())),
                "stay" => pairs.extend(attributes(part, &["check-in", "check-out"])?),
                "party" => pairs.extend(attributes(part, &["adults", "children", "rooms"])?),
                _ => conditions.push(condition(part)?),
            }
        }
        pairs.push(("where".to_owned(), conditions.join(" and ")));
        Ok(pairs.into_iter().collect())
    }
}

fn name(element: ElementRef) -> String {
    text::shorten(element.value().name(), 40)
}

/// The element's attributes under their names in the form. One that is not `known` is an error.
fn attributes(element: ElementRef, known: &[&str]) -> Result<Vec<(String, String)>, QueryError> {
    let mut pairs = Vec::new();
    for (key, value) in element.value().attrs() {
        if !known.contains(&key) {
            let hint = text::did_you_mean(key, known.iter().copied());
            return Err(refuse(format!("<{}> has no attribute “{}”.{hint}", name(element), text::shorten(key, 40))));
        }
        pairs.push((key.replace('-', "_"), value.to_owned()));
    }
    Ok(pairs)
}

/// The condition in the `where` language, whose parser then checks its words and limits.
fn condition(element: ElementRef) -> Result<String, QueryError> {
    let word = |key: &str| {
        let is_word =
            |value: &&str| !value.is_empty() && value.chars().all(|c| c.is_alphanumeric() || "._-".contains(c));
        let cause = || refuse(format!("<{}> needs one word or number in “{key}”.", name(element)));
        element.attr(key).map(str::trim).filter(is_word).ok_or_else(cause)
    };
    let parts = || element.child_elements().map(condition).collect::<Result<Vec<_>, _>>();
    match element.value().name() {
        "facility" => attributes(element, &["name"]).and_then(|_| word("name")).map(str::to_owned),
        "compare" => {
            attributes(element, &["attribute", "operator", "value"])?;
            let operators = [("eq", "="), ("ne", "!="), ("lt", "<"), ("le", "<="), ("gt", ">"), ("ge", ">=")];
            let operator = operators.into_iter().find(|(own, _)| element.attr("operator") == Some(own));
            let (_, sign) = operator.ok_or_else(|| refuse("An operator is eq, ne, lt, le, gt or ge.".to_owned()))?;
            Ok(format!("{} {sign} {}", word("attribute")?, word("value")?))
        }
        kind @ ("and" | "or" | "not") => match (kind, &parts()?[..]) {
            ("not", [only]) => Ok(format!("not {only}")),
            ("not", _) => Err(refuse("<not> must hold exactly one condition.".to_owned())),
            (_, []) => Err(refuse(format!("<{kind}> must hold at least one condition."))),
            (_, parts) => Ok(format!("({})", parts.join(&format!(" {kind} ")))),
        },
        _ => Err(refuse(format!("A query has no element <{}>. See /dtd/query.dtd.", name(element)))),
    }
}
