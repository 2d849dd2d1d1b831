#!/usr/bin/env bash
# The seconds that a user's clean build takes, and that the unoptimised macro takes for each system.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/../.." && pwd)
crate=$(mktemp -d)
trap 'rm -rf "$crate"' EXIT
cd "$crate"
export CARGO_TARGET_DIR=$crate/target

mkdir src
cp "$checkout"/systems/*.nsys "$checkout/Cargo.lock" .
cp "$checkout/systems/examples/eisenstein.rs" src/main.rs
printf '[package]\nname = "user"\nedition = "2024"\n[dependencies]\nnumsys.path = "%s"\n' "$checkout/runtime" >Cargo.toml
cargo fetch --quiet
TIMEFORMAT='clean build: %R s, with %U s of processor time'
time cargo build --quiet
echo "dependencies: $(cargo tree --prefix none | cut -d ' ' -f 1,2 | sort -u | grep -cv '^user ')"

# This allows the unstable flag in the one crate that is timed.
export RUSTC_BOOTSTRAP=user
for spec in *.nsys; do
    for reading in 1 2 3; do
        echo "numsys::numsys!(\"$spec\"); fn main() { let _ = $reading; }" >src/main.rs
        cargo rustc --quiet -- -Z time-passes 2>&1 | awk '/macro_expand_crate/ { print $2 + 0 }'
    done | sort -n | sed -n "1s/^/${spec%.nsys}: /p"
done
