#!/bin/bash
# What a user meets in a shell: completion, the manual page, and colour in a terminal.
# shellcheck source=tests/support/script.sh
source "$PRECSWEEP_SOURCE/tests/support/script.sh"

# What bash would offer for a line, having broken its last word at = and : as it does.
offers() {
    local COMP_LINE=$1 COMP_POINT=${#1} COMPREPLY
    eval "$(precsweep completion)"
    _precsweep precsweep "${1##*[ =:]}"
    echo "${COMPREPLY[*]}"
}

commands() {
    precsweep --help | sed -n '/^Commands:/,/^$/s/^  \([a-z]\+\) .*/\1/p'
}

options_of() {
    precsweep "$1" --help | sed -n 's/^  \(--[a-z-]\+\).*/\1/p'
}

test_completion_knows_names_and_lists() {
    touch plan.yaml
    [ "$(offers 'precsweep rep')" = report ]
    [ "$(offers 'precsweep run pla')" = 'plate plan.yaml' ]
    [ "$(offers 'precsweep run plate --precision float,lo')" = float,long-double ]
    [ "$(offers 'precsweep run plate --precision=mpfr:30:ch')" = chop ]
    [ "$(offers 'precsweep run plate --solver ld')" = ldlt ]
    [ "$(offers 'precsweep run plate --set freq')" = frequency= ]
    [ "$(offers 'precsweep run plate --set constants=ru')" = run1 ]
    [ "$(offers 'precsweep report --format=la')" = latex ]
    [ "$(offers 'precsweep report --db pl')" = plan.yaml ]
    [ "$(offers 'precsweep report --digits ')" = '' ]
    [ "$(offers 'precsweep list prec')" = precisions ]
    [ "$(offers 'precsweep nonsense --')" = '' ]
}

test_manual_and_completion_have_every_command_and_option() {
    precsweep manual | sed 's/\\-/-/g' >page
    [ "$(commands | wc -l)" -ge 6 ]
    for command in $(commands); do
        sed -n "/^.SS \"precsweep ${command}[ \"]/,/^Examples:/p" page >section
        [ -s section ]
        offers "precsweep $command --" >offered
        for option in $(options_of "$command"); do
            grep -qF -e "\\fB$option" section
            grep -qw -e "$option" offered
        done
    done
}

test_wrong_digits_are_dim_in_a_terminal_only() {
    precsweep run plate --set frequency=3000 --set width=1 --precision double --label $'\e[31m' >piped
    local report='precsweep report --digits 16'
    TERM=xterm NO_COLOR='' script -qec "$report" /dev/null </dev/null >coloured
    TERM=xterm NO_COLOR=1 script -qec "$report" /dev/null </dev/null >plain
    grep -qE $'^double +0\\.[0-9]{6,11}\e\\[2m[0-9]+\e\\[22m' coloured
    expect_status 1 grep -qF $'\e[31m' coloured
    expect_status 1 grep -q $'\e' plain piped
    grep -q '^double' plain
}

run_tests
