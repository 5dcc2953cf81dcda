//! A trip's party and what its total is for, in the traveller's language.

use crate::language::{Locale, Message, message};
use crate::model::{Party, Stay};

/// "3 adults, 1 child, 2 rooms".
pub fn party(party: &Party, locale: &Locale) -> String {
    let mut parts = vec![locale.say("adult-count").with("count", party.adults()).to_string()];
    if !party.children().is_empty() {
        parts.push(locale.say("child-count").with("count", party.children().len()).to_string());
    }
    parts.push(locale.say("room-count").with("count", party.rooms()).to_string());
    locale.with_commas(&parts)
}

/// "total for 2 rooms, 2 nights".
pub fn what_a_total_is_for(stay: Stay, party: &Party) -> Message {
    let total = match party.rooms() {
        1 => message("total-for-nights"),
        rooms => message("total-for-rooms").with("rooms", rooms),
    };
    total.with("nights", stay.nights())
}
