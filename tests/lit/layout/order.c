// The back end orders blocks by ext-TSP: the code is that of the options, and not that of the default.
// LLVM: 20 21 22
// RUN: code() { clang --target=x86_64-linux-gnu -fno-ident -S %s -o - "$@"; }
// RUN: ours() { DDE_PASSES=$1 code -fpass-plugin=%plugin "${@:2}"; }
// RUN: with='dde<dde-layout>'
// RUN: body() { sed -n "/^$1:/,/^.Lfunc_end/p" $2; }
// RUN: ours $with -O2 -Rpass=dde-layout 2> remarks > ordered.s
// RUN: grep remark: remarks | grep -c 'order the blocks of' | grep -x 1
// RUN: ours dde -O2 > default.s
// RUN: not diff <(body classify ordered.s) <(body classify default.s)
// RUN: not grep cg_profile ordered.s
//
// A function that is mostly a short loop keeps LLVM's order, unless the user lifts that.
// RUN: diff <(body runs ordered.s) <(body runs default.s)
// RUN: ours 'dde-set<layout.tight-share=101>,'$with -O2 -Rpass=dde-layout 2>&1 > /dev/null | grep 'blocks of runs'
//
// The user's word stands, and nothing changes at -Os, for another target, or where a count of zero means cold.
// RUN: ours $with -O2 -mllvm -enable-ext-tsp-block-placement=false | diff default.s -
// RUN: ours $with -Os -Rpass=dde-layout 2> remarks > /dev/null
// RUN: for flag in --target={aarch64-linux-gnu,x86_64-unknown-haiku} -fsplit-machine-functions -flto; do
// RUN:   ours $with -O2 $flag -Rpass=dde-layout 2>> remarks > /dev/null
// RUN: done
// RUN: not grep remark: remarks
//
// An LTO link does it.
// RUN: for link in thin full; do
// RUN:   DDE_PASSES=$with %clang -O2 -flto=$link -fuse-ld=lld -fPIC -shared %s -Wl,--load-pass-plugin=%plugin,-mllvm,-pass-remarks=dde-layout 2>&1 | grep 'blocks of classify'
// RUN: done

int runs(const int *values, int count, int *lengths) {
  int found = 0;
  for (int i = 1; i < count; i++)
    if (values[i] != values[i - 1])
      lengths[found++] = i;
  return found;
}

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
