#!/usr/bin/env bash
# Shards and merging. Submitting is tested against a real Slurm in tests/slurm.sh.
# shellcheck source=tests/support/sweeps.sh
. "$PRECSWEEP_SOURCE/tests/support/sweeps.sh"

# shards N "I..." OPTION...: those shards of the small sweep, each into the file I.db.
shards() {
    for number in $2; do sweep --shard "$number/$1" --db "$number.db" "${@:3}"; done
}

merge() { precsweep merge "$@" >/dev/null; }
sweeps() { ask precsweep.db "SELECT group_concat(state, ' ') FROM sweeps WHERE shard = 0"; }
positions() { ask "$1" "SELECT group_concat(position, ' ') FROM runs"; }
set_environment() { ask "$1" "UPDATE sweeps SET heading = json_set(heading, '$.environment.$2', '$3')"; }

test_merged_shards_equal_a_local_sweep() {
    for count in 1 2 4 7; do
        shards "$count" "$(seq "$count")"
        merge ./[0-9].db
        is_whole
        rm ./*.db
    done
}

test_shares_are_whole_points_or_else_even() {
    shards 2 '1 2' --set frequency=5000,6000
    [ "$(positions 1.db), $(positions 2.db)" = '0 1 2 6 7 8, 3 4 5 9 10 11' ]
    rm ./*.db
    shards 3 '1 2 3'
    [ "$(positions 1.db), $(positions 2.db), $(positions 3.db)" = '0 1, 2 3, 4 5' ]
    shards 7 7
    [ "$(positions 7.db)" = '' ]
}

test_merging_again_changes_nothing() {
    shards 2 '1 2'
    precsweep merge 1.db 2.db --label night >first
    ask precsweep.db .dump >before
    cp 1.db copy.db
    precsweep merge ./*.db | cmp - first
    precsweep merge 2.db | cmp - first
    ask precsweep.db .dump | cmp - before
    is_whole night
}

test_missing_shards_are_named_and_may_come_late() {
    shards 5 '1 4'
    touch 3.db # killed before it wrote anything
    says 1 'missing shards: 2-3,5 of 5' merge {1..5}.db
    [ "$(sweeps)" = incomplete ]
    shards 5 '2 3 5'
    says 1 'missing shards: 2-3 of 5' merge 5.db
    merge 3.db 2.db
    [ "$(sweeps)" = complete ]
    is_whole
}

cut_short() { ask "$1" "DELETE FROM runs WHERE position = 5; UPDATE sweeps SET state = 'incomplete'"; }

test_an_incomplete_shard_may_be_resumed_or_run_afresh() {
    for option in --resume --seed=1; do
        shards 2 '1 2'
        cut_short 2.db
        cp 2.db early
        says 1 'incomplete shards: 2 of 2' merge 1.db 2.db
        shards 2 2 "$option"
        merge 1.db 2.db early
        [ "$(sweeps)" = complete ]
        is_whole
        rm ./*.db
    done
}

test_crashed_runs_fail_the_merge_until_they_are_redone() {
    shards 2 1
    expect_status 3 faulty crash 2 --shard 2/2 --db 2.db
    says 3 '1 of 6 runs crashed' merge 1.db 2.db
    shards 2 2 --resume
    merge 1.db 2.db
    [ "$(sweeps)" = complete ]
    is_whole
}

test_shards_of_other_plans_are_refused() {
    shards 2 1
    for option in --seed=2 --repeat=2 --solver=lu --set=subdivide=2 --assemble=double; do
        shards 2 2 "$option"
        says 2 'different plans' merge 1.db 2.db --force
    done
    shards 3 2
    says 2 'one of 3 shards' merge 1.db 2.db
    says 2 'no shard to merge' merge "$scratch/local.db" absent.db
    [ ! -e precsweep.db ]
}

test_last_nights_shard_does_not_stand_in_for_tonights() {
    shards 2 '1 2'
    merge 1.db 2.db
    shards 2 1
    says 1 'part of the earlier sweep 1' merge 1.db 2.db
    says 1 'missing shards: 2 of 2' merge 1.db 2.db
    [ "$(sweeps)" = 'complete incomplete' ]
    shards 2 2
    merge 1.db 2.db
    [ "$(sweeps)" = 'complete complete' ]
    shards 2 1
    merge 1.db 2.db --force
    [ "$(sweeps)" = 'complete complete complete' ]
}

test_tonights_shard_does_not_complete_last_nights_sweep() {
    shards 2 1
    ask 1.db "UPDATE sweeps SET started = strftime('%Y-%m-%dT%H:%M:%SZ', started, '-1 day')"
    shards 2 2
    says 2 'more than 12 hours apart' merge 1.db 2.db
    expect_status 1 merge 1.db
    expect_status 1 merge 2.db
    [ "$(sweeps)" = 'incomplete incomplete' ]
}

test_a_batch_or_a_label_tells_sweeps_apart() {
    for option in --batch --label; do
        shards 2 1 "$option" monday
        shards 2 2 "$option" tuesday
        says 2 "differ ('tuesday' and 'monday')" merge 1.db 2.db
    done
    shards 2 '1 2' --batch slow-queue
    ask 1.db "UPDATE sweeps SET started = '2001-01-01T00:00:00Z'"
    merge 1.db 2.db
    [ "$(sweeps)" = complete ]
}

test_other_hosts_are_noted_and_other_revisions_refused() {
    shards 2 '1 2'
    set_environment 1.db host north
    set_environment 2.db host south
    set_environment 2.db revision older
    says 2 'revisions differ' merge 1.db 2.db
    says 0 'differ in host: north | south' merge 1.db 2.db --force
    [ "$(precsweep report --format json | jq -r .environment.host)" = 'north | south' ]
}

test_shards_may_share_a_database_with_their_merger() {
    sweep --shard 1/2
    sweep --shard 2/2
    merge precsweep.db
    merge precsweep.db
    [ "$(sweeps)" = complete ]
    is_whole
}

test_expectations_are_judged_and_belong_to_the_plan() {
    study() { echo "sweeps: [{case: plate, set: {width: 1, frequency: 3000}, precisions: [float, double], expect: [{precision: float, digits: $1}]}]" >study.yaml; }
    study 12
    says 1 'missed an expectation' precsweep run study.yaml --shard 1/2 --db 1.db
    precsweep run study.yaml --shard 2/2 --db 2.db
    says 1 '1 of 2 runs missed an expectation' merge 1.db 2.db
    study 13
    precsweep run study.yaml --shard 2/2 --db 2.db
    says 2 'different plans' merge 1.db 2.db
}

test_mistakes_are_refused() {
    for share in 0/2 3/2 1 1/2/3 a/b 1/0 -1/2 1/10001; do
        says 2 'it must be I/N' sweep --shard "$share"
    done
    says 2 'goes with --shard' sweep --batch a
    says 2 'needs --shards' precsweep submit plate
    says 2 'one option of sbatch' precsweep submit plate --shards 2 --sbatch time=30
    says 3 'there is no sbatch' env PATH="$PWD" "$PRECSWEEP" submit plate --shards 2
    [ -z "$(ls)" ]
}

run_tests
