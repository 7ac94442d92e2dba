#[inline(never)]
pub fn rank(scores: &Vec<u32>, wanted: bool, sort: fn(&mut Vec<u32>)) -> u32 {
    if !wanted {
        return 0;
    }
    let mut sorted = scores.clone();
    sort(&mut sorted);
    sorted[0]
}
