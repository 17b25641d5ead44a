//! Types, indeterminates and their order.

use crate::builtins::Topic;
use crate::runtime::poly::variables;
use crate::runtime::print::descend;
use crate::runtime::{Args, Builtin, Interp, Result, Value, Var};

pub const TOPIC: Topic = Topic {
    title: "Types and indeterminates",
    entries: &[
        Builtin::core(
            "type(X)",
            "0 for zero, 1 number, 2 polynomial, 3 rational function, 4 list, 5 vector, 6 matrix, 7 string, 8 structure, 9 distributed polynomial.",
            "map(type,[0,1,x,[]]);",
            |_, args| Ok(args[0].type_code().into()),
        ),
        Builtin::core(
            "ntype(N)",
            "0 for a rational number, 1 double, 2 algebraic, 3 bigfloat, 4 complex, 5 modular.",
            "ntype(1.5);",
            |_, args| Ok(args.number(0)?.number_code().into()),
        ),
        Builtin::core(
            "vtype(V)",
            "0 for an indeterminate, 1 if made by uc, 2 for a function form, 3 for a function.",
            "vtype(sin(x));",
            |_, args| Ok(main_var(&args[0]).map_or(0, |var| var.type_code()).into()),
        ),
        Builtin::core("var(F)", "The main variable, or 0 if there is none.", "var(y^5+x);", |_, args| {
            Ok(main_var(&args[0]).map_or(Value::ZERO, |var| (&var).into()))
        }),
        Builtin::core("vars(X)", "The variables that occur, in order.", "vars([a*y,sin(x)]);", |_, args| {
            Ok(list(&variables([&args[0]])))
        }),
        Builtin::core(
            "vars_recursive(X)",
            "As vars, and also those inside function forms.",
            "vars_recursive(sin(x+y));",
            |_, args| {
                let mut found = Vec::new();
                collect_inside(args, &mut found);
                found.sort();
                Ok(list(&found))
            },
        ),
        Builtin::core("uc()", "A new indeterminate, for an undetermined coefficient.", "uc()*x+uc();", |it, _| {
            Ok((&it.vars.undetermined()).into())
        }),
        Builtin::core(
            "delete_uc([V])",
            "Takes V, or every variable made by uc, out of the variable order.",
            "delete_uc();",
            |it, args| {
                let only = if args.is_empty() { None } else { Some(args.var(0)?) };
                it.vars.retire(|var| var.type_code() == 1 && only.is_none_or(|only| only == var));
                Ok(Value::ZERO)
            },
        ),
        Builtin::core(
            "ord([Vars])",
            "Moves Vars to the front of the variable order, and returns the order.",
            "ord([y,x])$ x+y;",
            ord,
        ),
    ],
};

fn list(vars: &[Var]) -> Value {
    Value::list(vars.iter().map(Value::from))
}

pub(super) fn main_var(value: &Value) -> Option<Var> {
    match value {
        Value::Poly(poly) => Some(poly.main_var().clone()),
        Value::Frac(_) => variables([value]).into_iter().next(),
        _ => None,
    }
}

fn collect_inside(values: &[Value], found: &mut Vec<Var>) {
    for var in variables(values) {
        if !found.contains(&var) {
            found.push(var.clone());
            descend(|| collect_inside(var.form().map_or(&[], |form| &form.args), found));
        }
    }
}

fn ord(it: &mut Interp, args: &Args) -> Result<Value> {
    if !args.is_empty() {
        let first: Vec<Var> =
            args.read(0, "a list of variables", |list| list.as_list()?.iter().map(main_var).collect())?;
        it.vars.put_first(&first);
    }
    Ok(list(&it.vars.order()))
}
