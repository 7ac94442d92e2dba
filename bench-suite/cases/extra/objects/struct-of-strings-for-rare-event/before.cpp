// An event with a string and a vector is put together before anyone is known to listen.
#include <string>
#include <vector>
struct Event { std::string what; std::vector<int> where; int code; };
void publish(const Event &);

int moved(int x, int y, int listeners) {
  Event event{"the pointer has moved again", {x, y}, 7};
  if (listeners > 0) publish(event);
  return x + y;
}
