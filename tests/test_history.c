/* History night by night, and pruning. */
#include <string.h>

#include "harness/store/database.h"
#include "tests/support/program.h"

#define RUN "run k.mtx --precision float,double "

static void write_matrix(const char *corner)
{
    write_file("k.mtx", pool_format(&test_pool,
                                    "%%%%MatrixMarket matrix coordinate real symmetric\n"
                                    "2 2 3\n1 1 0.7\n2 1 0.1\n2 2 %s\n",
                                    corner));
}

/* Nights 1, 2, 4 (the matrix changes), 5 and 6 (it changes back); 3 is injected, 7 another case. */
static int set_up(void **state)
{
    static const char *const corners[] = {"3", "3", "3", "5", "5", "3"};
    if (enter_scratch(state))
        return 1;
    for (size_t i = 0; i < COUNT_OF(corners); i++) {
        write_matrix(corners[i]);
        shell("precsweep " RUN "--label night %s", i == 2 ? "--inject bitflip" : "");
    }
    return shell("precsweep run plate --set width=1 --set frequency=3000,4000 --solver ldlt,lu "
                 "--precision double")
        .status;
}

static const char *compact(json_t *root, const char *path)
{
    char *text = pool_allocate(&test_pool, 1000, 1);
    json_dumpb(json_at(root, path), text, 999, JSON_COMPACT | JSON_ENCODE_ANY);
    return text;
}

static const char *ids_in(const char *database)
{
    json_t *sweeps = json_at(precsweep_json(0, "history --db %s", database), "sweeps");
    const char *ids = "";
    for (size_t i = 0; i < json_array_size(sweeps); i++)
        ids = pool_join(&test_pool, ids, " ", compact(json_array_get(sweeps, i), "sweep"));
    return ids;
}

static size_t ask(const char *path, const char *statement)
{
    struct failure failure;
    struct store *store = store_open(path, false, &failure);
    assert_non_null(store);
    const size_t answer = store_answer(store, store_query(store, statement, ""));
    assert_true(store_check(store, &failure));
    store_close(store);
    return answer;
}

TEST(the_first_change_is_marked)
{
    json_t *history = precsweep_json(0, "history k.mtx --precision DOUBLE --quantity solution_max");
    assert_string_equal(compact(history, "runs.0.first_change"), "4");
    assert_string_equal(compact(history, "runs.0.stretches.0.sweeps"), "[1,2]");
    assert_string_equal(compact(history, "runs.0.stretches.1.sweeps"), "[4,5]");
    assert_string_equal(text_at(history, "runs.0.stretches.1.change"), "problem");
    json_t *night = precsweep_json(0, "report 4");
    assert_string_equal(text_at(history, "runs.0.stretches.1.digest"),
                        text_at(night, "runs.1.digest"));
    assert_string_equal(compact(history, "runs.0.stretches.1.quantities.0.rounding_error"),
                        compact(night, "runs.1.quantities.1.rounding_error"));
    const char *page = shell("precsweep history k.mtx --precision double").out;
    assert_contains(page, pool_format(&test_pool, "%s first change: problem 5 ",
                                      text_at(night, "runs.1.digest")));
    assert_contains(page, "'precsweep diff 2 4'");
    assert_contains(page, "1 sweep with injected faults");
    assert_contains(shell("precsweep history k.mtx --format html").out, "<svg");
    assert_string_equal(shell("precsweep history k.mtx --format csv | grep -c ^4,.*,true").out,
                        "4\n");
}

TEST(filters_choose_runs_and_sweeps)
{
    static const struct {
        const char *options;
        size_t runs, sweeps;
    } choices[] = {{"--precision double", 5, 6},
                   {"--case plate,k.mtx --solver lu", 2, 1},
                   {"--set frequency=4e3", 2, 1},
                   {"--quantity back_pressure", 4, 1},
                   {"--changed", 2, 6},
                   {"--changed --last 2", 0, 2},
                   {"k.mtx --label night --last 3", 2, 3}};
    for (size_t i = 0; i < COUNT_OF(choices); i++) {
        json_t *history = precsweep_json(0, "history %s", choices[i].options);
        assert_int_equal(json_array_size(json_at(history, "runs")), choices[i].runs);
        assert_int_equal(json_array_size(json_at(history, "sweeps")), choices[i].sweeps);
    }
    assert_refused("history --quantity f1", "no stored run");
    assert_refused("history --label day", "no sweep has the label");
}

TEST(an_unchanged_night_adds_no_document)
{
    assert_int_equal(ask("precsweep.db", "SELECT count(*) FROM runs a JOIN runs b USING "
                                         "(point, result) WHERE a.sweep = 1 AND b.sweep = 2"),
                     2);
}

TEST(prune_keeps_the_newest_and_the_baseline)
{
    assert_int_equal(shell("cp precsweep.db a.db && precsweep baseline 2 --db a.db").status, 0);
    const size_t documents = ask("a.db", "SELECT count(*) FROM documents");
    assert_refused("prune --db a.db", "give either");
    assert_refused("prune 1 9 --db a.db", "no sweep '9'");
    assert_contains(shell("precsweep prune --keep 1 --dry-run --db a.db").out,
                    "would delete sweep 5");
    assert_string_equal(ids_in("a.db"), "1 2 3 4 5 6 7");
    shell("precsweep prune --keep 4 --label night --db a.db");
    assert_string_equal(ids_in("a.db"), "2 3 4 5 6 7");
    shell("precsweep prune --keep 1 --db a.db");
    assert_string_equal(ids_in("a.db"), "2 6 7");
    assert_true(ask("a.db", "SELECT count(*) FROM documents") < documents);
    assert_int_equal(ask("a.db", "PRAGMA freelist_count"), 0);
    assert_true(json_equal(precsweep_json(0, "report 6"), precsweep_json(0, "report 6 --db a.db")));
}

TEST(prune_by_age_or_name_spares_a_sweep_that_is_being_written)
{
    assert_int_equal(shell("cp precsweep.db b.db").status, 0);
    ask("b.db", "UPDATE sweeps SET started = strftime('%Y-%m-%dT%H:%M:%SZ', 'now', "
                "(id - 9.5) || ' days')");
    shell("precsweep prune --older-than 7 --db b.db");
    assert_string_equal(ids_in("b.db"), "3 4 5 6 7");
    struct failure failure;
    struct store *writer = store_open("b.db", false, &failure);
    assert_true(writer && store_claim(writer, 7));
    assert_contains(shell("precsweep prune 4 latest --db b.db").err, "still writing");
    store_close(writer);
    assert_string_equal(ids_in("b.db"), "3 5 6 7");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_first_change_is_marked),
        cmocka_unit_test(filters_choose_runs_and_sweeps),
        cmocka_unit_test(an_unchanged_night_adds_no_document),
        cmocka_unit_test(prune_keeps_the_newest_and_the_baseline),
        cmocka_unit_test(prune_by_age_or_name_spares_a_sweep_that_is_being_written),
    };
    return cmocka_run_group_tests(tests, set_up, leave_scratch);
}
