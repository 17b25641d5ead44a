//! The encodings: values come back as they went, and bad bytes give only errors.

use super::decode_all;
use super::message::{self, Batch, MALFORMED};
use crate::builtins::catalogue;
use crate::builtins::saved::Reader;
use crate::runtime::{Capture, Interp, Value, guarded};

/// Values that both formats hold.
const COMMON: &str = r#"[0, -7, 2^32, -3^90, 22/7, -2^70/3, 1.5, eval(-@pi), eval(1/3*@e,40), 2+@i, "text", [], [[1],x],
    x, (x+2*y-z/3)^4, 0.5*x+@i*y, x/(y+1), sin(x)*y+@pi+x^(1/2), <<1,2>>+x*<<0,1>>, ntoint32(5), newbytearray(2)]"#;

fn interpreter() -> Interp {
    Interp::new(catalogue(), Box::new(Capture::default()), Box::new(Capture::default()))
}

fn evaluate(it: &mut Interp, text: &str) -> Value {
    it.eval_statement("test", &format!("{text};")).unwrap()
}

/// The value in CMO and as a local object.
fn encodings(value: &Value) -> [Vec<u8>; 2] {
    let (mut common, mut local) = (Batch::default(), Batch::default());
    common.cmo(value).unwrap();
    local.local_answer(value).unwrap();
    [common.into_bytes(), local.into_bytes()]
}

fn decode(it: &mut Interp, bytes: &[u8]) -> crate::runtime::Result<Value> {
    guarded(|| message::read_answer(&mut Reader::new(it, bytes, MALFORMED)))
}

fn words(words: &[i32]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_be_bytes()).collect()
}

fn samples(it: &mut Interp) -> Vec<Value> {
    let mut samples = evaluate(it, COMMON).items().unwrap();
    samples.push(message::error_object(3, "failed", Value::list([])));
    samples
}

#[test]
fn values_come_back_from_both_formats() {
    let mut it = interpreter();
    for value in samples(&mut it) {
        for bytes in encodings(&value) {
            let back = decode(&mut it, &bytes).unwrap();
            assert!(back == value && back.to_string() == value.to_string(), "{value} came back as {back}");
        }
    }
}

#[test]
fn random_polynomials_arrive_whatever_the_two_variable_orders() {
    let mut random = fastrand::Rng::with_seed(16);
    for _ in 0..60 {
        let width = [1, 3, 6, 40][random.usize(..4)];
        let mut names: Vec<String> = (0..width).map(|index| format!("v{index}")).collect();
        let term = |random: &mut fastrand::Rng| {
            let powers = (0..3).map(|_| format!("*v{}^{}", random.usize(..width), random.u8(..5))).collect::<String>();
            format!("({})^{}/{}{powers}", random.i8(..), random.u8(..30), random.u8(1..3))
        };
        let text = (0..random.usize(1..60)).map(|_| term(&mut random)).collect::<Vec<_>>().join("+");
        let (mut sender, mut receiver) = (interpreter(), interpreter());
        let value = evaluate(&mut sender, &text);
        for it in [&mut sender, &mut receiver] {
            random.shuffle(&mut names);
            evaluate(it, &format!("ord([{}])", names.join(",")));
        }
        for bytes in encodings(&value) {
            assert_eq!(decode(&mut receiver, &bytes).unwrap().to_string(), evaluate(&mut receiver, &text).to_string());
        }
    }
}

/// The bytes are those of the examples in OX-RFC-100.
#[test]
fn the_examples_of_the_specification_are_read() {
    let mut it = interpreter();
    let mut read = |cmo: &[i32]| decode(&mut it, &words(&[&[514, 0], cmo].concat())).unwrap().to_string();
    assert_eq!(read(&[20, 1, 0x1e0f3]), "123123");
    assert_eq!(read(&[20, 0]), "0");
    assert_eq!(read(&[0x1f, 1, 0x18, 0x13, 6, 0, 2, 0, 0, 1, 0, 2, 3]), "(3)*<<0,2,0,0,1,0>>");
}

#[test]
fn a_size_is_not_believed() {
    let huge = i32::MAX;
    let starts: [&[i32]; 8] = [
        &[514, 0, 4, huge],
        &[514, 0, 3, huge],
        &[514, 0, 17, huge],
        &[514, 0, 20, i32::MIN],
        &[514, 0, 31, huge, 24, 19, huge],
        &[514, 0, 27, 17, huge],
        &[514, 0, 52, 1 << 20, 1, 1, 1 << 15],
        &[0x7fcd_ef30, 0, 0, huge],
    ];
    for start in starts {
        let error = decode(&mut interpreter(), &words(start)).err().unwrap();
        assert!(error.message().contains("it ends too early"), "{start:?}: {}", error.message());
    }
}

#[test]
fn deep_nesting_is_an_error() {
    for level in [&[17, 1][..], &[0x7f00_0002]] {
        let bytes = [words(&[514, 0]), words(level).repeat(250_000), words(&[1])].concat();
        assert!(decode(&mut interpreter(), &bytes).err().unwrap().message().contains("nested too deeply"));
    }
}

#[test]
fn cut_and_damaged_messages_give_only_errors() {
    let (mut it, mut random) = (interpreter(), fastrand::Rng::with_seed(100));
    let mut originals: Vec<Vec<u8>> = samples(&mut it).iter().flat_map(encodings).collect();
    let mut mathcap = Batch::default();
    mathcap.cmo(&super::mathcap::own("asir")).unwrap();
    originals.push(mathcap.into_bytes());
    for original in &originals {
        for length in 0..original.len() {
            assert!(decode(&mut it, &original[..length]).is_err());
        }
        for _ in 0..200 {
            let mut bytes = original.clone();
            for _ in 0..random.usize(1..4) {
                let place = random.usize(..bytes.len());
                bytes[place] = [0, 1, 0x7f, 0xff, random.u8(..64), random.u8(..)][random.usize(..6)];
            }
            let error = guarded(|| decode_all(&mut it, &bytes)).unwrap_err();
            assert!(!error.message().contains("internal error"), "{bytes:?}: {}", error.message());
        }
    }
}

#[test]
fn a_file_of_risa_asirs_bsave_cmo_loads_and_is_written_alike() {
    let (mut it, sample) = (interpreter(), include_bytes!("../../../tests/saved/risa-asir/values.cmo"));
    let value = super::cmo::read(&mut Reader::new(&mut it, &sample[..], MALFORMED)).unwrap();
    insta::assert_snapshot!(value, @"[0,-1180591620717411303424/3,1.5,3.14159265358979,(2+1*@i),text,(x^2+2*y*x+y^2)/(z),(1)*<<1,2>>+(3)*<<0,1>>,5,|01 02|]");
    assert!(encodings(&value)[0].ends_with(sample));
}
