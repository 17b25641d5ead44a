//! From a value to CMO.

use crate::algebra::Int;
use crate::builtins::openxm::codes::tag;
use crate::builtins::saved::recursive::{self, Node, Part};
use crate::builtins::saved::{Report, Writer, length};
use crate::runtime::dist::Dist;
use crate::runtime::print::descend;
use crate::runtime::quote::Quote;
use crate::runtime::{Error, Poly, Result, Value, Var};

/// What may be written.
#[derive(Clone, Copy)]
pub struct Rules<'a> {
    /// The tags that the reader knows, if they are to be checked.
    pub tags: Option<&'a [u32]>,
    /// Whether a matrix goes as the list of its rows. Risa/Asir's client does that, and its server does not.
    pub matrix_as_list: bool,
}

impl Rules<'_> {
    pub const LENIENT: Rules<'static> = Rules { tags: None, matrix_as_list: true };
}

/// After an error, a part of the value may have been written.
pub fn write(out: &mut Writer, value: &Value, rules: Rules) -> Result<()> {
    Encoder { out, rules }.value(value)
}

fn unfit(what: &str) -> Error {
    Error::new(format!("{what} has no form in CMO"))
}

struct Encoder<'a> {
    out: &'a mut Writer,
    rules: Rules<'a>,
}

