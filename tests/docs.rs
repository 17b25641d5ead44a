//! The documentation is true: the function reference is current, and every example runs.
//!
//! The `asir` blocks of a page run in one session, in a folder that holds a copy of `scripts`. In a block with
//! prompts, the other lines must be the output. `UPDATE_DOCS=1 cargo test --test docs` rewrites the reference.

use std::fs;
use std::path::{Path, PathBuf};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const BLOCK_END: &str = "<end of block>\n";

/// The standard output of `asir`, or its complaints.
fn asir(args: &[&str], folder: &Path) -> Result<String, String> {
    let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_asir"));
    let output = command.arg("-norc").args(args).current_dir(folder).write_stdin("").output().unwrap();
    let [out, err] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes).into_owned());
    if output.status.success() { Ok(out) } else { Err(err) }
}

fn reference() -> String {
    asir(&["--functions"], Path::new(ROOT)).unwrap()
}

fn files_in(folder: &str, extension: &str) -> Vec<PathBuf> {
    let paths = Path::new(ROOT).join(folder).read_dir().unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|own| own == extension)).collect()
}

#[test]
fn the_function_reference_is_current() {
    let path = Path::new(ROOT).join("docs/functions.md");
    if std::env::var_os("UPDATE_DOCS").is_some() {
        fs::write(&path, reference()).unwrap();
    }
    assert!(fs::read_to_string(path).unwrap() == reference(), "stale: run UPDATE_DOCS=1 cargo test --test docs");
}

#[test]
fn every_example_in_the_reference_runs_and_names_its_function() {
    let (reference, mut faults) = (reference(), Vec::new());
    let rows: Vec<_> = reference.lines().filter_map(|row| row.strip_prefix("| `")?.strip_suffix("` |")).collect();
    assert!(rows.len() > 300);
    for row in rows {
        let name = row.split(['(', '`']).next().unwrap();
        let example = row.rsplit_once(" | `").unwrap().1.replace("\\|", "|");
        if let Err(complaint) = asir(&["-e", &example], tempfile::tempdir().unwrap().path()) {
            faults.push(format!("{name}: {complaint}"));
        } else if !example.contains(name) {
            faults.push(format!("{name}: the example does not use it"));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// The statements of a block, and the output that it shows if it is a transcript.
fn split(block: &str) -> (String, Option<String>) {
    let after_prompt = |line: &str| {
        let (number, rest) = line.strip_prefix('[')?.split_once("] ")?;
        number.parse::<u32>().ok().map(|_| rest.to_string())
    };
    if block.lines().next().and_then(after_prompt).is_none() {
        return (block.into(), None);
    }
    let (mut input, mut output) = (String::new(), String::new());
    for line in block.lines() {
        let last = input.lines().last().unwrap_or(";");
        let code = last.split("/*").next().unwrap_or(last).split(" //").next().unwrap_or(last).trim_end();
        let unfinished = input.matches('{').count() > input.matches('}').count() || !code.ends_with([';', '$', '}']);
        match after_prompt(line).or_else(|| unfinished.then(|| line.into())) {
            Some(statement) => input += &(statement + "\n"),
            None => output += &format!("{line}\n"),
        }
    }
    (input, Some(output))
}

fn check_page(page: &Path) -> Result<usize, String> {
    let text = fs::read_to_string(page).unwrap();
    let blocks: Vec<_> = text.split("```asir\n").skip(1).map(|rest| split(rest.split("```").next().unwrap())).collect();
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("scripts")).unwrap();
    for script in files_in("scripts", "rr") {
        fs::copy(&script, folder.path().join("scripts").join(script.file_name().unwrap())).unwrap();
    }
    let session: String = blocks.iter().map(|(input, _)| format!("{input}print({BLOCK_END:?},0)$\n")).collect();
    fs::write(folder.path().join("page.rr"), session).unwrap();
    let printed = asir(&["page.rr"], folder.path())?;
    let lines = |text: &str| text.lines().map(str::trim_end).map(String::from).collect::<Vec<_>>();
    let mut outputs = printed.split(BLOCK_END);
    for (input, shown) in &blocks {
        let output = outputs.next().ok_or("the session ended early")?;
        if shown.as_ref().is_some_and(|shown| lines(shown) != lines(output)) {
            return Err(format!("this block:\n{input}prints:\n{output}"));
        }
    }
    Ok(blocks.len())
}

#[test]
fn every_example_in_the_manual_gives_what_it_shows() {
    let pages = [files_in(".", "md"), files_in("docs", "md")].concat();
    let outcomes: Vec<_> =
        pages.iter().map(|page| check_page(page).map_err(|fault| format!("{page:?}: {fault}"))).collect();
    let faults: Vec<_> = outcomes.iter().filter_map(|outcome| outcome.clone().err()).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(outcomes.into_iter().flatten().sum::<usize>() > 0);
}
