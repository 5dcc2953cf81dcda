//! Decides what a site is asked next, within its budget and its deadline.

use super::context::SearchContext;
use super::search_goal::SearchGoal;
use super::site_result::SiteResult;
use super::subquery_result::{Step, SubqueryResult};
use crate::cache::Goal;
use crate::query::Query;
use std::sync::Arc;
use tokio::time::Instant;

/// The most lists that a site is asked for on behalf of one hotel's page, however large its budget is.
const LISTS_FOR_A_HOTEL: usize = 3;

/// What one subquery still needs.
#[derive(Clone, Copy, PartialEq)]
enum Need {
    Nothing,
    PlainList,
    Narrowing,
}

/// Whether the site's next round depends on what the search is after. If not, it needs only the plain lists that it lacks.
pub fn needs_goal(result: &SiteResult, query: &Query) -> bool {
    let may_narrow = result.site.wrapper.search_budget > 1 || query.more || !query.sought.is_empty();
    may_narrow && !result.has_ended() && result.parts.iter().any(|part| !part.cover.remainder.is_empty())
}

/// Sets each subquery's next step.
pub fn plan_next_round(result: &mut SiteResult, goal: &SearchGoal, context: &SearchContext) {
    let query = &context.query;
    let goal = goal.for_site(result, context);
    let is_first_round = result.rounds.is_none();
    let is_repeat = match &goal {
        Some(goal) if is_first_round && !query.more => count_earlier_spending(result, goal),
        _ => false,
    };
    let spent = result.lists_spent();
    // A search's first round may always ask for its plain lists, unless an identical search has made do without them.
    let may_look_up = (is_first_round && !is_repeat) || spent < result.site.wrapper.search_budget;
    let lacking = result.parts.iter().filter(|part| part.lacks_plain_list());
    // A page that is not proven in the end must have the plain list, so some of the budget is kept for that.
    let reserve = if query.sought.is_empty() { lacking.map(|part| part.cover.missing.len()).sum() } else { 0 };
    let mut left = budget(result, query).saturating_sub(spent + reserve).min(lists_in_time(result));

    let needs: Vec<_> = result.parts.iter().map(|part| need(result, part, goal.as_ref(), left > 0)).collect();
    let mut narrowing_parts = needs.iter().filter(|need| **need == Need::Narrowing).count();
    for (part, need) in result.parts.iter_mut().zip(needs) {
        let may_look_up = may_look_up && part.lacks_plain_list();
        part.next_step = match need {
            Need::Narrowing if left > 0 => {
                let allowance = left.div_ceil(narrowing_parts);
                left -= allowance;
                narrowing_parts -= 1;
                Some(Step::Narrow { allowance, may_look_up })
            }
            Need::Narrowing | Need::PlainList => may_look_up.then_some(Step::LookUp),
            Need::Nothing => None,
        };
    }
    result.goal = goal.map(Arc::new);
}

/// Charges the search with what an identical one has spent, so that repeating a search spends no second budget.
/// Returns whether an identical one has narrowed.
fn count_earlier_spending(result: &mut SiteResult, goal: &Goal) -> bool {
    let mut has_narrowed = false;
    for part in &mut result.parts {
        let marked = part.view.snapshot.spent_on(goal.id);
        has_narrowed |= marked > 0;
        // Plain lists have no mark, and count whoever asked for them.
        let plain_lists = part.subquery().site_requests(&result.site.wrapper).len() - part.cover.missing.len();
        part.progress.spent = if goal.seeks_hotels { marked } else { marked.max(plain_lists) };
    }
    has_narrowed
}

fn need(result: &SiteResult, part: &SubqueryResult, goal: Option<&Goal>, can_spend: bool) -> Need {
    let plain_list = if part.lacks_plain_list() { Need::PlainList } else { Need::Nothing };
    let Some(goal) = goal.filter(|_| !part.progress.needs_look_up) else { return plain_list };
    if part.cap.is_none() {
        // Another day may have shown that the city meets the cap. The round finds that out.
        return if can_spend && part.lacks_plain_list() { Need::Narrowing } else { plain_list };
    }
    if part.has_met(goal) {
        Need::Nothing
    } else if can_spend && result.can_narrow(part, goal) {
        Need::Narrowing
    } else {
        plain_list
    }
}

/// How many lists the search may ask the site for in all, if it narrows.
fn budget(result: &SiteResult, query: &Query) -> usize {
    let wrapper = &result.site.wrapper;
    let budget = match query.sought.len() {
        0 => wrapper.search_budget,
        hotels => wrapper.search_budget.min(hotels * LISTS_FOR_A_HOTEL),
    };
    // A source that is paid by the request is asked once for a trip, and again only at the traveller's word.
    if wrapper.quotas.is_empty() || query.more {
        budget
    } else {
        usize::from(result.parts.iter().all(|part| part.cap.is_none()))
    }
}

/// How many lists a round can still get by the deadline, at the site's rate limit. A request that ran out of time
/// would be wasted, and would count against the site.
fn lists_in_time(result: &SiteResult) -> usize {
    let Some(rounds) = result.rounds else { return usize::MAX };
    let wrapper = &result.site.wrapper;
    // Rounds that only waited for other searches spend nothing, so their number has a bound of its own.
    if rounds.count > 2 * wrapper.search_budget + 2 {
        return 0;
    }
    let interval = wrapper.rate_limit.interval();
    let until_first_answer = rounds.last_took.max(interval);
    let time_left = rounds.deadline.saturating_duration_since(Instant::now());
    time_left
        .checked_sub(until_first_answer)
        .map_or(0, |spare| (spare.div_duration_f64(interval) as usize).saturating_add(1))
}
