#include <string>
void write_line(const std::string &line);
extern int verbosity;

int open_file(const std::string &path, int level) {
  if (level <= verbosity) write_line("opening the file " + path);
  return level + 1;
}
