//! Any bytes as GraphML, after a comment that marks them as XML.
#![no_main]

use steinbit_fuzz::check_framed;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let body = bytes.strip_prefix(b"<?xml version=\"1.0\" encoding=\"UTF-8\"?>").unwrap_or(bytes);
    check_framed("<!---->", body, "");
});
