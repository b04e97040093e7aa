//! A solution as one JSON object. Edges are written as they are visited, so a large tree needs no
//! second copy in memory.

use serde::ser::{Serialize, SerializeMap, Serializer};
use serde_json::{Value, json};
use std::time::Duration;
use steinbit::formats::{Document, Label};
use steinbit::{Conflict, Cost, CostSplit, Groups, Limit, Solution, Stats, Status, TechniqueStats};

/// What `solve --json` prints.
pub struct Report<'a> {
    status: Status,
    stats: Stats,
    /// Missing if a limit struck before the solver could start.
    solved: Option<(&'a Document, &'a Solution)>,
    /// Only if the terminals cannot be connected.
    groups: Option<&'a Groups>,
}

impl<'a> Report<'a> {
    /// `predicting` is the time spent on the decomposition before the solve began.
    pub fn of(
        document: &'a Document,
        solution: &'a Solution,
        groups: Option<&'a Groups>,
        predicting: Duration,
    ) -> Self {
        let mut stats = solution.stats().clone();
        stats.seconds.decomposition += predicting.as_secs_f64();
        stats.seconds.total += predicting.as_secs_f64();
        Self { status: solution.status(), stats, solved: Some((document, solution)), groups }
    }

    pub fn unstarted(limit: Limit) -> Self {
        Self { status: Status::Stopped(limit), stats: Stats::default(), solved: None, groups: None }
    }
}

impl Serialize for Report<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_map(None)?;
        object.serialize_entry("status", status_name(self.status))?;
        match (self.status, self.solved) {
            (Status::Stopped(limit), _) => object.serialize_entry("limit", limit_name(limit))?,
            (Status::Infeasible(Conflict::Disconnected(u, v)), Some((document, _))) => {
                object.serialize_entry("disconnected", &pair(document, (u, v)))?;
                if let Some(groups) = self.groups {
                    let outside = groups.outside.iter().map(|&terminal| label(document, terminal));
                    object.serialize_entry("groups", &groups.count)?;
                    object.serialize_entry("outside", &Array(outside))?;
                }
            }
            _ => {}
        }
        let (cost, bound) = self.solved.map_or((None, Cost::Integer(0)), |(document, solution)| {
            let total = |cost| document.total_cost(cost);
            (solution.cost().map(total), total(solution.lower_bound()))
        });
        object.serialize_entry("cost", &cost.map(number))?;
        if self.solved.is_some_and(|(document, _)| document.is_maximum()) {
            object.serialize_entry("lower_bound", &cost.map(number))?;
            object.serialize_entry("upper_bound", &number(bound))?;
        } else {
            object.serialize_entry("lower_bound", &number(bound))?;
        }
        object.serialize_entry("split", &self.solved.and_then(split))?;
        let edges = self.solved.iter().flat_map(|&(document, solution)| {
            let ends = document.instance().edges();
            solution.edges().iter().map(move |&edge| pair(document, ends[edge as usize]))
        });
        object.serialize_entry("edges", &Array(edges))?;
        let vertices = self.solved.iter().flat_map(|&(document, solution)| {
            solution.vertices().iter().map(move |&vertex| label(document, vertex))
        });
        object.serialize_entry("vertices", &Array(vertices))?;
        let warnings = self.solved.iter().flat_map(|(document, _)| document.warnings());
        object.serialize_entry("warnings", &Array(warnings.map(ToString::to_string)))?;
        object.serialize_entry("stats", &statistics(&self.stats))?;
        object.end()
    }
}

/// The parts of the cost. A presolved file's fixed cost is that of edges.
fn split((document, solution): (&Document, &Solution)) -> Option<Value> {
    let CostSplit { mut edges, mut vertices, lost_prizes, .. } = solution.split()?;
    let part = if document.is_maximum() { &mut vertices } else { &mut edges };
    *part = document.total_cost(*part);
    Some(
        json!({ "edges": number(edges), "vertices": number(vertices), "lost_prizes": number(lost_prizes) }),
    )
}

fn status_name(status: Status) -> &'static str {
    match status {
        Status::Optimal => "optimal",
        Status::Infeasible(_) => "infeasible",
        _ => "stopped",
    }
}

fn limit_name(limit: Limit) -> &'static str {
    match limit {
        Limit::Time => "time",
        Limit::Memory => "memory",
        Limit::Work => "work",
        Limit::Gap => "gap",
        Limit::Cancelled => "interrupt",
        Limit::OutOfMemory => "out_of_memory",
        Limit::Width => "width",
        _ => "other",
    }
}

fn number(cost: Cost) -> Value {
    cost.as_integer().map_or_else(|| cost.as_f64().into(), Value::from)
}

fn pair(document: &Document, (u, v): (u32, u32)) -> [Value; 2] {
    [u, v].map(|vertex| label(document, vertex))
}

fn label(document: &Document, vertex: u32) -> Value {
    match document.label(vertex) {
        Label::Number(number) => number.into(),
        Label::Name(name) => name.into(),
        other => other.to_string().into(),
    }
}

fn statistics(stats: &Stats) -> Value {
    let mut object = Value::from_iter(stats.entries());
    object["cpu_path"] = json!(stats.cpu_path.name());
    object["method"] = json!(stats.method.name());
    object["seconds"] = stats.seconds.entries().collect();
    object["removed"] = stats.removed.entries().collect();
    object["techniques"] = stats.techniques.iter().map(technique).collect();
    object
}

fn technique(row: &TechniqueStats) -> Value {
    let TechniqueStats { name, turns, work, seconds, removed, trees, raised, lowered, .. } = row;
    json!({
        "name": name, "turns": turns, "work": work, "seconds": seconds,
        "removed": removed, "trees": trees, "raised": raised, "lowered": lowered,
    })
}

struct Array<I>(I);

impl<I: Iterator<Item: Serialize> + Clone> Serialize for Array<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.clone())
    }
}
