# shellcheck shell=bash
# The Python environment of the training. Source it after scripts/lib.sh; do not run it.

training_work=${CARGO_TARGET_DIR:-${root:?}/target}/training

# Runs Python with the pinned packages, which the first call installs.
training_python() {
  local venv=$training_work/venv wanted=$root/bench-suite/training/requirements.txt
  if ! cmp -s "$wanted" "$venv/requirements.txt"; then
    python3 -c 'import ensurepip, tomllib' 2>/dev/null || need_packages python3-venv
    python3 -m venv "$venv" || die "the training needs Python 3.11 or later"
    "$venv/bin/python" -m pip install --quiet --disable-pip-version-check -r "$wanted" >&2
    cp "$wanted" "$venv"
  fi
  "$venv/bin/python" -B "$@"
}
