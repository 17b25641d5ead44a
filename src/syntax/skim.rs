//! Skimming a definition, so that it need not be parsed until it is called.
//!
//! A script calls few of the functions of the libraries that it loads. Reading a definition must still report its
//! errors, and create its indeterminates in order. The skimmer knows the commonest part of the grammar, and only lists
//! the names. Whatever it does not know, right or wrong, is parsed at once. It builds no tree: that is always pest's.

use rustc_hash::FxHashSet;

use super::ast::{Mention, Pos, Stmt, StmtKind, Use};

/// Deeper or longer statements are left to the parser, which knows the limits.
const MAX_DEPTH: usize = 100;
const MAX_OPERANDS: usize = 2000;

fn is_keyword(word: &str) -> bool {
    matches!(word, "if" | "else" | "for" | "while" | "do" | "return" | "break" | "continue" | "def" | "function")
        || matches!(word, "extern" | "global" | "static" | "localf" | "local" | "struct" | "module" | "endmodule")
}

/// Skims the definition that starts, after any space, at `start`, if the grammar accepts it without a warning.
pub(super) fn definition(text: &str, start: usize) -> Option<Stmt> {
    let mut skimmer =
        Skimmer { text, at: start, names: Vec::new(), seen: FxHashSet::default(), statement: 0, depth: 0, operands: 0 };
    skimmer.peek();
    let pos = skimmer.at as Pos;
    skimmer.keyword("def")?;
    let (name, mut params) = (skimmer.name()?.into(), Vec::new());
    skimmer.expect(b'(')?;
    skimmer.separated(b")", |this| this.name().map(|param| params.push(param.into())))?;
    skimmer.expect(b')')?;
    if skimmer.peek() == b'"' {
        skimmer.string()?;
    }
    (skimmer.peek() == b'{').then(|| skimmer.statement())??;
    let body = Box::new(Stmt { pos, kind: StmtKind::Skimmed(skimmer.names) });
    Some(Stmt { pos, kind: StmtKind::Def { name, params, body, end: skimmer.at as Pos } })
}

fn is_name_char(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'.'
}

/// Each method reads one part, and gives `None` for anything that it does not know.
struct Skimmer<'a> {
    text: &'a str,
    at: usize,
    names: Vec<Mention>,
    seen: FxHashSet<(Use, &'a str)>,
    /// Where the present statement began.
    statement: Pos,
    depth: usize,
    /// The operands and operators since the statement began.
    operands: usize,
}

impl<'a> Skimmer<'a> {
    fn ahead(&self, count: usize) -> u8 {
        self.text.as_bytes().get(self.at + count).copied().unwrap_or(0)
    }

