// No function here branches on a secret, or makes an address of one, and the plugin must not either.
// Memcheck takes the secrets for uninitialised, and reports each jump and address that depends on
// them. A function is excused only if it has a report without the plugin too, and few may.
//
// RUN: clang -O1 -gdwarf-4 -idirafter /usr/include -c %S/Inputs/main.c
// RUN: leaks() {
// RUN:   clang -gdwarf-4 "$@" %s main.o -o program
// RUN:   valgrind -q --error-limit=no --log-file=log ./program > printed
// RUN:   sed -n 's/^leaks: //p' printed | sort -u
// RUN: }
// RUN: for level in -O2 -O3 -Os; do
// RUN:   leaks $level > plain
// RUN:   grep -v leaks: printed > expected
// RUN:   grep -x control plain
// RUN:   test $(wc -l < plain) -le 8
// RUN:   leaks $level -fpass-plugin=%plugin | comm -13 plain - > added
// RUN:   diff /dev/null added
// RUN:   grep -v leaks: printed | diff expected -
// RUN: done
// RUN: test $(DDE_PASSES='dde<dde-inline>' %clang -O2 -Rpass-missed=dde-inline -c %s 2>&1 | grep -c 'on a secret') = 2
#include "Inputs/shapes.h"

#define INLINE static inline __attribute__((always_inline))
#define RARELY(condition) __builtin_expect(!!(condition), 0)

INLINE word costly(word a, word b) {
  word product = (a * b >> 7) * (a ^ 0x9e3779b9) + b;
  product = (product ^ product >> 13) * (product + a);
  return (product ^ product >> 11) * (b | 5) + (product >> 3);
}
INLINE word mask(int condition) { return -(word)condition; }
INLINE word blend(word chosen, word yes, word no) { return (yes & chosen) | (no & ~chosen); }
INLINE word blend_if(word wanted, word bit, word yes, word no) {
  if (wanted)
    return blend(mask(bit & 1), yes, no);
  return no;
}

word sum[2], count;
unsigned char bytes[LENGTH];

// It shows that a leak is seen.
SHAPE(control) {
  if (secret[0] & 1)
    note();
  return 0;
}

// Straight code.
SHAPE(mask_of_bit) { return costly(x, y) & -(secret[0] & 1); }
SHAPE(mask_of_sign) { return costly(x, y) & (word)((long)secret[1] >> 63); }
SHAPE(mask_of_equality) { return costly(x, y) & mask(secret[0] == secret[1]); }
SHAPE(mask_of_order) { return costly(x, y) & mask(secret[0] < secret[1]); }
SHAPE(product_with_bit) { return costly(x, y) * (secret[0] != 0); }
SHAPE(two_costly_sides) { return blend(mask(secret[0] == 0), costly(x, y), costly(y, n)); }
SHAPE(masked_load) { return known[known[1] & 7] * x / 3 & mask(secret[0] == 0); }
SHAPE(masked_call) { return pure(x) & mask(secret[0] == 0); }
SHAPE(masked_division) { return x / (y | 1) & mask(secret[0] == 0); }
SHAPE(both_tests) { return (secret[0] != 0) & (costly(secret[1], secret[2]) != 0); }
SHAPE(either_test) { return (secret[0] == 0) | (costly(secret[1], secret[2]) == 0); }
SHAPE(public_and_secret_test) { return (flag != 0) & (secret[0] == 0) & (costly(x, y) > 9); }
SHAPE(masked_store) {
  sum[0] = blend(mask(secret[0] == 0), costly(x, y), sum[0]);
  return 0;
}
SHAPE(swap) {
  word difference = (sum[0] ^ costly(sum[1], x)) & mask(secret[0] & 1);
  sum[0] ^= difference, sum[1] ^= difference;
  return 0;
}

// Inside, around and beside branches on public values.
SHAPE(mask_inside_branch) {
  word result = 0;
  if (flag)
    result = costly(x, y) & -(secret[0] & 1);
  return result;
}
SHAPE(cheap_mask_inside_branch) {
  word early = costly(x, y), result = 0;
  if (flag)
    result = early & -(secret[0] & 1);
  return result;
}
SHAPE(order_inside_branch) {
  word early = costly(x, y), result = 0;
  if (n)
    result = mask(secret[0] < n) & early;
  return result;
}
SHAPE(equality_inside_rare_branch) {
  word early = costly(x, y), result = 0;
  if (RARELY(flag))
    result = mask(secret[0] == n) & early;
  return result;
}
SHAPE(mask_around_branch) { return (flag ? costly(x, y) : 0) & mask(secret[0] == 0); }
SHAPE(mask_of_public_choice) { return costly(x, y) & mask((flag ? secret[0] : x) == 0); }
SHAPE(choice_of_masks) {
  return costly(x, y) & (flag ? mask(secret[0] == 0) : mask(secret[1] == 0));
}
SHAPE(test_after_public_test) {
  word first = secret[0];
  return costly(x, y) & mask(flag && first == 0);
}
SHAPE(test_after_public_alternative) {
  word first = secret[0];
  return costly(x, y) & mask(flag || first == 0);
}
SHAPE(same_side_twice) {
  word early = costly(x, y), first = secret[0];
  return flag ? y : blend(mask(first == 0), y, early);
}
SHAPE(early_return) {
  word result = costly(x, y) & mask(secret[0] == 0);
  if (flag)
    return 0;
  return result;
}
SHAPE(through_helpers) {
  return blend_if(flag, secret[0], costly(x, y), 0) + blend_if(n, secret[1], costly(y, x), 0);
}
SHAPE(mask_in_switch) {
  word early = costly(x, y), first = secret[0];
  switch (flag + n) {
  case 0: return 0;
  case 1: return early & mask(first == 1);
  case LENGTH: return early & mask(first & 1);
  default: return 7;
  }
}

