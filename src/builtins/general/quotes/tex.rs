//! `quotetotex`, with Risa/Asir's spacing, on which libraries that edit its output rely.

use super::parts::ungrouped;
use crate::runtime::print::descend;
use crate::runtime::quote::{Node, Quote};
use crate::runtime::travel::{Carried, portable};
use crate::runtime::{Args, Interp, Result, Value, arith};
use crate::syntax::ast::{Arith, BinaryOp, Relation};

const KEYS: [&str; 10] = [
    "symbol_table",
    "conv_rule",
    "conv_func",
    "dp_vars",
    "dp_vars_prefix",
    "dp_dvars_prefix",
    "dp_vars_origin",
    "dp_dvars_origin",
    "dp_vars_hweyl",
    "show_lt",
];

/// The bits of `conv_rule`: look names up in the tables; write `x1` as `x_1`; write `dx` as `\partial_x`.
const TABLES: i64 = 1;
const SUBSCRIPTS: i64 = 2;
const DERIVATIONS: i64 = 4;

/// The names that are TeX commands.
const COMMANDS: &str = "sin cos tan sinh cosh tanh exp log alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa \
    lambda mu nu xi pi varpi rho sigma varsigma tau upsilon phi varphi chi psi omega";

/// The values of [`KEYS`].
#[derive(Clone, Default)]
struct Environment([Value; 10]);

portable!(Environment { 0 });

pub(in crate::builtins) const CARRIED: Carried = Carried::state::<Environment>();

pub(super) fn configure(it: &mut Interp, args: &Args) -> Result<Value> {
    let environment = it.state::<Environment>();
    let Some(key) = args.first() else {
        return Ok(Value::list(
            KEYS.iter().zip(&environment.0).flat_map(|(key, value)| [Value::from(*key), value.clone()]),
        ));
    };
    if key.is_zero() {
        *environment = Environment::default();
        return Ok(Value::ZERO);
    }
    let place = args.read(0, &format!("one of {}", KEYS.join(", ")), |key| {
        KEYS.iter().position(|own| Some(own.as_bytes()) == key.as_bytes())
    })?;
    if let Some(value) = args.get(1) {
        environment.0[place] = value.clone();
    }
    Ok(environment.0[place].clone())
}

pub(super) fn render(it: &mut Interp, node: &Node) -> Result<String> {
    Writer { environment: it.state::<Environment>().clone(), it, head_marked: false }.node(node)
}

struct Writer<'a> {
    it: &'a mut Interp,
    environment: Environment,
    /// Whether `show_lt` has underlined the first monomial.
    head_marked: bool,
}

fn is_sum(node: &Node) -> bool {
    matches!(**node, Quote::Binary(BinaryOp::Arith(Arith::Add | Arith::Sub), ..) | Quote::Nary(Arith::Add, _))
}

fn starts_with_minus(mut node: &Node) -> bool {
    while let Quote::Binary(BinaryOp::Arith(Arith::Add | Arith::Sub | Arith::Mul), first, _) = &**node {
        if is_sum(first) && !is_sum(node) {
            return false;
        }
        node = first;
    }
    matches!(**node, Quote::Minus(_)) || matches!(&**node, Quote::Value(value) if arith::is_negative(value))
}

/// A subscript, in braces unless it is one character.
fn subscripted(name: &str, subscript: &str) -> String {
    if subscript.len() == 1 { format!("{name}_{subscript}") } else { format!("{name}_{{{subscript}}}") }
}

