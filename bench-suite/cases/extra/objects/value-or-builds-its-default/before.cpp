// The default of value_or is built although the optional usually has a value.
#include <optional>
#include <string>

std::string title(const std::optional<std::string> &given) {
  return given.value_or(std::string("an untitled document of yours"));
}
