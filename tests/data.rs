//! Data saved as text. A long statement is parsed in runs, which must change nothing but the memory that it takes.

use asir::Interpreter;
use fastrand::Rng;

/// Where the generators allow blanks. Enough of them make a short statement long.
const GAP: &str = "~";

fn joined(rng: &mut Rng, most: u32, signs: &[&str], mut part: impl FnMut(&mut Rng) -> String) -> String {
    let mut text = part(rng);
    for _ in 0..rng.u32(0..most) {
        text = format!("{text}{GAP}{}{GAP}{}", rng.choice(signs).unwrap(), part(rng));
    }
    text
}

fn factor(rng: &mut Rng, depth: u32) -> String {
    const ATOMS: &str =
        "x y^2 t1 t2 'T' A 0 3 0x1e 123456789012345678901234567890 1/3 2^-1 0.1 1e-3 @i @pi 3! (N++) V[1] -z";
    match rng.u32(0..if depth == 0 { 1 } else { 8 }) {
        1 | 2 => format!("({})", sum(rng, depth - 1)),
        3 => format!("{}({})", rng.choice(["same", "type", "length"]).unwrap(), items(rng, depth - 1, "[", "]")),
        _ => rng.choice(ATOMS.split(' ').collect::<Vec<_>>()).unwrap().into(),
    }
}

fn sum(rng: &mut Rng, depth: u32) -> String {
    joined(rng, 5, &["+", "- ", "+", "- ", "*", "*"], |rng| factor(rng, depth))
}

fn items(rng: &mut Rng, depth: u32, open: &str, close: &str) -> String {
    format!("{open}{}{close}", joined(rng, 5, &[","], |rng| value(rng, depth)))
}

fn value(rng: &mut Rng, depth: u32) -> String {
    match rng.u32(0..if depth == 0 { 4 } else { 16 }) {
        0 => "\"a,b+\\\"]\"".into(),
        4..7 => items(rng, depth - 1, "[", "]"),
        7 => items(rng, depth - 1, "vect(", ")"),
        8 => items(rng, depth - 1, "[", "|[1]]"),
        9 => joined(rng, 12, &["+", "-"], |rng| format!("({})*<<{},{}>>", sum(rng, 0), rng.u32(0..3), rng.u32(0..3))),
        10 => joined(rng, 3, &["==", "!=", "<", "&&", "||"], |rng| sum(rng, depth - 1)),
        11 => format!("{}?{}:{}", sum(rng, 0), sum(rng, 0), sum(rng, 0)),
        12 => format!("quotetotex({})", if rng.bool() { "`x+~y-~z+~[1,~2,~3]" } else { "quote(x+~y-~z+~[1,~2,~3])" }),
        _ => sum(rng, depth),
    }
}

fn program(rng: &mut Rng) -> String {
    let (data, terms) = (value(rng, 2), sum(rng, 1));
    let mut statement = match rng.u32(0..7) {
        0 => format!("def f(A,N,V) {{ if (A) -{GAP} {terms}; return {data}; }} f(1,2,V); f(x,0,V);"),
        1 => format!("A=A+{GAP}{terms}$ A;"),
        2 => format!("[A,~[B,~C],~V[0],~D]=[1,~[2,~{data}],~4,~5]$ [A,B,C,D,V];"),
        3 => format!("for (I=0;I<2;I++) print({data})$"),
        _ => format!("{data};"),
    };
    if rng.u32(0..6) == 0 {
        let (at, _) = rng.choice(statement.match_indices(['~', ';', '$']).collect::<Vec<_>>()).unwrap();
        statement.insert_str(at, rng.choice(["/0", ",", ")", "*", " 1"]).unwrap());
    }
    format!("def same(L) {{ return length(L); }} A=x+1$ V=vect(1,2)$\n{statement}\n[N,t1+t2+'T'];")
}

