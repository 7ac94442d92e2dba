//! Compiles one formula a line, and evaluates it on each row of a small table.

use evalexpr::{Context, EvalexprError, EvalexprResult, Value};
use std::collections::BTreeMap;

/// The crate's own context hashes with a random seed, so its instruction count would vary.
struct Row(BTreeMap<&'static str, Value>);

impl Context for Row {
    fn get_value(&self, name: &str) -> Option<&Value> {
        self.0.get(name)
    }
    fn call_function(&self, name: &str, _: &Value) -> EvalexprResult<Value> {
        Err(EvalexprError::FunctionIdentifierNotFound(name.into()))
    }
    fn are_builtin_functions_disabled(&self) -> bool {
        false
    }
    fn set_builtin_functions_disabled(&mut self, _: bool) -> EvalexprResult<()> {
        Err(EvalexprError::BuiltinFunctionsCannotBeDisabled)
    }
}

fn row(index: i64) -> Row {
    let integers = ["a", "b", "c"].into_iter().zip([index, 7 - index, index * 13].map(Value::Int));
    let floats =
        ["d", "e", "f"].into_iter().zip([0.5, -2.25, 9.0].map(|x| Value::Float(x * index as f64)));
    Row(integers.chain(floats).chain([("name", format!("row {index}").into())]).collect())
}

fn main() -> std::io::Result<()> {
    let path = std::env::args().nth(1).expect("usage: evalexpr FILE");
    let rows: Vec<_> = (1..=6).map(row).collect();
    let (mut sum, mut errors) = (0u64, 0);
    for line in std::fs::read_to_string(path)?.lines() {
        let Ok(formula) = evalexpr::build_operator_tree(line) else {
            errors += 1;
            continue;
        };
        for row in &rows {
            sum = sum.wrapping_mul(31).wrapping_add(match formula.eval_with_context(row) {
                Ok(Value::String(text)) => text.len() as u64,
                Ok(Value::Boolean(truth)) => truth.into(),
                Ok(value) => value.as_number().map_or(0, |number| number as i64 as u64),
                Err(error) => error.to_string().len() as u64,
            });
        }
    }
    println!("{sum:016x}, {errors} not compiled");
    Ok(())
}
