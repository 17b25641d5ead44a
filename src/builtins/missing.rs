//! What Risa/Asir has and this program lacks, so that an error can say so.

const SERVERS: &[&str] = &[
    "generate_port",
    "register_server",
    "try_accept",
    "try_bind_listen",
    "try_connect",
    "bsave_cmo",
    "bload_cmo",
    "send_progress",
];
const WINDOWS: &[&str] = &["open_canvas", "clear_canvas", "draw_obj", "draw_string", "drawcircle", "obj_cp"];

/// Why `name` is not supported, if it is such a function.
pub(super) fn unsupported(name: &str) -> Option<&'static str> {
    let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| name.starts_with(prefix));
    let finite_field =
        name.ends_with("_ff") || ["gf2n", "gfpn", "gfmmat", "up2", "sfp", "lmp"].iter().any(|part| name.contains(part));
    if starts(&["ox_"]) || SERVERS.contains(&name) {
        Some("there are no OpenXM servers")
    } else if starts(&["glib_", "ifplot", "conplot", "plotover", "polarplot", "ineqn", "memory_"])
        || WINDOWS.contains(&name)
    {
        Some("there are no windows; plot() draws in the terminal or to SVG")
    } else if name == "debug" {
        Some("there is no debugger")
    } else if finite_field || starts(&["sf_", "sffctr", "sfgcd", "sfsqfr"]) {
        Some("there are no special finite-field types")
    } else {
        None
    }
}

/// Where to get a function or file of asir-contrib.
pub(super) fn advice(name: &str) -> Option<&'static str> {
    let families = ["base_", "matrix_", "poly_", "number_", "util_", "print_", "hypergeometric_"];
    let authors = [
        "names.rr",
        "os_muldif",
        "os_md.",
        "noro_",
        "nn_",
        "nk_",
        "tk_",
        "taka_",
        "taji_",
        "oh_",
        "ok_",
        "yang",
        "gtt_",
        "mt_",
        "ns_",
    ];
    families.iter().chain(&authors).any(|prefix| name.starts_with(prefix)).then_some(
        "this belongs to asir-contrib: get src/asir-contrib/packages/src from https://github.com/openxm-org/OpenXM, \
         set ASIR_CONTRIB_DIR to that folder, and import its file, such as import(\"names.rr\")$",
    )
}
