//! A forgiving look at half-typed input: its tokens, its open brackets, and whether it is finished.

/// What a stretch of input is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Space,
    /// Also a preprocessor line.
    Comment,
    Text,
    Number,
    Name,
    Symbol,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub start: usize,
    pub text: &'a str,
    /// False for a string or a comment that the input ends in.
    pub closed: bool,
}

pub(super) fn is_name_char(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '_' | '.' | '@')
}

/// The length of `rest` up to and with the first `end` after its first character that no backslash precedes.
fn through_unescaped(rest: &str, end: char) -> Option<usize> {
    let mut escaped = true;
    let is_end = |c: char| {
        let found = c == end && !escaped;
        escaped = c == '\\' && !escaped;
        found
    };
    rest.find(is_end).map(|at| at + 1)
}

pub(super) fn tokens(input: &str) -> impl Iterator<Item = Token<'_>> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let rest = &input[start..];
        let first = rest.chars().next()?;
        let run = |belongs: fn(char) -> bool| Some(rest.find(|c| !belongs(c)).unwrap_or(rest.len()));
        let starts_line = || input[..start].trim_end_matches([' ', '\t']).chars().last().is_none_or(|c| c == '\n');
        let (kind, length) = match first {
            '"' | '\'' => (Kind::Text, through_unescaped(rest, first)),
            '/' if rest.starts_with("/*") => (Kind::Comment, rest[2..].find("*/").map(|at| at + 4)),
            '/' if rest.starts_with("//") => (Kind::Comment, run(|c| c != '\n')),
            '#' if starts_line() => {
                (Kind::Comment, through_unescaped(rest, '\n').or((!rest.ends_with('\\')).then_some(rest.len())))
            }
            '0'..='9' => (Kind::Number, run(is_name_char)),
            _ if is_name_char(first) => (Kind::Name, run(is_name_char)),
            _ if first.is_whitespace() => (Kind::Space, run(char::is_whitespace)),
            _ => (Kind::Symbol, Some(first.len_utf8())),
        };
        let token = Token { kind, start, text: &rest[..length.unwrap_or(rest.len())], closed: length.is_some() };
        start += token.text.len();
        Some(token)
    })
}

/// A bracket that is still open.
pub(super) struct Open<'a> {
    pub bracket: Token<'a>,
    /// The name just before it.
    pub after_name: Option<&'a str>,
}

/// The state of the input at its end.
#[derive(Default)]
pub(super) struct Outline<'a> {
    /// Outermost first.
    pub open: Vec<Open<'a>>,
    /// The positions of the brackets that match.
    pub pairs: Vec<(usize, usize)>,
    /// The positions of the closing brackets that do not.
    pub stray: Vec<usize>,
    /// A string or a comment that the input ends in.
    pub unclosed: Option<Token<'a>>,
    /// Whether a statement has begun and has no end yet.
    pending: bool,
    /// Whether the input ends with the block of a top-level `if`.
    pub awaits_else: bool,
}

