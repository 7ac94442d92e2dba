// A split function keeps its stack depth, its exceptions, its comdat, and its name and
// lines in a backtrace.
// RUN: %clangxx -O2 -gdwarf-4 %s -o with -Rpass=dde-frame 2> said
// RUN: clang++ -O2 %s -o without
// RUN: for name in descend guarded many; do grep "fast paths of .*$name" said; done
// RUN: diff <(./with | sed 1d) <(./without | sed 1d)
// RUN: test "$(./with | sed 1q)" -le "$(./without | sed 1q)"
// RUN: gdb -q -batch -ex 'break fail' -ex run -ex backtrace ./with > backtrace
// RUN: FileCheck %s < backtrace
// RUN: ((%major == 18)) || grep '^#1 .* guarded (total=0x' backtrace
// RUN: %clangxx -O2 -fcf-protection -S -emit-llvm %s -o - | FileCheck %s --check-prefix=IR
// RUN: %clangxx -O2 -flto=thin -fuse-ld=lld -Wl,--load-pass-plugin=%plugin %s -o linked
// RUN: llvm-nm linked | grep 'descend.*\.slow'
extern "C" int printf(const char *, ...);
#define APART __attribute__((noinline))
#define RARELY(x) __builtin_expect(!!(x), 0)

char *volatile deepest;
APART __attribute__((optnone)) long mark(long depth) {
  deepest = (char *)__builtin_frame_address(0);
  return depth;
}

APART unsigned long descend(const long *steps, long depth, unsigned long a, unsigned long b) {
  if (RARELY(depth > 0))
    a += descend(steps, mark(depth) - 1, b, a);
  return a * steps[depth & 1] + b;
}

APART void fail(long code) { throw code; }

struct Count {
  long *total;
  ~Count() { ++*total; }
};

// IR: define internal {{.*}}guarded{{.*}}.slow({{.*}} comdat($_Z7guarded{{.*}} personality
APART inline long guarded(long *total, long a, long b, long c) {
  Count count{total};
  if (RARELY(a < 0)) {
    try {
      // CHECK: #1 {{.*}} in guarded (total={{.*}}running.cpp:[[@LINE+1]]
      fail(a);
    } catch (long code) {
      b -= code;
    }
  }
  return a + b * c;
}

// Seven values live across the call, one more than there are registers for arguments.
APART long many(const long *v, long a, long b, long c) {
  long d = v[0], e = v[1], f = v[2];
  if (RARELY(a == f))
    mark(0);
  return ((((v[3] ^ a) * d ^ b) * e ^ c) * f);
}

int main(int count, char **) {
  long steps[] = {count, count + 1, 0, 4}, total = 0;
  char *top = (char *)__builtin_frame_address(0);
  unsigned long sum = descend(steps, 10000 + count, count, count + 2);
  printf("%ld\n", top - deepest);
  for (long a = -count; a <= count; a++)
    sum += guarded(&total, a, count, total) + many(steps, a, a + count - 1, count);
  printf("%lu %ld\n", sum, total);
}
