// A fault that the plugin once had, and that must not come back:
/* Constant-time code: no `if`, `?:`, `&&` or `||` looks at a secret, and plain -O2 emits no jump on one.
 * The default pipeline does, so the time taken and the branch predictor give the secret away.
 * The same makes libsecp256k1 fail its own ctime_tests, and puts jumps on the key into Falcon's signing. */
#include <stdint.h>

/* One step of square and multiply. The product is always computed, and a mask keeps or drops it. */
uint32_t ladder_step(uint32_t acc, uint32_t base, uint32_t modulus, uint32_t inverse, uint32_t key_bit) {
  uint64_t wide = (uint64_t)acc * base;
  uint32_t product = (wide + (uint64_t)((uint32_t)wide * inverse) * modulus) >> 32;
  product -= modulus;
  product += modulus & -(product >> 31);
  return product & -(key_bit & 1);
}

/* Whether a key in five limbs is neither zero nor the old key. `&` is there so that both tests always run. */
int is_usable(const uint64_t k[5], const uint64_t old[5]) {
  uint64_t any = k[0] | k[1] | k[2] | k[3] | k[4];
  uint64_t differs = (k[0] ^ old[0]) | (k[1] ^ old[1]) | (k[2] ^ old[2]) | (k[3] ^ old[3]) | (k[4] ^ old[4]);
  return (any != 0) & (differs != 0);
}

/* The `if` looks only at public data. The guard of the sunk store asks whether the secret sum changed. */
uint64_t sum[2];
void dot(const uint32_t *key, const uint32_t *row, long n) {
  for (long i = 0; i < n; i++)
    if (row[i] > 1) {
      uint64_t term = (uint64_t)key[i] * row[i];
      sum[0] += term & 0xffffffff;
      sum[1] += term >> 32;
    }
}

// RUN: clang -O1 -gdwarf-4 -idirafter /usr/include -c %S/Inputs/branch-on-secret.c -o main.o
// RUN: clang -O2 -gdwarf-4 %s main.o -o plain
// RUN: %clang -O2 -gdwarf-4 %s main.o -o with
// RUN: valgrind -q --error-exitcode=1 ./plain > expected
// RUN: valgrind -q --error-exitcode=1 ./with | diff expected -
