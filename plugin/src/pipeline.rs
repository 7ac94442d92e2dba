//! `dde`: which passes run by default, where in LLVM's pipeline, and with what clean-up.

use crate::llvm::{Pipeline, Point};
use crate::options::{self, Options, PassOption};
use crate::passes::{self, ddpde};

pub const NAME: &str = "dde";

struct Stage {
    point: Point,
    passes: &'static [&'static str],
    /// LLVM's passes, for the functions that this stage changed.
    cleanup: &'static str,
}

const STAGES: &[Stage] = &[
    Stage { point: Point::BeforeVectorizer, passes: &["dde-combine<quick>"], cleanup: "" },
    Stage {
        point: Point::BeforeVectorizer,
        passes: &["dde-adce<quick>"],
        cleanup: "instcombine<no-verify-fixpoint>,simplifycfg",
    },
    // `ddpde` opens its branches before anyone asks for frequencies, so the three share one estimate.
    // Its guards need the loads gone that `lcm` removes, and its constants would hide others from it.
    Stage {
        point: Point::Last,
        passes: &[
            "ddpde<no-guards;no-constants>",
            "dde-remat",
            "lcm<late>",
            "ddpde<no-values;no-stores;no-allocations>",
        ],
        cleanup: "",
    },
];

const CONTROL: PassOption =
    PassOption::off("control", "run only LLVM's clean-up passes, on every function");

fn default_passes() -> impl Iterator<Item = &'static str> {
    STAGES.iter().flat_map(|stage| stage.passes).map(|text| options::split_name(text).0)
}

pub fn contains(pass: &str) -> bool {
    default_passes().any(|name| name == pass)
}

/// The options of `dde` itself.
pub fn options() -> Vec<PassOption> {
    let in_default = passes::TABLE.iter().filter(|info| contains(info.name));
    in_default
        .map(|info| PassOption::on(info.name, "leave this pass out"))
        .chain([ddpde::SELECTS, ddpde::GUARDS, CONTROL])
        .collect()
}

/// Adds the stages that belong at `point`, or all of them in order.
pub fn add(options: &str, point: Option<Point>, pipeline: Pipeline) -> Result<(), String> {
    let own = self::options();
    let settings = Options::parse(NAME, options, &own)?;
    let is_wanted =
        |pass: &str| own.iter().any(|option| option.name == pass && settings.is_on(option));

    for stage in STAGES.iter().filter(|stage| point.is_none_or(|point| point == stage.point)) {
        let mut main = Vec::new();
        for (pass, fixed) in stage.passes.iter().map(|text| options::split_name(text)) {
            // A pass is handed each option that it knows. The stage's own come last, and so win.
            let known = passes::find(pass).map_or(&[][..], |info| info.options);
            let handed_on =
                options::words(options).filter(|word| Options::parse(pass, word, known).is_ok());
            let words: Vec<&str> = handed_on.chain(options::words(fixed)).collect();
            if is_wanted(pass) {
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
