// Work that -O2 does on every call, although only two rare arms of the switch need it.
#include "kernel.h"

__attribute__((noinline)) unsigned dispatch(unsigned op, unsigned key) {
  unsigned hash = (key ^ key >> 16) * 0x45d9f3bu;
  hash = (hash ^ hash >> 13) * 0x2c1b3c6du;
  switch (op) {
  case 3:
    return on_insert(hash);
  case 17:
    return on_erase(key, hash);
  default:
    return key + op;
  }
}
