//! The table of tools: what each is for, what it takes, and what it gives.

use super::call::Call;
use super::error::ToolError;
use super::watch_tools::{Deleted, Watches};
use super::{input, output, search_tools, watch_tools};
use crate::output::json::{FlexibleReply, SearchReply};
use crate::output::places::PlacesReply;
use crate::watches::WatchReply;
use futures_util::future::BoxFuture;
use rmcp::model::{self, JsonObject, ToolAnnotations};
use serde_json::Value;
use std::sync::{Arc, LazyLock};

const PARTY: &str = "adults children rooms currency";
const TERMS: &str = "board free_cancellation";
const FILTERS: &str = "radius min_price max_price stars min_rating types facilities beds max_distance name where";

const QUERY: (&str, &str) = ("QueryReply", "cities check_in check_out nights adults children rooms currency");
const SITE: (&str, &str) = ("SiteReply", "name status reason");
const OFFER: (&str, &str) = (
    "OfferReply",
    "total currency seller site room board free_cancellation taxes note ranked doubt stale age_minutes url",
);
const WATCH: [(&str, &str); 4] = [
    (
        "WatchReply",
        "id url state trouble search hotel below booked cancel_by ends_at checked_at lowest channels notices",
    ),
    ("WatchedOfferReply", "total currency hotel hotel_name check_in seller board free_cancellation taxes url"),
    ("ChannelReply", "type confirmed failure"),
    ("NoticeReply", "type timestamp previous_total total hotel_name url"),
];

type Run = for<'a> fn(&'a Call<'a>) -> BoxFuture<'a, Result<Value, ToolError>>;

/// One tool: what a client is told of it, and what it does.
pub struct Tool {
    pub description: model::Tool,
    pub output_schema: Arc<JsonObject>,
    pub kind: Kind,
    /// It gives the API's whole reply, which is then cut to the schema.
    pub run: Run,
}

/// What a tool touches.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Search,
    ReadsWatches,
    MakesWatch,
    DeletesWatch,
}

impl Kind {
    pub fn is_read_only(self) -> bool {
        matches!(self, Self::Search | Self::ReadsWatches)
    }
}

/// A row of the table.
struct Row {
    name: &'static str,
    title: &'static str,
    purpose: &'static str,
    kind: Kind,
    input: JsonObject,
    output: JsonObject,
    run: Run,
}

impl From<Row> for Tool {
    fn from(Row { name, title, purpose, kind, input, output, run }: Row) -> Self {
        let output_schema = Arc::new(output);
        let annotations = ToolAnnotations::new()
            .read_only(kind.is_read_only())
            .destructive(kind == Kind::DeletesWatch)
            .open_world(matches!(kind, Kind::Search | Kind::MakesWatch));
        let description = model::Tool::new(name, purpose, input)
            .with_title(title)
            .with_raw_output_schema(Arc::clone(&output_schema))
            .with_annotations(annotations);
        Self { description, output_schema, kind, run }
    }
}

pub static TOOLS: LazyLock<Vec<Tool>> =
    LazyLock::new(|| search_rows().into_iter().chain(watch_rows()).map(Tool::from).collect());

fn search_rows() -> [Row; 4] {
    [
        Row {
            name: "find_destination",
            title: "Find a destination",
            purpose: "Find the places and hotels that a name may mean. Use it when a destination is unclear, or to get a \
                      hotel's id. A place's `label` can be given as a `destination`.",
            kind: Kind::Search,
            input: input::schema("query", &[]),
            output: output::schema::<PlacesReply>(&[
                ("PlacesReply", "notes places hotels"),
                ("CityReply", "label kind"),
                ("NamedHotelReply", "id name city"),
            ]),
            run: |call| Box::pin(search_tools::find_destination(call)),
        },
        Row {
            name: "search_hotels",
            title: "Search hotels",
            purpose: "Search all booking sites at once. It gives ten hotels, the cheapest first, each with its best \
                      offer: the total for the whole stay and all rooms, its terms, its seller, its age and its link.",
            kind: Kind::Search,
            input: input::schema(
                "destination check_in check_out",
                &[PARTY, FILTERS, TERMS, "sort limit offset fresh more"],
            ),
            output: output::schema::<SearchReply>(&[
                ("SearchReply", "notes query total complete complete_below hotels sites"),
                ("CityReply", "label"),
                ("HotelReply", "id name type stars rating reviews city distance_km cheapest offer_count offers"),
                QUERY,
                OFFER,
                SITE,
            ]),
            run: |call| Box::pin(search_tools::search_hotels(call)),
        },
        Row {
            name: "hotel_offers",
            title: "Compare one hotel's offers",
            purpose: "Give one hotel's address and facilities, and its offers on all sites for a stay, the cheapest first.",
            kind: Kind::Search,
            input: input::schema("hotel check_in check_out", &["destination", PARTY, TERMS, "fresh"]),
            output: output::schema::<SearchReply>(&[
                ("SearchReply", "notes query hotels sites"),
                ("CityReply", "label"),
                (
                    "HotelReply",
                    "id name type stars rating reviews city address latitude longitude facilities cheapest offer_count offers",
                ),
                QUERY,
                OFFER,
                SITE,
            ]),
            run: |call| Box::pin(search_tools::hotel_offers(call)),
        },
        Row {
            name: "nearby_days",
            title: "Compare nearby days",
            purpose: "Give the lowest total for the same stay on earlier and later days: of a destination, or of one \
                      hotel. Give `destination` or `hotel`.",
            kind: Kind::Search,
            input: input::schema("check_in check_out", &["destination hotel days_each_way", PARTY, FILTERS, TERMS]),
            output: output::schema::<FlexibleReply>(&[
                ("FlexibleReply", "notes currency stays"),
                ("StayReply", "check_in check_out cheapest proven"),
            ]),
            run: |call| Box::pin(search_tools::nearby_days(call)),
        },
    ]
}

fn watch_rows() -> [Row; 3] {
    let new_watch = ("WatchReply", "notes id url feed state trouble search ends_at lowest channels webhook_secret");
    [
        Row {
            name: "create_watch",
            title: "Watch a price",
            purpose: "Watch the lowest total of a destination or of one hotel, and tell the user when it falls. Give \
                      `destination` or `hotel`. Give only addresses that the user has given you.",
            kind: Kind::MakesWatch,
            input: input::schema(
                "check_in check_out",
                &["destination hotel below booked cancel_by days email ntfy webhook language", PARTY, FILTERS, TERMS],
            ),
            output: output::schema::<WatchReply>(&[&[new_watch], &WATCH[1..]].concat()),
            run: |call| Box::pin(watch_tools::create(call)),
        },
        Row {
            name: "list_watches",
            title: "List price watches",
            purpose: "Give watches with their lowest totals, their last notices and any trouble.",
            kind: Kind::ReadsWatches,
            input: input::schema("", &["ids"]),
            output: output::schema::<Watches>(&[&[("Watches", "notes watches")], &WATCH[..]].concat()),
            run: |call| Box::pin(watch_tools::list(call)),
        },
        Row {
            name: "delete_watch",
            title: "Delete a price watch",
            purpose: "Delete a watch, with its addresses. It cannot be brought back.",
            kind: Kind::DeletesWatch,
            input: input::schema("id", &[]),
            output: output::schema::<Deleted>(&[("Deleted", "notes deleted")]),
            run: |call| Box::pin(watch_tools::delete(call)),
        },
    ]
}
