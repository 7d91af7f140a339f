//! Newton polygons in SVG: that of a polynomial is the Minkowski sum of those of its factors.

use std::fmt::Write;

use polycleave::{Factorization, Poly};
use polycleave_poly::polytope::convex_hull;

use crate::failure::Failure;

/// The longer side of the largest plot, and the most for one step of an exponent.
const PLOT: f64 = 220.0;
const LONGEST_STEP: f64 = 36.0;
const SMALLEST_PLOT: f64 = 24.0;
/// Room on the left of a plot, on its right, above it, and below it for the caption.
const MARGINS: [f64; 4] = [34.0, 30.0, 32.0, 52.0];
/// Room for the sign between two panels.
const GAP: f64 = 44.0;
const ROW: f64 = 1000.0;

/// With more terms only the vertices are marked, and with more characters a caption is a name.
const MOST_DOTS: usize = 2000;
const LONGEST_CAPTION: usize = 44;
const CAPTION_CHARACTER: f64 = 5.6;

const INK: &str = "#1f4e79";
const FILL: &str = "#dbe8f4";

type Point = (i64, i64);

/// The positions of the two variables that are drawn.
pub fn axes(f: &Poly) -> Result<[usize; 2], Failure> {
    let degrees = f.degrees();
    let positions =
        (0..degrees.len()).filter(|&position| degrees.len() == 2 || degrees[position] > 0);
    <[usize; 2]>::try_from(positions.collect::<Vec<_>>()).ok().filter(|_| !f.is_zero()).ok_or_else(
        || Failure::usage("polygon takes a polynomial in two variables that is not zero"),
    )
}

struct Panel {
    points: Vec<Point>,
    extent: Point,
    /// The length of a step in each exponent.
    scale: (f64, f64),
    /// Markup, and its width.
    caption: (String, f64),
    /// What stands before it: `=`, `+`, or `+ 2` for a square.
    sign: String,
}

impl Panel {
    fn new(f: &Poly, [x, y]: [usize; 2], name: &str, sign: String) -> Self {
        let mut points: Vec<Point> = f.terms().map(|(e, _)| (e[x].into(), e[y].into())).collect();
        points.dedup();
        let extent = points.iter().fold((1, 1), |(a, b), &(i, j)| (i.max(a), j.max(b)));
        let text = Some(f).filter(|f| f.terms().len() <= LONGEST_CAPTION).map(Poly::to_string);
        let caption = match text.filter(|text| text.len() <= LONGEST_CAPTION) {
            Some(text) => (typeset(&text), CAPTION_CHARACTER * text.len() as f64),
            None => (format!("{} ({} terms)", italic(name), points.len()), 130.0),
        };
        Self { points, extent, scale: (1.0, 1.0), caption, sign }
    }

    /// Takes the common scale, magnified if the plot would be too small to read.
    fn fit(&mut self, (x, y): (f64, f64)) {
        let longer = (self.extent.0 as f64 * x).max(self.extent.1 as f64 * y);
        let zoom = if longer < SMALLEST_PLOT { 2.0 * SMALLEST_PLOT / longer } else { 1.0 };
        self.scale = (x * zoom, y * zoom);
    }

    fn gap(&self) -> f64 {
        if self.sign.is_empty() { 0.0 } else { GAP }
    }

    fn size(&self) -> (f64, f64) {
        let scale = self.scale;
        let width = self.extent.0 as f64 * scale.0 + MARGINS[0] + MARGINS[1];
        (width.max(self.caption.1), self.extent.1 as f64 * scale.1 + MARGINS[2] + MARGINS[3])
    }

