//! `stop`, `trace`, `status` and `delete`.

use std::path::Path;
use std::rc::Rc;

use super::source::{View, start_of};
use super::{first_word, number};
use crate::runtime::debug::Breakpoint;
use crate::runtime::{Error, Interp, Result, UserFunction};
use crate::syntax::Location;
use crate::syntax::ast::Pos;

/// The parts of `[EXPR] at|in PLACE [if COND]`.
#[derive(Debug, PartialEq)]
struct Request<'a> {
    traced: &'a str,
    /// `at` or `in`.
    preposition: &'a str,
    place: &'a str,
    condition: Option<&'a str>,
}

impl Request<'_> {
    /// The first reading that fits, since `at` and `in` may also be indeterminates, or words of a string.
    fn parse(text: &str) -> Option<Request<'_>> {
        let mut starts = std::iter::once(0).chain(text.match_indices([' ', '\t']).map(|(at, _)| at));
        starts.find_map(|start| {
            let (preposition, rest) = first_word(&text[start..]);
            // A file's name in quotes may have spaces.
            let quoted = rest.strip_prefix('"').and_then(|name| name.find('"')).map_or(0, |length| length + 2);
            let (place, rest) = rest.split_at(rest[quoted..].find([' ', '\t']).map_or(rest.len(), |at| quoted + at));
            let condition = match rest.trim_start().strip_prefix("if") {
                Some(condition) if condition.starts_with([' ', '\t', '(']) => Some(condition.trim()),
                _ if rest.is_empty() => None,
                _ => return None,
            };
            let request = Request { traced: text[..start].trim(), preposition, place, condition };
            (matches!(preposition, "at" | "in") && !place.is_empty()).then_some(request)
        })
    }
}

/// `stop ...`, or if `traces`, `trace ...`.
pub(super) fn set(it: &mut Interp, view: &View, traces: bool, arguments: &str) -> Result<String> {
    let request = Request::parse(arguments).filter(|request| request.traced.is_empty() != traces).ok_or_else(|| {
        let command = if traces { "trace EXPR" } else { "stop" };
        Error::new(format!("expected `{command} at LINE` or `{command} in FUNCTION`, perhaps with `if COND`"))
    })?;
    let (function, pos, place) = if request.preposition == "at" {
        let (function, pos) = statement_at(it, view, request.place)?;
        let location = function.unit.locate(pos);
        (function, pos, format!("at \"{}\":{}", location.file(), location.line()))
    } else {
        let function = view.function(it, request.place)?;
        let (first, name) = (function.statements().first().copied(), function.name.clone());
        (function, first.ok_or_else(|| Error::new(format!("{name}() has no statements")))?, format!("in {name}"))
    };
    let traced = traces.then(|| it.probe(request.traced, Some(&function))).transpose()?;
    let condition = request.condition.map(|text| it.probe(text, Some(&function))).transpose()?;
    let action = if traces { format!("trace {}", request.traced) } else { "stop".into() };
    let proviso = request.condition.map(|text| format!(" if {text}")).unwrap_or_default();
    let description = format!("{action} {place}{proviso}");
    let number = it.add_breakpoint(Breakpoint { function, pos, condition, traced, description: description.clone() });
    Ok(format!("({number}) {description}\n"))
}

/// For `LINE` or `FILE:LINE`, the first statement from that line on, of the function that the line is in.
fn statement_at(it: &Interp, view: &View, place: &str) -> Result<(Rc<UserFunction>, Pos)> {
    let (file, line) = match place.rsplit_once(':') {
        Some((name, line)) => (loaded_file(it, name.trim_matches('"'))?, number(line)?),
        None => (start_of(view.target()?), number(place)?),
    };
    let mut functions: Vec<_> = it.debuggable_functions().filter(|own| start_of(own).is_in_file_of(&file)).collect();
    functions.sort_by_key(|function| function.start());
    let begun = functions.partition_point(|function| start_of(function).line() <= line);
    let found = functions[..begun].iter().find_map(|function| {
        let statements = function.statements();
        let first = statements.partition_point(|&pos| function.unit.locate(pos).line() < line);
        Some((function.clone(), *statements.get(first)?))
    });
    found.ok_or_else(|| Error::new(format!("no function has a statement at line {line} of \"{}\"", file.file())))
}

/// A place in the file called `name`, with or without its folder.
fn loaded_file(it: &Interp, name: &str) -> Result<Location> {
    let is_meant = |file: &Path| {
        file.ends_with(name)
            || file.canonicalize().is_ok_and(|own| Path::new(name).canonicalize().is_ok_and(|meant| meant == own))
    };
    let mut places = it.debuggable_functions().rev().map(|function| start_of(&function));
    let found = places.find(|place| is_meant(Path::new(place.file())));
    found.ok_or_else(|| Error::new(format!("no function has been loaded from \"{name}\"")))
}

pub(super) fn status(it: &Interp) -> String {
    it.breakpoints().map(|(number, point)| format!("({number}) {}\n", point.description)).collect()
}

/// `delete N...`.
pub(super) fn delete(it: &mut Interp, numbers: &str) -> Result<String> {
    if numbers.is_empty() {
        return Err(Error::new("delete needs the number of a breakpoint").hint("status lists them"));
    }
    for word in numbers.split_whitespace() {
        if !it.delete_breakpoint(number(word)?) {
            return Err(Error::new(format!("there is no breakpoint {word}")).hint("status lists them"));
        }
    }
    Ok(String::new())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_request_is_split_at_the_preposition_that_a_place_follows() {
        let parts = |text| Request::parse(text).map(|own| (own.traced, own.preposition, own.place, own.condition));
        assert_eq!(parts("at 5"), Some(("", "at", "5", None)));
        assert_eq!(parts("in m.f  if(X > 1)"), Some(("", "in", "m.f", Some("(X > 1)"))));
        assert_eq!(parts("at + in * 2 at 7 if in"), Some(("at + in * 2", "at", "7", Some("in"))));
        assert_eq!(parts("X at \"my é.rr\":12"), Some(("X", "at", "\"my é.rr\":12", None)));
        for wrong in ["", "at", "5", "at 5 if", "at 5 unless X"] {
            assert_eq!(parts(wrong), None);
        }
    }
}
