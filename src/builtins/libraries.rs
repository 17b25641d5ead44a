//! The standard libraries of Risa/Asir whose functions are built in here, or are reported as unsupported.

use crate::runtime::Library;

const fn plain(name: &'static str) -> Library {
    Library { name, needs: None, is_module: false, indeterminates: &[], variables: &[] }
}

const fn module(name: &'static str, needs: Option<&'static str>, indeterminates: &'static [&'static str]) -> Library {
    Library { name, needs, is_module: true, indeterminates, variables: &[] }
}

const GLIB_VARIABLES: &[(&str, i64)] = &[
    ("Glib_canvas_x", 400),
    ("Glib_canvas_y", 400),
    ("Glib_math_coordinate", 0),
    ("Glib_ps", 0),
    ("Glib_canvas", -1),
    ("Glib_process", 0),
    ("Glib_xmin", 0),
    ("Glib_xmax", 400),
    ("Glib_ymin", 0),
    ("Glib_ymax", 400),
];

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
    Library { variables: GLIB_VARIABLES, ..plain("glib") },
    plain("xm"),
];
