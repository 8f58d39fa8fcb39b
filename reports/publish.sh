#!/usr/bin/env bash
# Makes reports/published/ again: bash reports/publish.sh GRAPHS MAP [NAME...]
# GRAPHS is a folder with the 22 original graphs, and MAP is Andorra as an .osm.pbf file.
# The runs are kept in $WORK, so it resumes.
set -euo pipefail

graphs=$(realpath "$1")
map=$(realpath "$2")
shift 2
reports=$(realpath "$(dirname "$0")")
all="table4 equal-time tankers validation mutation local-search assignment parameters"
names=${*:-$all morris radius refinement dynamic}
mkdir -p "${WORK:=$reports/work}"
cd "$WORK"
ln -sfn "$graphs" dimacs-originals

for name in $names; do
    out=$name
    case $name in
    table4)
        fdpbench study table4 --full --instances dimacs-originals --out "$out"
        keep="README.md study-* table4.* runs.csv"
        ;;
    equal-time)
        fdpbench compare --instances dimacs/ --time-limit 3 --out "$out"
        keep="report.html table4.* runs.csv figures/performance-profile.png"
        ;;
    validation)
        fdpbench validate --instances tiny/ --out "$out"
        keep="table4.md validation.csv runs.csv"
        ;;
    tankers)
        out=tankers-runs # a folder "tankers" would hide the built-in suite from a second run
        fdpbench compare --instances tankers/ --time-limit 3 --out "$out"
        keep="table4.* runs.csv"
        ;;
    local-search | assignment | parameters | radius)
        fdpbench generate --on "$map" --vehicles 4 --slack 1 --out andorra.json
        fdpbench study "$name" --full --instances networks/ --instances andorra.json --out "$out"
        keep="README.md study-*.png study-*.csv"
        ;;
    *)
        fdpbench study "$name" --full --out "$out"
        keep="README.md study-*"
        ;;
    esac
    # Results only: a store holds the instances, and the original graphs are not ours to publish.
    rm -rf "$reports/published/$name"
    mkdir -p "$reports/published/$name"
    (cd "$out" && cp $keep "$reports/published/$name")
done
