//! Writes a transition system in Graphviz's DOT language.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::{format, string::String, vec};

use super::partition::Partition;
use super::system::{Label, State, System};

/// Graphviz refuses a quoted string of more than 16 kB, and cannot lay out a very wide label.
const CHARACTERS_PER_LINE: usize = 80;

pub(super) fn draw(system: &System<Label<String, String>>, root: State) -> String {
    let mut partition = Partition::new(&system.moves);
    while partition.refine() {}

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
            let target = target.map(|target| {
                *names.entry(partition.block(target)).or_insert_with(|| {
                    drawn.push(target);
                    drawn.len() - 1
                })
            });
            arrows.insert((label, target));
        }
        for (label, target) in arrows {
            dot += &match (&system.labels[label], target) {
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
