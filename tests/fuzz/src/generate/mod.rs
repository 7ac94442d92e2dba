//! A seeded generator of functions that give code motion and dead code elimination work to do.
//!
//! It writes a program over a few variables, statement by statement. Two things aim it:
//!
//! - Expressions, conditions, addresses and statements come from small pools of *recipes*. A
//!   recipe is a seed, so to use one again repeats its code over the variables' current values:
//!   that gives full and partial redundancy, and matching code in the arms of a branch. Flags and
//!   metadata come from a separate stream, so that the repeats differ in them.
//! - Each function uses a random part of the kinds of statement, so that the kinds which block
//!   motion do not hide the rest.
//!
//! A function may have undefined behaviour on some inputs. The interpreter drops those.

mod arrays;
mod builder;
mod control;
mod correlation;
pub mod draft;
mod idioms;
mod loops;
mod memory;
mod objects;
mod regions;
mod values;

use fastrand::Rng;

use builder::{Builder, Operand, Variable};
use draft::{BlockId, Draft, Ty};

type Statement = fn(&mut Generator);

/// The statements of every function, with their weights.
const BASIC: &[(u32, Statement)] = &[
    (10, Generator::assign),
    (6, Generator::store),
    (3, Generator::emit),
    (4, Generator::if_then),
    (3, Generator::if_else),
];

/// The statements of which a function uses a few.
const OPTIONAL: &[(u32, Statement)] = &[
    (5, Generator::matching_arms),
    (4, Generator::switch),
    (3, Generator::early_return),
    (6, Generator::goto),
    (6, Generator::goto),
    (1, Generator::unreachable_code),
    (4, Generator::call),
    (4, Generator::rare_call),
    (2, Generator::fail),
    (4, Generator::invoke),
    (4, Generator::guarded_trap),
    (5, Generator::counted_loop),
    (5, Generator::counted_loop),
    (4, Generator::open_loop),
    (4, Generator::leave_loop),
    (3, Generator::dead_loop),
    (2, Generator::endless_loop),
    (4, Generator::counter_loop),
    (4, Generator::cursor_loop),
    (4, Generator::neighbour_loop),
    (4, Generator::hoisted_loop),
    (4, Generator::twin_loop),
    (4, Generator::bounded_loop),
    (3, Generator::optimistic_loop),
    (6, Generator::walking_loop),
    (3, Generator::appending_loop),
    (5, Generator::clear_by_count),
    (8, Generator::other_width),
    (5, Generator::memset),
    (5, Generator::memcpy),
    (4, Generator::writing_call),
    (4, Generator::move_pointer),
    (3, Generator::publish),
    (5, Generator::scoped_local),
    (5, Generator::allocation),
    (2, Generator::synchronise),
    (2, Generator::volatile),
    (5, Generator::partially_dead_value),
    (5, Generator::partially_dead_store),
    (5, Generator::partially_redundant),
    (6, Generator::partially_dead_loop),
    (6, Generator::repeated_loop),
    (4, Generator::repeated_call),
    (6, Generator::repeated_search),
    (4, Generator::call_under_two_conditions),
    (6, Generator::counter_and_call),
    (6, Generator::call_and_cursor),
    (6, Generator::block_for_one_side),
    (5, Generator::chosen_block),
    (6, Generator::copied_local),
    (4, Generator::read_copy),
    (4, Generator::store_back),
    (4, Generator::report),
    (5, Generator::clear_and_overwrite),
    (3, Generator::histogram),
    (5, Generator::costly_select),
    (8, Generator::correlated_branches),
    (4, Generator::related_checks),
    (3, Generator::shared_freeze),
    (3, Generator::floating_point),
];

/// The chances, in percent, that a function gives to each kind in [`OPTIONAL`].
const VARIETY: [u32; 3] = [6, 12, 25];
/// The chances, in percent, that a function gives to each flag, attribute and piece of metadata.
const BOLDNESS: [u32; 4] = [0, 5, 15, 40];
const MOST_STATEMENTS: u32 = 16;
const DEEPEST_NESTING: u32 = 4;
const LABELS: usize = 3;

/// The pools of recipes.
#[derive(Clone, Copy)]
enum Pool {
    Expression,
    Condition,
    Place,
}

struct Generator {
    code: Builder,
    /// Decides the code, and is swapped out to follow a recipe.
    rng: Rng,
    /// Decides flags, attributes and metadata.
    noise: Rng,
    seed: u64,
    statements: Vec<(u32, Statement)>,
    boldness: u32,
    /// Whether accesses keep to a layout of types and carry `!tbaa`.
    typed_memory: bool,
    statements_left: u32,
    nesting: u32,

    integers: Vec<Variable>,
    pointer: Variable,
    real: Variable,
    /// An integer of another width than the rest.
    odd: (Variable, Ty),
    /// Counts down at each backward `goto`, so that the function ends.
    fuel: Variable,
    /// Locals that last for the whole function.
    locals: Vec<Operand>,
    /// Those of them that have lifetime markers.
    marked_locals: Vec<Operand>,
    /// The local or allocation that the enclosing statement is about.
    focus: Option<Operand>,
    labels: Vec<BlockId>,
    /// Whether a jump to this point would bypass a definition.
    sealed: bool,
    /// Where `continue` and `break` go, for each enclosing loop.
    loops: Vec<[BlockId; 2]>,
    has_landing_pad: bool,
    /// Whether the one scope of `!alias.scope` is taken.
    has_scope: bool,
}

