//! Our client with Risa/Asir's server, and its client with ours. `ASIR_REFERENCE` names its program, and
//! `ASIR_REFERENCE_LIBDIR` the folder of its `ox_asir` and `ox_launch`.

use super::sockets::REGISTER;
use super::{ASIR, BUSY, Home, PATIENCE, assert_ends, ssh};

/// Uses the server `P` in every way in which both kinds answer alike.
const CONVERSATION: &str = r#"
    L=[0,-7,2^32,-3^90,22/7,1.5,eval(-@pi),eval(@pi,25),2+@i,"text",[[],x],(x+2*y-z/3)^3,0.5*x+@i*y,x/(y+1),
        <<1,2>>+2*<<0,1>>,ntoint32(5),newbytearray(2,[1,2])]$
    for (;L!=[];L=cdr(L)) {
        ox_push_cmo(P,L[0]); A=ox_pop_local(P); ox_push_local(P,L[0]); B=ox_pop_cmo(P);
        ox_push_cmo(P,L[0]); print([A==L[0],B==L[0],ox_pop_string(P)]);
    }
    ox_push_local(P,[vect(1,x),mat([1,2]),sin(x)*y,<<1,2:1>>])$ ox_pop_local(P);
    setmod_ff(2^61-1)$ ox_rpc(P,"setmod_ff",2^61-1)$ ox_pops(P)$ ox_rpc(P,"diff",simp_ff(-x^2),x)$ ox_pop_local(P);
    ox_rpc(P,"foo")$ type(ox_pop_local(P));
    ox_cmo_rpc(P,"newvect",2)$ type(ox_pop_cmo(P)); ox_pop_local(P);
    ox_push_cmo(P,quote(sin(x+1)*2))$ ox_pop_cmo(P);
    ox_execute_string(P,"while(1){};")$ ox_push_cmd(P,262)$ sleep(100)$ ox_reset(P);
    for (I=0;I<10;I++) { ox_cmo_rpc(P,"fctr",x^20-y^20|sync=1); ox_reset(P); }
    ox_cmo_rpc(P,"fac",5|sync=1)$ ox_select([P]); ox_get(P);
    ox_get_serverinfo(P); ox_shutdown(P);
"#;

fn setting(name: &str) -> String {
    std::env::var(name).unwrap_or_else(|_| panic!("{name} is not set"))
}

fn their_output(home: &Home, statements: &str) -> String {
    std::fs::write(home.path("script.rr"), format!("{statements}\nend$\n")).unwrap();
    let mut command = assert_cmd::Command::from_std(home.command(&setting("ASIR_REFERENCE")));
    command.args(["-quiet", "-norc", "-f", "script.rr"]).env("ASIR_LIBDIR", setting("ASIR_REFERENCE_LIBDIR"));
    String::from_utf8(command.write_stdin("").timeout(PATIENCE).output().unwrap().stdout).unwrap()
}

#[test]
#[ignore = "needs Risa/Asir"]
fn every_pairing_gives_what_risa_asir_gives_with_itself() {
    let (home, theirs) = (ssh::home(), setting("ASIR_REFERENCE_LIBDIR"));
    let ours = home.path("").display().to_string();
    let script = |start: &str| format!("{REGISTER} P={start}$ {CONVERSATION}");
    let expected = their_output(&home, &script("ox_launch_nox()"));
    assert!(expected.ends_with("]]]]\n0\n"), "{expected}");
    for start in [
        format!(r#"ox_launch_nox(0,"{theirs}","ox_asir")"#),
        format!(r#"ox_launch_nox("far.invalid","{theirs}","ox_asir")"#),
        format!(r#"register("{theirs}/ox_launch","{theirs}/ox_asir",1)"#),
        format!(r#"register("{theirs}/ox_launch","{ours}ox_asir",0)"#),
    ] {
        assert_eq!(home.output(&script(&start)), expected, "our client, {start}");
    }
    for start in [
        format!(r#"ox_launch_nox(0,"{ours}ox_asir")"#),
        format!(r#"ox_launch_nox(0,"{ours}","ox_asir")"#),
        format!(r#"ox_launch_generic(0,"{ours}ox_launch","{ours}ox_asir",1,0,0,0)"#),
        format!(r#"ox_launch_generic(0,"{ours}ox_launch","{theirs}/ox_asir",1,0,0,1)"#),
        format!(r#"register("{ASIR} --server","ox_asir",1)"#),
    ] {
        assert_eq!(their_output(&home, &script(&start)), expected, "their client, {start}");
    }
}

#[test]
#[ignore = "needs Risa/Asir"]
fn a_busy_server_of_either_kind_ends_with_a_killed_client_of_the_other() {
    let home = Home::new();
    let mut client = home.client();
    let server = client.ask(&format!(r#"P=ox_launch(0,"{}","ox_asir")$ {BUSY}"#, setting("ASIR_REFERENCE_LIBDIR")));
    client.child.kill().unwrap();
    assert_ends(&server);
    let suicide = r#"shell("kill -9 "+rtostr(getpid()))$"#;
    let script = format!(r#"P=ox_launch_nox(0,"{}")$ {BUSY} {suicide}"#, home.path("ox_asir").display());
    assert_ends(their_output(&home, &script).trim());
}

#[test]
#[ignore = "needs Risa/Asir"]
fn servers_of_both_kinds_form_a_group_and_files_go_both_ways() {
    let home = Home::new();
    let group = format!(
        r#"ox_launch()$ ox_launch(0,"{}","ox_asir")$ Port=generate_port(1)$
        ox_set_rank_102(0,2,0)$ ox_set_rank_102(1,2,1)$ ox_tcp_accept_102(0,Port,1)$ ox_tcp_connect_102(1,0,Port,0)$
        ox_rpc(0,"ox_bcast_102",0,x)$ ox_rpc(1,"ox_bcast_102",0)$ map(ox_pop_cmo,[0,1]);
        ox_rpc(0,"ox_reduce_102",0,"*",x+1)$ ox_rpc(1,"ox_reduce_102",0,"*",x-1)$ ox_pop_cmo(0);"#,
        setting("ASIR_REFERENCE_LIBDIR")
    );
    assert_eq!(home.output(&group), "[x,x]\nx^2-1\n");
    let save = |file: &str| format!(r#"bsave_cmo([-2^70/3,1.5,eval(@pi),"s",(x+y)^2/z,<<1,2>>],"{file}")$"#);
    home.output(&save("ours"));
    their_output(&home, &save("theirs"));
    assert_eq!(std::fs::read(home.path("ours")).unwrap(), std::fs::read(home.path("theirs")).unwrap());
}
