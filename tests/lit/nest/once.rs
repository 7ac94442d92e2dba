// The state of a `Once` is tested only until it is found set. A user's flag in front of one is read in each round.
// LLVM: 22
// RUN: DDE_PASSES='dde<dde-nest>' DDE_LOG=log RUSTC_BOOTSTRAP=1 rustc -O -Ccodegen-units=1 --crate-type=rlib -Zllvm-plugins=%plugin %s
// RUN: test "$(awk -F'\t' '$3 == "dde-nest" { print $2 }' log | xargs)" = with_lazy
use std::sync::atomic::{AtomicBool, Ordering::Acquire};
use std::sync::{LazyLock, OnceLock};

static STEP: LazyLock<u32> = LazyLock::new(std::process::id);

#[unsafe(no_mangle)]
pub fn with_lazy(items: &mut [u32]) {
    for item in items {
        *item += *STEP;
    }
}

#[unsafe(no_mangle)]
pub fn with_own_flag(items: &mut [u32], wanted: &AtomicBool, cell: &OnceLock<u32>) {
    for item in items {
        if wanted.load(Acquire) {
            let _ = cell.set(3);
        }
        *item += 1;
    }
}
