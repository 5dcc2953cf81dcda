//! The words by which a tag, a class or a JSON key marks a price as an old one.

/// How surely a word marks an old price.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Certainty {
    /// Some sites call today's price so, too. Such a price is taken only if the row has no better one.
    Likely,
    /// The price is struck out.
    Certain,
}

const WORDS: [(&str, Certainty); 15] = [
    ("del", Certainty::Certain),
    ("strike", Certainty::Certain),
    ("striked", Certainty::Certain),
    ("strikeout", Certainty::Certain),
    ("strikethrough", Certainty::Certain),
    ("struck", Certainty::Certain),
    ("old", Certainty::Certain),
    ("was", Certainty::Certain),
    ("crossed", Certainty::Certain),
    ("crossedout", Certainty::Certain),
    ("original", Certainty::Certain),
    ("previous", Certainty::Certain),
    ("before", Certainty::Likely),
    ("rack", Certainty::Likely),
    ("regular", Certainty::Likely),
];

/// Whether a name has a word that marks an old price at least so surely. In `no-old-price` the word does not count.
pub fn is_marked(name: &str, at_least: Certainty) -> bool {
    let is_mark = |word: &str| WORDS.iter().any(|(mark, certainty)| *mark == word && *certainty >= at_least);
    let name = kebab_case(name);
    let words = name.split('-').take_while(|word| !["no", "not", "non", "without"].contains(word));
    words.map(|word| word.trim_start_matches("price").trim_end_matches("price")).any(is_mark)
}

/// `oldPrice`, `OLD_PRICE` and `old price` all become `old-price`.
fn kebab_case(name: &str) -> String {
    let mut kebab = String::with_capacity(name.len());
    let mut follows_lower_case = false;
    for letter in name.chars() {
        if follows_lower_case && letter.is_ascii_uppercase() {
            kebab.push('-');
        }
        kebab.push(if matches!(letter, '_' | ' ') { '-' } else { letter.to_ascii_lowercase() });
        follows_lower_case = letter.is_ascii_lowercase();
    }
    kebab
}
