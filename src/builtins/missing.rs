//! What Risa/Asir has and this program lacks, so that an error can say so.

const WINDOWS: &[&str] = &["arrayplot", "drawcircle", "obj_cp"];

/// Functions of Risa/Asir and its standard libraries, mostly undocumented, that have no counterpart here.
const OTHERS: &str = "afctr agcd all atl atnum batch ch_mv compf dalgtoup delete_vars dp_criB dp_dtov dp_get_denomlist dp_gr_checklist \
    dp_interreduce dp_inv_or_split dp_ltod dp_mdtod dp_minp dp_nf_tab_mod dp_ptozp2 dp_quo dp_red_coef dp_rref2 dp_sep \
    dp_set_sugar dp_symb_add dpm_mod dpv_hc dpv_hm dpv_ht dpv_ord dp_lnf_f dp_nf_tab_f ex fargs fop \
    fopargs geninvm harmonic_mul hugo igcdacc igcdbin igcdbmod igcdeuc im2m invalg_chrem invalg_le laurent_to_rat lusolve_main lusolve_prep \
    m2im mul_trunc newimat nnf nullspace pause pwr_mod qe qevar qt_to_nbp quo_trunc ranp re_mv redc remainder remove_vars reorder replca \
    replcd ox_recv_raw_cmo ox_send_raw_cmo send_progress sha1 shuffle_mul simpl simple_is_eq subf";

/// Why `name` is not supported, if it is such a function.
pub(super) fn unsupported(name: &str) -> Option<&'static str> {
    let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| name.starts_with(prefix));
    let finite_field =
        name.ends_with("_ff") || ["gf2n", "gfpn", "gfmmat", "up2", "sfp", "lmp"].iter().any(|part| name.contains(part));
    if cfg!(not(unix)) && starts(&["ox_"]) {
        Some("OpenXM servers need a Unix system")
    } else if starts(&["ifplot", "conplot", "plotover", "polarplot", "ineqn", "memory_"]) || WINDOWS.contains(&name) {
        Some("of the plots, only the documented ones are built in, such as ifplot() and conplot()")
    } else if finite_field || starts(&["sf_", "sfbfctr", "sfcont", "sfuhensel", "sfmintdeg"]) {
        Some("this inner routine of Risa/Asir's finite fields has no counterpart here")
    } else if OTHERS.split(' ').any(|other| other == name) || starts(&["nbp_", "nbm_"]) {
        Some("this function of Risa/Asir has no counterpart here")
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
        "this belongs to asir-contrib: fetch that once with `asir --install-contrib`, \
         and import its file, such as import(\"names.rr\")$",
    )
}
