//! The standard libraries of Risa/Asir whose functions are built in here, or are reported as unsupported.

use crate::runtime::Library;

const fn plain(name: &'static str) -> Library {
    Library { name, needs: None, is_module: false, indeterminates: &[] }
}

const fn module(name: &'static str, needs: Option<&'static str>, indeterminates: &'static [&'static str]) -> Library {
    Library { name, needs, is_module: true, indeterminates }
}

/// Of the indeterminates that a library makes, only those that a script may also use are listed.
pub(super) const LIBRARIES: &[Library] = &[
    module("gr", None, &[]),
    module("primdec", Some("gr"), &["tmp"]),
    module("bfct", Some("primdec"), &["ds", "y1", "dy1", "dt", "y2"]),
    module("primdec_mod", Some("gr"), &[]),
    module("fff", None, &[]),
    plain("sp"),
    plain("katsura"),
    plain("cyclic"),
    plain("sturm"),
    plain("sym"),
    plain("ratint"),
    plain("glib"),
    plain("xm"),
];
