/* The result of "bits": the width that a tolerance needs. */
#pragma once

#include "reports/explain/analysis.h"
#include "reports/report.h"

/* One arithmetic, judged by the worst of all the problems. */
struct width_record {
    size_t bits;
    const char *precision;
    bool passes;
    const char *where; /* tells the worst problem from the others; "" if there is only one */
    struct trial_record worst;
};

struct width_list {
    struct width_record *items;
    size_t count;
};

struct bits_record {
    struct analysis_heading heading;
    const char *target, *rounding;
    struct text_list problems, solvers;
    long double tolerance;
    size_t bits;                    /* the answer; 0 if there is none */
    const char *message;            /* why nothing could be tried, or NULL */
    const char *type;               /* the narrowest standard type that passed, or NULL */
    struct width_list curve, types; /* each in ascending order */
    struct {
        long double error; /* the largest; NaN if no exact solution is known */
        const char *where;
        size_t known, above; /* values with an exact solution, and those beyond the tolerance */
    } model;
    struct text_list zeros; /* the quantities that were left out */
};

/* All but the heading. */
void code_bits(struct codec codec, struct bits_record *record);
/* The answer, or why there is none, in one sentence. */
const char *bits_answer(struct pool *pool, const struct bits_record *record);
void bits_page(const struct bits_record *record, struct page *page);

struct bits_report {
    struct report report;
    const struct bits_record *record;
};

struct bits_report bits_report(const struct bits_record *record);
