//! Parses one instruction.

use anyhow::{Context, Result, bail};

use super::operand::{Parser, constant};
use super::tokens::Tokens;
use super::{
    Access, Argument, Binary, Block, Call, Cast, Exit, Instruction, Op, Ordering, Phi, Predicate,
    Register, Type,
};
use crate::externals::Callee;

impl<'a> Parser<'_, 'a> {
    /// Parses a phi, an instruction or a terminator, and adds it to `block`.
    pub fn statement(&mut self, text: &'a str, block: &mut Block) -> Result<()> {
        self.tokens = Tokens::new(text);
        let result = self.tokens.peek().strip_prefix('%').map(|name| self.register(name));
        if result.is_some() {
            self.tokens.advance();
            self.tokens.expect("=")?;
        }
        self.tokens.accept("tail");
        match self.tokens.advance() {
            "phi" => block.phis.push(self.phi(result.context("a phi needs a name")?)?),
            opcode @ ("br" | "switch" | "invoke" | "ret" | "resume" | "unreachable") => {
                block.exit = self.exit(opcode, result)?;
                block.must_progress = self.trailer(Type::Void)?.must_progress;
            }
            opcode => {
                let (ty, op) = self.operation(opcode)?;
                block.body.push(Instruction { result, ty, op });
            }
        }
        Ok(())
    }

    fn phi(&mut self, result: Register) -> Result<Phi> {
        self.flags();
        let ty = self.ty()?;
        let mut incoming = Vec::new();
        while self.tokens.accept("[") {
            let value = self.operand(ty)?;
            let label = self.tokens.advance();
            incoming.push((self.block(label), value));
            self.tokens.expect("]")?;
        }
        incoming.sort_by_key(|&(block, _)| block);
        Ok(Phi { result, incoming })
    }

    fn exit(&mut self, opcode: &str, result: Option<Register>) -> Result<Exit> {
        Ok(match opcode {
            "br" if self.tokens.peek() == "label" => Exit::Jump(self.label()?),
            "br" => Exit::Switch(self.typed()?.1, vec![(1, self.label()?)], self.label()?),
            "switch" => {
                let (value, default) = (self.typed()?.1, self.label()?);
                self.tokens.expect("[")?;
                let mut cases = Vec::new();
                while !self.tokens.accept("]") {
                    cases.push((constant(self.typed()?.1)?, self.label()?));
                }
                Exit::Switch(value, cases, default)
            }
            "invoke" => {
                let (ty, call) = self.call()?;
                self.tokens.find(|token| *token == "to");
                let normal = self.label()?;
                self.tokens.expect("unwind")?;
                Exit::Invoke(Instruction { result, ty, op: Op::Call(call) }, normal, self.label()?)
            }
            "ret" => Exit::Return(self.typed()?.1),
            "resume" => Exit::Resume,
            _ => Exit::Unreachable,
        })
    }

    fn operation(&mut self, opcode: &str) -> Result<(Type, Op)> {
        let flags = self.flags();
        if let Some(binary) = binary(opcode) {
            let (ty, left) = self.typed()?;
            return Ok((ty, Op::Binary(binary, flags, left, self.operand(ty)?)));
        }
        if let Some(cast) = cast(opcode) {
            let (from, value) = self.typed()?;
            let to = if self.tokens.accept("to") { self.ty()? } else { from };
            return Ok((to, Op::Cast(cast, flags, from, value)));
        }
        Ok(match opcode {
            "icmp" | "fcmp" => {
                let predicate = predicate(self.tokens.advance());
                let (ty, left) = self.typed()?;
                (Type::Int(1), Op::Compare(predicate, flags, ty, left, self.operand(ty)?))
            }
            "select" => {
                let (condition, (ty, if_true)) = (self.typed()?.1, self.typed()?);
                (ty, Op::Select(condition, if_true, self.typed()?.1))
            }
            "freeze" => self.typed().map(|(ty, value)| (ty, Op::Freeze(value)))?,
            "getelementptr" => {
                let (base, indices) = self.address()?;
                (Type::Ptr, Op::Address(flags, base, indices))
            }
            "alloca" => (Type::Ptr, Op::Alloca(self.sizes()?[0])),
            "load" | "store" => self.access(opcode == "store")?,
            "#dbg_value" => {
                self.tokens.expect("(")?;
                let (ty, value) = self.typed()?;
                (ty, Op::Record(self.variable()?, value))
            }
            "fence" => (Type::Void, Op::Fence),
            "landingpad" => (Type::Exception, Op::LandingPad),
            // An empty statement that hands its operand on.
            "call" if self.tokens.is_followed_by(r#"asm "", "=r,0"("#) => {
                while self.tokens.advance() != "(" {}
                let (ty, value) = self.typed()?;
                (ty, Op::Cast(Cast::Trunc, flags, ty, value))
            }
            "call" => {
                let (ty, mut call) = self.call()?;
                call.claims.ranges.extend(self.trailer(ty)?.claims.ranges);
                (ty, Op::Call(call))
            }
            _ => bail!("unsupported instruction `{opcode}`"),
        })
    }

    fn access(&mut self, is_store: bool) -> Result<(Type, Op)> {
        let ordering = match (self.tokens.accept("atomic"), self.tokens.accept("volatile")) {
            (true, _) => Ordering::Atomic,
            (false, true) => Ordering::Volatile,
            (false, false) => Ordering::Plain,
        };
        let ty = self.ty()?;
        let stored = is_store.then(|| self.operand(ty)).transpose()?;
        let (_, pointer) = self.typed()?;
        let trailer = self.trailer(ty)?;
        let access = Access {
            pointer,
            align: trailer.align.max(1),
            ordering,
            tag: trailer.tag,
            in_scope: trailer.in_scope,
        };
        Ok(match stored {
            Some(value) => (ty, Op::Store(access, value)),
            None => (ty, Op::Load(access, trailer.claims)),
        })
    }

    fn call(&mut self) -> Result<(Type, Call)> {
        let claims = self.attributes()?;
        let ty = self.ty()?;
        let name = self.tokens.advance();
        let callee = name.strip_prefix('@').and_then(Callee::named);
        let callee = callee.with_context(|| format!("unsupported callee `{name}`"))?;
        self.tokens.expect("(")?;
        let mut arguments = Vec::new();
        while callee != Callee::DeclareScope && !self.tokens.accept(")") {
            let (ty, claims) = (self.ty()?, self.attributes()?);
            arguments.push(Argument { ty, value: self.operand(ty)?, claims });
        }
        if matches!(callee, Callee::LifetimeStart | Callee::LifetimeEnd) {
            // LLVM 19 gives the size as well.
            arguments.retain(|argument| argument.ty == Type::Ptr);
        }
        Ok((ty, Call { callee, arguments, claims }))
    }
}

