//! Properties of the language as a whole, on seeded random input, through the library's interface.

use asir::Interpreter;
use fastrand::Rng;

/// Source text for a random exact value.
fn value(rng: &mut Rng, depth: u32) -> String {
    match rng.u32(0..if depth == 0 { 1 } else { 8 }) {
        6 => format!("[{}]", (0..rng.u32(0..4)).map(|_| value(rng, depth - 1)).collect::<Vec<_>>().join(",")),
        7 => format!("({})*<<{},{}>>+<<0,7>>", scalar(rng, 1), rng.u32(0..5), rng.u32(0..5)),
        _ => scalar(rng, depth),
    }
}

fn scalar(rng: &mut Rng, depth: u32) -> String {
    if depth == 0 {
        return rng
            .choice(["x", "y", "z", "t1", "@i", "@pi", "0", "1", "(-1)", "7", "(2/3)", "(2^70)"])
            .unwrap()
            .into();
    }
    let (a, b) = (scalar(rng, depth - 1), scalar(rng, depth - 1));
    match rng.u32(0..12) {
        0 => format!("sin({a})"),
        1 => format!("(x+{a})^(1/2)"),
        2 => format!("({a})^{}", rng.u32(0..3)),
        3 => format!("(({a})/(u+{b}))"),
        _ => format!("({a}{}{b})", rng.choice(["+", "-", "*"]).unwrap()),
    }
}

#[test]
fn what_prints_reads_back_equal() {
    let (mut rng, mut asir) = (Rng::with_seed(1), Interpreter::new());
    // A quotient with a constant denominator reads back as a polynomial, so scalars are compared by their difference.
    asir.eval("def same(A,B) { return type(A) == 4 ? length(A) == length(B) && (A == [] || same(car(A),car(B)) && same(cdr(A),cdr(B))) : A-B == 0; }").unwrap();
    for _ in 0..400 {
        let source = value(&mut rng, 3);
        assert_eq!(asir.eval(&format!("A={source}$ same(A,eval_str(rtostr(A)));")).unwrap(), "1\n", "{source}");
    }
}

#[test]
fn the_laws_of_differentiation_and_substitution_hold() {
    let (mut rng, mut asir) = (Rng::with_seed(2), Interpreter::new());
    for _ in 0..100 {
        let source = format!(
            "A={}$ B={}$ diff(A*B,x)-diff(A,x)*B-A*diff(B,x); subst(A*B,y,z+1/2)-subst(A,y,z+1/2)*subst(B,y,z+1/2); eval_quote(objtoquote(A))-A;",
            scalar(&mut rng, 2),
            scalar(&mut rng, 2)
        );
        assert_eq!(asir.eval(&source).unwrap(), "0\n0\n0\n", "{source}");
    }
}

#[test]
fn two_interpreters_share_nothing() {
    let (mut first, mut second) = (Interpreter::new(), Interpreter::new());
    first.eval("A=1$ ord([y])$ dp_ord(2)$ setprec(40)$ def f() { return 1; }").unwrap();
    assert_eq!(first.eval("A; x+y; dp_ord();").unwrap(), "1\ny+x\n2\n");
    assert_eq!(second.eval("A; x+y; dp_ord(); eval(@pi);").unwrap(), "0\nx+y\n0\n3.14159265358979\n");
    assert!(second.eval("f();").is_err());
}

/// Pieces of source, chosen so that random rows of them reach far into the preprocessor and the parser.
const PIECES: &[&str] = &[
    "def f(A){",
    "}",
    "{",
    "(",
    ")",
    "[",
    "]",
    "<<",
    ">>",
    ";",
    "$",
    ",",
    "|",
    ":",
    "?",
    "=",
    ":=",
    "+",
    "-",
    "*",
    "/",
    "^",
    "!",
    "++",
    "->",
    "`",
    "if(A)",
    "else ",
    "for(A=0;A<0;)",
    "do ",
    "while(0)",
    "return ",
    "break",
    "module m;",
    "endmodule;",
    "struct s",
    "extern ",
    "static ",
    "localf ",
    "A",
    "B",
    "x",
    "g",
    "M",
    "N(",
    "'",
    "''",
    "\"",
    "\\",
    "/*",
    "*/",
    "//",
    "\n",
    " ",
    "0",
    "1",
    "0x",
    "1.",
    "e",
    ".",
    "@",
    "@@",
    "@1",
    "@i",
    "::",
    "_",
    "car",
    "map(",
    "quote(",
    "getopt(",
    "function ",
    "\n#",
    "\n#define M ",
    "\n#define N(a,...) ",
    "\n#if ",
    "\n#else\n",
    "\n#endif\n",
    "\n#undef ",
    "defined",
    "#",
    "##",
    "a",
    "__VA_ARGS__",
    "\u{3000}",
    "\u{FF1B}",
    "é",
    "\0",
];

