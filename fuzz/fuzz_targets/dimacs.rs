//! Any bytes as a DIMACS file, below a line that marks it as one if they have no such line.
#![no_main]

use steinbit_fuzz::check_framed;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let has_mark = bytes.windows(3).any(|start| start == b"\np ");
    check_framed(if has_mark { "" } else { "p sp 9 2\n" }, bytes, "");
});
