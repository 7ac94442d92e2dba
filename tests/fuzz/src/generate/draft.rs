//! A generated function, as lines of text in just enough structure to be edited.
//!
//! Values are spelt `%vN` and blocks `%bN`, so uses and successors are found in the text. A phi
//! holds one value for each predecessor and is printed from the edges that exist, so an edge can
//! be dropped without repairing it.

use std::fmt::Write;

pub type ValueId = usize;
pub type BlockId = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ty {
    I1,
    I8,
    I16,
    I32,
    I64,
    Ptr,
    Double,
    Exception,
}

impl Ty {
    /// Operands of this type that are valid anywhere, the plainest first.
    pub fn stand_ins(self) -> &'static [&'static str] {
        match self {
            Self::I1 => &["%s", "%t"],
            Self::I32 => &["0", "%a"],
            Self::I8 | Self::I16 | Self::I64 => &["0"],
            Self::Ptr => &["%p"],
            Self::Double => &["0.0"],
            Self::Exception => &["zeroinitializer"],
        }
    }
}

impl std::fmt::Display for Ty {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(match self {
            Self::I1 => "i1",
            Self::I8 => "i8",
            Self::I16 => "i16",
            Self::I32 => "i32",
            Self::I64 => "i64",
            Self::Ptr => "ptr",
            Self::Double => "double",
            Self::Exception => "{ ptr, i32 }",
        })
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Line {
    pub result: Option<ValueId>,
    pub text: String,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Phi {
    pub result: ValueId,
    pub incoming: Vec<(BlockId, String)>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Block {
    pub phis: Vec<Phi>,
    pub lines: Vec<Line>,
    pub exit: Line,
}

impl Block {
    /// One entry for each edge.
    pub fn successors(&self) -> impl Iterator<Item = BlockId> {
        mentions(&self.exit.text, "%b")
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Draft {
    /// The parameters and attributes.
    pub signature: String,
    pub blocks: Vec<Block>,
    /// The blocks that are part of the function, the entry first.
    pub layout: Vec<BlockId>,
    /// The type of each value.
    pub types: Vec<Ty>,
}

/// Splits the number off the start of a text.
fn leading_number(text: &str) -> Option<(usize, &str)> {
    let (digits, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    Some((digits.parse().ok()?, rest))
}

/// The numbers of the values (`%v`) or blocks (`%b`) in a text.
pub fn mentions<'a>(text: &'a str, prefix: &'a str) -> impl Iterator<Item = usize> {
    text.split(prefix).skip(1).filter_map(leading_number).map(|(number, _)| number)
}

/// Replaces the values that `replacement` knows.
pub fn substitute<'a>(text: &mut String, replacement: &impl Fn(ValueId) -> Option<&'a str>) {
    if mentions(text, "%v").all(|value| replacement(value).is_none()) {
        return;
    }
    let mut pieces = text.split("%v");
    let mut new = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match leading_number(piece).and_then(|(value, rest)| Some([replacement(value)?, rest])) {
            Some(replaced) => new.extend(replaced),
            None => new.extend(["%v", piece]),
        }
    }
    *text = new;
}

impl Draft {
    /// For each block, one entry for each edge into it.
    pub fn predecessors(&self) -> Vec<Vec<BlockId>> {
        let mut predecessors = vec![Vec::new(); self.blocks.len()];
        for &block in &self.layout {
            self.blocks[block]
                .successors()
                .for_each(|successor| predecessors[successor].push(block));
        }
        predecessors
    }

    pub fn substitute<'a>(&mut self, replacement: impl Fn(ValueId) -> Option<&'a str>) {
        for block in &mut self.blocks {
            let incoming =
                block.phis.iter_mut().flat_map(|phi| &mut phi.incoming).map(|(_, value)| value);
            let lines = block.lines.iter_mut().chain([&mut block.exit]).map(|line| &mut line.text);
            incoming.chain(lines).for_each(|text| substitute(text, &replacement));
        }
    }

    /// Appends the function to `out`.
    pub fn print(&self, name: &str, out: &mut String) {
        self.write(name, out).expect("a string takes any text");
    }

    fn write(&self, name: &str, out: &mut String) -> std::fmt::Result {
        let predecessors = self.predecessors();
        writeln!(out, "\ndefine i32 @{name}{} {{", self.signature)?;
        for &id in &self.layout {
            let block = &self.blocks[id];
            writeln!(out, "b{id}:")?;
            for phi in &block.phis {
                write!(out, "  %v{} = phi {}", phi.result, self.types[phi.result])?;
                let edges = predecessors[id]
                    .iter()
                    .filter_map(|from| phi.incoming.iter().find(|edge| edge.0 == *from));
                for (index, (from, value)) in edges.enumerate() {
                    write!(out, "{} [ {value}, %b{from} ]", if index == 0 { "" } else { "," })?;
                }
                writeln!(out)?;
            }
            for line in block.lines.iter().chain([&block.exit]) {
                match line.result {
                    Some(result) => writeln!(out, "  %v{result} = {}", line.text)?,
                    None => writeln!(out, "  {}", line.text)?,
                }
            }
        }
        writeln!(out, "}}")
    }
}
