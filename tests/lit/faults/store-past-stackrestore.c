// A fault that the plugin once had, and that must not come back:
// ddpde sinks `first[0] = 777` below the end of that array's scope, where `second` has its memory.
extern int size, pick;
extern volatile int total;
void fill(int *, int), show(const int *, int);
int is_done(void);

void run(void) {
  for (;;) {
    {
      int first[size];
      for (int i = 0; i < size; i++)
        first[i] = i;
      total += first[pick];
      first[0] = 777;
    }
    int second[size];
    fill(second, size);
    if (is_done())
      return;
    show(second, size);
  }
}

// RUN: %clang -O2 -c %s -o input.o
// RUN: clang -O1 %S/Inputs/store-past-stackrestore.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// RUN: env DDE_PASSES='dde<all>' %clang -O2 -c %s -o input.o
// RUN: clang -O1 %S/Inputs/store-past-stackrestore.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// CHECK: 0 3
