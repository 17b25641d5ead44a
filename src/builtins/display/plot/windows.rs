//! The pictures that a script can still add to, numbered as Risa/Asir numbers its windows.
//!
//! A plot is shown as soon as it is made. A canvas gets its strokes one by one, so it is shown only when the user has
//! the word again: at the next prompt, or at the end of the program.

use std::collections::BTreeMap;

use super::picture::{BLACK, Picture};
use super::render::{self, Screen};
use super::request::{Request, warn};
use crate::builtins::saved::replace_file;
use crate::runtime::{Args, Error, ErrorKind, Interp, Result, Value, Var, guarded};

/// As in Risa/Asir. Here a further window closes the oldest.
const MAX_WINDOWS: usize = 128;

#[derive(Default)]
pub(super) struct Window {
    pub picture: Picture,
    /// The variables of the horizontal and the vertical axis, as far as they have any.
    pub vars: Vec<Var>,
    /// Where it is shown, if not in the terminal.
    pub file: Option<String>,
    /// Whether it has been drawn on since it was last shown.
    pub has_changed: bool,
}

#[derive(Default)]
pub(super) struct Windows {
    pub open: BTreeMap<usize, Window>,
    count: usize,
}

pub(super) fn is_png(name: &str) -> bool {
    name.to_lowercase().ends_with(".png")
}

/// The option `file`.
pub(super) fn file_option(it: &mut Interp, args: &Args) -> Result<Option<String>> {
    let Some(value) = args.option("file") else { return Ok(None) };
    let bytes =
        value.as_bytes().ok_or_else(|| Error::new("the option file must be a string, such as \"graph.svg\""))?;
    let name = String::from_utf8_lossy(bytes).into_owned();
    let extension = std::path::Path::new(&name).extension();
    if !is_png(&name) && extension.is_some_and(|extension| !extension.eq_ignore_ascii_case("svg")) {
        warn(it, args, &format!("{name} is written as SVG"), "end the name in .svg or .png".into());
    }
    Ok(Some(name))
}

impl Window {
    /// Draws the picture to `file`, or else to its own place.
    fn show(&self, it: &mut Interp, file: Option<&str>) -> Result<()> {
        match file.or(self.file.as_deref()) {
            Some(name) if is_png(name) => replace_file(name, &render::png(&self.picture)?),
            Some(name) => replace_file(name, render::svg(&self.picture).as_bytes()),
            None => {
                let text = render::terminal(&self.picture, Screen::of(it));
                it.write(text.as_bytes())
            }
        }
    }
}

/// Adds a window, and returns its number.
pub(super) fn open(it: &mut Interp, window: Window) -> Result<usize> {
    if it.state::<Windows>().open.len() >= MAX_WINDOWS
        && let Some((_, oldest)) = it.state::<Windows>().open.pop_first()
        && oldest.has_changed
    {
        oldest.show(it, None)?;
    }
    let windows = it.state::<Windows>();
    windows.open.insert(windows.count, window);
    windows.count += 1;
    Ok(windows.count - 1)
}

/// Opens a window for a finished plot and shows it. The result is that of the built-in.
pub(super) fn present(
    it: &mut Interp,
    args: &Args,
    request: &Request,
    mut picture: Picture,
    vars: Vec<Var>,
) -> Result<Value> {
    if let Some(name) = &request.name {
        picture.titles.insert(0, (BLACK, name.clone()));
    }
    let window = Window { picture, vars, file: file_option(it, args)?, has_changed: false };
    window.show(it, None)?;
    let number = open(it, window)?;
    Ok(announce(it, request.server.as_ref(), number))
}

/// Leaves the number of a new window on the stack of a server, for `ox_pop_cmo`, and returns that server.
#[cfg(unix)]
pub(super) fn announce(it: &mut Interp, server: Option<&Value>, number: usize) -> Value {
    let server = server.and_then(|server| server.small()?.try_into().ok());
    crate::builtins::openxm::announce_window(it, server, number).into()
}

/// Without OpenXM there is no stack.
#[cfg(not(unix))]
pub(super) fn announce(_: &mut Interp, server: Option<&Value>, _: usize) -> Value {
    server.cloned().unwrap_or_default()
}

/// The number of an open window that is argument `index`.
pub(super) fn number(it: &mut Interp, args: &Args, index: usize) -> Result<usize> {
    let open = &it.state::<Windows>().open;
    let is_open = |value: &Value| usize::try_from(value.small()?).ok().filter(|number| open.contains_key(number));
    args.read(index, "the number of an open window", is_open)
}

pub(super) fn get(it: &mut Interp, number: usize) -> Result<&mut Window> {
    it.state::<Windows>().open.get_mut(&number).ok_or_else(|| Error::new(format!("window {number} is not open")))
}

/// The picture of a window, for drawing on it.
pub(super) fn change(it: &mut Interp, number: usize) -> Result<&mut Picture> {
    let window = get(it, number)?;
    window.has_changed = true;
    Ok(&mut window.picture)
}

/// Shows a window now: in `file`, or else in its own place.
pub(super) fn show(it: &mut Interp, number: usize, file: Option<&str>) -> Result<()> {
    let mut window = std::mem::take(get(it, number)?);
    let outcome = guarded(|| window.show(it, file));
    // A failure in its own place is reported once, and not again at every prompt.
    window.has_changed &= file.is_some() && (outcome.is_err() || window.file.is_some());
    *get(it, number)? = window;
    outcome
}

pub(super) fn show_picture(it: &mut Interp, args: &Args) -> Result<Value> {
    let newest = it.state::<Windows>().open.last_key_value().map(|(number, _)| *number);
    let number = match args.first() {
        Some(_) => number(it, args, 0)?,
        None => newest.ok_or_else(|| Error::new("nothing has been drawn yet"))?,
    };
    let file = file_option(it, args)?;
    show(it, number, file.as_deref()).map(|()| Value::ZERO)
}

/// Shows the windows that have been drawn on since they were last shown, and reports any failure.
pub fn show_changed_pictures(it: &mut Interp) {
    let open = it.state::<Windows>().open.iter();
    let changed: Vec<usize> = open.filter(|(_, window)| window.has_changed).map(|(number, _)| *number).collect();
    for error in changed.into_iter().filter_map(|number| show(it, number, None).err()).collect::<Vec<_>>() {
        if *error.kind() != ErrorKind::ClosedPipe {
            it.report(&error.diagnostic());
        }
    }
}
