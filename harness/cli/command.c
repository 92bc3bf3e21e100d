/* Finding commands and parsing their arguments. */
#include "harness/cli/command.h"

#include <string.h>

#include "harness/build.h"

const struct command *command_at(size_t index)
{
    for (const struct command *const *command = build_commands; *command; command++) {
        size_t before = 0;
        for (const struct command *const *other = build_commands; *other; other++)
            before += (*other)->rank < (*command)->rank ||
                      ((*other)->rank == (*command)->rank && other < command);
        if (before == index)
            return *command;
    }
    return NULL;
}

const struct command *command_find(const char *name, struct failure *failure)
{
    failure_set(failure, EXIT_USAGE, "unknown command '%s'; choose from", name);
    for (size_t i = 0; command_at(i); i++) {
        if (strcmp(name, command_at(i)->name) == 0)
            return command_at(i);
        failure_add_choice(failure, i, command_at(i)->name);
    }
    return NULL;
}

const struct option *command_option(const struct command *command, size_t index)
{
    for (size_t group = 0; group < MAX_OPTION_GROUPS && command->options[group]; group++)
        for (const struct option *option = command->options[group]; option->name; option++)
            if (index-- == 0)
                return option;
    return NULL;
}

static const struct option *find_option(const struct arguments *arguments, const char *word,
                                        struct failure *failure)
{
    const char *given = pool_format(arguments->pool, "%.*s", (int)strcspn(word, "="), word);
    failure_set(failure, EXIT_USAGE, "%s has no option '%s'; choose from", arguments->command->name,
                given);
    const struct option *option = NULL;
    for (size_t i = 0; (option = command_option(arguments->command, i)); i++) {
        const char *spelled = pool_format(arguments->pool, "--%s", option->name);
        if (strcmp(given, spelled) == 0)
            break;
        failure_add_choice(failure, i, spelled);
    }
    return option;
}

static bool check_operands(const struct arguments *arguments, struct failure *failure)
{
    const struct command *command = arguments->command;
    if (arguments->operands.count < command->least_operands)
        return REFUSE(failure, "usage: precsweep %s %s; see 'precsweep %s --help'", command->name,
                      command->operands, command->name);
    if (arguments->operands.count > command->most_operands)
        return REFUSE(failure, "unexpected '%s'; usage: precsweep %s %s",
                      arguments->operands.items[command->most_operands], command->name,
                      command->operands);
    return true;
}

bool arguments_parse(struct arguments *arguments, size_t count, char *const *words,
                     struct failure *failure)
{
    struct pool *pool = arguments->pool;
    struct text_list line = {0};
    for (size_t i = 0; i < count; i++)
        text_list_add(pool, &line, text_shell_word(pool, words[i]));
    arguments->line = pool_format(pool, "precsweep %s %s", arguments->command->name,
                                  text_list_join(pool, &line, " "));
    bool only_operands = false;
    for (size_t i = 0; i < count; i++) {
        if (only_operands || words[i][0] != '-') {
            text_list_add(pool, &arguments->operands, words[i]);
            continue;
        }
        only_operands = strcmp(words[i], "--") == 0;
        if (only_operands)
            continue;
        const struct option *option = find_option(arguments, words[i], failure);
        const char *equals = strchr(words[i], '=');
        if (!option)
            return false;
        if (!option->value && equals)
            return REFUSE(failure, "--%s takes no value", option->name);
        if (option->value && !equals && ++i == count)
            return REFUSE(failure, "--%s needs a value: %s", option->name, option->value);
        const char *value = equals ? equals + 1 : words[i];
        settings_add(pool, &arguments->options, option->name, option->value ? value : "");
    }
    return check_operands(arguments, failure);
}

const char *argument_text(const struct arguments *arguments, const char *name)
{
    return settings_find(&arguments->options, name);
}

struct text_list argument_list(const struct arguments *arguments, const char *name)
{
    struct text_list list = {0};
    for (size_t i = 0; i < arguments->options.count; i++)
        if (strcmp(arguments->options.items[i].name, name) == 0)
            text_list_split(arguments->pool, &list, arguments->options.items[i].value, ',');
    return list;
}

bool argument_whole(const struct arguments *arguments, const char *name, uint64_t least,
                    uint64_t most, uint64_t *value, struct failure *failure)
{
    const char *text = argument_text(arguments, name);
    return !text || text_to_whole(text, least, most, value) ||
           REFUSE(failure, "--%s cannot be '%s'; it must be a whole number from %ju to %ju", name,
                  text, (uintmax_t)least, (uintmax_t)most);
}
