//! The exceptions, loops and labels that are in scope.

use crate::mistake::Mistake;
use crate::syntax::Label;
use crate::tokens::Token;

#[derive(Default)]
pub struct Scope<'t> {
    entries: Vec<(Entry<'t>, Label)>,
    labels: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Entry<'t> {
    Exception(&'t str),
    /// The `with` block of a `handle`, which binds nothing but is a labelled block when expanded.
    Handler,
    Loop(Option<&'t str>),
    Block(&'t str),
    /// A `macro_rules!`, which may be called inside other loops than those round its definition.
    Template,
    /// The arguments of a macro of the body that has a loop, where a jump may be that loop's.
    LoopingMacro,
}

impl<'t> Scope<'t> {
    pub fn labels(&self) -> usize {
        self.labels
    }

    pub fn new_label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels - 1)
    }

    pub fn push(&mut self, entry: Entry<'t>, label: Label) {
        self.entries.push((entry, label));
    }

    pub fn pop(&mut self) {
        self.entries.pop();
    }

    fn innermost(&self, wanted: impl Fn(Entry<'t>) -> bool) -> Option<Label> {
        self.entries.iter().rev().find(|(entry, _)| wanted(*entry)).map(|&(_, label)| label)
    }

    pub fn find_exception(&self, name: &str) -> Option<Label> {
        let name = name.trim_start_matches("r#");
        self.innermost(|entry| match entry {
            Entry::Exception(bound) => bound.trim_start_matches("r#") == name,
            _ => false,
        })
    }

    pub fn exception(&self, name: &Token) -> Result<Label, Mistake> {
        self.find_exception(name.text()).ok_or_else(|| self.unknown_exception(name))
    }

    fn unknown_exception(&self, name: &Token) -> Mistake {
        let mut known = Vec::new();
        for (entry, _) in self.entries.iter().rev() {
            if let Entry::Exception(exception) = entry {
                let quoted = format!("`{exception}`");
                if !known.contains(&quoted) {
                    known.push(quoted);
                }
            }
        }
        let in_scope = if known.is_empty() {
            "no exception is in scope".to_owned()
        } else {
            format!("in scope: {}", known.join(", "))
        };
        let text = name.text();
        let message = format!(
            "unknown exception `{text}`; {in_scope}\n\
             help: catch it with `handle {text} in {{ .. }} with {{ .. }}`, \
             or let it leave the body with the header `raises [{text}];`"
        );
        Mistake::at(name, message)
    }

    pub fn labelled(&self, name: &str, is_break: bool) -> Option<Label> {
        self.innermost(|entry| {
            entry == Entry::Loop(Some(name)) || (is_break && entry == Entry::Block(name))
        })
    }

    pub fn innermost_loop(&self) -> Option<Label> {
        let in_reach = self.entries.iter().rev().take_while(|(entry, _)| *entry != Entry::Template);
        in_reach
            .filter(|(entry, _)| matches!(entry, Entry::Loop(_)))
            .map(|&(_, label)| label)
            .next()
    }

    pub fn is_in_template(&self) -> bool {
        self.innermost(|entry| entry == Entry::Template).is_some()
    }

    /// Whether a `handle` or `handleit` stands between here and the innermost loop. Where a macro may put
    /// its own loop there too, that loop is not known, and a label could send the jump to another.
    pub fn is_in_handle(&self) -> bool {
        let entries = self.entries.iter().rev().map(|&(entry, _)| entry);
        let mut in_lap = entries.take_while(|entry| !matches!(entry, Entry::Loop(_)));
        matches!(self.entries.last(), Some((Entry::Exception(_) | Entry::Handler, _)))
            && !in_lap.any(|entry| entry == Entry::LoopingMacro)
    }
}
