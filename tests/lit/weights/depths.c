// Where the guesses stay, at each depth and in each kind of build.
// RUN: weights() { %clang -S -emit-llvm %s -o - "$@" | { grep -c '!"branch_weights"' || true; }; }
// RUN: test $(DDE_PASSES='dde<weights=late>' weights -O2) = 1
// RUN: test $(DDE_PASSES='dde<weights=early>' weights -O2) = 1
// RUN: test $(DDE_PASSES='dde<weights=own>' weights -O2) = 0
// RUN: test $(DDE_PASSES='dde<no-dde-weights>' weights -O2) = 0
// RUN: DDE_PASSES='dde<weights=own>' %clang -O2 -c %s -Rpass=dde-weights 2>&1 | grep 'guessed which way'
// RUN: for flags in -O0 -Os -Oz '-O2 -flto=thin'; do test $(weights $flags) = 0; done
// RUN: ((%major < 20)) || test $(weights -O2 -flto) = 0
//
// A link drops the guesses that it is given, and makes its own.
// RUN: %clang -O2 -c -emit-llvm %s -o guessed.bc
// RUN: for link in lto thinlto; do
// RUN:   %opt -passes="$link<O2>" -pass-remarks=dde-weights -disable-output guessed.bc 2>&1 | count 1
// RUN: done
//
// Debug information changes no guess.
// RUN: guess() { %clang -O2 -S -emit-llvm %s -o - "$@" | grep -o '"branch_weights".*'; }
// RUN: test "$(guess)" = "$(guess -g)"
//
// A profile that was taken with the plugin fits without it, and the other way round.
// RUN: for plugin in '' -fpass-plugin=%plugin; do
// RUN:   clang -O2 -fprofile-generate ${plugin:+"$plugin"} -S -emit-llvm %s -o - | grep '^@__profd_'
// RUN: done | uniq | count 1
void report_error(const char *);

int checked(int *item) {
  if (!item) {
    report_error("no item");
    return -1;
  }
  return *item;
}
