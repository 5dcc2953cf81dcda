//! Proposals for the fields that the examples say nothing of. Each is guessed in every row by its look, and the
//! selector that finds most of those guesses is proposed.

use super::selectors::{candidates, elements, hints, lineage};
use super::texts::Texts;
use super::{Learned, Rule, scale_of};
use crate::wrapper::document::css;
use crate::wrapper::value::Value;
use foldhash::HashSet;
use regex::Regex;
use scraper::ElementRef;
use std::cmp::Reverse;

/// The most rows, and the most selectors, that a proposal is weighed on.
const WEIGHED: usize = 20;
const STARS: &str = r"(?i)\b([1-5])(?:[.,][05])?[ -]?(?:star|estrel|étoile|stelle|stern|out of 5$)|^(★+)$";
const RATING: &str = r"^(\d{1,2}[.,]\d)(?: ?/ ?(?:5|10))?$";

fn pattern(source: &str) -> Regex {
    Regex::new(source).expect("the learner's patterns are valid")
}

fn hints_at(element: ElementRef, levels: usize, words: &[&str]) -> bool {
    lineage(element).take(levels).map(hints).any(|hints| words.iter().any(|word| hints.contains(word)))
}

/// The rows of a page, on which rules for the other fields are tried.
struct FieldGuesser<'a> {
    texts: &'a Texts,
    rows: &'a [ElementRef<'a>],
}

impl<'a> FieldGuesser<'a> {
    /// A rule for the first innermost element of each row that passes `guess`.
    /// `attr` is read in place of the text. Also gives what the rule reads.
    fn rule(
        &self,
        attr: Option<&str>,
        regex: Option<&str>,
        guess: impl Fn(ElementRef<'a>, ElementRef<'a>) -> bool,
    ) -> Option<(Rule, Vec<&'a str>)> {
        let filter = regex.map(pattern);
        let read = |element: ElementRef<'a>| {
            let text = attr.map_or_else(|| self.texts.of(element), |attr| element.attr(attr))?;
            let is_wanted = !text.is_empty() && filter.as_ref().is_none_or(|filter| filter.is_match(text));
            is_wanted.then_some(text)
        };
        let guessed = |row: &ElementRef<'a>| {
            let passes = |element: &ElementRef<'a>| read(*element).is_some() && guess(*row, *element);
            elements(*row)
                .skip(1)
                .filter(passes)
                .find(|element| !elements(*element).skip(1).any(|inner| passes(&inner)))
        };
        let guesses: Vec<_> = self.rows.iter().map(guessed).collect();
        let (row, first) = self.rows.iter().zip(&guesses).find_map(|(row, guess)| Some((row, (*guess)?)))?;
        let weighed = candidates(first, Some(*row)).into_iter().take(WEIGHED).map(|candidate| {
            let found: Vec<_> = self.rows.iter().map(|row| row.select(&candidate.selector).find_map(read)).collect();
            let agreed = found.iter().zip(&guesses).filter(|(found, guess)| **found == guess.and_then(read)).count();
            (agreed, candidate, found)
        });
        let (_, best, found) = weighed.min_by_key(|(agreed, candidate, _)| (Reverse(*agreed), candidate.fragility))?;
        let rule = Rule { attr: attr.map(str::to_owned), regex: regex.map(str::to_owned), ..Rule::new(best.text) };
        Some((rule, found.into_iter().flatten().collect()))
    }

    /// One that at least this share of the rows have, in tenths, each with a value of its own.
    fn varied(&self, found: Option<(Rule, Vec<&str>)>, tenths: usize) -> Option<Rule> {
        found
            .filter(|(_, values)| values.iter().collect::<HashSet<_>>().len() * 10 >= self.rows.len() * tenths)
            .map(|(rule, _)| rule)
    }

    fn id(&self) -> Option<Rule> {
        let is_id = |name: &&str| name.starts_with("data-") && name.ends_with("id") && !name.contains("test");
        let of_all = |name: &str| {
            let values = self.rows.iter().filter_map(|row| row.attr(name)).collect();
            self.varied(Some((Rule { attr: Some(name.to_owned()), ..Rule::default() }, values)), 9)
        };
        self.rows.first()?.value().attrs().map(|(name, _)| name).filter(is_id).find_map(of_all)
    }

    fn link(&self, name: &Rule) -> Option<Rule> {
        let name = css(&name.select).ok()?;
        let is_link = |link: ElementRef| {
            link.attr("href").is_some_and(|to| !to.starts_with(['#']) && !to.starts_with("javascript:"))
        };
        let is_of_name = |row: ElementRef, link: ElementRef| {
            row.select(&name).next().is_some_and(|name| lineage(name).chain(elements(name)).any(|near| near == link))
        };
        let of_name = self.varied(self.rule(Some("href"), None, |row, link| is_link(link) && is_of_name(row, link)), 6);
        let own = self
            .rows
            .iter()
            .all(|row| is_link(*row))
            .then(|| Rule { attr: Some("href".to_owned()), ..Rule::default() });
        of_name.or(own).or_else(|| self.varied(self.rule(Some("href"), None, |_, link| is_link(link)), 6))
    }

    fn image(&self) -> Option<Rule> {
        let of = |attr| {
            let is_picture = |image: ElementRef| {
                image.value().name() == "img" && !image.attr(attr).is_some_and(|source| source.starts_with("data:"))
            };
            self.varied(self.rule(Some(attr), None, |_, image| is_picture(image)), 3)
        };
        ["data-src", "src"].into_iter().find_map(of)
    }

    fn stars(&self) -> Option<Rule> {
        let of = |attr| {
            self.rule(attr, Some(STARS), |_, element| {
                !hints_at(element, 2, &["review", "score"]) && self.texts.of(element).is_none_or(|text| text.len() < 30)
            })
        };
        let found = [Some("aria-label"), Some("title"), None].into_iter().filter_map(of);
        found
            .min_by_key(|(_, values)| Reverse(values.len()))
            .filter(|(_, values)| values.len() * 5 >= self.rows.len())
            .map(|(rule, _)| rule)
    }

    fn rating(&self) -> Option<(Rule, i64)> {
        let (rule, values) =
            self.rule(None, Some(RATING), |_, element| hints_at(element, 4, &["score", "rating", "review"]))?;
        Some((rule, scale_of(values.into_iter().filter_map(|text| Some(Value::Text(text.to_owned()).score()?.0)))?))
    }
}

