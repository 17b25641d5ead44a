//! Time, the environment and other programs.

use std::process::Command;
use std::time::{Duration, Instant, SystemTime};

use crate::algebra::{control, memory};
use crate::builtins::Topic;
use crate::runtime::{Args, Builtin, Error, Interp, Result, Value};

/// The release of Risa/Asir whose behaviour this program follows. Libraries compare `version()` with dates.
const COMPATIBLE_VERSION: i64 = 20260331;

pub const TOPIC: Topic = Topic {
    title: "Time and the system",
    entries: &[
        Builtin::core("time()", "[CPU seconds,0,0,elapsed seconds] since the start.", "length(time());", |it, _| {
            Ok(Value::list([cpu_seconds().into(), Value::ZERO, Value::ZERO, it.started.elapsed().as_secs_f64().into()]))
        }),
        Builtin::core("tstart()", "Starts the stopwatch.", "tstart();", |it, _| {
            it.state::<Stopwatch>().0 = Some((cpu_seconds(), Instant::now()));
            Ok(Value::ZERO)
        }),
        Builtin::core(
            "tstop()",
            "Reports the CPU and elapsed time since tstart on the standard error.",
            "def f(){ tstart(); tstop(); }",
            |it, _| {
                let (cpu, start) = it.state::<Stopwatch>().0.unwrap_or((0.0, it.started));
                it.write_error(&format!("{:.4}sec({:.4}sec)\n", cpu_seconds() - cpu, start.elapsed().as_secs_f64()));
                Ok(Value::ZERO)
            },
        ),
        Builtin::core("currenttime()", "The whole seconds since 1970.", "currenttime()>0;", |_, _| {
            Ok(since_1970().as_secs().into())
        }),
        Builtin::core("dcurrenttime()", "The seconds since 1970, as a double.", "dcurrenttime()>0;", |_, _| {
            Ok(since_1970().as_secs_f64().into())
        }),
        Builtin::core("sleep(Milliseconds)", "Waits.", "sleep(1);", |_, args| {
            let (start, time) = (Instant::now(), Duration::from_millis(args.natural(0)? as u64));
            wait_until(|| Ok((start.elapsed() >= time).then_some(Value::ONE)))
        }),
        Builtin::core(
            "shell(Command[,Wait])",
            "Runs a command in the system's shell, and returns 256 times its exit status.",
            "shell(\"exit 0\");",
            shell,
        ),
        Builtin::core(
            "getenv(Name)",
            "An environment variable, or 0 if it is not set.",
            "getenv(\"NO_SUCH_VARIABLE\");",
            |_, args| {
                let Ok(name) = args.text(0) else { return Ok(Value::ZERO) };
                let value = std::env::vars_os().find(|(own, _)| *own == *name);
                Ok(value.map_or(Value::ZERO, |(_, value)| Value::string(value.into_encoded_bytes())))
            },
        ),
        Builtin::core("pwd()", "The working folder.", "type(pwd());", |_, _| {
            Ok(Value::from(&*std::env::current_dir()?.to_string_lossy()))
        }),
        Builtin::core(
            "chdir(Folder)",
            "Changes the working folder; 0 on success, else -1.",
            "chdir(\".\");",
            |_, args| {
                let changed = args.text(0).is_ok_and(|folder| std::env::set_current_dir(folder).is_ok());
                Ok(if changed { 0 } else { -1 }.into())
            },
        ),
        Builtin::core("getpid()", "The number of this process.", "getpid()>0;", |_, _| Ok(std::process::id().into())),
        Builtin::core(
            "get_rootdir()",
            "The library folder that the environment names, or \".\".",
            "type(get_rootdir());",
            |_, _| Ok(root_folder().into()),
        ),
        Builtin::core(
            "sysinfo()",
            "[family,kernel,system,processor,release,description,language] of this machine.",
            "length(sysinfo());",
            sysinfo,
        ),
        Builtin::core(
            "version([Full])",
            "The date of the Risa/Asir release that this program follows; with an argument, [date,distribution,1].",
            "version();",
            |_, args| {
                Ok(if args.is_empty() {
                    COMPATIBLE_VERSION.into()
                } else {
                    Value::list([COMPATIBLE_VERSION.into(), "asir-rs".into(), Value::ONE])
                })
            },
        ),
        Builtin::core("copyright()", "The name, version and licence of this program.", "type(copyright());", |_, _| {
            Ok(concat!(
                "asir ",
                env!("CARGO_PKG_VERSION"),
                ", independent of Risa/Asir. Licence: ",
                env!("CARGO_PKG_LICENSE"),
                ".\n"
            )
            .into())
        }),
        Builtin::core("heap([Unused])", "The bytes of memory in use.", "heap()>=0;", |_, _| {
            Ok(memory::in_use().unwrap_or(0).into())
        }),
        Builtin::core(
            "list_handler(Event)",
            "The names of the functions that add_handler registered.",
            "list_handler(\"quit\");",
            |it, args| {
                Ok(match &*args.text(0)? {
                    "quit" => Value::list(it.exit_handlers.iter().map(|function| Value::from(&*function.name))),
                    "intr" => Value::list(it.state::<InterruptHandlers>().0.iter().cloned()),
                    _ => Value::list([]),
                })
            },
        ),
        Builtin::core(
            "clear_handler(Event)",
            "Forgets the functions that add_handler registered.",
            "clear_handler(\"quit\");",
            |it, args| {
                match &*args.text(0)? {
                    "quit" => it.exit_handlers.clear(),
                    "intr" => it.state::<InterruptHandlers>().0.clear(),
                    _ => {}
                }
                Ok(Value::ZERO)
            },
        ),
        Builtin::core("gc()", "Does nothing; memory is freed as soon as it is unused.", "gc();", nothing),
        Builtin::core("null_command([X...])", "Does nothing.", "null_command(1);", nothing),
        Builtin::core(
            "register_handler(F)",
            "Has F() called whenever Ctrl-C stops a statement at the prompt, say to reset servers; 0 undoes that.",
            "register_handler(0);",
            |it, args| {
                it.interrupt_handler = (!args[0].is_zero()).then(|| it.functions.entry(&args[0].to_string()));
                Ok(it.interrupt_handler.is_some().into())
            },
        ),
        Builtin::core(
            "add_handler(Event,F)",
            "Has the function F, or the one of that name, called when the program ends, for the Event \"quit\".",
            "def bye(){ } add_handler(\"quit\",bye);",
            |it, args| {
                let event = args.text(0)?;
                if args[1].is_zero() {
                    return Ok(Value::ZERO);
                }
                let function = it.functions.entry(&args[1].to_string());
                match &*event {
                    "quit" => it.exit_handlers.push(function),
                    "intr" => it.state::<InterruptHandlers>().0.push(Value::from(&*function.name)),
                    _ => {}
                }
                Ok(Value::ONE)
            },
        ),
    ],
};

