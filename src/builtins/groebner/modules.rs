//! Elements of free modules, `(3)*<<2,1:4>>`.

use super::coefficients::{content, polynomially_primitive, primitive};
use super::convert::{distributed, ordinary_list};
use super::problem::rank_of;
use super::terms;
use crate::builtins::Topic;
use crate::runtime::dist::Dist;
use crate::runtime::{Args, Builtin, Interp, Result, Value, arith};

pub(super) const TOPIC: Topic = Topic {
    title: "Elements of free modules",
    entries: &[
        Builtin::core(
            "dpm_ltod(L,V)",
            "A list of polynomials as an element of a free module.",
            "dpm_ltod([x^2,0,y-1],[x,y]);",
            |it, args| {
                args.list(0)?;
                distributed(&it.term_order, &args[0], &args.any_vars(1)?)
            },
        ),
        Builtin::core(
            "dpm_dtol(M,V)",
            "The list of the components of M, up to the last that is not zero.",
            "dpm_dtol(<<2,0:1>>-<<0,1:3>>,[x,y]);",
            |_, args| {
                let components =
                    |dist: &Dist| ordinary_list(dist.terms(), rank_of(&args[0]), &terms::vars_for(args, 1, dist)?);
                if args[0].is_zero() { Ok(Value::list([])) } else { args.map_dist(0, components) }
            },
        ),
        Builtin::core(
            "dpm_dptodpm(D,I)",
            "A distributed polynomial at position I, counted from 1.",
            "dpm_dptodpm(<<2,1>>,3);",
            |_, args| {
                let position = args.position(1)?;
                args.map_dist(0, |dist| {
                    if dist.type_code() == 9 {
                        moved(dist, |_| Some(position))
                    } else {
                        Err(args.expected(0, "a distributed polynomial without a position"))
                    }
                })
            },
        ),
        Builtin::core(
            "dpm_extract(M,I)",
            "The distributed polynomial at position I.",
            "dpm_extract(<<2:1>>+<<1:2>>,2);",
            |_, args| {
                let position = args.position(1)?;
                args.map_dist(0, |dist| moved(dist, |own| (own == position).then_some(0)))
            },
        ),
        Builtin::core("dpm_shift(M,N)", "M with every position lowered by N.", "dpm_shift(<<2:3>>,2);", |_, args| {
            let shift = args.small(1)?;
            let lowered = |position: u32| as_position(i64::from(position).checked_sub(shift)?);
            args.map_dist(0, |dist| {
                if !dist.terms().all(|term| lowered(term.1).is_some()) {
                    return Err(args.expected(1, "a shift that leaves every position at least 1"));
                }
                moved(dist, lowered)
            })
        }),
        Builtin::core(
            "dpm_split(M,N)",
            "The parts of M at the positions up to N and after N.",
            "dpm_split(<<2:1>>+<<1:2>>,1);",
            |_, args| {
                let last = args.small(1)?;
                let part = |is_first: bool| {
                    args.map_dist(0, |dist| moved(dist, |own| ((i64::from(own) <= last) == is_first).then_some(own)))
                };
                Ok(Value::list([part(true)?, part(false)?]))
            },
        ),
        Builtin::core(
            "dpm_hm(M)",
            "The head term with its coefficient.",
            "dpm_hm(3*<<2:1>>+<<1:2>>);",
            terms::head_monomial,
        ),
        Builtin::core(
            "dpm_ht(M)",
            "The head term without its coefficient.",
            "dpm_ht(3*<<2:1>>+<<1:2>>);",
            terms::head_term,
        ),
        Builtin::core("dpm_hc(M)", "The head term without its position.", "dpm_hc(3*<<2:1>>+<<1:2>>);", |it, args| {
            args.map_dist(0, |dist| Ok(Dist::term(&it.term_order, dist.head().0, 0, dist.head().2.clone())))
        }),
        Builtin::core("dpm_hp(M)", "The position of the head term.", "dpm_hp(<<2:3>>);", head_position),
        Builtin::core("dpm_pos(M)", "The same as `dpm_hp`.", "dpm_pos(<<2:3>>);", head_position),
        Builtin::core("dpm_td(M)", "The degree of the head term.", "dpm_td(<<2,1:3>>);", terms::head_degree),
        Builtin::core("dpm_rest(M)", "All terms but the head.", "dpm_rest(3*<<2:1>>+<<1:2>>);", terms::rest),
        Builtin::core(
            "dpm_sort(M)",
            "M arranged under the current order.",
            "M = <<2:2>>+<<1:1>>$ dp_ord([1,0])$ dpm_sort(M);",
            terms::sorted,
        ),
        Builtin::core(
            "dpm_redble(M,N)",
            "Whether the head term of N divides that of M.",
            "dpm_redble(<<2:1>>,<<1:1>>);",
            terms::is_reducible,
        ),
        Builtin::core(
            "dpm_homo(M)",
            "M made homogeneous by one more, last variable.",
            "dpm_homo(<<2:1>>+<<1:2>>);",
            terms::homogenized,
        ),
        Builtin::core(
            "dpm_dehomo(M)",
            "M with its last variable set to 1.",
            "dpm_dehomo(<<2,0:1>>+<<1,1:2>>);",
            terms::dehomogenized,
        ),
        Builtin::core(
            "dpm_ptozp(M)",
            "`dp_ptozp` for an element of a module.",
            "dpm_ptozp(6*<<2:1>>+4*<<1:2>>);",
            primitive,
        ),
        Builtin::core(
            "dpm_prim(M)",
            "`dp_prim` for an element of a module.",
            "dpm_prim(a^2*<<2:1>>+a*<<1:2>>);",
            polynomially_primitive,
        ),
        Builtin::core(
            "dpm_remove_cont(M)",
            "The rational content of M and the quotient by it.",
            "dpm_remove_cont(6*<<2:1>>+4*<<1:2>>);",
            |_, args| {
                let content = if args[0].is_zero() { Value::ONE } else { args.map_dist(0, content)? };
                Ok(Value::list([content.clone(), arith::div(&args[0], &content)?]))
            },
        ),
    ],
};

fn as_position(number: i64) -> Option<u32> {
    (1..1 << 30).contains(&number).then_some(number as u32)
}

impl Args<'_> {
    pub(super) fn position(&self, index: usize) -> Result<u32> {
        self.read(index, "a position from 1 to 2^30-1", |value| as_position(value.small()?))
    }
}

/// Gives each term the position that `place` names, or drops it.
pub(super) fn moved(dist: &Dist, place: impl Fn(u32) -> Option<u32>) -> Result<Value> {
    dist.map_terms(|(_, position, coeff)| Ok(place(position).map_or((0, Value::ZERO), |new| (new, coeff.clone()))))
}

fn head_position(_: &mut Interp, args: &Args) -> Result<Value> {
    args.map_dist(0, |dist| Ok(dist.head().1.into()))
}
