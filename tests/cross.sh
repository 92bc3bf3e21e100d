#!/usr/bin/env bash
# The same sweeps here and on aarch64 under qemu-user. "make cross" runs this.
# shellcheck source=tests/support/script.sh
source "$(dirname "$0")/support/script.sh"

on_arm() {
    qemu-aarch64 -L /usr/aarch64-linux-gnu -E LD_LIBRARY_PATH="$ARM_LIBRARIES" "$ARM_PROGRAM" "$@"
}

digests() {
    jq -c '.runs[] | [.precision, .solver, .status, .assembly_digest, .factor_digest, .digest]' "$1"
}

same_on_both() {
    local options=("$@" --precision 'float,double,quad,mpfr:128,univac-single,vax-d,bits:40,bits:40:stochastic')
    precsweep run "${options[@]}" --db here.db --output here.json
    on_arm run "${options[@]}" --db there.db --output there.json
    jq -e '.environment.machine == "aarch64" and .runs[1].status == "ok"' there.json
    diff <(digests here.json) <(digests there.json)
    precsweep diff here.db there.db --strict
}

test_the_plate_has_the_same_digests() {
    same_on_both plate --set frequency=3000 --set width=3 --solver ldlt,lu
}

test_the_slab_has_the_same_digests() {
    same_on_both slab --set element=1.5 --set spans_x=3+3 --set spans_y=3+3 --solver cholesky,cg,refine
}

test_the_modes_have_the_same_digests() {
    same_on_both blade --set elements=3 --set modes=3 --solver subspace,dense
    same_on_both solid --set nx=2 --set ny=1 --set nz=1 --set modes=4
}

test_diff_explains_long_double() {
    local options=(plate --set frequency=3000 --set width=3 --precision 'long-double,quad')
    precsweep run "${options[@]}" --db here.db >/dev/null
    on_arm run "${options[@]}" --db there.db --output there.json
    jq -e '.runs[0].bits == 113 and .runs[0].digest == .runs[1].digest' there.json
    precsweep diff here.db there.db --output diff.json
    jq -e '.runs[0].verdict != "identical" and .runs[1].verdict == "identical"' diff.json
    precsweep diff here.db there.db | tr -s '\n ' ' ' | grep 'long.double.*113'
}

run_tests
