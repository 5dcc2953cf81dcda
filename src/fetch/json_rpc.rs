//! JSON-RPC over HTTP, where a response may come as one event among others on a stream that stays open.

use super::event_stream::EventStream;
use super::{Method, Reply, Request, parse_json};
use serde_json::{Value as Json, json};

const METHOD_NOT_FOUND: i64 = -32601;

/// What one event of a stream means to the client that opened it.
pub enum Message {
    /// The response that it is waiting for.
    Response,
    /// A request of the server's, with the request that answers it.
    Request(Box<Request>),
    Other,
}

impl Message {
    /// `request` opened the stream.
    pub fn of(event: &str, request: &Request) -> Self {
        let Ok(message) = parse_json(event) else { return Self::Other };
        match (message.get("method"), message.get("id")) {
            _ if message["jsonrpc"] != "2.0" => Self::Other,
            // Only within a session may a server ask anything.
            (Some(method), Some(id)) if has_session(request) => Self::Request(Box::new(answer(request, method, id))),
            (None, Some(id)) if is_awaited(id, request) => Self::Response,
            _ => Self::Other,
        }
    }
}

fn has_session(request: &Request) -> bool {
    request.headers.iter().any(|(name, _)| name.eq_ignore_ascii_case("mcp-session-id"))
}

/// A stream that is resumed has no body to name the id, and an error may have none.
fn is_awaited(id: &Json, request: &Request) -> bool {
    let sent = request.body.as_ref().and_then(|body| serde_json::from_str::<Json>(body).ok());
    id.is_null() || sent.is_none_or(|sent| sent["id"] == *id)
}

/// We offer a server nothing but to say that we are still there.
fn answer(request: &Request, method: &Json, id: &Json) -> Request {
    let body = if method == "ping" {
        json!({"jsonrpc": "2.0", "id": id, "result": {}})
    } else {
        json!({"jsonrpc": "2.0", "id": id, "error": {"code": METHOD_NOT_FOUND, "message": "Method not found"}})
    };
    let answer = Request { method: Method::POST, body: Some(body.to_string()), ..request.clone() };
    answer.with_header("Content-Type", "application/json")
}

/// The response in a reply, whether that is plain JSON or a stream of events.
pub fn response(reply: &Reply) -> Option<Json> {
    let is_response = |message: &Json| message.is_object() && message.get("method").is_none();
    let plain = parse_json(reply.body.strip_prefix(b"\xef\xbb\xbf").unwrap_or(&reply.body)).ok();
    plain.filter(is_response).or_else(|| {
        let events = EventStream::events_of(&reply.body);
        events.iter().filter_map(|event| parse_json(event).ok()).rfind(is_response)
    })
}

/// The code of the error that a reply holds.
pub fn error_code(reply: &Reply) -> Option<i64> {
    response(reply)?["error"]["code"].as_i64()
}
