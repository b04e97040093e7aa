//! Any bytes as an OR-Library file: whole, and as what follows its first edge.
#![no_main]

use steinbit_fuzz::check_framed;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    check_framed("", bytes, "");
    check_framed("9 3\n1 2 5\n", bytes, "\n2\n1 2\n");
});
