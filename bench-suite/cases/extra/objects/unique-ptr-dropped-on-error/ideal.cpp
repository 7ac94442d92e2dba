#include <memory>
struct Request { int id, size, flags[10]; };

std::unique_ptr<Request> make_request(int id, int size) {
  if (id < 0 || size > 100) return nullptr;
  auto request = std::make_unique<Request>();
  request->id = id;
  request->size = size;
  return request;
}
