//! The words that the form's scripts write themselves, in the visitor's language.

use crate::language::{Message, message};
use crate::model::{Party, Stay};
use crate::web::{html, language};
use actix_web::{HttpRequest, HttpResponse};
use serde_json::json;

/// `static/js/messages.js` describes the reply. Counts come ready-made, so the scripts need know no plural rules.
pub async fn script_messages(request: HttpRequest) -> HttpResponse {
    let locale = language::locale(&request);
    let text = |message: Message| locale.translate(&message).into_owned();
    let each = |most: usize, message: &dyn Fn(usize) -> Message| Vec::from_iter((0..=most).map(message).map(text));
    let counts = |most: usize, counted: Message| each(most, &|count| counted.clone().with("count", count));
    HttpResponse::Ok().insert_header(("Cache-Control", "max-age=600")).insert_header(html::VARY).json(json!({
        "adultCounts": counts(Party::MAX_ADULTS.into(), message("adult-count")),
        "childCounts": counts(Party::MAX_CHILDREN, message("child-count")),
        "roomCounts": counts(Party::MAX_ROOMS.into(), message("room-count")),
        "nightCounts": counts(Stay::MAX_NIGHTS as usize, message("night-count")),
        "childAges": each(Party::MAX_CHILDREN, &|number| message("child-age").with("number", number)),
        "children": text(message("children")),
        "chooseAge": text(message("child-choose-age")),
        "chooseGuests": text(message("guests-unchosen")),
        "stepDown": text(message("step-down").with("what", "{}")),
        "stepUp": text(message("step-up").with("what", "{}")),
        "comma": text(message("comma")),
        "done": text(message("done")),
        "calendar": text(message("calendar-label")),
        "chooseCheckIn": text(message("calendar-choose-check-in")),
        "chooseCheckOut": text(message("calendar-choose-check-out")),
        "previousMonth": text(message("calendar-previous")),
        "nextMonth": text(message("calendar-next")),
        "firstWeekday": locale.formats.first_weekday(),
    }))
}
