//! Gives up on a request's body that stops coming, or comes drop by drop.

use actix_web::HttpMessage;
use actix_web::dev::{Payload, ServiceRequest};
use actix_web::error::PayloadError;
use futures_util::{StreamExt, stream};
use std::cell::Cell;
use std::rc::Rc;
use std::time::Duration;
use tokio::time::{Instant, timeout_at};

const LONGEST_PAUSE: Duration = Duration::from_secs(10);
/// Long enough for an admin's largest form on a slow line.
const LONGEST_BODY: Duration = Duration::from_secs(300);

/// Makes the request's body fail when its time is up. The flag then says so.
pub fn limit_time(request: &mut ServiceRequest) -> Rc<Cell<bool>> {
    let is_late = Rc::new(Cell::new(false));
    let own = Rc::clone(&is_late);
    let deadline = Instant::now() + LONGEST_BODY;
    let parts = stream::unfold(Some((request.take_payload(), own)), move |reading| async move {
        let (mut body, is_late) = reading?;
        match timeout_at(deadline.min(Instant::now() + LONGEST_PAUSE), body.next()).await {
            Ok(part) => Some((part?, Some((body, is_late)))),
            Err(_) => {
                is_late.set(true);
                Some((Err(PayloadError::Io(std::io::ErrorKind::TimedOut.into())), None))
            }
        }
    });
    request.set_payload(Payload::from(parts.fuse().boxed_local()));
    is_late
}
