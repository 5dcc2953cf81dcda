//! The cookies, keys and session tokens of a recording, and their removal from what is taken out of it.

use super::RecordedRequest;
use crate::fetch::{REDACTED, looks_like_token, spellings};
use crate::wrapper::SavedPage;
use regex::Regex;
use serde_json::Value as Json;
use std::collections::BTreeSet;
use std::sync::LazyLock;
use url::form_urlencoded;

/// A shorter value may stand in a page by chance, so it is removed only from the field that holds it.
const SHORTEST_SOUGHT: usize = 8;

/// The most tokens that are sought for being named in one reply or its request.
const MAX_SOUGHT: usize = 500;

/// The values that are known to be secret.
#[derive(Default)]
pub struct Tokens(BTreeSet<String>);

fn pattern(source: &str) -> Regex {
    Regex::new(source).expect("the patterns of tokens are valid")
}

/// Whether a header, parameter or key of this name holds a secret.
fn is_secret_name(name: &str) -> bool {
    static SECRET: LazyLock<Regex> = LazyLock::new(|| {
        pattern(
            r"(?ix) token | secret | passw | credential | [cx]srf | jwt | signature | session | sessid | auth(?:$|[^o]|oriz) | cookie | nonce
            | (?:api|access|app|client|subscription|private|user)[-_]?key | (?:visitor|device|user|customer|member)[-_]?id | (?:^|[-_.])(?:sid|sig|e-?mail)$",
        )
    });
    SECRET.is_match(name)
}

/// By its name or by its look. The hash of a stored GraphQL query only looks like one, as a place's id does.
fn is_secret(name: &str, value: &str) -> bool {
    static RANDOM: LazyLock<Regex> = LazyLock::new(|| pattern(r"^(?:eyJ[\w-]{8,}\.[\w.-]+|[\w+/=.-]{20,})$"));
    static PUBLIC: LazyLock<Regex> =
        LazyLock::new(|| pattern(r"(?i)hash|query|operation|place|dest|location|region|version|content-type|accept"));
    let switches =
        value.as_bytes().windows(2).filter(|pair| pair[0].is_ascii_alphabetic() && pair[1].is_ascii_digit()).count();
    let looks_random = RANDOM.is_match(value) && (switches >= 3 || value.starts_with("eyJ")) && !PUBLIC.is_match(name);
    let is_key = name.eq_ignore_ascii_case("key") && value.len() >= SHORTEST_SOUGHT && switches > 0;
    (is_secret_name(name) && !["", "0", "true", "false", "null"].contains(&value)) || looks_random || is_key
}

