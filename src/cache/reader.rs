//! Takes snapshots of a view, from the store and from the fetches that have just landed.

use super::cached_list::CachedList;
use super::coverage::{Coverage, StoredRequest};
use super::filter_suspensions::FilterSuspensions;
use super::in_flight::{Flight, InFlight};
use super::mode::Mode;
use super::purges::Purges;
use super::snapshot::{MaxAge, Scope, ViewSnapshot};
use super::storage::{ListStorage, RECHECK};
use super::view::{ViewKey, ViewName};
use crate::model::{ChangeMark, Clock, Validity};
use crate::query::algebra::Region;
use crate::sites::{Site, Subquery};
use crate::wrapper::SiteRequest;
use std::sync::Arc;

/// What is needed to read one subquery's view.
pub struct ViewReader<'a> {
    pub mode: Mode,
    pub storage: &'a ListStorage,
    pub in_flight: &'a InFlight,
    pub purges: &'a Purges,
    pub suspensions: &'a FilterSuspensions,
    pub clock: &'a Clock,
    pub site: &'a Arc<Site>,
    pub subquery: &'a Subquery,
    pub key: ViewKey,
    pub name: ViewName,
}

/// A view at one moment, with all that a plan is made on.
pub struct ViewState {
    pub snapshot: ViewSnapshot,
    pub mark: ChangeMark,
    /// The coverage of all its lists, however old, the newest first.
    pub known: Arc<[Arc<Coverage>]>,
    /// The fetches that have not landed.
    pub flights: Vec<Arc<Flight>>,
}

