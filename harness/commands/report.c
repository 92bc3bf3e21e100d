/* precsweep report */
#include "harness/cli/output.h"
#include "harness/store/store.h"
#include "reports/sweep/sweep.h"

static bool run(const struct arguments *arguments, struct failure *failure)
{
    struct output output;
    if (!output_prepare(&output, arguments, failure))
        return false;
    const char *name = arguments->operands.count ? arguments->operands.items[0] : "latest";
    struct store *store = store_open(store_path(arguments), false, failure);
    struct sweep_record sweep;
    size_t id = 0;
    const bool loaded = store && store_find(store, name, &id, failure) &&
                        store_load(store, arguments->pool, id, &sweep, failure);
    store_close(store);
    const struct sweep_report report = sweep_report(&sweep);
    return loaded && output_write(&output, &report.report, failure);
}

const struct command report_command = {
    .name = "report",
    .operands = "[SWEEP]",
    .summary = "show a stored sweep again, in any format",
    .description = "Renders a stored sweep; nothing is solved again. SWEEP is an id, a label, "
                   "latest (the default) or previous.",
    .examples = "precsweep report\nprecsweep report previous --format markdown\nprecsweep report "
                "12 --output sweep.csv",
    .rank = 20,
    .most_operands = 1,
    .options = {store_options, output_options},
    .run = run,
};
