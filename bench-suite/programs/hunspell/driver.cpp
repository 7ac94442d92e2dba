// Makes a dictionary of the first half of a text, and proofreads the second half with it.
#include "driver.h"
#include "hunspell.hxx"
#include <cstring>
#include <ctime>
#include <set>

// Hunspell cuts its search for suggestions short by the clock.
extern "C" clock_t clock() noexcept { return 0; }

int main(int argc, char **argv) {
  require(argc == 3, "usage: hunspell AFFIXES FILE");
  size_t size;
  std::vector<std::string> words;
  const char *gaps = " \n.,()\"/@?=:";
  for (char *word = strtok(read_file(argv[2], &size), gaps); word; word = strtok(nullptr, gaps))
    words.push_back(word);
  const size_t half = words.size() / 2;
  const std::set<std::string> known(words.begin(), words.begin() + std::min<size_t>(half, 6000));
  FILE *dictionary = tmpfile();
  require(dictionary != nullptr, "create the dictionary");
  fprintf(dictionary, "%zu\n", known.size());
  const char *flags[] = {"PV", "NS", "PVNS", "SC", "V"};
  for (const std::string &word : known)
    fprintf(dictionary, "%s/%s\n", word.c_str(), flags[mix_bytes(0, word.data(), word.size()) % 5]);
  fflush(dictionary);

  Hunspell checker(argv[1], ("/dev/fd/" + std::to_string(fileno(dictionary))).c_str());
  uint64_t sum = 0, wrong = 0;
  for (size_t i = half; i < words.size(); i++) {
    std::vector<std::string> advice;
    if (!checker.spell(words[i])) {
      if (wrong++ % 200 == 0)
        advice = checker.suggest(words[i]);
    } else if (i % 8 == 0) {
      advice = checker.stem(words[i]);
    }
    for (const std::string &word : advice)
      sum = mix_bytes(sum, word.data(), word.size());
  }
  require(wrong < half / 2, "know most of the words");
  print_checksum("advice", mix(sum, wrong));
}
