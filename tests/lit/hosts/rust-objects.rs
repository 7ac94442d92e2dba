// Rust's copies, loops and frames.
// LLVM: 22
// RUN: DDE_PASSES='dde<all;new-branches>' RUSTC_BOOTSTRAP=1 rustc -O -Ccodegen-units=1 --crate-type=rlib -Zllvm-plugins=%plugin --emit=llvm-ir=- %s > out.ll
// RUN: for check in COPY LOOP FRAME; do FileCheck %s --check-prefix=$check < out.ll; done

// COPY: define {{.*}} @boxed(
// COPY-NOT: alloca
// COPY: __rust_alloc
// COPY: llvm.memset
#[unsafe(no_mangle)]
pub fn boxed(at: usize) -> Box<[u8; 2048]> {
    let mut page = [b' '; 2048];
    page[at % 2048] = b'x';
    Box::new(page)
}

// LOOP: define {{.*}} @or_default(
// LOOP-NOT: {{^}}}
// LOOP: br i1 %wanted
#[unsafe(no_mangle)]
pub fn or_default(items: &[u32], wanted: bool) -> u32 {
    let hash = items.iter().fold(0u32, |hash, &item| hash.wrapping_mul(31) ^ item);
    if wanted { hash } else { 0 }
}

// FRAME: tail call {{.*}} @push.slow(
#[unsafe(no_mangle)]
pub fn push(items: &mut Vec<(u32, u32, u32)>, a: u32, b: u32, c: u32) {
    items.push((a, b, c));
}
