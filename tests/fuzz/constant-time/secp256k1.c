// libsecp256k1 and its own ctime_tests need these two, which the crate takes out of its copy.
#include <secp256k1_preallocated.h>
#include <stdlib.h>

secp256k1_context *secp256k1_context_create(unsigned flags) {
  return secp256k1_context_preallocated_create(malloc(secp256k1_context_preallocated_size(flags)), flags);
}

void secp256k1_context_destroy(secp256k1_context *context) {
  secp256k1_context_preallocated_destroy(context);
  free(context);
}
