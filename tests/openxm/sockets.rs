//! Servers on sockets that the script opens, and who can reach those.

use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use super::{BUSY, Home, assert_ends};

/// The recipe of Risa/Asir's manual, for the launcher `Launcher`, and TCP ports unless `Local`.
pub const REGISTER: &str = r#"
    def listening(Local) { do { Port=generate_port(Local); S=try_bind_listen(Port); } while (S<0); return [S,Port]; }
    def register(Launcher,Server,Local) {
        C=listening(Local); D=listening(Local);
        shell(Launcher+(Local ? " ." : " 127.0.0.1")+" 0 "+rtostr(C[1])+" "+rtostr(D[1])+" "+Server+" 0 -nolog >/dev/null 2>&1 &");
        Control=try_accept(C[0],C[1]);
        return register_server(Control,C[1],try_accept(D[0],D[1]),D[1]);
    }
"#;

#[test]
fn a_registered_server_computes_resets_and_ends_with_its_client() {
    let home = Home::new();
    for (launcher, is_local) in [("ox_launch", 1), ("ox_asir --server", 0)] {
        let mut client = home.client();
        let server = client.ask(&format!(r#"{REGISTER} P=register("{launcher}","ox_asir",{is_local})$ {BUSY}"#));
        assert_eq!(client.ask(r#"ox_reset(P)$ ox_rpc(P,"fctr",x^2-1)$ ox_pop_local(P);"#), "[[1,1],[x-1,1],[x+1,1]]");
        assert_eq!(client.ask(BUSY), server);
        client.child.kill().unwrap();
        assert_ends(&server);
    }
}

#[test]
fn a_launcher_can_listen_instead() {
    let home = Home::new();
    let mut client = home.client();
    let server = client.ask(&format!(
        r#"shell("ox_launch . 1 ./control ./data >/dev/null 2>&1 &")$ while (!access("./data")) sleep(5);
        C=try_connect(0,"./control")$ P=register_server(C,"./control",try_connect(0,"./data"),"./data")$ {BUSY}"#
    ));
    client.ask("ox_shutdown(P);");
    assert_ends(&server);
    assert!(!home.path("control").exists());
}

#[test]
fn a_local_socket_is_for_its_user_alone_and_is_removed() {
    let home = Home::new();
    let mode = |path: &Path| path.metadata().unwrap().permissions().mode() & 0o777;
    let mut client = home.client();
    let generated = client.ask("Port=generate_port(1);");
    assert_eq!(client.ask(r#"[try_bind_listen(Port),try_bind_listen("named"),try_bind_listen("named")];"#), "[3,4,-1]");
    let folder = Path::new(&generated).parent().unwrap();
    assert_eq!([mode(folder), mode(Path::new(&generated)), mode(&home.path("named"))], [0o700, 0o600, 0o600]);
    assert_eq!(client.ask(r#"[try_connect(0,"absent"),try_accept(1,Port)];"#), "[-1,-1]");
    assert_eq!(client.finish(), "");
    assert!(!folder.exists() && !home.path("named").exists());
}

/// The addresses of the TCP sockets of a process, in the kernel's notation.
fn tcp_addresses(process: &str) -> Vec<String> {
    let descriptors = std::fs::read_dir(format!("/proc/{process}/fd")).unwrap();
    let targets: Vec<_> = descriptors.filter_map(|entry| entry.ok()?.path().read_link().ok()).collect();
    let tables = ["tcp", "tcp6"].map(|name| std::fs::read_to_string(format!("/proc/net/{name}")).unwrap_or_default());
    let rows = tables.iter().flat_map(|table| table.lines()).map(|row| row.split_whitespace().collect::<Vec<_>>());
    let own = rows.filter(|row| targets.contains(&format!("socket:[{}]", row[9]).into()));
    let mut addresses: Vec<_> = own.map(|row| row[1].split(':').next().unwrap().to_string()).collect();
    addresses.sort();
    addresses
}

#[test]
fn tcp_is_used_only_when_asked_and_on_loopback_unless_an_address_is_named() {
    let home = Home::new();
    let mut client = home.client();
    let (own, server) = (client.child.id().to_string(), client.ask(&format!("P=ox_launch()$ {BUSY}")));
    assert!(tcp_addresses(&own).is_empty() && tcp_addresses(&server).is_empty());
    client.ask(&format!(
        r#"{REGISTER} listening(0)$ while (try_bind_listen(generate_port()|address="127.0.0.2")<0); 1;"#
    ));
    let shown = |last: u8| format!("{:08X}", u32::from_ne_bytes([127, 0, 0, last]));
    assert_eq!(tcp_addresses(&own), [shown(1), shown(2)]);
}
