# Kalinowski's coated plate, in today's arithmetics and in models of the paper's machines.
title: Kalinowski's plate, from the UNIVAC to MPFR
repeat: 3
sweeps:
  - case: plate
    precisions: [float, double, long-double, quad, "mpfr:128", "mpfr:256",
                 univac-single, univac-double, cdc-single, vax-f, vax-d, vax-g]
