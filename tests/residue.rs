//! The residue programs in `scripts/`, the paper's listings and `--compare`, through the command line.

use std::path::{Path, PathBuf};

use assert_cmd::Command;

/// The exit status, the standard output and the standard error.
fn asir<S: AsRef<std::ffi::OsStr>>(args: &[S], input: &str) -> (i32, String, String) {
    let done = Command::new(env!("CARGO_BIN_EXE_asir")).args(args).write_stdin(input).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (done.status.code().unwrap(), text(done.stdout), text(done.stderr))
}

fn compare(files: &[PathBuf]) -> (i32, String, String) {
    asir(&[&["--compare".into()], files].concat(), "")
}

/// The functions in the table of `--compare`, each with whether it had a mismatch.
fn verdicts(report: &str) -> Vec<(&str, bool)> {
    let rows = report.lines().skip(1).take_while(|line| !line.is_empty());
    rows.map(|row| row.split_whitespace().collect::<Vec<_>>()).map(|cells| (cells[0], cells[2] != "0")).collect()
}

/// A copy of a program with one piece of text changed.
fn mutated(path: &Path, from: &str, to: &str) -> tempfile::NamedTempFile {
    let text = std::fs::read_to_string(path).unwrap();
    assert!(text.contains(from), "{} has no {from}", path.display());
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text.replace(from, to)).unwrap();
    file
}

