//! A scratch folder, and a run of the command in it.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use cargo_metadata::{CompilerMessage, Message};
use tempfile::TempDir;

/// One line with one finding, at `continue`.
pub const SPIN: &str = "async fn f() { loop { if a() { continue; } sleep(d).await; } }\n";
pub const CLEAN: &str = "async fn f() { loop { sleep(d).await; } }\n";

pub fn manifest(name: &str) -> String {
    format!("[package]\nname = \"{name}\"\nversion = \"0.1.0\"\nedition = \"2024\"\n")
}

pub struct Project(TempDir);

impl Project {
    pub fn new(files: &[(&str, &str)]) -> Self {
        let project = Project(TempDir::new().unwrap());
        files.iter().for_each(|(name, text)| project.write(name, text));
        project
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        let path = self.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_cargo-gml"));
        command.args(arguments).current_dir(self.path());
        command.env_remove("CARGO_TERM_COLOR").env_remove("CLICOLOR_FORCE");
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        Run::of(&mut self.command(arguments))
    }

    pub fn json(&self, arguments: &[&str]) -> Vec<CompilerMessage> {
        Run::of(self.command(arguments).arg("--message-format=json")).messages()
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
