//! Source files as people save them, turned into UTF-8 with `\n` line ends.

use std::borrow::Cow;

use encoding_rs::{EUC_JP, Encoding, ISO_2022_JP, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::plausibility::{cost, is_rare_letter};

/// How many phrases decide the encoding of a long file.
const MAX_SAMPLES: usize = 10_000;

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
    let telling = surroundings(bytes);
    let candidates = if utf8.is_some() { &[UTF_8, EUC_JP][..] } else { &[EUC_JP, SHIFT_JIS, WINDOWS_1252, UTF_8] };
    let best = candidates.iter().min_by_key(|encoding| cost(&encoding.decode_without_bom_handling(&telling).0));
    read(best.unwrap_or(&UTF_8))
}

/// The phrases that are not ASCII, each with the mark that ends it. The rest reads the same in every encoding.
fn surroundings(bytes: &[u8]) -> Vec<u8> {
    // No encoding here has a byte below `0` inside a character.
    let words = bytes.split_inclusive(|&byte| byte < b'0' && byte != b' ');
    words.filter(|word| !word.is_ascii()).take(MAX_SAMPLES).collect::<Vec<_>>().concat()
}

/// Program text is mostly ASCII, so in UTF-16 every other byte is zero.
fn utf16_by_zeros(bytes: &[u8]) -> Option<&'static Encoding> {
    let zeros = |first| bytes.iter().take(4096).skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    (even.max(odd) * 8 > bytes.len().min(4096)).then_some(if odd > even { UTF_16LE } else { UTF_16BE })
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
    }

    /// The phrases that are misread when each is the only one of a file in `encoding`.
    fn misread<'a>(encoding: &'static Encoding, phrases: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
        let survives = |text: String| decode(&encoding.encode(&text).0) == text;
        phrases
            .filter(|phrase| !survives(format!("print(\"{phrase}\")$\n")) || !survives(format!("// {phrase}\n")))
            .collect()
    }

    #[test]
    fn one_short_phrase_is_enough() {
        let japanese = "n次|x表|x軸|n乗|第i項|i番目|k回|x値|y成分|p進|n個|解|根|表|能|分|年|ソ|次数n|n次元|A行B列|Gröbner基底|gcd計算\
            |行列A|mod p上|→|α|①|x≦y|（|　|冪|ｴﾗｰ";
        let western = "Gröbner|Poincaré|résidu|é|à|Bézout|Größe|ação|año|Čech|l’idéal|don’t|it’s|Euler’s|“a”|“quoted text”|‘x’\
            |Gauss–Manin|a – b|90°|x²|±1|a×b|µm|£5|Éléments|été|Über|L’Hôpital|© 2001|Ångström|etc…|«a»|für|naïve|œuvre";
        let other = "ơ ư|ư|Ơ|phương|ș|ț|ə|ǎ ǐ|ƒ|Hawaiʻi|αβγ|λ|Привет|Łódź|한글|∑|😀";
        for encoding in [UTF_8, SHIFT_JIS, EUC_JP, WINDOWS_1252] {
            let [japanese, western, other] = [japanese, western, other].map(|list| list.split('|'));
            let phrases: Vec<&str> = match encoding.name() {
                "UTF-8" => japanese.chain(western).chain(other).collect(),
                "windows-1252" => western.collect(),
                _ => japanese.collect(),
            };
            let writable = phrases.into_iter().filter(|phrase| !encoding.encode(phrase).2);
            assert_eq!(misread(encoding, writable), [""; 0], "{}", encoding.name());
        }
    }

    #[test]
    fn nearly_every_common_kanji_is_recognised_next_to_a_letter() {
        let kanji = super::super::plausibility::common_kanji();
        for encoding in [SHIFT_JIS, EUC_JP] {
            for pattern in ["_", "n_", "_n"] {
                let phrases: Vec<String> = kanji.iter().map(|c| pattern.replace('_', &c.to_string())).collect();
                // Some in EUC-JP are common letters in UTF-8 too, byte for byte, and `n稚` in Shift_JIS is `n’t`.
                let is_utf8 = |phrase: &str| std::str::from_utf8(&encoding.encode(phrase).0).is_ok();
                let wrong = misread(encoding, phrases.iter().map(|phrase| &**phrase).filter(|phrase| !is_utf8(phrase)));
                assert!(wrong.len() <= 4, "{} {pattern}: {wrong:?}", encoding.name());
            }
        }
    }
}
