//! Reads text as editors and spreadsheets save it.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The encoding and the length of the byte-order mark. UTF-8 stands for any superset of ASCII.
pub fn detect(bytes: &[u8]) -> (&'static Encoding, usize) {
    Encoding::for_bom(bytes).unwrap_or_else(|| {
        // Without a mark, UTF-16 shows in the zero that accompanies each ASCII character.
        let pairs = bytes.chunks_exact(2).take(1024);
        let zeros = |side: usize| pairs.clone().filter(|pair| pair[side] == 0).count();
        match (zeros(0), zeros(1)) {
            (even, odd) if even.max(odd) * 4 <= pairs.len() => (UTF_8, 0),
            (even, odd) if even < odd => (UTF_16LE, 0),
            _ => (UTF_16BE, 0),
        }
    })
}

/// The text without its byte-order mark; line endings stay. The error says why it is no text.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, &'static str> {
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err("the file is in UTF-32; save it as UTF-8");
    }
    let (encoding, mark) = detect(bytes);
    let body = &bytes[mark..];
    let text = match encoding.decode_without_bom_handling_and_without_replacement(body) {
        Some(text) => text,
        None if encoding == UTF_8 => Cow::Owned(decode_mixed(body)),
        None => return Err("the file looks like UTF-16 but is damaged; save it as UTF-8"),
    };
    if !text.contains('\0') {
        Ok(text)
    } else if bytes.starts_with(b"PK\x03\x04") {
        Err("this is an archive, a spreadsheet or a document, not plain text; save it as text")
    } else if bytes.starts_with(b"\x1f\x8b") {
        Err("the file is compressed; unpack it first")
    } else {
        Err("this is not a text file: it contains zero bytes")
    }
}

/// Each run of bytes outside ASCII that is not UTF-8 is Windows-1252. Files get pasted together and
/// cut short, and a name or an id must read the same whatever else is on its line.
fn decode_mixed(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for run in bytes.chunk_by(|a, b| a.is_ascii() == b.is_ascii()) {
        match std::str::from_utf8(run) {
            Ok(valid) => text += valid,
            Err(_) => text += &WINDOWS_1252.decode_without_bom_handling(run).0,
        }
    }
    text
}
