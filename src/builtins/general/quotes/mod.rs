//! Quoted expressions.

mod matching;
pub(super) mod normal;
pub(super) mod parts;
pub(super) mod tex;

use std::rc::Rc;

use self::normal::{Algebra, Rules};
use super::programs::keyword;
use crate::builtins::Topic;
use crate::runtime::quote::{Node, Quote};
use crate::runtime::{Args, Builtin, Interp, Result, Value};
use crate::syntax::ast::{Arith, BinaryOp};

pub const TOPIC: Topic = Topic {
    title: "Quoted expressions",
    entries: &[
        Builtin::core(
            "quote(X)",
            "The expression X itself, not evaluated; also written `X.",
            "quotetolist(quote(a+1));",
            keyword,
        ),
        Builtin::core(
            "eval_quote(Q[,Partly])",
            "The value of a quoted expression; with Partly, Q with only its program variables and the script's functions evaluated.",
            "eval_quote(quote((x+1)^2));",
            |it, args| match &args[0] {
                Value::Quote(quote) if args.get(1).is_some_and(|partly| !partly.is_zero()) => {
                    parts::partly_evaluated(it, quote).map(Value::Quote)
                }
                Value::Quote(quote) => it.eval_quote(quote),
                other => Ok(other.clone()),
            },
        ),
        Builtin::core(
            "objtoquote(X)",
            "The quoted expression that a value prints as.",
            "quotetolist(objtoquote(x-1));",
            |_, args| Quote::of_value(&args[0]).map(Value::Quote),
        ),
        Builtin::core(
            "quotetolist(Q)",
            "The tree of a quoted expression, as nested lists.",
            "quotetolist(`f(-x));",
            |_, args| Ok(node(args, 0)?.to_list()),
        ),
        Builtin::core(
            "get_quote_id(Q)",
            "The number of the kind of the top node.",
            "get_quote_id(`a+b);",
            |_, args| Ok(node(args, 0)?.id().into()),
        ),
        Builtin::core(
            "quote_to_funargs(Q)",
            "The number of the top node's kind, followed by its parts.",
            "length(quote_to_funargs(`a+b));",
            |_, args| Ok(parts::split(node(args, 0)?)),
        ),
        Builtin::core(
            "funargs_to_quote(Parts)",
            "The inverse of quote_to_funargs.",
            "eval_quote(funargs_to_quote([35,`x]));",
            |_, args| {
                args.read(0, "a list as quote_to_funargs gives it", |list| parts::join(&list.items()?)).map(Value::from)
            },
        ),
        Builtin::core(
            "get_function_name(Part)",
            "The name of the operator or function among such parts; 0 for anything else.",
            "get_function_name(quote_to_funargs(`a+b)[1]);",
            |_, args| {
                Ok(args[0].as_object::<parts::Operator>().map_or(Value::ZERO, |operator| Value::from(&*operator.0)))
            },
        ),
        Builtin::core(
            "flatten_quote(Q[,Operator])",
            "Q with each chain of the operator, or else of + and of *, grouped to the right.",
            "quotetolist(flatten_quote(`a+b+c,\"+\"));",
            |_, args| {
                let Value::Quote(quote) = &args[0] else { return Ok(args[0].clone()) };
                if args.len() == 1 {
                    let sums = parts::flattened(quote, BinaryOp::Arith(Arith::Add))?;
                    return parts::flattened(&sums, BinaryOp::Arith(Arith::Mul)).map(Value::Quote);
                }
                let op = BinaryOp::from_symbol(&args.text(1)?)
                    .ok_or_else(|| args.expected(1, "an operator such as \"+\""))?;
                parts::flattened(quote, op).map(Value::Quote)
            },
        ),
        Builtin::core(
            "qt_to_nary(Q)",
            "Q with each chain of + or * as one node.",
            "quotetolist(qt_to_nary(`a+b+c));",
            |_, args| parts::to_nary(node(args, 0)?).map(Value::Quote),
        ),
        Builtin::core(
            "qt_to_bin(Q,Right)",
            "Q with binary nodes only, grouped to the left or the right.",
            "quotetolist(qt_to_bin(qt_to_nary(`a+b+c),1));",
            |_, args| parts::to_binary(node(args, 0)?, !args[1].is_zero()).map(Value::Quote),
        ),
        Builtin::core(
            "subst_quote(Q[,V,A...])",
            "Q with A for the indeterminate V, pair by pair.",
            "eval_quote(subst_quote(`x^2,x,y+1));",
            |_, args| {
                let substitute = |quote: Node, index: usize| {
                    let (var, image) = (args.var(index)?, Quote::of_value(args.read(index + 1, "a value", Some)?)?);
                    parts::replaced(&quote, &mut |leaf| {
                        Ok(matches!(leaf, Quote::Value(value) if value.as_var() == Some(var)).then(|| image.clone()))
                    })
                };
                (1..args.len()).step_by(2).try_fold(node(args, 0)?.clone(), substitute).map(Value::Quote)
            },
        ),
        Builtin::core(
            "eval_variables_in_quote(Q)",
            "Q with the values of its program variables put in.",
            "X=2$ quotetolist(eval_variables_in_quote(`X+y));",
            |it, args| {
                let mut value = |leaf: &Quote| {
                    matches!(leaf, Quote::Variable(..)).then(|| Quote::of_value(&it.eval_quote(leaf)?)).transpose()
                };
                parts::replaced(node(args, 0)?, &mut value).map(Value::Quote)
            },
        ),
        Builtin::core("qt_is_var(Q)", "Whether Q is one indeterminate.", "qt_is_var(`x);", |_, args| {
            Ok(matches!(&**parts::ungrouped(node(args, 0)?), Quote::Value(value) if value.as_var().is_some()).into())
        }),
        Builtin::core("qt_is_number(Q)", "Whether Q is arithmetic on numbers.", "qt_is_number(`1+1/2);", |_, args| {
            built_from(args, "+-*/^", Value::is_number)
        }),
        Builtin::core("qt_is_rational(Q)", "Whether Q is rational arithmetic.", "qt_is_rational(`1/2);", |_, args| {
            built_from(args, "+-*/", |value| value.to_rat().is_some())
        }),
        Builtin::core(
            "qt_is_integer(Q)",
            "Whether Q is sums and products of integers.",
            "qt_is_integer(`2*3);",
            |_, args| built_from(args, "+-*", |value| value.as_int().is_some()),
        ),
        Builtin::core(
            "qt_is_coef(Q)",
            "Whether Q is made of numbers and the variables of qt_set_coef.",
            "qt_is_coef(`2);",
            |it, args| built_from(args, "+-*/^", |value| it.state::<Rules>().is_coefficient(value)),
        ),
        Builtin::core("qt_is_function(Q)", "Whether Q is a call.", "qt_is_function(`f(x));", |_, args| {
            Ok(matches!(**node(args, 0)?, Quote::Call(..)).into())
        }),
        Builtin::core(
            "qt_is_dependent(Q,V)",
            "Whether the quoted indeterminate V occurs in Q.",
            "qt_is_dependent(`f(x),`x);",
            |_, args| {
                let (var, mut found) = (node(args, 1)?, false);
                parts::replaced(node(args, 0)?, &mut |leaf| {
                    found |= leaf.compare(var).is_eq();
                    Ok(None)
                })?;
                Ok(found.into())
            },
        ),
        Builtin::core(
            "qt_set_ord([Vars])",
            "Puts Vars first in the order that qt_normalize uses, and returns that order.",
            "qt_set_ord([y,x])[0];",
            |it, args| {
                if !args.is_empty() {
                    it.state::<Rules>().order = if args[0].is_zero() { Vec::new() } else { args.vars(0)? };
                }
                let first = it.state::<Rules>().order.clone();
                Ok(Value::list(
                    first.iter().chain(it.vars.order().iter().filter(|var| !first.contains(var))).map(Value::from),
                ))
            },
        ),
        Builtin::core(
            "qt_set_coef([Vars])",
            "Sets the variables that qt_normalize treats as coefficients.",
            "qt_set_coef([a,b]);",
            |it, args| {
                if args.first().is_some_and(Value::is_zero) {
                    it.state::<Rules>().coefficients.clear();
                    return Ok(Value::ZERO);
                }
                if !args.is_empty() {
                    it.state::<Rules>().coefficients = args.vars(0)?;
                }
                Ok(Value::list(it.state::<Rules>().coefficients.iter().map(Value::from)))
            },
        ),
        Builtin::core(
            "qt_set_weight([Pairs])",
            "Sets the weights [variable,weight] by which qt_normalize sorts first.",
            "qt_set_weight([[x,2]]);",
            |it, args| {
                let pair = |pair: &Value| {
                    pair.items()
                        .filter(|pair| pair.len() == 2)
                        .and_then(|pair| Some((pair[0].as_var()?.clone(), pair[1].small()?)))
                };
                if args.first().is_some_and(Value::is_zero) {
                    it.state::<Rules>().weights.clear();
                    return Ok(Value::ZERO);
                }
                if !args.is_empty() {
                    it.state::<Rules>().weights = args.read(0, "a list of pairs [variable,weight]", |pairs| {
                        pairs.as_list()?.iter().map(pair).collect()
                    })?;
                }
                Ok(Value::list(
                    it.state::<Rules>().weights.iter().map(|(var, weight)| Value::list([var.into(), (*weight).into()])),
                ))
            },
        ),
        Builtin::core(
            "qt_normalize(Q[,Expand])",
            "Q as a sorted sum of non-commutative products; Expand 1 multiplies out, and 2 also writes powers as products.",
            "eval_quote(qt_normalize(`(x+1)*(x-1),1));",
            |it, args| match &args[0] {
                Value::Quote(quote) => algebra(it, args, 1)?.normalize(quote).map(Value::Quote),
                other => Ok(other.clone()),
            },
        ),
        Builtin::core(
            "nqt_comp(P,Q)",
            "The order of two normalised expressions: -1, 0 or 1.",
            "nqt_comp(`x,`y);",
            |it, args| {
                let algebra = algebra(it, args, 2)?;
                Ok((algebra.compare(&algebra.normalize(node(args, 0)?)?, &algebra.normalize(node(args, 1)?)?) as i64)
                    .into())
            },
        ),
        Builtin::core(
            "nqt_weight(Q)",
            "The weight of a normalised expression.",
            "qt_set_weight([[x,2]])$ nqt_weight(`x^3);",
            |it, args| Ok(algebra(it, args, 1)?.weight(node(args, 0)?).into()),
        ),
        Builtin::core(
            "qt_match(Q,Pattern)",
            "Whether Q has the shape of Pattern, whose variables then hold the parts.",
            "qt_match(`f(a),`f(X))$ eval_quote(X);",
            matching::as_written,
        ),
        Builtin::core(
            "nqt_match(Q,Pattern[,Expand])",
            "As qt_match after qt_normalize of both, where a variable may stand for several terms or factors.",
            "nqt_match(`a*b*c,`X*c)$ eval_quote(X);",
            matching::normalized,
        ),
        Builtin::core(
            "nqt_match_rewrite(Q,Rule,Expand)",
            "Q with the rule [pattern,result] or [pattern,condition,result] applied once, if it fits Q or a part of its sum or product.",
            "eval_quote(nqt_match_rewrite(`f(a),[`f(X),`X^2],1));",
            matching::rewrite,
        ),
        Builtin::core("quotetotex(Q)", "A quoted expression in TeX.", "quotetotex(`x^2/2);", |it, args| {
            tex::render(it, node(args, 0)?).map(Value::from)
        }),
        Builtin::core(
            "quotetotex_tb(Q,Buffer)",
            "As quotetotex, into a text buffer.",
            "B=string_to_tb(\"\")$ quotetotex_tb(`x^2,B)$ B;",
            |it, args| {
                super::strings::buffer(args, 1)?.borrow_mut().extend(tex::render(it, node(args, 0)?)?.bytes());
                Ok(Value::ZERO)
            },
        ),
        Builtin::core(
            "quotetotex_env([Key,Value])",
            "Reads or sets how quotetotex writes names; the Key 0 resets all.",
            "quotetotex_env(\"conv_rule\",3)$ quotetotex(`alpha1);",
            tex::configure,
        ),
    ],
};

