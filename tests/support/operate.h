/* The operations of every engine, reached from plain code. */
#pragma once

#include "precision/arithmetic.h"

enum operation {
    OPERATION_ROUND, /* of the first operand */
    OPERATION_ADD,
    OPERATION_SUB,
    OPERATION_MUL,
    OPERATION_DIV,
    OPERATION_SQRT,
    OPERATION_COUNT
};

/* Rounds the operands into the arithmetic, operates, and returns the digest of the result. */
uint64_t operate_in(const struct arithmetic *arithmetic, enum operation operation, mpfr_ptr result,
                    mpfr_srcptr a, mpfr_srcptr b);

typedef uint64_t engine_operation(enum operation operation, mpfr_ptr result, mpfr_srcptr a,
                                  mpfr_srcptr b);
REAL_DECLARE(engine_operation, test_operate)
