//! Places in the source as the debugger shows them, and the function whose file line numbers refer to.

use std::rc::Rc;

use super::number;
use crate::runtime::debug::Call;
use crate::runtime::{Error, Interp, Result, UserFunction};
use crate::syntax::Location;

/// The number of lines that `list` shows.
const PAGE: usize = 10;

/// What is said when the program stops in `call`.
pub(super) fn stopped(call: &Call) -> String {
    let (name, place) = (&call.function.name, call.location());
    let line = place.line();
    format!("stopped in {name} at line {line} in file \"{}\"\n{}", place.file(), excerpt(&place, line, 1))
}

/// A line of `where`.
pub(super) fn frame(index: usize, call: &Call) -> String {
    let place = call.location();
    format!("#{index} {}(), line {} in \"{}\"\n", call.function.name, place.line(), place.file())
}

/// `count` numbered lines of the file that `place` is in, from line `first` on.
fn excerpt(place: &Location, first: usize, count: usize) -> String {
    let lines = place.lines_of_file().skip_while(|&(number, _)| number < first).take(count);
    lines.map(|(number, text)| format!("{number}  {text}\n")).collect()
}

/// The place of the function's `def`.
pub(super) fn start_of(function: &UserFunction) -> Location {
    function.unit.locate(function.start().unwrap_or_default())
}

/// The target function, and the line at which `list` goes on.
#[derive(Default)]
pub(super) struct View {
    target: Option<Rc<UserFunction>>,
    next_line: usize,
}

impl View {
    /// Follows the target to its present definition. Before any was chosen, it is the function that is newest.
    pub fn refresh(&mut self, it: &Interp) {
        let same = self.target.take().and_then(|old| it.debuggable_functions().find(|own| own.name == old.name));
        if let Some(function) = same.or_else(|| it.debuggable_functions().next_back()) {
            self.aim_at(function);
        }
    }

    pub fn move_to(&mut self, call: &Call) {
        (self.target, self.next_line) = (Some(call.function.clone()), call.location().line());
    }

    fn aim_at(&mut self, function: Rc<UserFunction>) {
        (self.next_line, self.target) = (start_of(&function).line(), Some(function));
    }

    pub fn target(&self) -> Result<&Rc<UserFunction>> {
        self.target.as_ref().ok_or_else(|| Error::new("no function has been defined"))
    }

    /// The function that `name` means: in the module of the target, or else at top level.
    pub fn function(&self, it: &Interp, name: &str) -> Result<Rc<UserFunction>> {
        let name = name.trim_end_matches("()");
        let module = self.target.as_ref().and_then(|target| target.name.split_once('.'));
        let find = |name: &str| it.debuggable_functions().find(|function| &*function.name == name);
        let found = module.and_then(|(module, _)| find(&format!("{module}.{name}")));
        found.or_else(|| find(name.trim_start_matches("::"))).ok_or_else(|| {
            let is_builtin = it.functions.catalogue.functions.contains_key(name);
            let reason = if is_builtin { "it is built in, and has no statements" } else { "no such function" };
            Error::new(format!("{name}() : {reason}"))
        })
    }

    /// `func FUNCTION`; alone, it names the target.
    pub fn choose_function(&mut self, it: &Interp, name: &str) -> Result<String> {
        if name.is_empty() {
            return Ok(format!("{}\n", self.target()?.name));
        }
        self.aim_at(self.function(it, name)?);
        Ok(String::new())
    }

    /// `list`, `list LINE` or `list FUNCTION`.
    pub fn list(&mut self, it: &Interp, argument: &str) -> Result<String> {
        if argument.starts_with(|first: char| first.is_ascii_digit()) {
            self.next_line = number(argument)?.max(1);
        } else if !argument.is_empty() {
            self.aim_at(self.function(it, argument)?);
        }
        let place = start_of(self.target()?);
        let page = excerpt(&place, self.next_line, PAGE);
        if page.is_empty() {
            return Err(Error::new(format!("\"{}\" has no line {}", place.file(), self.next_line)));
        }
        self.next_line += page.lines().count();
        Ok(page)
    }
}
