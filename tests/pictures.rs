//! Pictures, as a user gets them: in a pipe, on a terminal, and in files.

use std::path::Path;

/// The standard output and then the standard error of piped statements, on a screen of so many columns.
fn run_in(folder: &Path, columns: usize, input: &str) -> String {
    let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_asir"));
    command.args(["-norc", "-quiet"]).current_dir(folder).env("COLUMNS", columns.to_string()).write_stdin(input);
    let output = command.output().unwrap();
    String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
}

fn run(columns: usize, input: &str) -> String {
    run_in(tempfile::tempdir().unwrap().path(), columns, input)
}

/// The file `name` that some statements write without a word.
fn file(name: &str, input: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(run_in(folder.path(), 80, input), "");
    std::fs::read(folder.path().join(name)).unwrap()
}

fn svg(input: &str) -> String {
    String::from_utf8(file("a.svg", input)).unwrap()
}

#[test]
fn each_kind_of_plot_in_a_terminal() {
    let script = "
        S=ifplot(y^2-x^2*(x-1),[200,200],[x,-1,3])$ plotover((x-2)^2+y^2-1/4,S,ox_pop_cmo(S))$
        conplot(x^2+y^2,[z,0,3,3],[100,100])$
        polarplot(sin(2*t))$
        phaseplot(1/(z^2+1)+2/(z-1)^2,[100,100])$";
    insta::assert_snapshot!(run(36, script));
}

#[test]
fn canvases_are_shown_once_at_the_end() {
    let script = r#"
        Id=ox_launch_nox(0,"ox_plot")$ open_canvas(Id,[200,60])$ Ind=ox_pop_cmo(Id)$
        draw_obj(Id,Ind,[0,0,99,59])$ clear_canvas(Id,Ind)$
        draw_obj(Id,Ind,[-50,-15,400,120],0xff00ff)$ draw_obj(Id,Ind,[20,50])$ draw_string(Id,Ind,[120,10],"hello")$
        load("glib")$ Glib_canvas_y=200$
        def upwards() { Glib_math_coordinate=1; }
        upwards()$ glib_window(-1,-1,1,1)$ glib_line(0,0,1/2,1/2|shape=arrow)$ glib_print(-1,-1,"low")$
        glib_line(-1,1,1,1)$ glib_remove_last()$ glib_flush()$
        print("done")$ ox_shutdown(Id)$"#;
    insta::assert_snapshot!(run(36, script));
}

#[test]
fn mistakes_get_errors_and_mistyped_options_one_warning() {
    let statements = [
        "for (I=0; I<3; I++) glib_putpixel(-5,-5|colour=1);",
        "glib_flush(|file=\"a.jpg\",size=3)$",
        "ifplot(x+y+z);",
        "ifplot(0);",
        "ifplot(x,[x,0,1],[x,0,2]);",
        "ifplot(x,[1,2]);",
        "ifplot(x|file=\"no/a.png\");",
        "conplot(x,[z,0,1,0]);",
        "phaseplot(z,[z,1+@i,0]);",
        "plotover(x,0,7);",
        "draw_obj(0,0,[1,2,3]);",
        "glib_window(0,0,0,1);",
    ];
    insta::assert_snapshot!(run(80, &statements.join("\n")));
}

#[test]
fn no_line_is_wider_than_the_screen() {
    let script = r#"plot(10^6*x,[x,1000,1001])$ conplot(x+1/7,[50,50])$ phaseplot(1/(z^2+1),[50,50])$ glib_print(390,9,"漢字 long")$"#;
    for columns in [8, 20, 41, 100] {
        let widest = run(columns, script).lines().map(unicode_width::UnicodeWidthStr::width).max().unwrap();
        assert!((columns - 2..=columns).contains(&widest), "{widest} of {columns}");
    }
}

#[cfg(unix)]
#[test]
fn a_terminal_gives_its_own_width_and_shows_a_canvas_before_the_next_prompt() {
    let mut command = std::process::Command::new("sh");
    command.args(["-c", "stty cols 30 rows 40 && exec \"$0\" -norc -nofep", env!("CARGO_BIN_EXE_asir")]);
    command.env("COLUMNS", "200");
    let mut terminal = rexpect::session::spawn_command(command, Some(60_000)).unwrap();
    terminal.exp_string("[0] ").unwrap();
    terminal.send_line("glib_print(0,0,\"corner\")$").unwrap();
    let shown = terminal.exp_string("[1] ").unwrap();
    assert!(shown.contains(&format!("corner{}", " ".repeat(22))) && !shown.contains(&" ".repeat(29)), "{shown}");
}

#[test]
fn isolated_points_are_kept_and_near_misses_are_not_drawn() {
    let points = |function: &str| {
        let picture = svg(&format!("ifplot({function},[200,200]|file=\"a.svg\")$"));
        (
            picture.matches("stroke=\"#0072b2\" stroke-width=\"6\"").count(),
            picture.matches("stroke=\"#0072b2\"").count(),
        )
    };
    assert_eq!(points("(x^2-2)^2+(y^2-3)^2"), (4, 4));
    assert_eq!(points("(x-0.1)^2+(y-0.3)^2"), (1, 1));
    assert_eq!(points("sin(3*x)^2+(y-1/3)^2"), (3, 3));
    assert_eq!(points("(x^2+y^2-1)^2"), (0, 1));
    assert_eq!(points("x^2+y^2+1/10^20"), (0, 0));
    assert_eq!(points("1/(x-y)"), (0, 0));
}

#[test]
fn poles_of_transcendental_functions_are_marked_with_their_residues() {
    let key = |function: &str| {
        let picture = run(80, &format!("phaseplot({function},[z,-2,2],[100,100])$"));
        picture.lines().filter_map(|line| line.strip_prefix("● z = ")).collect::<Vec<_>>().join("; ")
    };
    assert_eq!(key("tan(z)"), "-1.571: residue -1; 1.571: residue -1");
    assert_eq!(key("sin(z)/(z^2-z)+1/(z-5)"), "1: residue 0.8415");
    assert_eq!(key("exp(1/z)+@i/(z-1)"), "1: residue i");
}

#[test]
fn the_name_of_a_file_chooses_its_format() {
    let script = "S=open_canvas([40,20]|file=\"a.PNG\")$ draw_obj(S,0,[3,4],0xff0000)$ draw_obj(S,0,[0,9,39,9],0xff)$";
    let image = tiny_skia::Pixmap::decode_png(&file("a.PNG", script)).unwrap();
    let colour = |x, y| image.pixel(x, y).map(|pixel| [pixel.red(), pixel.green(), pixel.blue()]);
    assert_eq!((image.width(), image.height()), (40, 20));
    assert_eq!([colour(3, 4), colour(4, 4)], [Some([255, 0, 0]), Some([255; 3])]);
    assert!(colour(20, 9).is_some_and(|[red, _, blue]| red < 20 && blue == 255));

    assert!(svg("glib_print(9,9,\"a<b\")$ show_picture(|file=\"a.svg\")$").contains(">a&lt;b</text>"));
    assert!(svg("phaseplot(z,[20,20]|file=\"a.svg\")$").contains("href=\"data:image/png;base64,iVBOR"));
}

#[test]
fn postscript_of_a_quote_leaves_the_canvas_alone() {
    insta::assert_snapshot!(run(
        80,
        r#"glib_ps_form(quote([glib_line(0,0,99,99|color=0xff0000),glib_print(5,9,"f(x)")]));"#
    ));
}
