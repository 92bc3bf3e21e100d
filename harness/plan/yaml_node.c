/* Reading a YAML tree, and refusing what does not fit with its line. */
#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "harness/plan/yaml_tree.h"

enum {
    COMPARED_LETTERS = 40
};

const struct node *node_find(const struct node *map, const char *key)
{
    for (size_t i = 0; map->kind == NODE_MAP && i < map->count; i++)
        if (strcasecmp(map->members[i].key->text, key) == 0)
            return map->members[i].value;
    return NULL;
}

size_t node_item_count(const struct node *node)
{
    return node->kind == NODE_LIST ? node->count : 1;
}

const struct node *node_item(const struct node *node, size_t index)
{
    return node->kind == NODE_LIST ? node->members[index].value : node;
}

bool node_blame(const struct node *node, struct failure *failure)
{
    failure_locate(failure, "%s", node->place);
    return false;
}

/* Levenshtein's, in which exchanging two neighbours is one edit too. "key" is in lower case. */
static size_t edit_distance(const char *given, const char *key)
{
    const size_t rows = strnlen(given, COMPARED_LETTERS);
    const size_t columns = strnlen(key, COMPARED_LETTERS);
    size_t edits[COMPARED_LETTERS + 1][COMPARED_LETTERS + 1] = {0};
    for (size_t i = 0; i <= rows; i++)
        for (size_t j = 0; j <= columns; j++) {
            size_t least = i + j;
            const int letter = i ? tolower((unsigned char)given[i - 1]) : 0;
            if (i && j)
                least = smaller(smaller(edits[i - 1][j], edits[i][j - 1]) + 1,
                                edits[i - 1][j - 1] + (letter != key[j - 1]));
            if (i > 1 && j > 1 && letter == key[j - 2] &&
                tolower((unsigned char)given[i - 2]) == key[j - 1])
                least = smaller(least, edits[i - 2][j - 2] + 1);
            edits[i][j] = least;
        }
    return edits[rows][columns];
}

static bool check_key(const struct node *key, const char *what, const struct text_list *keys,
                      struct failure *failure)
{
    size_t nearest = 0;
    for (size_t i = 0; i < keys->count; i++) {
        if (strcasecmp(key->text, keys->items[i]) == 0)
            return true;
        if (edit_distance(key->text, keys->items[i]) <
            edit_distance(key->text, keys->items[nearest]))
            nearest = i;
    }
    failure_set(failure, EXIT_USAGE, "unknown key '%.80s' in %s; the nearest is '%s'. Choose from",
                key->text, what, keys->items[nearest]);
    for (size_t i = 0; i < keys->count; i++)
        failure_add_choice(failure, i, keys->items[i]);
    return node_blame(key, failure);
}

bool node_check_keys(const struct node *map, const char *what, const struct text_list *keys,
                     struct failure *failure)
{
    if (map->kind != NODE_MAP)
        return REFUSE_NODE(map, failure, "%s must be a map, with keys such as '%s: ...'", what,
                           keys->items[0]);
    for (size_t i = 0; i < map->count; i++)
        if (!check_key(map->members[i].key, what, keys, failure))
            return false;
    return true;
}

bool node_check_text(const struct node *node, const char *what, struct failure *failure)
{
    if (node->kind != NODE_TEXT)
        return REFUSE_NODE(node, failure, "%s must be a single value here, not a %s", what,
                           node->kind == NODE_LIST ? "list" : "map");
    return *node->text || REFUSE_NODE(node, failure, "%s has no value", what);
}

bool node_text(const struct node *map, const char *key, const char **text, struct failure *failure)
{
    const struct node *node = node_find(map, key);
    if (node)
        *text = node->text;
    return !node || node_check_text(node, key, failure);
}

/* "0,3" may be two values or one with a decimal comma, and "3,000" one with its thousands. */
static bool has_comma_between_digits(const char *text)
{
    for (const char *comma = strchr(text, ','); comma; comma = strchr(comma + 1, ','))
        if (comma > text && isdigit((unsigned char)comma[-1]) && isdigit((unsigned char)comma[1]))
            return true;
    return false;
}

bool node_texts(struct pool *pool, const struct node *node, const char *what, struct node *list,
                struct failure *failure)
{
    if (!node_item_count(node))
        return REFUSE_NODE(node, failure, "%s has no value", what);
    list->kind = NODE_LIST;
    for (size_t i = 0; i < node_item_count(node); i++) {
        const struct node *item = node_item(node, i);
        if (!node_check_text(item, what, failure))
            return false;
        if (has_comma_between_digits(item->text))
            return REFUSE_NODE(item, failure,
                               "%s: the comma in '%.80s' is ambiguous; write a number as 1234.5, "
                               "and several as [1, 2]",
                               what, item->text);
        struct text_list pieces = {0};
        text_list_split(pool, &pieces, item->text, ',');
        for (size_t j = 0; j < pieces.count; j++) {
            struct node *piece = pool_allocate(pool, 1, sizeof *piece);
            *piece = (struct node){.place = item->place, .text = pieces.items[j]};
            POOL_APPEND(pool, list->members, list->count)->value = piece;
        }
    }
    return true;
}
