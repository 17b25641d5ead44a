//! Servers end with their client, survive its Ctrl-C, and fail with an error.

use super::{ASIR, BUSY, Home, assert_ends, is_running, signal};

#[test]
fn busy_servers_and_their_own_servers_end_with_a_killed_client() {
    let home = Home::new();
    let mut client = home.client();
    let inner = client.ask(
        r#"P=ox_launch()$ ox_rpc(P,"ox_launch")$ Q=ox_pop_cmo(P)$ ox_rpc(P,"ox_rpc",Q,"getpid")$
        ox_rpc(P,"ox_pop_cmo",Q)$ Inner=ox_pop_cmo(P)$ ox_rpc(P,"ox_execute_string",Q,"while(1){};")$ Inner;"#,
    );
    let outer = client.ask(BUSY);
    assert!(is_running(&inner) && is_running(&outer));
    client.child.kill().unwrap();
    assert_ends(&outer);
    assert_ends(&inner);
}

#[test]
fn so_does_a_foreign_server_that_ignores_its_stream_and_has_children() {
    let home = Home::new();
    home.script("deaf", r"sleep 600 & echo $$ $! >pids; printf '\0' >&4; wait");
    let mut client = home.client();
    assert_eq!(client.ask(r#"ctrl("ox_exchange_mathcap",0)$ ox_launch(0,"deaf");"#), "0");
    client.child.kill().unwrap();
    let processes = std::fs::read_to_string(home.path("pids")).unwrap();
    assert_eq!(processes.split_whitespace().map(assert_ends).count(), 2);
}

#[test]
fn no_server_is_left_after_a_shutdown_or_the_end_of_the_script() {
    let home = Home::new();
    let mut client = home.client();
    let [first, second] = [(); 2].map(|()| client.ask(&format!("P=ox_launch()$ {BUSY}")));
    client.ask("ox_shutdown(0);");
    assert!(!is_running(&first) && is_running(&second));
    assert_eq!(client.finish(), "");
    assert!(!is_running(&second));
}

#[test]
fn ctrl_c_ends_the_wait_spares_the_server_and_calls_the_handler() {
    let home = Home::new();
    let mut client = home.client();
    let server = client.ask(&format!("P=ox_launch()$ {BUSY}"));
    client.ask("def calm() { print(ox_reset(0)); } register_handler(calm);");
    assert_eq!(client.ask("def wait() { print(7); ox_pop_cmo(0); } wait()$"), "7");
    client.press_ctrl_c();
    assert_eq!(client.ask(""), "1");
    assert_eq!(client.ask(r#"ox_rpc(P,"getpid")$ ox_pop_cmo(P);"#), server);
    assert!(client.finish().contains("interrupted"));
}

#[test]
fn a_dead_server_is_noticed_while_its_child_holds_the_stream() {
    let home = Home::new();
    home.script("leaky", &format!("sleep 600 & exec '{ASIR}' --server"));
    let mut client = home.client();
    let server = client.ask(&format!(r#"P=ox_launch(0,"leaky")$ {BUSY}"#));
    signal("KILL", &server);
    assert_eq!(client.ask("ox_pop_cmo(P); ox_reset(P); ox_intr(P); ox_push_cmo(P,1); ox_launch();"), "1");
    assert_eq!(client.finish().matches("server 0 has ended").count(), 4);
}

#[test]
fn a_server_reads_the_startup_file_which_cannot_launch() {
    let home = Home::new();
    std::fs::write(home.path(".asirrc"), "def known() { return 42; }\nox_launch()$\n").unwrap();
    assert_eq!(home.output(r#"P=ox_launch(|log="log")$ ox_rpc(P,"known")$ ox_pop_cmo(P);"#), "42\n");
    assert!(std::fs::read_to_string(home.path("log")).unwrap().contains("cannot start another"));
}

#[test]
fn failures_to_start_say_what_is_wrong() {
    let home = Home::new();
    home.script("quitter", "exit 1");
    home.script("talker", "echo hello >&4; sleep 600");
    let (out, err) = home.run(
        r#"ox_launch(0,"no_such_server"); ox_launch(0,"quitter"); ox_launch(0,"talker"); ox_launch(1);
        ox_launch("-oProxyCommand=x"); ox_launch(|log="no/folder"); ox_pop_cmo(0); ox_shutdown(3); ox_launch();"#,
    );
    assert_eq!(out, "0\n");
    insta::assert_snapshot!(err.lines().filter(|line| line.starts_with("error")).collect::<Vec<_>>().join("\n"), @r"
    error: ox_launch: there is no program ./no_such_server or no_such_server
    error: ox_launch: server 0 ended before it answered
    error: ox_launch: server 0 does not speak OpenXM
    error: ox_launch: argument 1 must be 0 or the name of a host, but it is an integer: 1
    error: ox_launch: `-oProxyCommand=x` is not the name of a host
    error: ox_launch: cannot write no/folder: No such file or directory (os error 2)
    error: ox_pop_cmo: there is no server 0
    error: ox_shutdown: there is no server 3
    ");
}

#[test]
fn a_server_without_a_client_says_so() {
    let home = Home::new();
    let output = home.command("sh").args(["-c", "exec ox_asir 3<&- 4<&-"]).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("needs a client on the descriptors 3 and 4"));
}

#[test]
fn any_value_in_any_request_gives_a_value_or_an_error() {
    let values = r#"0 -1 2^31 10^40 1.5 1e400 x [] [0,x] vect(0) "" "fac" <<1:2>> quote(x) getopt(a) @lex"#;
    let calls = r#"ox_rpc(0,#,#) ox_cmo_rpc(0,"fac",#) ox_rpc(0,"fac",#) ox_execute_string(0,#) ox_setname(0,#)
        ox_evalname(0,#) ox_execute_function(0,"fac",#) ox_push_local(0,#) ox_pops(0,#) ox_push_cmd(0,#) ox_flush(#)
        ox_select(#,0) ox_select([],-#) ox_get_serverinfo(#) ox_set_rank_102(0,#,#) ox_send_102(#,#) ox_recv_102(#)
        ox_bcast_102(#) ox_reduce_102(#,#,#) generate_port(#) try_accept(#,#) register_server(#,#,#,#)"#;
    // The commands that take their operands from the stack, other than those that open sockets.
    let commands = [265, 266, 267, 268, 269, 273, 274, 277, 278, 281, 282, 283];
    let commands = commands.map(|code| format!("[ox_push_cmo(0,#,#,#),ox_push_cmd(0,{code})]"));
    let mut statements = String::from("ox_launch(|log=\"log\")$\n");
    for call in calls.split_whitespace().chain(commands.iter().map(String::as_str)) {
        // A huge factorial is honest work of any length.
        for value in values.split(' ').filter(|value| !(call.contains("fac") && value.contains('^'))) {
            statements += &format!("{}$\n", call.replace('#', &format!("({value})")));
        }
    }
    let home = Home::new();
    assert_eq!(home.run(&(statements + r#"ox_rpc(0,"fac",4)$ ox_pop_cmo(0);"#)).0, "24\n");
    assert!(!std::fs::read_to_string(home.path("log")).unwrap().contains("internal error"));
}
