//! The meals that a price includes.

use super::text;
use serde::{Deserialize, Serialize};

/// A meal plan. Each includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Board {
    RoomOnly = 1,
    Breakfast,
    #[serde(rename = "half_board")]
    Half,
    #[serde(rename = "full_board")]
    Full,
    AllInclusive,
}

impl Board {
    pub const ALL: [Self; 5] = [Self::RoomOnly, Self::Breakfast, Self::Half, Self::Full, Self::AllInclusive];

    /// The board with this number.
    pub fn at(number: i64) -> Option<Self> {
        Self::ALL.into_iter().find(|board| *board as i64 == number)
    }

    pub fn key(self) -> &'static str {
        ["room_only", "breakfast", "half_board", "full_board", "all_inclusive"][self as usize - 1]
    }

    pub fn label(self) -> &'static str {
        ["Room only", "Breakfast included", "Half board", "Full board", "All inclusive"][self as usize - 1]
    }

    /// Reads a key or a label.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|board| board.key() == name).or_else(|| {
            let name = text::fold(name);
            Self::ALL.into_iter().find(|board| name == text::fold(board.key()) || name == text::fold(board.label()))
        })
    }

    /// As [`Board::named`], with a sentence for whoever typed an unknown name.
    pub fn parse(name: &str) -> Result<Self, String> {
        let keys = Self::ALL.map(Self::key).join(", ");
        Self::named(name).ok_or_else(|| format!("“{}” is not a board. Choose from {keys}.", text::shorten(name, 40)))
    }
}
