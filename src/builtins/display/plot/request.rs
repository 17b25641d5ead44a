//! The arguments of a plot. As in Risa/Asir, they come in any order and are told apart by their kind.

use rustc_hash::FxHashSet;

use super::formula::{Formula, unknowns};
use crate::algebra::plane::Span;
use crate::runtime::{Args, Interp, Result, Value, Var};
use crate::syntax::Diagnostic;

/// The range of a variable for which none is given.
pub(super) const USUAL: Span = Span { low: -2.0, high: 2.0 };
/// The width and the height of a frame in pixels, unless they are given.
pub(super) const SQUARE: [usize; 2] = [480, 480];
const SIDES: std::ops::RangeInclusive<i64> = 10..=8000;
pub(super) const SIZE: &str = "a size [width,height] of 10 to 8000 pixels";
const MAX_LEVELS: i64 = 1000;

/// Which lists a function takes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    /// One range, and then perhaps a range of heights without a variable.
    Graph,
    Polar,
    Curve,
    /// A third range, perhaps with a number of steps.
    Contours,
    /// One range, whose ends are corners.
    Complex,
}

pub(super) struct Range {
    pub var: Var,
    pub span: Span,
    /// The ends as they were given.
    pub ends: [Value; 2],
    pub steps: Option<i64>,
}

#[derive(Default)]
pub(super) struct Request {
    pub functions: Vec<Value>,
    pub ranges: Vec<Range>,
    /// The range of the vertical axis, if it belongs to no variable.
    pub height: Option<Span>,
    pub size: Option<[usize; 2]>,
    pub server: Option<Value>,
    pub name: Option<String>,
}

/// An interval whose ends are distinct enough to draw between.
pub(super) fn between(low: f64, high: f64) -> Option<Span> {
    ((high - low).is_normal() && high - low > 1e-12 * high.abs().max(low.abs())).then_some(Span { low, high })
}

/// A real constant, such as `2*@pi`.
pub(super) fn constant(value: &Value) -> Option<f64> {
    value.to_f64().or_else(|| Some(Formula::real(value, &[]).ok()?.at(0.0)))
}

fn span(ends: &[Value]) -> Option<Span> {
    let [low, high] = ends else { return None };
    between(constant(low)?, constant(high)?)
}

/// The rectangle with these corners; for two real numbers, the square that has them on its horizontal axis.
fn rectangle(ends: &[Value]) -> Option<[Span; 2]> {
    let corner = |end: &Value| Some(Formula::complex(end, &[]).ok()?.at_complex(0.0.into()));
    let (low, high) = (corner(ends.first()?)?, corner(ends.get(1)?)?);
    let real = between(low.re, high.re)?;
    let is_real = low.im == 0.0 && high.im == 0.0;
    Some([real, if is_real { between(-real.width() / 2.0, real.width() / 2.0) } else { between(low.im, high.im) }?])
}

pub(super) fn size(value: &Value) -> Option<[usize; 2]> {
    let side = |value: &Value| value.small().filter(|side| SIDES.contains(side)).map(|side| side as usize);
    let [width, height] = &value.items()?[..] else { return None };
    Some([side(width)?, side(height)?])
}

/// Argument `index` as one expression or several.
pub(super) fn functions(args: &Args, index: usize) -> Result<Vec<Value>> {
    args.read(index, "an expression or a list of expressions", |value| {
        let values = value.items().unwrap_or_else(|| vec![value.clone()]);
        (!values.is_empty() && values.iter().all(Value::is_scalar)).then_some(values)
    })
}