impl ViewReader<'_> {
    /// `own` are lists that this search has fetched or planned on. They stay in use though they were cut short, or
    /// have expired or been purged while it waited.
    pub async fn read(&self, max_age: MaxAge, own: &[CachedList]) -> ViewState {
        let (mark, mut flights) = self.in_flight.of(&self.key, &self.name);
        let purged_at = self.purges.purged_at(self.site, &self.subquery.trip.place);
        flights.retain(|flight| purged_at < Some(flight.launched_at));
        let mut at_hand = Vec::new();
        flights.retain(|flight| {
            let Some(outcome) = flight.outcome() else { return true };
            at_hand.extend(outcome.list_to_keep().cloned());
            false
        });

        let mut known = if self.mode == Mode::Off { Vec::new() } else { self.storage.coverage(&self.name).await };
        known.extend(at_hand.iter().map(|list| Arc::clone(&list.coverage)));
        let now = self.clock.now();
        let mut usable = self.usable(&known, max_age);
        let is_shareable =
            self.mode == Mode::Semantic && own.iter().all(|own| usable.iter().any(|list| list.id == own.coverage.id));
        for list in own {
            usable.push(Arc::clone(&list.coverage));
            known.push(Arc::clone(&list.coverage));
            at_hand.push(list.clone());
        }
        known.sort_by_key(|list| list.newest_first());

        let validity = Validity::until(now + RECHECK).while_unchanged(mark);
        let mut snapshot = ViewSnapshot {
            max_age,
            scope: Scope::View,
            lists: Vec::new(),
            are_stale: Vec::new(),
            covered: Region::EMPTY,
            validity,
            is_shareable,
        };
        for list in self.relevant(usable, own) {
            let is_own = own.iter().any(|own| own.coverage.id == list.id);
            self.add(&mut snapshot, list, is_own, &at_hand).await;
        }
        snapshot.cover_chained_lists();
        ViewState { snapshot, mark, known: known.into(), flights }
    }

    /// `view` with the lists that other pushed filters have brought for the trip.
    pub async fn with_other_views(&self, view: &ViewSnapshot) -> ViewSnapshot {
        let (mark, mut at_hand) = self.in_flight.landed_for_trip(&self.key, &self.name);
        at_hand.retain(|list| list.coverage.view != self.name);
        let mut known = self.storage.coverage_of_other_views(&self.name).await;
        known.extend(at_hand.iter().map(|list| Arc::clone(&list.coverage)));

        let validity = view.validity.clone().while_unchanged(mark);
        let mut snapshot = ViewSnapshot { scope: Scope::Trip, validity, ..view.clone() };
        for list in self.relevant(self.usable(&known, view.max_age), &[]) {
            self.add(&mut snapshot, list, false, &at_hand).await;
        }
        let mut lists: Vec<_> = snapshot.lists.into_iter().zip(snapshot.are_stale).collect();
        lists.sort_by_key(|(list, _)| list.coverage.newest_first());
        (snapshot.lists, snapshot.are_stale) = lists.into_iter().unzip();
        ViewSnapshot { covered: Region::EMPTY, ..snapshot }
    }

    /// The stored list that answers this very request, if there is one.
    pub async fn list_of(&self, request: &SiteRequest, view: &ViewState) -> Option<CachedList> {
        let request = StoredRequest::from(request);
        let mut usable = self.usable(&view.known, view.snapshot.max_age).into_iter();
        let coverage = usable.find(|list| list.request == request && list.answers_its_request())?;
        Some(CachedList { listings: self.storage.listings(&coverage).await?, coverage })
    }

    /// The lists that are neither purged nor too old.
    fn usable(&self, lists: &[Arc<Coverage>], max_age: MaxAge) -> Vec<Arc<Coverage>> {
        let trip = &self.subquery.trip;
        let purged_at = self.purges.purged_at(self.site, &trip.place);
        let now = self.clock.now();
        let is_usable = |list: &&Arc<Coverage>| {
            purged_at < Some(list.fetched_at) && now < max_age.limit(list, &self.site.wrapper, trip)
        };
        lists.iter().filter(is_usable).cloned().collect()
    }

    /// The lists that can add something for this subquery's stay, the newest first.
    fn relevant(&self, mut lists: Vec<Arc<Coverage>>, own: &[CachedList]) -> Vec<Arc<Coverage>> {
        lists.retain(|list| list.serves(self.subquery.trip.stay));
        if self.mode != Mode::Semantic {
            let requests: Vec<_> =
                self.subquery.site_requests(&self.site.wrapper).iter().map(StoredRequest::from).collect();
            lists.retain(|list| requests.contains(&list.request) || own.iter().any(|own| own.coverage.id == list.id));
        }
        lists.sort_by_key(|list| list.newest_first());
        lists.dedup_by_key(|list| list.id);
        lists
    }

    async fn add(&self, snapshot: &mut ViewSnapshot, list: Arc<Coverage>, is_own: bool, at_hand: &[CachedList]) {
        let trip = &self.subquery.trip;
        let wrapper = &self.site.wrapper;
        let list = if self.suspensions.discredit(self.site, &list) { Arc::new(list.discredited()) } else { list };
        let is_repeated = |newer: &CachedList| newer.coverage.repeats(&list);
        if snapshot.lists.iter().any(is_repeated) {
            return;
        }
        let fresh_until = list.fresh_until(wrapper, trip.stay);
        let is_stale = !is_own && fresh_until <= self.clock.now();
        let region = if is_stale { Region::EMPTY } else { list.region().clone() };
        let shares_a_night = list.request.stay.check_in() < trip.stay.check_out()
            && trip.stay.check_in() < list.request.stay.check_out();
        if shares_a_night {
            let listings = match at_hand.iter().find(|own| own.coverage.id == list.id) {
                Some(own) => Some(Arc::clone(&own.listings)),
                None => self.storage.listings(&list).await,
            };
            // Coverage whose rows cannot be read covers nothing.
            let Some(listings) = listings else { return };
            snapshot.validity.end_by(snapshot.max_age.limit(&list, wrapper, trip));
            if !is_stale {
                snapshot.validity.end_by(fresh_until);
            }
            snapshot.lists.push(CachedList { coverage: list, listings });
            snapshot.are_stale.push(is_stale);
        }
        snapshot.covered = snapshot.covered.or(&region);
    }
}
