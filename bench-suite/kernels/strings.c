#include "kernel.h"

ON_TEXT(capitalise_words, 4096) {
  int at_start = 1;
  for (int i = 0; i < n; i++) {
    out[i] = at_start && s[i] >= 'a' && s[i] <= 'z' ? s[i] - 32 : s[i];
    at_start = s[i] == ' ';
  }
  return out[n / 3];
}

ON_TEXT(escape_html, 4096) {
  char *end = out;
  for (; *s; s++) {
    const char *entity = *s == '<' ? "&lt;" : *s == '&' ? "&amp;" : *s == '"' ? "&quot;" : NULL;
    if (!entity)
      *end++ = *s;
    else
      while (*entity)
        *end++ = *entity++;
  }
  return end - out;
}

ON_TEXT(naive_substring, 4096) {
  int matches = 0, length = 4 + s[0] % 8;
  const char *pattern = s + n / 2;
  for (int i = 0; i + length <= n; i++) {
    int j = 0;
    while (j < length && s[i + j] == pattern[j])
      j++;
    matches += j == length;
  }
  return matches;
}

ON_TEXT(prefix_function, 4096) {
  int border[4096];
  long total = border[0] = 0;
  for (int i = 1, k = 0; i < n; i++) {
    while (k > 0 && s[i] != s[k])
      k = border[k - 1];
    if (s[i] == s[k])
      k++;
    total += border[i] = k;
  }
  return total;
}

ON_TEXT(longest_without_repeat, 4096) {
  int after[256] = {0}, start = 0, longest = 0;
  for (int i = 0; i < n; i++) {
    unsigned char c = s[i];
    if (after[c] > start)
      start = after[c];
    after[c] = i + 1;
    longest = max(longest, i + 1 - start);
  }
  return longest;
}

ON_TEXT(wrap_lines, 4096) {
  int column = 0, lines = 0;
  for (int i = 0; i < n; i++) {
    int breaks = s[i] == '\n' || (s[i] == ' ' && column > 60);
    out[i] = breaks ? '\n' : s[i];
    column = breaks ? 0 : column + 1;
    lines += breaks;
  }
  return lines + column;
}

ON_NUMBERS(format_decimal, 2048) {
  char *text = (char *)out, *end = text;
  for (int i = 0; i < n; i++) {
    char digits[12];
    int count = 0, value = a[i] - 10000;
    if (value < 0) {
      *end++ = '-';
      value = -value;
    }
    do
      digits[count++] = '0' + value % 10;
    while (value /= 10);
    while (count > 0)
      *end++ = digits[--count];
  }
  return end - text;
}
