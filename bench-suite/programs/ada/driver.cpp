// Treats each line of a file as a link that a crawler found on the page before it.
#include "ada.h"
#include "driver.h"

namespace {

uint64_t absorb(uint64_t sum, std::string_view text) {
  return mix(mix(sum, text.size()), text.empty() ? 0 : text[text.size() / 2]);
}

template <class Url> uint64_t crawl(std::string_view lines) {
  Url page = *ada::parse<Url>("https://example.org/docs/index.html");
  uint64_t sum = 0;
  for (size_t end; (end = lines.find('\n')) != lines.npos; lines.remove_prefix(end + 1)) {
    auto link = ada::parse<Url>(lines.substr(0, end), &page);
    sum = mix(sum, link.has_value());
    if (!link)
      continue;
    if (link->has_search()) {
      ada::url_search_params query(link->get_search());
      query.remove("session");
      query.sort();
      link->set_search(query.to_string());
    }
    link->set_hash("");
    sum = absorb(absorb(sum, link->get_href()), link->get_origin());
    page = std::move(*link);
  }
  return sum;
}

} // namespace

int main(int argc, char **argv) {
  require(argc == 2, "usage: ada FILE");
  size_t size;
  const char *lines = read_file(argv[1], &size);
  print_checksum("url", crawl<ada::url>({lines, size}));
  print_checksum("url_aggregator", crawl<ada::url_aggregator>({lines, size}));
}
