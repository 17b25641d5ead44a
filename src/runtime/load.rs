//! Running source text: files, typed input, strings and the embedded libraries.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::Instant;

use rustc_hash::FxHashSet;

use super::call::Frame;
use super::compile::{Calls, Compiler, Flow};
use super::{Args, Error, ErrorKind, Interp, Library, Options, Result, Value, guarded};
use crate::algebra::control;
use crate::syntax::ast::Stmt;
use crate::syntax::{self, Completeness, Preprocessor, Reader, Severity, Unit, with_stack};

/// The deepest nesting of `load`.
const MAX_LOAD_DEPTH: usize = 200;
/// The deepest nesting of `eval_str`.
const MAX_EVAL_DEPTH: usize = 10_000;
/// The stack that compiling and freeing the deepest allowed statement may take.
pub(super) const STATEMENT_STACK: usize = 4 << 20;

/// What is done with the statements of a unit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    /// They run, are numbered, and print their values.
    Script,
    /// They run unseen, as those of an embedded library do.
    Library,
}

#[derive(Default)]
pub(super) struct Loading {
    /// The files being read, innermost last.
    files: Vec<PathBuf>,
    /// The names given to `import`, and those of the embedded programs that have run.
    imported: FxHashSet<String>,
    /// Whether the last terminator read asks for the value to be printed.
    echo: bool,
    /// The number of running calls of `eval_str`.
    strings: usize,
    /// The macros of typed input.
    typed: Preprocessor,
}

impl Interp {
    /// Runs a script file. `end` closes it; an error leaves it, and is for the caller to report.
    pub fn run_file(&mut self, path: &Path) -> Result<()> {
        if self.loading.files.len() >= MAX_LOAD_DEPTH {
            return Err(Error::new(format!("files are loaded too deeply: the limit is {MAX_LOAD_DEPTH} levels")));
        }
        let unit = self.read_file(path)?;
        self.loading.files.push(path.into());
        let result = self.run_unit(&unit, Mode::Script);
        self.loading.files.pop();
        result
    }

    /// Reads and preprocesses a file, reporting what is wrong with its directives.
    pub fn read_file(&mut self, path: &Path) -> Result<Rc<Unit>> {
        let len = path.metadata().map_or(0, |file| file.len() as usize);
        guarded(|| {
            control::make_room(len.saturating_mul(2));
            Ok(())
        })?;
        let bytes =
            std::fs::read(path).map_err(|cause| Error::new(format!("cannot read {}: {cause}", path.display())))?;
        let text = syntax::decode(&bytes);
        drop(bytes);
        guarded(|| Ok(self.preprocess(&path.to_string_lossy(), text)))
    }

    /// Preprocesses `text` as a file called `name`.
    pub fn preprocess(&mut self, name: &str, text: String) -> Rc<Unit> {
        let done = Preprocessor::default().run(name, text, &self.settings.load_path);
        done.diagnostics.iter().for_each(|diagnostic| self.report(diagnostic));
        done.unit
    }

    /// Runs a unit as a file: at top level, until `end` or the first run-time error.
    pub fn run_unit(&mut self, unit: &Rc<Unit>, mode: Mode) -> Result<()> {
        let reader = guarded(|| Ok(Reader::new(unit.clone())))?;
        // The debugger and the profiler need to know each function as soon as it is read.
        let mut reader = if self.debugger.is_attached() || self.profile.is_some() { reader } else { reader.skimming() };
        self.frames.push(Frame::inside(None, Options::default(), self.calling));
        let result = reader.try_for_each(|read| self.top_level(unit, read, mode));
        self.frames.pop();
        result.or_else(|error| if *error.kind() == ErrorKind::End { Ok(()) } else { Err(error) })
    }

    /// Whether typed text is ready for [`Interp::run_typed`], or needs more lines.
    pub fn completeness(&self, text: &str) -> Completeness {
        let done = self.loading.typed.preview(text.into(), &self.settings.load_path);
        if done.unfinished || text.trim_end().ends_with('\\') {
            Completeness::Partial
        } else {
            syntax::completeness(done.unit)
        }
    }

