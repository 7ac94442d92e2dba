// The back end orders blocks by ext-TSP: the code is that of the options, and not that of the default.
// LLVM: 20 21 22
// RUN: code() { clang --target=x86_64-linux-gnu -S %s -o - "$@"; }
// RUN: ours() { DDE_PASSES=$1 code -fpass-plugin=%plugin "${@:2}"; }
// RUN: by_hand=(-mllvm -enable-ext-tsp-block-placement -mllvm -ext-tsp-max-chain-size=16)
// RUN: by_hand+=(-mllvm -ext-tsp-chain-split-threshold=0)
// RUN: ours dde -O2 -Rpass=dde-layout 2> remarks > ordered.s
// RUN: test "$(grep -c 'remark: had the back end order each function of up to 500' remarks)" = 1
// RUN: ours 'dde<no-dde-layout>' -O2 > default.s
// RUN: not cmp ordered.s default.s
// RUN: ours 'dde<no-dde-layout>' -O2 "${by_hand[@]}" | diff ordered.s -
//
// The user's word stands, and nothing changes at -Os, for another target or in a link.
// RUN: ours dde -O2 -mllvm -enable-ext-tsp-block-placement=false | diff default.s -
// RUN: ours dde -Os -Rpass=dde-layout 2> remarks > /dev/null
// RUN: ours dde -O2 --target=aarch64-linux-gnu -Rpass=dde-layout 2>> remarks > /dev/null
// RUN: ours dde -O2 --target=x86_64-unknown-haiku -Rpass=dde-layout 2>> remarks > /dev/null
// RUN: not grep remark: remarks
// RUN: for link in thinlto lto; do
// RUN:   %opt -passes="$link<O2>" -print-pipeline-passes -disable-output /dev/null | not grep dde-layout
// RUN: done

void report(int);

int classify(const char *text, int *counts) {
  int words = 0;
  for (; *text; text++) {
    if (*text == '\\') {
      report(words);
      if (!*++text)
        return -1;
    } else if (*text == ' ') {
      if (text[1] == '#')
        report(0);
      words++;
    } else if (counts[*text]++ > 100) {
      report(*text);
    }
  }
  return words;
}

// Its resolver is not built for size, even at -Os.
#ifdef __x86_64__
__attribute__((target_clones("default", "avx2"))) void cloned(void) {}
#endif
