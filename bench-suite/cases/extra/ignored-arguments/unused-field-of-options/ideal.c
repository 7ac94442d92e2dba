// before.c as an ideal pass would leave it.
struct options { long width, height, area, ratio, margin, depth; };

__attribute__((noinline)) static long perimeter(const struct options *o) { return 2 * (o->width + o->height); }
long measure(long w, long h) {
  struct options o;
  o.width = w; o.height = h;
  return perimeter(&o);
}
