//! Opening the debugger, and secure mode.

use crate::builtins::Topic;
use crate::runtime::{Args, Builtin, Definition, Error, Interp, Result, Value};

pub const TOPIC: Topic = Topic {
    title: "The debugger and secure mode",
    entries: &[
        Builtin::extra(
            "debug()",
            "Opens the debugger at a terminal: in this call, or in those of the latest error. The parentheses may be left out.",
            "def f(X){ if(X<0) debug; return X; }",
            |it, _| it.debug().map(|()| Value::ZERO),
        ),
        Builtin::extra(
            "set_secure_flag(Name[,On])",
            "Lets the function Name be called in secure mode, or with On=0, no longer.",
            "set_secure_flag(\"fctr\",1);",
            set_secure_flag,
        ),
        Builtin::extra(
            "set_secure_mode([On])",
            "Reads or sets secure mode, in which only flagged functions can be called and none can be defined.",
            "set_secure_flag(\"igcd\")$ set_secure_mode(1)$ igcd(12,18);",
            |it, args| {
                if args.is_empty() {
                    return Ok(it.secure.is_on.into());
                }
                it.secure.is_on = args.small(0)? != 0;
                Ok(args[0].clone())
            },
        ),
    ],
};

fn set_secure_flag(it: &mut Interp, args: &Args) -> Result<Value> {
    let function = match args[0].as_var() {
        Some(_) => it.function_of(&args[0])?,
        None => it.functions.entry(&args.text(0)?),
    };
    if matches!(function.definition(), Definition::Missing) {
        return Err(Error::new(format!("the function {}() is not defined", function.name)));
    }
    let flag = if args.len() > 1 { args.small(1)? } else { 1 };
    if flag == 0 {
        it.secure.flagged.remove(&function.name);
    } else {
        it.secure.flagged.insert(function.name.clone());
    }
    Ok(flag.into())
}
