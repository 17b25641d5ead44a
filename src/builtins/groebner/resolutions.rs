//! Schreyer's orders and syzygies, from which scripts build free resolutions.

use super::coefficients::content;
use super::convert::{as_dist, as_integers, integer_list, terms_of};
use super::field::{Division, Vector};
use super::modules::moved;
use super::orders::{as_heads, as_schreyer};
use super::prepared::{Divisors, Setting};
use super::problem::rank_of;
use crate::algebra::control;
use crate::algebra::groebner::monomial_ideal::schreyer_pairs;
use crate::algebra::groebner::{Depth, ModuleOrder, Space, TermOrder};
use crate::builtins::Topic;
use crate::runtime::dist::Dist;
use crate::runtime::travel::{Carried, Packer, Portable, Unpacker};
use crate::runtime::{Args, Builtin, Error, Interp, Result, Value, arith};

pub(super) const TOPIC: Topic = Topic {
    title: "Syzygies",
    entries: &[
        Builtin::core(
            "dpm_schreyer_base(G)",
            "A minimal Groebner basis of the syzygies of the Groebner basis G; its Schreyer order becomes the current one.",
            "dpm_schreyer_base([<<1,0:1>>,<<0,1:1>>]);",
            schreyer_base,
        ),
        Builtin::core(
            "dpm_schreyer_frame(G|lex=1)",
            "The head terms of Schreyer's resolution, last level first, each as [term,image,index,level,degree].",
            "dpm_schreyer_frame([<<1,0:1>>,<<0,1:1>>]);",
            schreyer_frame,
        ),
        Builtin::core(
            "dpm_set_schreyer_level(N)",
            "Makes the Schreyer order of level N of the last frame the current one.",
            "dpm_schreyer_frame([<<1,0:1>>,<<0,1:1>>])$ dpm_set_schreyer_level(1);",
            |it, args| {
                let root = base_order(it);
                let order = it.state::<Frame>().order(root, args.natural(0)?);
                set_module_order(it, order.ok_or_else(|| args.expected(0, "a level of the last dpm_schreyer_frame"))?);
                Ok(args[0].clone())
            },
        ),
        Builtin::core(
            "dpm_set_schreyer([Levels])",
            "Sets or shows the lists of head terms that define the Schreyer order, last level first; 0 ends that order.",
            "dpm_set_schreyer([[<<1,0:1>>,<<0,2:1>>]])$ <<0,0:1>>+<<0,0:2>>;",
            set_schreyer,
        ),
        Builtin::core(
            "dpm_list_to_array(G)",
            "G as a vector counted from 1, and for each position the indices of the elements whose heads are there.",
            "dpm_list_to_array([<<1,0:1>>,<<0,1:1>>]);",
            |_, args| {
                let positions: Vec<u32> = args.dists(0)?.iter().map(|dist| dist.head().1).collect();
                let rank = positions.iter().copied().max().unwrap_or(0) as usize;
                control::reserve(64.0 * rank as f64);
                let mut indices = vec![Vec::new(); rank + 1];
                positions
                    .into_iter()
                    .zip(1..)
                    .for_each(|(position, index): (u32, usize)| indices[position as usize].push(index));
                let elements = Value::vector([Value::ZERO].into_iter().chain(args.items(0)?));
                Ok(Value::list([elements, Value::vector(indices.iter().map(|list| integer_list(list)))]))
            },
        ),
        Builtin::core(
            "dpm_insert_to_zlist(Z,Position,I)",
            "Enters the index I in the ascending list Z[Position].",
            "dpm_insert_to_zlist(ltov([[],[1,5]]),1,3);",
            |_, args| {
                let (lists, position, index) = (args.vector(0)?, args.natural(1)?, args.small(2)?);
                let indices = lists.get(position).and_then(|list| as_integers(&list));
                let mut indices = indices.ok_or_else(|| args.expected(1, "the place of a list of indices"))?;
                indices.insert(indices.partition_point(|&other| other < index), index);
                lists.set(position, integer_list(&indices));
                Ok(args[0].clone())
            },
        ),
        Builtin::core(
            "dpm_sp_nf(C,Z,I,J|top=1)",
            "[S,R], where R is the remainder of the S-polynomial of C[I] and C[J] by the elements that Z lists, and S gives R in terms of C.",
            "A = dpm_list_to_array([<<1,0:1>>,<<0,1:1>>+<<0,0:2>>])$ dpm_sp_nf(A[0],A[1],1,2);",
            pair_remainder,
        ),
        Builtin::core(
            "dpm_simplify_syz(S,M)",
            "Drops each generator in M that a syzygy in S expresses by the others: the new syzygies, generators and degree shifts.",
            "dpm_simplify_syz([<<1:1>>-<<0:2>>],[<<1:1>>,<<2:1>>]);",
            simplify,
        ),
    ],
};

