/* Reading a matrix file, and showing what came of it. Texts belong to test_pool. */
#pragma once

#include "cases/readers/read.h"
#include "tests/support/program.h"

#define DMIG_HEADER "DMIG,K,0,6,2\n"
/* The matrix of the samples named "chain". */
#define CHAIN "4 -1.5 0; -1.5 5 -0.25; 0 -0.25 6"

/* The path of a file in tests/matrices. */
const char *sample(const char *name);

/* The whole matrix, as in "4 -1; 0 2+3i", or the message with which it is refused. */
const char *matrix_text(const char *address, struct reading reading);
/* The same for a text, which is saved as "f". */
const char *matrix_text_of(const char *text, struct reading reading);
/* Both again, when the user says nothing of how to read it. */
const char *content_of(const char *target);
const char *content_of_text(const char *text);
/* The notes of the file that was read last. */
const char *matrix_notes(void);

/* Takes the next field of a line of a manifest. */
const char *manifest_field(char **rest);
