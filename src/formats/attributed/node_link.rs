//! Node-link JSON: an object with a list of `nodes` and one of `links` or `edges`, as NetworkX
//! and D3 write it. Cytoscape and others wrap the same parts in further objects, and a data frame
//! or a script gives the list of edges alone.

use super::json::for_each;
use super::lines::Lines;
use super::source::{Item, Source, Visit};
use crate::formats::error::{ReadError, fail, try_write};
use crate::formats::literal::read_value;
use crate::formats::options::Chosen;
use crate::formats::scanner::is_any;
use crate::formats::spelling::standardise;
use crate::support::TryVec;
use alloc::string::String;
use alloc::vec::Vec;

const ENDS: [&[&str]; 2] = [&["source", "from", "src", "u"], &["target", "to", "dst", "v"]];

pub struct NodeLink<'a> {
    text: &'a str,
    /// The keys of the ends, if the user named them.
    chosen_ends: Option<[&'a [u8]; 2]>,
    nodes: Option<&'a str>,
    edges: Option<&'a str>,
    is_directed: bool,
}

impl<'a> NodeLink<'a> {
    pub fn of(text: &'a str, chosen: Option<&'a Chosen>) -> Result<Self, ReadError> {
        let chosen_ends = chosen.and_then(Chosen::ends);
        let mut graph = Self { text, chosen_ends, nodes: None, edges: None, is_directed: false };
        if text.trim_ascii_start().starts_with('[') {
            for_each(text, |_, _| Ok(()))?;
            graph.edges = Some(text);
        } else {
            graph.find_parts(text)?;
        }
        if graph.edges.is_none() {
            fail!(None, "the JSON is no node-link graph: it has no list of \"links\" or \"edges\"");
        }
        Ok(graph)
    }

    fn find_parts(&mut self, object: &'a str) -> Result<(), ReadError> {
        let mut wrapper = None;
        for_each(object, |key, value| {
            let is = |keys| is_any(unquoted(key), keys);
            if is(&["links", "edges"]) && value.starts_with('[') {
                if self.edges.replace(value).is_some() {
                    fail!(Lines::new(self.text).of(key), "the JSON has two lists of edges");
                }
            } else if is(&["nodes", "vertices"]) && value.starts_with(['[', '{']) {
                self.nodes = Some(value);
            } else if is(&["elements", "graph"]) && value.starts_with('{') {
                wrapper = Some(value);
            }
            self.is_directed |= is(&["directed"]) && value == "true";
            Ok(())
        })?;
        wrapper.filter(|_| self.edges.is_none()).map_or(Ok(()), |inner| self.find_parts(inner))
    }

    fn visit_nodes(&self, nodes: &str, visit: &mut Visit) -> Result<(), ReadError> {
        let (mut lines, mut buffer, mut position) = (Lines::new(self.text), Vec::new(), 0u64);
        for_each(nodes, |key, node| {
            let line = lines.of(node);
            let mut id = [key, node].into_iter().find(|it| !it.is_empty() && !it.starts_with('{'));
            let mut name = None;
            if node.starts_with('{') {
                let [own_id, other_id, own_name, label] =
                    find(node, ["id", "key", "name", "label"])?;
                (id, name) = (id.or(own_id).or(other_id).or(own_name), own_name.or(label));
            }
            let mut counted = String::new();
            if id.is_none() {
                try_write(&mut counted, format_args!("{position}"))?;
            }
            position += 1;
            read_id(id.unwrap_or(&counted), &mut buffer, line)?;
            visit(Item::Vertex { id: &buffer }, line)?;
            let Some(name) = name else { return Ok(()) };
            read_value(name.as_bytes(), &mut buffer, line)?;
            visit(Item::Name(&buffer), line)
        })
    }

    fn visit_edges(&self, edges: &'a str, visit: &mut Visit) -> Result<(), ReadError> {
        let (mut lines, mut members) = (Lines::new(self.text), Vec::new());
        let (mut ends, mut name, mut value) = ([Vec::new(), Vec::new()], Vec::new(), Vec::new());
        for_each(edges, |_, edge| {
            let line = lines.of(edge);
            members.clear();
            list_members(edge, &mut members, line)?;
            for (side, end) in ends.iter_mut().enumerate() {
                let Some(at) = self.position_of_end(side, &members) else {
                    fail!(
                        line,
                        "an edge has no \"{}\": --columns FROM,TO,COST names other keys",
                        ENDS[side][0]
                    );
                };
                read_id(members.remove(at).1, end, line)?;
            }
            for &(key, text) in members.iter().filter(|(_, text)| !is_missing(text)) {
                read_value(key.as_bytes(), &mut name, line)?;
                read_value(text.as_bytes(), &mut value, line)?;
                visit(Item::Attribute { name: &name, value: &value }, line)?;
            }
            let ends = ends.each_ref().map(Vec::as_slice);
            visit(Item::Edge { ends, is_directed: self.is_directed }, line)
        })
    }