type Heads = Vec<(Vec<i32>, u32)>;

/// The last frame.
#[derive(Clone, Default)]
struct Frame {
    /// The heads at each level.
    levels: Vec<Heads>,
    /// The orders that were asked for, from that below all levels up. A resolution changes level for every pair.
    orders: Vec<ModuleOrder>,
}

impl Portable for Frame {
    fn pack(&self, packer: &mut Packer) {
        packer.put(&self.levels);
    }

    fn unpack(unpacker: &mut Unpacker) -> Result<Frame> {
        Ok(Frame { levels: unpacker.get()?, orders: Vec::new() })
    }
}

pub(super) const CARRIED: Carried = Carried::state::<Frame>();

impl Frame {
    /// The order of so many levels above `root`.
    fn order(&mut self, root: ModuleOrder, count: usize) -> Option<ModuleOrder> {
        if self.orders.first() != Some(&root) {
            self.orders = vec![root];
        }
        for heads in self.levels.get(..count)?.iter().skip(self.orders.len() - 1) {
            self.orders.push(self.orders.last()?.clone().schreyer(heads.clone()));
        }
        self.orders.get(count).cloned()
    }
}

fn module_order(it: &Interp) -> ModuleOrder {
    it.term_order.read(|settings| settings.module.clone())
}

/// The current module order without its Schreyer levels.
fn base_order(it: &Interp) -> ModuleOrder {
    it.term_order.read(|settings| settings.module.root().clone())
}

fn set_module_order(it: &Interp, order: ModuleOrder) {
    it.term_order.change(|settings| settings.module = order);
}

fn term(it: &Interp, (exps, position): &(Vec<i32>, u32)) -> Value {
    Dist::term(&it.term_order, exps, *position, Value::ONE)
}

fn set_schreyer(it: &mut Interp, args: &Args) -> Result<Value> {
    if let Some(given) = args.first() {
        let read = |levels: &Value| as_schreyer(levels, base_order(it));
        set_module_order(
            it,
            if given.is_zero() { base_order(it) } else { args.read(0, "0 or a list of lists of terms", read)? },
        );
    }
    let order = module_order(it);
    let lists = order.levels().map(|level| Value::list(level.heads.iter().map(|head| term(it, head))));
    Ok(if order.levels().next().is_none() { Value::ZERO } else { Value::list(lists) })
}

/// The heads of a list of module elements in one number of variables.
fn read_heads(args: &Args) -> Result<Heads> {
    args.dists(0)?;
    let is_valid = |head: &(Vec<i32>, u32)| head.1 > 0 && head.0.iter().all(|e| (0..1 << 30).contains(e));
    args.read(0, "a list of elements of a module", |list| as_heads(list).filter(|heads| heads.iter().all(is_valid)))
}

