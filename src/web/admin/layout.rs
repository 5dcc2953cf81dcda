//! What every admin template is given: links, the form's token, and figures in words.

use super::request::AdminRequest;
use crate::fetch::URL_ESCAPED;
use crate::language::durations;
use crate::model::text;
use crate::sites::catalog::DefinitionOrigin;
use crate::web::root::ROOT;
use chrono::{DateTime, Days, Utc};
use percent_encoding::utf8_percent_encode;
use std::time::Duration;

/// The context that every admin template shares: the request, and the present section of the navigation.
#[derive(Clone, Copy)]
pub struct Layout<'a> {
    pub admin: &'a AdminRequest,
    /// The path of the navigation's present entry.
    pub section: &'static str,
}

impl<'a> Layout<'a> {
    pub fn new(admin: &'a AdminRequest, section: &'static str) -> Self {
        Self { admin, section }
    }

    /// `path` is below `/admin`.
    pub fn at(&self, path: &str) -> String {
        format!("{ROOT}/admin{path}")
    }

    pub fn site(&self, id: &str, suffix: &str) -> String {
        self.at(&format!("/sites/{}{suffix}", utf8_percent_encode(id, URL_ESCAPED)))
    }

    /// What the form that led here has done. Only our own words are shown, whatever the address says.
    pub fn done(&self) -> Option<&'static str> {
        Some(match self.admin.field("done") {
            "saved" => "Saved, and in force.",
            "rolled-back" => "Rolled back. The version that it replaced is kept too.",
            "removed" => "Removed. Its versions are kept.",
            "switched" => "Done.",
            "secret" => "The secret has been changed.",
            "setting" => "The setting has been changed.",
            "accepted" => "The site's lists will be taken as they now come.",
            "asked" => "The site has been asked again.",
            "purged" => "Purged. The next searches will ask the sites.",
            "deleted" => "The watch is deleted, with its addresses.",
            "joined" => "They are one hotel from now on.",
            "split" => "They are kept apart from now on.",
            _ => return None,
        })
    }

    /// What was sent in this field, or else what such a field starts with.
    pub fn value(&self, field: &str) -> String {
        let day = |ahead| (self.now().date_naive() + Days::new(ahead)).to_string();
        self.admin.fields(field).next().map(str::to_owned).unwrap_or_else(|| match field {
            // These must be the dates that the admin searched for, which only the demo can know.
            "check_in" | "check_out" if self.admin.request.path().ends_with("/learn") && !self.admin.state.is_demo => {
                String::new()
            }
            "check_in" => day(30),
            "check_out" => day(32),
            "adults" => "2".to_owned(),
            "currency" => self.admin.engine().searcher.currency.to_string(),
            _ => String::new(),
        })
    }

    pub fn now(&self) -> DateTime<Utc> {
        self.admin.engine().searcher.clock.now()
    }

    pub fn ago(&self, time: &DateTime<Utc>) -> String {
        durations::age(self.now() - *time).to_string()
    }

    pub fn origin(&self, origin: &DefinitionOrigin) -> &'static str {
        match (origin, self.admin.engine().catalog.base_origin()) {
            (DefinitionOrigin::BuiltIn, _) => "Built in",
            (DefinitionOrigin::Folder, _) => "From the folder",
            (DefinitionOrigin::Edited, DefinitionOrigin::Folder) => "Edited here, over the folder’s file",
            (DefinitionOrigin::Edited, _) => "Edited here, over the built-in one",
            (DefinitionOrigin::Added, _) => "Added here",
        }
    }

    pub fn count(&self, number: impl std::fmt::Display, noun: &str) -> String {
        text::count(number, noun)
    }
}

pub fn time(time: Duration) -> String {
    match time.as_secs() {
        0 => format!("{} ms", time.as_millis()),
        1..10 => format!("{:.1} s", time.as_secs_f64()),
        seconds @ 10..60 => format!("{seconds} s"),
        seconds @ 60..7200 => format!("{} min", (seconds + 30) / 60),
        seconds @ 7200..172_800 => format!("{} h", (seconds + 1800) / 3600),
        seconds => format!("{} days", (seconds + 43_200) / 86_400),
    }
}

/// Never 0% or 100% unless it is just that.
pub fn percent(part: u64, whole: u64) -> String {
    match whole {
        0 => "–".to_owned(),
        _ => format!(
            "{}%",
            ((200 * part + whole) / (2 * whole)).clamp(u64::from(part > 0), 100 - u64::from(part < whole))
        ),
    }
}
