//! Encodings and compression.

use super::*;

fn utf16(text: &str, bytes_of: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes_of).collect()
}

#[test]
fn every_encoding_gives_the_same_edges() {
    for text in [CAMPUS, VILLAGES, "一,丁,1\n丁,七,2\n"] {
        let marked = format!("\u{feff}{text}");
        let mut files = vec![marked.clone().into_bytes()];
        for bytes_of in [u16::to_le_bytes, u16::to_be_bytes] {
            files.extend([utf16(text, bytes_of), utf16(&marked, bytes_of)]);
        }
        files.iter().for_each(|file| assert_eq!(edges(&read(file)), edges(&read(text))));
    }
}

#[test]
fn latin_1_is_read_in_comments_and_names() {
    let commented = [b"SECTION Comment\nCreator \"Vo\xdf\"\nEND\n", SMALL.as_bytes()].concat();
    assert_eq!(read(commented).instance(), read(SMALL).instance());
    let mut document = read(b"caf\xe9,\x80\x9f,1\n");
    assert_eq!(edges(&document), ["café|€Ÿ|1"]);
    document.read_terminals("€Ÿ,café".as_bytes()).unwrap();
    assert_eq!(document.instance().terminals(), [1, 0]);
}

#[test]
fn a_stray_byte_does_not_make_a_new_name() {
    refused(formats::read(b"caf\xc3\xa9,b,1\nb\xff,c,1\n"), 2, "damaged or mix encodings");
}

#[test]
fn files_that_are_not_text_are_named() {
    refused(formats::read(b"PK\x03\x04\x14\0"), None, "zip archive");
    refused(formats::read(b"\x7fELF\x02\x01\x01\0\0\0\0\0"), None, "not text");
    refused(formats::read(b"\xff\xfea\0,"), None, "truncated UTF-16");
    refused(formats::read(b"\xff\xfea\0\0\xd8"), None, "damaged");
}

#[test]
fn decoding_stays_within_the_cap() {
    let file = utf16(SMALL, u16::to_le_bytes);
    assert_eq!(edges(&formats::read_within(&file, SMALL.len()).unwrap()), edges(&read(SMALL)));
    let kind = refused(formats::read_within(&file, SMALL.len() - 1), None, "memory limit");
    assert_eq!(kind, ReadErrorKind::MemoryLimit);
}

#[cfg(feature = "std")]
mod gzip {
    use super::*;
    use flate2::{Compression, write::GzEncoder};
    use std::io::Write;

    fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
        let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
        encoder.write_all(bytes.as_ref()).unwrap();
        encoder.finish().unwrap()
    }

    #[test]
    fn compressed_files_are_read() {
        let in_two_members = [gzip(&SMALL[..40]), gzip(&SMALL[40..])].concat();
        let padded = [in_two_members.clone(), vec![0; 300]].concat();
        for file in [gzip(SMALL), gzip(utf16(SMALL, u16::to_be_bytes)), in_two_members, padded] {
            assert_eq!(read(file).instance(), read(SMALL).instance());
        }
    }

    #[test]
    fn damage_is_noticed() {
        let mut file = gzip(VILLAGES);
        for length in 2..file.len() {
            refused(formats::read(&file[..length]), None, "damaged or truncated");
        }
        refused(formats::read(&[&file[..], &[0, 0, 1]].concat()), None, "damaged or truncated");
        let checksum = file.len() - 8;
        file[checksum] ^= 1;
        refused(formats::read(&file), None, "damaged or truncated");
    }

    #[test]
    fn the_cap_also_holds_for_later_files() {
        let mut document = formats::read_within(&gzip(SMALL), SMALL.len()).unwrap();
        let result = document.read_terminals(&gzip("1\n".repeat(SMALL.len())));
        assert_eq!(refused(result, None, "memory limit"), ReadErrorKind::MemoryLimit);
    }

    #[test]
    #[cfg_attr(unoptimised, ignore = "needs --profile thorough")]
    fn expanding_past_the_size_limit_is_refused() {
        let bomb = gzip(vec![b' '; 1 << 22]).repeat((formats::MAX_BYTES >> 22) + 1);
        let kind = refused(formats::read_within(&bomb, 1 << 20), None, "size limit");
        assert_eq!(kind, ReadErrorKind::TooLarge);
    }
}
