//! The questions about one point.

use super::setting::{self, Setting};
use super::taylor;
use crate::builtins::residue::input;
use crate::residue::point::check_square;
use crate::residue::point::local::Germ;
use crate::runtime::{Args, Error, Interp, Result, Value};

/// The arguments `Fs,Vars,Point` from `index` on.
fn germ(args: &Args, index: usize, is_square: bool) -> Result<(Setting, Germ)> {
    let setting = Setting::new(setting::coordinates(args, index + 1)?, args);
    let equations = setting.equations(args, index)?;
    if is_square {
        check_square(equations.len(), setting.nmain)?;
    }
    let germ = Germ::new(&equations, setting.point(args, index + 2)?)?;
    Ok((setting, germ))
}

pub fn multiplicity(_: &mut Interp, args: &Args) -> Result<Value> {
    input::only_options(args, &[])?;
    Ok(germ(args, 0, false)?.1.multiplicity().into())
}

pub fn cohomology(_: &mut Interp, args: &Args) -> Result<Value> {
    let (setting, germ) = germ(args, 0, true)?;
    if germ.multiplicity() == 0 {
        return Err(Error::new("the point is not a common zero of the equations"));
    }
    let mut class = germ.class()?;
    class.retain(|(_, coeff)| !coeff.is_zero());
    class.sort_by(|a, b| a.0.exps().cmp(b.0.exps()));
    let orders = |exps: &[u32]| Value::list(exps.iter().map(|&e| Value::from(u64::from(e) + 1)));
    Ok(Value::list(class.iter().map(|(monomial, coeff)| Value::list([setting.value(coeff), orders(monomial.exps())]))))
}

pub fn point_residue(it: &mut Interp, args: &Args) -> Result<Value> {
    input::only_options(args, &[])?;
    let (phi, (setting, germ)) = (args.scalar(0)?, germ(args, 1, true)?);
    if taylor::is_needed(phi) {
        return taylor::residue(it, &setting, phi, &args.items(3)?, &germ.class()?);
    }
    Ok(setting.value(&germ.residue(&setting.ratio(phi, "argument 1", false)?)?))
}
