/* Checks as JUnit XML, in the form that Ant began and CI servers read. */
#include <math.h>

#include "reports/formats/xml.h"
#include "reports/report.h"

static void write_attribute(FILE *stream, struct pool *pool, const char *name, const char *value)
{
    fprintf(stream, " %s=", name);
    write_xml(stream, "\"", text_printable(pool, value ? value : ""), "\"");
}

static void write_totals(FILE *stream, const struct checks *checks)
{
    size_t counts[CHECK_SKIPPED + 1] = {0};
    long double seconds = 0;
    for (size_t i = 0; i < checks->count; i++) {
        counts[checks->items[i].result]++;
        seconds += fmaxl(checks->items[i].seconds, 0);
    }
    fprintf(stream, " tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" skipped=\"%zu\" time=\"%.3Lf\"",
            checks->count, counts[CHECK_FAILED], counts[CHECK_ERROR], counts[CHECK_SKIPPED],
            seconds);
}

static void write_check(FILE *stream, struct pool *pool, const struct check *check)
{
    static const char *const elements[] = {[CHECK_PASSED] = "system-out",
                                           [CHECK_FAILED] = "failure",
                                           [CHECK_ERROR] = "error",
                                           [CHECK_SKIPPED] = "skipped"};
    fputs("  <testcase", stream);
    write_attribute(stream, pool, "classname", check->group ? check->group : "precsweep");
    write_attribute(stream, pool, "name", check->name);
    fprintf(stream, " time=\"%.3Lf\">", fmaxl(check->seconds, 0));
    if (check->result != CHECK_PASSED || check->message) {
        fprintf(stream, "<%s", elements[check->result]);
        if (check->result != CHECK_PASSED)
            write_attribute(stream, pool, "message", check->message);
        write_xml(stream, ">", text_printable(pool, check->message ? check->message : ""), "");
        fprintf(stream, "</%s>", elements[check->result]);
    }
    fputs("</testcase>\n", stream);
}

static void add_only_check(const struct report *report, struct checks *checks)
{
    struct page page;
    report_page(report, &page);
    checks->title = pool_text(&checks->pool, page.title);
    checks_add(checks, (struct check){.name = checks->title, .result = CHECK_PASSED});
    pool_clear(&page.pool);
}

void write_junit(const struct report *report, FILE *stream)
{
    struct checks checks = {.title = "precsweep"};
    (report->checks ? report->checks : add_only_check)(report, &checks);
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n <testsuite", stream);
    write_attribute(stream, &checks.pool, "name", checks.title);
    write_totals(stream, &checks);
    fputs(">\n", stream);
    for (size_t i = 0; i < checks.count; i++)
        write_check(stream, &checks.pool, &checks.items[i]);
    fputs(" </testsuite>\n</testsuites>\n", stream);
    pool_clear(&checks.pool);
}