/// A division by `values` under the current order in which each carries its own tag, and the first tag.
fn tagged_division(it: &Interp, values: &[Value], nvars: usize) -> Result<(Box<dyn Division>, u32)> {
    let first_tag = 1 + values.iter().map(rank_of).max().unwrap_or(0);
    let space = Space::commutative(nvars, (*it.term_order.get(nvars)).clone()).tagged_from(first_tag);
    Ok((Divisors::new(values, &Setting::distributed(space)).division()?, first_tag))
}

/// The combination of the divisors that the tags of a remainder record, arranged under `order`.
fn combination(it: &Interp, remainder: &Vector, first_tag: u32, order: &TermOrder) -> Result<Value> {
    arith::neg(&terms_of(&remainder.tail_from(first_tag, 1)).sorted(order)?.finish(&it.term_order, None))
}

fn schreyer_base(it: &mut Interp, args: &Args) -> Result<Value> {
    let heads = read_heads(args)?;
    if module_order(it).levels().count() >= 200 {
        return Err(Error::new("the Schreyer order has 200 levels already").hint("dpm_set_schreyer(0) ends it"));
    }
    let nvars = heads.first().map_or(0, |head| head.0.len());
    let (mut division, first_tag) = tagged_division(it, &args.items(0)?, nvars)?;
    let module = module_order(it).schreyer(heads.clone());
    let order = (*it.term_order.get(nvars)).clone().with_module(module.clone());
    let mut syzygies = Vec::new();
    for (i, j, _) in schreyer_pairs(&heads) {
        let remainder =
            division.remainder_of_pair(i, j, Depth::Full).filter(|remainder| remainder.before(first_tag).is_zero());
        let remainder = remainder.ok_or_else(|| args.expected(0, "a Groebner basis for the current order"))?;
        syzygies.push(combination(it, &remainder, first_tag, &order)?);
    }
    set_module_order(it, module);
    Ok(Value::list(syzygies))
}

fn schreyer_frame(it: &mut Interp, args: &Args) -> Result<Value> {
    let (mut heads, mut levels, mut shown) = (read_heads(args)?, Vec::new(), Vec::new());
    let mut images = heads.clone();
    while !heads.is_empty() {
        let entry = |(index, (head, image)): (usize, (_, &(Vec<i32>, u32)))| {
            let degree = it.term_order.get(image.0.len()).degree(&image.0);
            Value::list([term(it, head), term(it, image), index.into(), (levels.len() + 1).into(), degree.into()])
        };
        shown.push(Value::vector([Value::ZERO].into_iter().chain((1..).zip(heads.iter().zip(&images)).map(entry))));
        let mut pairs = schreyer_pairs(&heads);
        if args.flag("lex") {
            pairs.chunk_by_mut(|a, b| a.0 == b.0).for_each(|group| group.sort_by(|a, b| b.2.cmp(&a.2)));
        }
        let image = |(i, _, exps): &(usize, usize, Vec<i32>)| {
            (exps.iter().zip(&images[*i].0).map(|(a, b)| a.saturating_add(*b)).collect(), images[*i].1)
        };
        images = pairs.iter().map(image).collect();
        levels
            .push(std::mem::replace(&mut heads, pairs.into_iter().map(|(i, _, exps)| (exps, i as u32 + 1)).collect()));
    }
    *it.state() = Frame { levels, orders: Vec::new() };
    Ok(Value::list(shown.into_iter().rev()))
}