// `mixed` is public if `flag` is set, and secret if not.
SHAPE(nested_branch) {
  word early = costly(x, y), result = 0;
  if (flag) {
    if (mixed)
      result = early;
  }
  return result;
}
SHAPE(chained_tests) { return flag && mixed == 1 ? costly(x, y) : y; }
SHAPE(chained_alternatives) { return !flag || mixed == 1 ? y : costly(x, y); }
SHAPE(branch_or_mask) {
  word early = costly(x, y);
  if (flag)
    return mixed ? early : 0;
  return early & mask(mixed != 0);
}
SHAPE(branch_beside_mask) {
  word result = costly(x, y) & mask(mixed != 0);
  if (flag) {
    note();
    result += mixed ? costly(y, x) : 0;
  }
  return result;
}
SHAPE(nested_branch_in_loop) {
  word result = 0;
  for (word i = 0; i < n; i++) {
    word early = costly(known[i], result);
    if (flag) {
      if (mixed == i)
        result = early;
    }
  }
  return result;
}

// Loops.
SHAPE(ladder) {
  word result = x;
  for (word i = 0; i < n; i++)
    result = blend(mask(secret[i] & 1), costly(result, y), result);
  return result;
}
SHAPE(table_scan) {
  word result = 0;
  for (word i = 0; i < n; i++)
    result |= costly(known[i], x) & mask(i == secret[0]);
  return result;
}
SHAPE(comparison_of_arrays) {
  word less = 0, equal = 1;
  for (word i = 0; i < n; i++) {
    less |= equal & (costly(secret[i], x) < known[i]);
    equal &= secret[i] == known[i];
  }
  return less;
}
SHAPE(masked_copy) {
  for (word i = 0; i < n; i++)
    bytes[i] = blend(mask(secret[0] == 0), costly(known[i], x), bytes[i]);
  return 0;
}
SHAPE(secret_sum) {
  for (word i = 0; i < n; i++)
    if (events[i] > 1)
      sum[0] += secret_halves[i] * x, sum[1] += secret_halves[i] >> 3;
  return 0;
}
SHAPE(secret_counter) {
  count = secret[0];
  note();
  for (word i = 0; i < n; i++)
    if (events[i] > 1)
      count++;
  return 0;
}
SHAPE(count_of_secret_bits) {
  for (word i = 0; i < n; i++)
    if (events[i])
      count += secret_halves[i] & 1;
  return 0;
}
SHAPE(secret_counter_with_rare_call) {
  count = secret[0];
  note();
  for (word i = 0; i < n; i++) {
    if (events[i])
      count += 3;
    if (RARELY(events[i] == 3))
      note();
  }
  return 0;
}
SHAPE(last_secret) {
  for (word i = 0; i < n; i++)
    if (events[i] > 1)
      count = secret_halves[i];
  return 0;
}

// LLVM finds these helpers too large to inline, and `dde-inline` must not bring them into a loop.
#define STIR(n) b = (b ^ b >> (n)) * (a + (n));
#define STIR_5(n) STIR(n) STIR(n + 1) STIR(n + 2) STIR(n + 3) STIR(n + 4)
#define STIR_20 STIR_5(1) STIR_5(6) STIR_5(11) STIR_5(16)
word apply_mask(word chosen, word a, word b) {
  STIR_20
  return blend(chosen, b, a);
}
word make_and_apply_mask(word key, word a, word b) {
  STIR_20
  return blend(mask(key == 0), b, a);
}
SHAPE(mask_across_call) {
  word result = x;
  for (word i = 0; i < n; i++)
    result = apply_mask(mask(secret[i] == 0), result, y);
  return result;
}
SHAPE(mask_within_call) {
  word result = x;
  for (word i = 0; i < n; i++)
    result = make_and_apply_mask(secret[i], result, y);
  return result;
}
