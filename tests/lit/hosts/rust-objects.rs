// Rust's allocations, loops and frames.
// LLVM: 22
// RUN: RUSTC_BOOTSTRAP=1 rustc -O -Ccodegen-units=1 --crate-type=rlib -Zllvm-plugins=%plugin --emit=llvm-ir=- %s > out.ll
// RUN: for check in OBJECT LOOP FRAME; do FileCheck %s --check-prefix=$check < out.ll; done

// OBJECT: define {{.*}} @message(
// OBJECT-NOT: __rust_alloc
// OBJECT: br i1
#[unsafe(no_mangle)]
pub fn message(wanted: bool, show: fn(&str)) {
    let text = "a message for nobody".to_string();
    if wanted {
        show(&text);
    }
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
