#!/bin/bash
# The commands of docs/walkthrough.md still tell its story.
# shellcheck source=tests/support/script.sh
source "$PRECSWEEP_SOURCE/tests/support/script.sh"

test_the_gate_fails_and_its_cause_is_found() {
    local page=$PRECSWEEP_SOURCE/docs/walkthrough.md claim
    awk '/^```/ { inside = /sh$/; next } inside' "$page" >commands.sh
    bash commands.sh >output.txt
    for claim in 'Failed.*problem-changed' 'In double, 4.7 of 15.9 digits' 'Storage alone' \
        'lost at row 17 and row 16' 'significand of 60 bits' 'will do is double'; do
        grep -q "$claim" "$page"
        grep -q "$claim" output.txt
    done
}

run_tests
