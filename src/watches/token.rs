//! The random names of watches, notices and mailboxes.

const LENGTH: usize = 32;

/// 128 random bits in hexadecimal, which is safe in a path, a header and a command line.
pub fn generate() -> Result<String, getrandom::Error> {
    Ok(format!("{:016x}{:016x}", getrandom::u64()?, getrandom::u64()?))
}

/// Whether [`generate`] could have given it. No other text need reach the database.
pub fn is_well_formed(text: &str) -> bool {
    text.len() == LENGTH && text.bytes().all(|byte| byte.is_ascii_hexdigit())
}
