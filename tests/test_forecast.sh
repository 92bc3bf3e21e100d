#!/usr/bin/env bash
# --dry-run, the estimate before a long sweep, and progress. "make bench-forecast" checks the times.
# shellcheck source=tests/support/sweeps.sh
. "$PRECSWEEP_SOURCE/tests/support/sweeps.sh"

test_a_dry_run_shows_the_plan_and_stores_nothing() {
    precsweep run "${small[@]}" --repeat 3 --dry-run --format json >plan
    [ "$(ls)" = plan ]
    jq -e '(.runs | length == 6 and all(.repeats == 3 and .cpu_seconds > 0 and .bytes > 0))
        and ([.runs[] | select(.reference_cpu_seconds > 0)] | length == 2)
        and (([.runs[] | .cpu_seconds + .reference_cpu_seconds] | add) / .cpu_seconds - 1 | fabs < 1e-9)
        and .bytes <= .peak_bytes' plan
    precsweep run "${small[@]}" --shard 2/2 --dry-run --format json | jq -e '.runs | length == 3'
    precsweep run "${small[@]}" --dry-run | grep 'frequency=4000 width=1: reference'
    says 2 'cannot go with --resume' sweep --dry-run --resume
}

test_a_factor_that_takes_no_threads_is_not_shared_among_workers() {
    precsweep run plate --set frequency=3000 --set width=100 --precision mpfr:128 --solver lu --jobs 2 --dry-run \
        --format json | jq -e '.seconds >= .runs[0].cpu_seconds'
}

test_a_program_is_neither_run_nor_given_a_time() {
    precsweep run "${small[@]}" --program 'touch {answer} ran' --dry-run --format json |
        jq -e '.runs[0] | .cpu_seconds == null and .bytes == null'
    [ ! -e ran ]
}

test_a_model_that_does_not_fit_is_told_what_would() {
    local run=(precsweep run plate --set frequency=3000 --set width=100 --precision mpfr:2000) fits
    export SLURM_MEM_PER_NODE=400
    expect_status 2 "${run[@]}" --dry-run >plan 2>said
    grep 'There are 419 MB' <(tr -s '\n ' ' ' <plan)
    fits=$(sed -n 's/.*What would fit: --precision \([^ ]*[^ ,]\).*/\1/p' said)
    [[ $fits = float,double* ]]
    "${run[@]::7}" --precision "$fits" --dry-run
    SLURM_MEM_PER_NODE=30 says 2 'a model of up to about' "${run[@]}"
}

test_a_kernel_is_foreseen_from_its_calls() {
    export PRECSWEEP_CACHE=$PWD/cache
    local run=(precsweep run "$PRECSWEEP_SOURCE/docs/examples/kernels/summation.c" --precision quad)
    "${run[@]}" --set n=1,20000 --dry-run --format json >plan
    # A number of 768 bits has 96 bytes of limbs alone.
    jq -e '.runs | all(.cpu_seconds > 0 and .reference_cpu_seconds > 0) and
        (.[1].reference_bytes - .[0].reference_bytes) / 20000 > 96' plan
    SLURM_MEM_PER_NODE=100 says 2 'numbers need about' "${run[@]}" --set n=600000
}

# on_terminal COMMAND...: in the background, with what it shows in the file "screen".
on_terminal() {
    TERM=vt100 script --quiet --flush --command "exec $(printf '%q ' "$@")" screen </dev/null >/dev/null &
    terminal=$!
    trap 'kill "$terminal"; wait "$terminal" || true' EXIT
}

test_a_long_sweep_says_so_and_shows_its_progress() {
    on_terminal precsweep run plate --set frequency=3000 --set width=100 --precision mpfr:128 \
        --repeat 200 --jobs 1
    patiently grep -E '0/1 runs, [0-9]+ s, about [0-9.]+ (min|h) left' screen
    grep 'This will take about' screen
    grep 'Most CPU time goes to mpfr:128 ldlt' screen
    if grep -q avx2 /proc/cpuinfo; then grep -e '--precision bits:128 gives the same bits' screen; fi
    patiently grep -E 'mpfr:128 ldlt [0-9]+ % done' screen
}

test_a_long_search_for_bits_says_so() {
    on_terminal precsweep bits plate --set frequency=3000 --set width=100 --tolerance 1e-100 --jobs 1
    patiently grep -E '\] [0-9]+ s, about [0-9.]+ (s|min|h) left' screen
    grep 'Most CPU time goes to bits:348 ldlt' screen
}

test_a_long_explanation_says_so() {
    on_terminal precsweep explain plate --set frequency=3000 --set width=100 --precision mpfr:400 --jobs 1
    patiently grep -E '\] [0-9]+ s, about [0-9.]+ (s|min|h) left' screen
    grep 'Most CPU time goes to .*mpfr:400' screen
}

test_short_work_is_not_announced() {
    precsweep run "${small[@]}" 2>said >/dev/null
    precsweep bits "${small[@]::5}" --tolerance 1e-4 2>>said >/dev/null
    precsweep explain "${small[@]}" 2>>said >/dev/null
    expect_status 1 grep 'will take' said
}

run_tests
