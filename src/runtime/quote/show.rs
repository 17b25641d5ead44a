//! Quoted expressions as text and as nested lists.

use super::{Node, Quote};
use crate::runtime::Value;
use crate::runtime::print::{Printer, descend};

impl Quote {
    /// What `quotetolist` gives.
    pub fn to_list(&self) -> Value {
        let head: &[&str] = match self {
            Quote::Value(value) => return Value::list(["internal".into(), value.clone()]),
            Quote::Variable(..) => &["variable", self.label()],
            Quote::Binary(..) => &["b_op", self.label()],
            Quote::Nary(..) => &["n_op", self.label()],
            Quote::Minus(_) => &["u_op", "-"],
            Quote::Not(_) => &["u_op", "!"],
            Quote::Group(_) => &["u_op", "()"],
            Quote::Call(..) => &["function", self.label()],
            Quote::WithOptions(call, _) => return call.to_list(),
            Quote::List(_) => &["list"],
            Quote::Monomial(_) => &["exponent_vector"],
            Quote::Index(..) => &["b_op", "[]"],
            Quote::Choice(_) => &["t_op", "?:"],
            Quote::Assign(..) => &["b_op", "="],
        };
        let children = self.children().into_iter().map(|child| descend(|| child.to_list()));
        Value::list(head.iter().map(|&word| word.into()).chain(children))
    }

    /// Prints as the switch `print_quote` asks: not at all, as a list, or fully parenthesised.
    pub(in crate::runtime) fn print(&self, printer: &mut Printer) {
        match printer.style.print_quote {
            0 => _ = printer.text("<...quoted...>"),
            1 => _ = printer.value(&self.to_list()),
            _ => self.write(printer),
        }
    }

    fn write(&self, printer: &mut Printer) {
        let plain = |printer: &mut Printer, node: &Node| descend(|| node.write(printer));
        let wrapped = |printer: &mut Printer, node: &Node| {
            plain(printer.text("("), node);
            printer.text(")");
        };
        let children = self.children();
        match self {
            Quote::Value(value) => printer.value(value),
            Quote::Variable(name, _) => printer.text(name),
            Quote::Binary(..) | Quote::Nary(..) => printer.separated(children, self.label(), wrapped),
            Quote::Minus(_) => printer.text("-").separated(children, "", wrapped),
            Quote::Not(_) => printer.text("!").separated(children, "", wrapped),
            Quote::Group(inner) | Quote::WithOptions(inner, _) => printer.separated([inner], "", plain),
            Quote::Call(name, _) if name.starts_with('@') => printer.text(name),
            Quote::Call(name, _) => printer.text(name).text("(").separated(children, ",", plain).text(")"),
            Quote::List(_) => printer.text("[").separated(children, ",", plain).text("]"),
            Quote::Monomial(_) => printer.text("<<").separated(children, ",", plain).text(">>"),
            Quote::Index(..) => printer.separated(children, "[", plain).text("]"),
            Quote::Choice([test, first, second]) => {
                printer.separated([test, first], "?", wrapped).text(":").separated([second], "", wrapped)
            }
            Quote::Assign(..) => printer.separated(children, "=", plain),
        };
    }
}
