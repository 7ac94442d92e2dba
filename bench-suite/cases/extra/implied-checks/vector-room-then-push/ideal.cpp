// before.cpp as an ideal pass would leave it.
#include <vector>


bool try_push(std::vector<int> &v, int x) {
  if (v.size() >= v.capacity()) return false;
  auto &impl = ((std::_Vector_base<int, std::allocator<int>> &)v)._M_impl;
  *impl._M_finish++ = x;
  return true;
}
