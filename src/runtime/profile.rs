//! `asir --profile`: the calls and the elapsed time of each function and built-in.
//!
//! A profiled run has a table of built-ins of its own, and compiles its functions with a clock around them. Other runs
//! therefore test nothing.

use std::cmp::Reverse;
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;

use super::{Args, Builtin, Catalogue, Interp, Result, Value, guarded};
use crate::syntax::ast::Name;

/// The built-ins without a clock.
static PLAIN: OnceLock<&Catalogue> = OnceLock::new();

#[derive(Default)]
struct Row {
    name: Name,
    is_builtin: bool,
    calls: u64,
    /// From the start to the end of its outermost calls, so that recursion counts once.
    total: Duration,
    /// Without the time of what it calls.
    own: Duration,
    /// The number of its calls that have not returned.
    running: usize,
}

#[derive(Default)]
pub(super) struct Profile {
    rows: Vec<Row>,
    /// The rows of the scripts' functions, and those of the built-ins.
    places: [FxHashMap<Name, usize>; 2],
    /// The time of the finished calls that the innermost running one has made.
    inner: Duration,
}

/// Stands in for every built-in, which it knows by its usage.
fn timed_builtin(it: &mut Interp, args: &Args) -> Result<Value> {
    let name = args.usage.split('(').next().unwrap_or_default();
    let builtin = PLAIN.get().expect("the plain table is kept before it is replaced").functions[name];
    let row = it.profile_row(name, true);
    it.timed(row, |it| (builtin.run)(it, args))
}

impl Interp {
    /// Times the built-ins from now on, and the functions that are defined from now on.
    pub fn start_profile(&mut self) {
        let plain = *PLAIN.get_or_init(|| self.functions.catalogue);
        let timed = |builtin: &Builtin| &*Box::leak(Box::new(Builtin { run: timed_builtin, ..*builtin }));
        let functions = plain.functions.iter().map(|(&name, builtin)| (name, timed(builtin))).collect();
        self.functions.replace_catalogue(Box::leak(Box::new(Catalogue { functions, ..*plain })));
        self.profile = Some(Profile::default());
    }

    /// The row for [`Interp::timed`], which is made on first use.
    pub(super) fn profile_row(&mut self, name: &str, is_builtin: bool) -> usize {
        let Profile { rows, places, .. } = self.profile.get_or_insert_default();
        let places = &mut places[usize::from(is_builtin)];
        places.get(name).copied().unwrap_or_else(|| {
            rows.push(Row { name: name.into(), is_builtin, ..Row::default() });
            places.insert(name.into(), rows.len() - 1);
            rows.len() - 1
        })
    }

    /// Runs `work` as one call of the function in `row`.
    pub(super) fn timed(&mut self, row: usize, work: impl FnOnce(&mut Interp) -> Result<Value>) -> Result<Value> {
        let profile = self.profile.get_or_insert_default();
        profile.rows[row].running += 1;
        let (earlier, started) = (std::mem::take(&mut profile.inner), Instant::now());
        let result = guarded(|| work(self));
        let (elapsed, profile) = (started.elapsed(), self.profile.get_or_insert_default());
        let row = &mut profile.rows[row];
        row.calls += 1;
        row.running -= 1;
        row.own += elapsed.saturating_sub(profile.inner);
        if row.running == 0 {
            row.total += elapsed;
        }
        profile.inner = earlier + elapsed;
        result
    }

    /// The table of what was called, with the greatest own time first; `None` without a profile.
    pub fn profile_report(&self) -> Option<String> {
        let (profile, whole) = (self.profile.as_ref()?, self.started.elapsed());
        let own = whole.saturating_sub(profile.inner);
        let top_level = Row { name: "(top level)".into(), calls: 1, total: whole, own, ..Row::default() };
        let mut rows: Vec<_> = profile.rows.iter().filter(|row| row.calls > 0).chain([&top_level]).collect();
        rows.sort_by_key(|row| Reverse(row.own));
        let mut report = format!("{:>12} {:>11} {:>11} {:>6}  function\n", "calls", "total s", "own s", "own %");
        for Row { name, is_builtin, calls, total, own, .. } in rows {
            let (share, kind) = (100.0 * own.div_duration_f64(whole), if *is_builtin { " (built-in)" } else { "" });
            let (total, own) = (total.as_secs_f64(), own.as_secs_f64());
            report += &format!("{calls:>12} {total:>11.6} {own:>11.6} {share:>6.1}  {name}{kind}\n");
        }
        Some(report)
    }
}
