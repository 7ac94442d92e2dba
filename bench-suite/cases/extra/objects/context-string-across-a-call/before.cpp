// The context is built before a call that may throw, and read only if that call fails.
#include <string>
int parse(int token);
void complain(const std::string &context);

int parse_header(int token) {
  std::string context = "while parsing the header of the file";
  int status = parse(token);
  if (status < 0) complain(context);
  return status;
}