impl Request {
    pub fn read(args: &Args, kind: Kind) -> Result<Request> {
        let main = args.iter().position(|value| matches!(value, Value::Poly(_) | Value::Frac(_))).unwrap_or(0);
        let mut request = Request { functions: functions(args, main)?, ..Request::default() };
        for (index, value) in args.iter().enumerate().filter(|(index, _)| *index != main) {
            let awaits_height = kind == Kind::Graph && !request.ranges.is_empty() && request.height.is_none();
            match value.items() {
                Some(items) if awaits_height && let Some(height) = span(&items).or_else(|| span(items.get(1..)?)) => {
                    request.height = Some(height);
                }
                Some(items) if items.len() == 2 && request.size.is_none() && items.iter().all(Value::is_number) => {
                    let what = if awaits_height { "a range [c,d] with real c<d" } else { SIZE };
                    request.size = Some(args.read(index, what, size)?);
                }
                Some(items) => request.add_range(args, index, kind, &items)?,
                None if value.as_int().is_some() && request.server.is_none() => request.server = Some(value.clone()),
                None if value.as_bytes().is_some() => request.name = Some(args.text(index)?),
                None => return Err(args.expected(index, "a range [x,a,b], a size [width,height], a server or a name")),
            }
        }
        Ok(request)
    }

    fn add_range(&mut self, args: &Args, index: usize, kind: Kind, items: &[Value]) -> Result<()> {
        let (most, what) = match kind {
            Kind::Graph if !self.ranges.is_empty() => (1, "a range [c,d] with real c<d"),
            Kind::Graph | Kind::Polar => (1, "a range [x,a,b] with real a<b"),
            Kind::Curve => (2, "a range [x,a,b] with real a<b, for one of two variables"),
            Kind::Contours => (3, "a range [x,a,b] with real a<b, or levels [z,a,b,steps] with 1 to 1000 steps"),
            Kind::Complex => (1, "a range [z,a,b] from the lower left corner a to the upper right corner b"),
        };
        let (range, height) = args.read(index, what, |_| {
            let [var, low, high, rest @ ..] = items else { return None };
            let var = var.as_var().filter(|var| var.form().is_none())?.clone();
            let steps = match rest {
                [] => None,
                [steps] if kind == Kind::Contours => Some(steps.small().filter(|n| (1..=MAX_LEVELS).contains(n))?),
                _ => return None,
            };
            let ends = [low.clone(), high.clone()];
            let (span, height) = match kind {
                Kind::Complex => rectangle(&ends).map(|[real, imaginary]| (real, Some(imaginary)))?,
                _ => (span(&ends)?, None),
            };
            let is_new = self.ranges.len() < most && self.ranges.iter().all(|range| range.var != var);
            is_new.then_some((Range { var, span, ends, steps }, height))
        })?;
        self.ranges.push(range);
        self.height = self.height.or(height);
        Ok(())
    }

    /// The variable of a function of one variable: that of the range, or its own, or else `usual`.
    pub fn variable(&self, it: &mut Interp, usual: &str) -> Var {
        let given = self.ranges.first().map(|range| range.var.clone());
        given.or_else(|| unknowns(&self.functions).into_iter().next()).unwrap_or_else(|| it.vars.named(usual))
    }
}

/// The warnings that were given, so that a loop gives each only once.
#[derive(Default)]
struct Warned(FxHashSet<String>);

/// The name of the built-in that is called.
fn name(args: &Args) -> &'static str {
    args.usage().split('(').next().unwrap_or_default()
}

pub(super) fn warn(it: &mut Interp, args: &Args, message: &str, hint: String) {
    it.report(&Diagnostic::warning(format!("{}: {message}", name(args)), None).with_hint(Some(hint)));
}

/// Warns of each option that the usage line does not list.
pub(super) fn check_options(it: &mut Interp, args: &Args) {
    for (key, _) in args.options.iter() {
        let listed = args.usage().split_once('|').map_or("", |(_, options)| options);
        let known = || listed.split(',').filter_map(|option| Some(option.split_once('=')?.0));
        if known().any(|own| own == &**key) || !it.state::<Warned>().0.insert(format!("{} {key}", name(args))) {
            continue;
        }
        let hint = match known().map(|own| (strsim::osa_distance(own, key), own)).min() {
            Some((..=2, nearest)) => format!("did you mean {nearest}?"),
            _ => format!("usage: {}", args.usage()),
        };
        warn(it, args, &format!("there is no option {key}, and it is ignored"), hint);
    }
}
