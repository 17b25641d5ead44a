//! A standard basis of `I + m^N` for the local degree order, one degree after another.
//!
//! Modulo `m^N` there are finitely many monomials, so plain division ends and Buchberger's algorithm applies. If some
//! degree `D < N` has no standard monomial, then `m^D` lies in `I + m^(D+1)`, and so in the local ideal of `I` by
//! Nakayama's lemma. The basis then describes the local algebra itself, and the origin is proved to be isolated.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};
use std::rc::Rc;

use super::coefficients::{Accumulator, Coefficients, Sparse};
use super::monomials::{Monomial, Numbering, Terms};
use crate::algebra::{MPoly, control};

/// The rule that replaces `lead` by `tail`.
struct Rule<C> {
    lead: Monomial,
    tail: Terms<C>,
}

/// A multiple of a rule: the numbers of the monomials of its tail, as far as their degree is below `N`.
#[derive(Clone)]
pub struct Multiple {
    rule: usize,
    pub monomials: Rc<[usize]>,
}

/// Something that must reduce to zero.
enum Task<K: Coefficients> {
    Pair(usize, usize),
    Series(Sparse<K>),
}

pub struct StandardBasis<K: Coefficients> {
    field: K,
    /// `N`, and `D` once that is known.
    pub bound: u32,
    pub numbering: Numbering,
    rules: Vec<Rule<K::Element>>,
    /// By the number of a monomial, the multiple that replaces it.
    reducers: Vec<Option<Multiple>>,
    /// By their least degree.
    tasks: BTreeMap<u32, Vec<Task<K>>>,
    sum: Accumulator<K>,
    /// The standard monomials found so far, ascending.
    pub standard: Vec<Monomial>,
    /// A count of the terms handled.
    pub work: u64,
    /// Whether a degree without standard monomials was reached.
    pub is_closed: bool,
}

impl<K: Coefficients> StandardBasis<K> {
    /// Works up to the degree `N = bound`, or until there are more than `most` standard monomials.
    pub fn new(field: K, nvars: usize, generators: &[MPoly<K::Element>], bound: u32, most: usize) -> Self {
        let (numbering, rules, reducers, tasks, standard) = Default::default();
        let (sum, work, is_closed) = (Accumulator::new(field), 0, false);
        let mut basis = Self { field, bound, numbering, rules, reducers, tasks, sum, standard, work, is_closed };
        for generator in generators {
            let terms = Monomial::terms_below(generator, bound).into_iter();
            let series = terms.map(|(monomial, coeff)| (basis.numbering.number(monomial), coeff)).collect();
            basis.postpone(series);
        }
        let mut layer = vec![Monomial::one(nvars)];
        for degree in 0..bound {
            control::checkpoint();
            for task in basis.tasks.remove(&degree).unwrap_or_default() {
                basis.perform(task, degree);
            }
            basis.work += (layer.len() * (basis.rules.len() + 8 * nvars)) as u64;
            layer.retain(|monomial| !basis.rules.iter().any(|rule| rule.lead.divides(monomial)));
            if layer.is_empty() {
                (basis.bound, basis.is_closed) = (degree, true);
                break;
            }
            control::reserve(100.0 * (layer.len() * nvars) as f64);
            let next = layer.iter().flat_map(Monomial::successors).collect();
            basis.standard.extend(std::mem::replace(&mut layer, next));
            if basis.standard.len() > most {
                break;
            }
            layer.sort_unstable();
            layer.dedup();
        }
        basis
    }

    fn degree(&self, number: usize) -> u32 {
        self.numbering.monomials[number].degree()
    }

    fn postpone(&mut self, series: Sparse<K>) {
        if let Some(least) = series.iter().map(|&(number, _)| self.degree(number)).min() {
            self.tasks.entry(least).or_default().push(Task::Series(series));
        }
    }

    fn multiple(&mut self, rule: usize, lead: &Monomial) -> Multiple {
        let factor = lead.over(&self.rules[rule].lead);
        let products = self.rules[rule].tail.iter().map(|(monomial, _)| monomial.times(&factor));
        let kept = products.take_while(|product| product.degree() < self.bound);
        Multiple { rule, monomials: kept.map(|product| self.numbering.number(product)).collect() }
    }

