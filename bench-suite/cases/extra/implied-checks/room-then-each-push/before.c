// Room for four was checked, yet each of the four pushes checks again.
struct buf { int *data; unsigned long len, cap; };
void grow(struct buf *);

static void push(struct buf *b, int v) {
  if (b->len == b->cap) grow(b);
  b->data[b->len++] = v;
}
int put_quad(struct buf *b, int v) {
  if (b->len > b->cap || b->cap - b->len < 4) return 0;
  push(b, v); push(b, v + 1); push(b, v + 2); push(b, v + 3);
  return 1;
}
