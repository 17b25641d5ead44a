//! Messages and checkpoints: what is packed comes back, and damaged bytes give errors.

use std::collections::BTreeSet;
use std::time::Duration;

use proptest::prelude::*;

use super::frames::{Assembler, Kind, framed};
use super::job::Job;
use super::worker::{Task, pack_setup, unpack_error, unpack_result};
use crate::algebra::control;
use crate::builtins::catalogue;
use crate::runtime::travel::{Packer, Purpose, Unpacker};
use crate::runtime::{Interp, Mode, Options, Result, Value, guarded};

const SAMPLES: &str = r#"
    struct pair {a,b}$ function g(x,y)$
    module m; static S; localf get; def get() { return S; } endmodule$
    def samples() {
        setmod(7); R=newalg(x^2-2); T=newalg(x^3-R); set_field([R]);
        for (W=1/3,I=0;I<40;I++) W+=I*strtov("w"+rtostr(I))^I*x;
        setmod_ff(2^61-1); F=simp_ff(x/3); setmod_ff(x^2+1,3); setmod_ff(2,2,2); setmod_ff(x^3+x+1);
        P=newstruct(pair); P->a=[x];
        return [
            0, -1, 2^62, -2^63, 10^40, -2/3, 1.5, eval(@pi), 1+@i, T+1/R, ptomp(3,7), x*y/2+z, x^(10^12), x+0.5, R*x, W,
            x/(y+1), sin(x+exp(y)), diff(g(x,y),x), uc(), samples, [], [1,[2]], newvect(0), newvect(300), mat([x,"s"]),
            "", P, <<1,2>>-<<0,1>>, <<1,0:2>>, ntoint32(5), newbytearray(2), string_to_tb("b"), getopt(absent),
            quote(f(-x,[A,!B[0]]|k=(1?<<2>>:3))+(A=1)), qt_to_nary(quote(x*y*z)), quote_to_funargs(quote(x+y)),
            @lex, range(x,y), algtodalg(R+1)/3, F, @+1, @p, @s
        ];
    }
"#;

fn prepared() -> (Interp, Value) {
    let mut it = Interp::new(catalogue(), Box::new(std::io::sink()), Box::new(std::io::sink()));
    let unit = it.preprocess("samples", SAMPLES.into());
    it.run_unit(&unit, Mode::Library).unwrap();
    let samples = it.call_named("samples", &[]).unwrap();
    (it, samples)
}

fn packed(it: &mut Interp, value: &Value, purpose: Purpose) -> Vec<u8> {
    Packer::new(it, purpose).put(value).finish()
}

fn unpacked(it: &mut Interp, bytes: &[u8]) -> Result<Value> {
    Unpacker::read(it, Purpose::Exchange, bytes, Unpacker::get)
}

#[test]
fn every_kind_of_value_arrives_as_it_was() {
    let (mut it, samples) = prepared();
    let bytes = packed(&mut it, &samples, Purpose::Exchange);
    let mut other = it.blank();
    let copy = unpacked(&mut other, &bytes).unwrap();
    assert_eq!(copy.to_string(), samples.to_string());
    assert_eq!(packed(&mut other, &copy, Purpose::Digest), packed(&mut it, &samples, Purpose::Digest));
    let back = unpacked(&mut it, &packed(&mut other, &copy, Purpose::Exchange)).unwrap();
    for (sent, returned) in samples.items().unwrap().iter().zip(back.items().unwrap()) {
        assert!(*sent == returned, "{sent}");
    }
    let kinds: BTreeSet<_> = samples.items().unwrap().iter().map(Value::kind).collect();
    assert!(kinds.len() >= 22, "{kinds:?}");
}

#[test]
fn what_is_shared_is_written_once() {
    let (mut it, _) = prepared();
    let tree = (0..100).fold(Value::ONE, |tree, _| Value::list([tree.clone(), tree]));
    let tails = (0..1000).scan(Value::list([]), |list, item: i32| {
        *list = crate::runtime::List::cons(item.into(), list.as_list()?.clone()).into();
        Some(list.clone())
    });
    let tails = Value::list(Vec::from_iter(tails).into_iter().rev());
    let bytes = packed(&mut it, &Value::list([tree, tails.clone()]), Purpose::Exchange);
    assert!(bytes.len() < 20_000);
    assert!(unpacked(&mut it, &bytes).unwrap().cdr().car() == tails);
}

