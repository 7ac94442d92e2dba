/* Finds every match of each pattern in a file. */
#include "driver.h"
#include "pcre2.h"

static const char *const patterns[] = {
    "[\\w.+-]+@[\\w.-]+\\.[a-z]{2,}",
    "https?://[^/\\s]+(/[^\\s?#]*)?(?:\\?([^\\s#]*))?",
    "\\b(?:(?:25[0-5]|2[0-4]\\d|1?\\d?\\d)\\.){3}(?:25[0-5]|2[0-4]\\d|1?\\d?\\d)\\b",
    "(?<year>\\d{4})-(?<month>\\d\\d)-(?<day>\\d\\d)",
    "\\b(\\w+)\\s+\\1\\b",
    "(?i)\\b(?:the|and|ter|con|pro)\\w*(?:ing|ed|ion)\\b",
    "(?m)^[A-Z].*?[.,]",
    "(?<=\\. )[A-Z]\\w+(?= )",
    "\\((?:[^()]++|(?R))*\\)",
    "(*UTF)\\p{Lu}\\p{Ll}{5,}",
    "[a-q][^u-z]{13}x",
    "(?s)\"(.{1,80}?)\"",
};

int main(int argc, char **argv) {
  require(argc == 2, "usage: pcre2 FILE");
  size_t size;
  PCRE2_SPTR text = (PCRE2_SPTR)read_file(argv[1], &size);
  for (size_t i = 0; i < sizeof patterns / sizeof *patterns; i++) {
    int error;
    PCRE2_SIZE at;
    pcre2_code *code =
        pcre2_compile((PCRE2_SPTR)patterns[i], PCRE2_ZERO_TERMINATED, 0, &error, &at, NULL);
    require(code != NULL, patterns[i]);
    pcre2_match_data *match = pcre2_match_data_create_from_pattern(code, NULL);
    const PCRE2_SIZE *span = pcre2_get_ovector_pointer(match);
    uint64_t sum = 0;
    int groups;
    for (at = 0; (groups = pcre2_match(code, text, size, at, PCRE2_NO_UTF_CHECK, match, NULL)) > 0;
         at = span[1])
      sum = mix(mix(sum, span[0]), span[2 * groups - 1]);
    require(groups == PCRE2_ERROR_NOMATCH, patterns[i]);
    print_checksum(patterns[i], sum);
    pcre2_match_data_free(match);
    pcre2_code_free(code);
  }
  return 0;
}
