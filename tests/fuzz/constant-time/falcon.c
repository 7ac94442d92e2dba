// Makes one Falcon-512 signature with a key that Memcheck takes for uninitialised, and prints how
// many jumps and addresses depended on it. Falcon's sampler rejects by design, so some always do.
#include <api.h>
#include <randombytes.h>
#include <stdio.h>
#include <valgrind/memcheck.h>

int randombytes(uint8_t *output, size_t count) {
  static uint64_t state = 1;
  while (count--)
    *output++ = (state = state * 6364136223846793005 + 1) >> 56;
  return 0;
}

int main(void) {
  static const uint8_t message[] = "message";
  static uint8_t public_key[PQCLEAN_FALCON512_CLEAN_CRYPTO_PUBLICKEYBYTES];
  static uint8_t secret_key[PQCLEAN_FALCON512_CLEAN_CRYPTO_SECRETKEYBYTES];
  static uint8_t signature[PQCLEAN_FALCON512_CLEAN_CRYPTO_BYTES];
  size_t length;
  if (PQCLEAN_FALCON512_CLEAN_crypto_sign_keypair(public_key, secret_key))
    return 1;

  // The first byte only names the format.
  VALGRIND_MAKE_MEM_UNDEFINED(secret_key + 1, sizeof secret_key - 1);
  unsigned before = VALGRIND_COUNT_ERRORS;
  PQCLEAN_FALCON512_CLEAN_crypto_sign_signature(signature, &length, message, sizeof message, secret_key);
  printf("%u\n", VALGRIND_COUNT_ERRORS - before);

  VALGRIND_MAKE_MEM_DEFINED(signature, sizeof signature);
  VALGRIND_MAKE_MEM_DEFINED(&length, sizeof length);
  return PQCLEAN_FALCON512_CLEAN_crypto_sign_verify(signature, length, message, sizeof message, public_key);
}