/// The tokens that a text of any form names, as a member, parameter, field or element.
fn named_in(text: &str) -> impl Iterator<Item = &str> {
    static NAMED: LazyLock<Regex> = LazyLock::new(|| {
        pattern(
            r#"(?ix-u) (?P<token>eyJ[\w-]{8,}\.[\w-]+\.[\w-]+)
            | (?P<name>[a-z_]{0,12}) (?:token | secret | passw(?:or)?d | [cx]srf | sess(?:ion)?[-_]?id | api[-_]?key) (?:\\*["'] | &quot;)?
              (?: \s*[:=>]\s* | \r?\n\r?\n | \s+[\w\s="'-]{0,40}?(?:content|value)= | ,\s*\\*"value\\*":\s* ) (?:\\*["'] | &quot;)?
              (?P<value>[\w+/=.%~-]{8,})"#,
        )
    });
    // These are ids of what the reply lists, and no visitor's.
    static OF_A_ROW: LazyLock<Regex> = LazyLock::new(|| pattern("(?i)property|hotel|offer|room|rate|page|next"));
    NAMED.captures_iter(text).filter_map(|found| {
        let is_visitors = found.name("name").is_none_or(|name| !OF_A_ROW.is_match(name.as_str()));
        let token = found.name("token").or(found.name("value"))?.as_str();
        (is_visitors && token.contains(|c: char| c.is_ascii_digit())).then_some(token)
    })
}

/// Calls `visit` with each text and number of the JSON, and the name of the member that holds it. All inside a secret is secret.
fn each_value(name: &str, json: &mut Json, visit: &mut impl FnMut(&str, &mut Json)) {
    match json {
        Json::Object(members) => members
            .iter_mut()
            .for_each(|(own, member)| each_value(if is_secret_name(name) { name } else { own }, member, visit)),
        Json::Array(entries) => entries.iter_mut().for_each(|entry| each_value(name, entry, visit)),
        Json::String(_) | Json::Number(_) => visit(name, json),
        Json::Null | Json::Bool(_) => {}
    }
}

/// The request with each value of its address, headers and body put through `change`, which is given its name too.
fn map_values(request: &RecordedRequest, change: &mut impl FnMut(&str, &str) -> String) -> RecordedRequest {
    fn in_json(text: &str, change: &mut impl FnMut(&str, &str) -> String) -> Option<String> {
        let mut json = crate::fetch::parse_json(text).ok().filter(|json| json.is_object() || json.is_array())?;
        each_value("", &mut json, &mut |name, value| {
            let old = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
            let new = change(name, &old);
            if new != old {
                *value = new.into();
            }
        });
        Some(json.to_string())
    }
    fn in_form(form: &str, change: &mut impl FnMut(&str, &str) -> String) -> String {
        let pairs = form_urlencoded::parse(form.as_bytes());
        let pairs =
            pairs.map(|(name, value)| (name.clone(), in_json(&value, change).unwrap_or_else(|| change(&name, &value))));
        form_urlencoded::Serializer::new(String::new()).extend_pairs(pairs).finish()
    }
    let mut url = request.url.clone();
    // These fail only for an address with no host.
    let _ = (url.set_username(""), url.set_password(None));
    url.set_fragment(None);
    // Old servers keep a session in the path, after a semicolon.
    let mut segment = |segment: &str| {
        let parts =
            segment.split(';').filter(|part| !part.split_once('=').is_some_and(|(name, _)| is_secret_name(name)));
        change("path", &Vec::from_iter(parts).join(";"))
    };
    url.set_path(&Vec::from_iter(request.url.path().split('/').map(&mut segment)).join("/"));
    url.set_query(request.url.query().map(|query| in_form(query, change)).as_deref());
    let headers = request.headers.iter().map(|(name, value)| match value.split_once(' ') {
        Some((scheme @ ("Bearer" | "Basic" | "Token"), token)) => {
            (name.clone(), format!("{scheme} {}", change("token", token)))
        }
        _ => (name.clone(), change(name, value)),
    });
    let headers = headers.collect();
    let body = request.body.as_ref().map(|body| match in_json(body, change) {
        Some(json) => json,
        None if request.has_form() => in_form(body, change),
        None => change("body", body),
    });
    RecordedRequest { is_post: request.is_post, url, headers, body }
}

impl Tokens {
    /// A cookie that holds a preference, such as the city, is no secret.
    pub fn note_cookie(&mut self, name: &str, value: &str) {
        let value = value.trim().trim_matches('"');
        static DATED: LazyLock<Regex> = LazyLock::new(|| pattern(r"^\d{4}-\d\d-\d\d"));
        let decoded = percent_encoding::percent_decode_str(value).decode_utf8_lossy();
        // A signed cookie has its id as one of its parts.
        let parts = decoded.split([':', '.', '|', '&', '=']).filter(|part| looks_like_token(part));
        let wholes = [value, &decoded].into_iter().filter(|whole| looks_like_token(whole) || is_secret_name(name));
        for token in wholes.chain(parts).filter(|token| !DATED.is_match(token)) {
            self.note(token);
        }
    }

    pub fn note_header(&mut self, name: &str, value: &str) {
        let cookies: Vec<_> = match name.to_ascii_lowercase().as_str() {
            "cookie" => value.split(';').collect(),
            "set-cookie" => value.lines().filter_map(|line| line.split(';').next()).collect(),
            name if is_secret_name(name) => return self.note(value.rsplit(' ').next().unwrap_or(value)),
            _ => return,
        };
        for (name, value) in cookies.into_iter().filter_map(|cookie| cookie.split_once('=')) {
            self.note_cookie(name, value);
        }
    }

    /// Only what is named as a secret is noted. What merely looks like one may be a hotel's id, in another request.
    pub fn note_request(&mut self, request: &RecordedRequest) {
        map_values(request, &mut |name, value| {
            if is_secret_name(name) {
                self.note(value);
            }
            String::new()
        });
    }

    fn note(&mut self, value: &str) {
        if value.len() >= SHORTEST_SOUGHT && value.contains(|c: char| !c.is_lowercase()) && value != REDACTED {
            self.0.insert(value.to_owned());
        }
    }

    /// A page that was saved alone has no request, and is left as it is.
    pub fn remove_from(&self, page: SavedPage) -> SavedPage {
        let Some(request) = &page.request else { return page };
        let mut sought = BTreeSet::new();
        let mut sent = format!("{}\n{}", request.url, request.body.as_deref().unwrap_or_default());
        map_values(request, &mut |name, value| {
            sought.extend((is_secret(name, value) && value.len() >= SHORTEST_SOUGHT).then(|| value.to_owned()));
            sent.extend(["\n", value]);
            String::new()
        });
        sought.extend(named_in(&sent).chain(named_in(&page.text)).map(str::to_owned));
        // A token may be escaped in a page, but its longest run of letters and digits is not.
        let may_appear = |token: &&String| {
            let run = token.split(|c: char| !c.is_ascii_alphanumeric()).max_by_key(|run| run.len()).unwrap_or_default();
            page.text.contains(run) || sent.contains(run)
        };
        let all = sought.iter().take(MAX_SOUGHT).chain(self.0.iter().filter(may_appear));
        let mut written = Vec::from_iter(BTreeSet::from_iter(all.flat_map(|token| spellings(token))));
        // The longest goes first, or a token that begins with another would leave its tail.
        written.sort_by_key(|spelling| std::cmp::Reverse(spelling.len()));
        let redact = |text: &str| {
            let remove = |text: String, spelling: &String| {
                if text.contains(spelling) { text.replace(spelling, REDACTED) } else { text }
            };
            written.iter().fold(text.to_owned(), remove)
        };
        let request = map_values(request, &mut |name, value| {
            if is_secret(name, value) { REDACTED.to_owned() } else { redact(value) }
        });
        let url = request.url[..url::Position::AfterPath].parse().ok();
        SavedPage { url, status: page.status, text: redact(&page.text), request: Some(request) }
    }
}
