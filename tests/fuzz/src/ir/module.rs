//! Splits a module's text into functions, and a function into blocks and instructions.

use std::collections::HashMap;

use anyhow::{Context, Result, ensure};

use super::operand::Parser;
use super::tokens::Tokens;
use super::{Block, Function};
use crate::externals::PARAMETERS;

/// A module's text, as `opt` prints it, indexed but not yet parsed.
pub struct Module<'a> {
    /// Each definition's name and text, in order.
    pub functions: Vec<(&'a str, &'a str)>,
    /// The text of each metadata node (`!3`) and attribute group (`#0`).
    definitions: HashMap<&'a str, &'a str>,
}

impl<'a> Module<'a> {
    pub fn index(text: &'a str) -> Self {
        let mut module = Self { functions: Vec::new(), definitions: HashMap::new() };
        let mut rest = text;
        while !rest.is_empty() {
            let is_function = rest.starts_with("define ");
            let end = if is_function { "\n}\n" } else { "\n" };
            let (item, after) = rest.split_once(end).unwrap_or((rest, ""));
            rest = after;
            if is_function {
                let name = Tokens::new(item).find_map(|token| token.strip_prefix('@'));
                module.functions.push((name.unwrap_or_default(), item));
            } else if let Some((name, body)) =
                item.trim_start_matches("attributes ").split_once(" = ")
            {
                module.definitions.insert(name, body);
            }
        }
        module
    }

    /// The tokens of a metadata node or an attribute group.
    pub(super) fn definition(&self, name: &str) -> impl Iterator<Item = &'a str> + use<'a> {
        let body = self.definitions.get(name).copied().unwrap_or_default();
        Tokens::new(body).filter(|token| !matches!(*token, "distinct" | "!" | "{" | "}"))
    }

    /// Parses the function with this index. Fails if it goes beyond the subset.
    pub fn function(&self, index: usize) -> Result<Function> {
        self.parse(index, false)
    }

    /// The same, with the debug records that give a variable an integer as it is.
    pub fn function_with_records(&self, index: usize) -> Result<Function> {
        self.parse(index, true)
    }

    fn parse(&self, index: usize, keeps_records: bool) -> Result<Function> {
        let (_, text) = self.functions.get(index).context("a function is missing")?;
        let (header, body) = text.split_once('\n').context("a function has no body")?;
        let mut parser = Parser::new(self);
        let parameters = Tokens::new(header).filter_map(|token| token.strip_prefix('%'));
        ensure!(
            parameters.eq(PARAMETERS),
            "the parameters must be named {}",
            PARAMETERS.join(", ")
        );
        for parameter in PARAMETERS {
            parser.register(parameter);
        }
        let must_progress = Tokens::new(header).any(|token| {
            token == "mustprogress" || self.definition(token).any(|word| word == "mustprogress")
        });

        let mut blocks: Vec<Block> = Vec::new();
        let mut current = None;
        let is_kept = |statement: &&str| {
            !is_remark(statement) || (keeps_records && is_plain_record(statement))
        };
        for statement in statements(body).filter(is_kept) {
            if statement.starts_with(' ') {
                let block = current.context("the entry block needs a label")?;
                parser
                    .statement(statement, &mut blocks[block])
                    .with_context(|| format!("in `{}`", statement.trim()))?;
            } else if let Some((label, _)) = statement.split_once(':') {
                let block = parser.block(label);
                blocks.resize_with(blocks.len().max(block + 1), Block::default);
                current = Some(block);
            }
        }
        Ok(Function { blocks, registers: parser.registers(), must_progress })
    }
}

/// The labels, instructions and remarks of a body. A `switch`, an `invoke` and a `landingpad` go
/// on over lines that are indented further.
fn statements(mut body: &str) -> impl Iterator<Item = &str> {
    let continues =
        |line: &str| line.starts_with("  ]") || (line.starts_with("   ") && !is_remark(line));
    std::iter::from_fn(move || {
        let mut lines = body.split_inclusive('\n');
        let first = lines.next()?.len();
        let more: usize = lines.take_while(|line| continues(line)).map(str::len).sum();
        let statement;
        (statement, body) = body.split_at(first + more);
        Some(statement)
    })
}

fn is_plain_record(line: &str) -> bool {
    line.trim_start().starts_with("#dbg_value(i") && line.contains("!DIExpression()")
}

/// Whether a line is a comment or a debug record.
fn is_remark(line: &str) -> bool {
    line.trim_start().starts_with(['#', ';'])
}
