//! Strings, text buffers and printing.

use std::cell::RefCell;
use std::rc::Rc;

use crate::algebra::control;
use crate::builtins::Topic;
use crate::runtime::{Args, Builtin, Error, Interp, Result, Value};

pub const TOPIC: Topic = Topic {
    title: "Strings and printing",
    entries: &[
        Builtin::core(
            "print([X,Newline])",
            "Prints X, and then a newline unless Newline is 0 or 2.",
            "print(x^2)$",
            print,
        ),
        Builtin::core(
            "printf([Format,X...])",
            "Prints Format with each %a replaced by the next value.",
            "printf(\"%a!\\n\",x)$",
            |it, args| {
                let text = if args.is_empty() { Vec::new() } else { format(it, args, 0)? };
                it.write(&text).map(|()| Value::ZERO)
            },
        ),
        Builtin::core(
            "sprintf(Format[,X...])",
            "The string that printf would print.",
            "sprintf(\"%a+%a\",1,x);",
            |it, args| format(it, args, 0).map(Value::string),
        ),
        Builtin::core("rtostr(X)", "The printed form of a value, as a string.", "rtostr(x+1)+\"!\";", |it, args| {
            Ok(Value::string(it.render(&args[0])))
        }),
        Builtin::core("strtov(S)", "The indeterminate with the name S.", "strtov(\"x\"+rtostr(1));", |it, args| {
            Ok((&it.vars.named(&args.text(0)?)).into())
        }),
        Builtin::core(
            "eval_str(S)",
            "The value of the statement in a string.",
            "eval_str(\"(x+1)^2\");",
            |it, args| it.eval_text(&args.text(0)?),
        ),
        Builtin::core("strtoascii(S)", "The list of the bytes of a string.", "strtoascii(\"Az\");", |_, args| {
            control::reserve(48.0 * args.bytes(0)?.len() as f64);
            Ok(Value::list(args.bytes(0)?.iter().map(|&byte| u32::from(byte).into())))
        }),
        Builtin::core("asciitostr(Codes)", "The string with the given bytes.", "asciitostr([65,122]);", |_, args| {
            let byte = |code: &Value| u8::try_from(code.small()?).ok().filter(|&byte| byte > 0);
            args.read(0, "a list of integers in 1..255", |codes| {
                codes.as_list()?.iter().map(byte).collect::<Option<Vec<_>>>()
            })
            .map(Value::string)
        }),
        Builtin::core(
            "str_len(S)",
            "The number of bytes of a string or text buffer.",
            "str_len(\"abc\");",
            |_, args| match &args[0] {
                Value::TextBuffer(buffer) => Ok(buffer.borrow().len().into()),
                _ => Ok(args.bytes(0)?.len().into()),
            },
        ),
        Builtin::core(
            "str_chr(S,Start,C)",
            "Where the character C first occurs from Start on, or -1.",
            "str_chr(\"a.b\",0,\".\");",
            str_chr,
        ),
        Builtin::core(
            "sub_str(S,I,J)",
            "The bytes from I to J inclusive; 0 if there are none.",
            "sub_str(\"residue\",2,5);",
            |_, args| {
                let (text, first, last) =
                    (args.bytes(0)?, args.small(1)?.max(0), args.small(2)?.saturating_add(1).max(0));
                let part = text.get(first as usize..text.len().min(last as usize)).filter(|part| !part.is_empty());
                Ok(part.map_or(Value::ZERO, Value::string))
            },
        ),
        Builtin::core("string_to_tb(S)", "A new text buffer that holds S.", "string_to_tb(\"a\");", |_, args| {
            Ok(Value::TextBuffer(Rc::new(RefCell::new(args.bytes(0)?.to_vec()))))
        }),
        Builtin::core(
            "write_to_tb(S,Buffer)",
            "Appends a string or a text buffer to a text buffer.",
            "B=string_to_tb(\"a\")$ write_to_tb(\"b\",B)$ B;",
            write_to_tb,
        ),
        Builtin::core(
            "tb_to_string(Buffer)",
            "The contents of a text buffer.",
            "tb_to_string(string_to_tb(\"a\"));",
            |_, args| Ok(Value::string(buffer(args, 0)?.borrow().clone())),
        ),
        Builtin::core("clear_tb(Buffer)", "Empties a text buffer.", "clear_tb(string_to_tb(\"a\"));", |_, args| {
            buffer(args, 0)?.take();
            Ok(Value::ZERO)
        }),
    ],
};

fn print(it: &mut Interp, args: &Args) -> Result<Value> {
    let newline = args.len() < 2 || !matches!(args.small(1)?, 0 | 2);
    if let Some(value) = args.first() {
        let mut text = it.render(value);
        text.extend(newline.then_some(b'\n'));
        it.write(&text)?;
    }
    Ok(Value::ZERO)
}

/// The format that is argument `first`, filled with the arguments after it.
pub(super) fn format(it: &Interp, args: &Args, first: usize) -> Result<Vec<u8>> {
    let (mut rest, mut values, mut text) = (args.bytes(first)?, args[first + 1..].iter(), Vec::new());
    while let Some(at) = rest.windows(2).position(|pair| pair == b"%a") {
        text.extend_from_slice(&rest[..at]);
        text.extend(
            it.render(values.next().ok_or_else(|| Error::new("the format has more %a than there are values"))?),
        );
        rest = &rest[at + 2..];
    }
    text.extend_from_slice(rest);
    Ok(text)
}

fn str_chr(_: &mut Interp, args: &Args) -> Result<Value> {
    let (text, start, wanted) = (args.bytes(0)?, usize::try_from(args.small(1)?).ok(), args.bytes(2)?.first());
    let found = start.and_then(|start| match wanted {
        Some(wanted) => Some(start + text.get(start..)?.iter().position(|byte| byte == wanted)?),
        None => (start <= text.len()).then_some(text.len()),
    });
    Ok(found.map_or((-1).into(), Value::from))
}

pub(super) fn buffer<'a>(args: &'a Args, index: usize) -> Result<&'a RefCell<Vec<u8>>> {
    args.read(
        index,
        "a text buffer",
        |value| if let Value::TextBuffer(buffer) = value { Some(&**buffer) } else { None },
    )
}

fn write_to_tb(_: &mut Interp, args: &Args) -> Result<Value> {
    let target = buffer(args, 1)?;
    // As in Risa/Asir, anything else adds nothing: `sub_str` gives 0 for an empty string.
    let added = match &args[0] {
        Value::Str(text) => text.to_vec(),
        Value::TextBuffer(other) => other.borrow().clone(),
        _ => Vec::new(),
    };
    control::reserve((target.borrow().len() + added.len()) as f64);
    target.borrow_mut().extend(added);
    Ok(Value::ZERO)
}
