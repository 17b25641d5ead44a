//! The preprocessor against GNU cpp on seeded random input. Without `cpp` the tests are reported as skipped.
//! `ASIR_FUZZ_ROUNDS` sets the number of inputs.

use std::io::Write;
use std::process::{Command, Stdio};

use asir::Interpreter;
use fastrand::Rng;
use libtest_mimic::{Arguments, Completion, Failed, Trial};

const OBJECTS: [&str; 3] = ["A", "B", "C"];
/// Each macro with arguments: its name, its parameters, and the names for them in its body.
const FUNCTIONS: [(&str, &str, &[&str]); 6] = [
    ("F", "a", &["a"]),
    ("G", "a,b", &["a", "b"]),
    ("H", "", &[]),
    ("U", "...", &["__VA_ARGS__"]),
    ("V", "a,...", &["a", "__VA_ARGS__"]),
    ("W", "a, r...", &["a", "r"]),
];
const PLAIN: &str = r#"x m f e 1 20 1.5 1e .5 0xe . . + - * / % ^ < > = ! & | : ; $ @ [ ] << -> <= "s" "A\n" F G V"#;
const BLANKS: [&str; 8] = ["", "", "", "", " ", " ", "\t ", "/* c */"];

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

/// A row of up to `most` pieces, with or without blanks between them.
fn row(rng: &mut Rng, most: u32, mut piece: impl FnMut(&mut Rng) -> String) -> String {
    let mut text = String::new();
    for _ in 0..rng.u32(0..=most) {
        let next = pick(rng, &BLANKS).to_string() + &piece(rng);
        // No comment may start by chance.
        text += if text.ends_with('/') && next.starts_with(['/', '*']) { " " } else { "" };
        text += &next;
    }
    text
}

/// Text that uses macros, and the parameters `params`.
fn uses(rng: &mut Rng, params: &[&str], depth: u32) -> String {
    row(rng, 3, |rng| match rng.u32(0..10) {
        0..2 => pick(rng, &OBJECTS).into(),
        2..4 if !params.is_empty() => pick(rng, params).into(),
        4..7 if depth > 0 => {
            let (name, list, own) = FUNCTIONS[rng.usize(..FUNCTIONS.len())];
            let count = if list.ends_with("...") { rng.usize(1..4) } else { own.len() };
            let arguments: Vec<String> = (0..count).map(|_| uses(rng, params, depth - 1)).collect();
            format!(" {name}{}({})", pick(rng, &BLANKS), arguments.join(","))[rng.usize(0..2)..].into()
        }
        7 if depth > 0 => format!("({})", uses(rng, params, depth - 1)),
        _ => pick(rng, &PLAIN.split(' ').collect::<Vec<_>>()).into(),
    })
}

fn body(rng: &mut Rng, params: &[&str], variadic: bool) -> String {
    let operand =
        |rng: &mut Rng| pick(rng, &[params, params, &["x", "1", "A", "F", ".", "-", "="]].concat()).to_string();
    row(rng, 3, |rng| match rng.u32(0..12) {
        0 | 1 if !params.is_empty() => format!("#{}{}", pick(rng, &BLANKS), pick(rng, params)),
        2 | 3 => format!(
            " {} ",
            (0..rng.u32(2..4)).map(|_| operand(rng)).collect::<Vec<_>>().join(pick(rng, &["##", " ## "]))
        ),
        4 if variadic => format!(", ## {} ", params[params.len() - 1]),
        5 if variadic => format!(" __VA_OPT__({})", uses(rng, params, 1)),
        _ => uses(rng, params, 1),
    })
}

fn definition(rng: &mut Rng, index: usize) -> String {
    match FUNCTIONS.get(index) {
        Some((name, list, params)) => {
            format!("#undef {name}\n#define {name}({list}) {}\n", body(rng, params, list.ends_with("...")))
        }
        None => format!("#undef {0}\n#define {0} {1}\n", OBJECTS[index - FUNCTIONS.len()], body(rng, &[], false)),
    }
}

fn macros(rng: &mut Rng) -> String {
    let count = FUNCTIONS.len() + OBJECTS.len();
    let mut text: String = (0..count).map(|index| definition(rng, index)).collect();
    for _ in 0..8 {
        let index = rng.usize(..count);
        text += &match rng.u32(0..12) {
            0 => definition(rng, index),
            1 => format!("G(x,\n#ifdef {}\n{}\n#endif\n);\n", pick(rng, &["A", "Z"]), uses(rng, &[], 1)),
            2 => "__LINE__ __COUNTER__;\n".into(),
            _ => uses(rng, &[], 3) + ";\n",
        };
    }
    // A line may be continued anywhere.
    for _ in 0..rng.u32(0..3) {
        let at = rng.usize(..text.len() - 1);
        if !text[at.saturating_sub(1)..=at].contains('\\') {
            text.insert_str(at, "\\\n");
        }
    }
    text
}

