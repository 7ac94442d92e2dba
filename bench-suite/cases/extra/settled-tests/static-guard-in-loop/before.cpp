// The guard of the static is tested in every round, though the first settles it.
unsigned make_seed() noexcept;

static unsigned seed() { static const unsigned s = make_seed(); return s; }
unsigned hash(const unsigned *v, int n) {
  unsigned h = 0;
  for (int i = 0; i < n; i++) h = h * 31 + (v[i] ^ seed());
  return h;
}
