//! Functions as values, structures, modules, loading, and ending with an error.
//!
//! `map`, `recmap`, `getopt`, `newstruct`, `quote` and `timer` are keywords, which the compiler
//! handles. Their entries here give help, and serve calls that reach them through a value.

use std::rc::Rc;

use crate::builtins::Topic;
use crate::runtime::{Args, Builtin, Definition, Error, ErrorKind, Function, Interp, Result, Struct, Value};

pub const TOPIC: Topic = Topic {
    title: "Functions, structures and modules",
    entries: &[
        Builtin::core(
            "call(F,Arguments)",
            "Calls the function F with a list or a vector of arguments.",
            "call(igcd,[12,18]);",
            |it, args| {
                let function = it.function_of(&args[0])?;
                it.call(&function, &args.items(1)?, args.options)
            },
        ),
        Builtin::core(
            "map(F,A[,X...])",
            "F(item,X...) for each item of a list, vector or matrix A.",
            "map(deg,[x,x^2],x);",
            |it, args| map(it, args, 1, 0, false),
        ),
        Builtin::core(
            "recmap(F,A[,X...])",
            "As map, through all levels of nesting.",
            "recmap(fac,[3,[4]]);",
            |it, args| map(it, args, 1, 0, true),
        ),
        Builtin::core(
            "mapat(F,N,X...)",
            "As map, over the argument at place N of X.",
            "mapat(diff,1,x*y^2,[x,y]);",
            |it, args| {
                let place = args.read(1, "the place of an argument", |place| {
                    usize::try_from(place.small()?).ok().filter(|place| place + 2 < args.len())
                })?;
                map(it, args, 2, place, false)
            },
        ),
        Builtin::core(
            "getopt([key])",
            "The option key of the running function, of type -1 if absent; or all its options.",
            "def f(){ return getopt(k); } f(|k=2);",
            keyword,
        ),
        Builtin::core(
            "timer(Seconds,X,Late)",
            "X, or Late if computing X takes longer than Seconds or fails.",
            "timer(1,2+3,\"late\");",
            keyword,
        ),
        Builtin::core(
            "error(Message)",
            "Ends the computation with an error.",
            "def f(N){ if(N<0) error(\"negative\"); }",
            |it, args| Err(raised(it, &args[0])),
        ),
        Builtin::core(
            "error3(Code,Reason,Action)",
            "As error, with advice on what to do.",
            "def f(){ error3(1,\"no input\",\"give a file\"); }",
            |it, args| Err(raised(it, &args[1]).hint(args[2].to_string())),
        ),
        Builtin::core("toplevel([Message])", "As error.", "def f(){ toplevel(\"stop\"); }", |it, args| {
            Err(raised(it, args.first().unwrap_or(&"return to top level".into())))
        }),
        Builtin::core(
            "end()",
            "Closes the file being read, or leaves the program. The parentheses may be left out.",
            "1; end$",
            end,
        ),
        Builtin::core("quit()", "As end.", "1; quit$", end),
        Builtin::core("load(Name)", "Runs a file that is found on the load path.", "load(\"gr\")$", |it, args| {
            load(it, args, false)
        }),
        Builtin::core(
            "import(Name)",
            "As load, but only the first time for each name, or again with |reimport=1.",
            "import(\"gr\")$",
            |it, args| {
                if args.flag("reimport") {
                    it.forget_import(&args.text(0)?);
                }
                load(it, args, true)
            },
        ),
        Builtin::core("loadfiles(Names)", "Loads each file of a list.", "loadfiles([\"gr\",\"sp\"])$", |it, args| {
            let names = if args[0].is_zero() { Vec::new() } else { args.items(0)? };
            names.iter().try_for_each(|name| it.load(&name.to_string(), false)).map(|()| Value::ZERO)
        }),
        Builtin::core("which(Name)", "The path that load would read, or 0.", "which(\"no-such-file\");", |it, args| {
            let Ok(name) = args.text(0) else { return Ok(Value::ZERO) };
            let built_in = if it.is_standard_library(&name) { args[0].clone() } else { Value::ZERO };
            Ok(it.find_file(&name, None).map_or(built_in, |path| Value::from(&*path.to_string_lossy())))
        }),
        Builtin::core(
            "flist([Module])",
            "The names of all functions, or of those of a module.",
            "length(flist())>100;",
            flist,
        ),
        Builtin::core("module_list()", "The names of the modules.", "module_list();", |it, _| {
            Ok(Value::list(it.globals.modules.iter().map(|(name, _)| Value::from(&**name))))
        }),
        Builtin::core(
            "module_definedp(Name)",
            "Whether there is a module of that name.",
            "module_definedp(\"m\");",
            |it, args| Ok(it.globals.module(&args.text(0)?).is_some().into()),
        ),
        Builtin::core(
            "remove_module(Name)",
            "Forgets a module; 1 if there was one.",
            "remove_module(\"m\");",
            |it, args| Ok(it.remove_module(&args.text(0)?).into()),
        ),
        Builtin::core(
            "set_print_function([Name])",
            "Has the function Name print top-level results, or with none, the usual way.",
            "set_print_function();",
            |it, args| {
                it.print_function =
                    args.first().filter(|name| !name.is_zero()).map(|name| it.functions.entry(&name.to_string()));
                Ok(Value::ZERO)
            },
        ),
        Builtin::core(
            "delete_history([N])",
            "Forgets the result @N, or all results.",
            "delete_history();",
            |it, args| {
                match args.first() {
                    None => it.history.fill(Value::ZERO),
                    Some(number) if number.small().is_some_and(i64::is_negative) => {}
                    Some(_) => drop(it.history.get_mut(args.natural(0)?).map(std::mem::take)),
                }
                Ok(Value::ZERO)
            },
        ),
        Builtin::core(
            "newstruct(name)",
            "A new structure whose members are 0.",
            "struct point {px,py}$ newstruct(point);",
            keyword,
        ),
        Builtin::core(
            "struct_type(S)",
            "The number of the declaration of a structure, or of the one named S; -1 if there is none.",
            "struct s {a}$ struct_type(\"s\");",
            |it, args| {
                Ok(match &args[0] {
                    Value::Str(_) => {
                        it.find_struct(&args.text(0)?).map_or((-1).into(), |declared| declared.index.into())
                    }
                    _ => instance(args)?.declared.index.into(),
                })
            },
        ),
        Builtin::core(
            "get_struct_name(S)",
            "The name under which a structure was declared.",
            "struct s {a}$ get_struct_name(newstruct(s));",
            |_, args| Ok(Value::from(&*instance(args)?.declared.name)),
        ),
        Builtin::core(
            "get_element_names(S)",
            "The names of the members of a structure.",
            "struct s {a,b}$ get_element_names(newstruct(s));",
            |_, args| Ok(Value::list(instance(args)?.declared.members.iter().map(|name| Value::from(&**name)))),
        ),
        Builtin::core(
            "get_element_at(S,Name)",
            "The member Name of a structure.",
            "struct s {a}$ get_element_at(newstruct(s),\"a\");",
            |_, args| {
                let instance = instance(args)?;
                Ok(instance.fields.get(instance.place(&args.text(1)?)?).unwrap_or_default())
            },
        ),
        Builtin::core(
            "put_element_at(S,Name,X)",
            "Sets the member Name of a structure.",
            "struct s {a}$ put_element_at(newstruct(s),\"a\",7);",
            |_, args| {
                let instance = instance(args)?;
                instance.fields.set(instance.place(&args.text(1)?)?, args[2].clone());
                Ok(args[2].clone())
            },
        ),
        Builtin::core(
            "arfreg(Name,Add,Sub,Mul,Div,Pow,Negate,Compare)",
            "Gives the structure Name its operators; 0 stands for none.",
            "struct s {a}$ def plus(A,B){ return A->a+B->a; } arfreg(\"s\",plus,0,0,0,0,0,0)$ newstruct(s)+newstruct(s);",
            arfreg,
        ),
    ],
};

