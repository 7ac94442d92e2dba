// The version of a host that has no `LLVMGetVersion`: one that is static, or older than LLVM 16.
// This runs before the host is checked, so it calls only what it finds there.
#include "ffi.h"

#include <string>

namespace clang {
[[gnu::weak]] std::string getClangFullVersion();
}
namespace lld {
[[gnu::weak]] std::string getLLDVersion();
}
[[gnu::weak]] const char *ltoVersion() asm("_ZN4llvm16LTOCodeGenerator16getVersionStringEv");

extern "C" void dde_host_banner(dde::Out<char> To) {
  if (ltoVersion)
    write(To, ltoVersion());
  else if (clang::getClangFullVersion)
    write(To, clang::getClangFullVersion());
  else if (lld::getLLDVersion)
    write(To, lld::getLLDVersion());
}
