/* inih is not used: its limits on a line's length are global variables, and it neither quotes nor counts lines. */
#include "scene/file/ini.h"

typedef struct {
    char *next; /* NULL after the last line. */
    uint32_t *line;
    vtr_status *status;
} cursor;

#define fail(c, ...) vtr_fail((c)->status, VITRINE_ERROR_FORMAT, __VA_ARGS__)

static bool is_blank(char c) {
    return c == ' ' || c == '\t';
}

static char *trim(char *text) {
    text += strspn(text, " \t");
    for (char *end = text + strlen(text); end > text && is_blank(end[-1]);)
        *--end = '\0';
    return text;
}

/* '#' starts a colour too, so within a line it is a comment only before a blank. */
static bool starts_comment(const char *line, const char *at) {
    return at == line ? *at == ';' || *at == '#'
                      : is_blank(at[-1]) && (*at == ';' || (*at == '#' && (is_blank(at[1]) || !at[1])));
}

/* The next line without its comment. No-break spaces, which word processors leave, count as blanks. */
static char *take_line(cursor *c) {
    char *line = c->next, *end = line + strcspn(line, "\r\n");
    c->next = *end ? end + (end[0] == '\r' && end[1] == '\n' ? 2 : 1) : NULL;
    *end = '\0';
    ++*c->line;
    bool quoted = false;
    char before = '\0';
    line += strspn(line, " \t");
    for (char *at = line; *at; at++) {
        if (!quoted && at[0] == '\xc2' && at[1] == '\xa0')
            at[0] = at[1] = ' ';
        if (!quoted && starts_comment(line, at)) {
            *at = '\0';
            break;
        }
        if (*at == '"' && (quoted || before == '=' || before == '"' || *line == '['))
            quoted = !quoted;
        if (!is_blank(*at))
            before = *at;
    }
    return trim(line);
}

/* Backslashes stay as they are, for the sake of Windows paths. Inside quotes, "" is a quote. */
static bool unquote(cursor *c, char *text) {
    if (*text != '"')
        return true;
    char *to = text;
    for (const char *from = text + 1; *from; from++) {
        if (*from == '"' && from[1] == '\0') {
            *to = '\0';
            return true;
        }
        if (*from == '"' && *++from != '"')
            return fail(c, "text follows the closing quote; write a quote inside quotes twice");
        *to++ = *from;
    }
    return fail(c, "the closing quote is missing");
}

static char *lower_case(char *text) {
    for (char *at = text; *at; at++)
        *at = *at >= 'A' && *at <= 'Z' ? (char)(*at - 'A' + 'a') : *at;
    return text;
}

static bool add_section(cursor *c, vtr_ini *ini, char *line) {
    char *last = line + strlen(line) - 1;
    if (*last != ']')
        return fail(c, "a section's heading must end with ]");
    *last = '\0';
    char *kind = trim(line + 1), *name = kind + strcspn(kind, " \t");
    if (*name)
        *name++ = '\0';
    name = trim(name);
    return unquote(c, name) &&
           (VTR_APPEND(&ini->sections, (vtr_ini_section){lower_case(kind), name, *c->line, ini->entries.count, 0}) ||
            vtr_fail_memory(c->status));
}

static bool add_entry(cursor *c, vtr_ini *ini, char *line) {
    char *equals = strchr(line, '=');
    if (!equals || equals == line)
        return fail(c, "expected [section] or key = value, not '%.60s'", line);
    if (ini->sections.count == 0)
        return fail(c, "a key comes before any section; a scene file starts with [scene]");
    *equals = '\0';
    char *value = trim(equals + 1), *end = value + strlen(value);
    const vtr_ini_entry entry = {lower_case(trim(line)), value, *c->line, false};
    while (end > value && end[-1] == ',' && c->next) {
        const char *more = take_line(c);
        const size_t length = strlen(more);
        memmove(end, more, length + 1);
        end += length;
    }
    ini->sections.items[ini->sections.count - 1].entry_count++;
    return unquote(c, value) && (VTR_APPEND(&ini->entries, entry) || vtr_fail_memory(c->status));
}

bool vtr_ini_recognise(vtr_bytes bytes) {
    bool in_comment = false;
    for (size_t i = 0; i < VTR_MIN(bytes.size, (size_t)1 << 16); i++) {
        const uint8_t c = bytes.data[i];
        if (c == '\n' || c == '\r' || c == ';' || c == '#')
            in_comment = c == ';' || c == '#';
        else if (!in_comment && c > ' ' && c < 0x80) { /* Skips byte-order marks, and the zeros of wide encodings. */
            while (c == '[' && i + 1 < bytes.size && bytes.data[i + 1] <= ' ')
                i++;
            return c == '[' && i + 1 < bytes.size && (bytes.data[i + 1] | 0x20) == 's';
        }
    }
    return false;
}

bool vtr_ini_parse(vtr_bytes bytes, vtr_ini *ini, uint32_t *line, vtr_status *status) {
    vtr_utf8 utf8;
    *line = 0;
    if (!vtr_utf8_decode(bytes, &utf8, status))
        return false;
    const size_t size = utf8.text.size;
    if ((ini->text = VTR_NEW(char, size + 1)) && size > 0)
        memcpy(ini->text, utf8.text.data, size);
    free(utf8.storage);
    if (!ini->text)
        return vtr_fail_memory(status);
    cursor c = {ini->text, line, status};
    if (strlen(ini->text) < size)
        return fail(&c, "a scene file is text, but this holds a zero byte");
    if (size > 0 && ini->text[size - 1] == '\x1a') /* DOS's end of file. */
        ini->text[size - 1] = '\0';
    while (c.next) {
        char *text = take_line(&c);
        if (*text && !(*text == '[' ? add_section : add_entry)(&c, ini, text))
            return false;
    }
    return true;
}

void vtr_ini_free(vtr_ini *ini) {
    free(ini->text);
    free(ini->sections.items);
    free(ini->entries.items);
}

void vtr_ini_add_text(vtr_text *out, const char *text) {
    const size_t length = strlen(text);
    if (length > 0 && !strpbrk(text, "\";\r\n\t\xc2") && !strchr(text + 1, '#') && strncmp(text, "# ", 2) != 0 &&
        strcmp(text, "#") != 0 && *text != ' ' && !strchr(" ,", text[length - 1])) {
        vtr_text_add(out, "%s", text);
        return;
    }
    vtr_text_add(out, "\"");
    for (; *text; text++)
        vtr_text_add(out, *text == '"' ? "\"%c" : "%c", *text == '\r' || *text == '\n' ? ' ' : *text);
    vtr_text_add(out, "\"");
}
