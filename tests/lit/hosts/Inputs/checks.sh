# shellcheck shell=bash
# What the tests of hosts and build systems share. It copies the small program to the current folder.

cp "$(dirname "${BASH_SOURCE[0]}")"/{kernel.c,kernel.h,main.c} .
export DDE_SUMMARY=1

# Standard input has a summary in which some pass changed something.
reports_a_change() {
  tee /dev/stderr | grep -E '^dde: (.*: )?[a-z-]+: [1-9][0-9]* [A-Z]' >/dev/null
}

# Counts what one function of a program executes, and leaves the program's output in PROGRAM.out.
instructions() {
  local program=$1 function=$2
  # This valgrind cannot read clang's DWARF 5.
  llvm-strip --strip-debug "$program" -o "$program.counted"
  valgrind -q --tool=callgrind --callgrind-out-file="$program.counts" --toggle-collect="*$function*" \
    "$program.counted" >"$program.out"
  sed -n 's/^totals: //p' "$program.counts"
}

# The first program prints what the second does, and executes fewer instructions in `dispatch`.
beats() {
  local with without
  with=$(instructions "$1" dispatch)
  without=$(instructions "$2" dispatch)
  test -s "$1.out"
  cmp "$1.out" "$2.out"
  test "$with" -gt 0
  test "$with" -lt "$without"
}
