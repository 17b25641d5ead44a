//! The libraries `sturm`, `sym` and `ratint`, which are written in the language.

use crate::builtins::Topic;
use crate::runtime::Builtin;

const STURM: &str = include_str!("../../../scripts/lib/sturm");
const SYM: &str = include_str!("../../../scripts/lib/sym");
const RATINT: &str = include_str!("../../../scripts/lib/ratint");

pub const TOPIC: Topic = Topic {
    title: "Real roots, symmetric polynomials and integrals",
    entries: &[
        Builtin::extra(
            "sturm(P)",
            "A Sturm sequence of a polynomial in one variable, as a vector.",
            "sturm(x^3-3*x+1);",
            |it, args| it.call_embedded(STURM, "sturm.sequence", args),
        ),
        Builtin::extra(
            "numch(S,V,A)",
            "The number of changes of sign in a Sturm sequence at V = A.",
            "numch(sturm(x^3-3*x+1),x,0);",
            |it, args| it.call_embedded(STURM, "sturm.numch", args),
        ),
        Builtin::extra(
            "numch0(S,V,A,First)",
            "What numch gives when the first entry has the value First.",
            "numch0(sturm(x^3-3*x+1),x,0,1);",
            |it, args| it.call_embedded(STURM, "sturm.numch0", args),
        ),
        Builtin::extra(
            "count_real_roots(P)",
            "The number of distinct real roots.",
            "count_real_roots(x^5-6*x+2);",
            |it, args| it.call_embedded(STURM, "sturm.count_real_roots", args),
        ),
        Builtin::extra(
            "symmetric_reduction(P|vars=Vars,svars=Names)",
            "A symmetric polynomial in terms of the elementary ones s1, s2, ...",
            "symmetric_reduction(x^3+y^3+z^3);",
            |it, args| it.call_embedded(SYM, "sym.symmetric_reduction", args),
        ),
        Builtin::extra(
            "gen_esym(N,Vars)",
            "The elementary symmetric polynomials of the first N variables.",
            "gen_esym(3,[x,y,z]);",
            |it, args| it.call_embedded(SYM, "sym.gen_esym", args),
        ),
        Builtin::extra(
            "sym_gb(Vars)",
            "The lexicographic basis that equates s1, s2, ... to the elementary symmetric polynomials.",
            "sym_gb([x,y,z]);",
            |it, args| it.call_embedded(SYM, "sym.sym_gb", args),
        ),
        Builtin::extra(
            "monomials_of_eq_deg(N,K)",
            "The sum of all monomials of degree K in N variables, distributed.",
            "monomials_of_eq_deg(2,2);",
            |it, args| it.call_embedded(SYM, "sym.monomials_of_eq_deg", args),
        ),
        Builtin::extra(
            "ratint(F,V)",
            "The integral as [rational part,logarithms], where [c*log(p),m] is summed over the roots c of m, unless m is 0.",
            "ratint(x^6/(x^5+x+1),x);",
            |it, args| it.call_embedded(RATINT, "ratint.integral", args),
        ),
    ],
};