    fn position_of_end(&self, side: usize, members: &[(&str, &str)]) -> Option<usize> {
        let position = |wanted: &[u8]| {
            members.iter().position(|(key, _)| unquoted(key).eq_ignore_ascii_case(wanted))
        };
        let usual = ENDS[side].iter().map(|key| key.as_bytes());
        self.chosen_ends.map(|ends| ends[side]).into_iter().chain(usual).find_map(position)
    }
}

impl Source for NodeLink<'_> {
    const MAY_USE_POSITIONS: bool = true;

    fn visit(&self, visit: &mut Visit) -> Result<(), ReadError> {
        self.nodes.map_or(Ok(()), |nodes| self.visit_nodes(nodes, visit))?;
        self.edges.map_or(Ok(()), |edges| self.visit_edges(edges, visit))
    }
}

fn unquoted(key: &str) -> &[u8] {
    key.trim_matches('"').as_bytes()
}

fn is_missing(value: &str) -> bool {
    matches!(value, "null" | "NaN" | "\"\"")
}

/// Visits the members of a node or an edge, with those of the object that holds its attributes.
fn for_each_member<'a>(
    object: &'a str,
    mut visit: impl FnMut(&'a str, &'a str) -> Result<(), ReadError>,
) -> Result<(), ReadError> {
    for_each(object, |key, value| {
        let wrappers = ["data", "attributes", "metadata", "properties"];
        if value.starts_with('{') && is_any(unquoted(key), &wrappers) {
            for_each(value, &mut visit)
        } else {
            visit(key, value)
        }
    })
}

/// The first value of each of these keys in a node.
fn find<'a, const N: usize>(
    node: &'a str,
    keys: [&str; N],
) -> Result<[Option<&'a str>; N], ReadError> {
    let mut values = [None; N];
    for_each_member(node, |key, value| {
        let at = keys.iter().position(|wanted| is_any(unquoted(key), &[wanted]));
        if let Some(at) = at.filter(|_| !is_missing(value)) {
            values[at].get_or_insert(value);
        }
        Ok(())
    })?;
    Ok(values)
}

/// Lists the members of an edge: an object, or an array `[u, v]`, `[u, v, cost]` or `[u, v, {…}]`.
fn list_members<'a>(
    edge: &'a str,
    members: &mut Vec<(&'a str, &'a str)>,
    line: usize,
) -> Result<(), ReadError> {
    if edge.starts_with('{') {
        return for_each_member(edge, |key, value| Ok(members.try_push((key, value))?));
    } else if !edge.starts_with('[') {
        fail!(line, "expected an edge as an object or an array");
    }
    let mut keys = ["source", "target", "cost"].into_iter();
    for_each(edge, |_, item| match keys.next() {
        Some("cost") if item.starts_with('{') => {
            for_each(item, |key, value| Ok(members.try_push((key, value))?))
        }
        Some(key) => Ok(members.try_push((key, item))?),
        None => fail!(line, "an edge has more items than two ends and a cost"),
    })
}

/// Sets `id` to the vertex that a value stands for. After a layout, D3 has the whole node there.
fn read_id(value: &str, id: &mut Vec<u8>, line: usize) -> Result<(), ReadError> {
    let [own_id, name] =
        if value.starts_with('{') { find(value, ["id", "name"])? } else { [Some(value), None] };
    let Some(value) = own_id.or(name).filter(|value| !is_missing(value)) else {
        fail!(line, "a vertex is missing");
    };
    if value.starts_with(['"', '[']) || !value.contains(['.', 'e', 'E']) {
        return read_value(value.as_bytes(), id, line);
    }
    // To JSON, `2.0` is the number 2 even beside names.
    let mut number = String::new();
    standardise(value.as_bytes(), true, &mut number)?;
    Ok(id.try_assign(number.as_bytes())?)
}
