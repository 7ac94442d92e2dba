// A fault that the plugin once had, and that must not come back:
// ddpde sinks the comparison below the end of `inner`'s life. It was the first use of `outer`, which
// is where the back end starts a life, so the two get one slot and compare equal. In the source
// both are alive at the comparison, so they must differ.
int *pass_on(int *);
void fetch(int *);
void show(int);

void probe(int mode) {
  int outer[4], same;
  {
    int inner[4] = {0};
    same = pass_on(inner) == outer;
  }
  if (mode == 1) {
    fetch(outer);
    show(same);
  } else if (mode == 2) {
    show(same);
    fetch(outer);
  }
}

// RUN: %clang -O2 -c %s -o input.o
// RUN: clang -O1 %S/Inputs/compare-past-lifetime.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// CHECK: 0
