#include "kernel.h"
#include <ctype.h>

ON_TEXT(count_words, 4096) {
  int words = 0, lines = 0, in_word = 0;
  for (int i = 0; i < n; i++) {
    if (s[i] == '\n')
      lines++;
    if (s[i] == ' ' || s[i] == '\n' || s[i] == '\t') {
      in_word = 0;
    } else if (!in_word) {
      in_word = 1;
      words++;
    }
  }
  return words * n + lines;
}

ON_TEXT(sum_integers, 4096) {
  unsigned long total = 0;
  while (*s) {
    unsigned long value = 0;
    while (*s && !isdigit((unsigned char)*s))
      s++;
    while (*s >= '0' && *s <= '9')
      value = value * 10 + (*s++ - '0');
    total += value;
  }
  return total;
}

ON_TEXT(csv_fields, 4096) {
  int quoted = 0, fields = 0, start = 0, widest = 0;
  for (int i = 0; i < n; i++) {
    if (s[i] == '"') {
      quoted = !quoted;
    } else if (!quoted && (s[i] == ',' || s[i] == '\n')) {
      widest = max(widest, i - start);
      start = i + 1;
      fields++;
    }
  }
  return fields * n + widest;
}

ON_TEXT(tokenizer, 4096) {
  enum { BETWEEN, NAME, NUMBER, STRING } state = BETWEEN;
  int tokens = 0;
  for (int i = 0; i < n; i++) {
    int is_digit = s[i] >= '0' && s[i] <= '9', is_letter = (s[i] | 32) >= 'a' && (s[i] | 32) <= 'z';
    switch (state) {
    case BETWEEN:
      state = is_letter ? NAME : is_digit ? NUMBER : s[i] == '"' ? STRING : BETWEEN;
      if (s[i] != ' ')
        out[tokens++] = state;
      break;
    case NAME:
      if (!is_letter && !is_digit)
        state = BETWEEN;
      break;
    case NUMBER:
      if (!is_digit && s[i] != '.')
        state = BETWEEN;
      break;
    case STRING:
      if (s[i] == '"' || s[i] == '\n')
        state = BETWEEN;
    }
  }
  return tokens;
}

ON_TEXT(bracket_depth, 4096) {
  int depth = 0, deepest = 0;
  for (int i = 0; i < n; i++) {
    if (s[i] == '(')
      depth++;
    else if (s[i] == ')' && depth > 0)
      depth--;
    if (depth > deepest)
      deepest = depth;
  }
  return deepest * n + depth;
}

static int hex_digit(char c) {
  if (c >= '0' && c <= '9')
    return c - '0';
  if (c >= 'a' && c <= 'f')
    return c - 'a' + 10;
  if (c >= 'A' && c <= 'F')
    return c - 'A' + 10;
  return -1;
}

ON_TEXT(decode_hex, 4096) {
  int length = 0;
  for (int i = 0; i < n; i += 2) {
    int high = hex_digit(s[i]), low = hex_digit(s[i + 1]);
    if (high >= 0 && low >= 0)
      out[length++] = high << 4 | low;
  }
  return length;
}

ON_NUMBERS(varint_round_trip, 4096) {
  unsigned char *bytes = (unsigned char *)out, *end = bytes;
  for (int i = 0; i < n; i++) {
    unsigned value = a[i];
    for (; value >= 128; value >>= 7)
      *end++ = value | 128;
    *end++ = value;
  }
  long total = 0;
  while (bytes < end) {
    int shift = 0;
    do {
      total += (*bytes & 127) << shift;
      shift += 7;
    } while (*bytes++ & 128);
  }
  return total;
}
