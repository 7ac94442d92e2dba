//! Parses the parts of instructions: types, operands, flags, attributes and metadata.

use std::collections::HashMap;

use anyhow::{Context, Result, bail};

use super::tokens::Tokens;
use super::{BlockId, Claims, Flags, Index, Module, Operand, Register, Type, Value};
use crate::externals::GLOBALS;
use crate::interpret::memory::address_of;

/// The state of parsing one function.
pub struct Parser<'m, 'a> {
    module: &'m Module<'a>,
    pub tokens: Tokens<'a>,
    registers: HashMap<&'a str, Register>,
    blocks: HashMap<&'a str, BlockId>,
}

/// What follows an instruction's operands.
#[derive(Default)]
pub struct Trailer {
    pub align: u64,
    pub tag: Option<u8>,
    pub in_scope: Option<bool>,
    pub claims: Claims,
    pub must_progress: bool,
}

impl<'m, 'a> Parser<'m, 'a> {
    pub fn new(module: &'m Module<'a>) -> Self {
        Self { module, tokens: Tokens::new(""), registers: HashMap::new(), blocks: HashMap::new() }
    }

    pub fn registers(&self) -> usize {
        self.registers.len()
    }

    pub fn register(&mut self, name: &'a str) -> Register {
        let fresh = self.registers.len();
        *self.registers.entry(name).or_insert(fresh)
    }

    pub fn block(&mut self, name: &'a str) -> BlockId {
        let fresh = self.blocks.len();
        *self.blocks.entry(name.trim_start_matches('%')).or_insert(fresh)
    }

    pub fn label(&mut self) -> Result<BlockId> {
        self.tokens.expect("label")?;
        let name = self.tokens.advance();
        Ok(self.block(name))
    }

    pub fn ty(&mut self) -> Result<Type> {
        Ok(match self.tokens.advance() {
            "void" => Type::Void,
            "ptr" => Type::Ptr,
            "double" => Type::Double,
            "{" => {
                ["ptr", "i32", "}"].into_iter().try_for_each(|token| self.tokens.expect(token))?;
                Type::Exception
            }
            token => match token.strip_prefix('i').and_then(|bits| bits.parse().ok()) {
                Some(bits @ 1..=u64::BITS) => Type::Int(bits),
                _ => bail!("unsupported type `{token}`"),
            },
        })
    }

    /// The sizes of a type and of the elements of its nested arrays, from the outside in.
    pub fn sizes(&mut self) -> Result<Vec<u64>> {
        if !self.tokens.accept("[") {
            return Ok(vec![self.ty()?.bytes().next_power_of_two()]);
        }
        let length: u64 = self.tokens.number()?;
        self.tokens.expect("x")?;
        let mut sizes = self.sizes()?;
        self.tokens.expect("]")?;
        sizes.insert(0, length * sizes[0]);
        Ok(sizes)
    }

    pub fn typed(&mut self) -> Result<(Type, Operand)> {
        let ty = self.ty()?;
        Ok((ty, self.operand(ty)?))
    }

    pub fn operand(&mut self, ty: Type) -> Result<Operand> {
        let token = self.tokens.advance();
        if let Some(name) = token.strip_prefix('%') {
            return Ok(Operand::Register(self.register(name)));
        }
        Ok(Operand::Constant(match token {
            "undef" => Value::Undef,
            "poison" => Value::Poison,
            "true" => Value::Bits(1),
            "false" | "null" | "zeroinitializer" => Value::Bits(0),
            "getelementptr" => Value::Bits(self.constant_address()?),
            _ => Value::Bits(
                literal(token, ty).with_context(|| format!("unsupported operand `{token}`"))?,
            ),
        }))
    }

    fn constant_address(&mut self) -> Result<u64> {
        self.flags();
        self.tokens.expect("(")?;
        let (base, indices) = self.address()?;
        self.tokens.expect(")")?;
        indices.iter().try_fold(constant(base)?, |address, index| {
            let steps = index.ty.signed(constant(index.value)?) as u64;
            Ok(address.wrapping_add(steps.wrapping_mul(index.stride)))
        })
    }

    /// The operands of a `getelementptr`.
    pub fn address(&mut self) -> Result<(Operand, Vec<Index>)> {
        let sizes = self.sizes()?;
        let (_, base) = self.typed()?;
        let mut indices = Vec::new();
        for stride in sizes {
            if self.tokens.peek().starts_with('i') {
                let (ty, value) = self.typed()?;
                indices.push(Index { stride, ty, value });
            }
        }
        Ok((base, indices))
    }

