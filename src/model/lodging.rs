//! The kinds of place that a traveller can stay in.

use super::text;
use regex::RegexSet;
use serde::{Deserialize, Serialize};
use std::sync::LazyLock;

/// A kind of lodging.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Lodging {
    Hotel = 1,
    Resort,
    Apartment,
    House,
    GuestHouse,
    Hostel,
    Motel,
    Camping,
}

/// Words for each kind in the main languages of travel, between commas. The first row that has a word of a text decides,
/// so an "Apartment Hotel" is of apartments, and a "Hotel Villa Rosa" is a hotel.
const WORDS: [(Lodging, &str); 10] = [
    (
        Lodging::Hostel,
        "hostel, hostelling, backpacker, capsule, dorm, dormitory, bunkhouse, jugendherberge, auberge de jeunesse, \
         albergue, ostello, vandrarhem, stayokay, yha, хостел, ホステル, カプセル, 青年旅, 호스텔, هوستل, بيت الشباب",
    ),
    (Lodging::Motel, "motel, motor inn, motor lodge, モーテル, 모텔, موتيل"),
    (
        Lodging::Camping,
        "camping, campsite, campground, glamping, holiday park, caravan park, rv park, campingplatz, campeggio, \
         campismo, кемпинг, キャンプ場, グランピング, مخيم",
    ),
    (
        Lodging::GuestHouse,
        "guest house, guesthouse, bed and breakfast, bed breakfast, b and b, b b, bb, bnb, pension, homestay, \
         farmstay, farm stay, gästehaus, gasthaus, gasthof, chambre d'hôtes, chambres d'hôtes, maison d'hôtes, hostal, \
         hospedaje, casa de huéspedes, pensione, affittacamere, agriturismo, pensão, pousada, residencial, pansiyon, \
         pensjonat, penzion, riad, minshuku, гостевой дом, ゲストハウス, ペンション, 民宿, 게스트하우스, بيت ضيافة, دار ضيافة",
    ),
    (
        Lodging::Apartment,
        "apartment, aparthotel, apart hotel, condo, appartement, appart, appart'hôtel, ferienwohnung, apartamento, \
         apartahotel, apartotel, appartamento, appartamenti, apartament, апартаменты, квартира, アパート, 公寓, شقق, شقة",
    ),
    (Lodging::Resort, "resort, リゾート, 度假村, 리조트, منتجع"),
    (
        Lodging::Hotel,
        "hotel, hoteles, hotell, hotelli, hotéis, otel, inn, albergo, parador, ryokan, отель, гостиница, ホテル, 旅館, \
         酒店, 飯店, 饭店, 호텔, โรงแรม, فندق",
    ),
    // Chains whose hotels seldom have the word in their names.
    (
        Lodging::Hotel,
        "best western, campanile, crowne plaza, doubletree, fairmont, four seasons, hilton, hyatt, ibis, \
         intercontinental, kempinski, marriott, meliá, mercure, mövenpick, moxy, novotel, pullman, radisson, ramada, \
         ritz carlton, scandic, sheraton, sofitel, steigenberger, travelodge, westin, palace",
    ),
    (Lodging::Apartment, "flat, studio, residence, penthouse"),
    (
        Lodging::House,
        "holiday home, vacation home, vacation rental, villa, cottage, chalet, cabin, bungalow, ferienhaus, gîte, \
         casa rural, casa vacanze, 貸別荘, コテージ, ヴィラ, فيلا, شاليه",
    ),
];

/// These say what a place is when a site gives them as its kind, but not in a name such as "Somerset House".
const WORDS_OF_A_KIND_ALONE: [&str; 2] = ["house", "home"];

/// What follows one of these in a name is about the surroundings, as in "Flat near Hilton Hotel".
const SURROUNDINGS: [&str; 6] = [" near ", " next to ", " close to ", " opposite ", " cerca de", " pres de"];

