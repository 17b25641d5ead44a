//! The printed form of values.

use std::cell::Cell;
use std::io::Write;
use std::ops::Range;

use super::arith::is_negative;
use super::{Poly, Value, Var, VarKind, Vector};
use crate::algebra::float::{BigFloat, format_g};
use crate::algebra::{Int, control};
use crate::syntax::with_stack;

/// The deepest nesting of values that can be printed, compared or mapped. It also ends the walk of a value that contains itself.
pub const MAX_VALUE_DEPTH: usize = 200_000;

/// Runs `work` one level further down inside a value.
pub fn descend<T>(work: impl FnOnce() -> T) -> T {
    thread_local!(static DEPTH: Cell<usize> = const { Cell::new(0) });
    struct Level(usize);
    impl Drop for Level {
        fn drop(&mut self) {
            DEPTH.set(self.0);
        }
    }
    let level = Level(DEPTH.replace(DEPTH.get() + 1));
    if level.0 >= MAX_VALUE_DEPTH {
        control::refuse(format!(
            "the value contains itself, or is nested too deeply: the limit is {MAX_VALUE_DEPTH} levels"
        ));
    }
    control::checkpoint();
    with_stack(work)
}

/// The switches of `ctrl` that change printing.
#[derive(Clone, Debug, Default)]
pub struct Style {
    /// 1 for hexadecimal, 2 for binary.
    pub hex: i64,
    pub real_digit: i64,
    /// 1 for `%f`, 2 for `%e`.
    pub double_output: i64,
    pub fortran_output: i64,
    pub outputstyle: i64,
    pub hideargs: i64,
    pub print_quote: i64,
}

/// Collects the printed form of values.
pub struct Printer<'a> {
    pub style: &'a Style,
    pub out: Vec<u8>,
    /// Inside an algebraic number, `t#0` prints as `#0`.
    in_algebraic: bool,
    /// Under [`Printer::whole`], the long magnitudes whose digits are still missing, with their places in `out`.
    postponed: Option<Vec<(usize, Int)>>,
}

/// The digits of integers from this length on are worth a thread, and so many of them are held at a time.
const LONG_BITS: u64 = 1 << 13;
const LONG_BATCH: usize = 64;

impl<'a> Printer<'a> {
    pub fn new(style: &'a Style) -> Self {
        Printer { style, out: Vec::new(), in_algebraic: false, postponed: None }
    }

    /// The printed form of one value. Its long integers are turned into digits on all threads.
    pub fn whole(style: &'a Style, value: &Value) -> Vec<u8> {
        let mut printer = Printer { postponed: Some(Vec::new()), ..Printer::new(style) };
        printer.value(value);
        let Some(postponed) = printer.postponed.filter(|postponed| !postponed.is_empty()) else { return printer.out };
        let digits: f64 = postponed.iter().map(|(_, n)| n.bits() as f64 * std::f64::consts::LOG10_2 + 1.0).sum();
        let len = printer.out.len() + digits as usize;
        control::make_room(len);
        let (mut text, mut copied) = (Vec::with_capacity(len + 1), 0);
        for batch in postponed.chunks(LONG_BATCH) {
            for (place, digits) in
                control::par_map(batch.iter().collect(), |(place, n)| (*place, n.magnitude_in_radix(10)))
            {
                text.extend_from_slice(&printer.out[std::mem::replace(&mut copied, place)..place]);
                text.extend_from_slice(digits.as_bytes());
            }
        }
        text.extend_from_slice(&printer.out[copied..]);
        text
    }

    pub fn text(&mut self, text: &str) -> &mut Self {
        self.out.extend_from_slice(text.as_bytes());
        self
    }

    pub fn display(&mut self, item: impl std::fmt::Display) -> &mut Self {
        // Writing to a vector cannot fail.
        let _ = write!(self.out, "{item}");
        self
    }

