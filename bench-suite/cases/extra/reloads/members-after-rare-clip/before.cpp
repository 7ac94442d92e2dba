// The members are reloaded for every sample, because of a rare virtual call.
struct Meter { long scale = 3, bias = 1; virtual void clipped() noexcept = 0; };

long level(Meter &m, const short *v, long n) {
  long t = 0;
  for (long i = 0; i < n; i++) {
    long x = v[i];
    if (x > 1000) m.clipped();
    t += x * (m.scale + m.bias);
  }
  return t;
}
