# shellcheck shell=bash
# For scripts that test the store: a small sweep, planted faults, and questions to a database.
# shellcheck source=tests/support/script.sh
. "$PRECSWEEP_SOURCE/tests/support/script.sh"

# Six runs at two points. With one job, workers 2, 4 and 6 solve the first point's runs.
small=(plate --set width=1 --set 'frequency=3000,4000' --precision 'float,double,long-double')

cc -D_GNU_SOURCE -shared -fPIC -o "$scratch/faults.so" "$PRECSWEEP_SOURCE/tests/preload/faults.c"
export ASAN_OPTIONS=${ASAN_OPTIONS:+$ASAN_OPTIONS:}verify_asan_link_order=0

sweep() { precsweep run "${small[@]}" "$@" >/dev/null; }

# faulty FAULT MOMENT OPTION...: the small sweep; see tests/preload/faults.c.
faulty() {
    FAULT=$1 FAULT_AT=$2 LD_PRELOAD=$scratch/faults.so sweep --jobs 1 "${@:3}"
}

# The results of a sweep, without its times: results [SWEEP] [OPTION]...
results() { precsweep report "$@" --format json | jq -c '.state, .points, (.runs[] | del(.seconds))'; }

ask() { sqlite3 -cmd '.timeout 60000' "$@"; }

# says STATUS TEXT COMMAND...: the command ends so, and its messages contain the text.
says() {
    expect_status "$1" "${@:3}" >/dev/null 2>"$scratch/said" || { cat "$scratch/said" && false; }
    grep -v '^+' "$scratch/said" | grep -F -- "$2" || { cat "$scratch/said" && false; }
}

# patiently COMMAND...: waits up to a minute for the command to succeed.
patiently() {
    local deadline=$((SECONDS + 60))
    until "$@"; do
        [ "$SECONDS" -lt "$deadline" ] || return 1
        sleep 0.02
    done
}

sweep --db "$scratch/local.db"
expected=$(results --db "$scratch/local.db")
is_whole() { [ "$(results "$@")" = "$expected" ]; }
