//! Echelon forms and linear equations, over Q and modulo a prime.

use super::entries::{read, to_value};
use crate::algebra::linalg::Matrix;
use crate::algebra::linalg::bareiss::{self, Integers};
use crate::algebra::modular::is_prime;
use crate::algebra::{Int, Zp};
use crate::builtins::Topic;
use crate::runtime::{Args, Builtin, Error, Interp, Result, Value, Var};

pub const TOPIC: Topic = Topic {
    title: "Elimination",
    entries: &[
        Builtin::core(
            "generic_gauss_elim(M)",
            "The reduced echelon form as [N,D,pivot columns,other columns], where N/D holds the other columns.",
            "generic_gauss_elim(mat([1,3,2,5],[2,6,5,1]));",
            echelon,
        ),
        Builtin::core(
            "generic_gauss_elim_mod(M,P)",
            "The reduced echelon form modulo a prime as [other columns' entries,pivot columns,other columns,pivot rows].",
            "generic_gauss_elim_mod(mat([3,1,7],[1,9,4]),11);",
            |_, args| {
                let (mut matrix, field) = modular(args)?;
                let profile = matrix.rref_mod(field);
                let free = matrix.free_columns(&profile.pivots);
                let entries = to_value(&matrix.submatrix(&Vec::from_iter(0..profile.pivots.len()), &free));
                Ok(Value::list([entries, indices(&profile.pivots), indices(&free), indices(profile.sources())]))
            },
        ),
        Builtin::core(
            "indep_rows_mod(M,P)",
            "The numbers of a largest set of rows that are independent modulo a prime.",
            "indep_rows_mod(mat([1,2],[2,4],[0,1]),7);",
            |_, args| {
                let (mut matrix, field) = modular(args)?;
                Ok(indices(matrix.triangulate_mod(field).sources()))
            },
        ),
        Builtin::core(
            "leqm(M,P)",
            "The X with M*(X,1) = 0 modulo a prime; 1 if the unknowns are dependent, else 0 if there is none.",
            "leqm(mat([1,2,3],[4,5,6]),7);",
            solve_modular,
        ),
        Builtin::core("leqm1(M,P)", "The same as leqm.", "leqm1(mat([1,2,3],[4,5,6]),7);", solve_modular),
        Builtin::core(
            "geninvm_swap(M,P)",
            "For independent columns, [inverse of a square of rows,order of the rows] modulo a prime; otherwise 0.",
            "geninvm_swap(mat([1,2],[4,5],[1,1]),7);",
            |_, args| {
                let (matrix, field) = modular(args)?;
                let rows = matrix.clone().triangulate_mod(field).rows;
                let square = rows.get(..matrix.cols()).map(|top| matrix.submatrix(top, &Vec::from_iter(0..top.len())));
                let inverse = square.and_then(|square| square.inverse_mod(field));
                Ok(inverse.map_or(Value::ZERO, |inverse| Value::list([to_value(&inverse), indices(&rows)])))
            },
        ),
        Builtin::extra(
            "henleq(M,P)",
            "An integer solution [X,D] of M*(X,D) = 0 with D > 0, or 0 if there is none. P is not needed.",
            "henleq(mat([1,2,3],[4,5,7]),lprime(0));",
            |_, args| {
                let matrix = rational(args)?;
                let relation =
                    matrix.nullspace().pop().filter(|relation| relation.last().is_some_and(|last| !last.is_zero()));
                let split = |mut relation: Vec<Int>| {
                    let den = relation.pop().unwrap_or_default();
                    Value::list([Value::vector(relation.into_iter().map(Value::from)), den.into()])
                };
                Ok(relation.map_or(Value::ZERO, split))
            },
        ),
        Builtin::extra(
            "etom(System)",
            "The matrix of the linear system [equations,unknowns], with the constants in its last column.",
            "etom([[2*a+b-1,a-b],[a,b]]);",
            equations_to_matrix,
        ),
        Builtin::core(
            "triangleq(L)",
            "The first polynomial for each main variable, in reverse; [] if L has a non-zero number.",
            "triangleq([x+y,x-1,y+2]);",
            |_, args| {
                let (mut seen, mut chosen) = (Vec::<Var>::new(), Vec::new());
                for item in args.items(0)?.into_iter().filter(|item| !item.is_zero()) {
                    match &item {
                        Value::Poly(poly) if seen.contains(poly.main_var()) => continue,
                        Value::Poly(poly) => seen.push(poly.main_var().clone()),
                        _ if item.is_number() => return Ok(Value::list([])),
                        _ => return Err(args.expected(0, "a list of polynomials")),
                    }
                    chosen.push(item);
                }
                Ok(Value::list(chosen.into_iter().rev()))
            },
        ),
    ],
};

