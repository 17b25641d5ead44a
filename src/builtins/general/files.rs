//! Reading and writing files.

use std::fs::{File, OpenOptions};
use std::io::{self, BufRead, BufReader, Read, Seek, Write};

use super::strings::format;
use crate::builtins::Topic;
use crate::runtime::{Args, Builtin, Error, Interp, Result, Value};

pub const TOPIC: Topic = Topic {
    title: "Files",
    entries: &[
        Builtin::core(
            "open_file(Name[,Mode])",
            "Opens a file to read, or with Mode \"w\" or \"a\" to write, and returns its number.",
            "F=open_file(\"a.txt\",\"w\")$ close_file(F);",
            open_file,
        ),
        Builtin::core(
            "close_file(F)",
            "Closes the file with the number F.",
            "close_file(open_file(\"a.txt\",\"w\"));",
            |it, args| {
                stream(it, args)?;
                it.state::<OpenFiles>().0[args.natural(0)?] = None;
                Ok(Value::ONE)
            },
        ),
        Builtin::core(
            "get_line([F])",
            "The next line of a file or of the standard input, with its newline; 0 at the end.",
            "close_file(open_file(\"a.txt\",\"w\"))$ get_line(open_file(\"a.txt\"));",
            get_line,
        ),
        Builtin::core(
            "get_byte(F)",
            "The next byte of a file; -1 at the end.",
            "close_file(open_file(\"a.txt\",\"w\"))$ get_byte(open_file(\"a.txt\"));",
            |it, args| Ok(read_array(it, args)?.map_or(-1, |[byte]| i64::from(byte)).into()),
        ),
        Builtin::core(
            "get_word(F)",
            "The next four bytes of a file as an integer, lowest first.",
            "F=open_file(\"a.bin\",\"w\")$ put_word(F,7)$ get_word(open_file(\"a.bin\"));",
            |it, args| {
                Ok(i32::from_le_bytes(read_array(it, args)?.ok_or_else(|| Error::new("the file has ended"))?).into())
            },
        ),
        Builtin::core(
            "put_byte(F,X)",
            "Writes a byte, a string or a text buffer.",
            "put_byte(open_file(\"a.txt\",\"w\"),65);",
            |it, args| {
                let bytes = match &args[1] {
                    Value::Str(_) | Value::TextBuffer(_) => it.render(&args[1]),
                    _ => vec![args.small(1)? as u8],
                };
                write(it, args, &bytes).map(|()| args[1].clone())
            },
        ),
        Builtin::core(
            "put_word(F,N)",
            "Writes an integer as four bytes, lowest first.",
            "put_word(open_file(\"a.bin\",\"w\"),258);",
            |it, args| write(it, args, &(args.small(1)? as u32).to_le_bytes()).map(|()| args[1].clone()),
        ),
        Builtin::core(
            "fprintf(F,Format[,X...])",
            "As printf, to a file.",
            "fprintf(open_file(\"a.txt\",\"w\"),\"%a\\n\",x);",
            |it, args| {
                let text = format(it, args, 1)?;
                write(it, args, &text).map(|()| Value::ZERO)
            },
        ),
        Builtin::core(
            "output([Name])",
            "Appends all further output to a file, or with no name, prints it again.",
            "output(\"log.txt\")$ 1+1; output()$",
            |it, args| {
                let file = if args.is_empty() {
                    None
                } else {
                    Some(open(&args.text(0)?, OpenOptions::new().append(true).create(true))?)
                };
                it.output.redirect = file.map(|file| Box::new(file) as Box<dyn Write>);
                Ok(Value::ONE)
            },
        ),
        Builtin::core("access(Name)", "Whether a file or folder exists.", "access(\"no-such-file\");", |_, args| {
            Ok(std::path::Path::new(&args.text(0)?).exists().into())
        }),
        Builtin::core(
            "remove_file(Name)",
            "Deletes a file, if it exists.",
            "remove_file(\"no-such-file\");",
            |_, args| match std::fs::remove_file(args.text(0)?) {
                Err(cause) if cause.kind() != io::ErrorKind::NotFound => Err(cause.into()),
                _ => Ok(Value::ONE),
            },
        ),
        Builtin::core("purge_stdin()", "Does nothing; typed input is never left over.", "purge_stdin();", |_, _| {
            Ok(Value::ZERO)
        }),
    ],
};

