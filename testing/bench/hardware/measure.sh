#!/usr/bin/env bash
# Measures generated units with Yosys and nextpnr, and prints the rows of docs/hardware.md.
#
#   measure.sh size       LUTs, flip-flops and depth, with each module mapped once
#   measure.sh clock      the clock rate on an iCE40 HX8K, where the unit fits
#   measure.sh baseline   binary_mul beside radix2_mul.v, both flattened
#   measure.sh example    the units of complex_fma.nsys, for 16 digits
#   measure.sh wrappers   each multiplier for 16 digits, with each option of docs/wrappers.md
#
# SYSTEMS, OPS, DIGITS and DATAPATH choose the units, and SPEC a file that has those systems. NUMSYS
# is the command, and LIMIT the seconds for one tool. Files and logs stay in OUT, where a finished
# log is reused while its design is unchanged.
set -euo pipefail

here=$(cd "$(dirname "$0")" && pwd)
: "${SYSTEMS:=binary radix4 ternary decimal golden golden_square knuth eisenstein penney}"
: "${OPS:=mul div}"
: "${DIGITS:=16 32 64 128}"
: "${DATAPATH:=binary}"
: "${NUMSYS:=numsys}"
: "${LIMIT:=3600}"
: "${OUT:=$here/../target/hardware}"
readonly HX8K_CELLS=7680

# Stores standard input as the design $1, and forgets the logs of any other design of that name.
store() {
  cat > "$OUT/$1.new"
  cmp -s "$OUT/$1.new" "$OUT/$1.v" || rm -f "$OUT/$1".*.log
  mv "$OUT/$1.new" "$OUT/$1.v"
}

# Makes the log $1 from the command that follows, unless it is there. A failure leaves $1.failed.
logged() {
  local log=$OUT/$1
  shift
  [ -f "$log" ] && return
  (cd "$OUT" && timeout "$LIMIT" "$@") > "$log.failed" 2>&1 && mv "$log.failed" "$log"
}

# Prints "LUTs / flip-flops / depth" of the design $1 with the top $2. $3 holds options of synth.
size() {
  local log=$1.size${3:-}.log
  logged "$log" yosys -p "read_verilog $1.v; synth ${3:-} -top $2 -lut 4; flatten; stat; ltp -noff" ||
    { echo "see $OUT/$log.failed" >&2; return 1; }
  awk '/Number of cells/ { luts = flops = 0 }
       $1 == "$lut" { luts = $2 }
       $1 ~ /^\$_S?DFF/ { flops += $2 }
       /^Longest topological path/ { gsub(/[^0-9]/, "", $NF); depth = $NF }
       END { print luts " / " flops " / " depth }' "$OUT/$log"
}

# Prints the MHz of the design $1 with the top $2, or "-" if it does not fit.
clock() {
  local estimate
  estimate=$(size "$1" "$2") || return 1
  # Flattening saves less than half.
  if [ "${estimate%% *}" -gt $((2 * HX8K_CELLS)) ]; then echo -; return; fi
  logged "$1.ice40.log" yosys -p "read_verilog $1.v; synth_ice40 -top $2 -json $1.json" ||
    { echo "see $OUT/$1.ice40.log.failed" >&2; return 1; }
  if logged "$1.route.log" nextpnr-ice40 --hx8k --package ct256 --seed 1 --timing-allow-fail \
    --json "$1.json"; then
    sed -n 's/.*Max frequency for clock.*: \([0-9.]*\) MHz.*/\1/p' "$OUT/$1.route.log" | tail -n 1
  elif awk -v cells=$HX8K_CELLS '$2 == "ICESTORM_LC:" && $3 + 0 > cells { over = 1 }
                                 END { exit !over }' "$OUT/$1.route.log.failed"; then
    echo -
  else
    echo "see $OUT/$1.route.log.failed" >&2
    return 1
  fi
}

generate() {
  "$NUMSYS" verilog "${SPEC:-$1}" ${SPEC:+--system "$1"} --op "$2" --digits "$3" --datapath "$DATAPATH" |
    store "$1_$2_$3_$DATAPATH"
}

# One row for each unit, with one column of the measure $1 for each number of digits.
table() {
  local op system n row
  for op in $OPS; do
    for system in $SYSTEMS; do
      row="| ${system}_$op |"
      for n in $DIGITS; do
        generate "$system" "$op" "$n"
        row+=" $("$1" "${system}_${op}_${n}_$DATAPATH" "${system}_$op") |"
      done
      echo "$row"
    done
  done
}

baseline() {
  local n top row
  for n in $DIGITS; do
    "$NUMSYS" verilog binary --op mul --digits "$n" --datapath digits | store "binary_mul_$n"
    sed "s/parameter N = 16/parameter N = $n/" "$here/radix2_mul.v" | store "radix2_mul_$n"
    row="| $n |"
    for top in binary_mul radix2_mul; do
      row+=" $(size "${top}_$n" $top -flatten) |"
      row+=" $(clock "${top}_$n" $top) |"
    done
    echo "$row"
  done
}

# One row for the operator $2 of the system $1 in complex_fma.nsys. Further arguments go to numsys.
example_row() {
  local top=${1,,}_$2 design
  design=example_${top}_$(echo "${*:3}" | tr -cd 'a-z')
  "$NUMSYS" verilog "$here/complex_fma.nsys" --system "$1" --op "$2" --digits 16 "${@:3}" |
    store "$design"
  echo "| $top ${*:3} | $(size "$design" "$top") | $(clock "$design" "$top") |"
}

example() {
  example_row Knuth fma
  example_row Parts re
  example_row Parts im
  example_row Parts mul --datapath digits
  example_row Parts add --datapath digits
  example_row Parts sub --datapath digits
  example_row Parts dot4
  example_row Parts dot4 --load p,q,r,s
}

wrappers() {
  local system option design row
  for system in $SYSTEMS; do
    row="| $system |"
    for option in "" --handshake "--convert-in 16" --convert-out --sign; do
      design=wrapped_${system}_$(echo "$option" | tr -cd 'a-z')
      # A complex system has no sign. An option may be two words, or none.
      # shellcheck disable=SC2086
      "$NUMSYS" verilog "$system" --op mul --digits 16 --datapath "$DATAPATH" $option 2> /dev/null |
        store "$design" || { row+=" - |"; continue; }
      row+=" $(size "$design" "${system}_mul" -flatten) / $(clock "$design" "${system}_mul") |"
    done
    echo "$row"
  done
}

mkdir -p "$OUT"
case "${1:-}" in
  size | clock) table "$1" ;;
  baseline | example | wrappers) "$1" ;;
  *) echo "usage: $0 size|clock|baseline|example|wrappers" >&2; exit 2 ;;
esac
