# shellcheck shell=bash
# Source it from a test whose `main` runs the function that its argument names.

export ASAN_OPTIONS=detect_leaks=0

# What a sanitizer says of a run, less addresses and process numbers.
report() {
  { "$@" 2>&1 || true; } | { grep -E '^(SUMMARY|READ|WRITE)|runtime error' || true; } |
    sed -E 's/0x\w+|\(.*\)//g'
}

# Usage: same_reports FLAGS BUG... Each bug must be reported, and the same way with the plugin. The
# run named `clean` must stay without a report.
same_reports() {
  local flags level bug
  read -ra flags <<<"$1"
  for level in -O2 -O3; do
    clang "$level" -g "${flags[@]}" "$SOURCE" -o plain
    clang "$level" -g "${flags[@]}" -fpass-plugin="$PLUGIN" "$SOURCE" -o with
    for bug in "${@:2}"; do
      report ./plain "$bug" >expected
      test -s expected
      report ./with "$bug" | diff expected -
    done
    ./plain clean >expected
    ./with clean 2>&1 | diff expected -
  done
}
