#include <string>
int parse(int token);
void complain(const std::string &context);

int parse_header(int token) {
  int status = parse(token);
  if (status < 0) complain("while parsing the header of the file");
  return status;
}
