/* Studies in YAML: users' files, and those shipped in the program. See docs/studies.md. */
#pragma once

#include "harness/plan/study.h"

/* Whether a target is the name of a shipped study, or that of a file ending in .yaml or .yml. */
bool is_study(const char *target);

/* Fills in the title and the items. "repetition" takes the keys of repetition_options. */
bool study_read(struct pool *pool, const char *target, struct study *study,
                struct settings *repetition, struct failure *failure);

/* The name and the title of each shipped study. */
struct settings shipped_study_titles(struct pool *pool);
