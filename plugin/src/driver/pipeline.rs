//! `dde`: which passes run by default, where in LLVM's pipeline, and with what clean-up.

use crate::llvm::{Goal, Pipeline, Point};
use crate::passes::options::{self, Options, PassOption};
use crate::passes::{self, groups, selects, weights};

pub const NAME: &str = "dde";

struct Stage {
    point: Point,
    passes: &'static [&'static str],
    /// LLVM's passes, for the functions that this stage changed.
    cleanup: &'static str,
}

/// Even a deleted store may make the machine code longer, by way of the register allocator. So nothing
/// runs at `-Os` unless the user says `optsize`, and then only the passes that delete code: the others
/// have `no-optsize` here, or do nothing there anyway.
const STAGES: &[Stage] = &[
    Stage { point: Point::Start, passes: &["dde-layout"], cleanup: "" },
    // The vectoriser and the unroller would take the weights of a loop for its trip count.
    Stage { point: Point::Peephole, passes: &[EARLY_WEIGHTS], cleanup: "" },
    Stage { point: Point::BeforeVectorizer, passes: &[CLEAR_WEIGHTS], cleanup: "" },
    Stage { point: Point::BeforeVectorizer, passes: &["dde-combine<quick>"], cleanup: "" },
    // Before the vectoriser and the unroller, a loop is still one loop.
    Stage {
        point: Point::BeforeVectorizer,
        passes: &["dde-objects", "dde-copies", "dde-reuse<no-calls>", "dde-regions<no-optsize>"],
        cleanup: "simplifycfg,early-cse<memssa>,instcombine<no-verify-fixpoint>,simplifycfg",
    },
    // It also removes the stores that those have left dead. LLVM's `dse` must not: it drops a store
    // through a `restrict` pointer that is still seen after a `longjmp`.
    Stage {
        point: Point::BeforeVectorizer,
        passes: &["dde-adce<quick>"],
        cleanup: "instcombine<no-verify-fixpoint>,simplifycfg",
    },
    Stage { point: Point::BeforeVectorizer, passes: &["dde-nest"], cleanup: "loop-mssa(licm)" },
    Stage { point: Point::BeforeVectorizer, passes: &["dde-trips"], cleanup: "" },
    // A callee may already have its guesses, which `simplifycfg` could move to a select.
    Stage {
        point: Point::Last,
        passes: &["dde-inline"],
        cleanup: "dde-weights<clear>,sroa<preserve-cfg>,early-cse<memssa>,instsimplify,simplifycfg",
    },
    // `dde-selects` opens its branches before anyone asks for frequencies, so they get weights too,
    // and the rest share one estimate. `dde-promote` needs the loads gone that `dde-lcm` removes, and
    // `dde-constants` would hide constants from it. Copied paths disturb the moves more than they help
    // them, so `dde-thread` comes late. `dde-frame` copies what `dde-cmov` has marked.
    Stage {
        point: Point::Last,
        passes: &[
            "dde-cmov<reserve>",
            "dde-selects",
            "dde-weights",
            "dde-ddpde<no-optsize>",
            "dde-remat<no-optsize>",
            "dde-lcm<late;no-optsize>",
            "dde-reuse<no-loops>",
            "dde-widen<late;no-optsize>",
            "dde-promote",
            "dde-constants<no-optsize>",
            "dde-thread",
            "dde-bind",
            "dde-cmov",
            "dde-frame",
        ],
        cleanup: "",
    },
    Stage { point: Point::Last, passes: &[CLEAR_WEIGHTS], cleanup: "" },
];

/// What these do for one function holds for all. A file that is built for size may have a function that
/// is not, such as the `main` that rustc adds.
const FILE_WIDE: [&str; 2] = ["dde-layout", "dde-bind"];

/// These gain too little in real programs to run by default.
const EXTRAS: [&str; 6] =
    ["dde-combine", "dde-objects", "dde-copies", "dde-reuse", "dde-regions", "dde-nest"];
const ALL: PassOption = PassOption::off("all", "add all the passes that can be added, and `guess`");

const EARLY_WEIGHTS: &str = "dde-weights<no-loops>";
pub const CLEAR_WEIGHTS: &str = "dde-weights<clear>";

const WEIGHTS: PassOption = PassOption::choice(
    "weights",
    &["late", "own", "early"],
    "guessed weights steer the back end too, only our passes, or even the inliner",
);