fn next_page(texts: &Texts, page: ElementRef, rows: &[ElementRef]) -> Option<Rule> {
    const WORDS: [&str; 9] = ["next", "more", "weiter", "nächste", "suivant", "siguiente", "próxim", "›", "»"];
    let paged = pattern(r"(?i)(?:pag|offset|start|cursor|seite|\bpn?\b)[^&]{0,12}\d|/\d+/?$");
    let is_next = |link: &ElementRef| {
        let said = link.attr("aria-label").or(texts.of(*link)).unwrap_or_default().to_lowercase();
        let is_named = hints(*link).split([' ', '-', '_']).any(|word| word == "next")
            || WORDS.iter().any(|word| said.starts_with(word));
        is_named
            && link.attr("href").is_some_and(|to| paged.is_match(to))
            && !lineage(*link).any(|parent| rows.contains(&parent))
    };
    let after_rows = elements(page).skip_while(|element| Some(element) != rows.last());
    let link = after_rows.filter(is_next).min_by_key(|link| !hints(*link).contains("next"))?;
    // A selector that other links share would find the previous page on the next one.
    let finds_only_it =
        |selector: &scraper::Selector| page.select(selector).all(|found| found.attr("href") == link.attr("href"));
    let best = candidates(link, None).into_iter().find(|candidate| finds_only_it(&candidate.selector))?;
    Some(Rule { attr: Some("href".to_owned()), ..Rule::new(best.text) })
}

pub fn propose<'a>(
    learned: &mut Learned,
    texts: &'a Texts,
    page: ElementRef<'a>,
    rows: &'a [ElementRef<'a>],
    name: &Rule,
) {
    let all = FieldGuesser { texts, rows: &rows[..rows.len().min(WEIGHED)] };
    let (rating, scale) = all.rating().unzip();
    let proposals = [
        ("hotel", "id", all.id()),
        ("hotel", "url", all.link(name)),
        ("hotel", "image", all.image()),
        ("hotel", "address", all.varied(all.rule(None, None, |_, element| hints_at(element, 1, &["address"])), 6)),
        ("hotel", "stars", all.stars()),
        ("hotel", "rating", rating),
        ("offer", "extra_charges", all.rule(None, None, |_, element| texts.is_charge(element)).map(|(rule, _)| rule)),
        ("paging", "next_url", next_page(texts, page, rows)),
    ];
    learned.fields.extend(proposals.into_iter().filter_map(|(section, key, rule)| Some((section, key, rule?))));
    learned.rating_scale = scale;
}
