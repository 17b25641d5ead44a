//! Pictures, in the terminal or in files.
//!
//! A built-in reads its arguments (`request`), computes a `picture`, and hands it to `windows`, which keeps it for
//! later additions and has `render` draw it.

/// A built-in that first warns of the options that its usage line does not list.
macro_rules! checked {
    ($run:expr) => {
        |it, args| {
            $crate::builtins::display::plot::request::check_options(it, args);
            let run: fn(&mut $crate::runtime::Interp, &$crate::runtime::Args) -> _ = $run;
            run(it, args)
        }
    };
}

mod canvas;
mod curves;
mod formula;
pub(super) mod glib;
mod graphs;
mod phase;
mod picture;
mod render;
mod request;
mod sampling;
mod windows;

pub use windows::show_changed_pictures;

use crate::builtins::Topic;
use crate::runtime::Builtin;

pub(super) const TOPIC: Topic = Topic {
    title: "Pictures",
    entries: &[
        Builtin::extra(
            "plot(F[,Range,Height,Size,Server,Name]|file=Name)",
            "Draws the graph of F, or of each in a list, over a Range [x,a,b] and within an optional Height [c,d], in \
             the terminal or to an SVG or PNG file.",
            "plot(sin(x)/x,[x,-5*@pi,5*@pi])$",
            checked!(graphs::plot),
        ),
        Builtin::extra(
            "polarplot(F[,Range,Size,Server,Name]|file=Name)",
            "Draws the curve whose radius is F, for the angles of a Range [t,a,b] or for one turn.",
            "polarplot(sin(3*t))$",
            checked!(graphs::polarplot),
        ),
        Builtin::extra(
            "ifplot(F[,XRange,YRange,Size,Server,Name]|file=Name)",
            "Draws the real zeros of a function of two variables, with all isolated points and thin branches.",
            "ifplot(y^2-x^2*(x-1),[x,-1,3],[y,-2,2])$",
            checked!(curves::ifplot),
        ),
        Builtin::extra(
            "conplot(F[,XRange,YRange,Levels,Size,Server,Name]|file=Name)",
            "Draws the contour lines of a function of two variables, at the Levels [z,a,b,steps] or [z,-2,2,16].",
            "conplot(x^2-y^2,[z,-2,2,4])$",
            checked!(curves::conplot),
        ),
        Builtin::extra(
            "plotover(F,Server,Window|file=Name)",
            "Adds the real zeros of F to an earlier plot, and shows it again. Windows are numbered from 0.",
            "S = ifplot(x^2+y^2-1)$ plotover(y-x^2,S,0)$",
            checked!(curves::plotover),
        ),
        Builtin::extra(
            "phaseplot(F[,Range,Size,Name]|file=Name)",
            "Draws the phase portrait of a complex function, and marks its poles with their residues. The Range \
             [z,a,b] goes from the lower left corner to the upper right.",
            "phaseplot((z-1)/(z^2+z+1),[z,-2-2*@i,2+2*@i])$",
            checked!(phase::phaseplot),
        ),
        Builtin::extra(
            "show_picture([Window]|file=Name)",
            "Shows a window, or the newest one, now: in the terminal, or in an SVG or PNG file.",
            "glib_line(0,0,300,200)$ show_picture()$",
            checked!(windows::show_picture),
        ),
        Builtin::extra(
            "open_canvas([Server,Size,Name]|file=Name)",
            "Opens an empty window of Size [width,height]. It returns a server, from which ox_pop_cmo gets the window.",
            "open_canvas([200,100])$",
            checked!(canvas::open_canvas),
        ),
        Builtin::extra(
            "clear_canvas(Server,Window)",
            "Empties a window.",
            "S = open_canvas()$ clear_canvas(S,0)$",
            checked!(canvas::clear_canvas),
        ),
        Builtin::extra(
            "draw_obj(Server,Window,Object[,Colour])",
            "Draws a point [x,y] or a segment [x,y,u,v], in pixels from the top left.",
            "S = open_canvas()$ draw_obj(S,0,[10,10,250,150],0xff0000)$",
            checked!(canvas::draw_obj),
        ),
        Builtin::extra(
            "draw_string(Server,Window,Point,Text[,Colour])",
            "Writes a string that starts at a point [x,y].",
            "S = open_canvas()$ draw_string(S,0,[100,50],\"hello\")$",
            checked!(canvas::draw_string),
        ),
    ],
};
