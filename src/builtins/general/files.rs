//! Reading and writing files.

use std::fs::{File, OpenOptions};
use std::io::{self, BufReader, Seek, Write};

use super::strings::format;
use crate::algebra::Int;
use crate::algebra::control::{self, Input, write_stoppably};
use crate::builtins::Topic;
use crate::runtime::travel::{Carried, Portable};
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
            "get_word(F|highfirst=1)",
            "The next four bytes of a file as an integer, lowest first; with the option highest first, as Risa/Asir reads them.",
            "F=open_file(\"a.bin\",\"w\")$ put_word(F,7)$ get_word(open_file(\"a.bin\"));",
            |it, args| {
                let bytes = read_array(it, args)?.ok_or_else(|| Error::new("the file has ended"))?;
                Ok(if args.flag("highfirst") { i32::from_be_bytes(bytes) } else { i32::from_le_bytes(bytes) }.into())
            },
        ),
        Builtin::core(
            "put_byte(F,X)",
            "Writes a byte, a string or a text buffer.",
            "put_byte(open_file(\"a.txt\",\"w\"),65);",
            |it, args| {
                let bytes = match &args[1] {
                    Value::Str(_) | Value::TextBuffer(_) => it.render(&args[1]),
                    Value::UInt(word) => vec![*word as u8],
                    _ => vec![low_word(args, 1)? as u8],
                };
                write(it, args, &bytes).map(|()| args[1].clone())
            },
        ),
        Builtin::core(
            "put_word(F,N|highfirst=1)",
            "Writes an integer as four bytes, lowest first; with the option highest first, as Risa/Asir writes them.",
            "put_word(open_file(\"a.bin\",\"w\"),258);",
            |it, args| {
                let word = low_word(args, 1)?;
                let bytes = if args.flag("highfirst") { word.to_be_bytes() } else { word.to_le_bytes() };
                write(it, args, &bytes).map(|()| args[1].clone())
            },
        ),
        Builtin::core(
            "fprintf(F[,Format,X...])",
            "As printf, to a file.",
            "fprintf(open_file(\"a.txt\",\"w\"),\"%a\\n\",x);",
            |it, args| {
                let text = if args.len() > 1 { format(it, args, 1)? } else { Vec::new() };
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
            Ok(args.text(0).is_ok_and(|name| std::path::Path::new(&name).exists()).into())
        }),
        Builtin::core(
            "remove_file(Name)",
            "Deletes a file, if it exists.",
            "remove_file(\"no-such-file\");",
            |_, args| match std::fs::remove_file(args.text(0)?) {
                Err(cause) if !matches!(cause.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory) => {
                    Err(cause.into())
                }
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
    File {
        file: BufReader<File>,
        readable: bool,
    },
    Stdin,
    Stdout,
    Stderr,
    /// In a worker, a file that the script had open. Its number stays taken.
    Elsewhere,
}

#[derive(Default)]
struct OpenFiles(Vec<Option<Stream>>);

pub(super) const CARRIED: Carried = Carried {
    pack: |packer| {
        let descriptor = |stream: &Stream| match stream {
            Stream::Stdin => Some(0u32),
            Stream::Stdout => Some(1),
            Stream::Stderr => Some(2),
            Stream::File { .. } | Stream::Elsewhere => None,
        };
        let streams = packer.it.state::<OpenFiles>().0.iter().map(|stream| stream.as_ref().map(descriptor));
        Vec::from_iter(streams).pack(packer);
    },
    unpack: |unpacker| {
        let stream = |descriptor: Option<u32>| match descriptor {
            Some(0) => Stream::Stdin,
            Some(1) => Stream::Stdout,
            Some(2) => Stream::Stderr,
            _ => Stream::Elsewhere,
        };
        let descriptors: Vec<Option<_>> = unpacker.get()?;
        unpacker.it.state::<OpenFiles>().0 = descriptors.into_iter().map(|open| open.map(stream)).collect();
        Ok(())
    },
    shapes_results: false,
};

fn open(name: &str, how: &OpenOptions) -> Result<File> {
    how.open(name).map_err(|cause| Error::new(format!("cannot open {name}: {cause}")))
}

fn open_named(name: &str, args: &Args) -> Result<Stream> {
    let mode = if args.len() > 1 { args.text(1)? } else { "r".into() };
    let (mut how, both) = (OpenOptions::new(), mode.contains('+'));
    match mode.chars().next() {
        Some('r') => how.read(true).write(both),
        Some('w') => how.write(true).create(true).truncate(true).read(both),
        Some('a') => how.append(true).create(true).read(both),
        _ => return Err(args.expected(1, "\"r\", \"w\" or \"a\"")),
    };
    let file = open(name, &how)?;
    let readable = (both || mode.starts_with('r')) && !file.metadata()?.is_dir();
    Ok(Stream::File { file: BufReader::new(file), readable })
}

fn open_file(it: &mut Interp, args: &Args) -> Result<Value> {
    let stream = match &*args.text(0)? {
        "unix://stdin" => Stream::Stdin,
        "unix://stdout" => Stream::Stdout,
        "unix://stderr" => Stream::Stderr,
        name => open_named(name, args)?,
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
    match found.ok_or_else(|| args.expected(0, "the number of an open file"))? {
        Stream::Elsewhere => Err(Error::new("a worker cannot use a file that was opened before pmap")
            .hint("open the file in the function, or return what is to be written")),
        stream => Ok(stream),
    }
}

/// The next bytes, until there are `most` of them or one is `last`. What cannot be read from is at its end.
fn read(it: &mut Interp, args: &Args, most: usize, last: Option<u8>) -> Result<Vec<u8>> {
    let mut standard = Stream::Stdin;
    Ok(match if args.is_empty() { &mut standard } else { stream(it, args)? } {
        Stream::File { file, readable: true } => read_from(file, most, last)?,
        Stream::Stdin => control::with_standard_input(|input| read_from(input, most, last))?,
        _ => Vec::new(),
    })
}

fn read_from(input: &mut dyn Input, most: usize, last: Option<u8>) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    while bytes.len() < most && (last.is_none() || bytes.last() != last.as_ref()) {
        input.wait();
        let ready = match input.fill_buf() {
            Ok([]) => break,
            Err(cause) if cause.kind() == io::ErrorKind::Interrupted => continue,
            ready => ready?,
        };
        let ready = &ready[..ready.len().min(most - bytes.len())];
        let length = ready.iter().position(|&byte| Some(byte) == last).map_or(ready.len(), |at| at + 1);
        control::reserve((bytes.len() + length) as f64);
        bytes.extend_from_slice(&ready[..length]);
        input.consume(length);
    }
    Ok(bytes)
}

fn get_line(it: &mut Interp, args: &Args) -> Result<Value> {
    let mut line = read(it, args, usize::MAX, Some(b'\n'))?;
    if !args.is_empty() && line.ends_with(b"\r\n") {
        line.remove(line.len() - 2);
    }
    Ok(if line.is_empty() { Value::ZERO } else { Value::string(line) })
}

/// The next `N` bytes; `None` at the end.
fn read_array<const N: usize>(it: &mut Interp, args: &Args) -> Result<Option<[u8; N]>> {
    Ok(read(it, args, N, None)?.try_into().ok())
}

/// The lowest 32 bits of an integer argument, in two's complement.
fn low_word(args: &Args, index: usize) -> Result<u32> {
    let n = args.read(index, "an integer", Value::as_int)?;
    Ok((n % &Int::new(1 << 32)).to_i64().unwrap_or(0) as u32)
}

fn write(it: &mut Interp, args: &Args, bytes: &[u8]) -> Result<()> {
    match stream(it, args)? {
        Stream::File { file, .. } => {
            if !file.buffer().is_empty() {
                file.stream_position().and_then(|here| file.seek(io::SeekFrom::Start(here)))?;
            }
            write_stoppably(file.get_mut(), bytes)?;
        }
        Stream::Stdout => write_stoppably(&mut it.output.out, bytes)?,
        Stream::Stderr => write_stoppably(&mut it.output.err, bytes)?,
        Stream::Stdin | Stream::Elsewhere => return Err(args.expected(0, "a file open for writing")),
    }
    Ok(())
}