    /// Makes the next typed text start at line 1.
    pub fn restart_lines(&mut self) {
        self.loading.typed.restart_lines();
    }

    /// Runs typed or piped text. Each error is reported and the next statement runs, except that an
    /// interrupt drops the rest. The error returned is only ever `End` or `ClosedPipe`.
    /// `between` runs before each statement but the first.
    pub fn run_typed(
        &mut self,
        name: &str,
        text: &str,
        mut between: impl FnMut(&mut Interp) -> Result<()>,
    ) -> Result<()> {
        self.loading.typed.set_sealed(self.secure.is_on);
        let read = guarded(|| {
            let done = self.loading.typed.run(name, text.into(), &self.settings.load_path);
            done.diagnostics.iter().for_each(|diagnostic| self.report(diagnostic));
            Ok((Reader::new(done.unit.clone()), done.unit))
        });
        let Ok((reader, unit)) = read.inspect_err(|error| self.report(&error.diagnostic())) else { return Ok(()) };
        for (index, read) in reader.enumerate() {
            if index > 0 {
                between(self)?;
            }
            let module = self.globals.current.clone();
            let Err(mut error) = self.top_level(&unit, read, Mode::Script) else { continue };
            if matches!(error.kind(), ErrorKind::End | ErrorKind::ClosedPipe) {
                return Err(error);
            }
            self.globals.current = module;
            self.remember_failure(&mut error);
            self.report(&error.diagnostic());
            if *error.kind() == ErrorKind::Interrupted {
                self.call_interrupt_handler();
                break;
            }
        }
        Ok(())
    }

    /// Calls what `register_handler` chose. The interrupt stays in force for whoever reads the input.
    fn call_interrupt_handler(&mut self) {
        let Some(handler) = self.interrupt_handler.clone() else { return };
        control::clear_interrupt();
        if let Err(error) = self.call(&handler, &[], Options::NONE) {
            self.report(&error.diagnostic());
        }
        control::interrupt();
    }

    /// Compiles and runs one top-level statement, then numbers and prints its value.
    fn top_level(&mut self, unit: &Rc<Unit>, read: syntax::Read, mode: Mode) -> Result<()> {
        read.diagnostics.iter().for_each(|diagnostic| self.report(diagnostic));
        if mode == Mode::Script {
            self.loading.echo = read.echo.unwrap_or(self.loading.echo);
        }
        let pos = read.statement.as_ref().map_or(0, |statement| statement.pos);
        let (stack, frames) = (self.stack.len(), self.frames.len());
        let started = (self.settings.cputime != 0).then(Instant::now);
        let result = guarded(|| {
            let value = read.statement.map_or(Ok(Value::ZERO), |statement| self.execute(unit, statement))?;
            if mode == Mode::Script {
                if self.loading.echo {
                    self.show(&value)?;
                }
                self.history.push(value);
            }
            Ok(())
        });
        if let Some(started) = started.filter(|_| self.settings.cputime != 0 && mode == Mode::Script) {
            self.write_error(&format!("{:.4}sec\n", started.elapsed().as_secs_f64()));
        }
        self.stack.truncate(stack);
        self.frames.truncate(frames);
        result.map_err(|error| error.at(pos).leaving(unit, None))
    }

    fn execute(&mut self, unit: &Rc<Unit>, statement: Stmt) -> Result<Value> {
        control::grow_stack(STATEMENT_STACK, 8 * STATEMENT_STACK, move || {
            let code = Compiler::new(self, unit).top_level(statement)?;
            let result = code(self);
            self.flow = Flow::Next;
            result
        })
    }

    fn show(&mut self, value: &Value) -> Result<()> {
        let mut text = match self.print_function.clone() {
            Some(function) => self.call(&function, std::slice::from_ref(value), Options::NONE).map(|_| Vec::new())?,
            None => self.render(value),
        };
        text.extend_from_slice(if self.settings.style.outputstyle == 1 { b";\n" } else { b"\n" });
        self.write(&text)
    }

