// A substring search, with goto for Java's labelled break and continue.
int contains(const char *text, int length, const char *word, int size) {
  int found = 0;
  for (int start = 0; start <= length - size; start++) {
    int left = size, i = start, j = 0;
    while (left-- != 0)
      if (text[i++] != word[j++]) goto next_start;
    found = 1;
    goto done;
  next_start:;
  }
done:
  return found;
}
