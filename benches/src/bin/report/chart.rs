//! The instruction counts as an SVG: a panel of bars for each workload and holder.

use crate::figures::{Figures, GENERATOR_CRATES};

const HOLDERS: [(&str, &str); 2] = [("inlined", "Inlined"), ("boxed", "Box&lt;dyn Stream&gt;")];
const LEFT: usize = 104;
const TOP: usize = 62;
const PANEL_WIDTH: usize = 118;
const LONGEST_BAR: f64 = 76.0;
const ROW: usize = 18;

pub fn draw(counts: &Figures<'_>) -> String {
    let peers = counts.peers("inlined");
    let mut workloads = counts.workloads("inlined");
    workloads.retain(|workload| counts.get(workload, "inlined", "written out").is_some());
    let panel_height = (peers.len() + 2) * ROW;
    let (width, height) = (LEFT + workloads.len() * PANEL_WIDTH, TOP + 2 * panel_height - ROW / 2);

    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {width} {height}' \
         font-family='sans-serif' font-size='12' fill='#222'>\n\
         <rect width='100%' height='100%' fill='#fff'/>\n"
    );
    svg += &heading(
        12,
        22,
        "Instructions per item. Shorter is better; each column has its own scale.",
    );
    for (index, (_, title)) in HOLDERS.iter().enumerate() {
        let top = TOP + index * panel_height;
        svg += &heading(12, top + 10, title);
        for (row, peer) in peers.iter().enumerate() {
            svg += &text(12, top + (row + 1) * ROW + 11, peer);
        }
    }
    for (column, workload) in workloads.iter().enumerate() {
        let x = LEFT + column * PANEL_WIDTH;
        svg += &heading(x, TOP - 10, workload);
        let panels = HOLDERS.map(|(holder, _)| {
            peers.iter().filter_map(|peer| counts.get(workload, holder, peer)).collect::<Vec<_>>()
        });
        let scale = LONGEST_BAR / panels.concat().into_iter().fold(0.0, f64::max);
        for (index, panel) in panels.iter().enumerate() {
            for (row, (peer, count)) in peers.iter().zip(panel).enumerate() {
                let y = TOP + index * panel_height + (row + 1) * ROW;
                let (length, fill) = ((count * scale).ceil() as usize, colour(peer));
                svg += &format!(
                    "<rect x='{x}' y='{y}' width='{length}' height='14' fill='{fill}'/>\n"
                );
                svg += &text(x + length + 4, y + 11, &format!("{count:.0}"));
            }
        }
    }
    svg + "</svg>\n"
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
