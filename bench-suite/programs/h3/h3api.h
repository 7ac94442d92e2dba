/* H3's CMake build only fills in the version, which nothing here uses. */
#include "h3api.h.in"
