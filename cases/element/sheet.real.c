/* A recursive-descent evaluator for the formulas of sheet.h. */
#include "cases/element/sheet.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_CELLS = 256,
    MAX_WORD = 32
};

/* Decimals are cells too, named by their text, so that each is converted only once. */
struct sheet {
    size_t count;
    char names[MAX_CELLS][MAX_WORD];
    real *values;
    const char *next; /* what is left of the formula being read */
};

static void require(const struct sheet *sheet, bool condition, const char *what)
{
    if (condition)
        return;
    fprintf(stderr, "precsweep: a built-in formula needs %s before '%s'\n", what, sheet->next);
    abort();
}

struct sheet *sheet_new(void)
{
    struct sheet *sheet = allocate(1, sizeof *sheet);
    sheet->values = reals_new(MAX_CELLS);
    sheet->next = "";
    real_pi(sheet_cell(sheet, "pi"));
    return sheet;
}

void sheet_free(struct sheet *sheet)
{
    free(sheet->values);
    free(sheet);
}

static real *find_cell(const struct sheet *sheet, const char *name)
{
    for (size_t i = 0; i < sheet->count; i++)
        if (*sheet->names[i] == *name && strcmp(sheet->names[i], name) == 0)
            return &sheet->values[i];
    return NULL;
}

real *sheet_cell(struct sheet *sheet, const char *name)
{
    real *cell = find_cell(sheet, name);
    if (cell)
        return cell;
    require(sheet, sheet->count < MAX_CELLS && strlen(name) < MAX_WORD, "room");
    snprintf(sheet->names[sheet->count], MAX_WORD, "%s", name);
    return &sheet->values[sheet->count++];
}

static bool take(struct sheet *sheet, char wanted)
{
    sheet->next += strspn(sheet->next, " ");
    if (*sheet->next != wanted)
        return false;
    sheet->next += wanted != '\0';
    return true;
}

/* A name, or a decimal whose exponent has no sign. */
static void take_word(struct sheet *sheet, char word[MAX_WORD])
{
    sheet->next += strspn(sheet->next, " ");
    size_t length = 0;
    while (isalnum((unsigned char)*sheet->next) || *sheet->next == '_' || *sheet->next == '.') {
        require(sheet, length + 1 < MAX_WORD, "a shorter word");
        word[length++] = *sheet->next++;
    }
    word[length] = '\0';
    require(sheet, length, "a name or a number");
}

static void sum(real *x, struct sheet *sheet);

static void bracketed(real *x, struct sheet *sheet)
{
    sum(x, sheet);
    require(sheet, take(sheet, ')'), "')'");
}

static void call(real *x, struct sheet *sheet, const char *name)
{
    static const struct {
        const char *name;
        mpfr_function *function;
    } functions[] = {{"sqrt", mpfr_sqrt},
                     {"sin", mpfr_sin},
                     {"cos", mpfr_cos},
                     {"cosh", mpfr_cosh},
                     {"tanh", mpfr_tanh}};
    bracketed(x, sheet);
    for (size_t i = 0; i < COUNT_OF(functions); i++)
        if (strcmp(name, functions[i].name) == 0) {
            real_apply(x, functions[i].function, x);
            return;
        }
    require(sheet, false, "a known function");
}

static void primary(real *x, struct sheet *sheet)
{
    if (take(sheet, '(')) {
        bracketed(x, sheet);
        return;
    }
    char word[MAX_WORD];
    take_word(sheet, word);
    if (take(sheet, '(')) {
        call(x, sheet, word);
        return;
    }
    real *cell = find_cell(sheet, word);
    if (!cell) {
        require(sheet, is_decimal(word), "a defined name");
        cell = sheet_cell(sheet, word);
        real_from_text(cell, word);
    }
    real_set(x, cell);
}

static void factor(real *x, struct sheet *sheet)
{
    const bool negated = take(sheet, '-');
    primary(x, sheet);
    if (take(sheet, '^')) {
        require(sheet, *sheet->next >= '1' && *sheet->next <= '9', "a power from 1 to 9");
        REAL(base);
        real_set(base, x);
        for (int power = *sheet->next++ - '0'; power > 1; power--)
            real_mul(x, x, base);
    }
    if (negated)
        real_negate(x, x);
}

static void product(real *x, struct sheet *sheet)
{
    REAL(right);
    factor(x, sheet);
    for (bool times = false; (times = take(sheet, '*')) || take(sheet, '/');) {
        factor(right, sheet);
        (times ? real_mul : real_div)(x, x, right);
    }
}

static void sum(real *x, struct sheet *sheet)
{
    REAL(right);
    product(x, sheet);
    for (bool plus = false; (plus = take(sheet, '+')) || take(sheet, '-');) {
        product(right, sheet);
        (plus ? real_add : real_sub)(x, x, right);
    }
}

void sheet_run(struct sheet *sheet, const char *assignments)
{
    REAL(value);
    sheet->next = assignments;
    do {
        char name[MAX_WORD];
        take_word(sheet, name);
        require(sheet, take(sheet, '='), "'='");
        sum(value, sheet);
        real_set(sheet_cell(sheet, name), value);
    } while (take(sheet, ';'));
    require(sheet, take(sheet, '\0'), "';'");
}

void sheet_block(real *block, size_t columns, size_t stride, struct sheet *sheet,
                 const char *formulas)
{
    REAL(value);
    size_t count = 0;
    sheet->next = formulas;
    do {
        sum(value, sheet);
        real_set(&block[count / columns * stride + count % columns], value);
        count++;
    } while (take(sheet, ','));
    require(sheet, take(sheet, '\0'), "','");
}

void sheet_values(real *values, struct sheet *sheet, const char *formulas)
{
    sheet_block(values, 1, 1, sheet, formulas);
}