    fn skip(&mut self, is_skipped: impl Fn(u8) -> bool) -> &'a str {
        let start = self.at;
        while is_skipped(self.ahead(0)) {
            self.at += 1;
        }
        self.text.get(start..self.at).unwrap_or_default()
    }

    /// The first byte of the next token, or 0.
    fn peek(&mut self) -> u8 {
        while matches!(self.ahead(0), b' ' | b'\t'..=b'\r') {
            self.at += 1;
        }
        self.ahead(0)
    }

    fn expect(&mut self, byte: u8) -> Option<()> {
        (self.peek() == byte).then(|| self.at += 1)
    }

    fn keyword(&mut self, word: &str) -> Option<()> {
        self.peek();
        (self.text[self.at..].starts_with(word) && !is_name_char(self.ahead(word.len()))).then(|| self.at += word.len())
    }

    /// A name that starts with a letter and is no keyword.
    fn name(&mut self) -> Option<&'a str> {
        let first = Some(self.peek()).filter(u8::is_ascii_alphabetic)?;
        Some(self.skip(is_name_char)).filter(|name| first.is_ascii_uppercase() || !is_keyword(name))
    }

    /// Only the first mention of a name has an effect, except that each `local` may warn.
    fn mention(&mut self, usage: Use, name: &'a str) {
        if usage == Use::Local || self.seen.insert((usage, name)) {
            self.names.push(Mention { usage, name: name.into(), pos: self.statement });
        }
    }

    fn variable(&mut self, usage: Use) -> Option<()> {
        self.name().map(|name| self.mention(usage, name))
    }

    fn string(&mut self) -> Option<()> {
        super::nesting::literal_end(self.text, self.at).map(|end| self.at = end)
    }

    /// Items between commas, unless one of `ends` comes first.
    fn separated(&mut self, ends: &[u8], mut item: impl FnMut(&mut Self) -> Option<()>) -> Option<()> {
        if !ends.contains(&self.peek()) {
            item(self)?;
            while self.expect(b',').is_some() {
                item(self)?;
            }
        }
        Some(())
    }

    fn list_until(&mut self, end: u8) -> Option<()> {
        self.separated(&[end], Self::expression)?;
        self.expect(end)
    }

    fn condition(&mut self) -> Option<()> {
        self.expect(b'(')?;
        self.list_until(b')')
    }

    fn terminator(&mut self) -> Option<()> {
        let first = Some(self.peek()).filter(|byte| b";$".contains(byte))?;
        self.at += if (first, self.ahead(1)) == (b';', b';') { 2 } else { 1 };
        Some(())
    }

    fn nested(&mut self, part: impl FnOnce(&mut Self) -> Option<()>) -> Option<()> {
        self.depth += 1;
        (self.depth <= MAX_DEPTH).then(|| part(self))??;
        self.depth -= 1;
        Some(())
    }

    fn statement(&mut self) -> Option<()> {
        self.operands = 0;
        self.nested(|this| match this.peek() {
            b';' | b'$' => this.terminator(),
            b'{' => {
                this.at += 1;
                while this.expect(b'}').is_none() {
                    this.statement()?;
                }
                Some(())
            }
            _ => this.worded_statement(),
        })
    }

    fn worded_statement(&mut self) -> Option<()> {
        let start = self.at;
        self.statement = start as Pos;
        match self.skip(is_name_char) {
            "if" => {
                self.condition()?;
                self.statement()?;
                return self.keyword("else").map_or(Some(()), |()| self.statement());
            }
            "for" => {
                self.expect(b'(')?;
                b";;)".iter().try_for_each(|&end| self.list_until(end))?;
                return self.statement();
            }
            "while" => return self.condition().and_then(|()| self.statement()),
            "do" => {
                self.statement()?;
                self.keyword("while")?;
                self.condition()?;
            }
            "local" => self.separated(&[], |this| this.variable(Use::Local))?,
            "break" | "continue" => {}
            "return" if b";$".contains(&self.peek()) => {}
            "return" => self.expression()?,
            _ => {
                self.at = start;
                self.expression()?;
            }
        }
        self.terminator()
    }

    fn count_operand(&mut self) -> Option<()> {
        self.operands += 1;
        (self.operands <= MAX_OPERANDS).then_some(())
    }

    fn expression(&mut self) -> Option<()> {
        self.nested(|this| {
            this.operand()?;
            while this.operator()? {
                this.count_operand()?;
            }
            Some(())
        })
    }

    /// Reads an operator with all that belongs to it, and tells whether there was one.
    fn operator(&mut self) -> Option<bool> {
        let (length, is_infix) = match (self.peek(), self.ahead(1)) {
            (b'[', _) => {
                self.at += 1;
                self.expression()?;
                return self.expect(b']').map(|()| true);
            }
            (b'?', _) => {
                self.at += 1;
                self.expression()?;
                self.expect(b':')?;
                (0, true)
            }
            (b'-', b'>') => {
                self.at += 2;
                return self.name().map(|_| true);
            }
            (b'*' | b'+' | b'-' | b'/' | b'%' | b'^' | b'<' | b'=' | b'>' | b'!', b'=') => (2, true),
            (b'&', b'&') | (b'|', b'|') => (2, true),
            (b'+', b'+') | (b'-', b'-') => (2, false),
            (b'<', b'<') | (b'>', b'>') => return None,
            (b'*' | b'+' | b'-' | b'/' | b'%' | b'^' | b'<' | b'=' | b'>', _) => (1, true),
            (b'!', _) => (1, false),
            _ => return Some(false),
        };
        self.at += length;
        if is_infix { self.operand().map(|()| true) } else { Some(true) }
    }

    fn operand(&mut self) -> Option<()> {
        while matches!(self.peek(), b'-' | b'+' | b'!') {
            self.at += 1;
            self.count_operand()?;
        }
        match self.peek() {
            b'A'..=b'Z' => {
                self.variable(Use::Variable)?;
                self.expect(b'(').map_or(Some(()), |()| self.arguments())
            }
            b'a'..=b'z' => self.word(),
            b'0'..=b'9' => self.number(),
            b'"' => self.string(),
            b'@' => ["@pi", "@e", "@i"].into_iter().find_map(|constant| self.keyword(constant)),
            b'(' => {
                self.at += 1;
                let is_call = self.expect(b'*').is_some();
                self.expression()?;
                self.expect(b')')?;
                if is_call { self.expect(b'(').and_then(|()| self.arguments()) } else { Some(()) }
            }
            b'[' => {
                self.at += 1;
                self.separated(b"|]", Self::expression)?;
                self.expect(b'|').map_or(Some(()), |()| self.expression())?;
                self.expect(b']')
            }
            _ => None,
        }
    }

    /// A decimal number without an exponent.
    fn number(&mut self) -> Option<()> {
        self.skip(|byte| byte.is_ascii_digit());
        if self.ahead(0) == b'.' {
            self.at += 1;
            self.skip(|byte| byte.is_ascii_digit());
        }
        (!is_name_char(self.ahead(0))).then_some(())
    }

    /// What follows the `(` of a call.
    fn arguments(&mut self) -> Option<()> {
        self.separated(b"|)", Self::expression)?;
        if self.expect(b'|').is_some() {
            self.separated(&[], |this| this.name().and_then(|_| this.expect(b'=')).and_then(|()| this.expression()))?;
        }
        self.expect(b')')
    }

    /// An indeterminate or a call. Some calls take a name as their first argument, and make no indeterminate of it.
    fn word(&mut self) -> Option<()> {
        let name = self.name()?;
        if self.expect(b'(').is_none() {
            self.mention(Use::Word, name);
            return Some(());
        }
        self.mention(Use::Call, name);
        match name {
            "quote" | "pmap" => None,
            "car" | "cdr" | "timer" => self.list_until(b')'),
            "getopt" | "newstruct" => self.expect(b')').or_else(|| self.name().and_then(|_| self.expect(b')'))),
            "map" | "recmap" | "pari" if self.peek().is_ascii_uppercase() => self.arguments(),
            "map" | "recmap" | "pari" => {
                let function = self.name()?;
                if name != "pari" {
                    self.mention(Use::Call, function);
                }
                self.expect(b',')?;
                (!b"|)".contains(&self.peek())).then(|| self.arguments())?
            }
            _ => self.arguments(),
        }
    }
}

