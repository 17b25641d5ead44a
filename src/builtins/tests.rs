//! The table as a whole: its entries are well formed, and no argument makes one panic or hang.

use std::collections::BTreeSet;
use std::time::Duration;

use super::{catalogue, topics};
use crate::algebra::control;
use crate::runtime::{Builtin, Capture, Interp, Mode, Options, Value};

fn entries() -> impl Iterator<Item = &'static Builtin> {
    topics().flat_map(|topic| topic.entries)
}

#[test]
fn every_name_has_one_entry() {
    let mut seen = BTreeSet::new();
    let repeated: Vec<_> = entries().map(Builtin::name).filter(|name| !seen.insert(*name)).collect();
    assert_eq!(repeated, [""; 0]);
}

const SAMPLES: &str = r#"
    struct pair {a,b}$
    def identity(X) { return X; }
    def samples() {
        return [
            0, 1, -1, 2, 7, 2^31, 10^12, 2^63-1, -2^63, 10^40, -2/3, 1.5, 1e400, 1e400-1e400, eval(@pi), 1+@i, newalg(x^2+1),
            x, y, x^2-2, x*y+z, x^(10^12)+1, x+0.5, @i*x, x/(y+1), sin(x), identity,
            [], [0], [1,2], [x], [x,y], [x,x], [x^2,y^2-x], [[x,1]], [[1,2],[3]], ["a"], [<<1,0>>],
            newvect(0), vect(1,2), vect(<<1,0>>,<<0,1>>), newmat(0,0), mat([1,2],[3,4]), mat([x,1,"s"]),
            "", "text", newstruct(pair), <<1,2>>, <<1>>, <<-1,2147483647>>, <<1,0:2>>, ntoint32(5), newbytearray(2),
            quote(x+1), string_to_tb("b"), getopt(absent)
        ];
    }
"#;

/// The values of [`SAMPLES`], with their interpreter.
fn prepared() -> (Interp, Vec<Value>) {
    let mut it = Interp::new(catalogue(), Box::new(Capture::default()), Box::new(Capture::default()));
    let unit = it.preprocess("samples", SAMPLES.into());
    it.run_unit(&unit, Mode::Library).unwrap();
    let samples = it.call_named("samples", &[]).unwrap().items().unwrap();
    (it, samples)
}

/// The arguments of the first call of `builtin` in its example, which get past its checks.
fn example_arguments(it: &mut Interp, builtin: &Builtin) -> Option<Vec<Value>> {
    let call = format!("{}(", builtin.name());
    let is_call =
        |&(at, _): &(usize, &str)| !builtin.example[..at].ends_with(|c: char| c.is_alphanumeric() || c == '_');
    let (at, _) = builtin.example.match_indices(&call).find(is_call)?;
    let source = format!("{}spy({}", &builtin.example[..at], &builtin.example[at + call.len()..]);
    let spies = (0..=8).map(|count| (0..count).map(|index| format!("A{index}")).collect::<Vec<_>>().join(","));
    spies.into_iter().find_map(|params| {
        let spy = format!("extern Seen$ Seen=0$ def spy({params}) {{ Seen=[{params}]; error(\"seen\"); }}\n");
        let unit = it.preprocess("example", spy + &source);
        let _ = it.run_unit(&unit, Mode::Library);
        it.eval_text("Seen").ok()?.items()
    })
}

/// Calls `builtin` with each sample in each place, the other places being as in its example.
fn faults_of(builtin: &'static Builtin) -> Vec<String> {
    let (mut it, samples) = prepared();
    let (least, most) = builtin.arity();
    let plain = example_arguments(&mut it, builtin).unwrap_or_default();
    let function = it.functions.entry(&format!("native.{}", builtin.name()));
    let mut faults = Vec::new();
    for place in 0..most.min(least.max(plain.len()) + 2) {
        for sample in &samples {
            let mut args = plain.clone();
            args.resize(args.len().max(least).max(place + 1), Value::ONE);
            args[place] = sample.clone();
            // Some of these calls are honest work of any length. They must only notice the deadline.
            let outcome =
                control::with_deadline(Duration::from_millis(20), || it.call(&function, &args, Options::NONE));
            if let Some(Err(error)) = outcome
                .filter(|outcome| outcome.as_ref().is_err_and(|error| error.message().contains("internal error")))
            {
                faults.push(format!(
                    "{}({}): {}",
                    builtin.name(),
                    args.iter().map(Value::brief).collect::<Vec<_>>().join(", "),
                    error.message()
                ));
            }
        }
    }
    faults
}

#[test]
fn any_value_in_any_place_gives_a_value_or_an_error() {
    // Some of the calls write files. No other unit test depends on the working folder.
    let (home, scratch) = (std::env::current_dir().unwrap(), tempfile::tempdir().unwrap());
    std::env::set_current_dir(&scratch).unwrap();
    // `shell` would run the sample strings as commands.
    // OpenXM's calls would take them for programs, hosts and ports; tests/openxm tries those on its own servers.
    let harmless = topics().filter(|topic| !topic.title.starts_with("OpenXM")).flat_map(|topic| topic.entries);
    let tried = harmless.filter(|builtin| builtin.name() != "shell");
    let faults: Vec<String> = tried
        .flat_map(|builtin| {
            // If a call never returns, --nocapture shows whose it is.
            eprintln!("{}", builtin.name());
            faults_of(builtin)
        })
        .collect();
    std::env::set_current_dir(home).unwrap();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
