//! The fields of a row as one list, for whatever treats them all alike: explaining, watching and repairing.

use super::Wrapper;
use super::field::{Field, Scope};
use super::row::{RowReader, derived_id, stars};
use super::value::Value;
use crate::model::{Board, Facilities, Facility, Listing, Offer, Rating};

/// The type of value that a field holds, which decides how its text is read.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Text,
    Link,
    Degrees,
    Stars,
    Rating,
    Count,
    Facilities,
    Beds,
    Board,
    Price,
    Mark,
}

type Getter = fn(&Listing, Option<&Offer>) -> Option<String>;

/// The description of one field that a wrapper can have, such as `hotel.name`: its key, its kind and its accessors.
pub struct Slot {
    pub table: &'static str,
    pub key: &'static str,
    pub kind: Kind,
    pub field: fn(&Wrapper) -> &Field,
    /// Its value in a row that has been read, spelt as [`RowReader::spell`] spells it.
    /// `None` for a field whose absence says nothing.
    pub value: Option<Getter>,
}

macro_rules! slot {
    ($table:ident.$key:ident, $kind:ident, $value:expr) => {
        Slot {
            table: stringify!($table),
            key: stringify!($key),
            kind: Kind::$kind,
            field: |wrapper| &wrapper.$table.$key,
            value: $value,
        }
    };
}

static SLOTS: [Slot; 26] = [
    slot!(hotel.name, Text, Some(|hotel, _| Some(hotel.name.clone()))),
    slot!(offer.price, Price, Some(|_, offer| offer.map(|_| String::new()))),
    slot!(offer.extra_charges, Text, None),
    slot!(hotel.id, Text, Some(|hotel, _| own_id(hotel))),
    slot!(hotel.stars, Stars, Some(|hotel, _| Some(hotel.stars?.to_string()))),
    slot!(hotel.rating, Rating, Some(|hotel, _| hotel.rating.map(out_of_ten))),
    slot!(hotel.reviews, Count, Some(|hotel, _| Some(hotel.reviews?.to_string()))),
    slot!(hotel.address, Text, Some(|hotel, _| hotel.address.clone())),
    slot!(hotel.city, Text, None),
    slot!(hotel.latitude, Degrees, Some(|hotel, _| Some(hotel.position?.latitude.to_string()))),
    slot!(hotel.longitude, Degrees, Some(|hotel, _| Some(hotel.position?.longitude.to_string()))),
    slot!(hotel.facilities, Facilities, Some(|hotel, _| keys(hotel.facilities))),
    slot!(hotel.some_facilities, Facilities, None),
    slot!(hotel.url, Link, Some(|hotel, _| hotel.url.clone())),
    slot!(hotel.image, Link, Some(|hotel, _| hotel.image.clone())),
    slot!(offer.room, Text, Some(|_, offer| offer?.room.clone())),
    slot!(offer.beds, Beds, Some(|_, offer| Some(offer?.beds?.to_string()))),
    slot!(offer.seller, Text, Some(|_, offer| offer?.seller.clone())),
    slot!(offer.board, Board, Some(|_, offer| Some(offer?.board?.key().to_owned()))),
    slot!(offer.url, Link, Some(|_, offer| offer?.url.clone())),
    slot!(offer.currency, Text, None),
    slot!(offer.note, Text, None),
    slot!(offer.free_cancellation, Mark, None),
    slot!(offer.nightly, Mark, None),
    slot!(offer.sold_out, Mark, None),
    slot!(offer.teaser, Mark, None),
];

fn own_id(hotel: &Listing) -> Option<String> {
    let is_derived = hotel.id == derived_id(&hotel.name, hotel.address.as_deref());
    if is_derived { None } else { Some(hotel.id.clone()) }
}

fn out_of_ten(rating: Rating) -> String {
    format!("{} of 10", rating.out_of_ten())
}

fn keys(facilities: Facilities) -> Option<String> {
    let keys = facilities.keys();
    if keys.is_empty() { None } else { Some(keys.join(", ")) }
}

/// The fields that the wrapper has.
pub fn slots(wrapper: &Wrapper) -> impl Iterator<Item = &'static Slot> {
    SLOTS.iter().filter(|slot| (slot.field)(wrapper).is_set())
}

impl std::fmt::Display for Slot {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}.{}", self.table, self.key)
    }
}

impl Kind {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Text | Self::Mark => "text",
            Self::Link => "http or https link that is free of secrets",
            Self::Degrees => "number of degrees",
            Self::Stars => "class from 1 to 5",
            Self::Rating => "score above 0 and within `rating_scale`",
            Self::Count | Self::Beds => "whole number",
            Self::Facilities => "facility that we know; a `map` can translate it",
            Self::Board => "meal plan that we know; a `map` can translate it",
            Self::Price => "price above 0 in a clear currency",
        }
    }
}

impl RowReader<'_> {
    /// Where the slot's selectors start in this row. For an offer's, that is the first room, or its first night.
    pub fn place_of<'a>(&self, slot: &Slot, row: Scope<'a>) -> Result<Scope<'a>, &'static str> {
        if slot.table == "hotel" {
            return Ok(row);
        }
        if self.wrapper.follow_up.is_some() {
            return Err("it is read from the reply to `follow_up`");
        }
        let room = *self.rooms(row).first().ok_or("`offer.items` or `groups` matches nothing")?;
        match self.wrapper.offer.nights.as_ref().filter(|_| ["price", "extra_charges"].contains(&slot.key)) {
            Some(nights) => {
                Ok(room.at(*nights.items.select(room.item).first().ok_or("`offer.nights.items` matches nothing")?))
            }
            None => Ok(room),
        }
    }

    /// What a field of this kind reads as.
    pub fn spell(&self, kind: Kind, field: &Field, scope: Scope) -> Option<String> {
        let price = |value: &Value| {
            let (amount, currency) = value.price(self.wrapper.decimal_mark, self.reading.currency).ok()?;
            (!amount.is_zero()).then(|| format!("{amount} {currency}"))
        };
        match kind {
            Kind::Text => self.text(field, scope),
            Kind::Link => self.link(field, scope),
            Kind::Degrees => field.find(scope, Value::degrees).map(|degrees| degrees.to_string()),
            Kind::Stars => stars(field, scope).map(|stars| stars.to_string()),
            Kind::Rating => field.find(scope, |value| self.rating(value)).map(out_of_ten),
            Kind::Count => field.find(scope, Value::count).map(|count| count.to_string()),
            Kind::Facilities => {
                keys(field.all(scope).iter().flat_map(|words| Facility::mentioned_in(&words.text())).collect())
            }
            Kind::Beds => field.find(scope, Value::beds).map(|beds| beds.to_string()),
            Kind::Board => field.find(scope, |word| Board::named(&word.text())).map(|board| board.key().to_owned()),
            Kind::Price => field.find(scope, price),
            Kind::Mark => field.holds(scope).then(|| "yes".to_owned()),
        }
    }
}
