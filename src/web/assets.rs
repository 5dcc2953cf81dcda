//! The static files, compiled in.

const STYLE: &str = concat!(
    include_str!("../../static/css/base.css"),
    include_str!("../../static/css/icons.css"),
    include_str!("../../static/css/masthead.css"),
    include_str!("../../static/css/forms.css"),
    include_str!("../../static/css/bar.css"),
    include_str!("../../static/css/calendar.css"),
    include_str!("../../static/css/filters.css"),
    include_str!("../../static/css/home.css"),
    include_str!("../../static/css/results.css"),
    include_str!("../../static/css/sites.css"),
    include_str!("../../static/css/days.css"),
    include_str!("../../static/css/map.css"),
    include_str!("../../static/css/card.css"),
    include_str!("../../static/css/hotel.css"),
    include_str!("../../static/css/comparison.css"),
    include_str!("../../static/css/watch.css"),
);

const ADMIN_STYLE: &str = concat!(
    include_str!("../../static/css/admin/frame.css"),
    include_str!("../../static/css/admin/charts.css"),
    include_str!("../../static/css/admin/editor.css"),
);

macro_rules! script {
    ($name:literal) => {
        (
            concat!("/static/js/", $name),
            "text/javascript; charset=utf-8",
            include_str!(concat!("../../static/js/", $name)),
        )
    };
}

/// Each file's path, type and content.
pub const ASSETS: &[(&str, &str, &str)] = &[
    ("/dtd/query.dtd", "application/xml-dtd", include_str!("../../static/query.dtd")),
    ("/dtd/response.dtd", "application/xml-dtd", include_str!("../../static/response.dtd")),
    ("/static/style.css", "text/css; charset=utf-8", STYLE),
    ("/static/admin.css", "text/css; charset=utf-8", ADMIN_STYLE),
    ("/static/icon.svg", "image/svg+xml", include_str!("../../static/icon.svg")),
    ("/static/houses.svg", "image/svg+xml", include_str!("../../static/houses.svg")),
    script!("main.js"),
    script!("admin.js"),
    script!("calendar.js"),
    script!("compare.js"),
    script!("date-fields.js"),
    script!("dom.js"),
    script!("filter-sheet.js"),
    script!("form.js"),
    script!("guests.js"),
    script!("live.js"),
    script!("map.js"),
    script!("map-pins.js"),
    script!("map-sketch.js"),
    script!("map-streets.js"),
    script!("messages.js"),
    script!("popups.js"),
    script!("price-range.js"),
    script!("recent.js"),
    script!("stored-lists.js"),
    script!("suggest.js"),
    script!("watches.js"),
];

/// A crawler that followed results would have the sites asked for every date.
pub async fn robots() -> String {
    let lines = [
        "/admin",
        "/api/",
        "/compare",
        "/hotels/",
        "/language",
        "/mail/",
        "/search",
        "/suggestions.json",
        "/watches/new",
    ]
    .map(|path| format!("Disallow: {}{path}\n", super::root::ROOT));
    format!("User-agent: *\n{}", lines.concat())
}
