# Prints a module's functions with "line N" in place of each instruction's debug location.
# Give it the same file twice.
NR == FNR {
  if ($3 == "!DILocation(line:") line[$1] = $4 + 0
  next
}
/^define/ { print }
/^  [^ ]/ {
  location = match($0, /!dbg ![0-9]+/) ? line[substr($0, RSTART + 5, RLENGTH - 5)] : "none"
  print $0, "line", location
}