/// The words, folded, each with its kind.
static FOLDED_WORDS: LazyLock<Vec<(String, Lodging)>> = LazyLock::new(|| {
    let of_row = |(kind, words): (Lodging, &'static str)| words.split(',').map(move |word| (text::fold(word), kind));
    WORDS.into_iter().flat_map(of_row).collect()
});

/// One pattern for each of [`FOLDED_WORDS`].
static PATTERNS: LazyLock<RegexSet> = LazyLock::new(|| {
    let pattern = |(word, _): &(String, Lodging)| match word.as_str() {
        // German joins it on, as in "Parkhotel".
        "hotel" => "hotels?( |$)".to_owned(),
        // Chinese, Japanese, Korean and Thai put no spaces around a word.
        _ if word.starts_with(|letter| letter >= '\u{e00}') => word.clone(),
        _ => format!("(^| ){word}s?( |$)"),
    };
    RegexSet::new(FOLDED_WORDS.iter().map(pattern)).expect("folded words hold only letters and spaces")
});

impl Lodging {
    pub const ALL: [Self; 8] = [
        Self::Hotel,
        Self::Resort,
        Self::Apartment,
        Self::House,
        Self::GuestHouse,
        Self::Hostel,
        Self::Motel,
        Self::Camping,
    ];

    /// The kind with this number.
    pub fn at(number: i64) -> Option<Self> {
        Self::ALL.into_iter().find(|kind| *kind as i64 == number)
    }

    pub fn key(self) -> &'static str {
        ["hotel", "resort", "apartment", "house", "guest_house", "hostel", "motel", "camping"][self as usize - 1]
    }

    pub fn label(self) -> &'static str {
        ["Hotel", "Resort", "Apartment", "House", "Guest house", "Hostel", "Motel", "Camping"][self as usize - 1]
    }

    /// Reads a key or a label. The error is a sentence for whoever typed it.
    pub fn parse(name: &str) -> Result<Self, String> {
        let folded = text::fold(name);
        Self::ALL.into_iter().find(|kind| text::fold(kind.label()) == folded).ok_or_else(|| {
            let keys = Self::ALL.map(Self::key).join(", ");
            format!("“{}” is not a kind of lodging. Choose from {keys}.", text::shorten(name, 40))
        })
    }

    /// The kind that a site's own words describe, such as "Bed & Breakfast" or "Holiday homes".
    pub fn described_by(words: &str) -> Option<Self> {
        let words = text::fold(words);
        let is_a_house = words.split(' ').any(|word| WORDS_OF_A_KIND_ALONE.contains(&word.trim_end_matches('s')));
        Self::first_in(&words).or(is_a_house.then_some(Self::House))
    }

    /// The kind that plain words in a place's name give away.
    pub fn in_name(name: &str) -> Option<Self> {
        let name = text::fold(name);
        let end = SURROUNDINGS.iter().filter_map(|words| name.find(words)).min().unwrap_or(name.len());
        // B&B Hotels is a chain of hotels.
        Self::first_in(&name[..end].replace("b b hotel", "hotel"))
    }

    fn first_in(folded: &str) -> Option<Self> {
        PATTERNS.matches(folded).into_iter().next().map(|nth| FOLDED_WORDS[nth].1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sites_words_and_our_own_keys_name_their_kind() {
        for kind in Lodging::ALL {
            assert_eq!((Lodging::parse(kind.key()), Lodging::described_by(kind.key())), (Ok(kind), Some(kind)));
        }
        let words = ["Bed & Breakfast", "B&B", "holiday-home", "Apartment Hotels", "Resort hotel", "boat"];
        let keys = words.map(|words| Lodging::described_by(words).map_or("", Lodging::key));
        assert_eq!(keys, ["guest_house", "guest_house", "house", "apartment", "resort", ""]);
    }

    #[test]
    fn plain_words_in_a_name_give_its_kind_in_many_languages() {
        for (kind, names) in [
            (
                "hostel",
                "Yes! Lisbon Hostel|DJH Jugendherberge Köln|Ostello Bello|ナインアワーズ カプセルホテル|Хостел Друзья",
            ),
            ("guest_house", "Pensão Flor|Hostal Sol|Rose B&B|Chambres d’hôtes du Lac|民宿かわせみ|Gästehaus Anna"),
            ("apartment", "Aparthotel Adagio|Ferienwohnung Meer|Flat near Hilton Hotel|شقق النخيل|Alfama Studios"),
            (
                "hotel",
                "Hotel Villa Rosa|Parkhotel Graz|ibis Paris Est|B&B HOTEL Berlin|東横ホテル|فندق الريم|Studio City Hotel",
            ),
            ("resort", "Coral Beach Hotel & Resort|منتجع الواحة"),
            ("house", "Villa Serena|Ferienhaus am See|Rose Cottage"),
            ("camping", "Camping Les Pins"),
            ("motel", "Motel 6 Reno"),
            ("", "Somerset House|Innsbruck Central|The Flatiron|Village Green|Aurora"),
        ] {
            for name in names.split('|') {
                assert_eq!(Lodging::in_name(name).map_or("", Lodging::key), kind, "{name}");
            }
        }
    }
}
