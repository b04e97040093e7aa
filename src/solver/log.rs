//! The log of a solve: a line for each change of a bound or of the graph, and a table at the end.

use super::stats::TechniqueStats;
use crate::graph::Cost;
use crate::graph::cost::relative_gap;
use core::fmt;
use core::time::Duration;

/// One line of the log. It displays as text, without a line break.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum LogLine {
    /// The headings of the changes.
    ChangeHeadings,
    /// A technique has changed a bound, or the graph.
    Change(Change),
    /// The headings of the table at the end.
    TableHeadings,
    /// A row of that table.
    Technique(TechniqueStats),
}

/// How a solve stands after a technique has changed something.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Change {
    /// The time so far, or zero without a clock.
    pub elapsed: Duration,
    /// The name of the technique.
    pub technique: &'static str,
    /// No tree costs less.
    pub lower_bound: Cost,
    /// The cost of the best tree so far.
    pub upper_bound: Option<Cost>,
    /// The vertices that are left.
    pub vertices: usize,
    /// The edges that are left.
    pub edges: usize,
    /// The terminals that are left.
    pub terminals: usize,
}

impl Change {
    /// The distance between the bounds, as a share of the one that is further from zero.
    pub fn gap(&self) -> Option<f64> {
        Some(relative_gap(self.lower_bound, self.upper_bound?))
    }
}

/// A number in a column of 14: whole if it is, and else to about nine digits.
struct Column(Cost);

impl fmt::Display for Column {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Cost::Integer(cost) => write!(f, "{cost:>14}"),
            Cost::Real(cost) if cost.abs() < 1e13 && cost == libm::floor(cost) => {
                write!(f, "{cost:>14}")
            }
            Cost::Real(cost) if (1e-2..1e7).contains(&cost.abs()) => write!(f, "{cost:>14.6}"),
            Cost::Real(cost) => write!(f, "{cost:>14.7e}"),
        }
    }
}

impl fmt::Display for LogLine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::ChangeHeadings => f.write_str(
                "  seconds  technique         lower bound      best tree     gap %  vertices     edges terminals",
            ),
            Self::Change(change) => change.fmt(f),
            Self::TableHeadings => f.write_str(
                "  seconds  technique        bound raised   tree lowered     turns     trees   removed           work",
            ),
            Self::Technique(row) => {
                let TechniqueStats { name, turns, work, seconds, removed, trees, .. } = row;
                let [raised, lowered] = [row.raised, row.lowered].map(|by| Column(Cost::Real(by)));
                write!(f, "{seconds:9.4}  {name:<14} {raised} {lowered}")?;
                write!(f, " {turns:9} {trees:9} {removed:9} {work:14}")
            }
        }
    }
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { technique, vertices, edges, terminals, .. } = self;
        let (seconds, lower) = (self.elapsed.as_secs_f64(), Column(self.lower_bound));
        write!(f, "{seconds:9.4}  {technique:<14} {lower}")?;
        match self.upper_bound.zip(self.gap()) {
            // Rounding up keeps a small gap from reading as none.
            Some((upper, gap)) => {
                write!(f, " {} {:9.3}", Column(upper), libm::ceil(gap * 1e5) / 1e3)?
            }
            None => write!(f, " {:>14} {:>9}", "-", "-")?,
        }
        write!(f, " {vertices:9} {edges:9} {terminals:9}")
    }
}