pub(super) fn keyword(_: &mut Interp, _: &Args) -> Result<Value> {
    Err(Error::new("this is a keyword: write the call out, with a plain name where it takes one"))
}

fn end(_: &mut Interp, _: &Args) -> Result<Value> {
    Err(Error::of_kind(ErrorKind::End, "end"))
}

fn raised(it: &Interp, message: &Value) -> Error {
    Error::raised(String::from_utf8_lossy(&it.render(message)).trim_end())
}

/// Maps argument 0 over the one at `place` among those from `first` on.
fn map(it: &mut Interp, args: &Args, first: usize, place: usize, deep: bool) -> Result<Value> {
    let function = it.function_of(&args[0])?;
    it.map(&function, &mut args[first..].to_vec(), place, args.options, deep)
}

fn load(it: &mut Interp, args: &Args, once: bool) -> Result<Value> {
    // 0 is what `which` gives for a missing file.
    if !args[0].is_zero() {
        it.load(&args.text(0)?, once)?;
    }
    Ok(Value::ZERO)
}

fn flist(it: &mut Interp, args: &Args) -> Result<Value> {
    let defined = it
        .functions
        .defined()
        .iter()
        .filter(|function| matches!(function.definition(), Definition::User(_)))
        .map(|function| &*function.name);
    if !args.is_empty() {
        let prefix = args.text(0)? + ".";
        return Ok(Value::list(defined.filter_map(|name| name.strip_prefix(&prefix)).map(Value::from)));
    }
    let built_in = crate::builtins::topics().flat_map(|topic| topic.entries).map(|builtin| -> &str { builtin.name() });
    Ok(Value::list(defined.filter(|name| !name.contains('.')).chain(built_in).map(Value::from)))
}

fn instance<'a>(args: &'a Args) -> Result<&'a Struct> {
    args.read(0, "a structure", |value| if let Value::Struct(instance) = value { Some(&**instance) } else { None })
}

fn arfreg(it: &mut Interp, args: &Args) -> Result<Value> {
    let declared = it.find_struct(&args.text(0)?)?;
    let mut operators: [Option<Rc<Function>>; 7] = Default::default();
    for (operator, function) in operators.iter_mut().zip(&args[1..]).filter(|(_, function)| !function.is_zero()) {
        *operator = Some(it.function_of(function)?);
    }
    declared.operators.replace(operators);
    Ok(Value::ONE)
}
