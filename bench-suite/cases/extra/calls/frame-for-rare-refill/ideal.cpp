// before.cpp as an ideal pass would leave it.
struct Input { const unsigned *at, *end; void refill(); };
unsigned next_word(Input &in) {
  if (in.at == in.end) {
    return [](Input &in) __attribute__((noinline)) { return in.refill(), *in.at++; }(in);
  }
  return *in.at++;
}
