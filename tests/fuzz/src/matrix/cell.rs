//! One row of each table, put together as a program without undefined behaviour.
//!
//! An obstacle may leave the memory unfit for the mover. It then clears `usable`, in a way that the
//! compiler cannot see through, and all code that needs the memory tests that first.

use super::movers::Mover;
use super::obstacles::{Access, NAMES, Obstacle};
use super::places::Place;
use super::shapes::{Direction, Shape};
use crate::compiled::source::{Language, Program};

#[derive(Clone, Copy)]
pub struct Cell {
    pub mover: &'static Mover,
    pub obstacle: &'static Obstacle,
    pub place: &'static Place,
    pub shape: &'static Shape,
    /// Whether the obstacle is in a function of its own, whose attributes LLVM infers.
    pub is_wrapped: bool,
    pub language: Language,
}

fn mentions(code: &str, name: &str) -> bool {
    code.split(|letter: char| !letter.is_alphanumeric() && letter != '_').any(|word| word == name)
}

fn touches_memory(code: &str) -> bool {
    ["P", "Q", "first_shared", "shared"].iter().any(|name| mentions(code, name))
}

impl Cell {
    pub fn name(&self) -> String {
        let Self { mover, obstacle, place, shape, .. } = self;
        let wrapped = if self.is_wrapped { "wrapped-" } else { "" };
        format!("{}/{wrapped}{}/{}/{}", mover.name, obstacle.name, place.name, shape.name)
    }

    /// Whether the rows fit together.
    pub fn exists(&self) -> bool {
        let Self { mover, obstacle, place, shape, .. } = self;
        let languages = [mover.language, obstacle.language, place.language];
        let outlives_place =
            place.is_scoped && touches_memory(&[mover.used, mover.unused].concat());
        let is_wholly_dead = shape.direction == Direction::Down
            && !shape.code.contains("$used")
            && mover.unused.is_empty();
        languages.iter().flatten().all(|&language| language == self.language)
            && mover.directions.contains(&shape.direction)
            && mover.least_length <= place.length
            && (mover.release.is_none() || shape.code.contains("$release"))
            && (obstacle.can_be_wrapped || !self.is_wrapped)
            && (obstacle.stops || !shape.needs_stop)
            && !outlives_place
            && !is_wholly_dead
    }

    pub fn program(&self) -> Program {
        let Self { mover, obstacle, place, shape, .. } = self;
        let (wrapper, call) = self.obstacle_code();
        let (declaration, open, close) = if place.is_scoped {
            ("", format!("{{\n{}", place.declaration), format!("}}\n{}", obstacle.after_scope))
        } else {
            (place.declaration, place.opening.into(), String::new())
        };
        let parts = [
            ("$open", open),
            ("$close", close),
            ("$obstacle", call),
            ("$work", self.guarded(mover.work, mover.needs)),
            ("$used", self.guarded(mover.used, Access::Write)),
            ("$unused", self.guarded(mover.unused, Access::Write)),
            ("$release", mover.release.unwrap_or_default().into()),
        ];
        let body = parts.iter().fold(shape.code.to_owned(), |body, (slot, code)| {
            body.replace(slot, &format!("\n{code}\n"))
        });
        let text = format!(
            "{wrapper}int @run({}, OTHER_PARAMETERS) {{
               int own[8], *flag = &turn, usable = 1, d = n;
               unsigned r = 0;
               long row = 0, result = 0;
               char *h = 0;
               {declaration}
               {body}
               return result;
             }}",
            place.parameter
        );
        let text = text.replace("LENGTH", &place.length.to_string());
        Program { name: self.name(), language: self.language, text }
    }

    fn guarded(&self, code: &str, needs: Access) -> String {
        if self.obstacle.leaves < needs && touches_memory(code) {
            format!("if (MOSTLY(usable)) {{\n{code}\n}}")
        } else {
            code.into()
        }
    }

    /// The functions that the obstacle needs, and what stands in the mover's way.
    fn obstacle_code(&self) -> (String, String) {
        let Obstacle { code, leaves, callees, .. } = *self.obstacle;
        let (mut wrapper, mut call) = (format!("{callees}\n"), code.to_owned());
        if self.is_wrapped {
            let needed = NAMES.iter().filter(|(name, _)| mentions(code, name));
            let (arguments, parameters): (Vec<_>, Vec<_>) =
                needed.map(|(name, kind)| (*name, format!("{kind}{name}"))).unzip();
            let (arguments, parameters) = (arguments.join(", "), parameters.join(", "));
            wrapper += &format!(
                "APART long @wrapper({parameters}) {{\nlong result = 0;\n{code}\nreturn result;\n}}\n"
            );
            call = format!("result |= @wrapper({arguments});");
        }
        if leaves < Access::Read {
            call += "\nusable = zero;";
        }
        if leaves == Access::None && self.shape.repeats {
            call = format!("if (MOSTLY(usable)) {{\n{call}\n}}");
        }
        (wrapper, call)
    }
}