#[test]
fn random_source_gives_output_or_an_error() {
    let rounds = std::env::var("ASIR_FUZZ_ROUNDS").map_or(3000, |rounds| rounds.parse().unwrap());
    let mut rng = Rng::with_seed(3);
    for _ in 0..rounds {
        let source: String = (0..rng.u32(1..25)).map(|_| *rng.choice(PIECES).unwrap()).collect();
        if let Err(error) = Interpreter::new().eval(&source) {
            assert!(!error.to_string().contains("internal error"), "{source:?}\n{error}");
        }
    }
}

#[test]
fn deep_nesting_is_run_or_refused() {
    let forms = [
        ("", "(", "1", ")"),
        ("length(", "[", "", "]"),
        ("", "- ", "1", ""),
        ("", "!", "1", ""),
        ("", "1^", "1", ""),
        ("", "A=", "1", ""),
        ("", "0?0:", "1", ""),
        ("", "1?", "1", ":0"),
        ("", "abs(", "1", ")"),
        ("", "{", "1;", "}"),
        ("", "if(0) 0; else ", "print(1)", ""),
        ("", "", "1", "! "),
        ("def f(){", "for(;;)", "return 1; } f()", ""),
    ];
    for (start, open, middle, close) in forms {
        let end = match (start, open) {
            ("length(", _) => ");",
            (_, "{") => "",
            _ => ";",
        };
        let source = |depth: usize| format!("{start}{}{middle}{}{end}", open.repeat(depth), close.repeat(depth));
        assert_eq!(Interpreter::new().eval(&source(2000)).unwrap(), "1\n", "{open}{close}");
        let error = Interpreter::new().eval(&source(100_000)).unwrap_err();
        assert!(error.to_string().contains("nested too deeply"), "{open}{close}: {error}");
    }
}

#[test]
fn a_sum_built_in_place_equals_the_plain_one_and_leaves_its_copies_alone() {
    let source = "
        def build(Denominators) {
            for (Sum = 0, Plain = 0, Copies = [], I = 0; I < 600; I++) {
                Term = (random()%5-2)/(random()%Denominators+1)*x^(random()%9)*y^(random()%9);
                if (I%2) Sum += Term; else Sum = Sum-Term;
                Plain = (I%2 ? Term : -Term)+Plain;
                if (I%50 == 0) Copies = cons([Sum,Plain],Copies);
                if (rtostr(Sum) != rtostr(Plain) || Sum != Plain) return 0;
            }
            for (; Copies != []; Copies = cdr(Copies)) if (car(Copies)[0] != car(Copies)[1]) return 0;
            return nmono(Sum) > 50;
        }
        [build(1),build(4)];";
    assert_eq!(Interpreter::new().eval(source).unwrap(), "[1,1]\n");
}

/// The functions of a long text are parsed when they are first called. They must mean what they meant when they were read.
#[test]
fn a_skimmed_function_means_what_a_parsed_one_does() {
    let script = r#"
        extern G$ G=2$ ctrl("bigfloat",1)$ setprec(30)$
        def f(A,G) { local L; L=zeta1*A+getopt(key); return [L,0.1,G,eval_str("A+L"),map(late,[B])]; }
        module m; static S; localf own;
        def g(X) { S=X; return own(zeta2)+late(X)+pari(floor,5/2); }
        def own(X) { return X*S; }
        def late(X) { return 1/0; }
        endmodule$
        ctrl("bigfloat",0)$ extern B$ B=7$ zeta3$
        def late(X) { return X+100; }
        zeta3+zeta2+zeta1; f(3,4|key=1); G; m.g(5); vtype(late);
    "#;
    let run = |text: String| {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("case.rr"), text).unwrap();
        let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_asir"));
        command.args(["-norc", "-f", "case.rr"]).current_dir(&folder).output().unwrap()
    };
    let (parsed, skimmed) = (run(script.into()), run(format!("{script}{}", " ".repeat(10_000))));
    assert!(parsed.status.success() && parsed.stdout.starts_with(b"zeta1+zeta2+zeta3\n"), "{parsed:?}");
    assert_eq!(parsed, skimmed);
}

#[test]
fn long_coefficients_print_in_their_places() {
    let mut asir = Interpreter::new();
    let [a, b] = ["3^6000;", "7^3000;"].map(|power| asir.eval(power).unwrap().trim().to_string());
    let printed = asir.eval("A=3^6000$ B=7^3000$ [(A*y-B)*x^2+(y+A/B)*x+A,-B,5];").unwrap();
    assert_eq!(printed, format!("[({a}*y-{b})*x^2+(y+{a}/{b})*x+{a},-{b},5]\n"));
    assert_eq!((a.len(), &a[a.len() - 1..], b.len()), (2863, "1", 2536));
}
