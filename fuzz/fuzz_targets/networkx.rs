//! Any bytes as NetworkX's edge list, below one good edge.
#![no_main]

use steinbit_fuzz::check_framed;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| check_framed("a b {'length': 1}\n", bytes, ""));
