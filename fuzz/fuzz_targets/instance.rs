//! Any bytes as a graph in any format.
#![no_main]

use steinbit::formats::ReadOptions;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| steinbit_fuzz::check(bytes, ReadOptions::default()));
