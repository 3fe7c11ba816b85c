//! What a workspace defines, and what is worked out from that when a lap first needs it.

mod calls;
mod inference;
mod names;
mod summary;
mod types;

use std::path::PathBuf;
use std::sync::OnceLock;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::tree::{ExprId, Function, Name, Tree, TypeDefinition};
use crate::words;
pub use calls::{Callee, Target};
pub use inference::Types;
pub use summary::{Changes, Summary};
pub use types::Ty;

/// How many calls deep the finder looks.
pub const DEPTH: usize = 3;

/// One file of a workspace.
pub struct File {
    pub tree: Tree,
    /// The name of its package. Calls are looked up there first.
    pub package: String,
    /// Its stem or folder names the module, for calls such as `net::connect()`. Of two items that a
    /// path fits, the one in the nearer file is taken.
    pub path: PathBuf,
    /// The project's own names for calls that always wait, for the calls in this file.
    pub waits: Vec<String>,
}

/// A function, a type or an import: its file, and its place among that file's.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ItemId {
    pub file: usize,
    pub index: usize,
}

/// Items by their package and name, or by their owner and name.
type Table = FxHashMap<(Name, Name), Vec<ItemId>>;

#[derive(Default)]
pub struct Index {
    files: Vec<IndexedFile>,
    packages: FxHashSet<Name>,
    /// The packages that have no operating system under them.
    firmware: FxHashSet<Name>,
    /// (package, module).
    modules: FxHashSet<(Name, Name)>,
    functions: Table,
    types: Table,
    /// The `pub use`s.
    exports: Table,
    /// By owner, and by the trait that they implement.
    methods: Table,
    /// The methods again, by package.
    namesakes: Table,
    /// The traits that each (package, type) implements.
    traits: FxHashMap<(Name, Name), Vec<Name>>,
    /// Whether every macro of a name is inert.
    macros: FxHashMap<Name, bool>,
}

struct IndexedFile {
    source: File,
    /// As a path spells it.
    package: Name,
    module: Name,
    caches: Box<[OnceLock<Box<Cache>>]>,
}

/// What has been worked out about one function. None of it depends on the order of the questions.
#[derive(Default)]
struct Cache {
    callees: OnceLock<FxHashMap<ExprId, Callee>>,
    /// One for each depth that is left.
    summaries: [OnceLock<Summary>; DEPTH],
}

impl Index {
    pub fn new(files: Vec<File>) -> Self {
        let mut index = Index::default();
        files.into_iter().for_each(|file| index.add(file));
        index
    }

    fn add(&mut self, source: File) {
        let (file, tree) = (self.files.len(), &source.tree);
        let (package, module) = (Name::from(&source.package.replace('-', "_")), module_of(&source));
        let enter = |table: &mut Table, key, index| {
            table.entry(key).or_default().push(ItemId { file, index })
        };
        self.packages.insert(package);
        self.firmware.extend(tree.is_no_std.then_some(package));
        self.modules.insert((package, module));
        for (index, function) in tree.functions.iter().enumerate() {
            self.modules.extend(function.module.map(|module| (package, module)));
            let Some(owner) = function.owner else {
                enter(&mut self.functions, (package, function.name), index);
                continue;
            };
            enter(&mut self.methods, (owner, function.name), index);
            enter(&mut self.namesakes, (package, function.name), index);
            if let Some(implemented) = function.implements {
                enter(&mut self.methods, (implemented, function.name), index);
                let traits = self.traits.entry((package, owner)).or_default();
                if !traits.contains(&implemented) {
                    traits.push(implemented);
                }
            }
        }
        for (index, definition) in tree.types.iter().enumerate() {
            enter(&mut self.types, (package, definition.name), index);
        }
        for (index, import) in tree.imports.iter().enumerate().filter(|(_, it)| it.is_public) {
            enter(&mut self.exports, (package, import.name), index);
        }
        for definition in &tree.macros {
            *self.macros.entry(definition.name).or_insert(true) &= definition.is_inert;
        }
        let caches = tree.functions.iter().map(|_| OnceLock::new()).collect();
        self.files.push(IndexedFile { source, package, module, caches });
    }

    pub fn tree(&self, file: usize) -> &Tree {
        &self.files[file].source.tree
    }

    pub fn function(&self, id: ItemId) -> &Function {
        &self.tree(id.file).functions[id.index]
    }

    pub fn definition(&self, id: ItemId) -> &TypeDefinition {
        &self.tree(id.file).types[id.index]
    }

    /// Whether a file's code runs with no operating system, where polling and halting are usual.
    pub fn is_firmware(&self, file: usize) -> bool {
        self.firmware.contains(&self.files[file].package)
    }

    /// Whether a file is in a package of benchmarks, which spin so as not to measure the scheduler.
    pub fn is_benchmark(&self, file: usize) -> bool {
        words::has(&self.files[file].package, &["bench", "benches", "benchmark", "benchmarks"])
    }

    /// Whether a macro may wait or jump, if the workspace defines it.
    pub fn macro_affects_control(&self, name: Name) -> Option<bool> {
        self.macros.get(&name).map(|is_inert| !is_inert)
    }

    fn cache(&self, id: ItemId) -> &Cache {
        self.files[id.file].caches[id.index].get_or_init(Box::default)
    }
}

fn module_of(file: &File) -> Name {
    let is_of_folder = file.path.ends_with("mod.rs");
    let name = if is_of_folder {
        file.path.parent().and_then(|it| it.file_name())
    } else {
        file.path.file_stem()
    };
    Name::from(&name.unwrap_or_default().to_string_lossy())
}
