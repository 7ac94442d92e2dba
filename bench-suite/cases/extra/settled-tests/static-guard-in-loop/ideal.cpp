// before.cpp as an ideal pass would leave it.
unsigned make_seed() noexcept;

static unsigned seed() { static const unsigned s = make_seed(); return s; }
unsigned hash(const unsigned *v, int n) {
  unsigned h = 0;
  if (n <= 0) return 0;
  const unsigned s = seed();
  for (int i = 0; i < n; i++) h = h * 31 + (v[i] ^ s);
  return h;
}