/// The output, and of each report the message and the line.
fn outcome(source: &str) -> String {
    Interpreter::new().eval(source).unwrap_or_else(|error| {
        let report = error.to_string();
        let places = report.lines().filter_map(|line| line.trim().strip_prefix("--> ")?.split(':').nth(1));
        let messages = report.lines().filter(|line| line.starts_with("error"));
        error.output().to_string() + &messages.chain(places).collect::<Vec<_>>().join("\n")
    })
}

#[test]
fn a_long_statement_means_what_the_short_one_does() {
    for seed in 0..std::env::var("ASIR_FUZZ_ROUNDS").map_or(300, |rounds| rounds.parse().unwrap()) {
        let mut rng = Rng::with_seed(seed);
        let source = program(&mut rng);
        let gaps = source.matches(GAP).count();
        let stretched = |part: &str| part.to_string() + &" ".repeat(if rng.usize(0..=gaps) < 6 { 20_000 } else { 0 });
        let long: Vec<String> = source.split(GAP).map(stretched).collect();
        let short = source.replace(GAP, "\n");
        assert_eq!(outcome(&long.join("\n")), outcome(&short), "seed {seed}: {source}");
    }
}

#[test]
fn a_long_sum_is_taken_from_the_left() {
    let mut rng = Rng::with_seed(1);
    for round in 0..60 {
        let coeffs = [&["1", "2/3", "7"][..], &["0.1", "1e17", "1/3", "3"], &["@i", "0.7", "a/(a+1)", "1"]][round % 3];
        let mut term = |_| {
            let (sign, coeff, power) =
                (rng.choice(["+", "-"]).unwrap(), rng.choice(coeffs).unwrap(), rng.usize(0..=round));
            if round % 2 == 0 { format!("{sign}{coeff}*<<{power}>>") } else { format!("{sign}{coeff}*x^{power}") }
        };
        let terms: Vec<String> = (0..30).map(&mut term).collect();
        let steps: String = terms.iter().map(|term| format!("S=(S){term}$")).collect();
        let source = format!("{steps} S==0{};", terms.concat());
        assert_eq!(Interpreter::new().eval(&source).unwrap(), "1\n", "{source}");
    }
}

/// Each kind of data, with the value that the program prints for it. They run one after another.
#[cfg(target_os = "linux")]
#[test]
fn data_load_in_ten_times_their_size() {
    const COUNT: usize = 300_000;
    let all = |sign: &str, part: fn(usize) -> String| (1..=COUNT).map(part).collect::<Vec<_>>().join(sign);
    let kinds = [
        ("nmono(A)", all("+", |n| format!("{n}*x^{}*y^{}", n % 1000, n / 1000))),
        ("nmono(A)", all("-", |n| format!("{n}.5*x^{}*y^{}", n % 1000, n / 1000))),
        ("length(A)", format!("[{}]", all(",", |n| format!("[{},-{n}/7]", n * 10_000_000_000_037)))),
        ("length(A)", format!("vect({})", all(",", |n| format!("\"number {n}\"")))),
        ("nmono(dp_dtop(A,[x,y]))", all("+\n", |n| format!("({n})*<<{},{}>>", n % 1000, n / 1000))),
    ];
    for (size, data) in kinds {
        let folder = tempfile::tempdir().unwrap();
        // The script reads its own peak memory before and after.
        let script = format!(
            "def peak() {{ F=open_file(\"/proc/self/status\"); do L=get_line(F); while (sub_str(L,0,4)!=\"VmHWM\"); print(L,0); }}
             peak()$ load(\"./data.rr\")$ peak()$ print({size})$"
        );
        std::fs::write(folder.path().join("data.rr"), format!("A={data}$ end$")).unwrap();
        let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_asir"));
        let output = command.args(["-norc", "-e", &script]).current_dir(&folder).output().unwrap();
        let text = String::from_utf8_lossy(&output.stdout);
        let figures: Vec<usize> = text.split_whitespace().filter_map(|word| word.parse().ok()).collect();
        let [before, after, count] = figures[..] else { panic!("{output:?}") };
        assert_eq!(count, COUNT);
        assert!((after - before) << 10 <= 10 * data.len(), "{}: {figures:?} for {} bytes", &data[..30], data.len());
    }
}
