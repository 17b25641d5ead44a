//! Numbers, collections, polynomials without names, and settings in a message.

use std::path::PathBuf;
use std::rc::Rc;

use super::{Packer, Portable, Unpacker, damaged, portable, require};
use crate::algebra::float::{BigFloat, Rounding};
use crate::algebra::groebner::{ModuleOrder, OrderKind, TermOrder};
use crate::algebra::mpoly::MAX_EXPONENT;
use crate::algebra::{Int, MPoly, QMPoly, Ring, control};
use crate::runtime::dist::{NamedOrder, OrderSettings};
use crate::runtime::print::{Style, descend};
use crate::runtime::{Result, Settings};
use crate::syntax::ast::Name;
use crate::syntax::{FileParts, Location, Unit, UnitParts};

/// Makes a type [`Portable`] as another one; the way back gives `None` for what is not `$what`.
macro_rules! portable_as {
    ($($type:ty as $plain:ty, $what:literal: $there:expr, $back:expr;)*) => {$(
        impl Portable for $type {
            #[inline]
            fn pack(&self, packer: &mut Packer) {
                let there: fn(&$type) -> $plain = $there;
                packer.put(&there(self));
            }

            #[inline]
            fn unpack(unpacker: &mut Unpacker) -> Result<Self> {
                let back: fn($plain) -> Option<$type> = $back;
                back(unpacker.get()?).ok_or_else(|| damaged(concat!("expected ", $what)))
            }
        }
    )*};
}

const ORDER_KINDS: [OrderKind; 3] = [OrderKind::GradedReverseLex, OrderKind::GradedLex, OrderKind::Lex];

portable_as! {
    usize as u64, "a size": |&n| n as u64, |n| n.try_into().ok();
    u32 as u64, "a word": |&n| n.into(), |n| n.try_into().ok();
    bool as u64, "0 or 1": |&truth| truth.into(), |n| (n < 2).then_some(n == 1);
    // The sign is the lowest bit, so that small negative numbers are short too.
    i64 as u64, "a number": |&n| ((n << 1) ^ (n >> 63)) as u64, |n| Some((n >> 1) as i64 ^ -((n & 1) as i64));
    i32 as i64, "an exponent": |&n| n.into(), |n| n.try_into().ok();
    f64 as u64, "a double": |x| x.to_bits(), |bits| Some(f64::from_bits(bits));
    Name as String, "a name": |name| name.to_string(), |name| Some(name.into());
    PathBuf as String, "a path": |path| path.to_string_lossy().into(), |path| Some(path.into());
    Rounding as usize, "a rounding mode": |&mode| mode as usize, |n| Rounding::ALL.get(n).copied();
    OrderKind as usize, "a kind of order": |&kind| kind as usize, |n| ORDER_KINDS.get(n).copied();
    Location as (String, usize, String, String), "a place": Location::to_line, Location::from_line;
    Unit as UnitParts, "a source text": Unit::to_parts, Unit::from_parts;
}

portable!(FileParts { name, text, lines_before, joins });
portable!(UnitParts { text, files, origins, fallen });
portable!(Style { hex, real_digit, double_output, fortran_output, outputstyle, hideargs, print_quote });
portable!(Settings { style, bigfloat, evalef, cputime, load_path, prompt, colour });
portable!(OrderSettings { named, module, weights, top_rows, weyl_weights, eliminated });

impl Portable for u64 {
    #[inline]
    fn pack(&self, packer: &mut Packer) {
        packer.number(*self);
    }

    #[inline]
    fn unpack(unpacker: &mut Unpacker) -> Result<u64> {
        unpacker.number()
    }
}

impl Portable for String {
    fn pack(&self, packer: &mut Packer) {
        packer.bytes(self.as_bytes());
    }

    fn unpack(unpacker: &mut Unpacker) -> Result<String> {
        str::from_utf8(unpacker.bytes()?).map(String::from).map_err(|_| damaged("expected text"))
    }
}

impl Portable for Rc<String> {
    fn pack(&self, packer: &mut Packer) {
        packer.shared(self, |packer| String::pack(self, packer));
    }

    fn unpack(unpacker: &mut Unpacker) -> Result<Self> {
        unpacker.shared(|unpacker| unpacker.get().map(Rc::new))
    }
}

