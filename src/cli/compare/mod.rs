//! `asir --compare`: the functions of a script against their native twins.

mod calls;
mod generate;

use std::fmt::Write;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use self::calls::{TWINS, Twin};
use crate::algebra::control;
use crate::runtime::{Definition, Error, ErrorKind, Interp, Mode, Result, Value};

/// The number of random calls of each function, unless `--trials` says otherwise.
pub const DEFAULT_TRIALS: usize = 40;

/// What is compared when no file is named.
const EMBEDDED: [(&str, &str); 2] = [
    ("scripts/residue.rr", include_str!("../../../scripts/residue.rr")),
    ("scripts/shape.rr", include_str!("../../../scripts/shape.rr")),
];

/// A call that takes longer than this counts as a mismatch. The inputs are small.
const TIME_LIMIT: Duration = Duration::from_secs(10);

/// What a call printed and returned, as text.
#[derive(PartialEq)]
struct Outcome {
    printed: String,
    /// The value, or why there is none.
    result: std::result::Result<String, String>,
}

struct Mismatch {
    arguments: String,
    script: Outcome,
    native: Outcome,
}

/// One line of the table.
struct Row {
    name: &'static str,
    cases: usize,
    mismatches: usize,
    /// Of the script and of the built-in.
    times: [Duration; 2],
    smallest: Option<Mismatch>,
}

/// Compares the functions that the files define, and prints a table. The status is 1 if any differs.
pub fn run(files: &[PathBuf], trials: usize, seed: u64) -> ExitCode {
    let mut it = Interp::new(crate::builtins::catalogue(), Box::new(std::io::stdout()), Box::new(std::io::stderr()));
    let outcome = load(&mut it, files).and_then(|()| compare_all(&mut it, trials, seed)).and_then(|rows| {
        it.write(report(&rows).as_bytes())?;
        Ok(rows.iter().all(|row| row.mismatches == 0))
    });
    match outcome {
        Ok(true) if !it.has_failed() => return ExitCode::SUCCESS,
        Err(error) if *error.kind() != ErrorKind::ClosedPipe => it.report(&error.diagnostic()),
        _ => {}
    }
    ExitCode::FAILURE
}

fn load(it: &mut Interp, files: &[PathBuf]) -> Result<()> {
    let quietly = |it: &mut Interp| {
        for (name, text) in EMBEDDED.iter().filter(|_| files.is_empty()) {
            let unit = it.preprocess(name, text.to_string());
            it.run_unit(&unit, Mode::Script)?;
        }
        files.iter().try_for_each(|file| it.run_file(file))
    };
    it.capturing(quietly).0
}

fn compare_all(it: &mut Interp, trials: usize, seed: u64) -> Result<Vec<Row>> {
    let mut is_defined = |twin: &&Twin| matches!(it.functions.entry(twin.name).definition(), Definition::User(_));
    let defined: Vec<&Twin> = TWINS.iter().filter(&mut is_defined).collect();
    if defined.is_empty() {
        let names: Vec<&str> = TWINS.iter().map(|twin| twin.name).collect();
        let hint = format!("these have one: {}", names.join(", "));
        return Err(Error::new("the files define no function that has a native twin").hint(hint));
    }
    defined.into_iter().map(|twin| compare(it, twin, trials, seed)).collect()
}

fn compare(it: &mut Interp, twin: &Twin, trials: usize, seed: u64) -> Result<Row> {
    let mut row = Row { name: twin.name, cases: 0, mismatches: 0, times: [Duration::ZERO; 2], smallest: None };
    for arguments in twin.arguments(trials, seed) {
        let values = it.eval_text(&format!("[{arguments}]"))?.items().unwrap_or_default();
        let script = call(it, twin.name, &values, twin.unordered, &mut row.times[0])?;
        let native = call(it, &format!("native.{}", twin.name), &values, twin.unordered, &mut row.times[1])?;
        row.cases += 1;
        if script != native && (script.result.is_ok() || native.result.is_ok()) {
            row.mismatches += 1;
            if row.smallest.as_ref().is_none_or(|known| arguments.len() < known.arguments.len()) {
                row.smallest = Some(Mismatch { arguments, script, native });
            }
        }
    }
    Ok(row)
}

/// Calls a function and adds the time that it takes. Only an interrupt is passed on as an error.
fn call(it: &mut Interp, name: &str, values: &[Value], unordered: bool, time: &mut Duration) -> Result<Outcome> {
    let start = Instant::now();
    let finished = control::with_deadline(TIME_LIMIT, || it.capturing(|it| it.call_named(name, values)));
    *time += start.elapsed();
    let (result, printed) = finished.unwrap_or((Err(Error::of_kind(ErrorKind::TimedOut, "")), String::new()));
    let result = match result {
        Ok(Value::List(list)) if unordered => {
            let mut items: Vec<String> = list.iter().map(Value::to_string).collect();
            items.sort();
            Ok(format!("[{}]", items.join(",")))
        }
        Ok(value) => Ok(value.to_string()),
        Err(error) if *error.kind() == ErrorKind::Interrupted => return Err(error),
        Err(error) if *error.kind() == ErrorKind::TimedOut => Err(format!("no answer in {TIME_LIMIT:?}")),
        Err(error) => Err(error.message().to_string()),
    };
    Ok(Outcome { printed, result })
}

fn report(rows: &[Row]) -> String {
    let mut text = format!("{:24} {:>6} {:>10} {:>12} {:>12}\n", "function", "cases", "mismatches", "script", "native");
    for Row { name, cases, mismatches, times, .. } in rows {
        let [script, native] = times.map(|time| time.as_secs_f64() * 1e3);
        let _ = writeln!(text, "{name:24} {cases:6} {mismatches:10} {script:9.1} ms {native:9.1} ms");
    }
    for (name, mismatch) in rows.iter().filter_map(|row| Some((row.name, row.smallest.as_ref()?))) {
        let _ = writeln!(text, "\nThe smallest call on which {name} differs:");
        for (prefix, outcome) in [("", &mismatch.script), ("native.", &mismatch.native)] {
            let result = outcome.result.clone().unwrap_or_else(|cause| format!("error: {cause}"));
            let _ = writeln!(text, "{prefix}{name}({});", mismatch.arguments);
            outcome.printed.lines().chain([&*result]).for_each(|line| _ = writeln!(text, "    {line}"));
        }
    }
    text
}