#[derive(Default)]
struct Stopwatch(Option<(f64, Instant)>);

/// The names registered for the event "intr". They are only listed, since Ctrl-C has no menu to call them from.
#[derive(Default)]
struct InterruptHandlers(Vec<Value>);

fn nothing(_: &mut Interp, _: &Args) -> Result<Value> {
    Ok(Value::ZERO)
}

/// What `get_rootdir` gives.
pub fn root_folder() -> String {
    let under_home = || std::env::var("OpenXM_HOME").map(|home| home + "/lib/asir");
    std::env::var("ASIR_LIBDIR").or_else(|_| under_home()).unwrap_or(".".into())
}

fn cpu_seconds() -> f64 {
    cpu_time::ProcessTime::try_now().map_or(0.0, |now| now.as_duration().as_secs_f64())
}

fn since_1970() -> Duration {
    SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default()
}

/// Polls `done`, ever more slowly, while answering Ctrl-C and timers.
fn wait_until<T>(mut done: impl FnMut() -> Result<Option<T>>) -> Result<T> {
    let start = Instant::now();
    loop {
        if let Some(result) = done()? {
            return Ok(result);
        }
        control::checkpoint();
        std::thread::sleep((start.elapsed() / 16).clamp(Duration::from_micros(100), Duration::from_millis(10)));
    }
}

fn shell(_: &mut Interp, args: &Args) -> Result<Value> {
    let (program, flag) = if cfg!(windows) { ("cmd", "/C") } else { ("sh", "-c") };
    let mut child = Command::new(program)
        .args([flag, &args.text(0)?])
        .spawn()
        .map_err(|cause| Error::new(format!("cannot start {program}: {cause}")))?;
    let status = wait_until(|| Ok(child.try_wait()?))?;
    Ok(status.code().map_or(-1, |code| code << 8).into())
}

fn sysinfo(_: &mut Interp, _: &Args) -> Result<Value> {
    use std::env::consts::{ARCH, FAMILY, OS};
    let (family, kernel, system) = match OS {
        "linux" => (FAMILY, "Linux", "GNU/Linux"),
        "macos" => ("macosx", "Darwin", "Darwin"),
        "windows" => (FAMILY, "Windows", "Windows"),
        other => (FAMILY, other, other),
    };
    let release = std::fs::read_to_string("/proc/sys/kernel/osrelease").unwrap_or_default();
    let (description, language) =
        (format!("{kernel} {} {ARCH}", release.trim()), std::env::var("LANG").unwrap_or("C".into()));
    Ok(Value::list([family, kernel, system, ARCH, release.trim(), &description, &language].map(Value::from)))
}