    /// Makes the definitions of a statement without running it, and lists the calls in it.
    pub fn inspect(&mut self, unit: &Rc<Unit>, statement: Stmt, calls: &mut Calls) -> Result<()> {
        let compile = move || Compiler::new(self, unit).recording(calls).top_level(statement).map(drop);
        control::grow_stack(STATEMENT_STACK, 8 * STATEMENT_STACK, compile).map_err(|error| error.leaving(unit, None))
    }

    /// What `eval_str` gives: the first statement of the first line, run among the caller's variables.
    pub fn eval_text(&mut self, text: &str) -> Result<Value> {
        if self.loading.strings >= MAX_EVAL_DEPTH {
            return Err(Error::new(format!("calls of eval_str are nested too deeply: the limit is {MAX_EVAL_DEPTH}")));
        }
        let mut preprocessor = Preprocessor::bare();
        preprocessor.set_sealed(self.secure.is_on);
        let unit = preprocessor.run("eval_str", format!("{};", text.lines().next().unwrap_or("")), &[]).unit;
        let Some(read) = Reader::new(unit.clone()).next() else { return Ok(Value::ZERO) };
        for mut diagnostic in read.diagnostics {
            // Scripts try text this way, and Risa/Asir carries on with 0.
            diagnostic.severity = Severity::Warning;
            self.report(&diagnostic);
        }
        let (stack, depth) = (self.stack.len(), self.frames.len());
        let caller =
            self.frames.last().map(|frame| (frame.function.clone(), frame.options.clone())).unwrap_or_default();
        self.frames.push(Frame::inside(caller.0, caller.1, self.calling));
        self.loading.strings += 1;
        let result = guarded(|| read.statement.map_or(Ok(Value::ZERO), |statement| self.execute(&unit, statement)));
        self.loading.strings -= 1;
        self.stack.truncate(stack);
        self.frames.truncate(depth);
        result.map_err(|error| error.leaving(&unit, None))
    }

    /// The value of the first statement of `text`, run at top level as a file called `name`. Bad syntax is an error.
    pub fn eval_statement(&mut self, name: &str, text: &str) -> Result<Value> {
        let mut preprocessor = Preprocessor::bare();
        preprocessor.set_sealed(self.secure.is_on);
        let unit = preprocessor.run(name, text.into(), &[]).unit;
        let Some(read) = Reader::new(unit.clone()).next() else { return Ok(Value::ZERO) };
        if let Some(fault) = read.diagnostics.iter().find(|diagnostic| diagnostic.severity == Severity::Error) {
            return Err(Error::new(&fault.message));
        }
        let (stack, depth) = (self.stack.len(), self.frames.len());
        self.frames.push(Frame::inside(None, Options::default(), self.calling));
        let result = guarded(|| read.statement.map_or(Ok(Value::ZERO), |statement| self.execute(&unit, statement)));
        self.stack.truncate(stack);
        self.frames.truncate(depth);
        result.map_err(|error| error.leaving(&unit, None))
    }

    /// The file that `load(name)` reads: on the load path, or else beside the file being read.
    /// `None` also for a standard library, which takes the place of `ASIR_LIBDIR`.
    pub fn find_file(&self, name: &str, beside: Option<&Path>) -> Option<PathBuf> {
        let beside = beside.or(self.loading.files.last().map(|file| &**file)).and_then(Path::parent);
        let searched = !(name.starts_with(['/', '.']) || name.contains(':'));
        let hidden = |folder: &&PathBuf| {
            self.is_standard_library(name)
                && (folder.as_os_str() == "."
                    || std::env::var_os("ASIR_LIBDIR").is_some_and(|dir| dir == folder.as_os_str()))
        };
        let on_path = self
            .settings
            .load_path
            .iter()
            .take_while(|folder| searched && !hidden(folder))
            .map(|folder| folder.join(name));
        let nearby = beside.filter(|_| !self.is_standard_library(name)).map(|folder| folder.join(name));
        on_path.chain((!searched).then(|| name.into())).chain(nearby).find(|path| path.is_file())
    }

