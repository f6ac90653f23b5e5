/* Printing text that may come from anywhere, so that it stays text. */
#include "cli.h"
#include <ctype.h>
#include <stdarg.h>

/* The length of the well-formed UTF-8 character at `text` and its code point, or 0. */
static size_t decode(const unsigned char *text, uint32_t *code) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const size_t length = text[0] < 0x80   ? 1
                          : text[0] < 0xc0 ? 0
                          : text[0] < 0xe0 ? 2
                          : text[0] < 0xf0 ? 3
                          : text[0] < 0xf8 ? 4
                                           : 0;
    *code = length == 1 ? text[0] : text[0] & (0x7fu >> length);
    for (size_t i = 1; i < length; i++) {
        if ((text[i] & 0xc0) != 0x80)
            return 0;
        *code = *code << 6 | (text[i] & 0x3fu);
    }
    return *code >= least[length] && *code <= 0x10ffff && (*code < 0xd800 || *code > 0xdfff) ? length : 0;
}

static void print_escaped(FILE *stream, const char *text, bool as_json) {
    for (const unsigned char *at = (const unsigned char *)text; *at;) {
        uint32_t code;
        const size_t length = decode(at, &code);
        if (length == 0)
            as_json ? fputs("\\ufffd", stream) : fprintf(stream, "\\x%02x", *at);
        else if (code < 0x20 || (code >= 0x7f && code < 0xa0))
            fprintf(stream, as_json ? "\\u%04x" : "\\x%02x", code);
        else
            fprintf(stream, "%s%.*s", as_json && (code == '"' || code == '\\') ? "\\" : "", (int)length,
                    (const char *)at);
        at += length ? length : 1;
    }
}

bool cli_equal_ignoring_case(const char *a, const char *b) {
    while (*a && tolower((unsigned char)*a) == tolower((unsigned char)*b)) {
        a++;
        b++;
    }
    return !*a && !*b;
}

void cli_print_text(FILE *stream, const char *text) {
    print_escaped(stream, text, false);
}

void cli_print_json_text(FILE *stream, const char *text) {
    fputc('"', stream);
    print_escaped(stream, text, true);
    fputc('"', stream);
}

bool cli_complain(const char *format, ...) {
    char line[8192];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    system_lock_terminal();
    cli_progress_erase();
    fputs("vitrine: ", stderr);
    cli_print_text(stderr, line);
    fputc('\n', stderr);
    system_unlock_terminal();
    return false;
}

void cli_warn(void *unused, const char *message) {
    (void)unused;
    cli_complain("warning: %s", message);
}

bool cli_check(vitrine_result result, const vitrine_error *error, const char *about) {
    if (result != VITRINE_OK)
        cli_complain("%s%s%s", about ? about : "", about ? ": " : "", error->message);
    return result == VITRINE_OK;
}
