//! Zassenhaus's method with one large prime, and Kronecker's substitution.

use crate::algebra::{Int, ZMPoly, ZPoly, control};

fn reduce(f: &ZPoly, p: &Int) -> ZPoly {
    ZPoly::new(
        f.coeffs()
            .iter()
            .map(|c| {
                let r = c.modulo(p);
                if &r << 1 > *p { r - p } else { r }
            })
            .collect(),
    )
}
fn monic(f: &ZPoly, p: &Int) -> ZPoly {
    reduce(&(f * ZPoly::constant(f.lead().inverse_mod(p).unwrap_or(Int::ONE))), p)
}
fn gcd(a: &ZPoly, b: &ZPoly, p: &Int) -> ZPoly {
    let b = monic(&reduce(b, p), p);
    if b.is_zero() { a.clone() } else { gcd(&b, &a.pseudo_div_rem(&b).1, p) }
}
fn power(a: &ZPoly, e: &Int, f: &ZPoly, p: &Int) -> ZPoly {
    (0..e.bits()).rev().fold(ZPoly::one(), |r, bit| {
        let r = if (e >> bit).is_odd() { &r * &r * a } else { &r * &r };
        reduce(&r.pseudo_div_rem(f).1, p)
    })
}
fn subsets<P: Clone>(mut f: P, mut parts: Vec<ZPoly>, test: impl Fn(&P, ZPoly) -> Option<(P, P)>) -> Vec<P> {
    let (mut out, mut size) = (Vec::new(), 1);
    'sizes: while 2 * size as usize <= parts.len() {
        for mask in (1u64..1 << parts.len()).filter(|m| m.count_ones() == size) {
            control::checkpoint();
            let product = (0..parts.len()).filter(|i| mask >> i & 1 == 1).fold(ZPoly::one(), |g, i| g * &parts[i]);
            if let Some((g, rest)) = test(&f, product) {
                out.push(g);
                f = rest;
                parts = (0..parts.len()).filter(|i| mask >> i & 1 == 0).map(|i| parts[i].clone()).collect();
                continue 'sizes;
            }
        }
        size += 1;
    }
    out.push(f);
    out
}
pub fn split_dense(f: ZPoly) -> Vec<ZPoly> {
    let mut p = &Int::ONE << (2 * f.max_bits() + f.len() as u64 + 12);
    p += &Int::ONE;
    while num_bigint::BigInt::from(3).modpow(&p.big(), &p.big()) != 3.into()
        || gcd(&monic(&f, &p), &f.derivative(), &p).degree() > 0
    {
        p += &Int::new(2);
    }
    let x = ZPoly::from_i64s(&[0, 1]);
    let (mut rest, mut h, mut d, mut parts) = (monic(&f, &p), x.clone(), 0, Vec::new());
    while rest.degree() > 0 {
        d += 1;
        if 2 * d > rest.degree() {
            parts.push(rest);
            break;
        }
        h = power(&h, &p, &rest, &p);
        let mut stack = vec![gcd(&rest, &(&h - &x), &p)];
        rest = reduce(&rest.pseudo_div_rem(&stack[0]).0, &p);
        let mut c = 0;
        while let Some(g) = stack.pop() {
            if g.degree() == d {
                parts.push(g);
            } else if g.degree() > 0 {
                c += 1;
                let u =
                    gcd(&g, &(power(&ZPoly::from_i64s(&[c, 1]), &(&p.pow(d as u64) >> 1), &g, &p) - ZPoly::one()), &p);
                stack.extend([reduce(&g.pseudo_div_rem(&u).0, &p), u]);
            }
        }
    }
    subsets(f, parts, |f, g| {
        let g = reduce(&(g * ZPoly::constant(f.lead().clone())), &p).normalized();
        f.exact_div(&g).map(|rest| (g, rest))
    })
}
pub fn split_sparse(f: ZMPoly) -> Vec<ZMPoly> {
    let radix: Vec<u64> = f.degrees().iter().map(|d| d + 1).collect();
    let terms = f.terms().map(|(e, c)| ([e.iter().zip(&radix).fold(0, |k, (e, r)| k * r + e)], c.clone()));
    let image = super::univariate(&ZMPoly::from_terms(1, terms).to_dense(0)).factors;
    let parts = image.into_iter().flat_map(|(g, e)| std::iter::repeat_n(g, e as usize)).collect();
    subsets(f, parts, |f, g| {
        let digits = |mut k: u64| {
            let mut e = radix.clone();
            for r in e.iter_mut().rev() {
                (*r, k) = (k % *r, k / *r);
            }
            e
        };
        let g =
            ZMPoly::from_terms(f.nvars(), g.coeffs().iter().enumerate().map(|(k, c)| (digits(k as u64), c.clone())));
        f.exact_div(&g).map(|rest| (g, rest))
    })
}
