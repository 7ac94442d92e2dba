//! Reads one JSON record a line, skips the broken ones, and rewrites the rest.

use json::JsonValue;

fn weigh(value: &JsonValue) -> u64 {
    match value {
        JsonValue::Array(items) => items.iter().map(weigh).sum(),
        JsonValue::Object(fields) => fields.iter().map(|(k, v)| k.len() as u64 + weigh(v)).sum(),
        JsonValue::Number(number) => f64::from(*number).abs() as u64,
        other => other.as_str().map_or(1, |text| text.len() as u64),
    }
}

fn main() -> std::io::Result<()> {
    let path = std::env::args().nth(1).expect("usage: json FILE");
    let (mut sum, mut broken) = (0u64, 0);
    for line in std::fs::read_to_string(path)?.lines() {
        let Ok(mut record) = json::parse(line) else {
            broken += 1;
            continue;
        };
        record["weight"] = weigh(&record).into();
        record.remove("id");
        let (compact, pretty) = (record.dump(), record.pretty(2));
        assert_eq!(json::parse(&pretty).map(|again| again.len()), Ok(record.len()));
        sum = sum.wrapping_mul(31).wrapping_add(weigh(&record["weight"]) + compact.len() as u64);
    }
    println!("{sum:016x}, {broken} broken");
    Ok(())
}
