// The word is copied into a String only to be compared.
#[inline(never)]
pub fn is_keyword(word: &str, keyword: &String) -> bool {
    word.to_string() == *keyword
}
