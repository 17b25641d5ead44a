//! `ctrl` and its switches.

use rustc_hash::FxHashMap;

use crate::builtins::Topic;
use crate::runtime::travel::Carried;
use crate::runtime::{Args, Builtin, Interp, Result, Settings, Value};

pub const TOPIC: Topic = Topic {
    title: "Switches",
    entries: &[
        Builtin::core(
            "ctrl([Switch,Value])",
            "Reads or sets a switch, such as \"real_digit\", \"bigfloat\", \"hex\", \"cputime\" or \"loadpath\"; alone, lists them.",
            "ctrl(\"real_digit\",12)$ 1/3.0;",
            ctrl,
        ),
        Builtin::core("asir_env([Switch,Value])", "As ctrl.", "asir_env(\"hex\");", ctrl),
        Builtin::core(
            "cputime(On)",
            "Turns the report of each statement's time, on the standard error, on or off.",
            "cputime(0);",
            |it, args| {
                it.settings.cputime = (!args[0].is_zero()).into();
                Ok(Value::ZERO)
            },
        ),
    ],
};

type Field = fn(&mut Settings) -> &mut i64;

const EFFECTIVE: [(&str, Field); 10] = [
    ("bigfloat", |settings| &mut settings.bigfloat),
    ("cputime", |settings| &mut settings.cputime),
    ("double_output", |settings| &mut settings.style.double_output),
    ("evalef", |settings| &mut settings.evalef),
    ("fortran_output", |settings| &mut settings.style.fortran_output),
    ("hex", |settings| &mut settings.style.hex),
    ("hideargs", |settings| &mut settings.style.hideargs),
    ("outputstyle", |settings| &mut settings.style.outputstyle),
    ("print_quote", |settings| &mut settings.style.print_quote),
    ("real_digit", |settings| &mut settings.style.real_digit),
];

/// Switches that tune or debug Risa/Asir itself, with their initial values. They are only remembered, for
/// [`is_on`].
const INERT: [(&str, i64); 33] = [
    ("StrassenSize", 0),
    ("adj", 3),
    ("allow_laurent", 0),
    ("asir_setenv", 0),
    ("debug_pari", 0),
    ("debug_up", 0),
    ("debug_window", 0),
    ("diag_period", 6),
    ("echo", 0),
    ("error_in_timer", 0),
    ("f4_nocheck", 0),
    ("fake_ox_reset", 0),
    ("fractionfree_bound", 10),
    ("generic_thread", 0),
    ("message", 1),
    ("new_hensel", 0),
    ("nez", 1),
    ("no_debug_on_error", 0),
    ("no_ox_reset", 0),
    ("no_prompt", 1),
    ("ox_batch", 0),
    ("ox_check", 1),
    ("ox_exchange_mathcap", 1),
    ("oxpari_id", -1),
    ("oxpari_start", 0),
    ("parallel_gc", 0),
    ("quiet_mode", 1),
    ("real_binary", 0),
    ("show_crossref", 0),
    ("show_orderspec", 0),
    ("terse", 0),
    ("verbose", 0),
    ("weight_check", 1),
];

#[derive(Default)]
struct Remembered(FxHashMap<&'static str, i64>);

pub(super) const CARRIED: Carried = Carried {
    pack: |packer| {
        let values = INERT.map(|(name, _)| switch(packer.it, name).map_or(0, |value| *value));
        packer.put(&values);
    },
    unpack: |unpacker| {
        let values: Vec<i64> = unpacker.get()?;
        unpacker.it.state::<Remembered>().0.extend(INERT.map(|(name, _)| name).into_iter().zip(values));
        Ok(())
    },
    shapes_results: false,
};

fn switch<'a>(it: &'a mut Interp, name: &str) -> Option<&'a mut i64> {
    if let Some((_, field)) = EFFECTIVE.iter().find(|(own, _)| *own == name) {
        return Some(field(&mut it.settings));
    }
    let &(name, initial) = INERT.iter().find(|(own, _)| *own == name)?;
    Some(it.state::<Remembered>().0.entry(name).or_insert(initial))
}

/// Whether the switch of that name is not 0.
pub fn is_on(it: &mut Interp, name: &str) -> bool {
    switch(it, name).is_some_and(|value| *value != 0)
}

fn read(it: &mut Interp, name: &str) -> Option<Value> {
    Some(match name {
        "loadpath" => Value::list(it.settings.load_path.iter().map(|folder| Value::from(&*folder.to_string_lossy()))),
        "prompt" => it.settings.prompt.clone().map_or(Value::ZERO, Value::from),
        _ => (*switch(it, name)?).into(),
    })
}

fn ctrl(it: &mut Interp, args: &Args) -> Result<Value> {
    if args.is_empty() {
        let names = ["loadpath", "prompt"]
            .into_iter()
            .chain(EFFECTIVE.map(|(name, _)| name))
            .chain(INERT.map(|(name, _)| name));
        return Ok(Value::list(names.filter_map(|name| Some(Value::list([name.into(), read(it, name)?])))));
    }
    let name = args.text(0)?;
    let current =
        read(it, &name).ok_or_else(|| args.expected(0, "the name of a switch").hint("ctrl() lists the switches"))?;
    match &*name {
        _ if args.len() == 1 => return Ok(current),
        "loadpath" => {
            let folder = |folder: &Value| folder.as_bytes().map(|_| folder.to_string().into());
            it.settings.load_path =
                args.read(1, "a list of folders", |list| list.as_list()?.iter().map(folder).collect())?;
        }
        "prompt" => it.settings.prompt = args[1].as_bytes().map(|_| args[1].to_string()),
        "adj" => {}
        _ => {
            let value = args.small(1)?;
            switch(it, &name).into_iter().for_each(|switch| *switch = value);
            return Ok(value.into());
        }
    }
    Ok(Value::ZERO)
}
