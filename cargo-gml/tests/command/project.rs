//! A scratch folder, and a run of the command in it.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use cargo_metadata::{CompilerMessage, Message};
use tempfile::TempDir;

/// One line with one finding, at `continue`.
pub const SPIN: &str = "async fn f() { loop { if a() { continue; } sleep(d).await; } }\n";
/// The same where the check refuses it by default, and no other rule finds anything.
pub const REFUSED: &str = "fn f() { gml! { loop { sleep(d).await; } } }\n";
pub const CLEAN: &str = "async fn f() { loop { sleep(d).await; } }\n";

pub fn manifest(name: &str) -> String {
    format!("[package]\nname = \"{name}\"\nversion = \"0.1.0\"\nedition = \"2024\"\n")
}

pub struct Project {
    folder: TempDir,
    /// Those that every run starts with.
    flags: Vec<String>,
}

impl Project {
    pub fn new(files: &[(&str, &str)]) -> Self {
        let project = Project { folder: TempDir::new().unwrap(), flags: Vec::new() };
        files.iter().for_each(|(name, text)| project.write(name, text));
        project
    }

    /// Its runs hold all async code to `unguarded`, and allow the finder's rules.
    pub fn for_check(files: &[(&str, &str)]) -> Self {
        let allowed = gml_lint::RULES.iter().map(|rule| format!("-A{}", rule.name));
        Project {
            flags: allowed.chain(["-Dunguarded".to_owned()]).collect(),
            ..Project::new(files)
        }
    }

    pub fn path(&self) -> &Path {
        self.folder.path()
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        let path = self.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_cargo-gml"));
        command.args(&self.flags).args(arguments).current_dir(self.path());
        command.env_remove("CARGO_TERM_COLOR").env_remove("CLICOLOR_FORCE");
        command.env_remove("CARGO_TERM_PROGRESS_WHEN");
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        Run::of(&mut self.command(arguments))
    }

    pub fn json(&self, arguments: &[&str]) -> Vec<CompilerMessage> {
        Run::of(self.command(arguments).arg("--message-format=json")).messages()
    }

    /// `LINE LEVEL RULE` for each diagnostic, in order.
    pub fn found(&self, arguments: &[&str]) -> Vec<String> {
        let describe = |CompilerMessage { message, .. }| {
            let level = format!("{:?}", message.level).to_lowercase();
            format!("{} {level} {}", message.spans[0].line_start, message.code.unwrap().code)
        };
        self.json(arguments).into_iter().map(describe).collect()
    }

    /// The file of each diagnostic, in order.
    pub fn flagged(&self, arguments: &[&str]) -> Vec<String> {
        let messages = self.json(arguments);
        messages.iter().map(|it| it.message.spans[0].file_name.replace('\\', "/")).collect()
    }
}

#[derive(Debug)]
pub struct Run {
    /// There is none after a crash.
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let Output { status, stdout, stderr } = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run { code: status.code(), stdout: text(stdout), stderr: text(stderr) }
    }

    pub fn summary(&self) -> &str {
        self.stdout.lines().last().unwrap_or_else(|| panic!("no summary: {self:?}"))
    }

    pub fn messages(&self) -> Vec<CompilerMessage> {
        let all: Vec<_> = Message::parse_stream(self.stdout.as_bytes()).flatten().collect();
        assert!(matches!(all.last(), Some(Message::BuildFinished(_))), "{self:?}");
        let messages = all.into_iter().filter_map(|message| match message {
            Message::CompilerMessage(message) => Some(message),
            Message::TextLine(line) => panic!("not one of cargo's messages: {line}"),
            _ => None,
        });
        messages.collect()
    }
}
