title: Every built-in case, for a nightly job
repeat: 2
sweeps:
  - case: plate
    set:
      frequency: [3000, 6000]
    precisions: [float, double, long-double, mpfr:128]
    solvers: [ldlt, lu, lapack]
    expect:
      digits: {double: 6, mpfr:128: 28}
