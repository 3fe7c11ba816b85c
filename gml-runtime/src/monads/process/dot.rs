//! Writes a transition system in Graphviz's DOT language.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::{format, string::String, vec};
use core::fmt::Debug;

use super::partition::Partition;
use super::system::{ENDED, Explorer, Label, System};
use crate::Outcome;
use crate::monads::bases::BuiltIn;
use crate::monads::limit::{Budget, Reader};
use crate::monads::{LimitExceeded, MoreReaders, Resumption, Value};

/// Graphviz refuses a quoted string of more than 16 kB, and cannot lay out a very wide label.
const CHARACTERS_PER_LINE: usize = 80;

pub(super) fn draw<B: BuiltIn, A: Value + Debug, R: Value + Debug, X: Value + Debug>(
    process: &MoreReaders<Resumption<B, A>, R, X>,
    depth: usize,
) -> Result<String, LimitExceeded> {
    let mut budget = Budget::new(process.limit, Reader::ToDepth);
    let mut explorer = Explorer::new([process.thread()], B::DIALECT);
    explorer.deepen_to(depth, &mut budget)?;
    let describe = |label: Label<&A, &Outcome<R, X>>| match label {
        Label::Output(output) => Label::Output(format!("{output:?}")),
        Label::End(Outcome::Ret(result)) => Label::End(format!("ret {result:?}")),
        Label::End(Outcome::Raise(raised)) => Label::End(format!("raise {raised:?}")),
        Label::Unexplored => Label::Unexplored,
    };
    Ok(write(&explorer.system(describe, &mut budget)?))
}

#[inline]
fn write(system: &System<Label<String, String>, 1>) -> String {
    let [root] = system.roots;
    let mut partition = Partition::new(&system.moves);
    while partition.refine(&system.moves) {}

    let mut dot = String::from("digraph {\n");
    dot += "  node [shape=circle, label=\"\", width=0.25];\n";
    dot += "  start [shape=point, width=0.05];\n  start -> s0;\n";
    // One state stands for each block, and is named by its position here.
    let mut drawn = vec![root];
    let mut names = BTreeMap::from([(partition.block(root), 0)]);
    let mut name = 0;
    while let Some(&state) = drawn.get(name) {
        let mut arrows = BTreeSet::new();
        for &(label, target) in &system.moves[state] {
            let target = (target != ENDED).then(|| {
                *names.entry(partition.block(target)).or_insert_with(|| {
                    drawn.push(target);
                    drawn.len() - 1
                })
            });
            arrows.insert((label, target));
        }
        for (label, target) in arrows {
            dot += &match (&system.labels[label as usize], target) {
                (Label::Output(text), Some(target)) => {
                    format!("  s{name} -> s{target} [label={}];\n", quote(text))
                }
                (Label::End(text), _) => format!(
                    "  s{name}_{label} [shape=box, label={}];\n  s{name} -> s{name}_{label};\n",
                    quote(text)
                ),
                _ => format!("  s{name} [shape=plaintext, label=\"…\"];\n"),
            };
        }
        name += 1;
    }
    dot + "}\n"
}

/// A DOT string that shows as `text`.
fn quote(text: &str) -> String {
    let mut quoted = String::from('"');
    for (position, character) in text.chars().enumerate() {
        if position > 0 && position % CHARACTERS_PER_LINE == 0 {
            quoted += "\\n\" + \"";
        }
        match character {
            '"' => quoted += "\\\"",
            '\\' => quoted += "\\\\",
            '\n' => quoted += "\\n",
            // Graphviz reads HTML entities in any label.
            '&' => quoted += "&amp;",
            _ if character.is_control() => quoted += &format!("\\\\u{{{:x}}}", character as u32),
            _ => quoted.push(character),
        }
    }
    quoted + "\""
}
