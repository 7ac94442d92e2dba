// A hash is computed under one condition, and again under a second.
static unsigned long mix(unsigned long x) {
  x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9;
  x = (x ^ x >> 27) * 0x94d049bb133111eb;
  return x ^ x >> 31;
}
void note(unsigned long key, unsigned char *filter, unsigned *counts) {
  if (filter) filter[mix(key) & 63] = 1;
  if (counts) counts[mix(key) >> 58]++;
}
