//! The residue algorithms of Tajima, Nakamura and Shoji.