impl Encoder<'_> {
    fn knows(&self, tag: u32) -> bool {
        self.rules.tags.is_none_or(|tags| tags.contains(&tag))
    }

    #[inline]
    fn tag(&mut self, tag: u32) -> Result<&mut Writer> {
        if !self.knows(tag) {
            return Err(Error::new(format!("the peer does not know the CMO tag {tag}")));
        }
        Ok(self.out.words(&[tag]))
    }

    fn values<'a>(&mut self, values: impl IntoIterator<Item = &'a Value>) -> Result<()> {
        values.into_iter().try_for_each(|value| descend(|| self.value(value)))
    }

    fn list(&mut self, items: &[Value]) -> Result<()> {
        self.tag(tag::LIST)?.count(items.len());
        self.values(items)
    }

    /// A tag whose body is some values.
    fn compound<const N: usize>(&mut self, tag: u32, parts: [&Value; N]) -> Result<()> {
        self.tag(tag)?;
        self.values(parts)
    }

    fn value(&mut self, value: &Value) -> Result<()> {
        match value {
            _ if value.is_zero() => _ = self.tag(tag::NULL)?,
            Value::Void => _ = self.tag(tag::NULL)?,
            Value::Int(n) => _ = integer(self.tag(tag::INTEGER)?, n),
            Value::Rat(q) => _ = integer(integer(self.tag(tag::RATIONAL_NUMBER)?, q.num()), q.den()),
            Value::Float(x) => {
                // Risa/Asir reads the first kind of double, though its mathcap lists neither.
                let is_old = !self.knows(tag::DOUBLE) && self.knows(tag::MACHINE_DOUBLE);
                self.out.words(&[if is_old { tag::MACHINE_DOUBLE } else { tag::DOUBLE }]).put(&x.to_be_bytes());
            }
            Value::BigFloat(x) => {
                let x = &x.value;
                let magnitude = i32::try_from(x.magnitude()).map_err(|_| unfit("an exponent beyond 2^31"))?;
                let head = [x.mantissa().signum() as u32, magnitude as u32];
                self.tag(tag::BIGFLOAT)?.count(x.bits() as usize).words(&head).mantissa(x);
            }
            Value::Complex(z) => self.compound(tag::COMPLEX, [&z.re, &z.im])?,
            Value::Poly(poly) => self.polynomial(&recursive::in_order(poly))?,
            Value::Frac(frac) => self.compound(tag::QUOTIENT, [&frac.num, &frac.den])?,
            Value::List(list) => self.list(&list.to_vec())?,
            Value::Matrix(matrix) if self.rules.matrix_as_list => {
                self.list(&matrix.to_rows().into_iter().map(Value::list).collect::<Vec<_>>())?
            }
            Value::Str(bytes) => _ = self.tag(tag::STRING)?.string(bytes),
            Value::Dist(dist) if dist.head().1 == 0 => self.distributed(dist)?,
            Value::Dist(_) => return Err(unfit("an element of a free module")),
            Value::UInt(word) => _ = self.tag(tag::INT32)?.words(&[*word]),
            Value::Bytes(bytes) => _ = self.tag(tag::BYTES)?.string(&bytes.borrow()),
            Value::Quote(quote) => self.quote(quote)?,
            _ if let Some(report) = value.as_object::<Report>() => {
                self.compound(if report.is_error { tag::ERROR } else { tag::MATHCAP }, [&report.content])?
            }
            _ => return Err(unfit(value.kind())),
        }
        Ok(())
    }

    fn polynomial(&mut self, poly: &Poly) -> Result<()> {
        self.tag(tag::RECURSIVE)?;
        self.tag(tag::LIST)?.count(poly.vars().len());
        poly.vars().iter().try_for_each(|var| self.variable(var))?;
        self.terms(Part::whole(poly))
    }

    /// A form is a tree, whose attributes end with the orders of its derivatives if there are any.
    fn variable(&mut self, var: &Var) -> Result<()> {
        let Some(form) = var.form() else { return self.compound(tag::INDETERMINATE, [&Value::from(&*var.name)]) };
        let orders = if form.orders.iter().any(|&order| order > 0) { &form.orders[..] } else { &[] };
        self.tree(&var.name, "function", orders)?;
        self.list(&form.args)
    }

    fn terms(&mut self, part: Part) -> Result<()> {
        match part.node() {
            Node::Number(coeff) => self.value(&coeff),
            Node::Powers(powers) => descend(|| {
                self.tag(tag::POWERS)?.count(powers.clone().count()).count(powers.place());
                for (exponent, coeff) in powers {
                    let exponent = i32::try_from(exponent).map_err(|_| unfit("an exponent beyond 2^31"))?;
                    self.out.put(&exponent.to_be_bytes());
                    self.terms(coeff)?;
                }
                Ok(())
            }),
        }
    }

    fn distributed(&mut self, dist: &Dist) -> Result<()> {
        self.tag(tag::DISTRIBUTED)?.count(dist.coeffs().len());
        self.tag(tag::GENERIC_RING)?;
        for (exps, _, coeff) in dist.terms() {
            self.tag(tag::MONOMIAL)?.count(exps.len());
            for exponent in exps {
                self.out.put(&exponent.to_be_bytes());
            }
            self.values([coeff])?;
        }
        Ok(())
    }

    /// A tree up to the list of its leaves.
    fn tree(&mut self, name: &str, sort: &str, orders: &[u32]) -> Result<()> {
        let attributes = ["asir".into(), sort.into()].into_iter().chain(orders.iter().copied().map(Value::UInt));
        self.compound(tag::TREE, [&name.into(), &Value::list(attributes)])
    }

    fn quote(&mut self, quote: &Quote) -> Result<()> {
        match quote {
            Quote::Value(value) => return self.values([value]),
            Quote::List(_) => {}
            Quote::Variable(name, _) => self.tree(name, "variable", &[])?,
            Quote::Call(name, _) => self.tree(name, "function", &[])?,
            Quote::Binary(..) | Quote::Nary(..) => self.tree(quote.label(), "b_op", &[])?,
            Quote::Minus(_) => self.tree("-", "u_op", &[])?,
            Quote::Not(_) => self.tree("!", "u_op", &[])?,
            Quote::Group(_) => self.tree("()", "u_op", &[])?,
            _ => return Err(unfit("this quoted expression")),
        }
        let leaves = quote.children();
        self.tag(tag::LIST)?.count(leaves.len());
        leaves.into_iter().try_for_each(|leaf| descend(|| self.quote(leaf)))
    }
}

/// The sign of the length is that of the number.
#[inline]
fn integer<'a>(out: &'a mut Writer, n: &Int) -> &'a mut Writer {
    out.put(&(n.signum() as i32 * length(n) as i32).to_be_bytes()).digits(n)
}