    /// The coefficients that go with the monomials of a multiple.
    pub fn coefficients(&self, multiple: &Multiple) -> impl Iterator<Item = &K::Element> {
        self.rules[multiple.rule].tail.iter().map(|(_, coeff)| coeff)
    }

    /// What replaces the monomial of this number; `None` if it is standard so far.
    pub fn reducer(&mut self, number: usize) -> Option<Multiple> {
        self.reducers.resize(self.numbering.monomials.len(), None);
        if self.reducers[number].is_none() {
            let monomial = self.numbering.monomials[number].clone();
            let usable = (0..self.rules.len()).filter(|&rule| self.rules[rule].lead.divides(&monomial));
            let shortest = usable.min_by_key(|&rule| self.rules[rule].tail.len())?;
            self.reducers[number] = Some(self.multiple(shortest, &monomial));
        }
        self.reducers[number].clone()
    }

    /// Buchberger's chain criterion.
    fn is_redundant(&self, first: usize, second: usize, lcm: &Monomial) -> bool {
        let is_proper = |rule: usize, lead: &Monomial| self.rules[rule].lead.lcm(lead) != *lcm;
        let mut between = self.rules.iter().filter(|rule| rule.lead.divides(lcm));
        between.any(|rule| is_proper(first, &rule.lead) && is_proper(second, &rule.lead))
    }

    fn series(&mut self, task: Task<K>) -> Sparse<K> {
        let (first, second) = match task {
            Task::Series(series) => return series,
            Task::Pair(first, second) => (first, second),
        };
        let lcm = self.rules[first].lead.lcm(&self.rules[second].lead);
        if self.is_redundant(first, second, &lcm) {
            return Vec::new();
        }
        for (rule, sign) in [(first, self.field.one()), (second, self.field.negated(&self.field.one()))] {
            let multiple = self.multiple(rule, &lcm);
            for (&number, (_, coeff)) in multiple.monomials.iter().zip(&self.rules[rule].tail) {
                self.sum.add(number, &sign, coeff);
            }
        }
        self.sum.drain()
    }

    /// Reduces the terms of the given degree. If some remain they lead a new rule; if not, the rest waits its turn.
    fn perform(&mut self, task: Task<K>, degree: u32) {
        let series = self.series(task);
        self.sum.add_multiple(&self.field.one(), &series);
        let entry = |numbering: &Numbering, number: usize| {
            let monomial = &numbering.monomials[number];
            (monomial.degree() == degree).then(|| Reverse((monomial.clone(), number)))
        };
        let mut pending: BinaryHeap<_> = series.iter().filter_map(|term| entry(&self.numbering, term.0)).collect();
        let mut terms = Vec::new();
        while let Some(Reverse((monomial, number))) = pending.pop() {
            control::checkpoint();
            let Some(factor) = self.sum.remove(number) else { continue };
            let Some(multiple) = self.reducer(number) else {
                terms.push((monomial, factor));
                continue;
            };
            self.work += 8 + multiple.monomials.len() as u64;
            for (&number, (_, coeff)) in multiple.monomials.iter().zip(&self.rules[multiple.rule].tail) {
                if self.sum.add(number, &factor, coeff) {
                    pending.extend(entry(&self.numbering, number));
                }
            }
        }
        let rest = self.sum.drain();
        if terms.is_empty() {
            return self.postpone(rest);
        }
        terms.extend(rest.into_iter().map(|(number, coeff)| (self.numbering.monomials[number].clone(), coeff)));
        terms.sort_by(|a, b| a.0.cmp(&b.0));
        self.admit(terms);
    }

    /// No lead divides another, since the degrees ascend. So each new pair belongs to a later degree.
    fn admit(&mut self, mut tail: Terms<K::Element>) {
        let (lead, head) = tail.remove(0);
        let scale = self.field.negated(&self.field.inverse(&head));
        tail.iter_mut().for_each(|(_, coeff)| *coeff = self.field.times(coeff, &scale));
        for (earlier, rule) in self.rules.iter().enumerate() {
            let degree = rule.lead.lcm(&lead).degree();
            if degree < self.bound && degree < rule.lead.degree() + lead.degree() {
                self.tasks.entry(degree).or_default().push(Task::Pair(earlier, self.rules.len()));
            }
        }
        self.rules.push(Rule { lead, tail });
    }
}
