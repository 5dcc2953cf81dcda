//! A reply's bytes as a tree that selectors can walk, within limits that a hostile site cannot pass.

mod decode;
mod embedded;
mod html;
mod schema_org;
mod text_table;
mod tool_result;
mod xml;

pub use decode::{decode, is_mostly_utf_8};
pub use embedded::{EmbeddedData, all_data};
pub use html::{parse as parse_html, visible_text};
pub use xml::parse_xml;

use super::Fault;
use crate::fetch::{EventStream, MAX_BODY, MAX_NODES, Reply, parse_json};
use crate::model::Stay;
use scraper::{ElementRef, Html, Selector};
use serde_json::Value as Json;
use serde_json_path::JsonPath;

/// Browsers stop nesting here too. Selectors recurse, so a deeper tree could overflow the stack.
const MAX_DEPTH: usize = 512;

/// The language that a reply is read as, which decides the language of its selectors.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Syntax {
    Html,
    Json,
    Xml,
}

/// How to get from a reply to its tree.
#[derive(Debug)]
pub struct Format {
    pub syntax: Syntax,
    pub embedded_in: Option<Embedding>,
    /// What tells the wanted data from the rest of a page's. The first of these that selects anything decides.
    pub landmarks: Vec<Path>,
    /// Where the JSON has a text with a Markdown table in it. The table's rows then stand in the text's place.
    pub text_table: Option<JsonPath>,
    /// The JSON is made from the schema.org descriptions in an HTML page.
    pub is_schema_org: bool,
    /// The JSON is an MCP server's response to a call of a tool.
    pub is_tool_result: bool,
}

/// What holds the JSON, in a reply that is not that JSON itself.
#[derive(Debug)]
pub enum Embedding {
    /// Some elements of an HTML page, which are mostly scripts.
    InElement(Selector),
    /// A string of other JSON.
    InText(JsonPath),
}

/// A parsed reply. HTML and XML share one kind of tree.
pub enum Document {
    Markup(Html),
    Json(Json),
}

