// The message is concatenated before the logger finds that its level is too low.
#include <string>
void write_line(const std::string &line);
extern int verbosity;

static void log(int level, const std::string &line) {
  if (level <= verbosity) write_line(line);
}

int open_file(const std::string &path, int level) {
  log(level, "opening the file " + path);
  return level + 1;
}
