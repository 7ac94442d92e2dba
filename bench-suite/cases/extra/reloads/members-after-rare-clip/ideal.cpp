// before.cpp as an ideal pass would leave it.
struct Meter { long scale = 3, bias = 1; virtual void clipped() noexcept = 0; };

long level(Meter &m, const short *v, long n) {
  long t = 0;
  long scale = m.scale, bias = m.bias;
  for (long i = 0; i < n; i++) {
    long x = v[i];
    if (x > 1000) { m.clipped(); scale = m.scale; bias = m.bias; }
    t += x * (scale + bias);
  }
  return t;
}
