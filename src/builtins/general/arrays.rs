//! Making vectors, matrices and byte arrays, and the row and column operations.

use std::cell::RefCell;
use std::rc::Rc;

use crate::algebra::control;
use crate::builtins::Topic;
use crate::runtime::arith::{add, mul};
use crate::runtime::{Args, Builtin, Interp, Matrix, Result, Value, Vector};

pub const TOPIC: Topic = Topic {
    title: "Vectors and matrices",
    entries: &[
        Builtin::core(
            "newvect(N[,Items])",
            "A vector of length N, filled up with zeros.",
            "newvect(3,[1,x]);",
            newvect,
        ),
        Builtin::core("vector(N[,Items])", "As newvect.", "vector(2);", newvect),
        Builtin::core(
            "vect([X...])",
            "The vector of the arguments, or of the items of one list.",
            "vect(1,x);",
            |_, args| {
                Ok(match args.values {
                    [] => Value::ZERO,
                    [Value::Vector(_)] => args[0].clone(),
                    [Value::List(list)] => Value::vector(list.iter().cloned()),
                    items => Value::vector(items.iter().cloned()),
                })
            },
        ),
        Builtin::core("ltov(L)", "The vector with the items of a list.", "ltov([1,2]);", |_, args| match args[0] {
            Value::Vector(_) => Ok(args[0].clone()),
            _ => Ok(Value::vector(args.list(0)?.to_vec())),
        }),
        Builtin::core("vtol(V)", "The list with the items of a vector.", "vtol(vect(1,2));", |_, args| match args[0] {
            Value::List(_) => Ok(args[0].clone()),
            _ => Ok(Value::list(args.vector(0)?.items().iter().cloned())),
        }),
        Builtin::core(
            "size(A)",
            "[length] of a vector, or [rows,columns] of a matrix.",
            "size(newmat(2,3));",
            |_, args| match &args[0] {
                Value::Vector(vector) => Ok(Value::list([vector.len().into()])),
                Value::Matrix(matrix) => Ok(Value::list([matrix.height().into(), matrix.width().into()])),
                other if other.is_zero() => Ok(Value::list([])),
                _ => Err(args.expected(0, "a vector or a matrix")),
            },
        ),
        Builtin::core(
            "sepvect(V,N)",
            "A vector cut into N vectors of nearly equal length.",
            "sepvect(vect(1,2,3),2);",
            sepvect,
        ),
        Builtin::core(
            "newmat(Rows,Columns[,Items])",
            "A matrix from a list of rows, filled up with zeros.",
            "newmat(2,2,[[1,2],[3]]);",
            newmat,
        ),
        Builtin::core("matrix(Rows,Columns[,Items])", "As newmat.", "matrix(1,2);", newmat),
        Builtin::core("mat([Row...])", "The matrix with the given rows.", "mat([1,2],[3,4]);", |_, args| {
            from_lines(args, Line::Row)
        }),
        Builtin::core("matr([Row...])", "As mat.", "matr([1,2],[3,4]);", |_, args| from_lines(args, Line::Row)),
        Builtin::core("matc([Column...])", "The matrix with the given columns.", "matc([1,2],[3,4]);", |_, args| {
            from_lines(args, Line::Column)
        }),
        Builtin::core("mat_col(M,J)", "A copy of column J as a vector.", "mat_col(mat([1,2],[3,4]),1);", |_, args| {
            Ok(Value::vector(Line::Column.read(args, 1)?))
        }),
        Builtin::core("rowx(M,I,J)", "Exchanges rows I and J in place.", "rowx(mat([1],[2]),0,1);", |_, args| {
            Line::Row.exchange(args)
        }),
        Builtin::core("colx(M,I,J)", "Exchanges columns I and J in place.", "colx(mat([1,2]),0,1);", |_, args| {
            Line::Column.exchange(args)
        }),
        Builtin::core("rowm(M,I,C)", "Multiplies row I by C in place.", "rowm(mat([1,2]),0,x);", |_, args| {
            Line::Row.scale(args)
        }),
        Builtin::core("colm(M,I,C)", "Multiplies column I by C in place.", "colm(mat([1,2]),0,x);", |_, args| {
            Line::Column.scale(args)
        }),
        Builtin::core(
            "rowa(M,I,J,C)",
            "Adds C times row J to row I in place.",
            "rowa(mat([1],[2]),0,1,x);",
            |_, args| Line::Row.add(args),
        ),
        Builtin::core(
            "cola(M,I,J,C)",
            "Adds C times column J to column I in place.",
            "cola(mat([1,2]),0,1,x);",
            |_, args| Line::Column.add(args),
        ),
        Builtin::core(
            "mat_swap_row_destructive(M,I,J)",
            "As rowx.",
            "mat_swap_row_destructive(mat([1],[2]),0,1);",
            |_, args| Line::Row.exchange(args),
        ),
        Builtin::core(
            "mat_swap_col_destructive(M,I,J)",
            "As colx.",
            "mat_swap_col_destructive(mat([1,2]),0,1);",
            |_, args| Line::Column.exchange(args),
        ),
        Builtin::core(
            "newbytearray(N[,Bytes])",
            "An array of N bytes, from a list or a string.",
            "newbytearray(3,[255]);",
            newbytearray,
        ),
        Builtin::core("exponent_vector(E...)", "The monomial <<E...>>.", "exponent_vector(1,2);", |it, args| {
            it.monomial(args, None)
        }),
    ],
};

