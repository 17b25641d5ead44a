//! Indeterminates in a message.
//!
//! Workers make variables independently, so numbers mean nothing to the receiver: a root goes by its defining
//! polynomial, and the variables of `uc()` are numbered anew. A result also lists all that its computation added to
//! the order. Results read one after another therefore leave the order that one interpreter would have reached.

use super::{Form, Tenure, Var, VarKind};
use crate::algebra::control;
use crate::runtime::travel::{Packer, Portable, Purpose, Unpacker, damaged, require};
use crate::runtime::{Interp, Result, Value};
use crate::syntax::ast::Name;

mod tag {
    pub const PLAIN: u64 = 0;
    pub const UNDETERMINED: u64 = 1;
    pub const NEW_UNDETERMINED: u64 = 2;
    pub const FORM: u64 = 3;
    pub const ROOT: u64 = 4;
    /// `t#n` from a saved file, which has no polynomial.
    pub const BARE_ROOT: u64 = 5;
    /// Added to the number of a variable that was written before.
    pub const KNOWN: u64 = 6;
}

/// How many variables `uc()` had made when a worker got its snapshot, and when it began the present item.
#[derive(Clone, Copy)]
pub struct Novelty {
    in_snapshot: usize,
    before_item: usize,
}

impl Interp {
    /// Starts to list the variables that join the order. `earlier` is what the last call returned, if there was one.
    pub fn watch_new_variables(&mut self, earlier: Option<Novelty>) -> Novelty {
        self.vars.added = Some(Vec::new());
        let before_item = self.vars.undetermined;
        Novelty { in_snapshot: earlier.map_or(before_item, |earlier| earlier.in_snapshot), before_item }
    }
}

impl Portable for Var {
    fn pack(&self, packer: &mut Packer) {
        if let Some(&number) = packer.vars.get(self) {
            packer.number(tag::KNOWN + number as u64);
            return;
        }
        let names_function = self.names_function.get() && packer.purpose != Purpose::Digest;
        let number = self.name.strip_prefix('_').and_then(|digits| digits.parse::<usize>().ok());
        match &self.kind {
            VarKind::Plain => packer.number(tag::PLAIN).put(&self.name).put(&names_function),
            VarKind::Undetermined => match packer.novelty.zip(number) {
                Some((novelty, number)) if number >= novelty.in_snapshot => {
                    packer.number(tag::NEW_UNDETERMINED).put(&number.checked_sub(novelty.before_item))
                }
                _ => packer.number(tag::UNDETERMINED).put(&self.name).put(&names_function),
            },
            VarKind::Form(form) => packer.number(tag::FORM).put(&self.name).put(&form.args).put(&form.orders),
            VarKind::Root(index) => match (packer.it.functions.catalogue.luggage.definition_of_root)(packer.it, *index)
            {
                Some(definition) => packer.number(tag::ROOT).put(&definition),
                None => packer.number(tag::BARE_ROOT).put(index),
            },
        };
        packer.vars.insert(self.clone(), packer.vars.len());
    }

    fn unpack(unpacker: &mut Unpacker) -> Result<Var> {
        let var = match unpacker.number()? {
            tag::PLAIN => unpacker.named_variable(VarKind::Plain)?,
            tag::UNDETERMINED => unpacker.named_variable(VarKind::Undetermined)?,
            tag::NEW_UNDETERMINED => match unpacker.get::<Option<usize>>()? {
                Some(ordinal) => {
                    let number = unpacker.undetermined.clone().nth(ordinal);
                    unpacker.it.vars.named(&format!("_{}", number.ok_or_else(|| damaged("expected a variable"))?))
                }
                // The worker kept it from an earlier item.
                None => unpacker.it.vars.undetermined(),
            },
            tag::FORM => {
                let (name, args, orders): (Name, Vec<Value>, Vec<u32>) = unpacker.get()?;
                let has_operands = &*name != "pow" || args.len() == 2;
                require(has_operands && args.len() == orders.len() && args.iter().all(Value::is_scalar), "a form")?;
                unpacker.it.vars.form(&name, Form { args, orders })
            }
            tag::ROOT => {
                let definition = unpacker.get()?;
                let root = (unpacker.it.functions.catalogue.luggage.root_of)(unpacker.it, &definition)?;
                root.ok_or_else(|| damaged("expected the polynomial of a root"))?
            }
            tag::BARE_ROOT => {
                let index = unpacker.checked("the number of a root", |&index: &usize| u16::try_from(index).is_ok())?;
                unpacker.it.vars.root(index)
            }
            known => {
                let var = usize::try_from(known - tag::KNOWN).ok().and_then(|number| unpacker.vars.get(number));
                return var.cloned().ok_or_else(|| damaged("expected a variable"));
            }
        };
        unpacker.vars.push(var.clone());
        Ok(var)
    }
}

impl Packer<'_> {
    /// Writes what has joined the order since [`Interp::watch_new_variables`].
    pub fn new_variables(&mut self, novelty: Novelty) -> &mut Self {
        self.novelty = Some(novelty);
        let mut added = self.it.vars.added.take().unwrap_or_default();
        added.retain(|var| !var.retired.get());
        let made = self.it.vars.undetermined - novelty.before_item;
        self.put(&made).put(&added)
    }

    /// The roots come first, so that the receiver gives them the same numbers.
    pub(in crate::runtime) fn variable_order(&mut self) -> &mut Self {
        let vars = &self.it.vars;
        let entry = |var: &Var| (var.clone(), var.retired.get(), var.tenure.get() == Tenure::Permanent);
        let (roots, order) = (vars.roots.clone(), Vec::from_iter(vars.order.iter().map(entry)));
        let counts = (vars.undetermined, vars.made);
        self.put(&roots).put(&order).put(&counts)
    }
}

impl Unpacker<'_> {
    fn named_variable(&mut self, kind: VarKind) -> Result<Var> {
        let (name, names_function): (Name, bool) = self.get()?;
        let var = self.it.vars.find(&name).unwrap_or_else(|| self.it.vars.append(&name, kind));
        if names_function {
            var.mark_as_function();
        }
        Ok(var)
    }

    /// Adds to the order what [`Packer::new_variables`] wrote.
    pub fn new_variables(&mut self) -> Result<()> {
        let (first, made) = (self.it.vars.undetermined, self.get::<u32>()?);
        self.undetermined = first..first + made as usize;
        self.it.vars.undetermined = self.undetermined.end;
        self.get::<Vec<Var>>().map(drop)
    }

    pub(in crate::runtime) fn variable_order(&mut self) -> Result<()> {
        let (_roots, entries): (Vec<Var>, Vec<(Var, bool, bool)>) = self.get()?;
        self.it.vars.put_first(&Vec::from_iter(entries.iter().map(|(var, ..)| var.clone())));
        for (var, is_retired, is_permanent) in entries {
            control::checkpoint();
            var.retired.set(is_retired);
            var.tenure.set(if is_permanent { Tenure::Permanent } else { Tenure::Recent });
        }
        (self.it.vars.undetermined, self.it.vars.made) = self.get()?;
        Ok(())
    }
}
