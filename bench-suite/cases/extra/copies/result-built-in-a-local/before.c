// The matrix is built by a loop in a local, and then copied to where the caller wants it.
struct matrix { int cell[64]; };

void ramp(struct matrix *out, int first, int rows) {
  struct matrix m = {0};
  for (int i = 0; i < rows; i++) m.cell[i * 9] = first + i;
  *out = m;
}
