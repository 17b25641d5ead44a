//! Reading term orders, and the weights that shape them.

use std::cmp::Ordering;

use super::convert::{as_dist, as_exponent, as_integers};
use super::flags::flag;
use crate::algebra::control;
use crate::algebra::groebner::{ModuleOrder, OrderKind, TermOrder};
use crate::builtins::Topic;
use crate::runtime::dist::NamedOrder;
use crate::runtime::print::Printer;
use crate::runtime::travel::{Carried, ObjectReader, Packer, portable};
use crate::runtime::{Args, Builtin, Error, Interp, Object, Result, Symbol, Value, Var, arith, poly};

pub(super) const TOPIC: Topic = Topic {
    title: "Term orders",
    entries: &[
        Builtin::core(
            "dp_ord([Order]|v=V,order=Rows)",
            "Sets or shows the current term order: 0 (graded reverse), 1 (graded lexicographic), 2 (lexicographic), blocks, a matrix or a module order.",
            "dp_ord([[0,1],[2,2]]);",
            dp_ord,
        ),
        Builtin::core(
            "dp_set_weight([W])",
            "Sets or shows the degrees of the variables in graded orders; 0 makes them all 1.",
            "dp_set_weight([3,1])$ dp_ptod(x+y^2,[x,y]);",
            |it, args| {
                if let Some((shown, weights)) = weight_argument(args)? {
                    it.term_order.change(|settings| settings.weights = weights);
                    it.state::<Shown>().weights = shown;
                }
                Ok(it.state::<Shown>().weights.clone())
            },
        ),
        Builtin::core(
            "dp_set_top_weight([W])",
            "Sets or shows a weight vector or matrix that is compared before the order: by `gr` and `p_nf`, and from the next `dp_ord` on by distributed polynomials.",
            "dp_set_top_weight([0,1])$ dp_ord(0)$ <<2,0>>+<<0,1>>;",
            |it, args| {
                let given = match args.first() {
                    Some(matrix @ Value::Matrix(_)) => {
                        Some((matrix.clone(), args.read(0, "a matrix of integers", as_rows)?))
                    }
                    _ => weight_argument(args)?
                        .map(|(shown, row)| (shown, Vec::from_iter(Some(row).filter(|row| !row.is_empty())))),
                };
                if let Some(top) = given {
                    it.state::<Shown>().top = top;
                    if it.term_order.read(|settings| !settings.top_rows.is_empty()) {
                        apply_top_weight(it);
                    }
                }
                Ok(it.state::<Shown>().top.0.clone())
            },
        ),
        Builtin::core(
            "dp_set_module_weight([W])",
            "Stores and shows a vector that, as in Risa/Asir, no order uses.",
            "dp_set_module_weight([0,1]);",
            |it, args| {
                if let Some((shown, _)) = weight_argument(args)? {
                    it.state::<Shown>().module_weights = shown;
                }
                Ok(it.state::<Shown>().module_weights.clone())
            },
        ),
        Builtin::core(
            "dp_weyl_set_weight([W])",
            "Sets or shows the weight w of order 11, which compares the degree and then the weight (-w,w).",
            "dp_weyl_set_weight([1,0]);",
            |it, args| {
                if let Some((shown, weights)) = weight_argument(args)? {
                    it.term_order.change(|settings| settings.weyl_weights = weights);
                    it.state::<Shown>().weyl_weights = shown;
                }
                Ok(it.state::<Shown>().weyl_weights.clone())
            },
        ),
        Builtin::core(
            "dp_nelim([N])",
            "Sets or shows how many first variables orders 6 to 9 eliminate, and how many last ones order 10 does.",
            "dp_nelim(1)$ nd_gr([x-t^2,y-t^3],[t,x,y],0,9);",
            |it, args| {
                if !args.is_empty() {
                    let count = args.natural(0)?;
                    it.term_order.change(|settings| settings.eliminated = count);
                }
                Ok(it.term_order.read(|settings| settings.eliminated).into())
            },
        ),
        Builtin::core(
            "range(First,Last)",
            "The variables from one to another, in the option `order`.",
            "dp_gr_main([x^2-y,x*y-1]|v=[x,y],order=[[@lex,range(x,y)]]);",
            |_, args| Ok(Value::object(Range([args[0].clone(), args[1].clone()]))),
        ),
    ],
};