fn integer_expression(rng: &mut Rng, depth: u32) -> String {
    const ATOMS: &str = r"0 1 2 3 63 64 010 0x1F 0b11 1u 7UL 9223372036854775807 0xFFFFFFFFFFFFFFFF 'a' '\n' '\377' '\x41' 'ab' N Z D defined(N) defined(Z) I(2) __STDC__";
    const OPERATORS: &str = "+ - * / % << >> < > <= >= == != & | ^ && || ,";
    if depth == 0 {
        return pick(rng, &ATOMS.split(' ').collect::<Vec<_>>()).into();
    }
    let [a, b, c] = [depth - 1, rng.u32(0..depth), 0].map(|depth| integer_expression(rng, depth));
    match (rng.u32(0..8), pick(rng, &OPERATORS.split(' ').collect::<Vec<_>>())) {
        (0, _) => format!("{} {a}", pick(rng, &["-", "-", "~", "!", "+"])),
        (1, _) => format!("{a} ? {b} : {c}"),
        (_, sign @ ("/" | "%")) => format!("{a} {sign} (({b}) | 1)"),
        (2..5, sign) => format!("({a} {sign} {b})"),
        (_, sign) => format!("{a} {sign} {b}"),
    }
}

fn conditionals(rng: &mut Rng, depth: u32) -> String {
    let test = |rng: &mut Rng, prefix: &str| match rng.u32(0..6) {
        0 => format!("#{prefix}if{}def {}\n", pick(rng, &["", "n"]), pick(rng, &["N", "Z"])),
        1 | 2 => format!("#{prefix}if ({}) < 0\n", integer_expression(rng, 3)),
        3 => format!("#{prefix}if ({}) >> {} & 1\n", integer_expression(rng, 3), pick(rng, &["0", "1", "62"])),
        _ => format!("#{prefix}if {}\n", integer_expression(rng, 3)),
    };
    let part = |rng: &mut Rng| {
        format!("{}\n{}", rng.u32(..), if depth > 0 { conditionals(rng, depth - 1) } else { "".into() })
    };
    let mut text = test(rng, "") + &part(rng);
    for _ in 0..rng.u32(0..3) {
        text += &(test(rng, "el") + &part(rng));
    }
    text + "#else\n" + &part(rng) + "#endif\n"
}

fn conditions(rng: &mut Rng) -> String {
    let groups: String = (0..10).map(|_| conditionals(rng, 1)).collect();
    format!("#define N -5\n#define D defined N\n#define I(x) x+x\n{groups}")
}

/// What cpp writes to its two outputs.
fn cpp(options: &[&str], source: &str) -> std::io::Result<(String, String)> {
    let mut command = Command::new("cpp");
    command.args(options).env("LC_ALL", "C").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn()?;
    child.stdin.take().expect("it is piped").write_all(source.as_bytes())?;
    let output = child.wait_with_output()?;
    Ok((String::from_utf8_lossy(&output.stdout).into(), String::from_utf8_lossy(&output.stderr).into()))
}

/// Whether `cpp` is GNU's, and knows `#elifdef`.
fn has_cpp() -> bool {
    cpp(&["-P"], "#if __GNUC__ >= 12 && !__clang__\nyes\n#endif\n").is_ok_and(|(out, _)| out.trim() == "yes")
}

/// The text with each run of blanks as one.
fn words(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn compare(generate: fn(&mut Rng) -> String) -> Result<Completion, Failed> {
    if !has_cpp() {
        return Ok(Completion::ignored_with("GNU cpp 12 or later is not installed"));
    }
    let rounds = std::env::var("ASIR_FUZZ_ROUNDS").map_or(Ok(200), |rounds| rounds.parse())?;
    let mut compared = 0;
    for seed in 0..rounds {
        // Between two quotation marks that come from a macro, the output is one name, which prints as it stands.
        let source = format!("#define QUOTE '\nQUOTE\n{}QUOTE;\n", generate(&mut Rng::with_seed(seed)));
        let (expected, reports) = cpp(&["-P", "-w"], &source)?;
        // After a paste that makes no token of C, cpp goes on as we do. Its other errors leave nothing to compare.
        if reports.lines().any(|line| line.contains("error:") && !line.contains("pasting")) {
            continue;
        }
        let expected = words(expected.trim().trim_matches(['\'']).trim_end_matches("';"));
        let got = Interpreter::new().eval(&source).map_or_else(|error| error.to_string(), |text| words(&text));
        if got != expected {
            return Err(format!("seed {seed}:\n{source}\ncpp:  {expected}\nours: {got}").into());
        }
        compared += 1;
    }
    if 2 * compared < rounds {
        Err(format!("cpp took only {compared} inputs").into())
    } else {
        Ok(Completion::Completed)
    }
}

fn main() {
    let trials = vec![
        Trial::ignorable_test("macros_expand_as_in_cpp", || compare(macros)),
        Trial::ignorable_test("conditions_choose_as_in_cpp", || compare(conditions)),
    ];
    libtest_mimic::run(&Arguments::from_args(), trials).exit()
}
