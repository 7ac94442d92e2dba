// A fault that the plugin once had, and that must not come back:
/* Unless `debug` is set, nothing branches on `key_bit`, and plain -O2 emits no jump on it in the loop.
 * dde-mark marks an argument if a branch on it precedes every return, which is true of any branch in a
 * function that never returns. dde-selects then turns the mask into a branch. */
void trace(void), put(long);
long get(void);

_Noreturn void serve(_Bool key_bit, int debug) {
  if (debug) {
    trace();
    if (key_bit)
      trace();
  }
  for (;;) {
    long digit = get() / 1000 % 10;
    put(digit & -(long)key_bit);
  }
}

// RUN: clang -O1 -gdwarf-4 -idirafter /usr/include -c %S/Inputs/mark-without-return.c -o main.o
// RUN: clang -O2 -gdwarf-4 %s main.o -o plain
// RUN: %clang -O2 -gdwarf-4 %s main.o -o with
// RUN: valgrind -q --error-exitcode=1 ./plain > expected
// RUN: valgrind -q --error-exitcode=1 ./with | diff expected -
