// before.cpp as an ideal pass would leave it.
#include <map>
#include <string>
long id_of(const std::map<std::string, long> &ids, const std::string &name) {
  auto found = ids.find(name);
  return found == ids.end() ? -1 : found->second;
}
