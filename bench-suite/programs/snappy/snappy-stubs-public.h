// Stands in for the header that Snappy's CMake build writes.
#include <cstddef>
#include <sys/uio.h>