#[cfg(test)]
mod tests {
    use pest::Parser;

    use super::super::reader::{Grammar, Rule};
    use super::*;

    const SAMPLE: &str = r#"def f(A,B) "help" { local C; if (A<=B && !C) return -A[1]->m++; else { C+=(*B)(x,1.5|k=[y|A]);; }
        for (I=0;I<3;I--) do C=A?"a\"":@pi^N!; while (g(map(h,B),getopt(key))) $ while (B(z)!=pari(sin,2)) break; }"#;

    #[test]
    fn the_names_come_in_order() {
        let Some(StmtKind::Def { body, .. }) = definition(SAMPLE, 0).map(|def| def.kind) else { panic!() };
        let StmtKind::Skimmed(names) = body.kind else { panic!() };
        let used = |usage| Vec::from_iter(names.iter().filter(|own| own.usage == usage).map(|own| &*own.name));
        assert_eq!(used(Use::Word), ["x", "y", "z"]);
        assert_eq!(used(Use::Call), ["g", "map", "h", "getopt", "pari"]);
    }

    #[test]
    fn what_is_skimmed_is_what_the_grammar_accepts() {
        let (rng, mut accepted) = (&mut fastrand::Rng::with_seed(1), 0);
        let pieces: Vec<&str> =
            "+ - ! = < > | & * ( ) [ ] { } ; $ , . : ? \" @ 1 e X _ ' else do if".split(' ').chain([" ", ""]).collect();
        for _ in 0..20_000 {
            let mut text = SAMPLE.to_string();
            for _ in 0..rng.usize(1..3) {
                let at = rng.usize(..text.len());
                text.replace_range(at..at + rng.usize(..2), pieces[rng.usize(..pieces.len())]);
            }
            let Some(StmtKind::Def { end, .. }) = definition(&text, 0).map(|def| def.kind) else { continue };
            let pair = Grammar::parse(Rule::unit, &text).ok().and_then(|mut pairs| pairs.next()).expect(&text);
            assert_eq!((pair.as_rule(), pair.as_span().end()), (Rule::definition, end as usize), "{text}");
            assert!(pair.into_inner().flatten().all(|part| part.as_rule() != Rule::broken), "{text}");
            accepted += 1;
        }
        assert!(accepted > 2000);
    }
}
