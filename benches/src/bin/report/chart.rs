//! The instruction counts as an SVG: a panel of bars for each workload and holder.

use crate::figures::{Figures, GENERATOR_CRATES};

const HOLDERS: [(&str, &str); 2] = [("inlined", "Inlined"), ("boxed", "Boxed")];
const LEFT: usize = 104;
const TOP: usize = 40;
const COLUMNS: usize = 5;
const PANEL_WIDTH: usize = 140;
const LONGEST_BAR: f64 = 94.0;
const ROW: usize = 16;

pub fn draw(counts: &Figures<'_>) -> String {
    let peers = counts.peers("inlined");
    let mut workloads = counts.workloads("inlined");
    workloads.retain(|workload| counts.get(workload, "inlined", "written out").is_some());
    let band_height = (2 * (peers.len() + 1) + 2) * ROW;
    let width = LEFT + COLUMNS * PANEL_WIDTH;
    let height = TOP + workloads.len().div_ceil(COLUMNS) * band_height;

    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {width} {height}' \
         font-family='sans-serif' font-size='12' fill='#222'>\n\
         <rect width='100%' height='100%' fill='#fff'/>\n"
    );
    svg += &heading(
        12,
        22,
        "Instructions per item. Shorter is better; each workload has its own scale.",
    );
    for (index, workloads) in workloads.chunks(COLUMNS).enumerate() {
        svg += &band(counts, workloads, TOP + index * band_height);
    }
    svg + "</svg>\n"
}

/// Workloads side by side, each with a panel for each holder.
fn band(counts: &Figures<'_>, workloads: &[&str], top: usize) -> String {
    let peers = counts.peers("inlined");
    // Each panel has a row for its title, and then one for each peer.
    let row_top =
        |panel: usize, row: usize| top + panel * ((peers.len() + 1) * ROW + 8) + row * ROW;
    let mut svg = format!(
        "<rect x='12' y='{}' width='{}' height='1' fill='#ccc'/>\n",
        top - 6,
        LEFT + COLUMNS * PANEL_WIDTH - 24
    );
    for (panel, (_, title)) in HOLDERS.iter().enumerate() {
        svg += &heading(12, row_top(panel, 0) + 11, title);
        for (row, peer) in peers.iter().enumerate() {
            svg += &text(12, row_top(panel, row + 1) + 11, peer);
        }
    }
    for (column, workload) in workloads.iter().enumerate() {
        let x = LEFT + column * PANEL_WIDTH;
        svg += &heading(x, top + 11, workload);
        let panels = HOLDERS.map(|(holder, _)| {
            peers.iter().filter_map(|peer| counts.get(workload, holder, peer)).collect::<Vec<_>>()
        });
        let scale = LONGEST_BAR / panels.concat().into_iter().fold(0.0, f64::max);
        for (panel, counts) in panels.iter().enumerate() {
            for (row, (peer, count)) in peers.iter().zip(counts).enumerate() {
                let y = row_top(panel, row + 1);
                let (length, fill) = ((count * scale).ceil() as usize, colour(peer));
                svg += &format!(
                    "<rect x='{x}' y='{y}' width='{length}' height='13' fill='{fill}'/>\n"
                );
                svg += &text(x + length + 4, y + 11, &format!("{count:.0}"));
            }
        }
    }
    svg
}

fn colour(peer: &str) -> &'static str {
    match peer {
        "gml" => "#d9480f",
        _ if GENERATOR_CRATES.contains(&peer) => "#5b7fa6",
        _ => "#adb5bd",
    }
}

fn text(x: usize, y: usize, words: &str) -> String {
    format!("<text x='{x}' y='{y}'>{words}</text>\n")
}

fn heading(x: usize, y: usize, words: &str) -> String {
    text(x, y, &format!("<tspan font-weight='bold'>{words}</tspan>"))
}
