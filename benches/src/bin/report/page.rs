//! Where the results go: the terminal and, if asked, `docs/performance.md`.

use std::fs;

use crate::shell::benches;

pub struct Page {
    pub writes: bool,
}

impl Page {
    /// On the page, a table stands between `<!-- name -->` and `<!-- end -->`.
    pub fn table(&self, name: &str, table: &str) {
        println!("{name}\n\n{table}");
        if !self.writes {
            return;
        }
        let path = benches().join("../docs/performance.md");
        let page = fs::read_to_string(&path).expect("the page exists");
        let (start, end) = (format!("<!-- {name} -->\n"), "<!-- end -->");
        let (before, rest) = page.split_once(&start).expect("the page has a place for each table");
        let (_, after) = rest.split_once(end).expect("each table has an end");
        fs::write(path, format!("{before}{start}{table}{end}{after}"))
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
