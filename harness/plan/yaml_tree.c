/* Building the tree from libyaml's events. Its own loader would follow any depth of nesting. */
#include "harness/plan/yaml_tree.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>
#include <yaml.h>

enum {
    MAX_DEPTH = 20,
    MAX_KEYS = 200,
    MAX_ANCHORS = 2000,
    MAX_WEIGHT = 16 << 20,
    NODE_WEIGHT = 16
};

struct builder {
    struct pool *pool;
    struct failure *failure;
    const char *name, *bytes;
    yaml_parser_t parser;
    yaml_event_t event; /* the current one */
    struct anchor {
        const char *name;
        const struct node *node;
    } * anchors;
    size_t anchor_count;
};

/* For an error of encoding, libyaml gives only the offset. */
static size_t line_of_offset(const struct builder *builder)
{
    size_t line = 1;
    for (size_t i = 0; i < builder->parser.problem_offset; i++)
        line += builder->bytes[i] == '\n';
    return line;
}

static bool advance(struct builder *builder)
{
    const yaml_parser_t *parser = &builder->parser;
    yaml_event_delete(&builder->event);
    if (yaml_parser_parse(&builder->parser, &builder->event))
        return true;
    if (parser->error == YAML_MEMORY_ERROR)
        return FAIL(builder->failure, EXIT_SYSTEM, "%s: out of memory", builder->name);
    if (parser->error == YAML_READER_ERROR)
        return REFUSE(builder->failure, "%s:%zu: %s; save the file as plain text in UTF-8",
                      builder->name, line_of_offset(builder), parser->problem);
    const bool tab = parser->buffer.pointer && *parser->buffer.pointer == '\t';
    return REFUSE(
        builder->failure, "%s:%zu: not valid YAML: %s%s", builder->name,
        parser->problem_mark.line + 1, tab ? "indent with spaces, not tabs" : parser->problem,
        parser->context && !tab ? pool_format(builder->pool, " (%s, from line %zu)",
                                              parser->context, parser->context_mark.line + 1)
                                : "");
}

static bool read_scalar(struct builder *builder, struct node *node)
{
    const char *text = (const char *)builder->event.data.scalar.value;
    size_t length = builder->event.data.scalar.length;
    if (strlen(text) != length)
        return REFUSE_NODE(node, builder->failure, "a text cannot hold a null character");
    while (length && isspace((unsigned char)text[length - 1]))
        length--;
    node->text = pool_format(builder->pool, "%.*s", (int)length, text);
    node->text += strspn(node->text, " \t\r\n");
    node->weight += length;
    return true;
}

static bool add_member(struct builder *builder, struct node *node, struct member member)
{
    *POOL_APPEND(builder->pool, node->members, node->count) = member;
    node->weight += member.value->weight + (member.key ? member.key->weight : 0);
    node->height = larger(node->height, member.value->height + 1);
    if (node->weight > MAX_WEIGHT || node->height > MAX_DEPTH)
        return REFUSE_NODE(node, builder->failure,
                           "with its aliases written out, this exceeds %d MB or %d levels",
                           MAX_WEIGHT >> 20, MAX_DEPTH);
    return node->kind == NODE_LIST || node->count <= MAX_KEYS ||
           REFUSE_NODE(node, builder->failure, "a map may have at most %d keys", MAX_KEYS);
}

/* "<<: *other" brings the keys that the map does not have itself. */
static bool merge_maps(struct builder *builder, struct node *map, const struct node *others)
{
    for (size_t i = 0; i < node_item_count(others); i++) {
        const struct node *other = node_item(others, i);
        if (other->kind != NODE_MAP)
            return REFUSE_NODE(map, builder->failure, "'<<' must be followed by a map");
        for (size_t j = 0; j < other->count; j++)
            if (!node_find(map, other->members[j].key->text) &&
                !add_member(builder, map, other->members[j]))
                return false;
    }
    return true;
}

static const struct node *read_node(struct builder *builder, size_t depth);

static bool read_list(struct builder *builder, struct node *list, size_t depth)
{
    while (advance(builder)) {
        if (builder->event.type == YAML_SEQUENCE_END_EVENT)
            return true;
        const struct node *item = read_node(builder, depth + 1);
        if (!item || !add_member(builder, list, (struct member){NULL, item}))
            return false;
    }
    return false;
}

