//! Any bytes as the lifting of a sample, and after a NUL as an answer to its presolved file. Either the
//! message is one clean line, or what is lifted is a tree of the sample.
#![no_main]

use std::sync::LazyLock;
use steinbit::formats::{self, Document};
use steinbit_fuzz::require_one_clean_line;

static CUBE: LazyLock<Document> =
    LazyLock::new(|| formats::read(include_bytes!("../../samples/cube.stp")).unwrap());

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut files = bytes.splitn(2, |&byte| byte == 0);
    let (lifting, answer) = (files.next().unwrap_or_default(), files.next().unwrap_or_default());
    match CUBE.read_lifting(lifting).and_then(|mut lifting| lifting.lift(answer)) {
        Ok(tree) => assert_eq!(CUBE.instance().check_tree(&tree.edges), Ok(tree.cost)),
        Err(error) => require_one_clean_line(error),
    }
});
