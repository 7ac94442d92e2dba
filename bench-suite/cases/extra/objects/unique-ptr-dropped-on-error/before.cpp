// The request is made and filled before it is checked.
#include <memory>
struct Request { int id, size, flags[10]; };

std::unique_ptr<Request> make_request(int id, int size) {
  auto request = std::make_unique<Request>();
  request->id = id;
  request->size = size;
  if (id < 0 || size > 100) return nullptr;
  return request;
}
