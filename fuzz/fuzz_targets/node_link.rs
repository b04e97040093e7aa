//! Any bytes as the members of a JSON object.
#![no_main]

use steinbit_fuzz::check_framed;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| check_framed(
    "{\"\": 0,",
    bytes.strip_prefix(b"{").unwrap_or(bytes),
    ""
));
