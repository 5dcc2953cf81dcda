//! Adding a site by example: a page and two hotels on it become a draft in the editor.

use super::editor::{self, Editor, SEARCH_FIELDS};
use super::layout::Layout;
use super::request::{self, AdminRequest, Refusal, Reply};
use crate::admin::trial::{self, TrialPage};
use crate::learn::{Example, SampleSearch};
use crate::model::{Currency, Trip, text};
use crate::web::html::render;
use crate::wrapper::SavedPage;
use actix_web::HttpResponse;
use askama::Template;
use url::Url;

const PRICED: [(&str, &str); 3] =
    [("stay", "The whole stay"), ("average_night", "A night, on average"), ("first_night", "The first night")];

/// The form for adding a site by example.
#[derive(Template)]
#[template(path = "admin/learn.html")]
struct LearnPage<'a> {
    layout: Layout<'a>,
    refusal: Option<Refusal>,
    /// The name of an upload that is still at hand.
    trial_page: String,
}

pub async fn show(admin: &AdminRequest) -> Reply {
    request::show(&LearnPage { layout: Layout::new(admin, "/sites"), refusal: None, trial_page: String::new() })
}

pub async fn learn(admin: &AdminRequest) -> Reply {
    let refusal = match draft(admin).await {
        Ok((id, source, page)) => {
            let mut editor = Editor::new(admin, &id, "", &source);
            let outcome = editor.try_on(page).await;
            return editor.answer(outcome);
        }
        Err(refusal) => refusal,
    };
    let trial_page = match admin.form_data.files.first() {
        Some((_, bytes)) => {
            TrialPage::keep(&admin.engine().catalog, SavedPage::uploaded(bytes), None, admin.field("scrap")).await?
        }
        None => admin.field("scrap").to_owned(),
    };
    Ok(render(
        HttpResponse::build(refusal.status),
        &LearnPage { layout: Layout::new(admin, "/sites"), refusal: Some(refusal), trial_page },
    ))
}

/// The hotels that the form names, each with its price.
pub fn examples(admin: &AdminRequest, currency: Currency) -> Result<Vec<Example>, Refusal> {
    let pairs = ["1", "2"].map(|nth| ["hotel", "price"].map(|field| admin.field(&format!("{field}{nth}")).trim()));
    let example = |[name, price]: [&str; 2]| match (name, price) {
        ("", _) | (_, "") => Err("Give each hotel both a name and a price.".to_owned()),
        _ => Example::new(name, price, currency),
    };
    pairs.into_iter().filter(|pair| *pair != ["", ""]).map(example).collect::<Result<_, _>>().map_err(Refusal::bad)
}

/// The site's id and definition, and the page that it was learned from.
async fn draft(admin: &AdminRequest) -> Result<(String, String, SavedPage), Refusal> {
    let currency = admin.field("currency").parse::<Currency>().map_err(|error| Refusal::bad(error.to_string()))?;
    let form = admin.form(&SEARCH_FIELDS);
    let examples = examples(admin, currency)?;
    let trip = Trip { place: admin.places().await?[0].clone(), stay: form.stay()?, party: form.party()?, currency };
    let address = |text: &str| {
        let url = text.parse::<Url>().ok().filter(|url| ["http", "https"].contains(&url.scheme()));
        url.ok_or_else(|| Refusal::bad("Give the page's whole address, beginning with https:// or http://."))
    };
    let typed_url = admin.field("url").trim();
    let url = if typed_url.is_empty() { None } else { Some(address(typed_url)?) };
    let page = match (editor::uploaded_or_kept_page(admin).await?, &url) {
        (Some(page), _) => page,
        (None, Some(url)) => trial::fetch(&admin.engine().catalog, url.clone()).await.map_err(Refusal::bad)?,
        (None, None) => return Err(Refusal::bad("Give the address of a results page, or a saved copy of one.")),
    };
    let learned = trial::learn(&page, examples, currency).await.map_err(Refusal::bad)?;
    let mut name = text::tidy(admin.field("name"));
    if name.is_empty() {
        name = url.as_ref().and_then(Url::host_str).unwrap_or("New site").to_owned();
    }
    let (priced, _) = PRICED.into_iter().find(|(key, _)| *key == admin.field("priced")).unwrap_or(PRICED[0]);
    let id: String = text::fold(&deunicode::deunicode(&name)).replace(' ', "-").chars().take(40).collect();
    let source = learned.definition(&name, currency, priced, url.map(|url| SampleSearch { url, trip }).as_ref());
    Ok((id.trim_matches('-').to_owned(), source, page))
}