impl Stage {
    /// Whether it runs with guessed weights of this depth.
    fn suits(&self, depth: &str) -> bool {
        match (self.point, self.passes) {
            (Point::Last, [CLEAR_WEIGHTS]) => depth == "own",
            (_, [EARLY_WEIGHTS | CLEAR_WEIGHTS]) => depth == "early",
            _ => true,
        }
    }
}

const CONTROL: PassOption =
    PassOption::off("control", "run only LLVM's clean-up passes, on every function");

fn default_passes() -> impl Iterator<Item = &'static str> {
    STAGES.iter().flat_map(|stage| stage.passes).map(|text| options::split_name(text).0)
}

/// Whether `dde<no-NAME>` leaves this pass or group out.
pub fn can_leave_out(name: &str) -> bool {
    let has_member =
        |pass: &str| passes::find(name).is_some_and(|group| group.member(pass).is_some());
    default_passes().any(|pass| pass == name || has_member(pass))
}

/// The options of `dde` itself.
pub fn options() -> Vec<PassOption> {
    let in_default = passes::TABLE.iter().filter(|entry| can_leave_out(entry.name));
    in_default
        .map(|entry| match EXTRAS.contains(&entry.name) {
            true => PassOption::off(entry.name, "add this pass"),
            false => PassOption::on(entry.name, "leave this out"),
        })
        .chain([
            ALL,
            groups::SELECTS,
            groups::GUARDS,
            groups::CONSTANTS,
            groups::WIDEN,
            selects::NEW_BRANCHES,
            selects::GUESS,
            WEIGHTS,
            weights::MODEL,
            CONTROL,
        ])
        .collect()
}

/// Whether the settings leave in the pass, and each group that it belongs to.
fn is_wanted(pass: &str, settings: &Options) -> bool {
    passes::TABLE.iter().all(|entry| {
        let is_usual = settings.is_on(&ALL) || !EXTRAS.contains(&entry.name);
        let switch = if is_usual { PassOption::on } else { PassOption::off };
        let is_on = settings.is_on(&switch(entry.name, ""));
        entry
            .member(pass)
            .map_or(is_on || entry.name != pass, |member| is_on && (member.is_wanted)(settings))
    })
}

/// Adds the stages that belong at `point`, or else all that work on the IR, in order.
pub fn add(
    options: &str,
    point: Option<Point>,
    goal: Goal,
    pipeline: &Pipeline,
) -> Result<(), String> {
    let settings = Options::parse(NAME, options, &self::options())?;
    let is_asked_for = |pass| settings.asks_for(&PassOption::on(pass, ""));
    if let Some(pass) = default_passes().find(|&it| is_asked_for(it) && !is_wanted(it, &settings)) {
        return Err(format!(
            "{NAME} cannot take `{pass}` with an option that leaves that pass out"
        ));
    }
    let stages = STAGES.iter().filter(|stage| stage.suits(settings.choice(&WEIGHTS)));
    let is_due = |stage: &&Stage| point.map_or(stage.point != Point::Start, |it| it == stage.point);
    for stage in stages.filter(is_due) {
        let mut main = Vec::new();
        for (pass, fixed) in stage.passes.iter().map(|text| options::split_name(text)) {
            // A pass is handed each option that it knows. The stage's own come last, and so win.
            let known = passes::find(pass).map_or(&[][..], |entry| entry.options);
            let handed_on =
                options::words(options).filter(|word| Options::parse(pass, word, known).is_ok());
            let is_bold = settings.is_on(&ALL) && pass == selects::ENTRY.name;
            let implied = is_bold.then_some(selects::GUESS.name).into_iter();
            let mut words: Vec<&str> =
                implied.chain(handed_on).chain(options::words(fixed)).collect();
            if stage.passes != [CLEAR_WEIGHTS] && !words.iter().any(|it| it.ends_with("optsize")) {
                words.push("no-optsize");
            }
            if is_wanted(pass, &settings) && (goal == Goal::Speed || !FILE_WIDE.contains(&pass)) {
                main.push(if words.is_empty() {
                    pass.into()
                } else {
                    format!("{pass}<{}>", words.join(";"))
                });
            }
        }
        let main = main.join(",");
        let is_control = settings.is_on(&CONTROL);
        match if is_control { (stage.cleanup, "") } else { (main.as_str(), stage.cleanup) } {
            ("", _) => {}
            (passes, "") => pipeline.add_text(passes)?,
            (passes, cleanup) => pipeline.add_stage(passes, cleanup)?,
        }
    }
    Ok(())
}
