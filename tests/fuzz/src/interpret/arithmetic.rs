//! The meaning of the instructions that only compute, on operands that are plain bits.

use std::cmp::Ordering;

use super::{Step, Stop};
use crate::externals::Math;
use crate::ir::{Binary, Cast, Flags, Predicate, Type, Value};

fn poison_if(violated: bool, ty: Type, bits: u64) -> Value {
    if violated { Value::Poison } else { Value::Bits(ty.truncate(bits)) }
}

/// All NaNs are one value here, since LLVM promises nothing about their payloads.
pub fn double(number: f64) -> Value {
    Value::Bits(if number.is_nan() { f64::NAN } else { number }.to_bits())
}

fn breaks_fast_math(flags: Flags, numbers: &[f64]) -> bool {
    (flags.contains(Flags::NNAN) && numbers.iter().any(|number| number.is_nan()))
        || (flags.contains(Flags::NINF) && numbers.iter().any(|number| number.is_infinite()))
}

/// `None` stands for an operand that is poison.
pub fn binary(
    op: Binary,
    flags: Flags,
    ty: Type,
    left: Option<u64>,
    right: Option<u64>,
) -> Step<Value> {
    if matches!(op, Binary::UDiv | Binary::URem | Binary::SDiv | Binary::SRem) {
        let least = 1 << (ty.bits() - 1);
        let divisor =
            right.filter(|&bits| bits != 0).ok_or(Stop::Undefined("division by zero or poison"))?;
        let signed = matches!(op, Binary::SDiv | Binary::SRem);
        if signed && ty.signed(divisor) == -1 && left.is_none_or(|bits| bits == least) {
            return Err(Stop::Undefined("overflow in a division"));
        }
    }
    let (Some(a), Some(b)) = (left, right) else { return Ok(Value::Poison) };
    let (signed_a, signed_b) = (i128::from(ty.signed(a)), i128::from(ty.signed(b)));
    let (wide_a, wide_b) = (u128::from(a), u128::from(b));
    let wrapping = |unsigned: u128, signed: i128| {
        let bits = ty.truncate(unsigned as u64);
        let violated = (flags.contains(Flags::NUW) && u128::from(bits) != unsigned)
            || (flags.contains(Flags::NSW) && i128::from(ty.signed(bits)) != signed);
        poison_if(violated, ty, bits)
    };
    let exact = |bits: u64, loses: bool| poison_if(flags.contains(Flags::EXACT) && loses, ty, bits);
    let float = |operation: fn(f64, f64) -> f64| {
        let (x, y) = (f64::from_bits(a), f64::from_bits(b));
        let result = operation(x, y);
        if breaks_fast_math(flags, &[x, y, result]) { Value::Poison } else { double(result) }
    };
    Ok(match op {
        Binary::Add => wrapping(wide_a + wide_b, signed_a + signed_b),
        Binary::Sub => wrapping(wide_a.wrapping_sub(wide_b), signed_a - signed_b),
        Binary::Mul => wrapping(wide_a * wide_b, signed_a * signed_b),
        Binary::UDiv => exact(a / b, a % b != 0),
        Binary::SDiv => exact((signed_a / signed_b) as u64, signed_a % signed_b != 0),
        Binary::URem => Value::Bits(a % b),
        Binary::SRem => Value::Bits(ty.truncate((signed_a % signed_b) as u64)),
        Binary::Shl | Binary::LShr | Binary::AShr if b >= ty.bits().into() => Value::Poison,
        Binary::Shl => wrapping(wide_a << b, signed_a << b),
        Binary::LShr => exact(a >> b, a >> b << b != a),
        Binary::AShr => exact((signed_a >> b) as u64, a >> b << b != a),
        Binary::And => Value::Bits(a & b),
        Binary::Or => poison_if(flags.contains(Flags::DISJOINT) && a & b != 0, ty, a | b),
        Binary::Xor => Value::Bits(a ^ b),
        Binary::FAdd => float(|x, y| x + y),
        Binary::FSub => float(|x, y| x - y),
        Binary::FMul => float(|x, y| x * y),
        Binary::FDiv => float(|x, y| x / y),
    })
}

pub fn compare(predicate: Predicate, flags: Flags, ty: Type, a: u64, b: u64) -> Value {
    let (order, violated) = if ty == Type::Double {
        let (x, y) = (f64::from_bits(a), f64::from_bits(b));
        (x.partial_cmp(&y), breaks_fast_math(flags, &[x, y]))
    } else {
        let order = if predicate.signed { ty.signed(a).cmp(&ty.signed(b)) } else { a.cmp(&b) };
        (Some(order), flags.contains(Flags::SAMESIGN) && ty.signed(a ^ b) < 0)
    };
    let holds = match order {
        Some(Ordering::Less) => predicate.less,
        Some(Ordering::Equal) => predicate.equal,
        Some(Ordering::Greater) => predicate.greater,
        None => predicate.unordered,
    };
    poison_if(violated, Type::Int(1), holds.into())
}

pub fn cast(op: Cast, flags: Flags, from: Type, to: Type, bits: u64) -> Value {
    let signed = from.signed(bits);
    match op {
        _ if flags.contains(Flags::NNEG) && signed < 0 => Value::Poison,
        Cast::Trunc => {
            let violated = (flags.contains(Flags::NUW) && to.truncate(bits) != bits)
                || (flags.contains(Flags::NSW) && to.signed(bits) != signed);
            poison_if(violated, to, bits)
        }
        Cast::ZExt => Value::Bits(bits),
        Cast::SExt => Value::Bits(to.truncate(signed as u64)),
        Cast::SiToFp => double(signed as f64),
        Cast::UiToFp => double(bits as f64),
        Cast::FNeg if breaks_fast_math(flags, &[f64::from_bits(bits)]) => Value::Poison,
        Cast::FNeg => double(-f64::from_bits(bits)),
    }
}

pub fn math(op: Math, ty: Type, [a, b, c]: [u64; 3]) -> Value {
    let width = u64::from(ty.bits());
    let joined = u128::from(a) << width | u128::from(b);
    let bits = match op {
        Math::SMin => ty.signed(a).min(ty.signed(b)) as u64,
        Math::SMax => ty.signed(a).max(ty.signed(b)) as u64,
        Math::UMin => a.min(b),
        Math::UMax => a.max(b),
        Math::Abs if b == 1 && a == 1 << (width - 1) => return Value::Poison,
        Math::Abs => ty.signed(a).unsigned_abs(),
        Math::Ctpop => a.count_ones().into(),
        Math::Bswap => a.swap_bytes() >> (u64::BITS - ty.bits()),
        Math::Fshl => (joined << (c % width) >> width) as u64,
        Math::Fshr => (joined >> (c % width)) as u64,
        Math::UAddSat => a.saturating_add(b).min(ty.truncate(u64::MAX)),
        Math::USubSat => a.saturating_sub(b),
        Math::Fabs => return double(f64::from_bits(a).abs()),
        Math::Copysign => return double(f64::from_bits(a).copysign(f64::from_bits(b))),
    };
    Value::Bits(ty.truncate(bits))
}