    /// Draws around the origin of the exponents.
    fn draw(&self, svg: &mut String, names: [&str; 2]) -> std::fmt::Result {
        let scale = self.scale;
        let at = |&(i, j): &Point| (i as f64 * scale.0, 0.0 - j as f64 * scale.1);
        let (right, top) = at(&self.extent);
        for i in ticks(self.extent.0, scale.0) {
            let x = at(&(i, 0)).0;
            writeln!(svg, r##"<path d="M{x:.1} 3V{top:.1}" stroke="#ddd"/>"##)?;
            writeln!(svg, r#"<text x="{x:.1}" y="16" font-size="11">{i}</text>"#)?;
        }
        for j in ticks(self.extent.1, scale.1).skip(1) {
            let y = at(&(0, j)).1;
            writeln!(svg, r##"<path d="M-3 {y:.1}H{right:.1}" stroke="#ddd"/>"##)?;
            let y = y + 4.0;
            writeln!(
                svg,
                r#"<text x="-8" y="{y:.1}" font-size="11" text-anchor="end">{j}</text>"#
            )?;
        }
        let (end_x, end_y) = (right + 12.0, top - 12.0);
        writeln!(
            svg,
            r#"<path d="M0 {end_y:.1}V0H{end_x:.1}" fill="none" stroke="black" stroke-width="0.8"/>"#
        )?;
        writeln!(
            svg,
            r#"<text x="{:.1}" y="4" text-anchor="start">{}</text>"#,
            end_x + 3.0,
            italic(names[0])
        )?;
        writeln!(svg, r#"<text x="0" y="{:.1}">{}</text>"#, end_y - 6.0, italic(names[1]))?;
        let hull = convex_hull(&self.points);
        let corners: Vec<_> = hull.iter().map(at).map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
        let style =
            format!(r#"fill="{FILL}" fill-opacity="0.7" stroke="{INK}" stroke-width="1.5""#);
        writeln!(svg, r#"<polygon points="{}" {style}/>"#, corners.join(" "))?;
        for point in if self.points.len() <= MOST_DOTS { &self.points } else { &hull } {
            let ((x, y), fill) = (at(point), if hull.contains(point) { INK } else { "white" });
            writeln!(
                svg,
                r#"<circle cx="{x:.1}" cy="{y:.1}" r="2.8" fill="{fill}" stroke="{INK}"/>"#
            )?;
        }
        writeln!(svg, r#"<text x="{:.1}" y="38">{}</text>"#, right / 2.0, self.caption.0)
    }
}

/// Round numbers up to `extent`, far enough apart for their labels.
fn ticks(extent: i64, scale: f64) -> impl Iterator<Item = i64> {
    let mut steps = (0..10).flat_map(|power| [1, 2, 5].map(|digit| digit * 10i64.pow(power)));
    let room = 12.0 + 6.0 * f64::from(extent.ilog10() + 1);
    let step = steps.find(|&step| step as f64 * scale >= room).unwrap_or(extent);
    (0..=extent).step_by(step as usize)
}

/// Names have no character that XML would need escaped.
fn italic(name: &str) -> String {
    format!(r#"<tspan font-style="italic">{name}</tspan>"#)
}

/// A polynomial with italic letters, raised exponents and no stars.
fn typeset(text: &str) -> String {
    let (mut markup, mut raised) = (String::new(), false);
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        raised &= character.is_ascii_digit();
        match character {
            '^' if characters.peek().is_some_and(char::is_ascii_digit) => raised = true,
            '*' => markup.push('\u{200a}'),
            '-' => markup.push('−'),
            '0'..='9' if raised => {
                markup.extend("⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(character as usize - '0' as usize))
            }
            _ if character.is_alphabetic() => markup += &italic(&character.to_string()),
            _ => markup.push(character),
        }
    }
    markup
}

/// The polygon of `f`, and beside it those of its factors, to one scale where that is legible.
pub fn draw(f: &Poly, factors: &Factorization, axes: [usize; 2]) -> String {
    let mut panels = vec![Panel::new(f, axes, "f", String::new())];
    for (number, (factor, multiplicity)) in (1..).zip(factors.factors()) {
        let sign = if number == 1 { "=" } else { "+" };
        let sign =
            if *multiplicity == 1 { sign.into() } else { format!("{sign} {multiplicity} ×") };
        panels.push(Panel::new(factor, axes, &format!("factor {number}"), sign));
    }
    let (width, height) = (panels[0].extent.0 as f64, panels[0].extent.1 as f64);
    // Both axes share a scale, unless that would leave a sliver.
    let step = |own: f64, other: f64| (PLOT / own.max(other.min(3.0 * own))).min(LONGEST_STEP);
    let scale = (step(width, height), step(height, width));
    panels.iter_mut().for_each(|panel| panel.fit(scale));
    let names = axes.map(|position| f.variables()[position].as_str());
    let (mut body, mut bottom, mut widest) = (String::new(), 0.0, 0.0f64);
    for row in rows(&panels) {
        bottom += row.iter().map(|panel| panel.size().1).fold(0.0, f64::max);
        let (mut left, y) = (0.0, bottom - MARGINS[3]);
        for panel in row {
            let (gap, width) = (panel.gap(), panel.size().0);
            if gap > 0.0 {
                let (x, y) = (left + gap / 2.0, y - 14.0);
                _ = writeln!(
                    body,
                    r#"<text x="{x:.1}" y="{y:.1}" font-size="18">{}</text>"#,
                    panel.sign
                );
            }
            let x = left + gap + (width - panel.extent.0 as f64 * panel.scale.0) / 2.0;
            _ = writeln!(body, r#"<g transform="translate({x:.1} {y:.1})">"#);
            _ = panel.draw(&mut body, names);
            body += "</g>\n";
            left += gap + width;
        }
        widest = widest.max(left);
    }
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{widest:.0}\" height=\"{bottom:.0}\" \
         viewBox=\"0 0 {widest:.0} {bottom:.0}\" font-family=\"Times New Roman, Times, serif\" \
         font-size=\"14\" text-anchor=\"middle\">\n\
         <title>The Newton polygon of a polynomial, as the sum of those of its factors</title>\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{body}</svg>"
    )
}

fn rows(panels: &[Panel]) -> Vec<&[Panel]> {
    let (mut rows, mut first, mut used) = (Vec::new(), 0, 0.0);
    for (index, panel) in panels.iter().enumerate() {
        let width = panel.gap() + panel.size().0;
        if used + width > ROW {
            rows.push(&panels[first..index]);
            (first, used) = (index, 0.0);
        }
        used += width;
    }
    rows.push(&panels[first..]);
    rows
}
