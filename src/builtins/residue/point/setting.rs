//! Reading equations, numerators and points as rational functions of the coordinates and of generic parameters.

use crate::algebra::ideal::Ratio;
use crate::builtins::residue::input::{self, show};
use crate::runtime::poly::{Frac, fraction_parts, variables};
use crate::runtime::{Args, Error, Poly, Result, Value, Var, VarKind};

/// Argument `index` as the list of coordinates.
pub fn coordinates(args: &Args, index: usize) -> Result<Vec<Var>> {
    let vars = args.vars(index)?;
    if vars.is_empty() { Err(args.expected(index, "a list of at least one variable")) } else { Ok(vars) }
}

/// Whether a variable satisfies no equation. That is not so for `2^(1/2)`, or for `sin(a)` beside `cos(a)`.
pub fn is_generic(var: &Var) -> bool {
    match &var.kind {
        VarKind::Plain | VarKind::Undetermined => true,
        VarKind::Form(form) => form.args.is_empty(),
        VarKind::Root(_) => false,
    }
}

/// The variables of one call.
pub struct Setting {
    /// The coordinates, then the others.
    pub vars: Vec<Var>,
    /// The number of coordinates.
    pub nmain: usize,
}

impl Setting {
    /// The parameters are the other variables of `values`.
    pub fn new(mut vars: Vec<Var>, values: &[Value]) -> Setting {
        let nmain = vars.len();
        let parameters: Vec<Var> = variables(values).into_iter().filter(|var| !vars.contains(var)).collect();
        vars.extend(parameters);
        Setting { vars, nmain }
    }

    /// The first coordinate that occurs in `value`, even inside a function.
    pub fn coordinate_in(&self, value: &Value) -> Option<Var> {
        let mut pending = variables([value]);
        while let Some(var) = pending.pop() {
            if self.vars[..self.nmain].contains(&var) {
                return Some(var);
            }
            pending.extend(var.form().map(|form| variables(&form.args)).unwrap_or_default());
        }
        None
    }

    /// Refuses the variables of `value` that can be neither a coordinate nor a parameter.
    /// With `any_constant`, a number such as `2^(1/2)` may stand for a parameter.
    fn check(&self, value: &Value, name: &str, any_constant: bool) -> Result<()> {
        for var in variables([value]).iter().filter(|var| !is_generic(var) && !self.vars[..self.nmain].contains(var)) {
            if let Some(coordinate) = self.coordinate_in(&var.into()) {
                let (form, coordinate) = (show(var), show(&coordinate));
                return Err(Error::new(format!("{name} has {form}, which is not a rational function of {coordinate}"))
                    .hint("only point_residue takes an analytic function, as its numerator"));
            } else if !any_constant {
                return Err(Error::new(format!("{name} has {}, which is not a generic parameter", show(var)))
                    .hint("put a variable for it; for an algebraic number, add that variable and its equation"));
            }
        }
        Ok(())
    }

    /// `name` says where the value came from. With `is_linear`, any constant may occur in its numerator.
    pub fn ratio(&self, value: &Value, name: &str, is_linear: bool) -> Result<Ratio> {
        let (num, den) = fraction_parts(value);
        let [top, bottom] = [num, &den].map(|part| input::exact(part, &self.vars, name));
        let ratio = Ratio::from(top?).over(&bottom?.into());
        self.check(num, name, is_linear)?;
        self.check(&den, name, false)?;
        Ok(ratio)
    }

    /// The entries of argument `index`, which must be what `is_allowed` accepts and `what` describes.
    fn entries(
        &self,
        args: &Args,
        index: usize,
        what: &str,
        is_allowed: impl Fn(&Ratio) -> bool,
    ) -> Result<Vec<Ratio>> {
        let read = |(item, place): (&Value, usize)| {
            let name = format!("entry {place} of argument {}", index + 1);
            let fault = || Error::new(format!("{name} must be {what}, but it is {}", item.brief()));
            Some(self.ratio(item, &name, false)?).filter(&is_allowed).ok_or_else(fault)
        };
        args.items(index)?.iter().zip(1..).map(read).collect()
    }

    pub fn equations(&self, args: &Args, index: usize) -> Result<Vec<Ratio>> {
        let is_polynomial = |f: &Ratio| (0..self.nmain).all(|var| !f.den().has_variable(var));
        self.entries(args, index, "a polynomial in the variables", is_polynomial)
    }

    pub fn point(&self, args: &Args, index: usize) -> Result<Vec<Ratio>> {
        let is_constant =
            |a: &Ratio| (0..self.nmain).all(|var| !a.den().has_variable(var) && !a.num().num().has_variable(var));
        let point = self.entries(args, index, "free of the variables", is_constant)?;
        if point.len() != self.nmain {
            return Err(Error::new(format!("the point must have {} coordinates, not {}", self.nmain, point.len())));
        }
        Ok(point)
    }

    /// In the form that `red` gives.
    pub fn value(&self, ratio: &Ratio) -> Value {
        let num = Poly::rational(&self.vars, ratio.num().clone());
        if ratio.den().is_constant() {
            num
        } else {
            Frac::uncancelled(num, Poly::integral(&self.vars, ratio.den().clone()))
        }
    }
}
