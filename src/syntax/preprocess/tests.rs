//! Edge cases with the output of GNU cpp 12. `tests/preprocessor.rs` compares random input with the installed one.

use super::Preprocessor;

/// The output with each run of blanks as one, and the number of reports.
fn run(source: &str) -> (String, usize) {
    let done = Preprocessor::default().run("dir/a.rr", format!("{source}\n"), &[]);
    (done.unit.text.split_whitespace().collect::<Vec<_>>().join(" "), done.diagnostics.len())
}

#[test]
fn edge_cases_come_out_as_from_cpp() {
    for (source, expected) in [
        ("#define M m\nM.f() @M 1.M M'a'", "m.f() @m 1.M m 'a'"),
        ("#define N -1\n#define E\n2-N +E+ x/E*y", "2- -1 + + x/ *y"),
        ("#define AB 1\nA\\\nB /\\\n* c *\\  \n/ \"x\\\ny\"", "1 \"xy\""),
        ("#def\\\nine A\\\n(x) x\nA(1)", "1"),
        ("#define A/**/(x) x\nA(1)", "(x) x(1)"),
        ("#define N 1\n0xe+N 1e-N 2+N", "0xe+N 1e-N 2+1"),
        ("#define J(m,f) m##.##f\nJ(a,b)", "a.b"),
        ("#define J(a,b,c) [a##b##c]\nJ(,,) J(1,,3) J(,x,) J(<,<,=)", "[] [13] [x] [<<=]"),
        ("#define L(a,r...) [a,##r]\nL(1) L(1,) L(1,2,3)", "[1] [1,] [1,2,3]"),
        ("#define L(...) [0,##__VA_ARGS__]\nL() L(1)", "[0] [0,1]"),
        ("#define E\n#define L(a,...) [a __VA_OPT__(,) __VA_ARGS__]\nL(1,E) L(1,2)", "[1 ] [1 , 2]"),
        ("#define S(x) #x\nS( a  \"\\n\" \\n\n'\"'/**/b )", r#""a \"\\n\" \n '\"' b""#),
        ("#define f(a) a*g\n#define g(a) f(a)\nf(2)(9)", "2*9*g"),
        ("#define A A B\n#define B A\n#define I(x) x\nI(I(A))", "A A"),
        ("#define F(a) [a]\nF(1\n#ifdef F\n+2\n#else\n+3\n#endif\n)", "[1 +2]"),
        ("#define F(a) [a]\nF\n#undef G\n(1) F\n\n(2)", "F (1) [2]"),
        ("#if 0\nit's /* open\n#else\n1\n#endif", "1"),
        ("#if 0\n#elifndef A\n1\n#elif 1/0\n2\n#endif", "1"),
        ("#define D defined(D)\n#if D && -1 > 0u && 'a' == 97 && 0b11 == 3 && (0,1) || 1/0\n1\n#endif", "1"),
        ("#if __has_include(<defs.h>) && !__has_include(\"none.h\")\n1\n#endif", "1"),
        ("__LINE__ \\\n__LINE__ __FILE__ __FILE_NAME__ __INCLUDE_LEVEL__", "1 2 \"dir/a.rr\" \"a.rr\" 0"),
        ("#line 50 \"b\"\n\n__LINE__ __FILE__ __COUNTER__ __COUNTER__", "51 \"b\" 0 1"),
        ("#define A 1\n#pragma push_macro(\"A\")\n#undef A\nA _Pragma(\"pop_macro(\\\"A\\\")\") A", "A 1"),
        ("%:define 次数 3\n次数", "3"),
    ] {
        assert_eq!(run(source), (expected.into(), 0), "{source}");
    }
}

#[test]
fn a_wrong_directive_is_reported_and_left_out() {
    for wrong in ["F(a,a) 1", "F(a b) 1", "F(a,) 1", "F(...,a) 1", "F(a) #b", "F(a) ##a", "F(a) a##", "F(a", "defined"]
    {
        assert_eq!(run(&format!("#define {wrong}\nF(1)")), ("F(1)".into(), 1), "{wrong}");
    }
    for wrong in ["if", "if 1.5", "if 08", "if (1", "if 1 1", "if \"a\"", "if A=1", "if defined", "ifdef", "ifndef 1"] {
        assert_eq!(run(&format!("#{wrong}\n1\n#else\n0\n#endif")), ("0".into(), 1), "{wrong}");
    }
}

#[test]
fn a_report_counts_continued_lines() {
    let done = Preprocessor::default().run("a", "#define F(a) \\\n a\n1+\\\n  F(1,2) \\\n+3\n".into(), &[]);
    let place = done.diagnostics[0].location.clone().unwrap();
    assert_eq!((place.to_string(), place.split_line()), ("a:4:3".into(), ("  ", "F(1,2) ")));
}
