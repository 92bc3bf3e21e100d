/* Escaping for HTML, SVG and XML. */
#include "reports/formats/xml.h"

#include <stdbool.h>
#include <string.h>

/* U+FFFE and U+FFFF are valid UTF-8, but XML 1.0 does not allow them. */
static bool is_noncharacter(const char *text)
{
    return strncmp(text, "\xef\xbf\xbe", 3) == 0 || strncmp(text, "\xef\xbf\xbf", 3) == 0;
}

void write_xml_part(FILE *stream, const char *text, size_t length)
{
    static const char *const entities[256] = {
        ['<'] = "&lt;", ['>'] = "&gt;", ['&'] = "&amp;", ['"'] = "&quot;"};
    for (size_t i = 0; i < length; i++) {
        const char *entity = entities[(unsigned char)text[i]];
        if (entity) {
            fputs(entity, stream);
        } else if (text[i] == '\xef' && is_noncharacter(text + i)) {
            fputc('?', stream);
            i += 2;
        } else {
            putc_unlocked(text[i], stream);
        }
    }
}

void write_xml(FILE *stream, const char *before, const char *text, const char *after)
{
    fputs(before, stream);
    write_xml_part(stream, text, strlen(text));
    fputs(after, stream);
}
