# shellcheck shell=bash
# What the scripts that build the plugin share. Source it after lib.sh; do not run it.

: "${root:?}"
default_major=22

# Prints the comment at the top of the running script, and stops.
show_usage() {
  sed -n '1d; /^#/!q; s/^# \?//p' "$0"
  exit 0
}

need_cargo() {
  command -v cargo >/dev/null || die "found no cargo: install Rust 1.88 or later"
}

# Prints the major of an llvm-config.
major_of() {
  local version
  version=$("$1" --version 2>/dev/null) && [[ $version =~ ^([0-9]+)\. ]] && echo "${BASH_REMATCH[1]}"
}

# Whether an llvm-config is of this major, and has its headers.
has_llvm() {
  [[ $(major_of "$1") == "$2" && -f $("$1" --includedir)/llvm/IR/Function.h ]]
}

# Prints the major to build for: the one given, or that of LLVM_CONFIG, or the default.
chosen_major() {
  local major=$1 found=
  if [[ -n ${LLVM_CONFIG:-} ]]; then
    found=$(major_of "$LLVM_CONFIG") || die "LLVM_CONFIG: $LLVM_CONFIG is not a working llvm-config;" \
      "unset it, or install llvm-$default_major-dev and name its llvm-config"
    [[ ${major:-$found} == "$found" ]] || die "LLVM_CONFIG: $LLVM_CONFIG is LLVM $found, not $major"
  fi
  major=${major:-${found:-$default_major}}
  case $major in
  19 | 22) ;;
  20 | 21) echo "${0##*/}: note: LLVM $major is accepted but untested" >&2 ;;
  *) die "LLVM $major is not supported, only 19 to 22: install llvm-22-dev or llvm-19-dev" ;;
  esac
  echo "$major"
}

# Prints the project's version.
version() {
  sed -n '/^\[workspace.package\]/,/^$/s/^version = "\(.*\)"/\1/p' "$root/Cargo.toml"
}

# Writes packaging/NAME.in, filled in for an LLVM major, to FOLDER/NAME.
fill_in() {
  local name=$1 major=$2 folder=$3
  sed "s/@VERSION@/$(version)/g; s/@MAJOR@/$major/g" "$root/packaging/$name.in" |
    install -D -m 644 /dev/stdin "$folder/$name"
}
