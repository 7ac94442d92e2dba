//! Decides, by running them, which programs the plugin compiles wrongly.

use anyhow::{Result, anyhow, ensure};

use super::build::{Behaviour, Build, Builder};
use super::source::Program;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Right {
        changed: bool,
    },
    /// It differs from `-O0` without the plugin too, in machine code or already in the IR.
    Unjudged,
    Wrong(String),
}

/// Programs of one language, and what they do at `-O0`.
pub struct Batch<'a> {
    builder: &'a Builder<'a>,
    programs: &'a [&'a Program],
    expected: Vec<Behaviour>,
}

impl<'a> Batch<'a> {
    pub fn new(builder: &'a Builder, programs: &'a [&'a Program]) -> Result<Self> {
        let expected = without_plugin(builder, programs, Build::Reference)?;
        for (program, Behaviour { result, .. }) in programs.iter().zip(&expected) {
            ensure!(!result.starts_with("failed"), "{} {result} at -O0", program.name);
        }
        Ok(Self { builder, programs, expected })
    }

    pub fn judge(&self, pipeline: &str) -> Result<Vec<Verdict>> {
        let mut verdicts = self.compare(self.programs, &self.expected, pipeline)?;
        let suspects: Vec<usize> =
            (0..verdicts.len()).filter(|&at| matches!(verdicts[at], Verdict::Wrong(_))).collect();
        if suspects.is_empty() {
            return Ok(verdicts);
        }
        let programs: Vec<_> = suspects.iter().map(|&at| self.programs[at]).collect();
        for control in [Build::Plain, Build::PlainIr] {
            for (&at, plain) in
                suspects.iter().zip(without_plugin(self.builder, &programs, control)?)
            {
                if plain.result != self.expected[at].result {
                    verdicts[at] = Verdict::Unjudged;
                }
            }
        }
        Ok(verdicts)
    }

    /// If the compiler fails, it is given each half in turn.
    fn compare(
        &self,
        programs: &[&Program],
        expected: &[Behaviour],
        pipeline: &str,
    ) -> Result<Vec<Verdict>> {
        match self.builder.run(programs, Build::Plugin(pipeline))? {
            Ok(found) => Ok(found.iter().zip(expected).map(verdict).collect()),
            Err(complaint) if programs.len() == 1 => {
                Ok(vec![Verdict::Wrong(format!("the compiler fails: {complaint}"))])
            }
            Err(complaint) => {
                let half = programs.len() / 2;
                let mut verdicts = self.compare(&programs[..half], &expected[..half], pipeline)?;
                verdicts.extend(self.compare(&programs[half..], &expected[half..], pipeline)?);
                if !verdicts.iter().any(|verdict| matches!(verdict, Verdict::Wrong(_))) {
                    verdicts[0] =
                        Verdict::Wrong(format!("its batch fails to compile: {complaint}"));
                }
                Ok(verdicts)
            }
        }
    }
}

fn verdict((found, expected): (&Behaviour, &Behaviour)) -> Verdict {
    if found.result == expected.result {
        Verdict::Right { changed: found.changed }
    } else if found.result.starts_with("failed") {
        Verdict::Wrong(found.result.clone())
    } else {
        Verdict::Wrong("wrong result".into())
    }
}

fn without_plugin(
    builder: &Builder,
    programs: &[&Program],
    build: Build,
) -> Result<Vec<Behaviour>> {
    builder.run(programs, build)?.map_err(|complaint| anyhow!("without the plugin: {complaint}"))
}
