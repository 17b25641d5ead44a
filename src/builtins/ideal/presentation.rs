//! Generators and variables as the arguments of a built-in give them.

use crate::algebra::ZMPoly;
use crate::algebra::groebner::TermOrder;
use crate::algebra::ideal::Quotient;
use crate::runtime::poly::{fraction_parts, to_qmpoly, variables};
use crate::runtime::{Args, Interp, Poly, Result, Value, Var};

/// An ideal by generators over the integers.
pub struct Presentation {
    /// The listed variables, and then all others, which are parameters.
    pub vars: Vec<Var>,
    /// The number of listed variables.
    pub nmain: usize,
    pub polys: Vec<ZMPoly>,
}

impl Presentation {
    /// The generators in the first argument, for the variables in argument `listed`. Parameters are sought in `scope`.
    pub fn new(args: &Args, listed: usize, scope: &[Value]) -> Result<Presentation> {
        let mut vars = args.vars(listed)?;
        let nmain = vars.len();
        vars.extend(variables(scope).into_iter().filter(|var| !vars.contains(var)).collect::<Vec<_>>());
        let mut ideal = Presentation { vars, nmain, polys: Vec::new() };
        ideal.polys = ideal.generators(args, 0)?;
        Ok(ideal)
    }

    /// The usual first two arguments.
    pub fn read(args: &Args) -> Result<Presentation> {
        Presentation::new(args, 1, &args[..1])
    }

    /// The non-zero polynomials of an argument, without their denominators.
    pub fn generators(&self, args: &Args, index: usize) -> Result<Vec<ZMPoly>> {
        let numerator = |value: &Value| {
            let (num, den) = fraction_parts(value);
            to_qmpoly(&den, &self.vars[self.nmain..])?;
            Some(to_qmpoly(num, &self.vars)?.num().clone())
        };
        let all = |list: &Value| list.items()?.iter().filter(|item| !item.is_zero()).map(numerator).collect();
        args.read(index, "a list of polynomials with rational coefficients", all)
    }

    pub fn has_parameters(&self) -> bool {
        self.vars.len() > self.nmain
    }

    pub fn listed<'a>(&self, polys: impl IntoIterator<Item = &'a ZMPoly>) -> Value {
        Value::list(polys.into_iter().map(|poly| Poly::integral(&self.vars, poly.clone())))
    }

    /// The term order of the third argument, which also becomes the current one.
    pub fn order(&self, it: &mut Interp, args: &Args) -> Result<TermOrder> {
        it.call_named("dp_ord", std::slice::from_ref(args.read(2, "a term order", Some)?))?;
        let order = TermOrder::clone(&it.term_order.get(self.nmain));
        it.term_order.read(|settings| settings.resolve(&settings.named, self.nmain)).check_fits(self.nmain)?;
        if order.is_well_order(self.nmain) {
            Ok(order)
        } else {
            Err(args.expected(2, "an order in which 1 is the least monomial"))
        }
    }

    /// The quotient algebra, if the generators are a Groebner basis for `order` or can be made one.
    pub fn algebra(&self, args: &Args, order: &TermOrder) -> Result<Quotient> {
        if self.has_parameters() {
            return Err(args.expected(0, "a list of polynomials in the listed variables only"));
        }
        Ok(Quotient::of_basis(self.nmain, &self.polys, order)?)
    }
}
