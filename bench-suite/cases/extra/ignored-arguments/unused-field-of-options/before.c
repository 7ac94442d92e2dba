// Every option is filled in, though the callee reads only two.
struct options { long width, height, area, ratio, margin, depth; };

__attribute__((noinline)) static long perimeter(const struct options *o) { return 2 * (o->width + o->height); }
long measure(long w, long h) {
  struct options o = {w, h, w * h, w / h, w / 10, h / 3};
  return perimeter(&o);
}