fn newvect(_: &mut Interp, args: &Args) -> Result<Value> {
    let vector = Vector::zeros(args.natural(0)?);
    if args.len() > 1 {
        vector.fill(args.list(1)?.iter().cloned());
    }
    Ok(vector.into())
}

fn sepvect(_: &mut Interp, args: &Args) -> Result<Value> {
    let items = args.vector(0)?.to_vec();
    let count = args
        .read(1, "a positive integer", |count| usize::try_from(count.small()?).ok().filter(|&count| count > 0))?
        .min(items.len());
    let mut rest = items.iter().cloned();
    Ok(Value::vector(
        (0..count).map(|part| Value::vector(rest.by_ref().take((items.len() + count - 1 - part) / count))),
    ))
}

fn newmat(_: &mut Interp, args: &Args) -> Result<Value> {
    let matrix = Matrix::from_fn(args.natural(0)?, args.natural(1)?, |_, _| Value::ZERO);
    if args.len() > 2 {
        for (row, items) in matrix.rows().iter().zip(args.list(2)?.iter()) {
            row.fill(items.items().ok_or_else(|| args.expected(2, "a list of lists"))?);
        }
    }
    Ok(matrix.into())
}

/// The first line gives the length of all.
fn from_lines(args: &Args, line: Line) -> Result<Value> {
    let lines = (0..args.len()).map(|index| args.items(index)).collect::<Result<Vec<_>>>()?;
    let Some(first) = lines.first() else { return Ok(Value::ZERO) };
    let entry = |line: usize, place: usize| lines[line].get(place).cloned().unwrap_or_default();
    Ok(Value::Matrix(match line {
        Line::Row => Matrix::from_fn(lines.len(), first.len(), entry),
        Line::Column => Matrix::from_fn(first.len(), lines.len(), |i, j| entry(j, i)),
    }))
}

fn newbytearray(_: &mut Interp, args: &Args) -> Result<Value> {
    let len = args.natural(0)?;
    control::reserve(len as f64);
    let mut bytes = match args.get(1) {
        None => Vec::new(),
        Some(Value::Str(text)) => text.to_vec(),
        Some(_) => args.read(1, "a string or a list of bytes", |list| {
            list.as_list()?.iter().map(|byte| Some(byte.small()? as u8)).collect()
        })?,
    };
    bytes.resize(len, 0);
    Ok(Value::Bytes(Rc::new(RefCell::new(bytes))))
}

/// The direction of an elementary operation. The matrix is argument 0, and is also the result.
#[derive(Clone, Copy)]
enum Line {
    Row,
    Column,
}

impl Line {
    /// The line whose number is argument `index`.
    fn read(self, args: &Args, index: usize) -> Result<Vec<Value>> {
        let (matrix, number) = (args.matrix(0)?, args.natural(index)?);
        match self {
            Line::Row if number < matrix.height() => Ok(matrix.rows()[number].to_vec()),
            Line::Column if number < matrix.width() => {
                Ok(matrix.rows().iter().filter_map(|row| row.get(number)).collect())
            }
            Line::Row => Err(args.expected(index, &format!("a row number below {}", matrix.height()))),
            Line::Column => Err(args.expected(index, &format!("a column number below {}", matrix.width()))),
        }
    }

    /// Overwrites a line that has been read.
    fn write(self, args: &Args, index: usize, items: Vec<Value>) -> Result<Value> {
        let (matrix, number) = (args.matrix(0)?, args.natural(index)?);
        match self {
            Line::Row => matrix.rows()[number].fill(items),
            Line::Column => matrix.rows().iter().zip(items).for_each(|(row, item)| drop(row.set(number, item))),
        }
        Ok(args[0].clone())
    }

    fn exchange(self, args: &Args) -> Result<Value> {
        let (first, second) = (self.read(args, 1)?, self.read(args, 2)?);
        self.write(args, 1, second)?;
        self.write(args, 2, first)
    }

    fn scale(self, args: &Args) -> Result<Value> {
        self.write(args, 1, self.read(args, 1)?.iter().map(|item| mul(item, &args[2])).collect::<Result<_>>()?)
    }

    fn add(self, args: &Args) -> Result<Value> {
        let (target, source) = (self.read(args, 1)?, self.read(args, 2)?);
        self.write(
            args,
            1,
            target.iter().zip(&source).map(|(own, other)| add(own, &mul(other, &args[3])?)).collect::<Result<_>>()?,
        )
    }
}
