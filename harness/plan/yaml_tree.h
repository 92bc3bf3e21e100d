/* A YAML document as a tree of texts. Scalars are never converted, so decimals stay exact. Aliases
 * and merge keys are resolved, and the depth and expanded size of the tree are bounded. */
#pragma once

#include "base/failure.h"
#include "base/text.h"

enum node_kind {
    NODE_TEXT,
    NODE_LIST,
    NODE_MAP,
};

struct node {
    enum node_kind kind;
    const char *place; /* "study.yaml:12" */
    const char *text;  /* without the blanks around it */
    struct member {
        const struct node *key, *value; /* in a list there is no key; in a map it is a text */
    } * members;
    size_t count;
    size_t weight, height; /* with aliases expanded: roughly its bytes, and its levels */
};

/* NULL on failure. The keys of a map differ, even in lower case. "name" is for messages. */
const struct node *yaml_tree_parse(struct pool *pool, const char *name, const char *bytes,
                                   size_t size, struct failure *failure);
const struct node *yaml_tree_load(struct pool *pool, const char *path, struct failure *failure);

/* The value of a key in any letter case, or NULL. */
const struct node *node_find(const struct node *map, const char *key);
/* The items of a list, or else the node itself as the only one. */
size_t node_item_count(const struct node *node);
const struct node *node_item(const struct node *node, size_t index);

/* Always false: puts the node's place before the failure's message. */
bool node_blame(const struct node *node, struct failure *failure);
#define REFUSE_NODE(node, failure, ...)                                                            \
    (failure_set(failure, EXIT_USAGE, __VA_ARGS__), node_blame(node, failure), false)

/* Refuses what is not a map with only these keys, and names the nearest one. "what" is the map. */
bool node_check_keys(const struct node *map, const char *what, const struct text_list *keys,
                     struct failure *failure);
/* Refuses what is not a text, or is empty. "what" is its key. */
bool node_check_text(const struct node *node, const char *what, struct failure *failure);
/* The text of a key that may be absent, which leaves "text" alone. */
bool node_text(const struct node *map, const char *key, const char **text, struct failure *failure);
/* Adds the texts of a list, or the comma-separated pieces of one text, each as a node. */
bool node_texts(struct pool *pool, const struct node *node, const char *what, struct node *list,
                struct failure *failure);
