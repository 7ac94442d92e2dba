// A fault that the plugin once had, and that must not come back:
// ddpde sinks `malloc` with its null check below the end of `request`'s life. The failure path
// comes along, and reads `request` when it is dead. In the source it reads it inside its scope.
#include <stdlib.h>
void complain(const int *request);
void fill(char *);

int serve(int id, size_t size, int wanted) {
  char *block;
  {
    int request[2] = {id, wanted};
    block = malloc(size);
    if (!block) {
      complain(request);
      return -1;
    }
  }
  if (wanted)
    fill(block);
  free(block);
  return 0;
}

// RUN: %clang -O2 -c %s -o input.o
// RUN: clang -O1 %S/Inputs/failure-path-past-lifetime.c input.o -o program
// RUN: ./program | FileCheck %s --match-full-lines
// CHECK: no memory for 1234
// CHECK-NEXT: -1
