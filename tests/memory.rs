//! Running out of memory under `ulimit` and `ASIR_MEMORY_MB`: an ordinary error, after which the session goes on.

#![cfg(target_os = "linux")]

use std::time::Duration;

/// Only there to end a hang.
const PATIENCE: Duration = Duration::from_secs(300);

/// The standard output and the standard error of a piped session, which the shell starts after running `setup`.
fn session(setup: &str, input: &str) -> (String, String) {
    let mut command = assert_cmd::Command::new("sh");
    command.args(["-c", &format!("{setup}; exec \"$0\" -norc -quiet"), env!("CARGO_BIN_EXE_asir")]);
    let output = command.env_remove("ASIR_MEMORY_MB").write_stdin(input).timeout(PATIENCE).output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    assert!(matches!(output.status.code(), Some(0 | 1)), "{setup}: {input}\n{}\n{err}", output.status);
    assert!(!err.contains("panicked") && !err.contains("internal error"), "{setup}: {input}\n{err}");
    (out, err)
}

/// Each of these needs more memory than any limit here allows. All that they keep is in `L`.
const GREEDY: &[&str] = &[
    "L=[]$ while (1) L=cons(1,L);",
    "L=[]$ while (1) L=cons(newvect(10^6),L);",
    "L=[]$ while (1) L=cons(newmat(300,300),L);",
    "L=[1]$ while (1) L=append(L,L);",
    "L=\"a\"$ while (1) L=L+L;",
    "L=string_to_tb(\"\")$ while (1) write_to_tb(rtostr(10^5000),L);",
    "L=[]$ while (1) L=cons(2^(10^6)+1,L);",
    "L=newvect(10^5)$ for (I=0;I<10^5;I++) L[I]=I+2$ L*2^(10^6)$",
    "L=(x+1)^3000$ L*2^(10^7)$",
    "L=[]$ for (I=1;;I++) L=cons((x+y+I)^60,L);",
    "L=rtostr(10^10000)$ for (I=0;I<40;I++) L=[L,L]$ rtostr(L)$",
    "L=[]$ while (1) L=[L];",
    "L=0$ for (I=0;I<3000;I++) L+=x^I$ dp_ptod(L,[x,y])*dp_ptod(subst(L,x,y),[x,y])$",
];

fn survives_everything(setup: &str, origin: &str) {
    for greedy in GREEDY {
        let (out, err) = session(setup, &format!("Kept=1234$\n{greedy}\nL=0$\nKept; nmono((x+y+z+1)^20);\n"));
        assert_eq!(out, "1234\n1771\n", "{setup}: {greedy}\n{err}");
        assert!(err.matches("error: ").count() == 1 && err.contains(origin), "{setup}: {greedy}\n{err}");
    }
}

#[test]
fn a_small_address_space_with_many_threads() {
    survives_everything("ulimit -v 150000; export ASIR_THREADS=16", "of ulimit -v");
}

#[test]
fn a_small_data_segment() {
    survives_everything("ulimit -d 150000; export ASIR_THREADS=16", "of ulimit -d");
}

#[test]
fn a_limit_of_the_user() {
    survives_everything("export ASIR_MEMORY_MB=60", "60 MB (ASIR_MEMORY_MB)");
}

#[test]
fn the_message_gives_the_limit_that_applied() {
    let (_, err) = session("ulimit -v 1024000", "newvect(10^7)$\nL=[]$ while (1) L=cons(newvect(10^6),L);");
    insta::assert_snapshot!(err);
}

#[test]
fn memory_that_was_freed_serves_blocks_of_any_size_again() {
    let small = "L=[]$ for (I=0;;I++) L=cons(1,L); L=0$ I>10^6;\n";
    let large = "L=[]$ for (I=0;;I++) L=cons(newvect(10^5),L); L=0$ I>60;\n";
    let (out, err) = session("ulimit -v 200000", &[small, large].concat().repeat(3));
    assert_eq!(out, "1\n".repeat(6), "{err}");
}

#[test]
fn asking_again_and_again_never_reaches_the_end_of_the_address_space() {
    let again = "while (1) L=cons(1,L);\n".repeat(40);
    assert_eq!(session("ulimit -v 150000", &format!("L=[]$\n{again}length(L)>10^6;")).0, "1\n");
}

#[test]
fn the_stack_of_a_deep_recursion_counts() {
    let (out, err) = session("ulimit -v 100000", "Kept=1234$ def f(N) { return 1+[f(N+1)][0]; } f(0);\nKept;");
    assert!(out == "1234\n" && err.starts_with("error: out of memory"), "{err}");
}

#[test]
fn a_list_that_fills_the_memory_is_not_copied() {
    let copies = "A=reverse(L)$\nB=ltov(L)$\nC=qsort(L)$\n";
    let (out, err) = session("ulimit -v 150000", &format!("L=[]$ while (1) L=cons(1,L);\n{copies}[A,B,C,car(L)];"));
    assert!(out == "[0,0,0,1]\n" && err.matches("out of memory").count() == 4, "{out}{err}");
}

#[test]
fn threads_leave_room_for_the_work() {
    for kilobytes in [100_000, 400_000, 1_200_000] {
        let setup = format!("ulimit -v {kilobytes}; export ASIR_THREADS=16");
        let (out, err) = session(&setup, "A=3^(4*10^6)$ (A+1)*(A-1)==A^2-1; length(newvect(5*10^5));");
        assert_eq!(out, "1\n500000\n", "{setup}\n{err}");
    }
}
