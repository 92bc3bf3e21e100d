/* Running the program as a user would. */
#include "tests/support/program.h"

#include <math.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

static const char *scratch;
static json_t *kept;

static int run_script(const char *script)
{
    char *words[] = {"bash", "-c", pool_text(&test_pool, script), NULL};
    pid_t pid = 0;
    int status = -1;
    if (posix_spawnp(&pid, "bash", NULL, NULL, words, environ) != 0 ||
        waitpid(pid, &status, 0) != pid)
        return -1;
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

int enter_scratch(void **state)
{
    (void)state;
    const char *temporary = getenv("TMPDIR");
    scratch = mkdtemp(
        pool_format(&test_pool, "%s/precsweep-test-XXXXXX", temporary ? temporary : "/tmp"));
    kept = json_array();
    return !scratch || !getenv("PRECSWEEP") || chdir(scratch) != 0;
}

int leave_scratch(void **state)
{
    (void)state;
    json_decref(kept);
    return chdir("/") != 0 ||
           run_script(pool_format(&test_pool, "rm -rf %s", text_shell_word(&test_pool, scratch)));
}

struct finished shell(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *command = pool_vformat(&test_pool, format, arguments);
    va_end(arguments);
    const int status = run_script(pool_format(
        &test_pool, "PATH=${PRECSWEEP%%/*}:$PATH; exec >.out 2>.err </dev/null; %s", command));
    return (struct finished){status, read_file(".out"), read_file(".err")};
}

json_t *precsweep_json(int status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *words = pool_vformat(&test_pool, format, arguments);
    va_end(arguments);
    const struct finished finished = shell("precsweep %s --format json", words);
    json_t *root = json_loads(finished.out, 0, NULL);
    json_array_append_new(kept, root);
    if (finished.status != status || !root)
        fail_msg("precsweep %s: exit %d, %s JSON\n%s", words, finished.status,
                 root ? "with" : "without", finished.err);
    return root;
}

void assert_refused(const char *arguments, const char *part)
{
    const struct finished finished = shell("precsweep %s", arguments);
    assert_contains(finished.err, part);
    assert_int_equal(finished.status, EXIT_USAGE);
    assert_string_equal(finished.out, "");
}

void write_file(const char *path, const char *text)
{
    FILE *stream = fopen(path, "w");
    assert_non_null(stream);
    fputs(text, stream);
    assert_int_equal(fclose(stream), 0);
}

const char *read_file(const char *path)
{
    FILE *stream = fopen(path, "r");
    assert_non_null(stream);
    char *text = NULL;
    size_t capacity = 0;
    const char *whole =
        getdelim(&text, &capacity, '\0', stream) > 0 ? pool_text(&test_pool, text) : "";
    free(text);
    fclose(stream);
    return whole;
}

json_t *json_at(json_t *root, const char *path)
{
    struct text_list steps = {0};
    text_list_split(&test_pool, &steps, path, '.');
    for (size_t i = 0; i < steps.count; i++)
        root = json_is_array(root) ? json_array_get(root, strtoul(steps.items[i], NULL, 10))
                                   : json_object_get(root, steps.items[i]);
    if (!root)
        fail_msg("the JSON has no %s", path);
    return root;
}

const char *text_at(json_t *root, const char *path)
{
    return json_string_value(json_at(root, path));
}

long double number_at(json_t *root, const char *path)
{
    const json_t *value = json_at(root, path);
    if (json_is_string(value))
        return strtold(json_string_value(value), NULL);
    return json_is_number(value) ? (long double)json_number_value(value) : (long double)NAN;
}
