//! The files that diagnostics point into, read again to be shown.

use std::collections::BTreeMap;
use std::path::Path;

use gml_lint::Place;

use crate::check::Reading;
use crate::diagnostic::{Diagnostic, WHOLE_FILE};
use crate::find::Input;
use crate::source::{Position, Source};

/// By their indices among the inputs.
pub struct Sources(BTreeMap<usize, (String, Source)>);

/// A place, with the file that it is in.
#[derive(Clone, Copy)]
pub struct Located<'a> {
    pub place: &'a Place,
    /// As it is on disk, so it may hold any character.
    pub name: &'a str,
    pub source: &'a Source,
}

/// Relative to the base. A file outside it gets its full path.
pub fn name(path: &Path, base: Option<&Path>) -> String {
    let relative = base.and_then(|base| path.strip_prefix(base).ok());
    relative.unwrap_or(path).to_string_lossy().into_owned()
}

impl Sources {
    pub fn read(
        diagnostics: &[Diagnostic],
        inputs: &[Input],
        readings: &[Reading],
        base: Option<&Path>,
    ) -> Result<Self, String> {
        let mut sources = BTreeMap::new();
        let labelled = diagnostics.iter().flat_map(Diagnostic::labels).map(|(place, _)| place);
        for &Place { file, .. } in diagnostics.iter().map(|it| &it.finding.place).chain(labelled) {
            if sources.contains_key(&file) {
                continue;
            }
            let path = &inputs[file].path;
            let name = name(path, base);
            let source = match readings[file].fingerprint {
                None => Source::default(),
                Some(fingerprint) => {
                    let same = Source::read(path).ok().filter(|it| it.fingerprint() == fingerprint);
                    same.ok_or_else(|| format!("`{name}` changed while it was checked: run again"))?
                }
            };
            sources.insert(file, (name, source));
        }
        Ok(Sources(sources))
    }

    pub fn locate<'a>(&'a self, place: &'a Place) -> Located<'a> {
        let (name, source) = &self.0[&place.file];
        Located { place, name, source }
    }

    /// A diagnostic's headline, labels, notes and help, for a reader that shows no snippet.
    pub fn in_words(&self, diagnostic: &Diagnostic) -> String {
        let labels =
            diagnostic.labels().map(|(place, text)| format!("{}: {text}", self.locate(place)));
        let children = diagnostic.children().map(|(kind, text)| format!("{}: {text}", kind.name()));
        let lines = [diagnostic.finding.headline.clone()].into_iter().chain(labels).chain(children);
        super::text::lines(&Vec::from_iter(lines).join("\n"))
    }
}

impl Located<'_> {
    pub fn is_whole_file(self) -> bool {
        self.place.bytes == WHOLE_FILE
    }

    pub fn start(self) -> Position {
        self.source.position(self.place.bytes.start)
    }

    pub fn end(self) -> Position {
        self.source.position(self.place.bytes.end)
    }

    /// With `/` between folders, on any system.
    pub fn portable_name(self) -> String {
        self.name.replace(std::path::MAIN_SEPARATOR, "/")
    }
}

/// `src/lib.rs:7:9`
impl std::fmt::Display for Located<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&super::text::line(self.name))?;
        let Position { line, column } = self.start();
        if self.is_whole_file() { Ok(()) } else { write!(f, ":{line}:{column}") }
    }
}