    pub fn separated<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        separator: &str,
        mut print: impl FnMut(&mut Self, T),
    ) -> &mut Self {
        for (index, item) in items.into_iter().enumerate() {
            if index > 0 {
                self.text(separator);
            }
            print(self, item);
        }
        self
    }

    fn items<'v>(&mut self, items: impl IntoIterator<Item = &'v Value>, separator: &str) -> &mut Self {
        self.separated(items, separator, |printer, item| {
            descend(|| printer.value(item));
        })
    }

    pub fn value(&mut self, value: &Value) -> &mut Self {
        match value {
            Value::Int(n) => self.integer(n),
            Value::Rat(q) => self.integer(q.num()).text("/").integer(q.den()),
            Value::Float(x) => self.double(*x),
            Value::BigFloat(x) => self.float(&x.value, x.digits()),
            Value::Alg(expression) => {
                let outer = std::mem::replace(&mut self.in_algebraic, true);
                self.text("(").value(expression).text(")").in_algebraic = outer;
                self
            }
            Value::Complex(z) => {
                self.text("(");
                if !z.re.is_zero() {
                    self.value(&z.re).text(if is_negative(&z.im) { "" } else { "+" });
                }
                self.value(&z.im).text("*@i)")
            }
            Value::Mod(residue, _) | Value::UInt(residue) => self.display(residue),
            Value::Poly(poly) => self.terms(poly, 0..poly.len(), 0),
            Value::Frac(frac) => self.text("(").value(&frac.num).text(")/(").value(&frac.den).text(")"),
            Value::List(list) => self.text("[").items(list.iter(), ",").text("]"),
            Value::Vector(vector) if self.style.outputstyle == 1 => {
                self.text("vect(").items(vector.items().iter(), ",").text(")")
            }
            Value::Vector(vector) => self.row(vector),
            Value::Matrix(matrix) if self.style.outputstyle == 1 => {
                let row = |printer: &mut Self, row: &Vector| {
                    printer.text("[ ").items(row.items().iter(), ",").text(" ]");
                };
                self.text("mat(\n").separated(matrix.rows(), ",\n", row).text(")")
            }
            Value::Matrix(matrix) => self.separated(matrix.rows(), "\n", |printer, row| {
                printer.row(row);
            }),
            Value::Str(bytes) => self.bytes(bytes),
            Value::TextBuffer(bytes) => self.bytes(&bytes.borrow()),
            Value::Struct(instance) => self.text("{").items(instance.fields.items().iter(), ",").text("}"),
            Value::Bytes(bytes) => {
                let byte = |printer: &mut Self, byte: &u8| {
                    control::checkpoint();
                    printer.display(format_args!("{byte:02x}"));
                };
                self.text("|").separated(bytes.borrow().iter(), " ", byte).text("|")
            }
            Value::Dist(dist) => self.after(|printer| dist.print(printer)),
            Value::Quote(quote) => self.after(|printer| quote.print(printer)),
            Value::Object(object) => self.after(|printer| object.print(printer)),
            Value::Void => self,
        }
    }

    fn after(&mut self, print: impl FnOnce(&mut Self)) -> &mut Self {
        print(self);
        self
    }

    fn bytes(&mut self, bytes: &[u8]) -> &mut Self {
        control::make_room(bytes.len());
        self.out.extend_from_slice(bytes);
        self
    }

    fn row(&mut self, vector: &Vector) -> &mut Self {
        self.text("[ ").items(vector.items().iter(), " ").text(if vector.len() == 0 { "]" } else { " ]" })
    }

    fn integer(&mut self, n: &Int) -> &mut Self {
        let sign = if n.is_negative() { "-" } else { "" };
        if self.style.hex != 0 {
            // The digits are there twice, and in binary each is one bit.
            control::make_room(n.bits() as usize / if self.style.hex == 2 { 1 } else { 4 } * 2);
        }
        match self.style.hex {
            1 if !n.is_zero() => self.text("0x").text(sign).text(&n.magnitude_in_radix(16)),
            2 if !n.is_zero() => self.text("0b").text(sign).text(&n.magnitude_in_radix(2)),
            _ if let Some(postponed) = self.postponed.as_mut().filter(|_| n.bits() >= LONG_BITS) => {
                postponed.push((self.out.len() + sign.len(), n.clone()));
                self.text(sign)
            }
            _ => self.display(n),
        }
    }

    fn double(&mut self, x: f64) -> &mut Self {
        let digits = usize::try_from(self.style.real_digit).ok().filter(|&digits| digits > 0).unwrap_or(6).min(2000);
        if self.style.double_output == 0 || !x.is_finite() {
            return self.text(&format_g(x, digits));
        }
        self.float(&BigFloat::from_f64(x, 53), digits)
    }

    fn float(&mut self, x: &BigFloat, digits: usize) -> &mut Self {
        self.text(&match self.style.double_output {
            1 => x.format_f(digits),
            2 => x.format_e(digits),
            _ => x.format_g(digits),
        })
    }

    pub fn var(&mut self, var: &Var) -> &mut Self {
        let form = match &var.kind {
            VarKind::Root(index) if self.in_algebraic => return self.text("#").display(index),
            VarKind::Form(form) if !form.args.is_empty() => form,
            _ => return self.text(&var.name),
        };
        if let ("pow", [base, exponent]) = (&*var.name, &form.args[..]) {
            return descend(|| self.text("((").value(base).text(")").caret().text("(").value(exponent).text("))"));
        }
        self.text(&var.name);
        if form.orders.iter().any(|&order| order > 0) {
            let order = |printer: &mut Self, order: &u32| {
                printer.display(order);
            };
            self.text("{").separated(&form.orders, ",", order).text("}");
        }
        if self.style.hideargs != 0 { self } else { self.text("(").items(&form.args, ",").text(")") }
    }

    fn caret(&mut self) -> &mut Self {
        self.text(if self.style.fortran_output != 0 { "**" } else { "^" })
    }

    /// The sum of some terms that agree in the variables before `level`, without those variables.
    fn terms(&mut self, poly: &Poly, terms: Range<usize>, level: usize) -> &mut Self {
        let (mut start, mut level, mut first) = (terms.start, level, true);
        while start < terms.end {
            control::checkpoint();
            let main = poly.next_place(start, level);
            level = main.unwrap_or(poly.vars().len());
            let end = main.map_or(terms.end, |_| group_end(poly, start..terms.end, level));
            let (mark, earlier) = (self.out.len(), self.postponed.as_ref().map_or(0, Vec::len));
            self.product(poly, start..end, level);
            if !first && self.out.get(mark) != Some(&b'-') {
                self.out.insert(mark, b'+');
                self.postponed.iter_mut().flat_map(|all| &mut all[earlier..]).for_each(|(place, _)| *place += 1);
            }
            (start, first) = (end, false);
        }
        self
    }

    /// A coefficient times the power of the variable at `level` that all of `terms` share.
    fn product(&mut self, poly: &Poly, terms: Range<usize>, level: usize) {
        let Some(var) = poly.vars().get(level) else {
            self.value(&poly.coeff(terms.start));
            return;
        };
        let exponent = poly.exponent(terms.start, level);
        match poly.next_place(terms.start, level + 1) {
            Some(inner) if group_end(poly, terms.clone(), inner) < terms.end => {
                self.after(|printer| with_stack(|| _ = printer.text("(").terms(poly, terms, inner).text(")*")))
            }
            Some(inner) => self.after(|printer| with_stack(|| printer.product(poly, terms, inner))).text("*"),
            None => match poly.coeff(terms.start) {
                coeff if coeff.is_one() => &mut *self,
                coeff if coeff.small() == Some(-1) => self.text("-"),
                coeff => self.value(&coeff).text("*"),
            },
        };
        self.var(var);
        if exponent > 1 {
            self.caret().integer(&exponent.into());
        }
    }
}

