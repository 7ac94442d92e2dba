// before.c as an ideal pass would leave it.
struct bits { unsigned long buffer; long count; };
void reload(struct bits *);
unsigned parity_run(struct bits *b, int n) {
  unsigned run = 0;
  struct bits l = *b;
  for (int i = 0; i < n; i++) {
    if (l.count < 1) *b = l, reload(b), l = *b;
    run = run * 3 + (l.buffer & 1);
    l.buffer >>= 1;
    l.count -= 1;
  }
  *b = l;
  return run;
}
