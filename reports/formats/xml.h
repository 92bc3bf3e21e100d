/* Text inside HTML, SVG and XML, whether between tags or in a quoted attribute. */
#pragma once

#include <stdio.h>

/* The text must be printable (text_printable). */
void write_xml_part(FILE *stream, const char *text, size_t length);
/* "before" and "after" are markup. */
void write_xml(FILE *stream, const char *before, const char *text, const char *after);
