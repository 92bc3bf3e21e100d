/* One operation in the working arithmetic. */
#include "tests/support/operate.h"
#include "precision/real.h"

uint64_t REAL_NAME(test_operate)(enum operation operation, mpfr_ptr result, mpfr_srcptr a,
                                 mpfr_srcptr b)
{
    static void (*const binary[OPERATION_COUNT])(real *, const real *,
                                                 const real *) = {[OPERATION_ADD] = real_add,
                                                                  [OPERATION_SUB] = real_sub,
                                                                  [OPERATION_MUL] = real_mul,
                                                                  [OPERATION_DIV] = real_div};
    REAL(x);
    REAL(y);
    real_from_mpfr(x, a);
    real_from_mpfr(y, b);
    if (operation == OPERATION_SQRT)
        real_sqrt(x, x);
    else if (binary[operation])
        binary[operation](x, x, y);
    real_to_mpfr(result, x);
    struct digest digest;
    digest_start(&digest);
    real_digest(&digest, x);
    return digest_finish(&digest);
}
