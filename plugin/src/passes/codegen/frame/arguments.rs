//! The slow part's parameters, and which value goes in which at each exit.
//!
//! An argument stays in its own register if it can. Values that no exit passes together share a
//! parameter, and those that find no general register go in vector registers.

use super::convention::{Convention, class_of};
use crate::cost::pressure::Class;
use crate::llvm::{Function, Type, Value};

/// One register: its type, and what each exit puts in it.
#[derive(Clone)]
pub struct Parameter {
    pub ty: Type,
    pub values: Vec<Option<Value>>,
}

/// The parameters that pass `wanted[exit]` at each exit, and the moves that each exit needs. With
/// several exits, a last parameter holds the exit's number.
pub fn assign(
    function: Function,
    convention: Convention,
    wanted: &[Vec<Value>],
) -> Option<(Vec<Parameter>, Vec<usize>)> {
    let mut registers = convention.arguments.map(|count| vec![None::<Parameter>; count]);
    if wanted.len() > 1 {
        registers[Class::General as usize].pop();
    }
    let mut moves = vec![0; wanted.len()];
    let mut values: Vec<Value> = Vec::new();
    for value in function.arguments().chain(wanted.iter().flatten().copied()) {
        if !values.contains(&value) && wanted.iter().any(|list| list.contains(&value)) {
            values.push(value);
        }
    }
    for value in values {
        let exits = || (0..wanted.len()).filter(|&exit| wanted[exit].contains(&value));
        let mut place = |class: Class, ty: Type, at: usize| {
            let empty = || Parameter { ty, values: vec![None; wanted.len()] };
            let parameter = registers[class as usize].get_mut(at)?.get_or_insert_with(empty);
            let is_free = parameter.ty == ty && exits().all(|it| parameter.values[it].is_none());
            is_free.then(|| exits().for_each(|exit| parameter.values[exit] = Some(value)))
        };
        let (ty, own_class) = (value.ty(), class_of(function, value.ty())?);
        let mut anywhere = |class: Class, ty: Type, first: Option<usize>| {
            let mut order = first.into_iter().chain(0..convention.arguments[class as usize]);
            order.find(|&at| place(class, ty, at).is_some())
        };
        let own = own_register(function, value, own_class);
        let cost = match anywhere(own_class, ty, own) {
            Some(at) => usize::from(Some(at) != own),
            None => anywhere(Class::Vector, in_vector(function, ty)?, None).map(|_| 2)?,
        };
        exits().for_each(|exit| moves[exit] += cost);
    }

    let word = wanted.first().map(|_| function.return_type().integer(u32::BITS))?;
    let mut parameters = Vec::new();
    for (mut class, filler) in registers.into_iter().zip([word, word.vector_of(4)]) {
        class.truncate(class.iter().rposition(Option::is_some).map_or(0, |last| last + 1));
        let unused = || Parameter { ty: filler, values: vec![None; wanted.len()] };
        parameters.extend(class.into_iter().map(|parameter| parameter.unwrap_or_else(unused)));
    }
    if wanted.len() > 1 {
        let values = (0..wanted.len()).map(|exit| Some(word.int(exit as i64))).collect();
        parameters.push(Parameter { ty: word, values });
    }
    Some((parameters, moves))
}

/// The register of its class in which an argument arrives.
fn own_register(function: Function, value: Value, of: Class) -> Option<usize> {
    let peers = function.arguments().filter(|peer| class_of(function, peer.ty()) == Some(of));
    peers.into_iter().position(|peer| peer == value)
}

/// The type of a vector register that holds the integer or pointer in its first lane.
fn in_vector(function: Function, ty: Type) -> Option<Type> {
    let is_word = ty.is_pointer() || matches!(ty.int_width(), Some(32 | 64));
    Some(ty)
        .filter(|_| is_word)
        .map(|ty| Some(ty.vector_of(16 / function.store_size(ty)? as u32)))?
}
