#!/usr/bin/env bash
# Which files the store takes, and what it leaves of them.
# shellcheck source=tests/support/sweeps.sh
. "$PRECSWEEP_SOURCE/tests/support/sweeps.sh"

listing() { find . -type f -exec cksum {} + | sort; }

# check_refused FILE TEXT: by every kind of command, and with nothing in the folder changed.
check_refused() {
    local before
    before=$(listing)
    says 2 "$2" sweep --db "$1"
    says 2 "$2" precsweep report --db "$1"
    says 2 "$2" precsweep merge "$1" --db merged.db
    [ "$(listing)" = "$before" ]
}

test_foreign_files_are_refused_untouched() {
    echo 'some notes' >notes
    printf x >byte # which SQLite would take for an empty database
    ask plain.db 'CREATE TABLE sweeps (a)'
    ask blank.db 'VACUUM'
    ask logged.db 'PRAGMA journal_mode = WAL; CREATE TABLE t (a)'
    ask open.db 'PRAGMA journal_mode = WAL; CREATE TABLE t (a)' \
        '.system cp open.db killed.db; cp open.db-wal killed.db-wal'
    [ -s killed.db-wal ]
    mkdir folder
    mkfifo pipe
    for file in notes byte plain.db blank.db logged.db killed.db folder pipe; do
        check_refused "$file" "$file is not a precsweep database"
    done
}

test_a_newer_format_is_refused_untouched() {
    for journal in DELETE WAL; do
        cp "$scratch/local.db" newer.db
        ask newer.db "PRAGMA journal_mode = $journal; PRAGMA user_version = 2"
        check_refused newer.db 'newer.db has format 2, from a newer precsweep'
    done
}

test_damage_is_named() {
    head -c 10000 "$scratch/local.db" >cut.db
    check_refused cut.db 'cut.db: database disk image is malformed'
    cp "$scratch/local.db" edited.db
    ask edited.db 'DELETE FROM documents WHERE id = 1'
    says 2 'a stored record is damaged' precsweep report --db edited.db
}

# Root would write anyway, unless it gives up that power.
as_plain_user() {
    if [ "$(id -u)" = 0 ]; then setpriv --bounding-set=-dac_override "$@"; else "$@"; fi
}

test_a_read_only_database_can_be_reported_from() {
    local before
    mkdir archive
    cp "$scratch/local.db" archive/plain.db
    cp "$scratch/local.db" archive/logged.db
    ask archive/logged.db 'PRAGMA journal_mode = WAL'
    chmod a-w archive/*
    before=$(listing)
    trap 'chmod u+w archive' EXIT
    for mode in u+w a-w; do
        chmod "$mode" archive
        for file in archive/plain.db archive/logged.db; do
            [ "$(as_plain_user precsweep report --db "$file" --format json | jq '.runs | length')" = 6 ]
            says 2 'is read-only' as_plain_user precsweep run "${small[@]}" --db "$file"
        done
        [ "$(listing)" = "$before" ]
    done
}

test_a_database_at_rest_is_one_plain_file() {
    sweep
    [ "$(ls)" = precsweep.db ]
    [ "$(ask precsweep.db 'PRAGMA journal_mode')" = delete ]
}

test_any_name_is_a_file_name() {
    for name in :memory: 'file:a?mode=memory' "it's 100%41 #é" "/$PWD/two-slashes"; do
        sweep --db "$name"
        [ -s "$name" ]
    done
}

test_a_label_cannot_be_mistaken() {
    says 2 "try 'run-2'" sweep --label 2
    says 2 'cannot be a label' sweep --label latest
    says 2 'cannot be a label' sweep --label Previous
    sweep --label 20240229
    sweep --label "x'; DROP TABLE runs; --"
    is_whole 20240229
    is_whole "x'; DROP TABLE runs; --"
}

# reports_all SWEEP COLUMN MEMBER: each value of those stored documents is in that member of the report.
reports_all() {
    ask old.db "SELECT body FROM runs JOIN documents ON id = $2 WHERE sweep = $1
        GROUP BY id ORDER BY min(position)" >stored
    jq -e --slurpfile stored stored ".$3"' as $shown | [$stored | paths(type != "object" and type != "array")]
        | length > 100 and all(. as $path | ($stored | getpath($path)) == ($shown | getpath($path)))' shown
}

test_a_database_of_format_1_opens_whole() {
    local fixture=$PRECSWEEP_SOURCE/tests/fixtures/format-1
    install -m 644 "$fixture.db" old.db
    for id in 1 2; do
        precsweep report "$id" --db old.db --format json >shown
        reports_all "$id" result runs
        reports_all "$id" point points
        [ "$(jq -r '[.runs[].status, .environment.host] | join(" ")' shown)" = 'overflow ok ok ok ok example' ]
    done
    jq '.runs[4].quantities[2].value = "1"' shown >altered && mv altered shown
    expect_status 1 reports_all 2 result runs
    precsweep report merged --db old.db | grep 'A sample of format 1'
    precsweep explain --show 1 --db old.db
    precsweep diff local merged --db old.db
    cmp old.db "$fixture.db"
    precsweep run "$fixture.yaml" --db old.db
    [ "$(precsweep history --db old.db --format json | jq '.sweeps | length')" = 3 ]
}

run_tests
