/* Runs a script, and calls its `main` with a seed and a number of rounds. */
#include "driver.h"
#include "duktape.h"

int main(int argc, char **argv) {
  require(argc == 4, "usage: duktape SCRIPT SEED ROUNDS");
  size_t size;
  duk_context *context = duk_create_heap_default();
  int failed = duk_peval_string(context, read_file(argv[1], &size));
  if (!failed) {
    duk_get_global_string(context, "main");
    duk_push_int(context, atoi(argv[2]));
    duk_push_int(context, atoi(argv[3]));
    failed = duk_pcall(context, 2);
  }
  const char *result = duk_safe_to_string(context, -1);
  require(!failed, result);
  puts(result);
  duk_destroy_heap(context);
  return 0;
}
