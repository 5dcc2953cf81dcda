//! Compresses replies, on the thread that made them.

use actix_web::body::{BoxBody, MessageBody};
use actix_web::http::header::{self, HeaderValue};
use actix_web::web::Bytes;
use actix_web::{HttpRequest, HttpResponse};
use libdeflater::{CompressionLvl, Compressor};
use std::cell::RefCell;

/// Shorter bodies fit a packet as they are.
const SHORTEST: usize = 1000;

pub fn is_accepted(request: &HttpRequest) -> bool {
    let lines = request.headers().get_all(header::ACCEPT_ENCODING).filter_map(|line| line.to_str().ok());
    lines.flat_map(|line| line.split(',')).any(|choice| {
        let (name, weight) = choice.split_once(';').unwrap_or((choice, "q=1"));
        name.trim().eq_ignore_ascii_case("gzip")
            && weight.rsplit('=').next().and_then(|weight| weight.trim().parse::<f32>().ok()) != Some(0.0)
    })
}

fn compressed(body: &[u8]) -> Option<Bytes> {
    thread_local!(static COMPRESSOR: RefCell<Compressor> = RefCell::new(Compressor::new(CompressionLvl::new(1).unwrap_or_default())));
    let mut packed = vec![0; body.len() / 2];
    let length = COMPRESSOR.with_borrow_mut(|compressor| compressor.gzip_compress(body, &mut packed)).ok()?;
    Some(Bytes::copy_from_slice(&packed[..length]))
}

/// It leaves alone a stream, what would not halve, and what must not be stored: an admin's pages hold a token beside
/// text that others chose, so their compressed length could give it away.
pub fn compress(request: &HttpRequest, response: HttpResponse) -> HttpResponse {
    let headers = response.headers();
    if headers.contains_key(header::CONTENT_ENCODING)
        || headers.get(header::CACHE_CONTROL).is_some_and(|rule| rule == "no-store")
    {
        return response;
    }
    response.map_body(|head, body| match body.try_into_bytes() {
        Ok(bytes) if bytes.len() >= SHORTEST => {
            if !head.headers.get_all(header::VARY).any(|name| name == "Accept-Encoding") {
                head.headers.append(header::VARY, HeaderValue::from_static("Accept-Encoding"));
            }
            let packed = is_accepted(request).then(|| compressed(&bytes)).flatten();
            if packed.is_some() {
                head.headers.insert(header::CONTENT_ENCODING, HeaderValue::from_static("gzip"));
            }
            BoxBody::new(packed.unwrap_or(bytes))
        }
        Ok(bytes) => BoxBody::new(bytes),
        Err(stream) => stream,
    })
}
