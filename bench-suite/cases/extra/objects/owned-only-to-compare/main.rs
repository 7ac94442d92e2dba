fn main() {
    let keyword = String::from("while");
    let mut sum = 0usize;
    for i in 0..5000usize {
        sum = sum.wrapping_add(usize::from(case::is_keyword(["while", "whale", "if", "return"][i % 4], &keyword)));
    }
    println!("{sum}");
}
