//! Any bytes as a table, under options that its length picks.
#![no_main]

use steinbit::formats::ReadOptions;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    const COLUMNS: [Option<&str>; 5] =
        [None, Some("from,to,cost"), Some("3,4,2"), Some("1,2"), Some("cost")];
    let mut options = ReadOptions::default();
    options.columns = COLUMNS[bytes.len() % COLUMNS.len()];
    options.header = [None, Some(true), Some(false)][bytes.len() % 3];
    steinbit_fuzz::check(bytes, options);
});
