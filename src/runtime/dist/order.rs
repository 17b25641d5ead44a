//! The current term order, and the settings that shape it.

use std::cell::RefCell;
use std::rc::Rc;

use crate::algebra::groebner::{ModuleOrder, OrderKind, TermOrder};

/// An order on monomials as a script names it. Some depend on the number of variables and on the settings.
#[derive(Clone, Debug, PartialEq)]
pub enum NamedOrder {
    Fixed(TermOrder),
    /// Orders 3 to 5: one block of all variables but the last.
    LastApart(OrderKind),
    /// Orders 6 to 8: one block of the first `dp_nelim` variables, then order 0.
    FirstApart(OrderKind),
    /// Order 9: the degree in the first `dp_nelim` variables, then order 0.
    EliminateFirst,
    /// Order 10: the degree in the last `dp_nelim` variables, the degree, then the exponents from the last.
    EliminateLast,
    /// Order 11: the degree, the weight `(-w, w)` of `dp_weyl_set_weight`, then order 0.
    WeylWeight,
    /// Order 12: order 0 with each variable next to its derivation.
    Zigzag,
    /// Order 13: as order 11, with order 12 for the ties.
    WeylWeightZigzag,
}

impl Default for NamedOrder {
    fn default() -> Self {
        NamedOrder::Fixed(TermOrder::default())
    }
}

#[derive(Clone, Debug, Default)]
pub struct OrderSettings {
    pub named: NamedOrder,
    pub module: ModuleOrder,
    /// The degrees of the variables.
    pub weights: Vec<i64>,
    /// Weight rows that come before the order.
    pub top_rows: Vec<Vec<i64>>,
    pub weyl_weights: Vec<i64>,
    pub eliminated: usize,
}

impl OrderSettings {
    /// What `named` means for `nvars` variables, without the top rows and the module order.
    pub fn resolve(&self, named: &NamedOrder, nvars: usize) -> TermOrder {
        let row = |entry: &dyn Fn(usize) -> i64| (0..nvars).map(entry).collect::<Vec<i64>>();
        let degree = || row(&|var| self.weights.get(var).copied().unwrap_or(1));
        let two_blocks = |kind, len| TermOrder::blocks(vec![(kind, len), (OrderKind::GradedReverseLex, nvars - len)]);
        let unit = |unit: usize, sign: i64| row(&|var| if var == unit { sign } else { 0 });
        let pairs = nvars / 2;
        let zigzag = (0..pairs).rev().flat_map(|var| [unit(pairs + var, -1), unit(var, -1)]);
        let order = match named {
            NamedOrder::Fixed(order) => order.clone(),
            NamedOrder::LastApart(kind) => two_blocks(*kind, nvars.saturating_sub(1)),
            NamedOrder::FirstApart(kind) => {
                let count = self.eliminated.min(nvars);
                // The degree in the first block is never weighted.
                let rows: Vec<_> = match kind {
                    _ if self.weights.is_empty() => return two_blocks(*kind, count),
                    OrderKind::Lex => return two_blocks(*kind, count).with_weights(self.weights.clone()),
                    OrderKind::GradedLex => (0..count).map(|var| unit(var, 1)).collect(),
                    OrderKind::GradedReverseLex => (0..count).rev().map(|var| unit(var, -1)).collect(),
                };
                TermOrder::matrix(rows).after_row(row(&|var| (var < count).into()))
            }
            NamedOrder::EliminateFirst => TermOrder::matrix(vec![row(&|var| (var < self.eliminated).into())]),
            NamedOrder::EliminateLast => {
                let first = [row(&|var| (nvars - var <= self.eliminated).into()), degree()];
                let units = (0..nvars).rev().map(|var| unit(var, 1));
                TermOrder::matrix(first.into_iter().chain(units).collect())
            }
            NamedOrder::WeylWeight => TermOrder::matrix(vec![degree(), self.weyl_row(nvars)]),
            NamedOrder::Zigzag => TermOrder::matrix(zigzag.collect()).after_row(degree()),
            NamedOrder::WeylWeightZigzag => {
                TermOrder::matrix(zigzag.collect()).after_rows(&[degree(), self.weyl_row(nvars)])
            }
        };
        order.with_weights(self.weights.clone())
    }

    /// The weight `(-w, w)`, with 0 for `h`.
    fn weyl_row(&self, nvars: usize) -> Vec<i64> {
        let w = (0..nvars / 2).map(|var| self.weyl_weights.get(var).copied().unwrap_or(0));
        w.clone().map(|w| -w).chain(w).chain([0]).take(nvars).collect()
    }
}

#[derive(Default)]
struct Current {
    settings: OrderSettings,
    /// The order for the number of variables last asked for.
    resolved: Option<(usize, Rc<TermOrder>)>,
}

/// An interpreter's current order, which its distributed polynomials share.
#[derive(Clone, Default)]
pub struct SharedOrder(Rc<RefCell<Current>>);

impl SharedOrder {
    pub fn get(&self, nvars: usize) -> Rc<TermOrder> {
        let Current { settings, resolved } = &mut *self.0.borrow_mut();
        let (_, order) = resolved.take().filter(|(known, _)| *known == nvars).unwrap_or_else(|| {
            let order = settings.resolve(&settings.named, nvars).with_module(settings.module.clone());
            (nvars, Rc::new(order.after_rows(&settings.top_rows)))
        });
        *resolved = Some((nvars, order.clone()));
        order
    }

    pub fn read<T>(&self, read: impl FnOnce(&OrderSettings) -> T) -> T {
        read(&self.0.borrow().settings)
    }

    pub fn change(&self, change: impl FnOnce(&mut OrderSettings)) {
        let mut current = self.0.borrow_mut();
        current.resolved = None;
        change(&mut current.settings);
    }
}
