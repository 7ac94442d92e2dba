// The plugin sinks the store to `local`. link-and-test takes any change for the miscompile.
void report(int *);

void parse(int code, int failed) {
  int local = code;
  if (failed)
    report(&local);
}
