//! `asir --check`.

use std::fs;

/// The report and the exit status for the first of some files.
fn check(files: &[(&str, &str)]) -> String {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_asir"));
    command
        .env_remove("ASIR_CONTRIB_DIR")
        .env_remove("ASIRLOADPATH")
        .env_remove("ASIR_LIBDIR")
        .env_remove("OpenXM_HOME");
    let output = command.args(["--check", files[0].0]).current_dir(&folder).output().unwrap();
    assert_eq!(fs::read_dir(&folder).unwrap().count(), files.len(), "the script must not run");
    format!("{}status {:?}", String::from_utf8_lossy(&output.stdout), output.status.code())
}

#[test]
fn a_sound_script_passes_without_running() {
    let script =
        "load(\"gr\")$ output(\"made\")$ print(later(gr([x],[x],0)));\ndef later(A) { return A; }\nend$\nnotes ((\n";
    assert_eq!(check(&[("main.rr", script)]), "0 problems in 1 file\nstatus Some(0)");
}

#[test]
fn every_kind_of_problem_is_listed_once() {
    let main = "load(\"lib.rr\")$\nload(\"gone.rr\")$\nA = 2x;\nused(1); used(1,2);\nfcrt(x); fcrt(y);\nbase_replace(x,[]);\npari(ellap,1);\n";
    let library = "def used(A) { return ox_send_raw_cmo(); }\ndef unused() { return nowhere(); }\n";
    insta::assert_snapshot!(check(&[("main.rr", main), ("lib.rr", library)]));
}
