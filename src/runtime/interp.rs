//! The state of one interpreter.

use std::any::{Any, TypeId};
use std::io::Write;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::bigfloat::FloatContext;
use super::call::Frame;
use super::compile::Flow;
use super::debug::{Debugger, NOWHERE};
use super::dist::SharedOrder;
use super::functions::Functions;
use super::load::Loading;
use super::output::Output;
use super::profile::Profile;
use super::scope::Globals;
use super::secure::Secure;
use super::structs::StructType;
use super::vars::Vars;
use super::{Catalogue, Function, Settings, Value};
use crate::syntax::ast::Pos;

/// An interpreter: its variables, functions, variable order and output.
pub struct Interp {
    pub vars: Vars,
    pub functions: Functions,
    pub globals: Globals,
    pub settings: Settings,
    pub floats: FloatContext,
    /// The term order of distributed polynomials.
    pub term_order: SharedOrder,
    pub output: Output,
    /// The values of the finished top-level statements; its length is the number in the prompt.
    pub history: Vec<Value>,
    /// What `set_print_function` chose.
    pub print_function: Option<Rc<Function>>,
    /// The functions to call when the program ends.
    pub exit_handlers: Vec<Rc<Function>>,
    /// The function to call when Ctrl-C has stopped a typed statement.
    pub interrupt_handler: Option<Rc<Function>>,
    pub secure: Secure,
    pub started: std::time::Instant,
    pub(super) structs: Vec<Rc<StructType>>,
    /// The local variables of all running functions; those of the innermost start at `base`.
    pub(super) stack: Vec<Value>,
    pub(super) base: usize,
    pub(super) frames: Vec<Frame>,
    /// The place of the latest call of a built-in, for the frames that it starts.
    pub(super) calling: Pos,
    pub(super) debugger: Debugger,
    pub(super) profile: Option<Profile>,
    pub(super) flow: Flow,
    pub(super) loading: Loading,
    /// The number of errors reported.
    pub(super) errors: usize,
    states: FxHashMap<TypeId, Box<dyn Any>>,
}

impl Interp {
    pub fn new(catalogue: &'static Catalogue, out: Box<dyn Write>, err: Box<dyn Write>) -> Interp {
        let mut it = Interp {
            vars: Vars::default(),
            functions: Functions::new(catalogue),
            globals: Globals::default(),
            settings: Settings::from_environment(),
            floats: FloatContext::default(),
            term_order: SharedOrder::default(),
            output: Output { out, err, redirect: None },
            history: Vec::new(),
            print_function: None,
            exit_handlers: Vec::new(),
            interrupt_handler: None,
            secure: Secure::default(),
            started: std::time::Instant::now(),
            structs: Vec::new(),
            stack: Vec::new(),
            base: 0,
            frames: Vec::new(),
            calling: NOWHERE,
            debugger: Debugger::default(),
            profile: None,
            flow: Flow::Next,
            loading: Loading::default(),
            errors: 0,
            states: FxHashMap::default(),
        };
        it.predefine_forms();
        it
    }

    /// A new interpreter with the same built-ins, whose output is dropped.
    pub fn blank(&self) -> Interp {
        Interp::new(self.functions.catalogue, Box::new(std::io::sink()), Box::new(std::io::sink()))
    }

    /// Calls the functions that `add_handler` registered, reporting their errors.
    pub fn finish(&mut self) {
        for handler in std::mem::take(&mut self.exit_handlers) {
            if let Err(error) = self.call(&handler, &[], super::Options::NONE) {
                self.report(&error.diagnostic());
            }
        }
    }

    /// The one value of type `T` that a group of built-ins keeps in this interpreter.
    pub fn state<T: Any + Default>(&mut self) -> &mut T {
        let state = self.states.entry(TypeId::of::<T>()).or_insert_with(|| Box::new(T::default()));
        state.downcast_mut().expect("a state is stored under its own type")
    }

    /// The number of errors reported.
    pub fn error_count(&self) -> usize {
        self.errors
    }

    /// Counts errors that a worker has reported.
    pub fn add_errors(&mut self, count: usize) {
        self.errors = self.errors.saturating_add(count);
    }

    /// Whether any error has been reported.
    pub fn has_failed(&self) -> bool {
        self.errors > 0
    }
}
