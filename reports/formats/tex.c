/* Escaping for LaTeX. */
#include "reports/formats/tex.h"

#include <ctype.h>
#include <string.h>

#include "base/text.h"

enum {
    LONG_WORD = 20
};

/* Brackets and stars are hidden from a command before them, which would take them as options. */
static const char *const ascii[128] = {
    ['#'] = "\\#",
    ['$'] = "{\\char36}",
    ['%'] = "\\%",
    ['&'] = "\\&",
    ['_'] = "\\_",
    ['\\'] = "\\texttt{\\char92}",
    ['{'] = "\\texttt{\\char123}",
    ['}'] = "\\texttt{\\char125}",
    ['^'] = "\\texttt{\\char94}",
    ['~'] = "\\texttt{\\char126}",
    ['"'] = "\\texttt{\\char34}",
    ['`'] = "\\texttt{\\char18}",
    ['\''] = "\\texttt{\\char13}",
    ['<'] = "$<$",
    ['>'] = "$>$",
    ['|'] = "$|$",
    ['['] = "{[}",
    [']'] = "{]}",
    ['*'] = "{*}",
};

/* What LaTeX's own UTF-8 input can set in the OT1 encoding. */
static const char native[] = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ¡¿"
                             "ĀāĂăĆćČčĎďĒēĖėĚěĞğĪīİıĹĺĽľŁłŃńŇňŌōŐőŒœŔŕŘřŚśŞşŠšŢţŤťŪūŮůŰűŸŹźŻżŽž"
                             "–—‘’“”…";

/* Each character is followed by its form in mathematics. */
static const char mathematical[] =
    "α\\alpha β\\beta γ\\gamma δ\\delta ε\\varepsilon ζ\\zeta η\\eta θ\\theta ι\\iota κ\\kappa "
    "λ\\lambda μ\\mu µ\\mu ν\\nu ξ\\xi οo π\\pi ρ\\rho ς\\varsigma σ\\sigma τ\\tau υ\\upsilon "
    "φ\\varphi χ\\chi ψ\\psi ω\\omega Γ\\Gamma Δ\\Delta Θ\\Theta Λ\\Lambda Ξ\\Xi Π\\Pi Σ\\Sigma "
    "Φ\\Phi Ψ\\Psi Ω\\Omega ×\\times ·\\cdot ±\\pm −- ≤\\le ≥\\ge ≈\\approx ≠\\ne ∞\\infty "
    "→\\to °^\\circ ¹^1 ²^2 ³^3 ⁴^4 ᵀ^T ";

struct character {
    char bytes[5];
    size_t length;
    unsigned code;
};

static struct character beyond_ascii(const char *text)
{
    struct character found = {.bytes = {text[0]}, .length = 1};
    for (; found.length < 4 && (text[found.length] & 0xc0) == 0x80; found.length++) {
        found.bytes[found.length] = text[found.length];
        found.code = found.code << 6 | ((unsigned char)text[found.length] & 0x3fU);
    }
    found.code |= ((unsigned char)text[0] & 0x7fU >> found.length) << 6 * (found.length - 1);
    return found;
}

static size_t write_beyond_ascii(FILE *stream, struct character character)
{
    const char *form = strstr(mathematical, character.bytes);
    if (strstr(native, character.bytes))
        fputs(character.bytes, stream);
    else if (form)
        fprintf(stream, "$%.*s$", (int)strcspn(form + character.length, " "),
                form + character.length);
    else
        fprintf(stream, "{[U+%04X]}\\brk{}", character.code);
    return character.length;
}

size_t tex_width(const char *text)
{
    size_t halves = 0;
    while (*text) {
        if ((unsigned char)*text < 0x80) {
            halves += strchr("MW@", *text)                                          ? 4
                      : isupper((unsigned char)*text) || strchr("mw%#&+=<>", *text) ? 3
                                                                                    : 2;
            text++;
            continue;
        }
        const struct character character = beyond_ascii(text);
        halves += strstr(native, character.bytes) || strstr(mathematical, character.bytes) ? 3 : 20;
        text += character.length;
    }
    return (halves + 1) / 2;
}

static bool is_minus(const char *text, size_t at)
{
    const bool exponent = at > 1 && text[at - 1] == 'e' && isdigit((unsigned char)text[at - 2]);
    return text[at] == '-' && isdigit((unsigned char)text[at + 1]) &&
           (!at || exponent || text[at - 1] == ' ');
}

static size_t write_character(FILE *stream, const char *text, size_t at)
{
    const unsigned char byte = (unsigned char)text[at];
    if (byte >= 0x80)
        return write_beyond_ascii(stream, beyond_ascii(text + at));
    if (byte == '\'' && at && isalpha((unsigned char)text[at - 1]) && text[at + 1] == 's')
        fputc('\'', stream);
    else if (ascii[byte])
        fputs(ascii[byte], stream);
    else if (is_minus(text, at))
        fputs("$-$", stream);
    else if (byte == '-' && text[at + 1] == '-') /* two would become a dash */
        fputs("-\\kern0pt{}", stream);
    else
        fputc(byte, stream);
    return 1;
}

void write_tex_part(FILE *stream, const char *text, size_t length)
{
    enum {
        LONG_LINE = 200 /* TeX reads lines of limited length */
    };
    size_t line_start = 0;
    bool breaks = false;
    for (size_t at = 0; at < length;) {
        if (!at || text[at - 1] == ' ')
            breaks = strcspn(text + at, " ") > LONG_WORD;
        else if (breaks)
            fputs("\\brk{}", stream);
        if (at - line_start > LONG_LINE && text[at] != ' ') {
            fputs("%\n", stream);
            line_start = at;
        }
        at += write_character(stream, text, at);
    }
}

void write_tex(FILE *stream, const char *before, const char *text, const char *after)
{
    fputs(before, stream);
    write_tex_part(stream, text, strlen(text));
    fputs(after, stream);
}
