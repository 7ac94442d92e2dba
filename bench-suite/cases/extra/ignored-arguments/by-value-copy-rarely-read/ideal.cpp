// before.cpp as an ideal pass would leave it.
struct Style { long v[20]; };
long draw_styled(const Style &, int) noexcept;

__attribute__((noinline)) static long draw(int glyph, Style s) {
  if (glyph) return glyph * 2;
  s.v[0]++;
  return draw_styled(s, glyph);
}
long render(const Style &s, int glyph) {
  if (glyph) return glyph * 2 + 1;
  return draw(glyph, s) + 1;
}
