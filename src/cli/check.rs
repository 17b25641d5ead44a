//! `asir --check`: reading a script and what it loads, without running it.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::builtins;
use crate::runtime::{CallSite, Calls, Definition, Error, Interp, guarded};
use crate::syntax::ast::{ExprKind, StmtKind};
use crate::syntax::{Diagnostic, Reader, with_stack};

/// Checks `files` as one session, and reports on the standard output. Fails if anything is wrong.
/// With `contrib`, the libraries of `--contrib` are read first.
pub fn run(files: &[PathBuf], contrib: bool) -> ExitCode {
    let it = Interp::new(builtins::catalogue(), Box::new(io::sink()), Box::new(io::stdout()));
    let mut check = Check { it, seen: FxHashSet::default(), calls: Vec::new(), own: Vec::new() };
    for name in super::contrib::USUAL_LIBRARIES.iter().filter(|_| contrib) {
        match check.it.find_file(name, None) {
            Some(library) => check.file(&library, false),
            None if check.it.is_standard_library(name) => {}
            None => check.it.report(&check.it.missing_file(name).diagnostic()),
        }
    }
    for file in files {
        check.file(file, true);
    }
    let elsewhere = check.report_calls();
    let plural = |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let mut summary = format!("{} in {}", plural(check.it.error_count(), "problem"), plural(check.seen.len(), "file"));
    if elsewhere > 0 {
        summary += &format!(", and {} in library functions that are never called", plural(elsewhere, "faulty call"));
    }
    let _ = writeln!(io::stdout(), "{summary}");
    ExitCode::from(u8::from(check.it.has_failed()))
}

struct Check {
    it: Interp,
    seen: FxHashSet<PathBuf>,
    calls: Calls,
    /// For each call, whether it stands in a file named on the command line.
    own: Vec<bool>,
}

impl Check {
    fn file(&mut self, path: &Path, own: bool) {
        if !self.seen.insert(path.canonicalize().unwrap_or(path.into())) {
            return;
        }
        let unit = match self.it.read_file(path) {
            Ok(unit) => unit,
            Err(error) => return self.it.report(&error.diagnostic()),
        };
        let reader = match guarded(|| Ok(Reader::new(unit.clone()))) {
            Ok(reader) => reader,
            Err(error) => return self.it.report(&error.diagnostic()),
        };
        for read in reader {
            read.diagnostics.iter().for_each(|diagnostic| self.it.report(diagnostic));
            let Some(statement) = read.statement else { continue };
            if let StmtKind::Expr(expr) = &statement.kind
                && matches!(&expr.kind, ExprKind::Word(name) | ExprKind::Call(name, _) if matches!(&**name, "end" | "quit"))
            {
                break;
            }
            let mut calls = Vec::new();
            if let Err(error) = guarded(|| self.it.inspect(&unit, statement, &mut calls)) {
                self.it.report(&error.diagnostic());
            }
            for call in calls {
                let loads = call.literal.as_ref().filter(|_| matches!(&*call.function.name, "load" | "import"));
                if let Some(loaded) = loads.and_then(|name| self.it.find_file(name, Some(path))) {
                    with_stack(|| self.file(&loaded, false));
                }
                self.calls.push(call);
                self.own.push(own);
            }
        }
    }

    /// What would go wrong at a call.
    fn fault(&self, call: &CallSite) -> Option<Error> {
        let name = &*call.function.name;
        let (least, most) = match (call.function.definition(), &call.literal) {
            (Definition::Missing, _) => return Some(self.it.functions.undefined(name)),
            (_, Some(file)) if matches!(name, "load" | "import") => {
                let found = self.it.is_standard_library(file)
                    || self.it.find_file(file, Some(Path::new(call.location.file()))).is_some();
                return (!found).then(|| self.it.missing_file(file));
            }
            (_, Some(function)) if name == "pari" && !builtins::has_pari_function(function) => {
                return Some(Error::new(format!("pari({function},...) is not supported")));
            }
            (Definition::Builtin(_, least, most), _) => (least, most),
            (Definition::User(user), _) => (user.params.len(), user.params.len()),
            (Definition::Form(form), _) => (form.0.len(), form.0.len()),
        };
        let count = call.count.filter(|count| !(least..=most).contains(count))?;
        Some(Error::new(format!(
            "{name}() cannot be called with {count} argument{}",
            if count == 1 { "" } else { "s" }
        )))
    }

    /// Which calls matter: those in the named files, at top level, or in a function that these lead to.
    fn reachable(&self) -> Vec<bool> {
        let mut inside: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
        let mut pending = Vec::new();
        for (index, call) in self.calls.iter().enumerate() {
            match &call.caller {
                Some(caller) if !self.own[index] => inside.entry(caller).or_default().push(index),
                _ => pending.push(index),
            }
        }
        let mut reached = vec![false; self.calls.len()];
        while let Some(index) = pending.pop() {
            reached[index] = true;
            pending.extend(inside.remove(&*self.calls[index].function.name).unwrap_or_default());
        }
        reached
    }

    /// Reports each fault once, at its first place. Returns the number of faulty calls that do not matter.
    fn report_calls(&mut self) -> usize {
        let mut faults: BTreeMap<String, (usize, Diagnostic, usize)> = BTreeMap::new();
        let mut elsewhere = 0;
        for (index, (call, reached)) in self.calls.iter().zip(self.reachable()).enumerate() {
            if !reached {
                elsewhere += usize::from(matches!(call.function.definition(), Definition::Missing));
            } else if let Some(fault) = self.fault(call) {
                let first = Diagnostic { location: Some(call.location.clone()), ..fault.diagnostic() };
                faults.entry(first.message.clone()).or_insert((index, first, 0)).2 += 1;
            }
        }
        let mut faults: Vec<_> = faults.into_values().collect();
        faults.sort_by_key(|fault| fault.0);
        for (_, mut diagnostic, count) in faults {
            diagnostic.notes.extend((count > 1).then(|| format!("the same in {count} places")));
            self.it.report(&diagnostic);
        }
        elsewhere
    }
}
