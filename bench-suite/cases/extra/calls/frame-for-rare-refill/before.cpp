// Only the rare refill needs a frame, and the cursor needs no register across it.
struct Input { const unsigned *at, *end; void refill(); };
unsigned next_word(Input &in) {
  if (in.at == in.end) in.refill();
  return *in.at++;
}