/// Reads many damaged copies of a message. Any error will do, except that of a panic.
fn survives_damage(message: &[u8], read: impl Fn(&mut Interp, &[u8]) -> Result<()>) {
    let rounds = std::env::var("ASIR_FUZZ_ROUNDS").map_or(2000, |rounds| rounds.parse().unwrap());
    let (blank, mut rng) = (prepared().0, fastrand::Rng::with_seed(1));
    for round in 0..rounds {
        let mut bytes = message.to_vec();
        for _ in 0..rng.usize(1..4) {
            let place = rng.usize(..bytes.len());
            match rng.u8(..8) {
                0 => drop(bytes.splice(place..place, vec![0xFF; rng.usize(1..10)])),
                1 => drop(bytes.remove(place)),
                2..5 => bytes[place] = rng.u8(..24),
                _ => bytes[place] ^= 1 << rng.u8(..8),
            }
        }
        let read = || guarded(|| read(&mut blank.blank(), &bytes));
        if let Some(Err(error)) = control::with_deadline(Duration::from_millis(200), read) {
            assert!(!error.message().contains("internal error"), "round {round}: {}", error.message());
        }
    }
    for length in (0..message.len()).step_by(1 + message.len() / 100) {
        assert!(read(&mut blank.blank(), &message[..length]).is_err(), "cut at {length}");
    }
}

#[test]
fn a_damaged_result_gives_a_value_or_an_error() {
    let (mut it, samples) = prepared();
    let novelty = it.watch_new_variables(None);
    it.vars.undetermined();
    let done = Packer::new(&mut it, Purpose::Exchange).new_variables(novelty).put(&(samples, false, 0usize)).finish();
    assert!(unpack_result(&mut it.blank(), &done).is_ok());
    survives_damage(&done, |it, bytes| unpack_result(it, bytes).map(|(value, _)| drop(it.render(&value))));
}

#[test]
fn a_damaged_error_can_be_shown() {
    let (mut it, _) = prepared();
    let error = it.eval_text("samples(1)").unwrap_err();
    let failed = Packer::new(&mut it, Purpose::Exchange).put(&error).finish();
    assert_eq!(unpack_error(&mut it, &failed).diagnostic().render(false), error.diagnostic().render(false));
    survives_damage(&failed, |it, bytes| {
        let error = unpack_error(it, bytes);
        if error.diagnostic().render(false).contains("damaged") { Err(error) } else { Ok(()) }
    });
}

#[test]
fn a_damaged_setup_gives_a_task_or_an_error() {
    let (mut it, _) = prepared();
    let job = Job::new(it.functions.entry("samples"), &Value::ONE, &[Value::ONE], Options::default());
    let setup = pack_setup(&mut it, &job);
    assert!(Task::unpack(&mut it.blank(), &setup).is_ok());
    survives_damage(&setup, |it, bytes| Task::unpack(it, bytes).map(drop));
}

#[test]
fn an_oversized_frame_is_refused_at_its_head() {
    assert!(Assembler::default().feed(&[Kind::Done as u8, 0, 0, 0, 0, 0, 0, 0, 1]).is_err());
    assert!(Assembler::default().feed(&[99; 9]).is_err());
}

proptest! {
    #[test]
    fn frames_arrive_in_pieces_of_any_size(contents: Vec<Vec<u8>>, size in 1..40usize) {
        let bytes: Vec<u8> = contents.iter().flat_map(|contents| framed(Kind::Output, contents)).collect();
        let mut assembler = Assembler::default();
        let frames: Vec<_> = bytes.chunks(size).flat_map(|piece| assembler.feed(piece).unwrap()).collect();
        prop_assert!(assembler.is_between_frames());
        prop_assert_eq!(Vec::from_iter(frames.into_iter().map(|(_, contents)| contents)), contents);
    }
}

#[test]
fn a_host_program_gets_the_same_answers_without_processes() {
    let mut asir = crate::Interpreter::new();
    let script = "extern K$ K=1$ def f(N) { print(N); K=5; return N*x; } pmap(f,[1,2]); K;";
    assert_eq!(asir.eval(script).unwrap(), "1\n2\n[x,2*x]\n1\n");
    assert!(asir.eval("pmap(fac,[1,x]);").unwrap_err().to_string().contains("item [1] = x"));
    assert_eq!(asir.eval("def spin(N) { while (1); } timer(0.05,pmap(spin,[1]),7);").unwrap(), "7\n");
}
