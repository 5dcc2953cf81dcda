//! Adding a site by example: a page and two hotels on it become a draft in the editor.

use super::desk::{self, Desk, Refusal, Reply};
use super::editor::{self, Editor, SEARCH_FIELDS};
use super::frame::Frame;
use crate::admin::trial::{self, Scrap};
use crate::model::{Currency, Trip, text};
use crate::web::pages::render;
use crate::wrapper::SavedPage;
use crate::wrapper::learn::{Example, Sample};
use actix_web::HttpResponse;
use askama::Template;
use url::Url;

const PRICED: [(&str, &str); 3] =
    [("stay", "The whole stay"), ("average_night", "A night, on average"), ("first_night", "The first night")];

#[derive(Template)]
#[template(path = "admin/learn.html")]
struct LearnPage<'a> {
    frame: Frame<'a>,
    trouble: Option<Refusal>,
    /// The name of an upload that is still at hand.
    scrap: String,
}

pub async fn show(desk: &Desk) -> Reply {
    desk::show(&LearnPage { frame: desk.frame("/sites"), trouble: None, scrap: String::new() })
}

pub async fn learn(desk: &Desk) -> Reply {
    let trouble = match draft(desk).await {
        Ok((id, source, page)) => {
            let mut editor = Editor::new(desk, &id, "", &source);
            let outcome = editor.try_on(page).await;
            return editor.answer(outcome);
        }
        Err(trouble) => trouble,
    };
    let scrap = match desk.posted.files.first() {
        Some((_, bytes)) => {
            Scrap::keep(&desk.engine().catalog, SavedPage::uploaded(bytes), None, desk.field("scrap")).await?
        }
        None => desk.field("scrap").to_owned(),
    };
    Ok(render(
        HttpResponse::build(trouble.status),
        &LearnPage { frame: desk.frame("/sites"), trouble: Some(trouble), scrap },
    ))
}

/// The hotels that the form names, each with its price.
pub fn examples(desk: &Desk, currency: Currency) -> Result<Vec<Example>, Refusal> {
    let pairs = ["1", "2"].map(|nth| ["hotel", "price"].map(|field| desk.field(&format!("{field}{nth}")).trim()));
    let example = |[name, price]: [&str; 2]| match (name, price) {
        ("", _) | (_, "") => Err("Give each hotel both a name and a price.".to_owned()),
        _ => Example::new(name, price, currency),
    };
    pairs.into_iter().filter(|pair| *pair != ["", ""]).map(example).collect::<Result<_, _>>().map_err(Refusal::bad)
}

/// The site's id and definition, and the page that it was learned from.
async fn draft(desk: &Desk) -> Result<(String, String, SavedPage), Refusal> {
    let currency = desk.field("currency").parse::<Currency>().map_err(|error| Refusal::bad(error.to_string()))?;
    let (form, examples) = (desk.form(&SEARCH_FIELDS), examples(desk, currency)?);
    let trip = Trip { place: form.places()?[0], stay: form.stay()?, party: form.party()?, currency };
    let address = |text: &str| {
        let url = text.parse::<Url>().ok().filter(|url| ["http", "https"].contains(&url.scheme()));
        url.ok_or_else(|| Refusal::bad("Give the page's whole address, beginning with https:// or http://."))
    };
    let url = Some(desk.field("url").trim()).filter(|url| !url.is_empty()).map(address).transpose()?;
    let page = match (editor::page_at_hand(desk).await?, &url) {
        (Some(page), _) => page,
        (None, Some(url)) => trial::fetch(&desk.engine().catalog, url.clone()).await.map_err(Refusal::bad)?,
        (None, None) => return Err(Refusal::bad("Give the address of a results page, or a saved copy of one.")),
    };
    let learned = trial::learn(&page, examples, currency).await.map_err(Refusal::bad)?;
    let typed = Some(text::tidy(desk.field("name"))).filter(|name| !name.is_empty());
    let name = typed.or_else(|| Some(url.as_ref()?.host_str()?.to_owned())).unwrap_or_else(|| "New site".to_owned());
    let (priced, _) = PRICED.into_iter().find(|(key, _)| *key == desk.field("priced")).unwrap_or(PRICED[0]);
    let id: String = text::fold(&deunicode::deunicode(&name)).replace(' ', "-").chars().take(40).collect();
    let source = learned.definition(&name, currency, priced, url.map(|url| Sample { url, trip }).as_ref());
    Ok((id.trim_matches('-').to_owned(), source, page))
}