impl<T: Portable> Portable for Option<T> {
    fn pack(&self, packer: &mut Packer) {
        packer.put(&self.is_some());
        self.iter().for_each(|item| item.pack(packer));
    }

    fn unpack(unpacker: &mut Unpacker) -> Result<Self> {
        unpacker.get::<bool>()?.then(|| unpacker.get()).transpose()
    }
}

impl<T: Portable> Portable for Vec<T> {
    fn pack(&self, packer: &mut Packer) {
        packer.all(self);
    }

    fn unpack(unpacker: &mut Unpacker) -> Result<Self> {
        unpacker.all(Unpacker::get)
    }
}

impl<T: Portable, const N: usize> Portable for [T; N] {
    fn pack(&self, packer: &mut Packer) {
        packer.all(self);
    }

    fn unpack(unpacker: &mut Unpacker) -> Result<Self> {
        unpacker.get::<Vec<T>>()?.try_into().map_err(|_| damaged("a table has the wrong length"))
    }
}

macro_rules! portable_tuples {
    ($(($($type:ident $place:tt),+))*) => {$(
        impl<$($type: Portable),+> Portable for ($($type,)+) {
            fn pack(&self, packer: &mut Packer) {
                $(packer.put(&self.$place);)+
            }

            fn unpack(unpacker: &mut Unpacker) -> Result<Self> {
                Ok(($(unpacker.get::<$type>()?,)+))
            }
        }
    )*};
}

portable_tuples!((A 0, B 1) (A 0, B 1, C 2) (A 0, B 1, C 2, D 3));

/// One number for an integer below 2^62: its magnitude, its sign and a 0. For others, their sign and a 1, then limbs.
impl Portable for Int {
    #[inline]
    fn pack(&self, packer: &mut Packer) {
        let sign = u64::from(self.is_negative()) << 1;
        match self.to_i64().map(i64::unsigned_abs).filter(|small| small.leading_zeros() >= 2) {
            Some(small) => _ = packer.number(small << 2 | sign),
            None => {
                let limbs = self.limbs();
                control::make_room(8 * limbs.len());
                packer.number(sign | 1).put(&(8 * limbs.len()));
                packer.out.extend(limbs.iter().flat_map(|limb| limb.to_le_bytes()));
            }
        }
    }

    #[inline]
    fn unpack(unpacker: &mut Unpacker) -> Result<Int> {
        let head = unpacker.number()?;
        let (small, negative) = ((head >> 2) as i64, head & 2 != 0);
        if head & 1 == 0 {
            return Ok(Int::new(if negative { -small } else { small }));
        }
        let limbs: Vec<u64> = unpacker.bytes()?.as_chunks().0.iter().map(|&limb| u64::from_le_bytes(limb)).collect();
        Ok(Int::from_limbs(negative, &limbs))
    }
}

impl Portable for BigFloat {
    fn pack(&self, packer: &mut Packer) {
        packer.put(&self.mantissa()).put(&self.exponent()).put(&self.bits());
    }

    fn unpack(unpacker: &mut Unpacker) -> Result<BigFloat> {
        let (mantissa, exponent) = unpacker.get()?;
        let bits = unpacker.checked("a precision", |bits: &u64| u32::try_from(*bits).is_ok())?;
        Ok(BigFloat::from_parts(&mantissa, exponent, bits, Rounding::Nearest))
    }
}

impl<C: Portable + Ring> Portable for MPoly<C> {
    fn pack(&self, packer: &mut Packer) {
        packer.put(&self.nvars()).put(&self.len());
        for (exps, coeff) in self.terms() {
            control::checkpoint();
            exps.iter().fold(&mut *packer, |packer, &exponent| packer.number(exponent)).put(coeff);
        }
    }

    fn unpack(unpacker: &mut Unpacker) -> Result<Self> {
        let (nvars, len): (usize, usize) = (unpacker.get()?, unpacker.count()?);
        require(nvars.saturating_mul(len) <= unpacker.rest.len(), "all the terms of a polynomial")?;
        let (mut poly, mut exps) = (MPoly::with_capacity(nvars, len), Vec::new());
        for term in 0..len {
            control::checkpoint();
            exps.clear();
            for _ in 0..nvars {
                exps.push(unpacker.checked("an exponent", |&exponent| exponent <= MAX_EXPONENT)?);
            }
            require(term == 0 || poly.exps(term - 1) > &exps[..], "falling terms")?;
            poly.push(&exps, unpacker.checked("a coefficient", |coeff: &C| !coeff.is_zero())?);
        }
        Ok(poly)
    }
}

