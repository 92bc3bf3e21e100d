#!/usr/bin/env bash
# Kills, interrupts, full disks, dead workers and rival writers.
# shellcheck source=tests/support/sweeps.sh
. "$PRECSWEEP_SOURCE/tests/support/sweeps.sh"

# Workers are forks, so they have their parent's command line, with the database's full path.
has_no_process() { ! pgrep -f -- "--db $PWD/" >/dev/null; }

stored_runs() { ask "$1" 'SELECT * FROM runs' 2>/dev/null || true; }

contents() {
    ask "$1" 'SELECT id, state FROM sweeps' 'SELECT sweep, position, p.body, r.body FROM runs
        JOIN documents p ON p.id = point JOIN documents r ON r.id = result ORDER BY position'
}
uninterrupted=$(contents "$scratch/local.db")

# The database is sound, resuming completes its one sweep, and finished runs keep even their times.
check_recovery() {
    local kept
    patiently has_no_process
    mkdir aside # so that sqlite3 does not do the recovering for the program
    find . -maxdepth 1 -name 'precsweep.db*' -exec cp -t aside {} +
    [ "$(ask aside/precsweep.db 'PRAGMA integrity_check')" = ok ]
    kept=$(stored_runs aside/precsweep.db)
    sweep --resume "$@"
    [ "$(contents precsweep.db)" = "$uninterrupted" ]
    [ -z "$(comm -23 <(grep . <<<"$kept") <(stored_runs precsweep.db))" ]
    [ "$(echo precsweep.db*)" = precsweep.db ]
    grep -c . <<<"$kept" >>kept-counts || true
    rm -r aside precsweep.db
}

# Starts the small sweep as a process group, and returns when two runs are stored and the third hangs.
start_hanging() {
    set -m
    FAULT=${1:-hang} FAULT_AT=6 LD_PRELOAD=$scratch/faults.so \
        env --default-signal "$PRECSWEEP" run "${small[@]}" --jobs 1 --timeout 300 \
        --db "$PWD/precsweep.db" >/dev/null 2>messages &
    hanging=$!
    set +m
    trap 'kill -KILL "$hanging" 2>/dev/null || true' EXIT
    patiently test -e hanging
    rm -f hanging
}

test_a_kill_at_50_seeded_moments() {
    local start=${EPOCHREALTIME/[.,]/} span delay
    sweep --db timed.db
    span=$((${EPOCHREALTIME/[.,]/} - start))
    RANDOM=1
    for _ in {1..50}; do
        delay=$((span * RANDOM / 32768))
        precsweep run "${small[@]}" --db "$PWD/precsweep.db" >/dev/null &
        sleep "${delay}e-6"
        kill -KILL $! || true
        wait $! || true
        check_recovery
    done
}

# From the first write of the schema to the last of the sweep, with either kind of journal.
check_each_write() {
    local at=1 status=
    while [ "$status" != 0 ]; do
        status=0
        faulty "$1" "$at" "${@:3}" 2>messages || status=$?
        [ "$status" = "$2" ] || [ "$status" = 0 ]
        [ "$status" != 3 ] || grep 'disk is full\|No space left\|disk I/O' messages
        check_recovery "${@:3}"
        at=$((at + 3 + at / 2))
    done
    grep -x 0 kept-counts
    grep -x '[1-5]' kept-counts
}

test_a_kill_between_writes() { check_each_write kill 137; }
test_a_kill_between_writes_of_a_shard() { check_each_write kill 137 --shard 1/1; }
test_a_disk_that_fills() { check_each_write full 3; }

test_a_limit_on_file_size_says_how_to_go_on() {
    (ulimit -f 80 && says 3 'the same command with --resume' sweep)
    check_recovery
}

test_signals_keep_finished_runs_and_leave_no_worker() {
    for signal in INT TERM HUP; do
        start_hanging
        kill -"$signal" -- -"$hanging" # the whole group, as a terminal does
        expect_status 3 wait "$hanging"
        has_no_process
        grep 'keeps 2 of its 6 runs, and the same command with --resume' messages
        check_recovery
    done
}

