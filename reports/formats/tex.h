/* Text inside LaTeX. Only the Computer Modern fonts that every installation has are called for. */
#pragma once

#include <stdio.h>

/* The text must be printable (text_printable). A character that those fonts lack is written as its
 * number: [U+4E2D]. Long words may be broken anywhere. */
void write_tex_part(FILE *stream, const char *text, size_t length);
/* "before" and "after" are markup. */
void write_tex(FILE *stream, const char *before, const char *text, const char *after);
/* About how many digits are as wide as the text will be. */
size_t tex_width(const char *text);
