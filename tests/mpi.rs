//! Jobs of three ranks under Open MPI's `mpirun`, on this machine alone. Skipped without the feature `mpi`.

use std::fs;
use std::path::Path;
use std::time::Duration;

use libtest_mimic::{Arguments, Completion, Trial};

/// Only there to end a hang.
const PATIENCE: Duration = Duration::from_secs(120);

/// Lets Open MPI run as root and on few cores, and keeps its traffic to shared memory and the loopback interface.
const LOCAL: &str = "--allow-run-as-root --oversubscribe --bind-to none --mca pml ob1 --mca btl self,vader \
    --mca btl_vader_single_copy_mechanism none --mca oob_tcp_if_include lo";

const HELPERS: &str = r#"
def note(File,X) { F=open_file(File,"a"); put_byte(F,rtostr(X)+"\n"); close_file(F); }
def kill(Process) { shell("kill -KILL "+rtostr(Process)); }
"#;

/// The output of a job, its reports, and whether it succeeded.
fn job(folder: &Path, ranks: usize, script: &str) -> (String, String, bool) {
    fs::write(folder.join("job.rr"), script).unwrap();
    let mut command = assert_cmd::Command::new("mpirun");
    command.args(LOCAL.split_whitespace()).args(["-n", &ranks.to_string(), env!("CARGO_BIN_EXE_asir")]);
    command.args(["--mpi", "-norc", "-e", HELPERS, "job.rr"]).current_dir(folder).timeout(PATIENCE);
    let output = command.output().expect("the feature mpi needs mpirun for its tests");
    let [out, err] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes).into_owned());
    (out, err, output.status.success())
}

fn prints(folder: &Path, ranks: usize, script: &str, expected: &str) {
    let (out, err, succeeded) = job(folder, ranks, script);
    assert!(succeeded, "{err}");
    assert_eq!(out, expected);
}

fn lines(folder: &Path, file: &str) -> Vec<String> {
    fs::read_to_string(folder.join(file)).unwrap().lines().map(String::from).collect()
}

fn the_other_ranks_are_the_workers(folder: &Path) {
    let script = r#"[ox_mpi_myid(),ox_mpi_nprocs()];
        extern K$ K=10$ ord([y,x])$
        def f(N) { sleep(50*(2-N)); print(N); return [ox_mpi_myid(),ox_mpi_nprocs(),rtostr(K*N*x+y)]; }
        pmap(f,[1,2]);
        K=3^(10^7)$ def g(N) { return K+N; } pmap(g,[K,1,2])==map(g,[K,1,2]);"#;
    prints(folder, 3, script, "[0,3]\n1\n2\n[[1,3,y+10*x],[2,3,y+20*x]]\n1\n");
}

fn a_single_rank_starts_its_own_workers(folder: &Path) {
    prints(folder, 1, "[ox_mpi_nprocs(),pmap(fac,[3,4])];", "[1,[6,24]]\n");
}

fn the_item_of_a_killed_worker_goes_to_another_rank(folder: &Path) {
    let script = "def f(N) { if (N==0 && ox_mpi_myid()==1) kill(getpid()); return N ? N : ox_mpi_myid(); }
        pmap(f,[0,5,6]);";
    prints(folder, 3, script, "[2,5,6]\n");
}

fn ranks_are_free_again_after_a_timer_and_an_error_ends_the_job(folder: &Path) {
    let script = "def f(N) { while (N==1) print(0,0); return 1/N; }
        output(\"log\")$ T=timer(0.3,pmap(f,[1,1]),7)$ output()$ T; pmap(f,[2,3]); pmap(f,[0,1]);";
    let (out, err, succeeded) = job(folder, 3, script);
    assert!(!succeeded && err.contains("pmap: item [0] = 0: division by zero\n --> job.rr:1:"), "{err}");
    assert!(out.starts_with("7\n[1/2,1/3]\n"), "{out}");
}

fn a_killed_job_leaves_no_worker_and_resumes(folder: &Path) {
    let script = r#"def f(N) {
            note("started",N); note("pids",getpid());
            if (N==2 && !access("go")) { kill(get_line(open_file("leader"))); while (1); }
            return N^2;
        }
        remove_file("leader")$ note("leader",getpid())$
        pmap(f,[0,1,2,3]|checkpoint="ckpt",workers=1);"#;
    assert!(!job(folder, 3, script).2);
    let has_ended =
        |pid: &String| fs::read_to_string(format!("/proc/{pid}/stat")).ok().is_none_or(|stat| stat.contains(") Z "));
    // A worker that lived on would have kept the job's output open.
    assert!(lines(folder, "pids").iter().all(has_ended));
    fs::write(folder.join("go"), "").unwrap();
    prints(folder, 3, script, "[0,1,4,9]\n");
    assert_eq!(lines(folder, "started"), ["0", "1", "2", "2", "3"]);
}

fn the_other_ranks_are_servers(folder: &Path) {
    let script = r#"for (I=1;I<ox_mpi_nprocs();I++) ox_cmo_rpc(I,"ox_mpi_myid")$
        [ox_pop_cmo(1),ox_pop_cmo(2),ox_launch()];
        ox_execute_string(1,"while (1);")$ Big=3^(10^7)$ ox_push_cmo(1,Big)$
        pmap(fac,[3,4]);
        ox_reset(1)$ ox_push_cmo(1,Big)$ ox_pop_cmo(1)==Big;
        ox_cmo_rpc(2,"fctr",x^2-1)$ ox_push_cmd(2,262)$ ox_select([1,2]); ox_get(2);
        ox_cmo_rpc(2,"getpid")$ kill(ox_pop_cmo(2))$ timer(100,ox_pop_cmo(2),"ended");
        ox_shutdown(2)$ ox_cmo_rpc(2,"ox_mpi_nprocs")$ ox_pop_cmo(2);
        ox_execute_string(1,"while (1);")$"#;
    prints(folder, 3, script, "[1,2,3]\n[6,24]\n1\n[2]\n[[1,1],[x-1,1],[x+1,1]]\nended\n3\n");
}

macro_rules! named {
    ($($test:ident),* $(,)?) => { [$((stringify!($test), $test as fn(&Path))),*] };
}

fn main() {
    let tests = named![
        the_other_ranks_are_the_workers,
        the_other_ranks_are_servers,
        a_single_rank_starts_its_own_workers,
        the_item_of_a_killed_worker_goes_to_another_rank,
        ranks_are_free_again_after_a_timer_and_an_error_ends_the_job,
        a_killed_job_leaves_no_worker_and_resumes,
    ];
    let trials = tests.map(|(name, test)| {
        Trial::ignorable_test(name, move || {
            if !cfg!(feature = "mpi") {
                return Ok(Completion::ignored_with("needs --features mpi"));
            }
            test(tempfile::tempdir()?.path());
            Ok(Completion::Completed)
        })
    });
    // Open MPI's launchers race for one temporary folder when they start together.
    libtest_mimic::run(&Arguments { test_threads: Some(1), ..Arguments::from_args() }, trials.into()).exit()
}
