struct matrix { int cell[64]; };

void ramp(struct matrix *out, int first, int rows) {
  *out = (struct matrix){0};
  for (int i = 0; i < rows; i++) out->cell[i * 9] = first + i;
}
