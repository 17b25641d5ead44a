//! Names and text in LaTeX.

const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon \
                     phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega";

/// Text for `\text{...}`.
pub(super) fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => "\\textbackslash{}".into(),
        '^' | '~' => format!("\\{c}{{}}"),
        '<' => "\\textless{}".into(),
        '>' => "\\textgreater{}".into(),
        '|' => "\\textbar{}".into(),
        _ if c.is_control() => " ".into(),
        _ => c.into(),
    };
    text.chars().map(escape).collect()
}

fn word(word: &str) -> String {
    match word {
        _ if GREEK.split(' ').any(|letter| letter == word) => format!("\\{word}"),
        _ if word.len() == 1 || word.bytes().all(|byte| byte.is_ascii_digit()) => word.into(),
        _ => format!("\\mathrm{{{word}}}"),
    }
}

/// The commands that set upright letters, with no space around them.
const UPRIGHT: [&str; 2] = ["\\mathrm", "\\text"];

pub(super) fn starts_with_word(text: &str) -> bool {
    UPRIGHT.iter().any(|command| text.starts_with(command))
}

pub(super) fn ends_with_word(text: &str) -> bool {
    let last_group = text.strip_suffix('}').and_then(|text| text.rsplit_once('{'));
    last_group.is_some_and(|(before, word)| {
        !word.replace("\\}", "").contains('}') && UPRIGHT.iter().any(|command| before.ends_with(command))
    })
}

/// A variable: `alpha` is a Greek letter, and `x1` and `a_i_j` have subscripts.
pub(super) fn symbol(name: &str) -> String {
    let name = name.strip_prefix('@').unwrap_or(name);
    let (stem, rest) = name.split_at(name.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(name.len()));
    let indices: Vec<_> = rest.strip_prefix('_').unwrap_or(rest).split('_').collect();
    let is_index = |index: &&str| !index.is_empty() && index.bytes().all(|byte| byte.is_ascii_alphanumeric());
    match rest {
        "" if !stem.is_empty() => word(stem),
        _ if stem.is_empty() || !indices.iter().all(is_index) => format!("\\text{{{}}}", escaped(name)),
        _ => format!("{}_{{{}}}", word(stem), indices.into_iter().map(word).collect::<Vec<_>>().join(",")),
    }
}

/// The name of a function.
pub(super) fn function(name: &str) -> String {
    match name {
        "sin" | "cos" | "tan" | "sinh" | "cosh" | "tanh" | "log" | "exp" => format!("\\{name}"),
        "asin" | "acos" | "atan" => format!("\\arc{}", &name[1..]),
        "asinh" | "acosh" | "atanh" => format!("\\operatorname{{ar{}}}", &name[1..]),
        _ => symbol(name),
    }
}
