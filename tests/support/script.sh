# shellcheck shell=bash
# For tests that are scripts: a temporary folder, "precsweep" on the PATH, and a count of checks.
# Each function named test_* is run by "run_tests", and fails at its first failing command.
set -u
PATH=${PRECSWEEP%/*}:$PATH
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# expect_status N COMMAND...
expect_status() {
    local status=0
    "${@:2}" || status=$?
    [ "$status" -eq "$1" ] || { echo "exit status $status, not $1: ${*:2}" >&2 && return 1; }
}

run_tests() {
    local passed=0 failed=0 name status
    for name in $(compgen -A function test_); do
        mkdir "$scratch/$name"
        # Not in an "if", which would switch "set -e" off.
        (cd "$scratch/$name" && set -exo pipefail && "$name") >"$scratch/log" 2>&1
        status=$?
        if [ "$status" -eq 0 ]; then
            echo "ok: $name" && passed=$((passed + 1))
        else
            tail -n 40 "$scratch/log" && echo "FAILED: $name" && failed=$((failed + 1))
        fi
    done
    echo "$passed passed, $failed failed"
    [ "$failed" -eq 0 ]
}
