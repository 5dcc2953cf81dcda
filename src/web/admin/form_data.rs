//! A posted form, plain or with files. Unlike a search's parameters, its values stay just as they were typed.

use super::refusal::Refusal;
use crate::fetch::MAX_BODY;
use actix_multipart::Multipart;
use actix_web::http::StatusCode;
use actix_web::{HttpMessage, HttpRequest, web};
use futures_util::{TryStreamExt, stream};

/// The largest page that a site may send, and a definition beside it.
const MAX_BYTES: usize = MAX_BODY + 1_000_000;
const MAX_BYTES_SIGNED_OUT: usize = 16_000;

/// The fields and uploaded files of one request.
#[derive(Default)]
pub struct FormData {
    pub fields: Vec<(String, String)>,
    /// Each one's name on the admin's machine, and its content.
    pub files: Vec<(String, web::Bytes)>,
}

pub async fn read(request: &HttpRequest, body: web::Payload, is_signed_in: bool) -> Result<FormData, Refusal> {
    let most = if is_signed_in { MAX_BYTES } else { MAX_BYTES_SIGNED_OUT };
    let too_large = || {
        Refusal::new(
            StatusCode::PAYLOAD_TOO_LARGE,
            format!("A form can be at most {} kB, with its files.", most / 1000),
        )
    };
    let broken = |cause: String| Refusal::bad(format!("The form did not arrive whole: {cause}"));
    let bytes =
        body.to_bytes_limited(most).await.map_err(|_| too_large())?.map_err(|error| broken(error.to_string()))?;
    if request.content_type() != "multipart/form-data" {
        return Ok(FormData { fields: url::form_urlencoded::parse(&bytes).into_owned().collect(), files: Vec::new() });
    }
    let chunks: Vec<_> =
        (0..bytes.len()).step_by(16_384).map(|at| Ok(bytes.slice(at..bytes.len().min(at + 16_384)))).collect();
    let mut parts = Multipart::new(request.headers(), stream::iter(chunks));
    let mut form_data = FormData::default();
    while let Some(mut part) = parts.try_next().await.map_err(|error| broken(error.to_string()))? {
        let content = part.bytes(most).await.map_err(|_| too_large())?.map_err(|error| broken(error.to_string()))?;
        match part.content_disposition().and_then(|header| header.get_filename()) {
            // A browser sends a file box that was left empty as a file with no name.
            Some("") => {}
            Some(name) => form_data.files.push((name.to_owned(), content)),
            None => form_data
                .fields
                .push((part.name().unwrap_or_default().to_owned(), String::from_utf8_lossy(&content).into())),
        }
    }
    Ok(form_data)
}
