/* Runs a script in one new machine after another, each with its own `Seed`. */
#include "driver.h"
#include "wren.h"
#include <string.h>

static uint64_t sum;

static void on_write(WrenVM *vm, const char *text) { sum = mix_bytes(sum, text, strlen(text)); }

static void on_error(WrenVM *vm, WrenErrorType type, const char *module, int line,
                     const char *text) {
  fprintf(stderr, "line %d: %s\n", line, text);
}

int main(int argc, char **argv) {
  require(argc == 4, "usage: wren SCRIPT SEED ROUNDS");
  size_t size;
  const char *script = read_file(argv[1], &size);
  uint64_t state = atoi(argv[2]);
  WrenConfiguration configuration;
  wrenInitConfiguration(&configuration);
  configuration.writeFn = on_write;
  configuration.errorFn = on_error;
  configuration.initialHeapSize = configuration.minHeapSize = 1 << 18;
  for (int rounds = atoi(argv[3]); rounds > 0; rounds--) {
    char seed[32];
    snprintf(seed, sizeof seed, "var Seed = %u", 1 + random_below(&state, 1 << 20));
    WrenVM *vm = wrenNewVM(&configuration);
    require(wrenInterpret(vm, "main", seed) == WREN_RESULT_SUCCESS &&
                wrenInterpret(vm, "main", script) == WREN_RESULT_SUCCESS,
            "run the script");
    wrenFreeVM(vm);
  }
  print_checksum("output", sum);
  return 0;
}