/// The settings as the script gave them.
#[derive(Clone, Default)]
struct Shown {
    order: Value,
    weights: Value,
    module_weights: Value,
    weyl_weights: Value,
    top: (Value, Vec<Vec<i64>>),
}

portable!(Shown { order, weights, module_weights, weyl_weights, top });

pub(super) const CARRIED: Carried = Carried::state::<Shown>();

/// Puts the rows of `dp_set_top_weight` before the current order.
pub(super) fn apply_top_weight(it: &mut Interp) {
    let top_rows = it.state::<Shown>().top.1.clone();
    it.term_order.change(|settings| settings.top_rows = top_rows);
}

/// The weights to set, if an argument is given, both as they are shown and as numbers.
fn weight_argument(args: &Args) -> Result<Option<(Value, Vec<i64>)>> {
    let Some(given) = args.first() else { return Ok(None) };
    if given.is_zero() {
        return Ok(Some(Default::default()));
    }
    let weights = args.read(0, "0, or a list or vector of integers below 2^31", as_integers)?;
    Ok(Some((Value::vector(weights.iter().map(|&weight| weight.into())), weights)))
}

struct Range([Value; 2]);

pub(super) const READER: ObjectReader = ("range", |unpacker| Ok(Value::object(Range(unpacker.get()?))));

impl Object for Range {
    fn type_code(&self) -> i64 {
        20
    }

    fn kind(&self) -> &'static str {
        "a range"
    }

    fn print(&self, printer: &mut Printer) {
        printer.text("range(").value(&self.0[0]).text(",").value(&self.0[1]).text(")");
    }

    fn pack(&self, packer: &mut Packer) {
        packer.object(READER.0).put(&self.0);
    }

    fn compare(&self, other: &Value) -> Ordering {
        let ends = |range: &Range| Value::list(range.0.clone());
        other.as_object().map_or(Ordering::Less, |other| arith::compare(&ends(self), &ends(other)))
    }
}

/// An order as a script wrote it.
#[derive(Clone, Default)]
pub(super) struct Order {
    pub written: Value,
    named: NamedOrder,
    module: Option<ModuleOrder>,
    /// Whether the order on monomials is written as a matrix.
    is_matrix: bool,
}

pub(super) fn as_rows(value: &Value) -> Option<Vec<Vec<i64>>> {
    let Value::Matrix(matrix) = value else { return None };
    matrix.rows().iter().map(|row| as_integers(&row.clone().into())).collect()
}

fn as_kind(number: i64) -> Option<OrderKind> {
    [OrderKind::GradedReverseLex, OrderKind::GradedLex, OrderKind::Lex].get(usize::try_from(number).ok()?).copied()
}

fn as_named(value: &Value) -> Option<NamedOrder> {
    let block = |value: &Value| match as_integers(value)?[..] {
        [kind, len] => Some((as_kind(kind)?, usize::try_from(len).ok()?)),
        _ => None,
    };
    Some(match (value, value.small()) {
        (_, Some(number @ 3..=5)) => NamedOrder::LastApart(as_kind(number - 3)?),
        (_, Some(number @ 6..=8)) => NamedOrder::FirstApart(as_kind(number - 6)?),
        (_, Some(9)) => NamedOrder::EliminateFirst,
        (_, Some(10)) => NamedOrder::EliminateLast,
        (_, Some(11)) => NamedOrder::WeylWeight,
        // Libraries pass on an absent option unchecked.
        (Value::Void, _) => NamedOrder::default(),
        (_, Some(12)) => NamedOrder::Zigzag,
        (_, Some(13)) => NamedOrder::WeylWeightZigzag,
        (_, Some(number)) => NamedOrder::Fixed(TermOrder::simple(as_kind(number)?)),
        (Value::List(list), _) if !list.is_empty() => {
            NamedOrder::Fixed(TermOrder::blocks(list.iter().map(block).collect::<Option<_>>()?))
        }
        _ => NamedOrder::Fixed(TermOrder::matrix(as_rows(value)?)),
    })
}