fn pair_remainder(it: &mut Interp, args: &Args) -> Result<Value> {
    if let (Value::Vector(all), Value::Vector(lists), Ok(i), Ok(j)) =
        (&args[0], &args[1], args.natural(2), args.natural(3))
        && let Some(result) =
            super::pair_reduction::reduce(&it.term_order, &all.items(), &lists.items(), [i, j], args.flag("top"))
    {
        return Ok(result);
    }
    let all = args.items(0)?;
    let lists = args.read(1, "a vector of lists of indices", |lists| {
        lists.items()?.iter().skip(1).map(as_integers).collect::<Option<Vec<_>>>()
    })?;
    let (i, j) = (args.natural(2)?, args.natural(3)?);
    let mut values = vec![Value::ZERO; all.len()];
    for index in lists.concat().into_iter().map(|index| index as usize).chain([i, j]) {
        let listed = all.get(index).filter(|value| index > 0 && as_dist(value).is_some());
        values[index - 1] = listed
            .ok_or_else(|| Error::new(format!("argument 1 has no element of a module at the index {index}")))?
            .clone();
    }
    let nvars = as_dist(&values[i - 1]).map_or(0, Dist::nvars);
    let head = |value| as_dist(value).map_or((vec![0; nvars], 0), |dist| (dist.head().0.to_vec(), dist.head().1));
    let order = it.term_order.get(nvars);
    let order = (*order).clone().with_module(order.module().clone().schreyer(values.iter().map(head).collect()));
    let (mut division, first_tag) = tagged_division(it, &values, nvars)?;
    let remainder = division.remainder_of_pair(i - 1, j - 1, if args.flag("top") { Depth::Head } else { Depth::Full });
    let remainder = remainder.ok_or_else(|| Error::new("the two heads are at different positions"))?;
    Ok(Value::list([
        combination(it, &remainder, first_tag, &order)?,
        terms_of(&remainder.before(first_tag)).finish(&it.term_order, None),
    ]))
}

/// A position at which a syzygy is a non-zero constant, and that constant.
fn unit_component(syzygy: &Dist) -> Option<(u32, Value)> {
    let is_alone = |position| syzygy.terms().filter(|term| term.1 == position).count() == 1;
    syzygy.terms().find(|term| term.0.iter().all(|&e| e == 0) && is_alone(term.1)).map(|term| (term.1, term.2.clone()))
}

fn simplify(it: &mut Interp, args: &Args) -> Result<Value> {
    let generators = args.items(1)?;
    let fits = |dist: &Dist| dist.terms().all(|term| (1..=generators.len()).contains(&(term.1 as usize)));
    let nonzero = args.items(0)?.into_iter().filter(|syzygy| !syzygy.is_zero());
    let sorted = |value: Value| {
        as_dist(&value)
            .filter(|dist| fits(dist))
            .ok_or_else(|| args.expected(0, "a list of syzygies of argument 2"))?
            .sorted()
    };
    let mut syzygies = nonzero.map(sorted).collect::<Result<Vec<_>>>()?;
    let mut kept: Vec<u32> = (1..=generators.len() as u32).collect();
    for index in 0..syzygies.len() {
        let Some((position, unit)) = as_dist(&syzygies[index]).and_then(unit_component) else { continue };
        let pivot = std::mem::take(&mut syzygies[index]);
        kept.retain(|&other| other != position);
        for syzygy in &mut syzygies {
            let Some(dist) = as_dist(syzygy).filter(|dist| dist.terms().any(|term| term.1 == position)) else {
                continue;
            };
            control::checkpoint();
            let factor = moved(dist, |own| (own == position).then_some(0))?;
            let rest = arith::sub(&arith::mul(&unit, syzygy)?, &arith::mul(&factor, &pivot)?)?;
            *syzygy = arith::div(&rest, &as_dist(&rest).map_or(Ok(Value::ONE), content)?)?;
        }
    }
    let renumbered = |dist| moved(dist, |own| Some(kept.binary_search(&own).ok()? as u32 + 1));
    let syzygies = syzygies.iter().filter_map(as_dist).map(renumbered).collect::<Result<_>>()?;
    let base = base_order(it);
    let shifts: Vec<i64> =
        kept.iter().filter_map(|&position| base.shifts().get(position as usize - 1).copied()).collect();
    Ok(Value::list([
        Value::List(syzygies),
        Value::list(kept.iter().map(|&position| generators[position as usize - 1].clone())),
        integer_list(&shifts),
    ]))
}