/// A position in a [`Document`], from which a selector can start.
#[derive(Clone, Copy)]
pub enum Node<'a> {
    Element(ElementRef<'a>),
    /// A whole HTML or XML document, whose root element can be selected too.
    Markup(&'a Html),
    Json(&'a Json),
}

/// A compiled selector. CSS for HTML and XML, JSONPath for JSON.
#[derive(Debug)]
pub enum Path {
    Css(Selector),
    Json(JsonPath),
    /// A JSONPath of plain member names, such as `$.price.total`. Most are, and it is followed without a search.
    Members(Vec<String>),
}

impl Format {
    pub fn is_page(&self) -> bool {
        self.syntax == Syntax::Html || matches!(self.embedded_in, Some(Embedding::InElement(_))) || self.is_schema_org
    }

    /// The tree in which `cases` look. Where a string should hold the JSON and holds an error's words, it is the
    /// JSON around that string.
    pub fn parse_for_cases(&self, text: &str, stay: Stay) -> Option<Document> {
        let outer = self.parse_outer(text, stay).ok()?;
        Some(self.json_in_text(&outer).and_then(Result::ok).map_or(outer, Document::Json))
    }

    fn parse(&self, text: &str, stay: Stay) -> Result<Document, Fault> {
        let mut document = self.parse_outer(text, stay).map_err(Fault::Unreadable)?;
        if let Document::Json(response) = &document
            && self.is_tool_result
        {
            tool_result::check(response)?;
        }
        if let Some(inner) = self.json_in_text(&document) {
            document = Document::Json(inner.map_err(Fault::Unreadable)?);
        }
        if let (Document::Json(json), Some(path)) = (&mut document, &self.text_table) {
            text_table::replace_with_rows(json, path);
        }
        Ok(document)
    }

    /// The reply's own tree, or that of the JSON in one of its elements.
    fn parse_outer(&self, text: &str, stay: Stay) -> Result<Document, String> {
        match (self.syntax, &self.embedded_in) {
            _ if self.is_schema_org => schema_org::hotels(&html::parse(text)?, stay).map(Document::Json),
            (Syntax::Html, _) => html::parse(text).map(Document::Markup),
            (Syntax::Xml, _) => parse_xml(text).map(Document::Markup),
            (Syntax::Json, Some(Embedding::InElement(selector))) => {
                self.data_in(&html::parse(text)?, selector).map(Document::Json)
            }
            (Syntax::Json, _) => {
                let json = parse_json(text).or_else(|error| last_event(text).ok_or(error));
                let mut json = json.map_err(not_json)?;
                if self.is_tool_result {
                    tool_result::add_structured_content(&mut json);
                }
                Ok(Document::Json(json))
            }
        }
    }

    /// Of all the data in the elements that `holders` selects, the piece with most of a landmark, or else the first.
    fn data_in(&self, page: &Html, holders: &Selector) -> Result<Json, String> {
        page.select(holders).next().ok_or("nothing on the page matches `embedded_in`")?;
        let mut all = all_data(page.select(holders))?;
        // A page may have a few hotels in one script, such as those last seen, and its list in another.
        let marked = |landmark: &Path| {
            let weight = |data: &EmbeddedData| {
                let found = landmark.select(Node::Json(&data.json));
                (!found.is_empty())
                    .then(|| found.iter().filter(|node| matches!(node, Node::Json(Json::Object(_)))).count())
            };
            let weighed = all.iter().enumerate().filter_map(|(nth, data)| Some((nth, weight(data)?)));
            weighed.min_by_key(|(_, weight)| std::cmp::Reverse(*weight)).map(|(nth, _)| nth)
        };
        let nth = self.landmarks.iter().find_map(marked).unwrap_or(0);
        (nth < all.len())
            .then(|| all.swap_remove(nth).json)
            .ok_or("what `embedded_in` selects holds no data".to_owned())
    }

    /// The JSON in the first string of those that `embedded_in` selects that holds any. `None` for other formats.
    fn json_in_text(&self, outer: &Document) -> Option<Result<Json, String>> {
        let (Some(Embedding::InText(path)), Document::Json(outer)) = (&self.embedded_in, outer) else { return None };
        let inner = path.query(outer).into_iter().filter_map(Json::as_str).find_map(json_in);
        Some(inner.ok_or_else(|| "`embedded_in` selects no string that holds JSON".to_owned()))
    }

    /// Hands the reply's tree and text to `read`. What cannot be read and looks like a challenge is a block.
    pub fn read<T>(
        &self,
        reply: &Reply,
        stay: Stay,
        read: impl FnOnce(Node, &str) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        if reply.body.len() > MAX_BODY {
            return Err(crate::fetch::FetchError::TooLarge.into());
        }
        let text = decode(&reply.body, reply.header("content-type"));
        match self.parse(&text, stay).and_then(|document| read(document.root(), &text)) {
            Err(Fault::Unreadable(_)) if reply.status == 202 || html::is_challenge(&text) => Err(Fault::Blocked),
            outcome => outcome,
        }
    }
}

fn not_json(error: serde_json::Error) -> String {
    match error.to_string() {
        cause if cause.starts_with("recursion limit") => "the JSON is nested more than 128 deep".to_owned(),
        cause if error.is_data() => format!("the JSON is too large: {cause}"),
        cause => format!("the reply is not JSON: {cause}"),
    }
}

/// The JSON of an event stream's last event that has any. Those before it tell of progress.
fn last_event(stream: &str) -> Option<Json> {
    EventStream::events_of(stream.as_bytes()).iter().rev().find_map(|event| parse_json(event).ok())
}

/// The object or list that a text is.
fn json_in(text: &str) -> Option<Json> {
    parse_json(text).ok().filter(|json: &Json| json.is_object() || json.is_array())
}

impl Document {
    pub fn root(&self) -> Node<'_> {
        match self {
            Self::Markup(html) => Node::Markup(html),
            Self::Json(json) => Node::Json(json),
        }
    }
}

impl Path {
    pub fn new(source: &str, syntax: Syntax) -> Result<Self, String> {
        if syntax == Syntax::Json {
            let path = json_path(source)?;
            Ok(member_names(source).map_or(Self::Json(path), Self::Members))
        } else {
            css(source).map(Self::Css)
        }
    }

    pub fn select<'a>(&self, node: Node<'a>) -> Vec<Node<'a>> {
        match (self, node) {
            (Self::Css(selector), Node::Element(element)) => element.select(selector).map(Node::Element).collect(),
            (Self::Css(selector), Node::Markup(html)) => {
                // `Html::select` goes by the order in which nodes were made, which is not always the page's.
                let elements = html.tree.root().descendants().filter_map(ElementRef::wrap);
                elements.filter(|element| selector.matches(element)).map(Node::Element).collect()
            }
            (Self::Json(path), Node::Json(json)) => path.query(json).into_iter().map(Node::Json).collect(),
            (Self::Members(names), Node::Json(json)) => {
                Vec::from_iter(names.iter().try_fold(json, |value, name| value.get(name)).map(Node::Json))
            }
            _ => Vec::new(),
        }
    }
}

/// The names in a JSONPath such as `$.price.total`. `None` if it has anything else.
fn member_names(path: &str) -> Option<Vec<String>> {
    let is_plain =
        |name: &str| !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    path.strip_prefix("$.")?.split('.').map(|name| is_plain(name).then(|| name.to_owned())).collect()
}

pub fn json_path(source: &str) -> Result<JsonPath, String> {
    check_nesting(source)?;
    JsonPath::parse(source).map_err(|error| format!("`{source}` is not JSONPath: {error}"))
}

pub fn css(source: &str) -> Result<Selector, String> {
    check_nesting(source)?;
    Selector::parse(source).map_err(|_| {
        let hint = match source {
            _ if source.contains(":contains") => " There is no :contains; use `regex` on the text.",
            _ if source.starts_with('$') => " JSONPath needs `type = \"json\"`.",
            _ if source.starts_with('/') => " HTML and XML are read with CSS selectors, not XPath.",
            _ => "",
        };
        format!("`{source}` is not a CSS selector.{hint}")
    })
}

/// Both selector parsers recurse on brackets.
fn check_nesting(source: &str) -> Result<(), String> {
    let mut depth = 0_i32;
    let too_deep = source.bytes().any(|byte| {
        depth = (depth + i32::from(matches!(byte, b'(' | b'[')) - i32::from(matches!(byte, b')' | b']'))).max(0);
        depth > 8
    });
    if too_deep || source.len() > 1000 {
        return Err("a selector can be at most 1000 bytes long, with brackets at most 8 deep.".to_owned());
    }
    Ok(())
}

impl<'a> Node<'a> {
    pub fn element(self) -> Option<ElementRef<'a>> {
        match self {
            Self::Element(element) => Some(element),
            Self::Markup(html) => html.tree.root().children().find_map(ElementRef::wrap),
            Self::Json(_) => None,
        }
    }
}
