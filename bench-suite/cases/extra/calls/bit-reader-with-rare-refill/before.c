// The bit buffer and its count go through memory in each round, because of the rare refill.
struct bits { unsigned long buffer; long count; };
void reload(struct bits *);
unsigned parity_run(struct bits *b, int n) {
  unsigned run = 0;
  for (int i = 0; i < n; i++) {
    if (b->count < 1) reload(b);
    run = run * 3 + (b->buffer & 1);
    b->buffer >>= 1;
    b->count -= 1;
  }
  return run;
}