    pub fn flags(&mut self) -> Flags {
        let mut flags = Flags::empty();
        loop {
            flags |= match self.tokens.peek() {
                "nsw" => Flags::NSW,
                "nuw" => Flags::NUW,
                "exact" => Flags::EXACT,
                "disjoint" => Flags::DISJOINT,
                "nneg" => Flags::NNEG,
                "samesign" => Flags::SAMESIGN,
                "inbounds" => Flags::INBOUNDS,
                "nnan" => Flags::NNAN,
                "ninf" => Flags::NINF,
                "nusw" => Flags::empty(),
                _ => return flags,
            };
            self.tokens.advance();
        }
    }

    /// The attributes of an argument or of a call's result.
    pub fn attributes(&mut self) -> Result<Claims> {
        let mut claims = Claims::default();
        loop {
            let before = self.tokens.clone();
            match self.tokens.advance() {
                "noundef" => claims.noundef = true,
                "nonnull" => claims.nonnull = true,
                "align" => claims.align = Some(self.tokens.number()?),
                "dereferenceable" => {
                    self.tokens.expect("(")?;
                    claims.dereferenceable = Some(self.tokens.number()?);
                    self.tokens.expect(")")?;
                }
                "range" => {
                    self.tokens.expect("(")?;
                    let (ty, low) = self.typed()?;
                    claims.ranges.push((constant(low)?, constant(self.operand(ty)?)?));
                    self.tokens.expect(")")?;
                }
                "noalias"
                | "nocapture"
                | "captures"
                | "readonly"
                | "writeonly"
                | "dereferenceable_or_null" => {
                    self.tokens.skip_group();
                }
                _ => {
                    self.tokens = before;
                    return Ok(claims);
                }
            }
        }
    }

    /// A variable of `debugify`, whose name is a number.
    pub fn variable(&mut self) -> Result<u32> {
        let mut words = self.module.definition(self.tokens.advance());
        words
            .find_map(|word| word.strip_prefix('"')?.strip_suffix('"')?.parse().ok())
            .context("a variable is not named by a number")
    }

    /// The rest of an instruction whose result has type `ty`.
    pub fn trailer(&mut self, ty: Type) -> Result<Trailer> {
        let module = self.module;
        let mut trailer = Trailer::default();
        while let Some(token) = self.tokens.next() {
            let node = self.tokens.peek();
            match token {
                "align" => trailer.align = self.tokens.number()?,
                "!alias.scope" => trailer.in_scope = Some(true),
                "!noalias" => trailer.in_scope = Some(false),
                "!noundef" => trailer.claims.noundef = true,
                "!nonnull" => trailer.claims.nonnull = true,
                "!range" => {
                    let bounds: Vec<u64> =
                        module.definition(node).filter_map(|word| literal(word, ty)).collect();
                    trailer.claims.ranges =
                        bounds.chunks_exact(2).map(|pair| (pair[0], pair[1])).collect();
                }
                "!tbaa" => {
                    let name =
                        module.definition(node).next().and_then(|ty| module.definition(ty).next());
                    trailer.tag = name.and_then(|name| name.bytes().find(u8::is_ascii_alphabetic));
                }
                "!llvm.loop" => {
                    let mut properties =
                        module.definition(node).flat_map(|item| module.definition(item));
                    trailer.must_progress =
                        properties.any(|word| word.contains("llvm.loop.mustprogress"));
                }
                _ => {}
            }
        }
        Ok(trailer)
    }
}

pub fn constant(operand: Operand) -> Result<u64> {
    match operand {
        Operand::Constant(Value::Bits(bits)) => Ok(bits),
        _ => bail!("expected a constant"),
    }
}

fn literal(token: &str, ty: Type) -> Option<u64> {
    match ty {
        Type::Ptr => {
            let name = token.strip_prefix('@')?;
            GLOBALS.iter().position(|global| *global == name).map(address_of)
        }
        Type::Double => match token.strip_prefix("0x") {
            Some(digits) => u64::from_str_radix(digits, 16).ok(),
            None => token.parse().ok().map(f64::to_bits),
        },
        _ => token.parse::<i64>().ok().map(|number| ty.truncate(number as u64)),
    }
}