/// Up to this many rows, Risa/Asir's denominator is the last fraction-free pivot; beyond, it is the least one.
const FRACTION_FREE_ROWS: usize = 10;

fn indices(numbers: &[usize]) -> Value {
    Value::vector(numbers.iter().map(|&number| number.into()))
}

fn rational(args: &Args) -> Result<Matrix<Int>> {
    Ok(read(args, "a matrix of rational numbers", Value::to_rat)?.cleared().0)
}

fn modular(args: &Args) -> Result<(Matrix<u64>, Zp)> {
    let prime = |value: &Value| u64::try_from(value.small()?).ok().filter(|&p| is_prime(p));
    let field = Zp::new(args.read(1, "a prime below 2^63", prime)?);
    let image = |entry: &Value| match entry {
        Value::Int(n) => Some(field.int(n)),
        Value::Mod(residue, _) => Some(u64::from(*residue) % field.modulus()),
        _ => field.rat(&entry.to_rat()?),
    };
    Ok((read(args, "a matrix of rational numbers that have values modulo the prime", image)?, field))
}

fn echelon(_: &mut Interp, args: &Args) -> Result<Value> {
    let mut matrix = rational(args)?;
    let (entries, den, pivots) = if args.flag("direct") || matrix.rows() <= FRACTION_FREE_ROWS && !args.flag("hensel") {
        let pivots = bareiss::eliminate(&Integers, &mut matrix, true);
        let rows = Vec::from_iter(0..pivots.columns.len());
        (matrix.submatrix(&rows, &matrix.free_columns(&pivots.columns)), pivots.last, pivots.columns)
    } else {
        let form = matrix.rref();
        let den = form.columns.iter().fold(Int::ONE, |den, column| den.lcm(&column.den));
        let scales: Vec<Int> = form.columns.iter().map(|column| &den / &column.den).collect();
        (
            Matrix::from_fn(form.pivots.len(), scales.len(), |i, j| &form.columns[j].nums[i] * &scales[j]),
            den,
            form.pivots,
        )
    };
    Ok(Value::list([to_value(&entries), den.into(), indices(&pivots), indices(&matrix.free_columns(&pivots))]))
}

fn solve_modular(_: &mut Interp, args: &Args) -> Result<Value> {
    let (mut matrix, field) = modular(args)?;
    let unknowns = matrix.cols().checked_sub(1).ok_or_else(|| Error::new("the matrix has no columns"))?;
    let pivots = matrix.rref_mod(field).pivots;
    Ok(match pivots.iter().filter(|&&pivot| pivot < unknowns).count() {
        rank if rank < unknowns => Value::ONE,
        rank if rank < pivots.len() => Value::ZERO,
        _ => Value::vector((0..unknowns).map(|row| field.neg(matrix[(row, unknowns)]).into())),
    })
}

fn equations_to_matrix(_: &mut Interp, args: &Args) -> Result<Value> {
    let system = |value: &Value| {
        let [equations, unknowns] = &value.items()?[..] else { return None };
        let unknowns = unknowns.items()?.iter().map(|item| item.as_var().cloned()).collect::<Option<Vec<_>>>()?;
        Some((equations.items().filter(|all| all.iter().all(|item| (0..=2).contains(&item.type_code())))?, unknowns))
    };
    let (equations, unknowns) = args.read(0, "a list of polynomials and a list of variables", system)?;
    let row = |mut rest: Value| {
        let mut take = |var: &Var| {
            let Value::Poly(poly) = rest.clone() else { return Value::ZERO };
            let Some(place) = poly.place(var) else { return Value::ZERO };
            rest = poly.coefficient(place, 0);
            poly.coefficient(place, 1)
        };
        let mut row: Vec<Value> = unknowns.iter().map(&mut take).collect();
        row.push(rest);
        row
    };
    Ok(to_value(&Matrix::from_rows(unknowns.len() + 1, equations.into_iter().map(row).collect())))
}
