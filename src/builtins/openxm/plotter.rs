//! What stands in for Risa/Asir's server `ox_plot`. Pictures are drawn in this process, so it is only a server's number
//! and a stack, from which scripts take the numbers of their windows.

use super::servers::Servers;
use crate::runtime::{Args, Interp, Value};

pub const NAME: &str = "ox_plot";

/// Gives the lowest free number to a new one.
pub fn launch(it: &mut Interp) -> usize {
    let servers = it.state::<Servers>();
    let number = servers.free_number();
    servers.plotters.insert(number, Vec::new());
    number
}

/// Pushes the number of a window on the stack of `server`, or else of the first plotter, and tells which that is.
pub fn announce_window(it: &mut Interp, server: Option<usize>, window: usize) -> usize {
    let plotters = &it.state::<Servers>().plotters;
    let known = server.filter(|number| plotters.contains_key(number)).or(plotters.keys().next().copied());
    let number = known.unwrap_or_else(|| launch(it));
    it.state::<Servers>().plotters.entry(number).or_default().push(window.into());
    number
}

/// The stack, if the first argument is the number of a plotter.
pub fn stack<'a>(it: &'a mut Interp, args: &Args) -> Option<&'a mut Vec<Value>> {
    it.state::<Servers>().plotters.get_mut(&args.natural(0).ok()?)
}
