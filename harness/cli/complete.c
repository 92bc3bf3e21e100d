/* Completing a command line. */
#include "harness/cli/complete.h"

#include <ctype.h>
#include <string.h>

#include "cases/case.h"
#include "harness/cli/command.h"
#include "harness/plan/study_file.h"
#include "kernels/solver.h"
#include "reports/report.h"
#include "reports/sweep/metric.h"

struct completer {
    struct pool *pool;
    struct completion found;
    const struct text_list *words;
    const char *last, *item; /* the last word, and the part of it that is being typed */
};

static void offer(struct completer *completer, const char *item)
{
    const char *last = completer->last;
    if (strncmp(item, completer->item, strlen(completer->item)) == 0)
        text_list_intern(
            completer->pool, &completer->found.words,
            pool_format(completer->pool, "%.*s%s", (int)(completer->item - last), last, item));
}

static void offer_list(struct completer *completer, const char *list, char separator)
{
    struct text_list items = {0};
    text_list_split(completer->pool, &items, list, separator);
    for (size_t i = 0; i < items.count; i++)
        offer(completer, items.items[i]);
}

static void offer_cases(struct completer *completer)
{
    for (size_t i = 0; case_at(i); i++)
        offer(completer, case_at(i)->name);
}

static void offer_roundings(struct completer *completer)
{
    for (enum rounding mode = 0; mode <= ROUND_STOCHASTIC; mode++)
        offer(completer, rounding_name(mode));
}

static void offer_precisions(struct completer *completer)
{
    const char *colon = strrchr(completer->item, ':');
    if (colon && colon != strchr(completer->item, ':')) {
        completer->item = colon + 1;
        offer_roundings(completer);
        return;
    }
    for (size_t i = 0; arithmetic_named(i); i++)
        offer(completer, arithmetic_named(i)->name);
    for (size_t i = 0; arithmetic_family_at(i); i++)
        offer(completer, pool_format(completer->pool, "%s:", arithmetic_family_at(i)->name));
}

static void offer_assemblies(struct completer *completer)
{
    offer(completer, "reference");
    offer_precisions(completer);
}

static void offer_solvers(struct completer *completer)
{
    for (size_t i = 0; solver_at(i); i++)
        offer(completer, solver_at(i)->name);
}

static void offer_formats(struct completer *completer)
{
    for (size_t i = 0; report_format_at(i); i++)
        offer(completer, report_format_at(i)->name);
}

static void offer_metrics(struct completer *completer)
{
    for (size_t i = 0; metric_at(i); i++)
        offer(completer, metric_at(i)->name);
}

/* Of the case that the line names, or else of every case; NULL past the end. */
static const struct parameter *parameter_at(const struct completer *completer, size_t index)
{
    const struct text_list *words = completer->words;
    const struct problem_case *named = NULL;
    for (size_t i = 0; case_at(i); i++)
        named = text_list_find(words, case_at(i)->name) < words->count ? case_at(i) : named;
    for (size_t i = 0; case_at(i); i++) {
        const size_t count = !named || case_at(i) == named ? case_at(i)->parameter_count : 0;
        if (index < count)
            return &case_at(i)->parameters[index];
        index -= count;
    }
    return NULL;
}

static void offer_dimensions(struct completer *completer)
{
    offer_list(completer, "case,quantity,precision,solver,assemble,metric", ',');
    for (size_t i = 0; parameter_at(completer, i); i++)
        offer(completer, parameter_at(completer, i)->name);
}

static void offer_setting(struct completer *completer, const char *setting)
{
    const char *equals = strchr(setting, '=');
    if (equals && completer->item <= equals)
        completer->item = equals + 1;
    const struct parameter *parameter = NULL;
    for (size_t i = 0; (parameter = parameter_at(completer, i)); i++) {
        const char *opening = pool_format(completer->pool, "%s=", parameter->name);
        if (!equals)
            offer(completer, opening);
        else if (parameter->choices && strncmp(setting, opening, strlen(opening)) == 0)
            offer_list(completer, parameter->choices, ',');
    }
}

static void offer_studies(struct completer *completer)
{
    const struct settings titles = shipped_study_titles(completer->pool);
    for (size_t i = 0; i < titles.count; i++)
        offer(completer, titles.items[i].name);
}

/* As help writes them: a word in lower case stands for itself, one in capitals for a kind. */
static void offer_placeholders(struct completer *completer, const char *usage)
{
    char *rest = pool_text(completer->pool, usage);
    for (const char *word = NULL; (word = strsep(&rest, " []|."));) {
        const bool target = text_equal(word, "TARGET");
        if (islower((unsigned char)*word))
            offer(completer, word);
        if (target || text_equal(word, "CASE"))
            offer_cases(completer);
        if (target || text_equal(word, "STUDY"))
            offer_studies(completer);
        if (text_equal(word, "SWEEP") || text_equal(word, "OLD"))
            offer_list(completer, "latest,previous", ',');
        completer->found.files |= target || text_equal(word, "STUDY") || text_equal(word, "FILE") ||
                                  text_equal(word, "DIR");
    }
}

static void offer_values(struct completer *completer, const struct option *option,
                         const char *value)
{
    static const struct {
        const char *option;
        void (*offer)(struct completer *completer);
    } kinds[] = {{"precision", offer_precisions}, {"assemble", offer_assemblies},
                 {"solver", offer_solvers},       {"format", offer_formats},
                 {"metric", offer_metrics},       {"rows", offer_dimensions},
                 {"columns", offer_dimensions},   {"case", offer_cases},
                 {"rounding", offer_roundings}};
    const char *comma = strrchr(value, ',');
    completer->item = comma ? comma + 1 : value;
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (text_equal(option->name, kinds[i].option))
            kinds[i].offer(completer);
    if (text_equal(option->name, "set"))
        offer_setting(completer, value);
    offer_placeholders(completer, option->value);
}

static void offer_arguments(struct completer *completer, const struct command *command,
                            const char *before)
{
    const char *last = completer->last;
    const struct option *option = NULL;
    for (size_t i = 0; (option = command_option(command, i)); i++) {
        const char *spelled = pool_format(completer->pool, "--%s", option->name);
        const size_t length = strlen(spelled);
        const bool joined = strncmp(last, spelled, length) == 0 && last[length] == '=';
        if (option->value && (joined || text_equal(before, spelled))) {
            offer_values(completer, option, joined ? last + length + 1 : last);
            return;
        }
    }
    if (*last != '-') {
        offer_placeholders(completer, command->operands);
        return;
    }
    for (size_t i = 0; (option = command_option(command, i)); i++)
        offer(completer, pool_format(completer->pool, "--%s", option->name));
    offer(completer, "--help");
}

struct completion complete_line(struct pool *pool, const char *line)
{
    struct text_list pieces = {0};
    struct text_list words = {0};
    text_list_split(pool, &pieces, line, ' ');
    for (size_t i = 0; i + 1 < pieces.count; i++)
        if (*pieces.items[i])
            text_list_add(pool, &words, pieces.items[i]);
    const char *last = pieces.items[pieces.count - 1];
    struct completer completer = {.pool = pool, .words = &words, .last = last, .item = last};
    const bool names_command =
        words.count < 2 || (words.count == 2 && text_equal(words.items[1], "help"));
    for (size_t i = 0; command_at(i); i++) {
        if (names_command)
            offer(&completer, command_at(i)->name);
        else if (text_equal(words.items[1], command_at(i)->name))
            offer_arguments(&completer, command_at(i), words.items[words.count - 1]);
    }
    if (words.count < 2 && *last == '-')
        offer_list(&completer, "--help,--version", ',');
    return completer.found;
}
