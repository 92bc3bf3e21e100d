/* Records as JSON. */
#pragma once

#include "reports/codec.h"

enum {
    JSON_FORMAT = 1
};

/* The compact forms that workers send and the store keeps. A result leaves out what belongs to its
 * point, and its times, so that the same outcome is always the same text. Reading is false if the
 * text is not such a record. A result is read into a blank record of its point. */
const char *point_encode(struct pool *pool, const struct point_record *point);
const char *result_encode(struct pool *pool, const struct run_record *run);
const char *heading_encode(struct pool *pool, const struct sweep_record *sweep);
bool point_decode(struct pool *pool, const char *text, struct point_record *point);
bool result_decode(struct pool *pool, const char *text, struct run_record *run);
bool heading_decode(struct pool *pool, const char *text, struct sweep_record *sweep);

/* The public forms; see docs/output.md. Each is a new object. */
json_t *run_identity_json(const struct run_record *run); /* case, parameters, precision, solver */
json_t *run_json(const struct run_record *run);
json_t *heading_json(const struct sweep_record *sweep); /* a sweep without its points and runs */
json_t *point_public_json(const struct point_record *point);
