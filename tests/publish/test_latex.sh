#!/bin/bash
# Compiles each kind of report with pdflatex, and checks that nothing runs off the page.
# shellcheck source=tests/support/script.sh
source "$PRECSWEEP_SOURCE/tests/support/script.sh"

# Only fonts that are installed may be used, so none is generated.
compile() {
    for _ in 1 2; do # longtable settles its widths in the second pass
        pdflatex -interaction=nonstopmode -halt-on-error -no-shell-escape -no-mktex=tfm -no-mktex=pk \
            page.tex >/dev/null || { grep -A6 '^!' page.log; return 1; }
    done
    [ -s page.pdf ] && ! grep -A2 -E '^(Overfull|Missing character)' page.log
}

check() {
    precsweep "$@" --output page.tex
    compile
}

small=(plate --set frequency=3000 --set width=1)

test_the_plate_has_booktabs_rules_and_marked_digits() {
    check run plate --set width=1 --precision float,double,univac-single
    grep -q '^\\toprule' page.tex
    grep -qE '^float & [0-9.]*\\wrong\{[0-9.]+\}' page.tex
    grep -q '^exact & 0.31341 & ' page.tex
    sed -i 's/^\\end{document}/\\hbox to 1cm{a line that is too wide}&/' page.tex
    expect_status 1 compile
}

test_any_label_stays_text() {
    local every
    # shellcheck disable=SC2046,SC2059 # the format is a list of escapes
    every=$(LC_ALL=C.UTF-8 && printf "$(printf '\\U%08x' $(seq 1 1327) $(seq 8192 8960) 20013 65535 128512)")
    check run "${small[@]}" --precision float --label "\\input{missing} \\end{document} ^^5cbad $every"$'\xff'
    grep -qF 'U+4E2D' page.tex
    check history
}

test_long_and_wide_tables_stay_on_the_page() {
    precsweep run plate --set width=1 --set frequency="$(seq -s, 1000 100 6900)" --precision float,double >/dev/null
    check report --rows frequency --columns precision --digits 12
    grep -qF '\begin{longtable}' page.tex
    check report --rows precision --columns frequency
    check run "${small[@]}" --precision float,mpfr:1000
    check report --digits 250
}

test_the_other_commands() {
    precsweep run blade --precision float,double >/dev/null
    check run blade --precision float,double
    check diff previous latest
    check history blade
    check list
    check explain "${small[@]}" --precision float
    check bits "${small[@]}" --tolerance 1e-4
}

run_tests
