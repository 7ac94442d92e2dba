// A heap block is left out where nothing reads it.
// RUN: %clang -O2 -Rpass=dde-objects -fno-caret-diagnostics -c %s 2>&1 | FileCheck %s --implicit-check-not=remark:
void *malloc(unsigned long), free(void *), *memset(void *, int, unsigned long);
void use(void *);
struct holder { int *items; long count; };

__attribute__((noinline)) static void fill(int *items, int x) {
  for (int i = 0; i < 8; i++)
    items[i] = x = x * 31 + 7;
}
__attribute__((noinline)) static void release(int *items) { free(items); }
__attribute__((weak)) void replaceable_release(int *items) { free(items); }

int *with_helpers(int x, int skip) {
  // CHECK: [[@LINE+1]]:{{.*}} remark: left out a call to malloc
  int *items = malloc(32);
  if (!items)
    return 0;
  fill(items, x);
  if (skip) {
    release(items);
    return 0;
  }
  return items;
}

int *with_helper_that_may_be_replaced(int x, int skip) {
  int *items = malloc(32);
  fill(items, x);
  if (skip) {
    replaceable_release(items);
    return 0;
  }
  return items;
}

void held_by_local(int x, int wanted) {
  // CHECK: [[@LINE+1]]:{{.*}} remark: left out a call to malloc
  struct holder holder = {malloc(32), 8};
  fill(holder.items, x);
  if (wanted)
    use(&holder);
  free(holder.items);
}

void held_by_escaped_local(int x, int wanted) {
  struct holder holder;
  use(&holder);
  int *items = holder.items = malloc(32);
  fill(items, x);
  if (wanted)
    use(items);
  use(0);
  free(items);
}

int read_on_both_paths(int x, int wanted) {
  int *items = malloc(32);
  fill(items, x);
  if (wanted)
    use(items);
  x = items[x & 7];
  free(items);
  return x;
}

// The condition reads what the store before it may have written.
int tested_after_a_write(int x, int *flag, int *other) {
  int *items = malloc(32);
  fill(items, x);
  *other = x;
  if (*flag)
    use(items);
  free(items);
  return x;
}
