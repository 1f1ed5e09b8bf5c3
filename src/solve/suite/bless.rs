//! Adds an `expect` line to a file, in the file's encoding and with its line ending.

use encoding_rs::{UTF_16BE, UTF_16LE};

use crate::model::logic::Expectation;
use crate::syntax::encoding::detect;

/// The file with the line after its opening comment. Every other byte stays.
pub fn bless(bytes: &[u8], verdict: Expectation) -> Vec<u8> {
    let (encoding, mark) = detect(bytes);
    // The bytes in a code unit, and which of them holds an ASCII character.
    let (width, low) = match encoding {
        _ if encoding == UTF_16LE => (2, 0),
        _ if encoding == UTF_16BE => (2, 1),
        _ => (1, 0),
    };
    // One byte for each code unit; ASCII stays, and the rest does not matter.
    let outline = bytes[mark..].chunks_exact(width).map(|unit| match unit {
        [_, _] if unit[1 - low] != 0 => b'?',
        _ => unit[low],
    });
    let outline: Vec<u8> = outline.collect();
    let ending = match outline.iter().position(is_break).map(|at| &outline[at..]) {
        Some([b'\r', b'\n', ..]) => "\r\n",
        Some([b'\r', ..]) => "\r",
        _ => "\n",
    };
    let (before, after) = bytes.split_at(mark + width * opening_comment(&outline));
    let mut blessed = before.to_vec();
    for character in format!("expect {};{ending}", verdict.name()).bytes() {
        blessed.extend((0..width).map(|byte| if byte == low { character } else { 0 }));
    }
    blessed.extend(after);
    blessed
}

fn is_break(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// The length of the comment lines with which the text begins.
fn opening_comment(text: &[u8]) -> usize {
    let mut length = 0;
    while let Some(end) = text[length..].iter().position(is_break)
        && text[length..length + end]
            .trim_ascii_start()
            .starts_with(b"#")
    {
        length += end;
        length += if text[length..].starts_with(b"\r\n") {
            2
        } else {
            1
        };
    }
    length
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_line_follows_the_opening_comment_and_ends_like_the_others() {
        let cases: [(&[u8], &[u8]); 5] = [
            (b"true", b"expect sat;\ntrue"),
            (
                b"# a\n # b\n\n# c\ntrue;\n",
                b"# a\n # b\nexpect sat;\n\n# c\ntrue;\n",
            ),
            (b"# caf\xe9\r\ntrue;", b"# caf\xe9\r\nexpect sat;\r\ntrue;"),
            (b"# a\rtrue;\r", b"# a\rexpect sat;\rtrue;\r"),
            (b"\xef\xbb\xbftrue;\n", b"\xef\xbb\xbfexpect sat;\ntrue;\n"),
        ];
        for (before, after) in cases {
            assert_eq!(bless(before, Expectation::Sat), after);
        }
    }

    #[test]
    fn utf16_stays_utf16() {
        for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            for mark in ["\u{feff}", ""] {
                let encode = |text| {
                    Vec::from_iter(format!("{mark}{text}").encode_utf16().flat_map(to_bytes))
                };
                // One byte of U+010A is a line feed.
                let blessed = bless(&encode("# \u{10a} 😀\r\n⊥;"), Expectation::Unsat);
                assert_eq!(blessed, encode("# \u{10a} 😀\r\nexpect unsat;\r\n⊥;"));
            }
        }
    }
}
