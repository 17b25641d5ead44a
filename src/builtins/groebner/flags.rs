//! The switches of `dp_gr_flags`. Most only tune Risa/Asir's engine, and are just remembered.

use crate::builtins::Topic;
use crate::runtime::travel::Carried;
use crate::runtime::{Args, Builtin, Interp, Result, Value};

pub(super) const TOPIC: Topic = Topic {
    title: "Switches of Groebner computations",
    entries: &[
        Builtin::core(
            "dp_gr_flags([Flags])",
            "Sets and shows switches, of which only `MaxDeg` and `ReversePOT` change a result.",
            "dp_gr_flags([\"Print\",0])$",
            dp_gr_flags,
        ),
        Builtin::core(
            "dp_gr_print([Level])",
            "Sets or shows the level of progress messages that libraries consult.",
            "dp_gr_print();",
            |it, args| {
                let level = if args.is_empty() { None } else { Some(args.small(0)?) };
                let flags = it.state::<Flags>();
                let Some(level) = level else {
                    let is_on = |name| flags.0.iter().any(|flag| flag.0 == name && !flag.1.is_zero());
                    return Ok(if is_on("Print") { 1 } else { 2 * i64::from(is_on("PrintShort")) }.into());
                };
                flags.set(b"Print", if level == 2 { Value::ZERO } else { level.into() });
                flags.set(b"PrintShort", (level == 2).into());
                Ok(level.into())
            },
        ),
    ],
};

/// The value of a switch.
pub(super) fn flag(it: &mut Interp, name: &str) -> i64 {
    it.state::<Flags>().0.iter().find(|flag| flag.0 == name).and_then(|flag| flag.1.small()).unwrap_or(0)
}

struct Flags(Vec<(&'static str, Value)>);

pub(super) const CARRIED: Carried = Carried {
    pack: |packer| {
        let values: Vec<Value> = packer.it.state::<Flags>().0.iter().map(|flag| flag.1.clone()).collect();
        packer.put(&values);
    },
    unpack: |unpacker| {
        let values: Vec<Value> = unpacker.get()?;
        unpacker.it.state::<Flags>().0.iter_mut().zip(values).for_each(|(flag, value)| flag.1 = value);
        Ok(())
    },
    shapes_results: false,
};

impl Default for Flags {
    fn default() -> Flags {
        let names = "Demand ReversePOT NoSugar NoCriB NoGC NoMC NoRA NoGCD Top ShowMag PtozpRA OneZeroHomo MaxDeg \
            NaiveSchreyer GenSyz GenTrace OXCheck NFStat PrintShort Print Stat Reverse GwThreshold Dist Content";
        Flags(names.split(' ').map(|name| (name, if name == "OXCheck" { -1 } else { 0 }.into())).collect())
    }
}

impl Flags {
    fn set(&mut self, name: &[u8], value: Value) {
        let name = if name == b"Multiple" { b"Content" } else { name };
        if let Some(flag) = self.0.iter_mut().find(|flag| flag.0.as_bytes() == name) {
            flag.1 = value;
        }
    }
}

fn dp_gr_flags(it: &mut Interp, args: &Args) -> Result<Value> {
    let flags = it.state::<Flags>();
    let given = if args.is_empty() { Vec::new() } else { args.items(0)? };
    for pair in given.chunks_exact(2) {
        flags.set(pair[0].as_bytes().unwrap_or_default(), pair[1].clone());
    }
    Ok(Value::list(flags.0.iter().flat_map(|(name, value)| [Value::from(*name), value.clone()])))
}
