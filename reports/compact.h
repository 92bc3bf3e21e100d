/* Reading the compact JSON that this program stores. */
#pragma once

#include <jansson.h>

/* A new value, or NULL if the text is not JSON. Jansson's own reader would take most of the time
 * that a large report does, so it is left only what is unusual: escapes, blanks and errors. */
json_t *json_read_compact(const char *text);