/// The module order of a number: a negative one puts so many positions first, and the others after the monomial.
fn as_module_kind(number: i64) -> Option<ModuleOrder> {
    Some(match number {
        0 => ModuleOrder::TermFirst,
        1 => ModuleOrder::PositionFirst,
        2 => ModuleOrder::DegreeFirst,
        -1_000_000..0 => ModuleOrder::Eliminating(number.unsigned_abs() as u32),
        _ => return None,
    })
}

/// The head terms of a list of module elements.
pub(super) fn as_heads(value: &Value) -> Option<Vec<(Vec<i32>, u32)>> {
    value.items()?.iter().map(|item| as_dist(item).map(|dist| (dist.head().0.to_vec(), dist.head().1))).collect()
}

/// Schreyer's order for the lists of heads of each level, the highest level first.
pub(super) fn as_schreyer(levels: &Value, base: ModuleOrder) -> Option<ModuleOrder> {
    let levels = levels.items().filter(|levels| levels.len() < 200)?;
    levels.iter().rev().try_fold(base, |base, level| Some(base.schreyer(as_heads(level)?)))
}

impl Order {
    fn parse(value: &Value) -> Option<Order> {
        let items = value.as_list().map_or(Vec::new(), |list| list.iter().take(4).collect());
        let (module, base) = match (items.first().and_then(|first| first.small()), &items[..]) {
            (None, _) => (None, value),
            (Some(kind), [_, base]) => (Some(as_module_kind(kind)?), *base),
            (Some(3), [_, levels, base]) => {
                let inner = base.as_list().and_then(|list| list.iter().next()?.small());
                let named = if inner.is_some() { base.as_list()?.iter().nth(1)? } else { base };
                (Some(as_schreyer(levels, as_module_kind(inner.unwrap_or(0))?)?), named)
            }
            (Some(4), [_, ranking, base]) => {
                let ranking = as_integers(ranking)?.into_iter().map(|position| u32::try_from(position).ok());
                (Some(ModuleOrder::ranked(ranking.collect::<Option<_>>()?)), *base)
            }
            (Some(kind), [_, weights, base]) => {
                // Risa/Asir takes the degrees of the variables from `dp_set_weight`, and not from here.
                let [_, shifts] = &weights.items()?[..] else { return None };
                let shifts = as_integers(shifts)?;
                (Some(ModuleOrder::Shifted { shifts, base: Box::new(as_module_kind(kind)?) }), *base)
            }
            _ => return None,
        };
        Some(Order {
            written: value.clone(),
            named: as_named(base)?,
            module,
            is_matrix: matches!(base, Value::Matrix(_)),
        })
    }

    pub fn read(args: &Args, index: usize) -> Result<Order> {
        let what =
            "a term order: 0, 1, 2, blocks such as [[0,2],[2,1]], an integer matrix, or a module order such as [1,0]";
        args.read(index, what, Order::parse)
    }

    /// The order that the options `order`, `block`, `matrix` and `sugarweight` describe for `vars`.
    pub fn from_options(it: &mut Interp, args: &Args, vars: &[Var]) -> Result<Order> {
        let malformed = |key| Error::new(format!("the option `{key}` is malformed"));
        if let Some(weights) = args.option("sugarweight") {
            it.call_named("dp_set_weight", std::slice::from_ref(weights))?;
        }
        let Some((key, given)) =
            ["order", "block", "matrix"].into_iter().find_map(|key| Some((key, args.option(key)?)))
        else {
            return Ok(Order::default());
        };
        let Some(parts) = given.as_list().filter(|_| key == "order") else {
            return Order::parse(given).ok_or_else(|| malformed(key));
        };
        let degrees = it.term_order.read(|settings| settings.weights.clone());
        let rows = parts.iter().map(|part| composite_rows(&part.items()?, vars, &degrees)).collect::<Option<Vec<_>>>();
        let order = TermOrder::matrix(rows.ok_or_else(|| malformed(key))?.concat());
        Ok(Order { written: given.clone(), named: NamedOrder::Fixed(order), ..Order::default() })
    }

    /// The order on `nvars` variables under the present weights, as the functions of `family` see it.
    pub fn resolve(&self, it: &mut Interp, nvars: usize, family: Family) -> Result<TermOrder> {
        let mut order = it.term_order.read(|settings| settings.resolve(&self.named, nvars));
        order.check_fits(nvars)?;
        if family == Family::Dp || self.is_matrix {
            order = order.after_rows(&it.state::<Shown>().top.1);
        }
        let mut module = self.module.clone().unwrap_or_default();
        if family == Family::Nd && matches!(module, ModuleOrder::Schreyer(_)) && flag(it, "ReversePOT") != 0 {
            module = ModuleOrder::Reversed(Box::new(module));
        }
        Ok(order.with_module(module))
    }

