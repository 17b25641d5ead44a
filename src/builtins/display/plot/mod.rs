//! Graphs of functions of one variable.

mod braille;
mod chart;
mod formula;
mod svg;

use chart::{Chart, Span};
use formula::Formula;

use crate::builtins::saved::replace_file;
use crate::runtime::{Args, Error, Interp, Result, Value};

/// Two real constants, such as `0` and `2*@pi`, that are distinct enough to draw between.
fn span(ends: &[Value]) -> Option<Span> {
    let constant = |value| Some(Formula::new(value, None).ok()?.at(0.0));
    let [low, high] = ends else { return None };
    let (low, high) = (constant(low)?, constant(high)?);
    ((high - low).is_normal() && high - low > 1e-12 * high.abs()).then_some(Span { low, high })
}

pub(super) fn plot(it: &mut Interp, args: &Args) -> Result<Value> {
    let (var, x) = match args.get(1) {
        None => (it.vars.named("x"), Span { low: -2.0, high: 2.0 }),
        Some(_) => args.read(1, "a range [x,a,b] with real a<b", |range| {
            let items = range.items()?;
            Some((items.first()?.as_var().filter(|var| var.form().is_none())?.clone(), span(&items[1..])?))
        })?,
    };
    let height = |range: &Value| range.items().and_then(|items| span(&items).or_else(|| span(items.get(1..)?)));
    let y = args.get(2).map(|_| args.read(2, "a range [c,d] with real c<d", height)).transpose()?;
    let values = args.read(0, "an expression or a list of expressions", |value| {
        let values = value.items().unwrap_or_else(|| vec![value.clone()]);
        (!values.is_empty() && values.iter().all(Value::is_scalar)).then_some(values)
    })?;
    let formulas = values.iter().map(|value| Formula::new(value, Some(&var))).collect::<Result<Vec<_>>>()?;
    let functions: Vec<_> = formulas.iter().map(|formula| |x| formula.at(x)).collect();
    let chart =
        Chart::new(&functions, x, y).ok_or_else(|| Error::new("there is no finite real value in this range"))?;
    match args.option("file").map(Value::as_bytes) {
        None => it.write(braille::render(&chart).as_bytes())?,
        Some(None) => return Err(Error::new("the option file must be a string, such as \"graph.svg\"")),
        Some(Some(name)) => {
            let titles: Vec<_> = values.iter().map(Value::brief).collect();
            replace_file(&String::from_utf8_lossy(name), svg::render(&chart, &titles, &var.name).as_bytes())?;
        }
    }
    Ok(Value::ZERO)
}