fn binary(opcode: &str) -> Option<Binary> {
    Some(match opcode {
        "add" => Binary::Add,
        "sub" => Binary::Sub,
        "mul" => Binary::Mul,
        "udiv" => Binary::UDiv,
        "sdiv" => Binary::SDiv,
        "urem" => Binary::URem,
        "srem" => Binary::SRem,
        "shl" => Binary::Shl,
        "lshr" => Binary::LShr,
        "ashr" => Binary::AShr,
        "and" => Binary::And,
        "or" => Binary::Or,
        "xor" => Binary::Xor,
        "fadd" => Binary::FAdd,
        "fsub" => Binary::FSub,
        "fmul" => Binary::FMul,
        "fdiv" => Binary::FDiv,
        _ => return None,
    })
}

fn cast(opcode: &str) -> Option<Cast> {
    Some(match opcode {
        "trunc" | "ptrtoint" | "bitcast" => Cast::Trunc,
        "zext" => Cast::ZExt,
        "sext" => Cast::SExt,
        "sitofp" => Cast::SiToFp,
        "uitofp" => Cast::UiToFp,
        "fneg" => Cast::FNeg,
        _ => return None,
    })
}

/// Reads a predicate of `icmp` or `fcmp`, whose last two letters name the relation.
fn predicate(name: &str) -> Predicate {
    let relation =
        if matches!(name, "true" | "false") { name } else { &name[name.len().saturating_sub(2)..] };
    let always = matches!(relation, "true" | "rd");
    Predicate {
        less: always || matches!(relation, "lt" | "le" | "ne"),
        equal: always || matches!(relation, "eq" | "le" | "ge"),
        greater: always || matches!(relation, "gt" | "ge" | "ne"),
        unordered: name.starts_with('u') || name == "true",
        signed: name.starts_with('s'),
    }
}
