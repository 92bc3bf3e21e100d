/* precsweep completion */
#include <errno.h>
#include <string.h>

#include "harness/cli/command.h"
#include "harness/cli/complete.h"

/* Bash also breaks words at = and :, and replaces only the piece $2 after the last break. */
static const char script[] =
    "# Bash completion for precsweep. The program itself says what may follow.\n"
    "_precsweep() {\n"
    "    local line=${COMP_LINE:0:COMP_POINT} word\n"
    "    local last=${line##* }\n"
    "    local kept=${last%\"$2\"}\n"
    "    COMPREPLY=()\n"
    "    while IFS= read -r word; do\n"
    "        if [[ $word == '<file>' ]]; then\n"
    "            compopt -o filenames 2>/dev/null\n"
    "            mapfile -t -O \"${#COMPREPLY[@]}\" COMPREPLY < <(compgen -f -- \"$2\")\n"
    "        else\n"
    "            COMPREPLY+=(\"${word#\"$kept\"}\")\n"
    "        fi\n"
    "    done < <(\"${1/#\\~\\//$HOME/}\" completion --line \"$line\" 2>/dev/null)\n"
    "    [[ ${COMPREPLY[0]-} != *[:=] ]] || compopt -o nospace 2>/dev/null\n"
    "    return 0\n"
    "}\n"
    "complete -F _precsweep precsweep\n";

static bool run(const struct arguments *arguments, struct failure *failure)
{
    const char *line = argument_text(arguments, "line");
    if (line) {
        const struct completion found = complete_line(arguments->pool, line);
        for (size_t i = 0; i < found.words.count; i++)
            puts(found.words.items[i]);
        fputs(found.files ? "<file>\n" : "", stdout);
    } else {
        fputs(script, stdout);
    }
    return (fflush(stdout) == 0 && !ferror(stdout)) ||
           FAIL(failure, EXIT_SYSTEM, "cannot write the completion: %s", strerror(errno));
}

static const struct option options[] = {
    {"line", "TEXT", "print instead what the last word of this command line may become"},
    {0},
};

const struct command completion_command = {
    .name = "completion",
    .operands = "",
    .summary = "print the bash completion",
    .description = "Prints the script, which 'make install' installs, that makes bash complete "
                   "commands, options, cases, parameters, precisions, solvers and formats.",
    .examples = "source <(precsweep completion)",
    .rank = 910,
    .options = {options},
    .run = run,
};
