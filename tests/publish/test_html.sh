#!/bin/bash
# Opens each kind of page in headless Chromium, where check_page.js compares it with the JSON.
# CHROMIUM names the browser if it is not "chromium" on the PATH.
# shellcheck source=tests/support/script.sh
source "$PRECSWEEP_SOURCE/tests/support/script.sh"

browser=("${CHROMIUM:-chromium}" --headless --disable-gpu --disable-quic --no-first-run
    --disable-background-networking --disable-component-update --disable-sync
    --allow-file-access-from-files)
[ "$(id -u)" -ne 0 ] || browser+=(--no-sandbox)

# inspect KIND: checks page.html against page.json, and leaves the verdict in a file.
inspect() {
    cp "$PRECSWEEP_SOURCE/tests/publish/check_page.js" .
    { echo "const kind = '$1', data =" && cat page.json; } >data.js
    cat >frames.html <<'HTML'
<!DOCTYPE html><meta charset="utf-8">
<script src="data.js"></script><script src="check_page.js"></script>
<iframe src="page.html" width="1200" height="800"></iframe>
<iframe src="page.html" width="360" height="800"></iframe>
<pre id="verdict"></pre>
HTML
    timeout 120 "${browser[@]}" --user-data-dir="$PWD/profile" --dump-dom "file://$PWD/frames.html" \
        2>browser.log | sed -n '/id="verdict"/,$p' | tee verdict
    grep -q '>right: ' verdict
}

# check KIND ARGUMENT...
check() {
    precsweep "${@:2}" --output page.html || [ $? -eq 1 ]
    precsweep "${@:2}" --output page.json || [ $? -eq 1 ]
    inspect "$1"
}

small=(plate --set 'frequency=3000,4000,6000' --set width=1)

test_the_plate_and_planted_faults() {
    precsweep run "${small[@]}" --precision float,bits:30:stochastic,double,mpfr:100 --repeat 3 \
        --label '</title></svg><script>alert("&amp;")</script><img src=x>' >/dev/null
    check plate report
    jq '.runs[0].quantities[0].value = "0.5" | .runs[2].quantities[1].rounding_error = 1e-3' page.json >planted
    mv planted page.json
    expect_status 1 inspect plate
    grep -q 'back_pressure of float at 3000' verdict
    grep -q 'Largest rounding error: double lacks' verdict
}

test_the_slab_and_its_convergence() {
    precsweep run slab --set support=edges --set spans_x=6 --set spans_y=4 --set element=1,0.5,0.25 \
        --precision float,double >/dev/null
    check slab report
}

test_several_cases() {
    cat >study.yaml <<'YAML'
sweeps:
  - {case: plate, set: {frequency: [3000, 6000], width: 1}, precisions: [float, double]}
  - {case: blade, precisions: [float, double]}
  - {case: solid, set: {nx: 2, ny: 2, nz: 1}, precisions: [float, double]}
YAML
    precsweep run study.yaml >/dev/null
    check cases report
}

test_history_and_diff() {
    precsweep run "${small[@]}" --precision float,double >/dev/null
    precsweep run "${small[@]}" --precision float,double >/dev/null
    check repeated report
    precsweep run "${small[@]}" --precision float,long-double >/dev/null
    check other diff previous latest
    check other history plate
}

test_explain_and_bits() {
    check other explain plate --set frequency=3000 --set width=1 --precision float
    check bits bits plate --set frequency=3000 --set width=1 --tolerance 1e-4
}

run_tests
