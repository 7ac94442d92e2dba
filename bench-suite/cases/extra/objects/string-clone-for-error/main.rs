fn main() {
    let (name, values) = (String::from("altitude"), [7; 31]);
    let mut sum = 0usize;
    for i in 0..5000usize {
        sum = sum.wrapping_add(case::field(&name, &values, i % 32).map_or_else(|e| e.name.len(), |v| v as usize));
    }
    println!("{sum}");
}
