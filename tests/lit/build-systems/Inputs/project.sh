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
