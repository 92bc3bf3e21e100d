/* Completing a command line, from the tables of commands, options, cases, precisions and so on. */
#pragma once

#include "base/text.h"

struct completion {
    struct text_list words; /* what the last word of the line may become */
    bool files;             /* it may also be a file's name */
};

/* "line" runs from the program's name to the cursor. */
struct completion complete_line(struct pool *pool, const char *line);
