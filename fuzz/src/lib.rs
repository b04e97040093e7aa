//! What the targets for graph files check. Either the message is one clean line, or the warnings are
//! few and clean, the account has every line, and all that is written about the instance reads back.

use steinbit::formats::{self, Document, ReadOptions, Subject};

/// Checking a tree takes memory for each declared vertex.
const MAX_CHECKED_VERTICES: usize = 10_000;
const MAX_WARNINGS: usize = 12;

/// Checks `bytes` between the marks that send a file to one reader, so that every input gets there.
pub fn check_framed(before: &str, bytes: &[u8], after: &str) {
    let mut options = ReadOptions::default();
    options.subgraph = (bytes.len() % 5 == 1).then_some(true);
    options.node_costs = (bytes.len() % 7 == 1).then_some("cost");
    options.directed = bytes.len() % 3 == 1;
    options.terminals_as_leaves = bytes.len() % 11 == 1;
    options.tree_cost = (bytes.len() % 13 == 1).then_some("2");
    check(&[before.as_bytes(), bytes, after.as_bytes()].concat(), options);
}

pub fn check(bytes: &[u8], mut options: ReadOptions) {
    options.max_bytes = 1 << 20;
    let document = match formats::read_with(bytes, &options) {
        Ok(document) => document,
        Err(error) => return require_one_clean_line(error),
    };
    assert!(document.warnings().len() <= MAX_WARNINGS);
    document.warnings().iter().for_each(require_one_clean_line);
    require_all_lines(&document, Subject::Graph, bytes);
    if let Some(warning) = document.warnings().first() {
        options.strict = true;
        assert_eq!(formats::read_with(bytes, &options).unwrap_err().cause(), warning.cause());
    }
    if document.instance().vertex_count() <= MAX_CHECKED_VERTICES {
        round_trip(document);
    }
}

/// Checks that the report is clean text, and that a plain file's account has each of its lines.
pub fn require_all_lines(document: &Document, subject: Subject, bytes: &[u8]) {
    document.inspect().to_string().split('\n').for_each(require_one_clean_line);
    let is_plain = |byte: &u8| byte.is_ascii() && !matches!(byte, 0 | b'\r' | 0x1a);
    if bytes.iter().all(is_plain) {
        let lines = bytes.split_inclusive(|&byte| byte == b'\n').count();
        assert_eq!(document.inspect().account(subject).unwrap().line_count(), lines);
    }
}

pub fn require_one_clean_line(message: impl ToString) {
    let message = message.to_string();
    assert!(!message.contains(char::is_control), "{message:?}");
}

fn round_trip(mut document: Document) {
    let instance = document.instance().clone();
    if let Some(decomposition) = document.decomposition().cloned() {
        let printed = document.td(&decomposition).to_string();
        document.read_decomposition(printed.as_bytes()).unwrap();
        assert_eq!(document.decomposition(), Some(&decomposition));
    }
    for (edge, &(u, v)) in (0..).zip(instance.edges()).filter(|(_, (u, v))| u != v).take(4) {
        let cost = instance.costs()[edge as usize];
        let is_cheapest = instance.edges().iter().zip(instance.costs()).all(|(&ends, &other)| {
            (ends != (u, v) && ends != (v, u)) || other == cost || other.as_f64() > cost.as_f64()
        });
        let checked = instance.check_tree(&[edge]);
        // Only a tree can be oriented, and only in a textbook problem do its ends show that it is one.
        let has_rules = !instance.sources().is_empty() || instance.is_constrained();
        if checked.is_err() && (has_rules || document.variant().is_some()) {
            continue;
        }
        let cost = checked.unwrap_or(cost);
        let printed = document.answer_with(&[edge], &[u, v], cost).unwrap().to_string();
        let drawing = document.dot_with(&[edge], &[u, v], cost).unwrap().to_string();
        for text in [&printed, &drawing] {
            assert!(!text.contains(|c: char| c.is_control() && c != '\n'), "{text:?}");
        }
        // With tree costs, an edge beside an arc of the same cost may start its tree for less.
        let is_certain = is_cheapest && !(instance.is_directed() && instance.has_tree_costs());
        if is_certain && instance.terminals().iter().all(|&end| end == u || end == v) {
            let answer = document.verify(printed.as_bytes()).unwrap();
            let (a, b) = instance.edges()[answer.edges()[0] as usize];
            assert_eq!((a.min(b), a.max(b)), (u.min(v), u.max(v)));
        }
    }
}
