/* The operations of every engine, reached from plain code. */
#include "tests/support/operate.h"

uint64_t operate_in(const struct arithmetic *arithmetic, enum operation operation, mpfr_ptr result,
                    mpfr_srcptr a, mpfr_srcptr b)
{
    static engine_operation *const engines[ENGINE_COUNT] = REAL_TABLE(test_operate);
    const struct arithmetic *previous = arithmetic_enter(arithmetic);
    const uint64_t digest = engines[arithmetic->engine](operation, result, a, b);
    arithmetic_enter(previous);
    return digest;
}
