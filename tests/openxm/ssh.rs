//! Servers on other hosts, through a mock `ssh` that runs the command here.

use super::{ASIR, BUSY, Home, assert_ends, signal};

/// Like sshd, it prints a greeting, gives the command pipes, and starts it in another session.
const MOCK: &str = r#"for word; do [ "$word" = far.invalid ] || [ "$word" = -X ] || break; echo "$word" >>calls; shift; done
[ $# = 1 ] || exit 255
printf 'Welcome'; exec 3<&0; rm -f in.$$; mkfifo in.$$; cat <&3 >in.$$ 2>/dev/null &
setsid sh -c "$1" <in.$$ 3<&- | cat; kill $! 2>/dev/null"#;

pub fn home() -> Home {
    let home = Home::new();
    home.script("ssh", MOCK);
    home
}

#[test]
fn a_remote_server_computes_resets_and_survives_ctrl_c() {
    let home = home();
    let mut client = home.client();
    let server = client.ask(&format!(r#"P=ox_launch("far.invalid","ox_asir")$ {BUSY}"#));
    assert_eq!(client.ask("def wait() { print(7); ox_select([0]); } wait()$"), "7");
    client.press_ctrl_c();
    // What is typed before Ctrl-C has been answered may be dropped.
    let mut complaint = [0; 6];
    std::io::Read::read_exact(client.child.stderr.as_mut().unwrap(), &mut complaint).unwrap();
    assert_eq!(client.ask(r#"ox_reset(P)$ ox_rpc(P,"diff",(x+y)^99,x)$ ox_pop_local(P)==99*(x+y)^98;"#), "1");
    assert_eq!(client.ask(BUSY), server);
    assert_eq!(client.ask("ox_push_cmd(P,262)$ while (ox_select([P],0.01)==[]) ox_intr(P); type(ox_get(P));"), "11");
    client.ask("ox_shutdown(P);");
    assert_ends(&server);
    assert_eq!(std::fs::read_to_string(home.path("calls")).unwrap(), "far.invalid\nfar.invalid\n");
}

#[test]
fn a_remote_server_that_ignores_its_stream_ends_with_a_killed_client() {
    let home = home();
    home.script("deaf", r"echo $$ >pid; printf '\0' >&4; exec sleep 600");
    let mut client = home.client();
    assert_eq!(client.ask(r#"ctrl("ox_exchange_mathcap",0)$ ox_launch("far.invalid","deaf");"#), "0");
    client.child.kill().unwrap();
    assert_ends(std::fs::read_to_string(home.path("pid")).unwrap().trim());
}

#[test]
fn a_remote_server_that_dies_gives_an_error() {
    let home = home();
    let mut client = home.client();
    signal("KILL", &client.ask(&format!(r#"P=ox_launch("far.invalid")$ {BUSY}"#)));
    assert_eq!(client.ask("ox_pop_cmo(P); 2;"), "2");
    assert!(client.finish().contains("server 0 has ended"));
}

#[test]
fn a_folder_may_have_any_name_and_hold_only_asir() {
    let home = home();
    std::fs::create_dir(home.path("it's $a b")).unwrap();
    std::os::unix::fs::symlink(ASIR, home.path("it's $a b/asir")).unwrap();
    let script = r#"P=ox_launch("far.invalid","~/it's $a b","ox_asir")$ ox_rpc(P,"fac",4)$ ox_pop_cmo(P);"#;
    assert_eq!(home.output(script), "24\n");
    let (_, err) = home.run(r#"ox_launch("far.invalid","/nowhere","ox_asir");"#);
    assert!(
        err.contains("there is no program /nowhere/ox_asir") && err.contains("cannot start a server on far"),
        "{err}"
    );
}

#[test]
fn asir_rsh_names_the_command() {
    let home = home();
    let mut command = home.command(ASIR);
    command.env("ASIR_RSH", "./ssh -f -X ").args(["-norc", "-e", r#"ox_launch("far.invalid");"#]);
    assert_eq!(command.output().unwrap().stdout, b"0\n");
    assert!(std::fs::read_to_string(home.path("calls")).unwrap().starts_with("-X\nfar.invalid\n"));
}
