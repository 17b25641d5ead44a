//! Source files as people save them, turned into UTF-8 with `\n` line ends.

use std::borrow::Cow;

use encoding_rs::{EUC_JP, Encoding, ISO_2022_JP, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The text of a source file in any encoding that we recognise.
pub fn decode(bytes: &[u8]) -> String {
    let text = match Encoding::for_bom(bytes) {
        Some((encoding, mark)) => encoding.decode_without_bom_handling(&bytes[mark..]).0,
        None => unmarked(bytes),
    };
    let text = text.trim_end_matches(['\u{1A}', '\r', '\n', '\0']);
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") + "\n" } else { [text, "\n"].concat() }
}

fn unmarked(bytes: &[u8]) -> Cow<'_, str> {
    let read = |encoding: &'static Encoding| encoding.decode_without_bom_handling(bytes).0;
    if let Some(encoding) = utf16_by_zeros(bytes) {
        return read(encoding);
    }
    let utf8 = std::str::from_utf8(bytes).ok();
    // A few kanji in EUC-JP can be valid UTF-8 by chance, but then they spell rare letters.
    if let Some(text) = utf8
        .filter(|text| text.is_ascii() || !text.contains(is_rare_letter) || EUC_JP.decode_without_bom_handling(bytes).1)
    {
        let escaped = text.contains("\x1B$B") || text.contains("\x1B$@");
        // JIS-Roman differs from ASCII only in showing the backslash as a yen sign.
        return if escaped { read(ISO_2022_JP).replace('¥', "\\").into() } else { text.into() };
    }
    // Old files are often damaged or mixed, so take the reading that makes most sense, not a faultless one.
    let telling =
        bytes.split_inclusive(|&byte| byte == b'\n').filter(|line| !line.is_ascii()).collect::<Vec<_>>().concat();
    let scores = [SHIFT_JIS, EUC_JP, UTF_8]
        .map(|encoding| (plausibility(&encoding.decode_without_bom_handling(&telling).0), encoding));
    let best = scores.into_iter().filter(|(score, _)| *score > 0).max_by_key(|(score, _)| *score);
    read(best.map_or(if utf8.is_some() { UTF_8 } else { WINDOWS_1252 }, |(_, encoding)| encoding))
}

fn is_rare_letter(c: char) -> bool {
    matches!(c, '\u{180}'..='\u{2FF}')
}

/// Program text is mostly ASCII, so in UTF-16 every other byte is zero.
fn utf16_by_zeros(bytes: &[u8]) -> Option<&'static Encoding> {
    let zeros = |first| bytes.iter().take(4096).skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    (even.max(odd) * 8 > bytes.len().min(4096)).then_some(if odd > even { UTF_16LE } else { UTF_16BE })
}

/// Positive for text that reads as Japanese or as accented Latin; wrong readings give rare characters.
fn plausibility(text: &str) -> i64 {
    let mut previous = ' ';
    let mut score = 0;
    for (at, c) in text.char_indices() {
        let inside_word = || {
            previous.is_ascii_alphabetic() || text[at + c.len_utf8()..].starts_with(|c: char| c.is_ascii_lowercase())
        };
        score += match c {
            '\0'..='\x7F' => 0,
            '\u{3000}'..='\u{30FF}' => 4,
            // An accented letter and the byte after it can pass for a kanji in the middle of a word.
            '\u{4E00}'..='\u{9FFF}' if previous.is_ascii() && inside_word() => -1,
            '\u{4E00}'..='\u{9FFF}' | '\u{FF01}'..='\u{FF5E}' => 2,
            '\u{A0}'..='\u{2BFF}' => 1,
            '\u{FF61}'..='\u{FF9F}' => -2,
            _ => -3,
        };
        previous = c;
    }
    score
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_gives_the_same_text() {
        for text in ["print(\"表\");\n1; // 能\n2;\n", "/* 留数の計算 */ A=\"ソ\"$\n", "\"留数\";\n"] {
            for encoding in [UTF_8, SHIFT_JIS, EUC_JP, ISO_2022_JP] {
                let saved = text.replace('\n', "\r\n") + "\x1A";
                assert_eq!(decode(&encoding.encode(&saved).0), text, "{}", encoding.name());
            }
            for mark in ["", "\u{FEFF}"] {
                let units = || mark.encode_utf16().chain(text.encode_utf16());
                assert_eq!(decode(&units().flat_map(u16::to_le_bytes).collect::<Vec<_>>()), text);
                assert_eq!(decode(&units().flat_map(u16::to_be_bytes).collect::<Vec<_>>()), text);
            }
        }
    }

    #[test]
    fn western_text_is_not_taken_for_japanese() {
        for text in ["print(\"București\");\n", "/* αβγ ș */\n", "print(\"ȷ は留数\");\n"] {
            assert_eq!(decode(text.as_bytes()), text);
        }
        let text = "print(\"Gröbner, Poincaré, résidu\");\n";
        assert_eq!(decode(&WINDOWS_1252.encode(text).0), text);
    }
}
