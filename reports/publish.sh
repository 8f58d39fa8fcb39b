#!/usr/bin/env bash
# Makes reports/published/ again: bash reports/publish.sh GRAPHS [NAME...]
# GRAPHS is a folder with the 22 original graphs. The runs are kept in $WORK, so it resumes.
set -euo pipefail

graphs=$(realpath "$1")
shift
reports=$(realpath "$(dirname "$0")")
all="table4 equal-time validation mutation local-search local-search-queen"
names=${*:-$all assignment parameters morris radius}
mkdir -p "${WORK:=$reports/work}"
cd "$WORK"
ln -sfn "$graphs" dimacs-originals

for name in $names; do
    case $name in
    table4)
        fdpbench study table4 --full --instances dimacs-originals --out "$name"
        keep="README.md study-* table4.* runs.csv"
        ;;
    equal-time)
        fdpbench compare --instances dimacs/ --time-limit 3 --out "$name"
        keep="report.html table4.* runs.csv figures/performance-profile.png"
        ;;
    validation)
        fdpbench validate --instances tiny/ --out "$name"
        keep="report.html table4.md validation.csv runs.csv"
        ;;
    local-search-queen)
        fdpbench study local-search --full --instances dimacs/queen9_9 --out "$name"
        keep="README.md study-*"
        ;;
    *)
        fdpbench study "$name" --full --out "$name"
        keep="README.md study-*"
        ;;
    esac
    # Results only: a store holds the instances, and the original graphs are not ours to publish.
    rm -rf "$reports/published/$name"
    mkdir -p "$reports/published/$name"
    (cd "$name" && cp $keep "$reports/published/$name")
done
