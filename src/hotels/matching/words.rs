//! What ordinary words mean in a hotel's name or address. No hotel or brand is named here.

use crate::model::text;
use foldhash::HashMap;
use std::sync::LazyLock;

/// The part that a word plays in a hotel's name.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    /// Sites add and drop it at will.
    Filler,
    /// A kind of lodging. Kinds with different numbers are different houses.
    Lodging(u8),
    /// It tells a chain's hotels apart by where they are.
    Sister,
    /// It tells them apart even under one roof.
    Tier,
    /// Something in or beside a hotel, and not the hotel.
    Venue,
    Plain,
}

const ROLES: [(Role, &str); 8] = [
    (
        Role::Filler,
        "the a an and at of on in by de del di du da do la le les el il al am im der das y e et und \
                    spa boutique luxury collection ltd pte inc llc leisure conference adult only all inclusive branch",
    ),
    (Role::Lodging(0), "hotel hoteles otel albergo inn resort lodge motel suite ryokan"),
    (Role::Lodging(1), "hostel backpacker hostal"),
    (Role::Lodging(2), "apartment aparthotel apartamento residence serviced"),
    (Role::Lodging(3), "guesthouse bnb pension pensao pousada gastehaus"),
    (
        Role::Sister,
        "north south east west northeast northwest southeast southwest nord sud ost norte sur airport \
                    ouest sul aeropuerto flughafen downtown midtown uptown 2 3",
    ),
    (Role::Tier, "express budget economy styles annex annexe ii iii iv"),
    (
        Role::Venue,
        "bar lounge restaurant cafe coffee grill bistro brasserie pub tavern kitchen buffet dining bakery gym \
                   fitness pool swimming salon shop store ballroom lobby rooftop carpark parking stop taxi tearoom",
    ),
];

/// Other spellings, and what they stand for.
const SPELLINGS: &str = "saint:st sankt:st san:st santa:st sainte:st ste:st street:st str:st strasse:st road:rd avenue:ave av:ave \
                         avenida:ave boulevard:blvd drive:dr lane:ln place:pl square:sq terrace:ter crescent:cres highway:hwy \
                         parkway:pkwy jalan:jln lorong:lor mount:mt fort:ft center:centre centro:centre ctr:centre \
                         harbor:harbour international:intl apt:apartment n:north s:south w:west \
                         first:1 1st:1 second:2 2nd:2 third:3 3rd:3 one:1 two:2 three:3";

pub const STREET_KINDS: [&str; 24] = [
    "st", "rd", "ave", "blvd", "dr", "ln", "pl", "sq", "ter", "cres", "hwy", "pkwy", "jln", "lor", "way", "rue", "via",
    "rua", "calle", "no", "north", "south", "east", "west",
];

pub fn role(word: &str) -> Role {
    static BY_WORD: LazyLock<HashMap<String, Role>> = LazyLock::new(|| {
        ROLES.iter().flat_map(|(role, words)| words.split_whitespace().map(|word| (stem(word), *role))).collect()
    });
    BY_WORD.get(word).copied().unwrap_or(Role::Plain)
}

/// Words in Latin letters with one spelling each, so that "Müller's" and "Muellers" are equal.
pub fn split(text: &str) -> Vec<String> {
    split_keeping_spellings(text).into_iter().map(|(word, _)| word).collect()
}

/// Each word as [`split`] gives it, and as it was spelt.
pub fn split_keeping_spellings(text: &str) -> Vec<(String, String)> {
    static USUAL: LazyLock<HashMap<&str, &str>> =
        LazyLock::new(|| SPELLINGS.split_whitespace().filter_map(|pair| pair.split_once(':')).collect());
    let mut folded = text::fold(text);
    if !folded.is_ascii() {
        folded = text::fold(&deunicode::deunicode(&folded));
    }
    let mut spaced = [" ", &folded, " "].concat();
    let may_have_a_phrase = folded.split(' ').any(|word| ["guest", "bed", "b", "car"].contains(&word));
    for (long, short) in [
        (" guest house", " guesthouse"),
        (" bed and breakfast ", " bnb "),
        (" bed breakfast ", " bnb "),
        (" b b ", " bnb "),
        (" car park ", " carpark "),
    ] {
        if may_have_a_phrase && spaced.contains(long) {
            spaced = spaced.replace(long, short);
        }
    }
    spaced.split_whitespace().take(40).map(|word| (stem(USUAL.get(word).unwrap_or(&word)), word.to_owned())).collect()
}

fn stem(word: &str) -> String {
    let singular = word.strip_suffix('s').filter(|rest| rest.len() > 3 && !rest.ends_with('s')).unwrap_or(word);
    let mut stem = String::with_capacity(singular.len());
    for letter in singular.chars().take(40) {
        if !(letter == 'e' && stem.len() > 1 && stem.ends_with(['a', 'o', 'u']) && word.len() > 4) {
            stem.push(letter);
        }
    }
    stem
}

/// The same word, or a typo in a long one.
pub fn are_similar(a: &str, b: &str) -> bool {
    let short = a.len().min(b.len());
    let long = a.len().max(b.len());
    let allowed = usize::from(long >= 6 && short >= 5) + usize::from(short >= 9);
    let may_be_typo = allowed > 0 && long - short <= allowed && a.as_bytes().first() == b.as_bytes().first();
    a == b || (may_be_typo && !a.contains(|c: char| c.is_ascii_digit()) && strsim::osa_distance(a, b) <= allowed)
}

/// For each word of `own`, whether `other` has it: as it is, or joined or split differently.
pub fn found_in(own: &[&str], other: &[&str]) -> Vec<bool> {
    let spells =
        |parts: &[&str], word: &str| parts.iter().try_fold(word, |rest, part| rest.strip_prefix(part)) == Some("");
    let mut found: Vec<bool> = (own.iter())
        .map(|word| {
            other.iter().any(|theirs| are_similar(word, theirs))
                || (2..=4).any(|run| other.windows(run).any(|parts| spells(parts, word)))
        })
        .collect();
    for run in 2..=4 {
        for (start, parts) in own.windows(run).enumerate() {
            if other.iter().any(|word| spells(parts, word)) {
                found[start..start + run].fill(true);
            }
        }
    }
    found
}
