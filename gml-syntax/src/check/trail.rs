//! Finding what to point at: the branch or the jump that skipped the guard.

use std::collections::HashSet;
use std::rc::Rc;

use crate::flow::{Site, SiteKind, Stall};
use crate::tokens::Token;

/// A jump to the head of a loop, or out of the body, that no guard has come before.
pub struct WayBack<'t> {
    pub site: Site<'t>,
    /// The branches that skipped a guard on the way here.
    pub skipped_at: Vec<Site<'t>>,
    /// Whether control chose this jump after those branches.
    pub is_later_choice: bool,
    /// The call that best explains why this path has no guard.
    pub stall: Option<Stall<'t>>,
    pub conditions: Vec<&'t [Token]>,
}

/// The branches that most recently went round a guard which another branch took.
#[derive(Clone, Default)]
pub struct Trail<'t> {
    time: usize,
    sites: Rc<Vec<Site<'t>>>,
}

impl<'t> Trail<'t> {
    /// The branches, if they were taken after `time`.
    pub fn since(&self, time: usize) -> &[Site<'t>] {
        if self.time > time { &self.sites } else { &[] }
    }
}

/// The trail where some paths meet without a guard. A branch within a path is a better culprit
/// than the path itself.
pub fn blame<'t>(
    paths: &[(&Trail<'t>, Option<Site<'t>>)],
    forked: usize,
    now: usize,
) -> Option<Trail<'t>> {
    let mut sites = Vec::new();
    let mut followed = HashSet::new();
    for &(trail, site) in paths {
        match trail.since(forked) {
            [] => sites.extend(site),
            inner if followed.insert(trail.time) => sites.extend(inner),
            _ => {}
        }
    }
    sort_sites(&mut sites);
    (!sites.is_empty()).then(|| Trail { time: now, sites: Rc::new(sites) })
}

#[derive(Clone)]
pub struct Culprit<'t> {
    pub site: Site<'t>,
    pub conditions: Vec<&'t [Token]>,
}

/// One culprit for each mistake behind a loop's unguarded ways back.
pub fn culprits<'t>(ways_back: &[WayBack<'t>], loop_has_guard: bool) -> Vec<Culprit<'t>> {
    if !loop_has_guard {
        // The one mistake is that there is no guard. Any way back that is surely there shows it.
        let plainest = ways_back.iter().min_by_key(|way| (way.conditions.len(), way.site.kind));
        return Vec::from_iter(
            plainest.map(|way| Culprit { site: way.site, conditions: way.conditions.clone() }),
        );
    }

    let (by_branch, by_jump): (Vec<&WayBack>, Vec<_>) = ways_back.iter().partition(|way| {
        !way.skipped_at.is_empty() && (way.site.kind == SiteKind::EndOfLap || !way.is_later_choice)
    });
    let mut culprits = Vec::new();
    for way in by_branch {
        let culprit = |&site| Culprit { site, conditions: way.conditions.clone() };
        culprits.extend(way.skipped_at.iter().map(culprit));
    }
    let mut branches: Vec<_> = culprits.iter().map(|culprit| culprit.site).collect();
    sort_sites(&mut branches);
    for way in by_jump {
        let is_mended_with_branches = !way.skipped_at.is_empty()
            && way
                .skipped_at
                .iter()
                .all(|site| branches.binary_search_by_key(&site.key(), Site::key).is_ok());
        if !is_mended_with_branches {
            culprits.push(Culprit { site: way.site, conditions: way.conditions.clone() });
        }
    }
    let mut sorted: Vec<Culprit> = Vec::new();
    for culprit in culprits {
        sorted.insert(
            sorted.partition_point(|other| other.site.key() <= culprit.site.key()),
            culprit,
        );
    }
    sorted
}

/// Leaves each site once, in the order of the source. It is the checker's one sort, as every type that is sorted
/// adds to each user's build.
pub fn sort_sites(sites: &mut Vec<Site<'_>>) {
    sites.sort_unstable_by_key(Site::key);
    sites.dedup_by_key(|site| site.key());
}