fn node<'a>(args: &'a Args, index: usize) -> Result<&'a Node> {
    args.read(index, "a quoted expression", |value| if let Value::Quote(quote) = value { Some(quote) } else { None })
}

fn leaf(value: Value) -> Node {
    Rc::new(Quote::Value(value))
}

/// The present rules, with the way of expanding that argument `index` may give.
fn algebra(it: &mut Interp, args: &Args, index: usize) -> Result<Algebra> {
    let expand = if args.len() > index { args.small(index)? } else { 0 };
    Ok(Algebra { rules: it.state::<Rules>().clone(), expand })
}

/// Whether argument 0 has only the given operators, and only leaves that pass `test`.
fn built_from(args: &Args, operators: &str, mut test: impl FnMut(&Value) -> bool) -> Result<Value> {
    let mut pending = vec![node(args, 0)?];
    while let Some(next) = pending.pop() {
        crate::algebra::control::checkpoint();
        match &**next {
            Quote::Value(value) if test(value) => {}
            Quote::Minus(inner) | Quote::Group(inner) => pending.push(inner),
            Quote::Binary(BinaryOp::Arith(_), ..) | Quote::Nary(..) if operators.contains(next.label()) => {
                pending.extend(next.children())
            }
            _ => return Ok(Value::ZERO),
        }
    }
    Ok(Value::ONE)
}
