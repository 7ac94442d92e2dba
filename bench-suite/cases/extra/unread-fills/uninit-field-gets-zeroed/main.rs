use case::*;

fn main() {
    let mut sum = 0u64;
    let mut s = Stack { len: 0, slots: [std::mem::MaybeUninit::uninit(); 64], dropped: 0 };
    for i in 0..20000usize {
        s.len += i;
        sum += s.len as u64;
        reset(&mut s);
    }
    println!("{sum}");
}