impl Writer<'_> {
    fn setting(&self, key: &str) -> &Value {
        &self.environment.0[KEYS.iter().position(|own| *own == key).unwrap_or(0)]
    }

    fn has_rule(&self, rule: i64) -> bool {
        self.setting("conv_rule").small().is_some_and(|rules| rules & rule != 0)
    }

    fn look_up(&self, name: &str) -> Option<String> {
        let table = self.setting("symbol_table").items().unwrap_or_default();
        let own = table
            .iter()
            .filter_map(Value::items)
            .find(|pair| pair.len() > 1 && pair[0].to_string() == name)
            .map(|pair| pair[1].to_string());
        own.or_else(|| COMMANDS.split_whitespace().any(|command| command == name).then(|| format!("\\{name}")))
            .filter(|_| self.has_rule(TABLES))
    }

    fn name(&mut self, name: &str) -> Result<String> {
        if let Some(function) = self.setting("conv_func").as_var().cloned() {
            let converted = self.it.call_named(&function.name, &[name.into()])?;
            if !converted.is_zero() {
                return Ok(converted.to_string());
            }
        }
        Ok(match name {
            "@pi" => "\\pi".into(),
            "@e" => "e".into(),
            _ if let Some(known) = self.look_up(name) => known,
            "d" if self.has_rule(DERIVATIONS) => "\\partial".into(),
            _ if let Some(rest) = name.strip_prefix('d').filter(|_| self.has_rule(DERIVATIONS)) => {
                subscripted("\\partial", &self.look_up(rest).unwrap_or_else(|| self.indexed(rest)))
            }
            _ => self.indexed(name),
        })
    }

    /// `x1y_2` as `{x}_{1,y,2}`, if that rule is on.
    fn indexed(&self, name: &str) -> String {
        let runs =
            name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit() && (*a == b'_') == (*b == b'_'));
        let parts: Vec<String> = runs
            .filter(|run| run[0] != b'_')
            .map(String::from_utf8_lossy)
            .map(|run| self.look_up(&run).unwrap_or(run.into()))
            .collect();
        match &parts[..] {
            [only] if self.has_rule(SUBSCRIPTS) => format!("{{{only}}}"),
            [first, rest @ ..] if self.has_rule(SUBSCRIPTS) => format!("{{{first}}}_{{{}}}", rest.join(",")),
            _ => name.into(),
        }
    }

    fn joined(&mut self, nodes: &[Node], separator: &str) -> Result<String> {
        Ok(nodes.iter().map(|node| self.node(node)).collect::<Result<Vec<_>>>()?.join(separator))
    }

    /// An operand that must not be read as several terms. Risa/Asir leaves these parentheses out.
    fn operand(&mut self, node: &Node) -> Result<String> {
        self.node(node).map(|text| if is_sum(node) { format!(" ({text})") } else { text })
    }

    fn node(&mut self, node: &Node) -> Result<String> {
        descend(|| self.unspaced(node)).map(|text| format!(" {text}"))
    }

    fn unspaced(&mut self, node: &Node) -> Result<String> {
        Ok(match &**node {
            Quote::Value(value) => match (value.as_var(), value) {
                (Some(var), _) => self.name(&var.name)?,
                (_, Value::Complex(z)) if z.re.is_zero() && z.im.is_one() => "(\\sqrt{-1})".into(),
                _ => String::from_utf8_lossy(&self.it.render(value)).replace("*@i", "\\sqrt{-1}"),
            },
            Quote::Variable(name, _) => name.to_string(),
            Quote::Group(inner) => format!("({})", self.node(inner)?),
            Quote::Minus(inner) => format!("-{}", self.operand(inner)?),
            Quote::Not(inner) => format!("\\neg ({})", self.node(inner)?),
            Quote::Binary(op, a, b) => self.binary(*op, a, b)?,
            Quote::Nary(op, items) => {
                let mut text = String::new();
                for (place, item) in items.iter().enumerate() {
                    let bare = if *op == Arith::Add {
                        place == 0
                    } else {
                        !is_sum(item) && !matches!(&**item, Quote::Value(value) if value.is_number())
                    };
                    text += if *op == Arith::Add && place > 0 { "+" } else { "" };
                    text += &self.node(item).map(|item| {
                        if bare {
                            item
                        } else if *op == Arith::Add {
                            format!("({item})")
                        } else {
                            format!(" ({item})")
                        }
                    })?;
                }
                text
            }
            Quote::Call(name, exps) if &**name == "exponent_vector" => self.monomial(exps)?,
            Quote::Monomial(exps) => self.monomial(exps)?,
            Quote::Call(name, args) => match (&**name, args.last().map(|last| &**last)) {
                ("vector", Some(Quote::List(items))) => format!(
                    "\\left(\n\\begin{{array}}{{c}}\n{}\\\\\n\\end{{array}}\n\\right)\n",
                    self.joined(items, "\\\\\n")?
                ),
                ("matrix", Some(Quote::List(rows))) => self.matrix(rows)?,
                _ if name.starts_with('@') => self.name(name)?,
                _ => format!("{}({})", self.name(name)?, self.joined(args, ", ")?),
            },
            Quote::WithOptions(call, _) => self.unspaced(call)?,
            Quote::List(items) => format!(" [ {}]", self.joined(items, ", ")?),
            Quote::Index(container, index) => format!("{}_{{{}}}", self.node(container)?, self.node(index)?),
            Quote::Choice([test, first, second]) => {
                format!("{} ? {} : {}", self.node(test)?, self.node(first)?, self.node(second)?)
            }
            Quote::Assign(target, value) => format!("{} := {}", self.node(target)?, self.node(value)?),
        })
    }

    fn binary(&mut self, op: BinaryOp, a: &Node, b: &Node) -> Result<String> {
        let between = match op {
            BinaryOp::Arith(Arith::Div) => return Ok(format!("\\frac{{{}}} {{{}}}", self.node(a)?, self.node(b)?)),
            BinaryOp::Arith(Arith::Pow) => {
                let plain = matches!(&**ungrouped(a), Quote::Value(value) if value.as_var().is_some());
                let base = self.node(a).map(|base| if plain { base } else { format!("({base})") })?;
                return Ok(format!("{base}^{{{}}} ", self.node(ungrouped(b))?));
            }
            BinaryOp::Arith(Arith::Mul) => return Ok(format!("{} {}", self.operand(a)?, self.operand(b)?)),
            BinaryOp::Arith(Arith::Sub) => return Ok(format!("{}-{}", self.node(a)?, self.operand(b)?)),
            BinaryOp::Arith(Arith::Add) if starts_with_minus(b) => "",
            BinaryOp::Arith(Arith::Add) => "+",
            BinaryOp::Arith(Arith::Rem) => " {\\rm mod}\\, ",
            BinaryOp::Compare(Relation::Eq) => " = ",
            BinaryOp::Compare(Relation::Ne) => " \\neq ",
            BinaryOp::Compare(Relation::Lt) => " < ",
            BinaryOp::Compare(Relation::Gt) => " > ",
            BinaryOp::Compare(Relation::Le) => " \\leq ",
            BinaryOp::Compare(Relation::Ge) => " \\geq ",
            BinaryOp::And => " {\\rm \\ and\\ } ",
            BinaryOp::Or => " {\\rm \\ or\\ } ",
        };
        Ok(format!("{}{between}{}", self.node(a)?, self.node(b)?))
    }

    fn matrix(&mut self, rows: &[Node]) -> Result<String> {
        let columns = "c".repeat(rows.first().map_or(0, |row| row.children().len()));
        let mut text = format!("\\left(\n\\begin{{array}}{{{columns}}}\n");
        for row in rows {
            text += &(self.joined(&row.children().into_iter().cloned().collect::<Vec<_>>(), "& ")? + " \\\\\n");
        }
        Ok(text + "\\end{array}\n\\right)\n")
    }

    /// The name of variable `place` among the `count` of a distributed polynomial.
    fn dp_variable(&mut self, place: usize, count: usize) -> Result<String> {
        if let Some(given) = self.setting("dp_vars").items().and_then(|names| names.get(place).cloned()) {
            return self.name(&given.to_string());
        }
        let half = if self.setting("dp_vars_hweyl").is_zero() { count } else { count / 2 };
        let (prefix, origin, default, index) = match place {
            _ if place < half => ("dp_vars_prefix", "dp_vars_origin", "x", place),
            _ if place < 2 * half => ("dp_dvars_prefix", "dp_dvars_origin", "\\partial", place - half),
            _ => return Ok("h".into()),
        };
        let prefix = self.setting(prefix).as_bytes().map_or(default.into(), String::from_utf8_lossy);
        Ok(subscripted(&prefix, &self.setting(origin).small().unwrap_or(0).saturating_add(index as i64).to_string()))
    }

    fn monomial(&mut self, exps: &[Node]) -> Result<String> {
        let mut text = String::new();
        for (place, exponent) in exps.iter().enumerate() {
            match &**exponent {
                Quote::Value(value) if value.is_zero() => {}
                Quote::Value(value) if value.is_one() => text += &(self.dp_variable(place, exps.len())? + " "),
                _ => text += &format!("{}^{{{}}} ", self.dp_variable(place, exps.len())?, self.node(exponent)?),
            }
        }
        let text = if text.is_empty() { " 1 ".into() } else { text };
        let marked = !self.setting("show_lt").is_zero() && !std::mem::replace(&mut self.head_marked, true);
        Ok(if marked { format!("\\underline{{{text}}}") } else { text })
    }
}
