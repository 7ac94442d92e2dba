/* Answers queries on an index whose sets of rows are sparse, dense or made of runs. */
#include "driver.h"
#include "roaring.h"

enum { SETS = 12, ROWS = 1 << 19 };

static roaring_bitmap_t *make_set(uint64_t *state, int kind) {
  roaring_bitmap_t *set = roaring_bitmap_create();
  for (int i = 0; i < (kind == 0 ? 400 : 6000); i++) {
    uint32_t row = random_below(state, kind == 1 ? 70000 : ROWS);
    if (kind == 0)
      roaring_bitmap_add_range(set, row, row + random_below(state, 300));
    else if (i % 8)
      roaring_bitmap_add(set, row);
    else
      roaring_bitmap_remove(set, row);
  }
  roaring_bitmap_run_optimize(set);
  char *bytes = malloc(roaring_bitmap_portable_size_in_bytes(set));
  size_t size = roaring_bitmap_portable_serialize(set, bytes);
  roaring_bitmap_t *stored = roaring_bitmap_portable_deserialize_safe(bytes, size);
  require(stored && roaring_bitmap_equals(set, stored), "round trip");
  roaring_bitmap_free(set);
  free(bytes);
  return stored;
}

int main(int argc, char **argv) {
  require(argc == 3, "usage: roaring SEED INDEXES");
  uint64_t state = atoi(argv[1]), sum = 0;
  for (int indexes = atoi(argv[2]); indexes > 0; indexes--) {
    roaring_bitmap_t *sets[SETS];
    for (int i = 0; i < SETS; i++)
      sets[i] = make_set(&state, i % 4);
    for (int query = 0; query < 30; query++) {
      roaring_bitmap_t *rows =
          roaring_bitmap_or(sets[query % SETS], sets[random_below(&state, SETS)]);
      roaring_bitmap_xor_inplace(rows, sets[random_below(&state, SETS)]);
      roaring_bitmap_andnot_inplace(rows, sets[random_below(&state, SETS)]);
      sum = mix(sum, roaring_bitmap_and_cardinality(rows, sets[random_below(&state, SETS)]));
      for (int i = 0; i < 500; i++)
        sum = mix(sum, roaring_bitmap_contains(rows, random_below(&state, ROWS)));
      sum = mix(sum, roaring_bitmap_rank(rows, ROWS / 2));
      roaring_bitmap_free(rows);
    }
    for (int i = 0; i < SETS; i++)
      roaring_bitmap_free(sets[i]);
  }
  print_checksum("rows", sum);
  return 0;
}
