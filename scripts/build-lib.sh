# shellcheck shell=bash
# What the scripts that build the plugin share. Source it after lib.sh; do not run it.

: "${root:?}"
default_major=22
majors=(22 21 20 19 18)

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
  [[ $major =~ ^[0-9]+$ && " ${majors[*]} " == *" $major "* ]] ||
    die "LLVM $major is not supported, only ${majors[-1]} to ${majors[0]}"
  echo "$major"
}

# Stops unless a plugin is built for this major. Any opt or clang can tell: the plugin loads, or names it.
check_plugin() {
  local plugin major=$2 host said found
  plugin=$(realpath -- "$1")
  host=$(command -v {opt,clang}-"$major" "${majors[@]/#/opt-}" "${majors[@]/#/clang-}" opt clang | sed -n 1p) ||
    host=$("$("$root/scripts/llvm" "$major")" --bindir)/opt
  local probe=("$host" -load-pass-plugin="$plugin" -passes=dde -disable-output /dev/null)
  [[ ${host##*/} == opt* ]] || probe=("$host" -fpass-plugin="$plugin" -S -emit-llvm -xc /dev/null -o /dev/null)
  if said=$(DDE_PASSES='' "${probe[@]}" 2>&1); then
    [[ $("$host" --version) =~ version\ ([0-9]+) ]]
  else
    [[ $said =~ built\ for\ LLVM\ ([0-9]+) ]] || die "$1 does not load as the plugin: ${said%%$'\n'*}"
  fi
  found=${BASH_REMATCH[1]}
  [[ $found == "$major" ]] || die "$1 is built for LLVM $found, not $major: give --llvm $found, or another plugin"
}

# Prints the project's version.
version() {
  sed -n '/^\[workspace.package\]/,/^$/s/^version = "\(.*\)"/\1/p' "$root/Cargo.toml"
}

# Writes tools/packaging/NAME.in, filled in for an LLVM major, to FILE. @SUFFIX@ becomes SUFFIX, or nothing.
fill_in() {
  local name=$1 major=$2 file=$3 suffix=${4:-}
  sed "s/@VERSION@/$(version)/g; s/@MAJOR@/$major/g; s/@SUFFIX@/$suffix/g" "$root/tools/packaging/$name.in" |
    install -D -m 644 /dev/stdin "$file"
}
