// The vector is cloned before the test that usually returns.
#[inline(never)]
pub fn rank(scores: &Vec<u32>, wanted: bool, sort: fn(&mut Vec<u32>)) -> u32 {
    let mut sorted = scores.clone();
    if !wanted {
        return 0;
    }
    sort(&mut sorted);
    sorted[0]
}