/// The end of the leading run of `terms` with the same exponent at `level`.
fn group_end(poly: &Poly, mut terms: Range<usize>, level: usize) -> usize {
    let (exponent, end) = (poly.exponent(terms.start, level), terms.end);
    terms.find(|&term| poly.exponent(term, level) != exponent).unwrap_or(end)
}

impl Value {
    /// The printed form in the default style, cut to a length that suits a message.
    pub fn brief(&self) -> String {
        let heavy = match self {
            Value::Int(n) => n.bits() > 4000,
            Value::Poly(poly) => poly.len() > 2000,
            _ => false,
        };
        let text = (!heavy).then(|| {
            control::with_deadline(std::time::Duration::from_millis(50), || control::catch(|| self.to_string()).ok())
        });
        let Some(text) = text.flatten().flatten().map(|text| text.replace('\n', " ")) else { return "...".into() };
        let text = if matches!(self, Value::Str(_)) { format!("\"{text}\"") } else { text };
        text.char_indices().nth(60).map_or(text.clone(), |(cut, _)| format!("{}...", &text[..cut]))
    }
}

impl std::fmt::Display for Value {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(&String::from_utf8_lossy(&Printer::new(&Style::default()).value(self).out))
    }
}

impl std::fmt::Debug for Value {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        std::fmt::Display::fmt(self, f)
    }
}
