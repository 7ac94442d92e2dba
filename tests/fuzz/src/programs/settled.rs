//! Loops whose first round may settle something for the others, and checks that earlier ones may imply.

use super::control::in_loop;
use super::expressions::condition;
use super::writer::{Writer, optional};

/// A division of invariants that may trap, under a test that may change from round to round.
pub fn invariant_division(writer: &mut Writer) -> Option<String> {
    let divisor = writer.pick(&["a", "b", "a * b"]);
    let test = writer.pick(&["", "", "events[i] && ", "i > 1 && ", "!b && "]);
    let body = in_loop(writer, |writer| {
        let (operator, other) = (writer.pick(&['/', '%']), writer.statements(0, 1));
        format!(
            "\nif ({test}{divisor}) show((n + 77) {operator} ({divisor}));\nout[i] += 3;{other}"
        )
    })?;
    Some(body)
}

pub fn first_round_flag(writer: &mut Writer) -> Option<String> {
    let (flag, start) = (writer.fresh("first"), writer.pick(&["1", "a", "b"]));
    let body = in_loop(writer, |writer| {
        let (once, next) = (writer.statements(0, 1), writer.pick(&["0", "0", "0", "events[i]"]));
        format!("\nif ({flag}) {{ note(); {once}}}\nshow(i);\n{flag} = {next};\n")
    })?;
    Some(format!("int {flag} = {start};\n{body}"))
}

/// A static whose initialiser may throw, and then runs again in the next round.
pub fn static_in_loop(writer: &mut Writer) -> Option<String> {
    writer.is_cxx().then_some(())?;
    in_loop(writer, |writer| {
        let failure = writer.pick(&["0", "i == 0", "events[i]"]);
        let body =
            format!("static unsigned once = (note(), throw_if({failure}), i + 5); out[i] += once;");
        format!("\ntry {{ {body} }} catch (int) {{ note(); }}\n")
    })
}

/// Comparisons of sums that may wrap round, each of which guards a call.
pub fn related_checks(writer: &mut Writer) -> Option<String> {
    const TERMS: [&str; 12] = [
        "X",
        "Y",
        "X",
        "Y",
        "X + K",
        "X - K",
        "Y - X",
        "X * K",
        "X / K",
        "X & Y",
        "X | K",
        "X % (Y | 1)",
    ];
    let (x, y) = (writer.fresh("x"), writer.fresh("y"));
    let starts = [(); 2].map(|()| writer.pick(&["a", "n", "n - a", "b - a", "a + b - 2"]));
    let mut code = "note();".to_string();
    for _ in 0..writer.rng.u32(2..5) {
        let [left, right] =
            [(); 2].map(|()| writer.pick(&TERMS).replace('K', writer.pick(&["1", "2", "3"])));
        let test = format!("({left}) {} ({right})", writer.pick(&["<", "<=", ">", "!="]));
        let (test, other) = (test.replace('X', &x).replace('Y', &y), optional("show(1);"));
        code = match writer.one_in(4) {
            true => format!(
                "if ({test}) show(2); else if ({}) {x} += b, note();\n{code}",
                condition(writer)
            ),
            false => format!("if ({test}) {{{other}{code}}} else show({x});"),
        };
    }
    Some(format!("size_t {x} = {}, {y} = {};\n{code}", starts[0], starts[1]))
}
