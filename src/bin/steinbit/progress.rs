//! How far a solve has come: one line on a terminal, or the whole log.

use std::io::{self, IsTerminal, Write};
use std::time::Duration;
use steinbit::formats::Document;
use steinbit::{Cost, LogLine, Progress};

/// The time before the first line, and between two.
const INTERVAL: Duration = Duration::from_millis(250);

/// Redraws one line of standard error, and wipes it when dropped.
#[derive(Default)]
pub struct ProgressLine {
    drawn_at: Duration,
    width: usize,
}

impl ProgressLine {
    pub fn update(&mut self, document: &Document, progress: &Progress) {
        if progress.elapsed < self.drawn_at + INTERVAL {
            return;
        }
        self.drawn_at = progress.elapsed;
        if io::stderr().is_terminal() {
            let seconds = progress.elapsed.as_secs_f64();
            let line = format!(
                "{seconds:.1} s: {}",
                bounds(document, progress.lower_bound, progress.upper_bound)
            );
            self.width = self.width.max(line.len());
            draw(&format!("\r{line:0$}", self.width));
        }
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        if self.width > 0 {
            // The terminal's echo of Ctrl-C takes two more columns.
            draw(&format!("\r{:1$}\r", "", self.width + 2));
        }
    }
}

/// Writes a line of the log, with the bounds as the file means them.
pub fn log(document: &Document, mut line: LogLine) {
    if let LogLine::Change(change) = &mut line {
        change.lower_bound = document.total_cost(change.lower_bound);
        change.upper_bound = change.upper_bound.map(|cost| document.total_cost(cost));
    }
    draw(&format!("{line}\n"));
}

fn draw(text: &str) {
    _ = io::stderr().write_all(text.as_bytes());
}

/// Both bounds as the file means them, and the gap between them as a share of the upper one.
pub fn bounds(document: &Document, lower: Cost, upper: Option<Cost>) -> String {
    let (lower, upper) = (document.total_cost(lower), upper.map(|cost| document.total_cost(cost)));
    let Some(upper) = upper else { return format!("no tree yet, lower bound {lower}") };
    let gap = (upper.as_f64() - lower.as_f64()) / upper.as_f64().max(f64::MIN_POSITIVE);
    // Rounding up keeps a small gap from reading as none.
    let percent = (gap * 1e4).ceil() / 100.0;
    format!("best tree {upper}, lower bound {lower}, gap {percent:.2} %")
}
