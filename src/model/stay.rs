//! When, who and where: what a price is a price for.

use super::{Currency, Place, text};
use chrono::NaiveDate;
use serde::{Deserialize, Serialize};
use std::fmt;

/// A check-in and a check-out date. It has at least one night, and at most [`Stay::MAX_NIGHTS`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Stay {
    check_in: NaiveDate,
    check_out: NaiveDate,
}

/// Why two dates are not a [`Stay`].
#[derive(Debug, PartialEq, thiserror::Error)]
pub enum StayError {
    #[error("Check-out must be after check-in.")]
    Backwards,
    #[error("A stay can be at most {} nights.", Stay::MAX_NIGHTS)]
    TooLong,
}

impl Stay {
    pub const MAX_NIGHTS: u32 = 90;

    pub fn new(check_in: NaiveDate, check_out: NaiveDate) -> Result<Self, StayError> {
        match (check_out - check_in).num_days() {
            ..=0 => Err(StayError::Backwards),
            nights if nights > Self::MAX_NIGHTS.into() => Err(StayError::TooLong),
            _ => Ok(Self { check_in, check_out }),
        }
    }

    pub fn check_in(self) -> NaiveDate {
        self.check_in
    }

    pub fn check_out(self) -> NaiveDate {
        self.check_out
    }

    pub fn nights(self) -> u32 {
        (self.check_out - self.check_in).num_days() as u32
    }

    /// The date on which each night begins.
    pub fn dates(self) -> impl Iterator<Item = NaiveDate> {
        self.check_in.iter_days().take(self.nights() as usize)
    }
}

/// The guests and their rooms. Each room has an adult.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Party {
    adults: u8,
    /// The children's ages, youngest first, and then zeros. They are held in place, since a party is part of many keys.
    ages: [u8; Self::MAX_CHILDREN],
    children: u8,
    rooms: u8,
}

/// Why some guests and rooms are not a [`Party`].
#[derive(Debug, PartialEq, thiserror::Error)]
pub enum PartyError {
    #[error("Adults must be a whole number from 1 to {}.", Party::MAX_ADULTS)]
    Adults,
    #[error("Give each child's age from 0 to 17, such as 4, 9, for at most {} children.", Party::MAX_CHILDREN)]
    Children,
    #[error("Rooms must be a whole number from 1 to {}.", Party::MAX_ROOMS)]
    Rooms,
    #[error("Each room needs at least one adult.")]
    RoomWithoutAdult,
}

impl Party {
    pub const MAX_ADULTS: u8 = 30;
    pub const MAX_CHILDREN: usize = 10;
    pub const MAX_ROOMS: u8 = 15;

    pub fn new(adults: u8, mut children: Vec<u8>, rooms: u8) -> Result<Self, PartyError> {
        if !(1..=Self::MAX_ADULTS).contains(&adults) {
            return Err(PartyError::Adults);
        }
        if children.len() > Self::MAX_CHILDREN || children.iter().any(|age| *age > 17) {
            return Err(PartyError::Children);
        }
        if !(1..=Self::MAX_ROOMS).contains(&rooms) {
            return Err(PartyError::Rooms);
        }
        if rooms > adults {
            return Err(PartyError::RoomWithoutAdult);
        }
        children.sort_unstable();
        let mut ages = [0; Self::MAX_CHILDREN];
        ages[..children.len()].copy_from_slice(&children);
        Ok(Self { adults, ages, children: children.len() as u8, rooms })
    }

    pub fn adults(&self) -> u8 {
        self.adults
    }

    /// Adults and children.
    pub fn guests(&self) -> u32 {
        u32::from(self.adults) + self.children().len() as u32
    }

    pub fn children(&self) -> &[u8] {
        &self.ages[..self.children.into()]
    }

    pub fn rooms(&self) -> u8 {
        self.rooms
    }

    /// Each room's adults and children, spread as evenly as can be.
    pub fn by_room(&self) -> Vec<(u8, Vec<u8>)> {
        let room = |nth: u8| {
            let adults = self.adults / self.rooms + u8::from(nth < self.adults % self.rooms);
            // The last rooms have the fewest adults, so children go there first.
            let first_child = usize::from(self.rooms - 1 - nth);
            let children = self.children().iter().copied().skip(first_child).step_by(self.rooms.into()).collect();
            (adults, children)
        };
        (0..self.rooms).map(room).collect()
    }
}

impl Default for Party {
    fn default() -> Self {
        Self { adults: 2, ages: [0; Self::MAX_CHILDREN], children: 0, rooms: 1 }
    }
}

/// "3 adults, 1 child, 2 rooms".
impl fmt::Display for Party {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&text::count(self.adults, "adult"))?;
        match self.children {
            0 => {}
            1 => f.write_str(", 1 child")?,
            children => write!(f, ", {children} children")?,
        }
        write!(f, ", {}", text::count(self.rooms, "room"))
    }
}

/// A place, stay, party and currency: all that a site must be told before it can name a price.
#[derive(Clone, Debug, PartialEq)]
pub struct Trip {
    pub place: Place,
    pub stay: Stay,
    pub party: Party,
    /// The currency asked of the site, which need not be the visitor's.
    pub currency: Currency,
}
