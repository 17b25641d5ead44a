//! Bad bytes from a mock client or server.

use std::io::{Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::process::Stdio;

use super::{Home, PATIENCE};

/// Starts of messages that are cut short, too large, or no message at all, each with what is wrong.
const BAD: [(&[i32], &str); 5] = [
    (&[514, 0, 17, 2, 20, 1], "it ends too early"),
    (&[514, 0, 4, i32::MAX], "it ends too early"),
    (&[514, 0, 17, -1], "a size is negative"),
    (&[514, 0, 999], "there is no CMO tag 999"),
    (&[7, 7], "there is no message tag 7"),
];

/// The choice of byte order, and then big-endian words.
fn stream(words: &[i32]) -> Vec<u8> {
    [0].into_iter().chain(words.iter().flat_map(|word| word.to_be_bytes())).collect()
}

/// What a server answers before it ends, and its status.
fn answer(words: &[i32]) -> (Vec<u8>, Option<i32>) {
    let (home, (mut ours, theirs)) = (Home::new(), UnixStream::pair().unwrap());
    let mut command = home.command("sh");
    command.args(["-c", "exec ox_asir 3<&0 4<&0"]).stdin(OwnedFd::from(theirs)).stderr(Stdio::null());
    let mut server = command.spawn().unwrap();
    drop(command);
    ours.write_all(&stream(words)).unwrap();
    ours.shutdown(std::net::Shutdown::Write).unwrap();
    ours.set_read_timeout(Some(PATIENCE)).unwrap();
    let mut bytes = Vec::new();
    ours.read_to_end(&mut bytes).unwrap();
    (bytes, server.wait().unwrap().code())
}

#[test]
fn a_server_answers_in_the_bytes_of_the_specification() {
    let text = i32::from_be_bytes(*b"2*7;");
    assert_eq!(answer(&[514, 0, 4, 4, text, 513, 1, 268, 513, 2, 262]), (stream(&[514, 0, 20, 1, 14]), Some(0)));
}

#[test]
fn a_server_sends_an_error_object_and_ends() {
    for (words, fault) in BAD {
        let (bytes, status) = answer(words);
        assert!(bytes.starts_with(&stream(&[514, 0, 0x7f00_0002])) && String::from_utf8_lossy(&bytes).contains(fault));
        assert_eq!(status, Some(1));
    }
}

#[test]
fn a_client_gives_an_error_and_goes_on() {
    let home = Home::new();
    home.script("mock", "head -c 1 bytes >&4; head -c 13 <&3 >/dev/null; tail -c +2 bytes >&4");
    for (words, fault) in BAD {
        std::fs::write(home.path("bytes"), stream(words)).unwrap();
        let (out, err) =
            home.run(r#"ctrl("ox_exchange_mathcap",0)$ P=ox_launch(0,"mock")$ ox_pop_cmo(P); ox_get(P); 1+1;"#);
        assert_eq!((&*out, err.matches(fault).count()), ("2\n", 2), "{err}");
    }
}

#[test]
fn a_message_without_end_stops_at_the_memory_limit() {
    let home = Home::new();
    std::fs::write(home.path("bytes"), stream(&[514, 0, 4, i32::MAX])).unwrap();
    home.script("mock", "cat bytes /dev/zero >&4");
    let mut command = home.command(super::ASIR);
    let script = r#"ctrl("ox_exchange_mathcap",0)$ ox_get(ox_launch(0,"mock"));"#;
    let output = command.env("ASIR_MEMORY_MB", "100").args(["-norc", "-e", script]).output().unwrap();
    assert!(String::from_utf8_lossy(&output.stderr).contains("out of memory"));
    assert_eq!(output.status.code(), Some(1));
}