/// The function with this seed.
pub fn function(seed: u64) -> Draft {
    let mut generator = Generator::new(seed);
    generator.declare_locals();
    while generator.statements_left > 0 {
        generator.statement();
    }
    generator.finish()
}

impl Generator {
    fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let mut code = Builder::new();
        let variety = VARIETY[rng.usize(..VARIETY.len())];
        let optional = OPTIONAL.iter().filter(|_| rng.u32(..100) < variety);
        let statements = BASIC.iter().chain(optional).copied().collect();
        let odd = [Ty::I8, Ty::I8, Ty::I16, Ty::I64][rng.usize(..4)];
        let initial = ["%a", "%b", "%c", "1", "%a"];
        Self {
            noise: rng.fork(),
            seed: rng.u64(..),
            statements,
            boldness: BOLDNESS[rng.usize(..BOLDNESS.len())],
            typed_memory: rng.u8(..4) == 0,
            statements_left: rng.u32(2..=MOST_STATEMENTS),
            nesting: 0,
            integers: initial[..rng.usize(3..=initial.len())]
                .iter()
                .map(|value| code.variable(Ty::I32, value))
                .collect(),
            pointer: code.variable(Ty::Ptr, "%q"),
            real: code.variable(Ty::Double, "-0.0"),
            fuel: code.variable(Ty::I32, "4"),
            locals: Vec::new(),
            marked_locals: Vec::new(),
            focus: None,
            labels: Vec::new(),
            sealed: false,
            loops: Vec::new(),
            has_landing_pad: false,
            has_scope: false,
            odd: (code.variable(odd, "1"), odd),
            code,
            rng,
        }
    }

    fn finish(mut self) -> Draft {
        while self.place_label() {}
        let exit = self.return_instruction();
        let mut optional = |percent, text| if self.rng.u32(..100) < percent { text } else { "" };
        let signature = format!(
            "(i32 {noundef}%a, i32 {noundef}%b, i32 %c, i1 {noundef}%s, i1 %t, \
             ptr {}%p, ptr %q, ptr noalias {}%r, ptr %n){}{}{}",
            optional(40, "align 4 dereferenceable(32) "),
            optional(40, "align 16 dereferenceable(32) "),
            optional(40, " mustprogress"),
            optional(4, " optsize"),
            if self.has_landing_pad { " personality ptr @__gxx_personality_v0" } else { "" },
            noundef = optional(50, "noundef "),
        );
        self.code.finish(exit, signature)
    }

    fn statement(&mut self) {
        self.statements_left = self.statements_left.saturating_sub(1);
        if self.statements_left == 0 || self.nesting >= DEEPEST_NESTING {
            return self.simple_statement();
        }
        if self.chance(30) {
            self.place_label();
        }
        let mut ticket =
            self.rng.u32(..self.statements.iter().map(|(weight, _)| weight).sum::<u32>());
        for &(weight, statement) in &self.statements {
            if ticket < weight {
                return statement(self);
            }
            ticket -= weight;
        }
    }

    /// A statement with no control flow.
    fn simple_statement(&mut self) {
        let choices: [Statement; 5] =
            [Self::assign, Self::assign, Self::store, Self::store, Self::emit];
        self.pick(&choices)(self);
    }

    /// Up to `most` nested statements.
    fn body(&mut self, most: u32) {
        self.nesting += 1;
        for _ in 0..self.rng.u32(..=most) {
            if self.statements_left > 0 {
                self.statement();
            }
        }
        self.nesting -= 1;
    }

    /// Writes code that no `goto` enters, so that values from before it stay usable after it.
    fn sealed(&mut self, write: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.sealed, true);
        write(self);
        self.sealed = outer;
    }

    /// Writes the code that `recipe` stands for.
    fn follow<T>(&mut self, recipe: u64, write: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.rng, Rng::with_seed(recipe));
        let result = write(self);
        self.rng = outer;
        result
    }

    fn new_recipe(&mut self) -> u64 {
        self.rng.u64(..)
    }

    /// One of the `size` recipes of a pool.
    fn recipe(&mut self, pool: Pool, size: u64) -> u64 {
        Rng::with_seed(self.seed ^ (pool as u64) << 32 ^ self.rng.u64(..size)).u64(..)
    }

    fn chance(&mut self, percent: u32) -> bool {
        self.rng.u32(..100) < percent
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())].clone()
    }

    /// One of `claims` or nothing, whatever the recipe.
    fn claim(&mut self, claims: &[&'static str]) -> &'static str {
        let bold = self.noise.u32(..100) < self.boldness && !claims.is_empty();
        if bold { claims[self.noise.usize(..claims.len())] } else { "" }
    }
}
