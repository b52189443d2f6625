//! The bar chart of time against Node, as SVG.

use crate::report::times;

/// Times as fractions of Node's.
pub struct Bar<'a> {
    pub label: &'a str,
    pub ours: f64,
    pub rust: f64,
}

const WIDTH: f64 = 720.0;
const LEFT: f64 = 140.0;
const PLOT_WIDTH: f64 = 510.0;
const TOP: f64 = 92.0;
const ROW: f64 = 28.0;
/// Bars are cut off here, so that one outlier does not flatten the rest. Their labels stay true.
const LONGEST: f64 = 4.0;

/// It paints its own background, so that it can be read on a dark page.
const STYLE: &str = "<style>
text { font: 13px Helvetica, Arial, sans-serif; fill: #1f2328 }
.title { font-size: 16px; font-weight: bold }
.mean text { font-weight: bold }
.note { font-size: 12px; fill: #59636e }
.ours { fill: #2563c9 }
.rust { fill: #b6bec8 }
.grid { stroke: #e4e8ec }
.node { stroke: #c2410c; stroke-width: 1.5 }
.paper { fill: #fff }
</style>";

pub fn draw(bars: &[Bar<'_>], mean: &Bar<'_>) -> String {
    let longest = bars.iter().map(|bar| bar.ours.max(bar.rust)).fold(1.0, f64::max).min(LONGEST);
    let step = if longest > 2.0 { 0.5 } else { 0.25 };
    let steps = (longest / step).ceil();
    let scale = Scale { end: steps * step };
    let mean_top = TOP + ROW * (bars.len() as f64 + 0.4);
    let bottom = mean_top + ROW;
    let height = bottom + 36.0;

    let mut svg = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height:.0}" width="{WIDTH}" height="{height:.0}" role="img">"#
        ),
        "<title>The time of each benchmark program, as a fraction of Node's</title>".into(),
        STYLE.into(),
        rectangle("paper", 0.0, 0.0, WIDTH, height),
        text("title", "start", 20.0, 30.0, "Time against Node (shorter is faster)"),
        rectangle("ours", 20.0, 44.0, 12.0, 12.0),
        text("note", "start", 38.0, 54.5, "ZuzuScript built by zz2rs"),
        rectangle("rust", 200.0, 44.0, 12.0, 12.0),
        text("note", "start", 218.0, 54.5, "hand-written Rust"),
    ];
    for ratio in (0..=steps as u32).map(|tick| f64::from(tick) * step) {
        let x = LEFT + scale.length(ratio);
        let class = if ratio == 1.0 { "node" } else { "grid" };
        let top = TOP - 6.0;
        svg.push(format!(r#"<path class="{class}" d="M{x:.1} {top}V{bottom:.1}"/>"#));
        svg.push(text("note", "middle", x, bottom + 18.0, &format!("{ratio}×")));
    }
    svg.push(text("note", "middle", LEFT + scale.length(1.0), TOP - 12.0, "Node"));
    for (at, bar) in bars.iter().enumerate() {
        svg.push(scale.row("program", bar, TOP + ROW * at as f64));
    }
    svg.push(scale.row("mean", mean, mean_top));
    svg.join("\n") + "\n</svg>\n"
}

struct Scale {
    end: f64,
}

impl Scale {
    fn length(&self, ratio: f64) -> f64 {
        PLOT_WIDTH * ratio.min(self.end) / self.end
    }

    fn row(&self, class: &str, bar: &Bar<'_>, top: f64) -> String {
        let (length, figure) = (self.length(bar.ours), times(bar.ours));
        let parts = [
            text("label", "end", LEFT - 10.0, top + 15.0, bar.label),
            rectangle("ours", LEFT, top, length, 14.0),
            rectangle("rust", LEFT, top + 15.0, self.length(bar.rust), 6.0),
            // Keeps the grid from running through the figure.
            rectangle("paper", LEFT + length + 3.0, top, 42.0, 14.0),
            text("figure", "start", LEFT + length + 6.0, top + 11.5, &figure),
        ];
        format!("<g class=\"{class}\">{}</g>", parts.concat())
    }
}

fn rectangle(class: &str, x: f64, y: f64, width: f64, height: f64) -> String {
    let size = format!(r#"width="{width:.1}" height="{height:.1}""#);
    format!(r#"<rect class="{class}" x="{x:.1}" y="{y:.1}" {size}/>"#)
}

fn text(class: &str, anchor: &str, x: f64, y: f64, words: &str) -> String {
    format!(r#"<text class="{class}" x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{words}</text>"#)
}
