// count() and find() walk the same tree of strings for the same key.
#include <map>
#include <string>
long id_of(const std::map<std::string, long> &ids, const std::string &name) {
  if (ids.count(name) == 0) return -1;
  return ids.find(name)->second;
}
