//! The flags, pipes and exit statuses, with snapshots of what a user sees.

use std::io::Read;
use std::process::{Command, Stdio};

/// The standard output, the standard error and the status of a run in a folder that holds `files`.
fn run(args: &[&str], input: &str, files: &[(&str, &str)]) -> String {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_asir"));
    command.args(args).current_dir(&folder).env_clear().env("HOME", folder.path()).write_stdin(input);
    let output = command.output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    let err = if err.is_empty() { err } else { format!("--- stderr\n{err}") };
    format!("{out}{err}--- status {}", output.status.code().unwrap())
}

fn piped(input: &str) -> String {
    run(&["-quiet"], input, &[])
}

#[test]
fn scripts_and_statements_run_in_order_after_the_startup_file() {
    let files = [(".asirrc", "A=1$"), ("s.rr", "#!/usr/bin/env asir\nA=2*A+1$")];
    let words = ["-heap", "9", "-e", "A", "s.rr", "-f", "s.rr", "-nomessage", "-e", "A;"];
    assert_eq!(run(&words, "", &files), "1\n7\n--- status 0");
    assert_eq!(run(&["-norc", "-quiet", "s.rr", "-i"], "A;", &files), "1\n--- status 0");
}

#[test]
fn an_error_ends_a_script_but_not_a_pipe() {
    let script = "def f(X) { return 1/X; }\n1;\nf(0);\n2;\n";
    insta::assert_snapshot!("error_in_script", run(&["s.rr"], "", &[("s.rr", script)]));
    insta::assert_snapshot!("error_in_pipe", piped(script));
}

#[test]
fn a_pipe_has_prompts_unless_it_is_quiet() {
    assert_eq!(
        run(&[], "1+\n2;\nif (0) 3;\nelse print(4);\n@0$\nquit;\n5;", &[]),
        "[0] 3\n[1] 4\n[2] [3] --- status 0"
    );
}

#[test]
fn wrong_command_lines_say_what_is_wrong() {
    let lines: [&[&str]; 5] = [&["-x"], &["-f"], &["--seed", "1"], &["--compare", "--trials", "many"], &["absent.rr"]];
    insta::assert_snapshot!(lines.map(|words| run(words, "", &[])).join("\n"));
}

#[test]
fn help_and_version_succeed() {
    assert_eq!(run(&["--version"], "", &[]), format!("asir {}\n--- status 0", env!("CARGO_PKG_VERSION")));
    insta::assert_snapshot!(run(&["--help"], "", &[]));
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_asir"));
    command.args(["-norc", "-e", "while (1) print(1);"]).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 2]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn help_in_a_session() {
    let input = "?\n?setprec\n??bessel y1\n?setprce\ndef latex(Own) {}\nhelp(\"latex\")$\n??no such thing\n";
    insta::assert_snapshot!(piped(input));
}

#[test]
fn numerical_errors() {
    let statements = [
        "eval([@pi]);",
        "eval(exp(10^30));",
        "setprec(10^9);",
        "mpfr_gamma(-2);",
        "floor(x);",
        "pari(galois,x);",
        "pari(roots,x*y);",
        "pari(lllint,newmat(2,2));",
        "numeric_residues(a,x);",
        "numeric_residues(1,x|digits=0);",
        "plot(a*x);",
        "plot(x,[x,1,1]);",
        "plot(log(x),[x,-2,-1]);",
        "bsave(quote(x),\"a.sav\");",
        "bsave(1,\"no/a.sav\");",
        "bload(\"text.sav\");",
    ];
    insta::assert_snapshot!(run(&["-quiet"], &statements.join("\n"), &[("text.sav", "x^2+1;\n")]));
}

#[test]
fn plots_leave_gaps_at_poles_and_survive_cancellation() {
    let chebyshev = "for (A=1, B=x, I=1; I<70; I++) { C=2*x*B-A; A=B; B=C; }";
    insta::assert_snapshot!(piped(&format!("plot(1/(x^2-1))$\n{chebyshev}\nplot(B,[x,0.9,1])$")));
}

#[test]
fn a_plot_in_svg_has_one_line_for_each_branch() {
    let script = "plot(tan(x),[x,-@pi,@pi]|file=\"a.svg\")$ F=open_file(\"a.svg\")$ while (L=get_line(F)) print(L,0);";
    let picture = piped(script);
    assert!(picture.starts_with("<svg xmlns=") && picture.ends_with("</svg>\n--- status 0"), "{picture}");
    assert_eq!(picture.matches("stroke=\"#0072b2\"").count(), 3);
}

#[test]
fn a_failed_bsave_leaves_the_old_file() {
    let script = "bsave([1,x],\"a.sav\")$ bsave([2,quote(x)],\"a.sav\")$ bload(\"a.sav\");";
    assert!(piped(script).starts_with("[1,x]\n--- stderr\nerror: bsave"));
}
