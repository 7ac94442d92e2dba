#include <optional>
#include <string>

std::string title(const std::optional<std::string> &given) {
  return given ? *given : std::string("an untitled document of yours");
}
