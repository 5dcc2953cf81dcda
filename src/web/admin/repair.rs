//! A site that has changed: the evidence, and a repair for the admin to approve.

use super::desk::{self, Desk, Refusal, Reply};
use super::frame::Frame;
use super::learn::examples;
use super::status::{SiteStatus, sentence};
use super::versions::{DiffLine, diff};
use crate::admin::mending::{self, Proposal};
use crate::mediator::Evidence;
use crate::wrapper::learn::Named;
use askama::Template;

#[derive(Template)]
#[template(path = "admin/repair.html")]
struct RepairPage<'a> {
    frame: Frame<'a>,
    site: SiteStatus,
    evidence: Option<Evidence>,
    proposal: Result<(Proposal, Vec<DiffLine>), String>,
}

pub async fn show(desk: &Desk) -> Reply {
    let site = SiteStatus::new(desk, desk.entry()?).await?;
    let evidence = desk.engine().database.document::<Evidence>(&site.entry.id).await?;
    let propose = async {
        let wrapper = site.entry.wrapper.as_ref().map_err(|_| "The definition is invalid. Mend that first.")?;
        let evidence = evidence
            .as_ref()
            .ok_or("No page of results was kept. The trouble may lie in a step, or in the request.")?;
        let examples = examples(desk, evidence.search.currency).map_err(|refusal| refusal.words)?;
        let are_totals = Some(desk.field("priced"))
            .filter(|basis| !basis.is_empty())
            .map_or(wrapper.prices_whole_stays(), |basis| basis == "stay");
        let named = (!examples.is_empty()).then_some(Named { examples, are_totals });
        let proposal = mending::propose(wrapper, evidence, named).await?;
        let changes = diff(&wrapper.source, &proposal.repair.source);
        Ok((proposal, changes))
    };
    let proposal = propose.await;
    desk::show(&RepairPage { frame: desk.frame("/sites"), site, evidence, proposal })
}

/// Accepting a repair is an ordinary save, so that goes to the editor.
pub async fn act(desk: &Desk) -> Reply {
    let (entry, engine) = (desk.entry()?, desk.engine());
    match desk.field("do") {
        "accept" => {
            engine.catalog.accept_as_it_is(&entry).await?;
            Ok(desk.redirect_to_site(&entry.id, "?done=accepted"))
        }
        "edit" => {
            let mut editor = super::editor::Editor::new(desk, &entry.id, desk.field("stamp"), desk.field("source"));
            let outcome = editor.try_on(evidence(desk).await?.page).await;
            editor.answer(outcome)
        }
        _ => {
            let site = entry.site.as_ref().map_err(|_| Refusal::bad("Turn the site on first."))?;
            mending::ask_again(site, engine.searcher.clock.now()).await.map_err(Refusal::bad)?;
            Ok(desk.redirect_to_site(&entry.id, "/repair?done=asked"))
        }
    }
}

async fn evidence(desk: &Desk) -> Result<Evidence, Refusal> {
    desk.engine().database.document(&desk.entry()?.id).await?.ok_or_else(Refusal::not_found)
}

pub async fn reply(desk: &Desk) -> Reply {
    desk::download(&format!("{}-reply.txt", desk.in_path("id")), evidence(desk).await?.page.text)
}
