/* precsweep history */
#include "harness/cli/output.h"
#include "harness/store/store.h"
#include "reports/record_json.h"

struct history {
    struct report report;
    struct sweep_record *sweeps;
    size_t count;
};

static void build_page(const struct report *report, struct page *page)
{
    const struct history *history = (const struct history *)report;
    page->title = "Sweeps";
    struct table *table = page_table(page, NULL, 1);
    table->all_left = true;
    table_headings(table, "id, started, runs, state, revision, label");
    for (const struct sweep_record *sweep = history->sweeps;
         sweep < history->sweeps + history->count; sweep++) {
        table_row(table, false);
        table_cell(table, "%zu", sweep->id);
        table_text(table, sweep->started);
        table_cell(table, "%zu", sweep->run_count);
        table_text(table, sweep->state);
        table_text(table, settings_find(&sweep->environment, "revision"));
        table_text(table, sweep->label);
    }
}

static json_t *build_json(const struct report *report)
{
    const struct history *history = (const struct history *)report;
    json_t *sweeps = json_array();
    for (size_t i = 0; i < history->count; i++)
        json_array_append_new(sweeps, heading_json(&history->sweeps[i]));
    return json_pack("{si so}", "format", JSON_FORMAT, "sweeps", sweeps);
}

static bool run(const struct arguments *arguments, struct failure *failure)
{
    struct output output;
    if (!output_prepare(&output, arguments, failure))
        return false;
    struct history history = {.report = {.page = build_page, .json = build_json}};
    struct store *store = store_open(store_path(arguments), false, failure);
    const bool loaded =
        store && store_list(store, arguments->pool, &history.sweeps, &history.count, failure);
    store_close(store);
    return loaded && output_write(&output, &history.report, failure);
}

const struct command history_command = {
    .name = "history",
    .operands = "",
    .summary = "list the stored sweeps",
    .description = "Lists the sweeps in the database, oldest first.",
    .examples = "precsweep history\nprecsweep history --db nightly.db --format json",
    .rank = 30,
    .options = {store_options, output_options},
    .run = run,
};
