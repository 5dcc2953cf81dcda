//! Bytes to text as a browser does it: the byte-order mark, then the header, then the page's own word.

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use regex::bytes::Regex;
use std::borrow::Cow;
use std::sync::LazyLock;

/// Browsers look at 1 kB first, and start again if a later `<meta>` in the head disagrees.
const SNIFFED_BYTES: usize = 16 * 1024;

pub fn decode<'a>(bytes: &'a [u8], content_type: Option<&str>) -> Cow<'a, str> {
    let guess = || if is_mostly_utf_8(bytes) { UTF_8 } else { WINDOWS_1252 };
    let encoding = content_type.and_then(from_header).or_else(|| declared(bytes)).unwrap_or_else(guess);
    // `decode` lets a byte-order mark overrule the encoding, and removes it.
    encoding.decode(bytes).0
}

/// Other encodings almost never form UTF-8 by chance, so a stray byte does not make a text one of them.
pub fn is_mostly_utf_8(bytes: &[u8]) -> bool {
    let mut good = 0;
    let mut bad = 0;
    for chunk in bytes.utf8_chunks() {
        good += chunk.valid().bytes().filter(|byte| *byte >= 0xc0).count();
        bad += usize::from(!chunk.invalid().is_empty());
    }
    good >= bad
}

fn from_header(content_type: &str) -> Option<&'static Encoding> {
    let mut parameters = content_type.split(';').filter_map(|parameter| parameter.split_once('='));
    let (_, label) = parameters.find(|(name, _)| name.trim().eq_ignore_ascii_case("charset"))?;
    Encoding::for_label(label.trim().trim_matches(['"', '\'']).as_bytes())
}

fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    static DECLARATION: LazyLock<Regex> = LazyLock::new(|| {
        let pattern =
            r#"(?isx-u) <!--.*?--> | (?: <meta\s[^>]*?charset | \A\s*<\?xml[^>]*?encoding ) \s*=\s*["']?\s*([\w:.-]+)"#;
        Regex::new(pattern).expect("the declaration pattern is valid")
    });
    let head = &bytes[..bytes.len().min(SNIFFED_BYTES)];
    // Markup quoted inside JSON declares nothing.
    if head.trim_ascii_start().first().is_some_and(|byte| matches!(byte, b'{' | b'[')) {
        return None;
    }
    let encoding = DECLARATION.captures_iter(head).find_map(|found| Encoding::for_label(found.get(1)?.as_bytes()))?;
    // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
    Some(encoding.output_encoding())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_mark_beats_the_header_which_beats_the_meta_tag() {
        let latin = Some("text/html; Charset=\"ISO-8859-1\"");
        assert_eq!(decode(b"\xef\xbb\xbfZ\xc3\xbcrich", latin), "Zürich");
        assert_eq!(decode(b"\xff\xfeZ\0\xfc\0", latin), "Zü");
        assert!(decode(b"<meta charset=utf-8>Z\xfcrich \x80", latin).ends_with("Zürich €"));
    }

    #[test]
    fn a_page_may_declare_its_own_encoding_outside_comments() {
        let page =
            b"<!-- <meta charset=utf-8> --><META http-equiv=Content-Type content='text/html; charset=koi8-r'>\xed";
        assert!(decode(page, Some("text/html")).ends_with('М'));
        assert!(decode(b"<?xml version='1.0' encoding='Shift_JIS'?><a>\x89~", None).ends_with('円'));
        assert!(decode("<meta charset=utf-16>ü".as_bytes(), None).ends_with('ü'));
        assert!(decode("[\"<meta charset=latin1>ü".as_bytes(), None).ends_with('ü'));
    }

    #[test]
    fn undeclared_text_is_utf_8_if_it_can_be() {
        assert_eq!(decode("Zürich".as_bytes(), None), "Zürich");
        assert_eq!(decode(b"Z\xfcrich", None), "Zürich");
        assert_eq!(decode(b"K\xc4\x8d \x92", None), "Kč \u{fffd}");
    }
}