static bool read_map(struct builder *builder, struct node *map, size_t depth)
{
    const struct node *merged = NULL;
    while (advance(builder)) {
        if (builder->event.type == YAML_MAPPING_END_EVENT)
            return !merged || merge_maps(builder, map, merged);
        const struct node *key = read_node(builder, depth + 1);
        const struct node *value = key && advance(builder) ? read_node(builder, depth + 1) : NULL;
        if (!value || !node_check_text(key, "a key", builder->failure))
            return false;
        const bool merges = strcmp(key->text, "<<") == 0;
        if (merges ? merged : node_find(map, key->text))
            return REFUSE_NODE(key, builder->failure, "the key '%.80s' is given twice", key->text);
        if (merges)
            merged = value;
        else if (!add_member(builder, map, (struct member){key, value}))
            return false;
    }
    return false;
}

/* An anchor is known only once its node has ended, so the tree has no cycles. */
static const struct node *follow_alias(const struct builder *builder, const struct node *alias)
{
    const char *name = (const char *)builder->event.data.alias.anchor;
    for (size_t i = builder->anchor_count; i-- > 0;)
        if (strcmp(builder->anchors[i].name, name) == 0)
            return builder->anchors[i].node;
    (void)REFUSE_NODE(alias, builder->failure, "no anchor &%.80s ends before this alias", name);
    return NULL;
}

static bool read_content(struct builder *builder, struct node *node, size_t depth)
{
    const yaml_event_t *event = &builder->event;
    const yaml_char_t *name = NULL;
    if (depth > MAX_DEPTH)
        return REFUSE_NODE(node, builder->failure, "nested more than %d levels deep", MAX_DEPTH);
    if (event->type == YAML_SCALAR_EVENT) {
        name = event->data.scalar.anchor;
    } else if (event->type == YAML_SEQUENCE_START_EVENT) {
        node->kind = NODE_LIST;
        name = event->data.sequence_start.anchor;
    } else {
        node->kind = NODE_MAP;
        name = event->data.mapping_start.anchor;
    }
    const struct anchor anchor = {pool_text(builder->pool, (const char *)name), node};
    if (node->kind == NODE_TEXT
            ? !read_scalar(builder, node)
            : !(node->kind == NODE_LIST ? read_list : read_map)(builder, node, depth))
        return false;
    if (anchor.name)
        *POOL_APPEND(builder->pool, builder->anchors, builder->anchor_count) = anchor;
    return builder->anchor_count <= MAX_ANCHORS ||
           REFUSE_NODE(node, builder->failure, "a file may have at most %d anchors", MAX_ANCHORS);
}

/* From the node's first event to its last. */
static const struct node *read_node(struct builder *builder, size_t depth)
{
    struct node *node = pool_allocate(builder->pool, 1, sizeof *node);
    node->weight = NODE_WEIGHT;
    node->place =
        pool_format(builder->pool, "%s:%zu", builder->name, builder->event.start_mark.line + 1);
    if (builder->event.type == YAML_ALIAS_EVENT)
        return follow_alias(builder, node);
    return read_content(builder, node, depth) ? node : NULL;
}

/* Empty documents, such as a closing "---" makes, are passed over. */
static bool read_stream(struct builder *builder, const struct node **root)
{
    while (advance(builder)) {
        if (builder->event.type == YAML_STREAM_END_EVENT)
            return *root || REFUSE(builder->failure, "%s is empty", builder->name);
        if (builder->event.type != YAML_DOCUMENT_START_EVENT)
            continue;
        const struct node *node = advance(builder) ? read_node(builder, 0) : NULL;
        if (!node)
            return false;
        if (node->kind == NODE_TEXT && !*node->text)
            continue;
        if (*root)
            return REFUSE_NODE(node, builder->failure, "a file may hold only one YAML document");
        *root = node;
    }
    return false;
}

const struct node *yaml_tree_parse(struct pool *pool, const char *name, const char *bytes,
                                   size_t size, struct failure *failure)
{
    struct builder builder = {.pool = pool, .failure = failure, .name = name, .bytes = bytes};
    if (!yaml_parser_initialize(&builder.parser)) {
        failure_set(failure, EXIT_SYSTEM, "%s: out of memory", name);
        return NULL;
    }
    /* libyaml knows UTF-16 by its byte-order mark. Without one, YAML 1.2 tells it by a zero. */
    if (size >= 2 && !bytes[0] != !bytes[1])
        yaml_parser_set_encoding(&builder.parser,
                                 bytes[0] ? YAML_UTF16LE_ENCODING : YAML_UTF16BE_ENCODING);
    else if (size && bytes[size - 1] == '\x1a') /* the end-of-file mark of DOS */
        size--;
    yaml_parser_set_input_string(&builder.parser, (const unsigned char *)bytes, size);
    const struct node *root = NULL;
    const bool read = read_stream(&builder, &root);
    yaml_event_delete(&builder.event);
    yaml_parser_delete(&builder.parser);
    return read ? root : NULL;
}