    pub fn is_standard_library(&self, name: &str) -> bool {
        self.library(name).is_some()
    }

    fn library(&self, name: &str) -> Option<&'static Library> {
        self.functions.catalogue.libraries.iter().find(|library| library.name == name)
    }

    fn load_library(&mut self, library: &Library) {
        if let Some(needed) = library.needs.and_then(|name| self.library(name)) {
            self.load_library(needed);
        }
        if library.is_module {
            self.globals.open(&library.name.into());
        }
        library.indeterminates.iter().for_each(|name| drop(self.vars.named(name)));
        for &(name, value) in library.variables {
            self.set_global(name, value.into());
            self.globals.externs.insert(name.into());
        }
        self.loading.echo = false;
    }

    /// The error for a file that [`Interp::find_file`] does not find.
    pub fn missing_file(&self, name: &str) -> Error {
        let folders: Vec<_> = self.settings.load_path.iter().map(|folder| folder.to_string_lossy()).collect();
        let mut general = format!("the load path is {}", folders.join(", "));
        if !name.starts_with(['/', '.']) && self.find_file("names.rr", None).is_none() {
            general += "; for a library of asir-contrib, run `asir --install-contrib` first";
        }
        let hint = (self.functions.catalogue.advice)(name).map_or(general, String::from);
        Error::new(format!("cannot find the file `{name}`")).hint(hint)
    }

    /// The files being read, and the names that were imported.
    pub(super) fn reading(&self) -> (Vec<PathBuf>, Vec<String>) {
        (self.loading.files.clone(), self.loading.imported.iter().cloned().collect())
    }

    /// Takes over the [`Interp::reading`] of another interpreter.
    pub(super) fn resume_reading(&mut self, (files, imported): (Vec<PathBuf>, Vec<String>)) {
        (self.loading.files, self.loading.imported) = (files, imported.into_iter().collect());
    }

    /// Makes the next `import(name)` run the file again.
    pub fn forget_import(&mut self, name: &str) {
        self.loading.imported.remove(name);
    }

    /// `load(name)`, or with `once`, `import(name)`.
    pub fn load(&mut self, name: &str, once: bool) -> Result<()> {
        let repeated = once && !self.loading.imported.insert(name.into());
        let result = match self.find_file(name, None) {
            _ if repeated => return Ok(()),
            Some(path) => with_stack(|| self.run_file(&path)),
            None if let Some(library) = self.library(name) => {
                self.load_library(library);
                Ok(())
            }
            None => Err(self.missing_file(name)),
        };
        result.inspect_err(|_| _ = self.loading.imported.remove(name))
    }

    /// Calls `function` of a program in the Asir language that is built in, running `source` on first use.
    /// The program should keep its functions in a module, so that no script can replace them.
    pub fn call_embedded(&mut self, source: &'static str, function: &str, args: &Args) -> Result<Value> {
        if self.secure.is_on {
            return self.trusted(|it| it.call_embedded(source, function, args));
        }
        let module = function.split('.').next().unwrap_or(function);
        if self.loading.imported.insert(format!("<{module}>")) {
            let (current, externs) = (self.globals.current.take(), std::mem::take(&mut self.globals.externs));
            let unit = guarded(|| Ok(self.preprocess(&format!("<{module}>"), source.into())));
            let result = unit.and_then(|unit| self.run_unit(&unit, Mode::Library));
            (self.globals.current, self.globals.externs) = (current, externs);
            self.globals.hide(module);
            result.inspect_err(|_| _ = self.loading.imported.remove(&format!("<{module}>")))?;
        }
        let function = self.functions.entry(function);
        self.call(&function, args, args.options)
    }
}
