//! Draws ratios as SVG: a row for each program, a dot for each ratio, a line for its interval.

use super::{MISSING, html::escaped, table::Table};
use crate::results::Ratio;
use std::iter::once;

/// Okabe and Ito's colours, which stay apart under colour blindness.
const COLOURS: [&str; 7] =
    ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
const WIDTH: f64 = 820.0;
const MARGIN: f64 = 16.0;
/// The room for the figure printed to the right of the plot.
const VALUE_WIDTH: f64 = 64.0;
const LINE: f64 = 18.0;
const DOT_PITCH: f64 = 12.0;
const CHARACTER_WIDTH: f64 = 7.2;
const LONGEST_LABEL: usize = 52;
const MOST_TICKS: f64 = 8.0;
/// The axis covers at least this much on each side of 1, so that trifles look like trifles.
const LEAST_SPAN: f64 = 0.01;

pub struct Plot {
    pub title: String,
    pub series: Vec<String>,
    /// A label, and a ratio for each series.
    pub rows: Vec<(String, Vec<Option<Ratio>>)>,
}

/// Plots, one under another, as one SVG image.
pub fn svg(plots: &[Plot]) -> String {
    let (mut body, mut y) = (String::new(), 0.0);
    for plot in plots {
        y = plot.draw(&mut body, y);
    }
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {WIDTH} {y}\" width=\"{WIDTH}\" height=\"{y}\" role=\"img\" \
         font-family=\"sans-serif\" font-size=\"12\" fill=\"#222\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{body}</svg>\n"
    )
}

fn label(x: f64, y: f64, style: &str, text: &str) -> String {
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\" dy=\"4\" {style}>{}</text>\n", escaped(text))
}

fn line([x1, y1]: [f64; 2], [x2, y2]: [f64; 2], colour: &str) -> String {
    format!(
        "<path d=\"M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}\" stroke=\"{colour}\" stroke-width=\"1.5\"/>\n"
    )
}

fn dot(x: f64, y: f64, colour: &str, hollow: bool) -> String {
    let fill = if hollow { "#fff" } else { colour };
    format!(
        "<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"3.5\" fill=\"{fill}\" stroke=\"{colour}\" stroke-width=\"1.5\"/>\n"
    )
}

impl Plot {
    pub fn ratios(&self) -> impl Iterator<Item = &Ratio> {
        self.rows.iter().flat_map(|(_, ratios)| ratios).flatten()
    }

    /// The same ratios as figures.
    pub fn table(&self, decimals: usize) -> Table {
        let figure = |ratio: &Option<Ratio>| {
            ratio.map_or(MISSING.into(), |ratio| format!("{:.decimals$}", ratio.value))
        };
        let line = |(name, ratios): &(String, Vec<_>)| {
            once(name.clone()).chain(ratios.iter().map(figure)).collect()
        };
        Table {
            title: self.title.clone(),
            header: once("Program".into()).chain(self.series.clone()).collect(),
            rows: self.rows.iter().map(line).collect(),
            note: String::new(),
        }
    }

    /// Round numbers that enclose every ratio and interval, and the decimals that they need.
    fn ticks(&self) -> (Vec<f64>, usize) {
        let ends = self
            .ratios()
            .flat_map(|ratio| ratio.interval.unwrap_or([ratio.value; 2]))
            .filter(|end| end.is_finite());
        let (low, high) = ends.fold((1.0 - LEAST_SPAN, 1.0 + LEAST_SPAN), |(low, high), end| {
            (end.min(low), end.max(high))
        });
        let least = (high - low) / MOST_TICKS;
        let power = 10f64.powf(least.log10().floor());
        let step = [1.0, 2.0, 5.0]
            .map(|digit| digit * power)
            .into_iter()
            .find(|step| *step >= least)
            .unwrap_or(10.0 * power);
        let ticks = (low / step).floor() as i64..=(high / step).ceil() as i64;
        (ticks.map(|tick| tick as f64 * step).collect(), (-step.log10()).ceil().max(0.0) as usize)
    }

    /// Draws the plot from `top` down, and returns where it ends.
    fn draw(&self, out: &mut String, top: f64) -> f64 {
        let mut y = top + LINE;
        *out += &label(MARGIN, y, "font-weight=\"bold\" font-size=\"14\"", &self.title);
        for (name, colour) in self.series.iter().zip(COLOURS.iter().cycle()) {
            y += LINE;
            *out += &(dot(MARGIN + 4.0, y, colour, false) + &label(2.0 * MARGIN, y, "", name));
        }
        y += LINE;

        let longest = self
            .rows
            .iter()
            .map(|(name, _)| name.chars().count().min(LONGEST_LABEL))
            .max()
            .unwrap_or(0);
        let (left, right) =
            (2.0 * MARGIN + longest as f64 * CHARACTER_WIDTH, WIDTH - VALUE_WIDTH - MARGIN);
        let (ticks, decimals) = self.ticks();
        let x = |value: f64| {
            left + (right - left) * (value - ticks[0]) / (ticks[ticks.len() - 1] - ticks[0])
        };
        let row_height = DOT_PITCH * (self.series.len() + 1) as f64;
        let bottom = y + row_height * self.rows.len() as f64;
        for stripe in (0..self.rows.len()).step_by(2) {
            let (y, width) = (y + row_height * stripe as f64, WIDTH - MARGIN);
            *out += &format!(
                "<rect x=\"{}\" y=\"{y}\" width=\"{width}\" height=\"{row_height}\" fill=\"#f5f5f5\"/>\n",
                MARGIN / 2.0
            );
        }
        for &tick in &ticks {
            *out += &line([x(tick), y], [x(tick), bottom], "#e2e2e2");
            *out += &label(
                x(tick),
                bottom + LINE / 2.0,
                "text-anchor=\"middle\"",
                &format!("{tick:.decimals$}"),
            );
        }
        *out += &line([x(1.0), y], [x(1.0), bottom], "#555");

        for (name, ratios) in &self.rows {
            *out += &label(
                MARGIN,
                y + row_height / 2.0,
                "",
                &name.chars().take(LONGEST_LABEL).collect::<String>(),
            );
            for (index, (ratio, colour)) in ratios.iter().zip(COLOURS.iter().cycle()).enumerate() {
                let Some(ratio) = ratio else { continue };
                let y = y + DOT_PITCH * (index + 1) as f64;
                out.extend(
                    ratio.interval.map(|[low, high]| line([x(low), y], [x(high), y], colour)),
                );
                *out += &dot(x(ratio.value), y, colour, ratio.within_noise);
                let style = format!("text-anchor=\"end\" font-size=\"11\" fill=\"{colour}\"");
                *out += &label(WIDTH - MARGIN, y, &style, &format!("{:.3}", ratio.value));
            }
            y += row_height;
        }
        let has_noise = self.ratios().any(|ratio| ratio.within_noise);
        let hint = if has_noise {
            "Lower is better. A hollow dot is within noise."
        } else {
            "Lower is better."
        };
        *out += &label(
            (left + right) / 2.0,
            bottom + 1.5 * LINE,
            "text-anchor=\"middle\" fill=\"#666\"",
            hint,
        );
        bottom + 2.5 * LINE
    }
}
