# shellcheck shell=bash
# Installs the plugin under test in $prefix, and lays out the small program with its build files.

here=$(dirname "${BASH_SOURCE[0]}")
# shellcheck source=tests/lit/hosts/Inputs/checks.sh
source "$here/../../hosts/Inputs/checks.sh"
cp "$here"/{CMakeLists.txt,Makefile,meson.build} .

# The tree is moved, to show that nothing in it names its place.
prefix=$PWD/prefix
"$ROOT/scripts/install" --prefix first-place --llvm "$MAJOR" --plugin "$PLUGIN" --no-bench
mv first-place "$prefix"
export PKG_CONFIG_PATH=$prefix/lib/pkgconfig CC=clang CXX=clang++
# The tools must find the plugin and the compiler by themselves.
export PATH=$prefix/bin:$PATH
unset DDE_PLUGIN DDE_CLANG

# Prints a port of the loopback address that nothing listens on.
free_port() {
  python3 -c 'import socket; s = socket.socket(); s.bind(("127.0.0.1", 0)); print(s.getsockname()[1])'
}

# Waits for the server that the test has started on this port.
await_port() {
  local tries
  for ((tries = 0; tries < 600; tries++)); do
    ! grep -q " 0100007F:$(printf %04X "$1") 00000000:0000 0A " /proc/net/tcp || return 0
    sleep 0.1
  done
  return 1
}
