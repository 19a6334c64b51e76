#!/bin/sh
# Installs metaowl from its package and from a git URL, and has each binary reason outside the checkout.
set -eu

checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
# With the checkout's target folder and the dev profile, little has to be compiled again.
export CARGO_TARGET_DIR="$checkout/target"

cd "$checkout"
rm -f "$CARGO_TARGET_DIR"/package/metaowl-*.crate
cargo package --locked --no-verify --allow-dirty
cd "$scratch"
tar -xzf "$CARGO_TARGET_DIR"/package/metaowl-*.crate
cp "$checkout/test-ontologies/birds.ttl" "$checkout/test-ontologies/sightings.ttl" .

cargo install --locked --debug --root from-package --path metaowl-*/
cargo install --locked --debug --root from-git --git "file://$checkout" metaowl

for root in from-package from-git; do
    "$root/bin/metaowl" reason birds.ttl sightings.ttl -o "$root.ttl"
    grep -q 'owl:equivalentClass :Kakapo' "$root.ttl"
    echo "$root: installed, and reasons"
done
