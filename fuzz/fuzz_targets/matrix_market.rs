//! Any bytes as a Matrix Market file, after its first word.
#![no_main]

use steinbit_fuzz::check_framed;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| check_framed(
    "%%MatrixMarket ",
    bytes.strip_prefix(b"%%MatrixMarket").unwrap_or(bytes),
    ""
));