/// Writes go straight to the file, so nothing is lost when a script does not close it.
enum Stream {
    File(BufReader<File>),
    Stdin,
    Stdout,
    Stderr,
}

#[derive(Default)]
struct OpenFiles(Vec<Option<Stream>>);

fn open(name: &str, how: &OpenOptions) -> Result<File> {
    how.open(name).map_err(|cause| Error::new(format!("cannot open {name}: {cause}")))
}

fn open_file(it: &mut Interp, args: &Args) -> Result<Value> {
    let mode = if args.len() > 1 { args.text(1)? } else { "r".into() };
    let (mut how, both) = (OpenOptions::new(), mode.contains('+'));
    match mode.chars().next() {
        Some('r') => how.read(true).write(both),
        Some('w') => how.write(true).create(true).truncate(true).read(both),
        Some('a') => how.append(true).create(true).read(both),
        _ => return Err(args.expected(1, "\"r\", \"w\" or \"a\"")),
    };
    let stream = match &*args.text(0)? {
        "unix://stdin" => Stream::Stdin,
        "unix://stdout" => Stream::Stdout,
        "unix://stderr" => Stream::Stderr,
        name => Stream::File(BufReader::new(open(name, &how)?)),
    };
    let files = &mut it.state::<OpenFiles>().0;
    let number = files.iter().position(Option::is_none).unwrap_or(files.len());
    files.resize_with(files.len().max(number + 1), || None);
    files[number] = Some(stream);
    Ok(number.into())
}

/// The stream whose number is argument 0.
fn stream<'a>(it: &'a mut Interp, args: &Args) -> Result<&'a mut Stream> {
    let found = it.state::<OpenFiles>().0.get_mut(args.natural(0)?).and_then(Option::as_mut);
    found.ok_or_else(|| args.expected(0, "the number of an open file"))
}

fn reading<T>(it: &mut Interp, args: &Args, read: impl FnOnce(&mut dyn BufRead) -> io::Result<T>) -> Result<T> {
    let mut standard = Stream::Stdin;
    match if args.is_empty() { &mut standard } else { stream(it, args)? } {
        Stream::File(file) => Ok(read(file)?),
        Stream::Stdin => Ok(read(&mut io::stdin().lock())?),
        _ => Err(args.expected(0, "a file open for reading")),
    }
}

fn get_line(it: &mut Interp, args: &Args) -> Result<Value> {
    let mut line = Vec::new();
    reading(it, args, |source| source.take(crate::algebra::memory::limit() as u64 / 8).read_until(b'\n', &mut line))?;
    Ok(if line.is_empty() { Value::ZERO } else { Value::string(line) })
}

/// The next `N` bytes; `None` at the end.
fn read_array<const N: usize>(it: &mut Interp, args: &Args) -> Result<Option<[u8; N]>> {
    let mut bytes = Vec::with_capacity(N);
    reading(it, args, |source| source.take(N as u64).read_to_end(&mut bytes))?;
    Ok(bytes.try_into().ok())
}

fn write(it: &mut Interp, args: &Args, bytes: &[u8]) -> Result<()> {
    match stream(it, args)? {
        Stream::File(file) => {
            if !file.buffer().is_empty() {
                file.stream_position().and_then(|here| file.seek(io::SeekFrom::Start(here)))?;
            }
            file.get_mut().write_all(bytes)?;
        }
        Stream::Stdout => it.output.out.write_all(bytes).and_then(|()| it.output.out.flush())?,
        Stream::Stderr => it.output.err.write_all(bytes)?,
        Stream::Stdin => return Err(args.expected(0, "a file open for writing")),
    }
    Ok(())
}