fn package(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn listings() -> [PathBuf; 2] {
    let shared = std::env::var_os("ASIR_SHARED_DIR").map_or_else(|| package("../shared"), PathBuf::from);
    ["snoether.rr", "residue_g.rr"].map(|name| shared.join("appendix").join(name))
}

#[test]
fn native_equals_interpreted() {
    let (status, report, errors) = compare(&[]);
    let names = ["snoether", "residue", "residue_g", "rs", "inversePolyn", "shape_annihilator", "point_residues"];
    assert_eq!(verdicts(&report), names.map(|name| (name, false)), "{report}{errors}");
    assert_eq!(status, 0);
}

#[test]
fn a_changed_recurrence_is_caught_with_a_call_to_paste() {
    let program = mutated(&package("scripts/residue.rr"), "(L-I+J)*Ps[J+1]", "(L-I+1)*Ps[J+1]");
    let (status, report, _) = compare(&[program.path().into()]);
    assert_eq!(status, 1);
    assert!(verdicts(&report).contains(&("snoether", true)) && verdicts(&report).contains(&("rs", false)));
    let shown: Vec<&str> = report.lines().skip_while(|line| !line.starts_with("snoether(")).take(4).collect();
    let pasted = format!("load({:?})$\n{}\n{}\n", program.path(), shown[0], shown[2]);
    assert_eq!(asir(&["-quiet", "-norc"], &pasted).1, format!("{}\n{}\n", shown[1].trim(), shown[3].trim()));
    assert_ne!(shown[1], shown[3]);
}

#[test]
#[ignore = "needs the paper's listings in ../shared/appendix, or under ASIR_SHARED_DIR"]
fn the_listings_equal_the_built_ins() {
    let (status, report, errors) = compare(&listings());
    let names = ["snoether", "residue_g", "rs", "inversePolyn"];
    assert_eq!(verdicts(&report), names.map(|name| (name, false)), "{report}{errors}");
    assert_eq!(status, 0);
}

#[test]
#[ignore = "needs the paper's listings in ../shared/appendix, or under ASIR_SHARED_DIR"]
fn a_listing_with_one_changed_term_is_caught() {
    let [single, general] = listings();
    let changed = mutated(&single, "L*J+I-J", "L*J+I-1");
    let (status, report, _) = compare(&[changed.path().into(), general.clone()]);
    assert_eq!((status, &verdicts(&report)[..2]), (1, &[("snoether", true), ("residue_g", false)][..]));
    let changed = mutated(&general, "KK+J", "KK+1");
    let (status, report, _) = compare(&[single, changed.path().into()]);
    assert_eq!((status, &verdicts(&report)[..2]), (1, &[("snoether", false), ("residue_g", true)][..]));
}

#[test]
fn the_tour_runs() {
    let (status, transcript, errors) = asir(&["-norc".into(), package("scripts/tour.rr")], "");
    assert_eq!((status, &*errors), (0, ""));
    insta::assert_snapshot!(transcript);
}

#[test]
fn refusals_name_the_argument_and_the_cause() {
    let calls = [
        "residues(1,0)",
        "residues(1,x^2+y)",
        "residues(1,\"x\")",
        "residues(1,x|var=2)",
        "residues(1,x|vars=x)",
        "residues(1,[x,2])",
        "residues(1,[[x,0]])",
        "residues(1,[[x,1],[0,1]])",
        "residue_g(1,[[x^2-1,1],[x-1,2]])",
        "residue(x^2+1,3/2,1)",
        "snoether((x-1)^2,2,1)",
        "snoether(5,2,1)",
        "rs(x,-1,x^2+1)",
        "inversePolyn(x-1,x^2-1)",
        "point_residues(1,[x],[x,y])",
        "point_residues(1,[x,y,x+y],[x,y])",
        "point_residues(1,[x*y,x^2],[x,y])",
        "point_residues(1,[x,y+2^(1/2)],[x,y])",
        "point_residue(1,[x*y,x*(x+y)],[x,y],[0,0])",
        "point_residue(1/(x+y),[x^2,y^2],[x,y],[0,0])",
        "global_residue(1/x,[x^2,y^2],[x,y])",
        "global_residue(1,[x*y,x*(y+1)],[x,y])",
        "point_residues(1,[t,y],[t,y])",
        "point_residues(1,[x^2,y^2],[x,y]|method=\"shape\")",
        "point_residues(1,[x^2,y^2],[x,y]|method=\"Q\")",
        "shape_annihilator([x^2,y^2],[x,y])",
        "residue_a1(1,x^2-1|factor=x)",
        "first_order_annihilators([x^2,y^2],[x,y],[x-1,y])",
        "annihilators([x^2,y^2],[x,y],[x^2,y])",
        "annihilators([x^2,y^2],[x,y],[x])",
        "local_cohomology([x^2,y^2],[x,y],[1,0])",
        "local_cohomology([x^2,y^2],[x,y],[0])",
    ];
    let (_, output, errors) = asir(&["-quiet", "-norc"], &calls.map(|call| format!("{call};\n")).concat());
    assert_eq!(output, "");
    insta::assert_snapshot!(errors);
}

#[test]
fn a_refused_question_says_what_was_found_and_what_would_work() {
    let calls = [
        "residues(1,sin(z))",
        "residues(1/(x-a))",
        "residues(1,x^n-1|var=x^n)",
        "residues(1/(z-0.123456789)^2)",
        "snoether(sin(z),1,1)",
        "pfd3(exp(x)/x)",
        "numeric_residues(newalg(x^2-2)/x)",
        "residue(log(z)/z,z,0)",
        "residue((z^2+1)^(1/2),z,\"infinity\")",
        "residue(asin(z)/(z-2),z,2)",
        "residue(exp(-1/z),z,0)",
        "residue(1/(sin(z)^2+cos(z)^2-1),z,0)",
        "residue(1/(log(z^2)-2*log(z)),z,1)",
        "residue(1/(z-atan(1/2)-atan(1/3)),z,@pi/4)",
        "residue(1/sin(z),z,3.14159265358979)",
        "residue(abs(z)/z,z,0)",
        "residue(1/z,z,z+1)",
        "residue(1/z,z,\"inf\")",
        "residue(log(0)/z,z,0)",
        "series(1/z,@pi,0,2)",
        "series_coef(1/(2-z),z,3|mod=2)",
        "series_coef(1/(1-z),z,3|mod=4)",
        "residue_sum(1/(z^2-2),z|inside=[0,2^(1/2)])",
        "residue_sum(1/(z-a),z|inside=[0,1])",
        "residue_sum(1/z,z|inside=[0,-1])",
        "residue_sum(1/z,z|half=\"top\")",
        "residue_sum(1/(z^3+a*z+1),z|half=\"upper\")",
        "real_integral(cos(x)/x,x)",
        "real_integral(x/(x^2+1),x)",
        "real_integral(exp(x)/(x^2+1),x)",
        "inverse_laplace(s^3/(s^2+1),s,t)",
        "inverse_laplace(t/s,s,t)",
    ];
    let (_, output, errors) = asir(&["-quiet", "-norc"], &calls.map(|call| format!("{call};\n")).concat());
    assert_eq!(output, "");
    let messages = errors.lines().filter(|line| line.starts_with("error") || line.starts_with("  hint"));
    insta::assert_snapshot!(messages.collect::<Vec<_>>().join("\n"));
}
