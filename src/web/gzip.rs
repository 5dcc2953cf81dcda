//! Compresses replies, on the thread that made them.

use actix_web::body::{BoxBody, MessageBody};
use actix_web::http::header::{self, HeaderValue};
use actix_web::web::Bytes;
use actix_web::{HttpRequest, HttpResponse};
use flate2::{Compress, Compression, FlushCompress, Status};
use std::cell::RefCell;

/// Shorter bodies fit a packet as they are.
const MIN_BYTES: usize = 1000;

/// How much time gzip may spend on making a body smaller.
#[derive(Clone, Copy)]
pub enum CompressionLevel {
    /// For a body that is sent once.
    Fast,
    /// For a cached response, which is sent many times.
    Normal,
}

/// A gzip encoder for one body, which may come in several parts.
pub struct Gzip(Compress);

impl Gzip {
    pub fn new(level: CompressionLevel) -> Self {
        let compression = match level {
            CompressionLevel::Fast => Compression::fast(),
            CompressionLevel::Normal => Compression::default(),
        };
        Self(Compress::new_gzip(compression, 15))
    }

    /// The next part of a stream. The browser can unpack all of it without waiting for more.
    pub fn part(&mut self, bytes: &[u8], is_last: bool) -> Option<Bytes> {
        // At worst, a byte takes nine bits.
        let mut packed = Vec::with_capacity(bytes.len() + bytes.len() / 7 + 100);
        let status = self
            .0
            .compress_vec(bytes, &mut packed, if is_last { FlushCompress::Finish } else { FlushCompress::Sync })
            .ok()?;
        (packed.len() < packed.capacity() && (status == Status::StreamEnd) == is_last).then(|| packed.into())
    }
}

pub fn is_accepted(request: &HttpRequest) -> bool {
    let lines = request.headers().get_all(header::ACCEPT_ENCODING).filter_map(|line| line.to_str().ok());
    lines.flat_map(|line| line.split(',')).any(|choice| {
        let (name, weight) = choice.split_once(';').unwrap_or((choice, "q=1"));
        name.trim().eq_ignore_ascii_case("gzip")
            && weight.rsplit('=').next().and_then(|weight| weight.trim().parse::<f32>().ok()) != Some(0.0)
    })
}

fn compressed(body: &[u8], level: CompressionLevel) -> Option<Bytes> {
    thread_local!(static FAST: RefCell<Gzip> = RefCell::new(Gzip::new(CompressionLevel::Fast)));
    match level {
        CompressionLevel::Normal => Gzip::new(level).part(body, true),
        CompressionLevel::Fast => FAST.with_borrow_mut(|gzip| {
            gzip.0.reset();
            gzip.part(body, true)
        }),
    }
}

/// It leaves alone a stream, and what must not be stored: an admin's pages hold a token beside text that others chose,
/// so their compressed length could give it away.
pub fn compress(request: &HttpRequest, response: HttpResponse, level: CompressionLevel) -> HttpResponse {
    let headers = response.headers();
    if headers.contains_key(header::CONTENT_ENCODING)
        || headers.get(header::CACHE_CONTROL).is_some_and(|rule| rule == "no-store")
    {
        return response;
    }
    response.map_body(|head, body| match body.try_into_bytes() {
        Ok(bytes) if bytes.len() >= MIN_BYTES => {
            if !head.headers.get_all(header::VARY).any(|name| name == "Accept-Encoding") {
                head.headers.append(header::VARY, HeaderValue::from_static("Accept-Encoding"));
            }
            let packed = if is_accepted(request) { compressed(&bytes, level) } else { None };
            if packed.is_some() {
                head.headers.insert(header::CONTENT_ENCODING, HeaderValue::from_static("gzip"));
            }
            BoxBody::new(packed.unwrap_or(bytes))
        }
        Ok(bytes) => BoxBody::new(bytes),
        Err(stream) => stream,
    })
}
