//! Splitting fields.

use super::poly::KPoly;
use super::tower::Tower;
use crate::algebra::{MathError, Rat, ZMPoly};

impl Tower {
    /// An extension in which `poly` splits, and its distinct monic linear factors there.
    /// Each step adjoins a root of a factor of least degree.
    pub fn splitting_field(&self, poly: &KPoly) -> Result<(Tower, Vec<KPoly>), MathError> {
        let mut tower = self.clone();
        let mut factors: Vec<KPoly> = self.factor(poly)?.into_iter().map(|(factor, _)| factor).collect();
        while let Some(chosen) =
            (0..factors.len()).filter(|&k| factors[k].degree() > 1).min_by_key(|&k| factors[k].degree())
        {
            tower = tower.extended(tower.flat(&factors[chosen]).into_parts().0);
            let root = ZMPoly::variable(tower.height(), 0);
            let linear = KPoly::new(vec![(-root).into(), tower.constant(&Rat::ONE)]);
            let mut parts: Vec<KPoly> = factors.iter().map(KPoly::widened).collect();
            parts[chosen] = tower.div_rem(&parts[chosen], &linear)?.0;
            factors = vec![linear];
            for part in parts {
                let is_irreducible = part.degree() > 1 && tower.is_irreducible_by_degrees(&part);
                factors.extend(if is_irreducible { vec![part] } else { tower.split(part)? });
            }
        }
        Ok((tower, factors))
    }
}