test_a_live_sweep_is_not_resumed_but_a_killed_one_is() {
    start_hanging
    expect_status 1 has_no_process
    says 2 'still being written by another process' sweep --resume
    [ "$(precsweep report --format json | jq -c '[.state, (.runs | length)]')" = '["incomplete",2]' ]
    kill -KILL "$hanging"
    expect_status 137 wait "$hanging"
    check_recovery
}

test_another_build_does_not_resume() {
    expect_status 3 faulty crash 4
    cp "$PRECSWEEP" other && echo >>other
    says 2 'another build' ./other run "${small[@]}" --resume
    sweep --resume
    says 0 'a new one starts' ./other run "${small[@]}" --resume
}

test_another_host_resumes_and_says_so() {
    expect_status 3 faulty crash 4
    ask precsweep.db "UPDATE sweeps SET heading = json_set(heading, '$.environment.host', 'far')"
    says 0 'differ in host' sweep --resume
    [ "$(precsweep report --format json | jq -r .environment.host)" = "far | $(uname -n)" ]
}

test_an_edited_matrix_file_is_another_plan() {
    matrix() { printf '%s\n' '%%MatrixMarket matrix coordinate real symmetric' '1 1 1' "1 1 $2" >"$1"; }
    local resume=(precsweep run k.mtx --mass m.mtx --set frequency=1 --precision double --resume)
    matrix k.mtx 2
    matrix m.mtx 2
    "${resume[@]}"
    says 0 'has all its runs already' "${resume[@]}"
    for file in k.mtx m.mtx; do
        matrix "$file" 3
        says 0 'a new one starts' "${resume[@]}"
    done
}

test_only_the_same_plan_and_label_are_resumed() {
    expect_status 3 faulty crash 4 --label first
    says 0 'a new one starts' sweep --resume --seed 2
    says 0 'a new one starts' sweep --resume --repeat 2
    says 0 'a new one starts' sweep --resume --solver lu
    says 0 'a new one starts' sweep --resume --label second
    says 0 'resuming sweep 1: 1 of 6' sweep --resume --label first --timeout 500
    says 0 'has all its runs already' sweep --resume --label first
    is_whole first
}

statuses() { precsweep report --format json | jq -r '[.runs[].status] | join(" ")'; }

test_a_dead_worker_is_its_runs_status() {
    says 3 '1 of 6 runs crashed' faulty crash 4
    [ "$(statuses)" = 'ok crashed ok ok ok ok' ]
    sweep --resume
    is_whole
    says 3 '3 of 6 runs crashed' faulty crash 1 # the reference
    [ "$(statuses)" = 'crashed crashed crashed ok ok ok' ]
    sweep --resume
    is_whole
}

test_a_time_out_is_its_runs_status() {
    faulty hang 4 --timeout 3 --db "$PWD/precsweep.db"
    [ "$(statuses)" = 'ok timeout ok ok ok ok' ]
    has_no_process
}

test_sweeps_create_and_write_one_database_at_once() {
    local writers writer
    for _ in 1 2 3; do
        writers=()
        for label in a b c; do
            sweep --label "$label" &
            writers+=($!)
        done
        for writer in "${writers[@]}"; do wait "$writer"; done
        for label in a b c; do is_whole "$label"; done
        rm precsweep.db*
    done
}

test_a_copy_holds_an_ended_sweep_while_another_goes_on() {
    start_hanging
    sweep --label ended
    cp precsweep.db copy.db
    is_whole ended --db copy.db
}

test_there_is_no_log_on_a_network_file_system() {
    start_hanging network
    [ "$(echo precsweep.db*)" = precsweep.db ]
    [ "$(stored_runs precsweep.db | wc -l)" = 2 ]
}

run_tests
