# shellcheck shell=bash
# What the scripts share. Source it; do not run it.

# shellcheck disable=SC2034  # The scripts that source this file use it.
root=$(cd -P "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

die() {
  echo "${0##*/}: $*" >&2
  exit 1
}

as_root() {
  if ((EUID == 0)); then "$@"; else command -v sudo >/dev/null && sudo "$@"; fi
}

# Installs those of the named Debian packages that are missing, or names them and stops.
need_packages() {
  local package missing=()
  for package in "$@"; do
    if [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) != installed ]]; then
      missing+=("$package")
    fi
  done
  ((${#missing[@]})) || return 0

  local advice="install these Debian packages, then try again: ${missing[*]}"
  command -v apt-get >/dev/null || die "$advice"
  echo "Installing ${missing[*]}" >&2
  as_root apt-get update -qq >&2 || die "$advice"
  as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq --no-install-recommends "${missing[@]}" >&2 || die "$advice"
}