    /// An order on monomials leaves the way in which it extends to modules as it was, but for the shifts.
    pub fn make_current(&self, it: &mut Interp) {
        it.state::<Shown>().order = self.written.clone();
        apply_top_weight(it);
        it.term_order.change(|settings| {
            settings.named = self.named.clone();
            settings.module = match (&self.module, std::mem::take(&mut settings.module)) {
                (Some(module), _) => module.clone(),
                (None, ModuleOrder::Shifted { base, .. }) => *base,
                (None, earlier) => earlier,
            };
        });
    }
}

/// Risa/Asir has two engines, which follow different settings.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Family {
    /// The `dp_` functions and the library `gr`: the top weight comes before any order.
    Dp,
    /// The `nd_` functions: the top weight comes only before a matrix. `MaxDeg` and `ReversePOT` apply.
    Nd,
}

/// The rows for one part of the option `order`: `[1,0,2]`, `[x,1,range(y,z),2]` or `[@lex,x,y]`.
fn composite_rows(items: &[Value], vars: &[Var], degrees: &[i64]) -> Option<Vec<Vec<i64>>> {
    let place = |value: &Value| vars.iter().position(|var| Some(var) == value.as_var());
    let places = |value: &Value| match value.as_object::<Range>() {
        Some(Range([first, last])) => Some((place(first)?..=place(last)?).collect()),
        None => Some(vec![place(value)?]),
    };
    let row = |entries: &mut dyn Iterator<Item = (usize, i64)>| {
        let mut row = vec![0; vars.len()];
        entries.filter(|entry| entry.0 < vars.len()).for_each(|(var, weight)| row[var] = weight);
        row
    };
    if let Some(symbol) = items.first()?.as_object::<Symbol>() {
        let block = items[1..].iter().map(places).collect::<Option<Vec<Vec<usize>>>>()?.concat();
        control::reserve(8.0 * block.len() as f64 * vars.len() as f64);
        let degree = row(&mut block.iter().map(|&var| (var, degrees.get(var).copied().unwrap_or(1))));
        let units = |sign: i64| block.iter().map(move |&var| row(&mut [(var, sign)].into_iter()));
        return Some(match symbol.name.trim_start_matches('@') {
            "lex" => units(1).collect(),
            "glex" => [degree].into_iter().chain(units(1)).collect(),
            _ => [degree].into_iter().chain(units(-1).rev()).collect(),
        });
    }
    let mut entries = Vec::new();
    if items[0].is_number() {
        entries.extend((0..).zip(as_integers(&Value::list(items.iter().cloned()))?));
    } else {
        for pair in items.chunks(2) {
            let weight = i64::from(as_exponent(pair.get(1)?)?);
            entries.extend(places(&pair[0])?.into_iter().map(|var| (var, weight)));
        }
    }
    Some(vec![row(&mut entries.into_iter())])
}

/// The option `v`, or else names `x0, x1, ...` for distributed `values`, or else their variables.
pub(super) fn option_vars(it: &mut Interp, args: &Args, values: &[Value]) -> Result<Vec<Var>> {
    if let Some(given) = args.option("v") {
        let vars: Option<Vec<Var>> =
            given.items().and_then(|items| items.iter().map(|item| item.as_var().cloned()).collect());
        return vars.ok_or_else(|| Error::new("the option `v` must be a list of variables"));
    }
    Ok(match values.iter().find_map(as_dist) {
        Some(dist) => (0..dist.nvars()).map(|var| it.vars.named(&format!("x{var}"))).collect(),
        None => poly::variables(values),
    })
}

fn dp_ord(it: &mut Interp, args: &Args) -> Result<Value> {
    if !args.is_empty() {
        Order::read(args, 0)?.make_current(it);
    } else if args.options.iter().next().is_some() {
        let vars = option_vars(it, args, &[])?;
        Order::from_options(it, args, &vars)?.make_current(it);
    }
    Ok(it.state::<Shown>().order.clone())
}
