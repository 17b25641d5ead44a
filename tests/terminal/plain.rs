//! `-nofep` and `-fep`, and the keys with which editors abort.

use super::Terminal;

#[test]
fn nofep_writes_no_escape_codes_even_in_long_work() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::start(home.path(), true, &["-nofep"]);
    terminal.sees("[0] ").types("def f() {\nwhile (1);\n}\ntimer(2.5,f(),1234);\n1/0;\nquit;\n");
    let screen = terminal.0.exp_eof().unwrap();
    assert!(screen.starts_with("[1] 1234\r\n[2] error: division by zero") && !screen.contains('\x1b'), "{screen:?}");
}

#[test]
fn fep_has_the_line_editor() {
    let home = tempfile::tempdir().unwrap();
    Terminal::start(home.path(), false, &["-nofep", "-fep"]).sees("[0] ").asks("nextpri\t(1230);", "1231", 1);
}

#[test]
fn the_answers_to_risa_asirs_question_after_ctrl_c_do_no_harm() {
    for flag in ["-nofep", "-fep"] {
        let home = tempfile::tempdir().unwrap();
        let mut terminal = Terminal::start(home.path(), false, &[flag]);
        terminal.sees("[0] ").types("A=617$ print(6*7)$ while (1);\r").sees("42\r\n");
        terminal.types("\x03t\ny\n").sees("interrupted").sees("[2] ").sees("[2] ").asks("2*A;", "1234", 3);
        terminal.types("q\ny\n").0.exp_eof().unwrap();
    }
}

#[test]
fn ctrl_c_drops_an_unfinished_statement() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::start(home.path(), false, &["-nofep"]);
    terminal.sees("[0] ").types("def f( {\n\x03").sees("[0] ").asks("2*617;", "1234", 1);
}
