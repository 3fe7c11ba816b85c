//! Markdown tables, and the figures that go into `docs/performance.md` if that is asked for.

use std::fs;

use gml_benches::shell::benches;

pub struct Page {
    pub writes: bool,
}

impl Page {
    pub fn machine(&self, machine: &str) {
        self.replace_line("Measured on ", &format!("{}.", machine.trim_end()));
    }

    /// Fills in the row of the page's table that starts with these two cells.
    pub fn row(&self, measure: &str, against: &str, [gml, other]: [f64; 2], decimals: usize) {
        let figures = format!("{gml:.decimals$} | {other:.decimals$} |");
        self.replace_line(&format!("| {measure} | {against} | "), &figures);
    }

    fn replace_line(&self, start: &str, rest: &str) {
        if !self.writes {
            return;
        }
        let path = benches().join("../docs/performance.md");
        let page = fs::read_to_string(&path).expect("the page exists");
        let line = page.lines().find(|line| line.starts_with(start));
        let line = line.unwrap_or_else(|| panic!("no line of the page starts with {start:?}"));
        fs::write(path, page.replacen(line, &format!("{start}{rest}"), 1))
            .expect("the page is writable");
    }

    pub fn chart(&self, svg: &str) {
        if self.writes {
            fs::write(benches().join("../docs/performance.svg"), svg).expect("docs is writable");
        }
    }
}

pub fn markdown(header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let alignment = "--:|".repeat(header.len() - 1);
    let mut table = format!("| {} |\n|---|{alignment}\n", header.join(" | "));
    for row in rows {
        table += &format!("| {} |\n", row.join(" | "));
    }
    table
}
