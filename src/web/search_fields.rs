//! The groups of search parameters that the pages and their scripts both need. The templates hand them to the
//! scripts in `data-` attributes.

/// The fields in the search bar: the destination, the two dates, and then the party. Narrow screens fold the others away.
pub const BAR_FIELDS: [&str; 8] = ["city", "near", "radius", "check_in", "check_out", "adults", "children", "rooms"];
/// The bar's dates and party, which are all that a hotel's page asks for.
pub const STAY_FIELDS: &[&str] = BAR_FIELDS.split_at(3).1;
/// The bar's fields that say who is coming.
pub const PARTY_FIELDS: &[&str] = BAR_FIELDS.split_at(5).1;

pub const DATE_FIELDS: [&str; 2] = ["check_in", "check_out"];
pub const PRICE_FIELDS: &[&str] = &["min_price", "max_price"];
/// The fields of a watch's form that a total is typed in.
pub const TOTAL_FIELDS: &[&str] = &["below", "booked"];

/// The flags that ask for something once, so the page's own links do not repeat them.
pub const ONE_TIME_FLAGS: [&str; 4] = ["fresh", "more", "flexible", "wait"];

/// The most bytes in an address. The longest `where` and five cities, all percent-encoded, fit twice over.
pub const MAX_ADDRESS: usize = 16 * 1024;
