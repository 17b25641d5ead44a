//! The functions that have native twins, and the arguments on which each is tried.

use super::generate::Generator;

pub struct Twin {
    pub name: &'static str,
    /// Whether the result is a list whose order is free.
    pub unordered: bool,
    /// From the papers.
    examples: &'static [&'static str],
    random: fn(&mut Generator) -> String,
}

impl Twin {
    /// The examples and `trials` random argument lists, as source text. The random ones grow in size.
    pub fn arguments(&self, trials: usize, seed: u64) -> impl Iterator<Item = String> {
        let mut generator = Generator::new(seed);
        let random = (0..trials).map(move |trial| {
            generator.size = 1 + trial % 40 / 8;
            (self.random)(&mut generator)
        });
        self.examples.iter().map(|example| example.to_string()).chain(random)
    }
}

const fn ordered(name: &'static str, examples: &'static [&'static str], random: fn(&mut Generator) -> String) -> Twin {
    Twin { name, unordered: false, examples, random }
}

const POWERS: &[&str] = &["x^3-x-1,3,1", "x^4-3*x^3+2*x^2+x-7,3,1", "x^5+3*x^4+1,5,1"];
const FRACTIONS: &[&str] = &["x^3+1,x^18-2*x^14+x^10-x^8+2*x^4-1", "1,[[x^2-3*x+5,3],[x^3-x-1,3],[x^5+3*x^4+1,2]]"];
const QUOTIENTS: &[&str] = &["(z^3+z+1)^3,z^4*(z^2+1)^3"];

pub const TWINS: &[Twin] = &[
    ordered("snoether", POWERS, Generator::power),
    ordered("laurent1", POWERS, Generator::power),
    ordered("laurent2", POWERS, Generator::power),
    ordered("residue", POWERS, Generator::power),
    ordered("residue_g", FRACTIONS, Generator::fraction),
    ordered("rs", &["-137*x^3+397*x^2+1095*x-1112,5,x^4-3*x^3+2*x^2+x-7"], Generator::modular_power),
    ordered("inversePolyn", &["4*x^3-9*x^2+4*x+1,x^4-3*x^3+2*x^2+x-7"], Generator::coprime_pair),
    ordered("residues", FRACTIONS, Generator::fraction),
    ordered("principal_parts", FRACTIONS, Generator::fraction),
    ordered("pfd1", FRACTIONS, Generator::fraction),
    ordered("pfd2", FRACTIONS, Generator::fraction),
    ordered("pfd3", FRACTIONS, Generator::fraction),
    ordered("pfd3_res", FRACTIONS, Generator::fraction),
    ordered("residue_a1", QUOTIENTS, Generator::quotient),
    Twin { unordered: true, ..ordered("residue_a2", QUOTIENTS, Generator::quotient) },
    ordered("shape_annihilator", &["[z^4*(z^2+1)^3],[z]", "[x^4*(2*x^2-1)^3,y-(x^3+1)],[x,y]"], Generator::shape_basis),
    Twin {
        unordered: true,
        ..ordered("point_residues", &["35*x*y^3-x^2*y+y-1,[x^4*(2*x^2-1)^3,y-(x^3+1)],[x,y]"], Generator::point_form)
    },
    Twin {
        unordered: true,
        ..ordered("local_cohomology", &["[x^3,y^2+2*x^2+3*x],[x,y],[0,0]"], Generator::singular_point)
    },
];