impl Unpacker<'_> {
    pub fn denominator(&mut self) -> Result<Int> {
        self.checked("a denominator", |den: &Int| den.signum() > 0)
    }
}

impl Portable for QMPoly {
    fn pack(&self, packer: &mut Packer) {
        packer.put(self.num()).put(self.den());
    }

    fn unpack(unpacker: &mut Unpacker) -> Result<QMPoly> {
        Ok(QMPoly::new(unpacker.get()?, unpacker.denominator()?))
    }
}

impl Portable for TermOrder {
    fn pack(&self, packer: &mut Packer) {
        let (rows, blocks, rest, weights) = self.parts();
        packer.all(rows).all(blocks).put(&rest).all(weights).put(self.module());
    }

    fn unpack(unpacker: &mut Unpacker) -> Result<TermOrder> {
        let (rows, blocks, rest, weights) = unpacker.get()?;
        Ok(TermOrder::from_parts(rows, blocks, rest).with_weights(weights).with_module(unpacker.get()?))
    }
}

impl Portable for ModuleOrder {
    fn pack(&self, packer: &mut Packer) {
        descend(|| match self {
            ModuleOrder::TermFirst => _ = packer.number(0),
            ModuleOrder::PositionFirst => _ = packer.number(1),
            ModuleOrder::DegreeFirst => _ = packer.number(2),
            ModuleOrder::Ranked(ranking) => _ = packer.number(3).put(&ranking.listed),
            ModuleOrder::Eliminating(count) => _ = packer.number(4).put(count),
            ModuleOrder::Shifted { shifts, base } => _ = packer.number(5).put(shifts).put(&**base),
            ModuleOrder::Reversed(base) => _ = packer.number(6).put(&**base),
            ModuleOrder::Schreyer(level) => _ = packer.number(7).put(&level.heads).put(&level.base),
        });
    }

    fn unpack(unpacker: &mut Unpacker) -> Result<ModuleOrder> {
        descend(|| {
            Ok(match unpacker.number()? {
                0 => ModuleOrder::TermFirst,
                1 => ModuleOrder::PositionFirst,
                2 => ModuleOrder::DegreeFirst,
                3 => ModuleOrder::ranked(unpacker.get()?),
                4 => ModuleOrder::Eliminating(unpacker.get()?),
                5 => ModuleOrder::Shifted { shifts: unpacker.get()?, base: Box::new(unpacker.get()?) },
                6 => ModuleOrder::Reversed(Box::new(unpacker.get()?)),
                7 => {
                    let heads = unpacker.get()?;
                    unpacker.get::<ModuleOrder>()?.schreyer(heads)
                }
                _ => return Err(damaged("expected an order of a module")),
            })
        })
    }
}

impl Portable for NamedOrder {
    fn pack(&self, packer: &mut Packer) {
        match self {
            NamedOrder::Fixed(order) => packer.number(0).put(order),
            NamedOrder::LastApart(kind) => packer.number(1).put(kind),
            NamedOrder::FirstApart(kind) => packer.number(2).put(kind),
            NamedOrder::EliminateFirst => packer.number(3),
            NamedOrder::EliminateLast => packer.number(4),
            NamedOrder::WeylWeight => packer.number(5),
            NamedOrder::Zigzag => packer.number(6),
            NamedOrder::WeylWeightZigzag => packer.number(7),
        };
    }

    fn unpack(unpacker: &mut Unpacker) -> Result<NamedOrder> {
        Ok(match unpacker.number()? {
            0 => NamedOrder::Fixed(unpacker.get()?),
            1 => NamedOrder::LastApart(unpacker.get()?),
            2 => NamedOrder::FirstApart(unpacker.get()?),
            3 => NamedOrder::EliminateFirst,
            4 => NamedOrder::EliminateLast,
            5 => NamedOrder::WeylWeight,
            6 => NamedOrder::Zigzag,
            7 => NamedOrder::WeylWeightZigzag,
            _ => return Err(damaged("expected a term order")),
        })
    }
}
