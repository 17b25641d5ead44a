//! What one call of `pmap` asks for.

use std::rc::Rc;

use crate::runtime::travel::Packer;
use crate::runtime::{Function, Options, Result, Value};

pub struct Job {
    pub function: Rc<Function>,
    /// Those of a matrix row by row. What is no container is the only item, as for `map`.
    pub items: Vec<Value>,
    container: Value,
    /// The arguments after the item.
    further: Vec<Value>,
    options: Options,
}

impl Job {
    pub fn new(function: Rc<Function>, container: &Value, further: &[Value], options: Options) -> Job {
        let items = match container {
            Value::Matrix(matrix) => matrix.to_rows().concat(),
            _ => container.items().unwrap_or_else(|| vec![container.clone()]),
        };
        Job { function, items, container: container.clone(), further: further.to_vec(), options }
    }

    /// Writes the further arguments and the options.
    pub fn pack_arguments(&self, packer: &mut Packer) {
        packer.put(&self.further).put(&Vec::from_iter(self.options.iter().cloned()));
    }

    /// The results in a container like that of the items.
    pub fn shaped(&self, results: Vec<Value>) -> Result<Value> {
        let mut results = results.into_iter();
        let mut next = || Ok(results.next().unwrap_or_default());
        self.container.map_items(|_| next()).unwrap_or_else(next)
    }

    /// An item for a message: its subscripts and its value.
    pub fn name_of(&self, index: usize) -> String {
        let subscripts = match &self.container {
            Value::Matrix(matrix) => format!("[{}][{}]", index / matrix.width(), index % matrix.width()),
            _ => format!("[{index}]"),
        };
        format!("pmap: item {subscripts} = {}", self.items[index].brief())
    }
}
