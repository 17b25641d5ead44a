//! The macros that every file starts with.

use std::path::Path;
use std::time::{SystemTime, UNIX_EPOCH};

use super::Pass;
use super::input::Input;
use super::lexer::Kind;
use super::macros::{Element, Macros, Meaning, Part, Template};
use super::token::Token;

/// A macro whose value depends on where or when it is used.
#[derive(Clone, Copy, Debug)]
pub(super) enum Dynamic {
    Line,
    File,
    FileName,
    BaseFile,
    IncludeLevel,
    Counter,
    Date,
    Time,
}

const DYNAMIC: [(&str, Dynamic); 8] = [
    ("__LINE__", Dynamic::Line),
    ("__FILE__", Dynamic::File),
    ("__FILE_NAME__", Dynamic::FileName),
    ("__BASE_FILE__", Dynamic::BaseFile),
    ("__INCLUDE_LEVEL__", Dynamic::IncludeLevel),
    ("__COUNTER__", Dynamic::Counter),
    ("__DATE__", Dynamic::Date),
    ("__TIME__", Dynamic::Time),
];

/// Names that are 1 where the condition holds. Those without underscores count in conditions only, so that a
/// script's function or indeterminate keeps its name.
const FLAGS: [(&str, bool); 14] = [
    ("__STDC__", true),
    ("__STDC_HOSTED__", true),
    ("__linux__", cfg!(target_os = "linux")),
    ("__linux", cfg!(target_os = "linux")),
    ("linux", cfg!(target_os = "linux")),
    ("__unix__", cfg!(all(unix, not(target_os = "macos")))),
    ("__unix", cfg!(all(unix, not(target_os = "macos")))),
    ("unix", cfg!(all(unix, not(target_os = "macos")))),
    ("__APPLE__", cfg!(target_os = "macos")),
    ("__CYGWIN__", cfg!(target_os = "cygwin")),
    ("_WIN32", cfg!(windows)),
    ("__LP64__", cfg!(all(unix, target_pointer_width = "64"))),
    ("__x86_64__", cfg!(target_arch = "x86_64")),
    ("__aarch64__", cfg!(target_arch = "aarch64")),
];

/// The dialect: C17, as GNU cpp 12 reads it.
const VERSIONS: [(&str, &str); 2] = [("__STDC_VERSION__", "201710L"), ("__GNUC__", "12")];

fn constant(digits: &str) -> Meaning {
    let part = Part::Token(Token::new(Kind::Number, digits));
    Meaning::Text(Template {
        params: None,
        body: vec![Element { part, spaced: false, stringized: false, pasted: false }],
    })
}

impl Macros {
    pub fn predefined() -> Macros {
        let mut macros = Macros::default();
        for (name, dynamic) in DYNAMIC {
            macros.insert(name, Meaning::Dynamic(dynamic));
        }
        for (name, _) in FLAGS.iter().filter(|(_, holds)| *holds) {
            macros.insert(name, if name.starts_with('_') { constant("1") } else { Meaning::Fallback(1) });
        }
        for (name, digits) in VERSIONS {
            macros.insert(name, constant(digits));
        }
        macros
    }
}

impl Dynamic {
    /// The value at `offset` in the file being read.
    pub fn value(self, pass: &mut Pass, input: &mut Input, offset: usize) -> Token {
        let now = || SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_secs();
        match self {
            Dynamic::Line => Token::number(input.line(offset)),
            Dynamic::File => Token::string(&input.name),
            Dynamic::FileName => {
                Token::string(&Path::new(&input.name).file_name().unwrap_or_default().to_string_lossy())
            }
            Dynamic::BaseFile => Token::string(&pass.state.read.0),
            Dynamic::IncludeLevel => Token::number(input.depth),
            Dynamic::Counter => {
                pass.state.counter += 1;
                Token::number(pass.state.counter - 1)
            }
            Dynamic::Date => Token::string(&date(now() / 86_400)),
            Dynamic::Time => {
                let seconds = now();
                Token::string(&format!("{:02}:{:02}:{:02}", seconds / 3600 % 24, seconds / 60 % 60, seconds % 60))
            }
        }
    }
}

/// The day that many days after 1 January 1970, as `Jan  1 1970`.
fn date(mut days: u64) -> String {
    const MONTHS: [&str; 12] = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
    let (mut year, mut month) = (1970, 0);
    loop {
        let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
        let length = [31, 28 + u64::from(is_leap), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month];
        if days < length {
            return format!("{} {:2} {year}", MONTHS[month], days + 1);
        }
        days -= length;
        (year, month) = if month == 11 { (year + 1, 0) } else { (year, month + 1) };
    }
}

#[test]
fn dates_count_leap_years() {
    assert_eq!([0, 11_016, 47_541].map(date), ["Jan  1 1970", "Feb 29 2000", "Mar  1 2100"]);
}
