//! The debugger, in whole conversations.

use super::{Terminal, session};

const FACTORIAL: &str = "\
def fact(X) {
    if ( !X )
        return 1;
    else
        return X * fact(X - 1);
}
end$
";

const SUMS: &str = "\
def total(N) {
  S = 0;
  for (I = 0; I < N; I++) {
    S += twice(I);
    Last = I;
  }
  do S--; while (S > 4);
  return S;
}
def twice(A) {
  B = A; B *= 2;
  return B;
}
def pause(X) {
  Y = X + 1;
  debug;
  return Y;
}
def outer(L) {
  R = map(pause, L);
  return eval_str(\"pause(10)\") + length(R);
}
def pick(L, K) { return L[K]; }
def broken(A) {
  Pair = [A, getopt(second)];
  return 1 + pick(Pair, 7);
}
module m; static Count; localf tick;
def tick() {
  Count += \\
    1;
  return Count;
}
endmodule;
def deep(N) { return N ? deep(N - 1) : 1 / N; }
";

/// The screen of a session in which each line is typed at a prompt.
fn conversation(lines: &str) -> String {
    let home = tempfile::tempdir().unwrap();
    for (name, text) in [("fac", FACTORIAL), ("sums.rr", SUMS), (".dbxinit", "dbxenv width 3\nalias p print\n")] {
        std::fs::write(home.path().join(name), text).unwrap();
    }
    let mut terminal = Terminal::start(home.path(), false, &["-nofep"]);
    let mut screen = terminal.0.exp_regex(r"\[0\] ").unwrap().1;
    for line in lines.lines().map(str::trim) {
        // The terminal does not echo, so a prompt comes first or starts a line.
        let (answer, prompt) =
            terminal.types(line).types("\n").0.exp_regex(r"(?m)^(\[\d+\]|\(debug\)|Abort .*\)) $").unwrap();
        screen += &format!("{line}\n{answer}{prompt}");
    }
    screen.replace('\r', "")
}

#[test]
fn the_example_of_the_manual() {
    insta::assert_snapshot!(conversation(
        r#"load("fac")$
        debug$
        list fact
        stop at 5
        quit
        fact(6);
        where
        print X
        step
        where
        p X
        up
        print X
        delete 0
        cont"#
    ));
}

#[test]
fn step_enters_calls_next_passes_them_and_finish_leaves_them() {
    insta::assert_snapshot!(conversation(
        r#"load("sums.rr")$
        debug$
        stop in total
        cont
        total(3);
        next
        next
        step
        step
        finish
        next
        next
        print [S,I]
        next
        print twice(S)
        next
        next
        next
        next
        next
        next
        twice(4);"#
    ));
}

#[test]
fn conditions_traces_and_the_list_of_breakpoints() {
    insta::assert_snapshot!(conversation(
        r#"load("sums.rr")$ load("fac")$
        debug$
        func total
        stop at 4 if I == 2
        trace A+1 in twice
        trace S at sums.rr:5 if I > 0
        stop at "fac":4
        delete 1
        trace Count in m.tick
        status
        cont
        total(3);
        print S = 100
        alias c cont
        alias
        c
        m.tick()+m.tick();
        def total(N) { return N; }
        debug$
        status
        list m.tick
        c
        total(3);"#
    ));
}

#[test]
fn debug_in_a_function_stops_there_and_sees_all_callers() {
    insta::assert_snapshot!(conversation(
        r#"load("sums.rr")$ Top=5$
        outer([1]);
        where
        print Y = Top
        frame 1
        print L
        down
        finish
        print R
        cont
        where
        t
        n
        t
        y
        Top;"#
    ));
}

#[test]
fn debug_after_an_error_opens_the_failed_calls() {
    insta::assert_snapshot!(conversation(
        r#"load("sums.rr")$
        broken(x|second=y);
        6*7;
        debug$
        where
        print L[K-6]
        up
        print [A,Pair,getopt()]
        list
        next
        debug$
        where
        cont
        timer(100,broken(1),0)$ debug$
        where
        cont"#
    ));
}

#[test]
fn a_long_chain_of_calls_is_shown_by_its_ends() {
    let screen = conversation("load(\"sums.rr\")$ deep(5000);\ndebug$\nwhere\nframe 1234\nprint N");
    assert!(screen.contains("#49 deep(), line 35 in \"./sums.rr\"\n... 4901 more calls ...\n#4951 deep()"), "{screen}");
    assert!(screen.ends_with("N = 1234\n(debug) "), "{screen}");
}

#[test]
fn wrong_commands_say_what_is_wrong_and_lose_nothing() {
    insta::assert_snapshot!(conversation(
        r#"debug$
        list
        up
        cont
        load("sums.rr")$ pause(1);
        run
        print
        print Q
        print 1+
        print Y; Y
        print 1/0
        print pause(5)
        frame 3
        up x
        list 99
        list nothing
        stop
        stop at 28
        stop at absent.rr:1
        stop in igcd
        stop at 17 if Q
        stop at 17 if 1/0
        trace at 17
        delete 5
        next 2
        cont
        cont"#
    ));
}

#[test]
fn the_line_editor_serves_both_prompts_with_a_history_for_each() {
    session(|terminal, home| {
        terminal.types("def f(X) { debug; return 2*X; }\rf(1);\rprint X=616\r").sees("X=616 = 616");
        terminal.sees("(debug) ").types("print ++X\r").sees("++X = 617").sees("(debug) ").types("junk\x03");
        terminal.sees("\r\n").sees("(debug) ").types("\x1b[A\r").sees("++X = 618").sees("(debug) ");
        terminal.asks("cont", "1236", 2).types("\x1b[A\r").sees("stopped in f").sees("(debug) ");
        terminal.types("\x04").sees("interrupted").sees("[2] ");
        assert!(!std::fs::read_to_string(home.join(".asir_history")).unwrap().contains("print"));
    });
}

#[test]
fn debug_after_ctrl_c_opens_the_interrupted_calls() {
    session(|terminal, _| {
        terminal.types("def f(X) { Y=2*X; print(6*7); while (1); }\rf(617);\r").sees("42\r\n");
        terminal.types("\x03").sees("interrupted").sees("[1] ").types("debug;\r").sees("(debug) ");
        terminal.types("print Y\r").sees("Y = 1234");
    });
}

#[test]
fn a_script_stops_only_if_the_prompt_follows_it() {
    let home = tempfile::tempdir().unwrap();
    std::fs::write(home.path().join("s.rr"), format!("{SUMS}pause(616)*2;")).unwrap();
    let screen = Terminal::start(home.path(), false, &["s.rr"]).0.exp_eof().unwrap();
    assert!(screen.starts_with("error: debug: ") && screen.contains("s.rr:16:3"), "{screen}");
    let mut terminal = Terminal::start(home.path(), false, &["-i", "s.rr"]);
    terminal.sees("stopped in pause at line 16").sees("(debug) ").types("cont\r").sees("1234\r\n");
}
