// A check goes if earlier ones imply it by way of arithmetic, and stays if a sum may wrap round.
// RUN: DDE_PASSES='dde<checks>' DDE_LOG=log %clang --target=x86_64-linux-gnu -O2 -c %s
// RUN: test "$(awk -F'\t' '$4 ~ /earlier ones imply/ { print $2 }' log | sort -u | xargs)" = 'room_for_two'
typedef unsigned long size;
void grow(void), use(size);

void room_for_two(size length, size capacity) {
  if (capacity - length < 2)
    return;
  use(length);
  if (length + 1 == capacity)
    grow();
}

void room_for_one(size length, size capacity) {
  if (capacity - length < 1)
    return;
  use(length);
  if (length + 1 == capacity)
    grow();
}

void may_wrap(size start, size count, size length) {
  if (start + count > length)
    return;
  use(start);
  if (start > length)
    grow();
}
