//! Parses another party's JSON. Its values are counted first, since each takes many times its length in memory.

use serde::de::Error;
use serde_json::Value as Json;

/// The most nodes in a page of any format.
pub const MAX_NODES: usize = 1_000_000;

pub fn parse_json(text: impl AsRef<[u8]>) -> serde_json::Result<Json> {
    if count_json_values(text.as_ref()) > MAX_NODES {
        return Err(serde_json::Error::custom(format!("it has more than {MAX_NODES} values")));
    }
    serde_json::from_slice(text.as_ref())
}

/// Each value but the outermost follows a comma or an opening bracket. An empty list or object counts twice.
pub fn count_json_values(text: &[u8]) -> usize {
    let mut count = 1;
    let mut is_in_string = false;
    let mut bytes = text.iter();
    while let Some(byte) = bytes.next() {
        match byte {
            b'"' => is_in_string = !is_in_string,
            b'\\' => _ = bytes.next(),
            b',' | b'[' | b'{' if !is_in_string => count += 1,
            _ => {}
        }
    }
    count
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_are_counted_outside_texts_and_up_to_the_limit() {
        assert_eq!(count_json_values(br#"{"a,[": ["\",{", "\\", 1], "b": null}"#), 6);
        let list = |items: usize| format!("[{}0]", "0,".repeat(items - 1));
        assert!(parse_json(list(MAX_NODES - 1)).is_ok());
        assert_eq!(parse_json(list(MAX_NODES)).unwrap_err().to_string(), "it has more than 1000000 values");
    }
}
