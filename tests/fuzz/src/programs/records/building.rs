//! The ways in which a new record gets its value.

use super::{MOST_FIELDS, Record, callees};
use crate::programs::expressions::{HIDDEN_ZERO, operand, value};
use crate::programs::writer::{Writer, optional};

fn ingredient(writer: &mut Writer) -> String {
    if writer.scope.objects.is_empty() || !writer.one_in(4) {
        operand(writer)
    } else {
        value(writer)
    }
}

/// Writes all of the record. `meanwhile` runs at least once before that is done, or just after.
pub fn build(writer: &mut Writer, record: &Record, meanwhile: &str) -> String {
    let start = match writer.rng.u32(..8) {
        0 => format!("memset(&{0}, 0, sizeof {0});\n", record.lvalue),
        1 => {
            let source = writer.record().expect("there are global records");
            record.copy_from(writer, &source)
        }
        2..5 => return callees::filling(writer, record) + meanwhile,
        _ => return item_by_item(writer, record, meanwhile),
    };
    start + meanwhile + &optional(&record.write(writer))
}

pub fn item_by_item(writer: &mut Writer, record: &Record, meanwhile: &str) -> String {
    let Record { lvalue, kind } = record;
    if kind.is_array && (kind.length > MOST_FIELDS || !writer.one_in(4)) {
        let more = writer.pick(&["0", HIDDEN_ZERO, HIDDEN_ZERO]);
        let (length, item) = (kind.length, ingredient(writer));
        return format!(
            "for (int j = 0; j < {length} + {more}; j++) {{\n{lvalue}.at[j] = {item} + j;\n{meanwhile}}}\n"
        );
    }
    let store = |index| format!("{} = {} + {index};\n", record.item(index), operand(writer));
    let mut steps: Vec<_> = (0..kind.length).map(store).chain([meanwhile.into()]).collect();
    writer.rng.shuffle(&mut steps);
    steps.concat()
}

/// Copies a longer local to the target, and goes on with `then`, if there is room. There never is.
pub fn oversized_copy(writer: &mut Writer, target: &Record, then: &str) -> String {
    let mut wide = Record::fresh(writer);
    wide.kind.length *= writer.rng.u32(2..5);
    wide.kind.is_array = true;
    let (Record { lvalue, kind }, filling) = (&wide, item_by_item(writer, &wide, ""));
    format!(
        "struct {{ {} at[{}]; }} {lvalue};
         {filling}if (sizeof {} + {HIDDEN_ZERO} >= sizeof {lvalue}) {{\n{}{then}\n}}\n",
        kind.scalar,
        kind.length,
        target.lvalue,
        target.copy_bytes_from(&wide),
    )
}
