#[inline(never)]
pub fn is_keyword(word: &str, keyword: &String) -> bool {
    word == keyword
}
