//! Random graphs with awkward but real names, written as tables of every shape. Each is read back
//! equal, or gets a warning or a refusal.

use super::scale::scaled;
use super::*;
use fastrand::Rng;
use steinbit::formats::{Label, Subject};

#[rustfmt::skip]
const NAMES: [&[&str]; 6] = [
    &["CDK1", "CDK2", "ASH1", "ASH2", "SRC", "DST", "TP53", "MYC", "H2A", "H2B", "END", "MAX", "SET"],
    &["Cdk1", "Cdk2", "Src", "Dst", "Trp53", "Hoxa1", "Hoxa2", "unc-1", "unc-2", "Myc", "Fos"],
    &["A", "B", "C", "D", "I", "J", "M", "T", "U", "V", "W"],
    &["a", "b", "c", "d", "e", "i", "j", "p", "u", "v", "w"],
    &["0", "1", "2", "3", "4", "5", "7", "12", "2024"],
    &["#", "#1", "#2", "# 4 pump", "C#", "##"],
];
const TITLES: [[&str; 2]; 8] = [
    ["source", "target"],
    ["from", "to"],
    ["u", "v"],
    ["gene1", "gene2"],
    ["protein_a", "protein_b"],
    ["Node 1", "Node 2"],
    ["bait", "prey"],
    ["Sender", "Empfänger"],
];
const TEXTS: [&[&str]; 4] =
    [&["binds"], &["pp", "pd"], &["binds", "inhibits", "two-hybrid", "time"], &["U", "D"]];

#[derive(Clone, Copy, PartialEq)]
enum Column {
    End(usize),
    Cost,
    Text,
}

const SHAPES: [&[Column]; 7] = {
    let (from, to) = (Column::End(0), Column::End(1));
    [
        &[from, to],
        &[from, to, Column::Cost],
        &[from, to, Column::Text],
        &[from, Column::Text, to],
        &[Column::Text, from, to],
        &[from, to, Column::Cost, Column::Text],
        &[from, to, Column::Text, Column::Cost],
    ]
};

struct Table {
    text: String,
    /// The value of `--columns`, if it is given.
    columns: Option<String>,
    edges: Vec<[String; 3]>,
}

fn pick<T: Copy>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())]
}

fn random_table(rng: &mut Rng) -> Table {
    let (separator, shape) = (pick(rng, &["\t", ",", ";", " "]), pick(rng, &SHAPES));
    let mut names = Vec::from_iter((0..rng.usize(1..4)).flat_map(|_| pick(rng, &NAMES)).copied());
    names.retain(|name| !name.contains(separator));
    let (mut lines, mut edges, texts) = (Vec::new(), Vec::new(), pick(rng, &TEXTS));
    let mut write = |ends: [&str; 2], cost: &str, text: &str| {
        let fields = shape.iter().map(|column| match *column {
            Column::End(end) => ends[end].replace(separator, "_"),
            Column::Cost => cost.into(),
            Column::Text => text.into(),
        });
        lines.push(Vec::from_iter(fields).join(separator) + "\n");
    };
    let has_header = rng.bool();
    if has_header {
        write(pick(rng, &TITLES), "weight", pick(rng, &["type", "evidence", "interaction"]));
    }
    for _ in 0..rng.usize(2..12) {
        // Neighbours in a list, such as `U V`, are what looks most like a header.
        let at = rng.usize(1..names.len());
        let ends = [names[at - 1], if rng.bool() { names[at] } else { pick(rng, &names) }];
        let cost = if shape.contains(&Column::Cost) { rng.u8(1..30) } else { 1 }.to_string();
        write(ends, &cost, pick(rng, texts));
        edges.push([ends[0].into(), ends[1].into(), cost]);
    }
    let number = |wanted| Some((shape.iter().position(|&it| it == wanted)? + 1).to_string());
    let columns = [Column::End(0), Column::End(1), Column::Cost].into_iter().filter_map(number);
    // Nothing but a header could tell `text u v` from `u v cost`.
    let is_chosen = rng.bool() || !(has_header || shape[1] == Column::End(1));
    Table {
        text: lines.concat(),
        columns: is_chosen.then(|| Vec::from_iter(columns).join(",")),
        edges,
    }
}

fn plain_edges(document: &Document) -> Vec<[String; 3]> {
    let name = |vertex| match document.label(vertex) {
        Label::Name(name) => name.to_owned(),
        number => number.to_string(),
    };
    let edges = document.instance().edges().iter().zip(document.instance().costs());
    edges.map(|(&(u, v), cost)| [name(u), name(v), cost.to_string()]).collect()
}

/// Where all other vertices are numbers, a first row of plain words is a header by the manual.
fn has_words_above_numbers(edges: &[[String; 3]]) -> bool {
    let is_word = |name: &String| name.len() > 1 && name.chars().skip(1).all(char::is_lowercase);
    let is_titles = |edge: &&[String; 3]| {
        edge[..2].iter().all(is_word)
            || matches!([&*edge[0], &*edge[1]], ["u", "v"] | ["a", "b"] | ["i", "j"])
    };
    edges.iter().skip_while(is_titles).flatten().all(|name| name.parse::<u32>().is_ok())
        && is_titles(&&edges[0])
}

#[test]
fn no_row_is_lost_or_made_up_in_silence() {
    let (tables, mut silent) = (scaled(10_000), 0);
    for seed in 0..tables {
        let Table { text, columns, edges } = random_table(&mut Rng::with_seed(seed));
        // Warnings about names and directions must not hide the lack of one about a row.
        let mut options = options(|it| (it.exact_names, it.undirected) = (true, true));
        options.columns = columns.as_deref();
        if has_words_above_numbers(&edges) {
            continue;
        }
        let Ok(document) = formats::read_with(text.as_bytes(), &options) else { continue };
        let account = document.inspect().account(Subject::Graph).unwrap();
        assert_eq!(account.line_count(), text.lines().count(), "{text}");
        if document.warnings().is_empty() {
            assert_eq!(plain_edges(&document), edges, "seed {seed}, {columns:?}:\n{text}");
            silent += 1;
        }
    }
    assert!(silent > tables / 3, "only {silent} tables were read without a warning");
}
