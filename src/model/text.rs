//! Comparing and tidying text that people and sites wrote.

pub use super::fold::fold;

/// One line with single spaces. Control characters go, so the text is safe in a terminal and a database.
pub fn tidy(text: &str) -> String {
    let is_plain = text.bytes().all(|byte| byte == b' ' || byte.is_ascii_graphic());
    if is_plain && text.split(' ').all(|word| !word.is_empty()) {
        return text.to_owned();
    }
    let invisible = |c: char| matches!(c, '\u{200b}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let visible: String = text.chars().filter(|c| !invisible(*c)).collect();
    let words = visible.split(|c: char| c.is_whitespace() || c.is_control());
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

/// At most `limit` characters, with an ellipsis where some were cut.
pub fn shorten(text: &str, limit: usize) -> String {
    match text.char_indices().nth(limit) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// The choice that `word` is a likely misspelling of.
pub fn near_choice<'a>(word: &str, choices: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = shorten(word, 60).to_lowercase();
    choices
        .into_iter()
        .map(|choice| (strsim::damerau_levenshtein(&word, &choice.to_lowercase()), choice))
        .filter(|(distance, choice)| *distance <= (choice.len() / 3).max(1))
        .min()
        .map(|(_, choice)| choice)
}

/// " Did you mean `x`?" for the [`near_choice`], or nothing.
pub fn did_you_mean<'a>(word: &str, choices: impl IntoIterator<Item = &'a str>) -> String {
    near_choice(word, choices).map(|choice| format!(" Did you mean `{choice}`?")).unwrap_or_default()
}

/// Sixteen hexadecimal digits that stand for the text, the same in every version and on every machine.
pub fn digest(text: &str) -> String {
    format!("{:016x}", digest_number(text))
}

/// The number that [`digest`] writes.
pub fn digest_number(text: &str) -> u64 {
    use sha2::Digest;
    sha2::Sha256::digest(text)[..8].iter().fold(0, |number, byte| number << 8 | u64::from(*byte))
}

/// "1 night", "2 nights".
pub fn count(number: impl std::fmt::Display, noun: &str) -> String {
    let number = number.to_string();
    let ending = if number == "1" { "" } else { "s" };
    format!("{number} {noun}{ending}")
}

/// The words with a capital at their start and a full stop at their end.
pub fn sentence(words: &str) -> String {
    let mut letters = words.trim_end_matches('.').chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).chain(['.']).collect()
}

/// "A", "A and B", or "A, B and C".
pub fn listed(names: &[impl AsRef<str>]) -> String {
    let names: Vec<_> = names.iter().map(AsRef::as_ref).collect();
    match names.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => names.concat(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn folding_drops_case_accents_and_punctuation_but_not_other_scripts() {
        assert_eq!(fold("  Málaga, St. John's-Straße "), "malaga st johns strasse");
        assert_eq!(fold("Ma\u{301}laga"), "malaga");
        assert_eq!(fold("İzmir Łódź"), "izmir lodz");
        assert_eq!(fold("МОСКВА 東京"), "москва 東京");
    }

    #[test]
    fn tidy_text_cannot_steer_a_terminal() {
        assert_eq!(tidy(" a\u{1b}[2J\0b\n\u{a0}c\u{202e} "), "a [2J b c");
    }

    #[test]
    fn only_a_near_word_is_suggested() {
        assert_eq!(did_you_mean("curency", ["name", "currency"]), " Did you mean `currency`?");
        assert_eq!(did_you_mean("colour", ["name", "currency"]), "");
    }
}