impl<'a> Outline<'a> {
    pub fn of(input: &'a str) -> Outline<'a> {
        let mut outline = Outline::default();
        let mut name = None;
        // The keyword of a statement that goes on after its closing brace.
        let mut outlasts_brace = None;
        for token in tokens(input) {
            outline.unclosed = (!token.closed).then_some(token);
            match token.text {
                _ if matches!(token.kind, Kind::Space | Kind::Comment) => continue,
                "(" | "[" | "{" => outline.open.push(Open { bracket: token, after_name: name }),
                ")" | "]" | "}" => outline.close(token),
                "if" | "do" | "struct" if outline.open.is_empty() => outlasts_brace = Some(token.text),
                "else" if outline.open.is_empty() => outlasts_brace = None,
                _ => {}
            }
            outline.pending = !(matches!(token.text, ";" | "$") || token.text == "}" && outlasts_brace.is_none());
            outline.awaits_else = token.text == "}" && outlasts_brace == Some("if") && outline.open.is_empty();
            outlasts_brace = outlasts_brace.filter(|_| outline.pending || !outline.open.is_empty());
            name = (token.kind == Kind::Name).then_some(token.text);
        }
        outline.pending &= !(outline.awaits_else && input.ends_with('\n'));
        outline
    }

    fn close(&mut self, token: Token) {
        match self.open.pop().map(|open| open.bracket) {
            Some(open) if matches!((open.text, token.text), ("(", ")") | ("[", "]") | ("{", "}")) => {
                self.pairs.push((open.start, token.start));
            }
            _ => self.stray.push(token.start),
        }
    }

    /// Whether Enter should run the input: it is whole, or more lines cannot mend it.
    pub fn is_finished(&self) -> bool {
        // Only a block and the head of a `for` can hold a terminator.
        let expects_more = self.open.iter().any(|open| open.bracket.text == "{" || open.after_name == Some("for"));
        self.unclosed.is_none() && !self.pending && !expects_more
    }
}

/// The rest of a line that starts with a prompt such as `[156] `.
fn after_prompt(line: &str) -> Option<&str> {
    let (number, rest) = line.trim_start().strip_prefix('[')?.split_once(']')?;
    let is_number = !number.is_empty() && number.bytes().all(|byte| byte.is_ascii_digit());
    let continues_list = rest.trim_start().starts_with(['=', ';', '$', '+', '*', ',', ')', ']', '>', '&', '|', ':'])
        || rest.trim_start().starts_with("!=");
    rest.strip_prefix(' ').filter(|_| is_number && !continues_list)
}

/// Where the first line with a prompt starts, unless that could be an index or a part of a string or comment.
fn first_prompt(input: &str) -> Option<usize> {
    let mut starts = std::iter::once(0).chain(input.match_indices('\n').map(|(at, _)| at + 1));
    starts.find(|&start| {
        let (before, line) = (&input[..start], input[start..].lines().next().unwrap_or(""));
        after_prompt(line).is_some_and(|rest| {
            before.trim().is_empty() || rest.starts_with(is_name_char) && Outline::of(before).unclosed.is_none()
        })
    })
}

/// The statements of a pasted transcript, without its prompts and its results. Other input is left alone.
pub(super) fn without_transcript(input: &str) -> String {
    let Some(start) = first_prompt(input) else { return input.into() };
    // What is unfinished before it is a banner, or a result that was pasted line by line.
    let before = input[..start].trim();
    let mut kept =
        Vec::from_iter((!before.is_empty() && Outline::of(before).is_finished()).then(|| before.to_string()));
    for line in input[start..].split('\n') {
        match kept.last_mut().filter(|statement| !Outline::of(statement).is_finished()) {
            Some(statement) => *statement += &format!("\n{}", after_prompt(line).unwrap_or(line)),
            None => kept.extend(after_prompt(line).map(String::from)),
        }
    }
    kept.join("\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn enter_runs_what_is_whole_or_beyond_repair() {
        let finished = ["", "1; /* c */", "def f() { if (1) {2;} }", "f(1;", "1);", "#define A (", "if (1) {} else {}"];
        let unfinished =
            ["1+", "\"a;", "\"\\\";", "1; /*", "def f() { 1;", "for (I=0;", "if (1) { 2; }", "#define A \\"];
        for input in finished.into_iter().chain(unfinished) {
            assert_eq!(Outline::of(input).is_finished(), finished.contains(&input), "{input}");
        }
    }

    #[test]
    fn a_transcript_loses_its_prompts_and_results() {
        let pasted = "[156] def f(X) {\n  return [X];\n}\n[157] f(2);\n[2]\n[158] -1;\n-1\n[159] ";
        assert_eq!(without_transcript(pasted), "def f(X) {\n  return [X];\n}\nf(2);\n-1;\n");
        assert_eq!(without_transcript("x^2-1\n[7] 2;"), "2;");
        for code in ["[1] == L;", "X = L\n[0] - 1;", "/*\n[0] f(1);\n*/ 2;"] {
            assert_eq!(without_transcript(code), code);
        }
    }
}
