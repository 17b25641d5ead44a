//! How unlikely a text is as something that a person wrote, to choose between the readings of a file.
//!
//! Each character costs about the number of bits that it would take in a good code for Japanese and Western scripts.
//! A wrong reading gives rare characters, or common ones in odd places, and so costs more. Only the order of the
//! totals matters; the tests in `encoding.rs` hold the phrases that the figures must separate.

use std::sync::LazyLock;

use encoding_rs::EUC_JP;

/// A character that no one writes, or bytes that are no character.
const GARBAGE: u64 = 30;

/// The 2,965 kanji of the first level of JIS X 0208, ascending.
pub(super) fn common_kanji() -> &'static [char] {
    static KANJI: LazyLock<Vec<char>> = LazyLock::new(|| {
        let codes = (0xB0A1..=0xCFD3).map(u16::to_be_bytes).filter(|[_, cell]| (0xA1..=0xFE).contains(cell));
        let mut kanji: Vec<char> =
            EUC_JP.decode_without_bom_handling(codes.collect::<Vec<_>>().as_flattened()).0.chars().collect();
        kanji.sort_unstable();
        kanji
    });
    &KANJI
}

/// A phonetic sign or the like, which is what a kanji in EUC-JP spells when it is valid UTF-8 by chance. The
/// exceptions are letters of Vietnamese, Romanian, Azerbaijani and pinyin, and signs that word processors put in.
pub(super) fn is_rare_letter(c: char) -> bool {
    matches!(c, '\u{180}'..='\u{2FF}')
        && !matches!(c, 'Ơ' | 'ơ' | 'Ư' | 'ư' | 'Ș'..='ț' | 'Ə' | 'ə' | 'Ǎ'..='ǜ' | 'ƒ' | 'ʻ' | 'ʼ' | 'ˆ' | '˜')
}

pub(super) fn cost(text: &str) -> u64 {
    text.char_indices().map(|(at, c)| character(&text[..at], c, &text[at + c.len_utf8()..])).sum()
}

/// How many ASCII letters come first, up to two. One may be a variable; two are a word.
fn letters(chars: impl Iterator<Item = char>) -> u64 {
    chars.take(2).take_while(char::is_ascii_alphabetic).count() as u64
}

fn character(before: &str, c: char, after: &str) -> u64 {
    let previous = before.chars().next_back().unwrap_or(' ');
    let (left, right) = (letters(before.chars().rev()), letters(after.chars()));
    // Japanese touches a variable often, a word less often, and is seldom in the middle of one.
    let touching = left * left + right * right + 2 * left * right;
    match c {
        'a'..='z' => 5,
        '\0'..='\x7F' if c.is_ascii_punctuation() => 9,
        '\0'..='\x7F' => 7,
        '\u{3000}'..='\u{30FF}' => 7 + touching,
        '\u{4E00}'..='\u{9FFF}' if common_kanji().binary_search(&c).is_ok() => 11 + touching,
        '\u{4E00}'..='\u{9FFF}' => 17 + touching,
        '\u{FF01}'..='\u{FF5E}' => 10 + touching,
        // Half-width katakana come in words.
        '\u{FF61}'..='\u{FF9F}' => {
            if matches!(previous, '\u{FF61}'..='\u{FF9F}') {
                7
            } else {
                13 + touching
            }
        }
        '\u{80}'..='\u{9F}' => GARBAGE,
        _ if is_rare_letter(c) => 22,
        '\u{370}'..='\u{4FF}' | '\u{2190}'..='\u{26FF}' => 12,
        '\u{A0}'..='\u{2BFF}' => western(previous, c, after) + if previous.is_ascii() { 0 } else { 4 },
        '\u{AC00}'..='\u{D7A3}' | '\u{1D400}'..='\u{1FAFF}' => 20,
        _ => GARBAGE,
    }
}

/// An accented letter or a typographic sign.
fn western(previous: char, c: char, after: &str) -> u64 {
    let word_after: String = after.chars().take(2).take_while(|c| c.is_alphabetic()).collect();
    let in_word = previous.is_alphabetic();
    match c {
        'é' | 'è' | 'à' | 'á' | 'â' | 'ã' | 'ä' | 'ç' | 'ê' | 'í' | 'ñ' | 'ó' | 'ô' | 'ö' | 'ú' | 'ü' | 'ß' => {
            7
        }
        '’' if in_word && (word_after.len() > 1 || matches!(&*word_after, "s" | "t" | "d" | "m")) => 6,
        '‘' | '“' if !in_word => 9,
        '’' | '”' if word_after.is_empty() => 7,
        '–' | '—' | '…' => 10,
        'Š' | 'Œ' | 'Ž' | 'Ÿ' | 'ƒ' => 15,
        _ if c.is_uppercase() && previous.is_lowercase() => 16,
        _ if c.is_alphabetic() => 10,
        '\u{A0}'..='\u{FF}' => 11,
        _ => 14,
    }
}
