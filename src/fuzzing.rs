//! What the targets in `fuzz/` run. Bad input may give any error; a panic, a hang or a huge allocation is a fault.

use std::io::sink;

use crate::runtime::{Interp, Value, guarded};
use crate::syntax::{Diagnostic, Preprocessor, Reader, decode};

fn interpreter() -> Interp {
    Interp::new(crate::builtins::catalogue(), Box::new(sink()), Box::new(sink()))
}

/// The text of a script, unless it may include a file outside the working folder.
fn script(bytes: &[u8]) -> Option<String> {
    Some(decode(bytes)).filter(|text| !["\"/", "</", "../"].iter().any(|start| text.contains(start)))
}

fn render(diagnostics: &[Diagnostic]) {
    diagnostics.iter().for_each(|diagnostic| drop(diagnostic.render(false)));
}

/// Decodes and preprocesses a file.
pub fn preprocess(bytes: &[u8]) {
    if let Some(text) = script(bytes) {
        render(&Preprocessor::default().run("fuzz.rr", text, &[]).diagnostics);
    }
}

/// Parses and compiles a file without running it, and asks what the prompt asks of it.
pub fn parse(bytes: &[u8]) {
    let Some(text) = script(bytes) else { return };
    let mut it = interpreter();
    it.completeness(&text);
    let unit = it.preprocess("fuzz.rr", text);
    for read in Reader::new(unit.clone()) {
        render(&read.diagnostics);
        if let Some(statement) = read.statement
            && let Err(error) = guarded(|| it.inspect(&unit, statement, &mut Vec::new()))
        {
            render(&[error.diagnostic()]);
        }
    }
}

/// Decodes a stream of OpenXM messages, and prints and encodes again what they hold.
pub fn openxm(bytes: &[u8]) {
    let _ = guarded(|| crate::builtins::openxm::decode_all(&mut interpreter(), bytes));
}

/// Loads a saved file, then prints its value and compares it with itself.
pub fn bload(bytes: &[u8]) {
    let file = tempfile::NamedTempFile::new().expect("a temporary file");
    std::fs::write(&file, bytes).expect("room for the input");
    let mut it = interpreter();
    let _ = guarded(|| {
        it.call_named("setmod", &[101.into()])?;
        let value = it.call_named("bload", &[Value::from(&*file.path().to_string_lossy())])?;
        it.render(&value);
        it.compare(&value, &value)
    });
}
