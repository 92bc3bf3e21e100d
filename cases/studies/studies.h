/* The studies in this folder, which the build puts into the program. */
#pragma once

struct shipped_study {
    const char *name, *text;
};

/* Ends with a zeroed one. */
extern const struct shipped_study shipped_studies[];
