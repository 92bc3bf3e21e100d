/* The registry of arithmetics. */
#include "precision/arithmetic.h"

#include <float.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"
#include "precision/processor.h"

const struct arithmetic *working_arithmetic;

/* clang-format off */
#define IEEE(bits, least, most) {bits, ROUND_NEAREST, RANGE_SUBNORMAL, least, most}
#define FLUSHED(bits, rounding, least, most) {bits, rounding, RANGE_FLUSHED, least, most}

static const struct arithmetic named[] = {
    {"float", ENGINE_float, IEEE(24, -125, 128), "C float, IEEE binary32", false, 0},
    {"double", ENGINE_double, IEEE(53, -1021, 1024), "C double, IEEE binary64", false, 0},
    {"long-double", ENGINE_long_double, IEEE(LDBL_MANT_DIG, LDBL_MIN_EXP, LDBL_MAX_EXP),
     "C long double, whose width depends on the machine", false, 0},
    {"quad", ENGINE_quad, IEEE(113, -16381, 16384), "IEEE binary128", false, 0},
    {"half", ENGINE_mpfr, IEEE(11, -13, 16), "IEEE binary16", false, 0},
    {"bfloat16", ENGINE_mpfr, IEEE(8, -125, 128), "float's range in 16 bits", false, 0},
    {"double+fma", ENGINE_double_fma, IEEE(53, -1021, 1024),
     "double, compiled with fused multiply-add", false, 0},
    {"double+fastmath", ENGINE_double_fastmath, IEEE(53, -1021, 1024),
     "double, compiled with fast-math and fused multiply-add", false, 0},
    {"univac-single", ENGINE_mpfr, FLUSHED(27, ROUND_CHOP, -128, 127),
     "model of the UNIVAC 1108's 36-bit word; chopping is assumed", true, 0},
    {"univac-double", ENGINE_mpfr, FLUSHED(60, ROUND_CHOP, -1024, 1023),
     "model of the UNIVAC 1108's 72-bit word; chopping is assumed", true, 0},
    {"cdc-single", ENGINE_mpfr, FLUSHED(48, ROUND_CHOP, -974, 1070),
     "model of the CDC Cyber's 60-bit word; the machine had no guard digit", true, 0},
    {"vax-f", ENGINE_mpfr, FLUSHED(24, ROUND_TIES_AWAY, -127, 127),
     "model of the VAX's 32-bit F format", true, 0},
    {"vax-d", ENGINE_mpfr, FLUSHED(56, ROUND_TIES_AWAY, -127, 127),
     "model of the VAX's 64-bit D format", true, 0},
    {"vax-g", ENGINE_mpfr, FLUSHED(53, ROUND_TIES_AWAY, -1023, 1023),
     "model of the VAX's 64-bit G format", true, 0},
};
/* clang-format on */

static const char *const rounding_names[] = {
    [ROUND_NEAREST] = "nearest", [ROUND_TIES_AWAY] = "ties-away",
    [ROUND_CHOP] = "chop",       [ROUND_UP] = "up",
    [ROUND_DOWN] = "down",       [ROUND_STOCHASTIC] = "stochastic"};

const struct arithmetic *arithmetic_named(size_t index)
{
    return index < COUNT_OF(named) ? &named[index] : NULL;
}

const struct arithmetic_family *arithmetic_family_at(size_t index)
{
    static const struct arithmetic_family families[] = {
        {"mpfr", "MPFR with 2 to 10000 bits; MODE is nearest (default), ties-away, chop, up, down "
                 "or stochastic"},
        {"bits", "the same results as mpfr:N[:MODE], from the fastest engine"},
    };
    return index < COUNT_OF(families) ? &families[index] : NULL;
}

const char *rounding_name(enum rounding rounding)
{
    return rounding_names[rounding];
}

