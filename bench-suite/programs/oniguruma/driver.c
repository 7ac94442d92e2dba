/* Highlights each page of a text with a grammar of regular expressions, as an editor does. */
#include "driver.h"
#include "oniguruma.h"
#include <string.h>

enum { PAGE = 4096 };

static const char *const patterns[] = {
    "(?<user>[\\w.]+)@(?<host>\\w+)\\.example", "https?://[^\\s?]+(?:\\?\\S*)?",
    "\\b\\d{4}-\\d\\d-\\d\\d\\b",               "(?:\\d{1,3}\\.){3}\\d{1,3}",
    "(?<=\\. )\\p{Upper}\\p{Lower}*",           "(?i)\\b(?:the|and|con\\w+?ion)\\b",
    "\\b(\\w+) \\1\\b",                         "\"(?>[^\"]*)\"|\\(.*?\\)",
    "^\\w+(?= )",                               "[a-z]+ing(?![a-z])",
};

static uint64_t search(uint64_t sum, const char *pattern, const OnigUChar *page, size_t size) {
  OnigRegex regex;
  OnigErrorInfo error;
  const OnigUChar *source = (const OnigUChar *)pattern, *end = page + size;
  require(onig_new(&regex, source, source + strlen(pattern), ONIG_OPTION_NONE, ONIG_ENCODING_UTF8,
                   ONIG_SYNTAX_DEFAULT, &error) == ONIG_NORMAL,
          pattern);
  OnigRegion *found = onig_region_new();
  for (int at = 0; onig_search(regex, page, end, page + at, end, found, ONIG_OPTION_NONE) >= 0;
       at = found->end[0])
    sum = mix(sum, found->beg[found->num_regs - 1]);
  onig_region_free(found, 1);
  onig_free(regex);
  return sum;
}

int main(int argc, char **argv) {
  require(argc == 2, "usage: oniguruma FILE");
  size_t size;
  const OnigUChar *text = (const OnigUChar *)read_file(argv[1], &size);
  onig_initialize((OnigEncoding[]){ONIG_ENCODING_UTF8}, 1);
  uint64_t sum = 0;
  for (size_t at = 0; at + PAGE <= size; at += PAGE)
    for (size_t i = 0; i < sizeof patterns / sizeof *patterns; i++)
      sum = search(sum, patterns[i], text + at, PAGE);
  print_checksum("matches", sum);
  return 0;
}
