//! What `// gml: allow(rule) reason` and `// gml: total` say.

use std::ops::Range;

use gml_lint::Rule;
use gml_syntax::finding::Finding;

use super::placement::{self, Comment};
use crate::parse::Lexed;
use crate::{rules, spelling};

/// One rule's name in a comment, or its `total`.
pub struct Allowance {
    /// With none, it accepts loops under every rule.
    rule: Option<&'static Rule>,
    place: Range<usize>,
    /// A whole function, or the start of a loop's line up to its keyword.
    pub target: Range<usize>,
    /// Whether it is known to be needed, whatever the finder reports.
    pub is_used: bool,
}

type BadComment = Finding<Range<usize>>;

impl Allowance {
    pub fn names(&self, rule: &Rule) -> bool {
        self.rule.map_or(rules::is_about_loops(rule), |own| own.name == rule.name)
    }

    pub fn accepts(&self, rule: &Rule, byte: usize) -> bool {
        self.target.contains(&byte) && self.names(rule)
    }

    pub fn unused(&self) -> BadComment {
        let (headline, help) = match self.rule {
            Some(Rule { name, .. }) => (
                format!("this comment allows `{name}`, which finds nothing here"),
                "remove the rule's name, or the comment if it names no other",
            ),
            None => {
                ("this comment accepts nothing, as no rule finds anything here".into(), "remove it")
            }
        };
        Finding { help: Some(help.to_owned()), ..Finding::new(self.place.clone(), headline) }
    }
}

pub fn find(lexed: &Lexed<'_>) -> (Vec<Allowance>, Vec<BadComment>) {
    let (mut allowances, mut bad_comments) = (Vec::new(), Vec::new());
    for Comment { bytes, words, target } in placement::comments(lexed) {
        let mut complain = |place, headline: String, help: &str| {
            bad_comments.push(Finding { help: Some(help.into()), ..Finding::new(place, headline) });
        };
        let form = "write `// gml: allow(RULE) reason`, or `// gml: total` for every rule";
        let (names, target) = match (names_in(&lexed.text, words), target) {
            (Ok(names), Some(target)) => (names, target),
            (Err(headline), _) => {
                complain(bytes, headline, form);
                continue;
            }
            (_, None) => {
                let headline = "this comment accepts nothing, as it is not on a loop or a function";
                complain(
                    bytes,
                    headline.into(),
                    "move it to the line above the loop or the function",
                );
                continue;
            }
        };
        let allowance =
            |rule, place| Allowance { rule, place, target: target.clone(), is_used: false };
        let Some(names) = names else {
            allowances.push(allowance(None, bytes));
            continue;
        };
        for name in names {
            match rules::named(&lexed.text[name.clone()]) {
                Ok(rule) => allowances.push(allowance(Some(rule), name)),
                Err(headline) => complain(name, headline, "`cargo gml --help` lists the rules"),
            }
        }
    }
    (allowances, bad_comments)
}

/// The bytes of each name in `allow(..)`, or `None` for `total`. The words are those after `gml:`.
fn names_in(text: &str, words: Range<usize>) -> Result<Option<Vec<Range<usize>>>, String> {
    let said = text[words.clone()].trim_start();
    let length = said.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(said.len());
    let (verb, rest) = (&said[..length], said[length..].trim_start());
    match verb {
        "total" => return Ok(None),
        "allow" => {}
        "" => return Err("this comment says neither `allow` nor `total`".to_owned()),
        _ => return Err(spelling::unknown("kind of `// gml:` comment", verb, ["allow", "total"])),
    }
    let list = rest.strip_prefix('(').and_then(|rest| rest.split_once(')'));
    let (list, _) = list.ok_or("this comment has no rules in parentheses after `allow`")?;
    let (mut names, mut start) = (Vec::new(), words.end - rest.len() + 1);
    for entry in list.split(',') {
        let first = start + entry.len() - entry.trim_start().len();
        names.extend(Some(first..first + entry.trim().len()).filter(|name| !name.is_empty()));
        start += entry.len() + 1;
    }
    if names.is_empty() { Err("this comment names no rule".to_owned()) } else { Ok(Some(names)) }
}