static struct arithmetic of_width(const char *family, mpfr_prec_t bits, enum rounding rounding)
{
    struct arithmetic arithmetic = {.engine = ENGINE_mpfr,
                                    .format = {.bits = bits, .rounding = rounding},
                                    .description = "MPFR"};
    const bool plain = rounding == ROUND_NEAREST;
    snprintf(arithmetic.name, sizeof arithmetic.name, "%s:%d%s%s", family, (int)bits,
             plain ? "" : ":", plain ? "" : rounding_names[rounding]);
    return arithmetic;
}

struct arithmetic arithmetic_mpfr(mpfr_prec_t bits)
{
    return of_width("mpfr", bits, ROUND_NEAREST);
}

struct arithmetic arithmetic_bits(mpfr_prec_t bits)
{
    return of_width("bits", bits, ROUND_NEAREST);
}

struct arithmetic arithmetic_double(void)
{
    return named[1];
}

/* FAMILY:N[:MODE] */
static bool parse_width(struct arithmetic *arithmetic, const char *family, const char *name,
                        struct failure *failure)
{
    const char *digits = name + strlen(family) + 1;
    const char *mode = strchrnul(digits, ':');
    char width[24];
    snprintf(width, sizeof width, "%.*s", (int)(mode - digits), digits);
    uint64_t bits = 0;
    if (!text_to_whole(width, MIN_BITS, MAX_BITS, &bits))
        return REFUSE(failure, "precision '%s': N in %s:N must be a whole number from %d to %d",
                      name, family, MIN_BITS, MAX_BITS);
    mode = *mode ? mode + 1 : rounding_names[ROUND_NEAREST];
    failure_set(failure, EXIT_USAGE, "precision '%s': unknown rounding mode; choose from", name);
    for (size_t i = 0; i < COUNT_OF(rounding_names); i++) {
        if (strcasecmp(mode, rounding_names[i]) == 0) {
            *arithmetic = of_width(family, (mpfr_prec_t)bits, (enum rounding)i);
            return true;
        }
        failure_add_choice(failure, i, rounding_names[i]);
    }
    return false;
}

bool arithmetic_parse(struct arithmetic *arithmetic, const char *name, struct failure *failure)
{
    if (strncasecmp(name, "mpfr:", 5) == 0)
        return parse_width(arithmetic, "mpfr", name, failure);
    if (strncasecmp(name, "bits:", 5) == 0)
        return parse_width(arithmetic, "bits", name, failure);
    failure_set(failure, EXIT_USAGE, "unknown precision '%s'; choose from", name);
    for (size_t i = 0; i < COUNT_OF(named); i++) {
        if (strcasecmp(name, named[i].name) == 0) {
            *arithmetic = named[i];
            return true;
        }
        failure_add_choice(failure, i, named[i].name);
    }
    failure_add_choice(failure, 1, "mpfr:N[:MODE], bits:N[:MODE]");
    return false;
}

const char *arithmetic_objection(const struct arithmetic *arithmetic)
{
    const bool fused =
        arithmetic->engine == ENGINE_double_fma || arithmetic->engine == ENGINE_double_fastmath;
    return fused && !processor_fuses() ? "this processor has no fused multiply-add" : NULL;
}

size_t arithmetic_bytes(const struct arithmetic *arithmetic)
{
    switch (arithmetic->engine) {
    case ENGINE_float:
        return sizeof(float);
    case ENGINE_long_double:
    case ENGINE_quad:
        return 16;
    case ENGINE_mpfr:
        return number_bytes(arithmetic->format.bits);
    default:
        return sizeof(double);
    }
}

const struct arithmetic *arithmetic_enter(const struct arithmetic *arithmetic)
{
    const struct arithmetic *previous = working_arithmetic;
    working_arithmetic = arithmetic;
    if (arithmetic && arithmetic->format.rounding == ROUND_STOCHASTIC) {
        uint64_t state = arithmetic->seed;
        stochastic.origin = random_next(&state);
    }
    return previous;
}
