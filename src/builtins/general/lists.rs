//! Lists, and sorting.

use crate::algebra::control;
use crate::builtins::Topic;
use crate::runtime::{Args, Builtin, Interp, List, Options, Result, Value, arith};

pub const TOPIC: Topic = Topic {
    title: "Lists",
    entries: &[
        Builtin::core("car(L)", "The first item of a list; [] for [].", "car([1,2,3]);", |_, args| Ok(args[0].car())),
        Builtin::core("cdr(L)", "A list without its first item.", "cdr([1,2,3]);", |_, args| Ok(args[0].cdr())),
        Builtin::core("cadr(L)", "The second item of a list.", "cadr([1,2,3]);", |_, args| {
            args.list(0).map(|_| args[0].cdr().car())
        }),
        Builtin::core("cddr(L)", "A list without its first two items.", "cddr([1,2,3]);", |_, args| {
            args.list(0).map(|_| args[0].cdr().cdr())
        }),
        Builtin::core("cons(X,L)", "The list L with X in front.", "cons(0,[1,2]);", |_, args| {
            Ok(List::cons(args[0].clone(), args.list(1)?.clone()).into())
        }),
        Builtin::core("append(L,M)", "The items of L followed by those of M.", "append([1],[2,3]);", append),
        Builtin::core("nconc(L,M)", "As append; L itself stays as it is.", "nconc([1],[2,3]);", append),
        Builtin::core("reverse(L)", "A list in the opposite order.", "reverse([1,2,3]);", |_, args| {
            Ok(args.list(0)?.iter().fold(List::EMPTY, |tail, item| List::cons(item.clone(), tail)).into())
        }),
        Builtin::core(
            "length(L)",
            "The number of items of a list, vector or byte array.",
            "length([a,b]);",
            |_, args| match &args[0] {
                Value::List(list) => Ok(list.len().into()),
                Value::Vector(vector) => Ok(vector.len().into()),
                Value::Bytes(bytes) => Ok(bytes.borrow().len().into()),
                _ => Err(args.expected(0, "a list or a vector")),
            },
        ),
        Builtin::core("list([X...])", "The list of the arguments.", "list(1,x);", |_, args| {
            Ok(Value::list(args.iter().cloned()))
        }),
        Builtin::core(
            "assoc(Keys,Values)",
            "The list of pairs [key,value]; the last value serves all further keys.",
            "assoc([x,y],[1,2]);",
            assoc,
        ),
        Builtin::core(
            "comp_f(L,M)",
            "The order of two lists of [factor,multiplicity], pair by pair: -1, 0 or 1.",
            "comp_f([[x,1]],[[y,2]]);",
            |_, args| {
                let (ours, theirs) = (args.list(0)?, args.list(1)?);
                let first =
                    ours.iter().zip(theirs.iter()).map(|(a, b)| arith::compare(a, b)).find(|order| order.is_ne());
                Ok((first.unwrap_or(ours.len().cmp(&theirs.len())) as i64).into())
            },
        ),
        Builtin::core(
            "qsort(A[,Compare])",
            "Sorts a vector in place, or a copy of a list; P goes after Q when Compare(P,Q) is positive.",
            "qsort([3,x,1/2]);",
            qsort,
        ),
    ],
};

fn append(_: &mut Interp, args: &Args) -> Result<Value> {
    let (front, back) = (args.list(0)?, args.list(1)?);
    if back.is_empty() {
        return Ok(args[0].clone());
    }
    let front: smallvec::SmallVec<[&Value; 16]> = front.iter().collect();
    control::reserve(48.0 * front.len() as f64);
    Ok(List::prepend(front.into_iter().cloned(), back.clone()).into())
}

fn assoc(_: &mut Interp, args: &Args) -> Result<Value> {
    let (keys, mut values, mut value) = (args.list(0)?, args.list(1)?.iter(), &Value::ZERO);
    Ok(Value::list(keys.iter().map(|key| {
        value = values.next().unwrap_or(value);
        Value::list([key.clone(), value.clone()])
    })))
}

fn qsort(it: &mut Interp, args: &Args) -> Result<Value> {
    let mut items = args.items(0)?;
    let compare =
        args.get(1).filter(|function| !function.is_zero()).map(|function| it.function_of(function)).transpose()?;
    merge_sort(&mut items, &mut Vec::new(), &mut |a, b| match &compare {
        Some(function) => {
            Ok(arith::compare(&it.call(function, &[a.clone(), b.clone()], Options::NONE)?, &Value::ZERO).is_gt())
        }
        None => Ok(it.compare(a, b)?.is_gt()),
    })?;
    match &args[0] {
        Value::Vector(vector) => {
            vector.fill(items);
            Ok(args[0].clone())
        }
        _ => Ok(Value::list(items)),
    }
}

/// A stable sort that tolerates a comparison which is no order, as those of scripts often are not.
fn merge_sort(
    items: &mut [Value],
    spare: &mut Vec<Value>,
    after: &mut dyn FnMut(&Value, &Value) -> Result<bool>,
) -> Result<()> {
    let middle = items.len() / 2;
    if middle == 0 {
        return Ok(());
    }
    control::checkpoint();
    merge_sort(&mut items[..middle], spare, after)?;
    merge_sort(&mut items[middle..], spare, after)?;
    spare.clear();
    spare.extend(items[..middle].iter_mut().map(std::mem::take));
    let (mut right, mut place) = (middle, 0);
    for left in spare.drain(..) {
        while right < items.len() && after(&left, &items[right])? {
            items.swap(place, right);
            (right, place) = (right + 1, place + 1);
        }
        items[place] = left;
        place += 1;
    }
    Ok(())
}
