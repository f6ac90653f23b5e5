#include "asset/3mf/xml.h"
#include "asset/limits.h"
#include "asset/polygons/scan.h"
#include "base/file.h"
#include <expat.h>

enum { NAME_BYTES = 40, TEXT_BYTES = 32, CHUNK_BYTES = 1 << 24 };

typedef struct {
    XML_Parser parser;
    const vtr_xml_visitor *visitor;
    vtr_status *status;
    uint32_t depth;
    char names[VTR_MAX_XML_DEPTH + 1][NAME_BYTES];
    char text[TEXT_BYTES];
    size_t text_length;
} reader;

/* Newer Expat deprecates this for a 64-bit call that older ones lack. Where long has 64 bits, it is as wide. */
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
static unsigned long line_number(XML_Parser parser) {
    return (unsigned long)XML_GetCurrentLineNumber(parser);
}
#pragma GCC diagnostic pop

static const char *local_name(const char *name) {
    for (const char *at = name; *at; at++)
        if (*at == ':')
            return at + 1;
    return name;
}

static void open_element(void *user, const char *name, const char **attributes) {
    reader *r = user;
    if (r->depth == VTR_MAX_XML_DEPTH)
        vtr_status_set(r->status, VITRINE_ERROR_UNSUPPORTED, "elements are nested deeper than the limit of %d",
                       VTR_MAX_XML_DEPTH);
    const vtr_xml_element element = {local_name(name), r->names[r->depth], attributes};
    if (r->status->code != VITRINE_OK || !r->visitor->open(r->visitor->user, &element, r->status)) {
        XML_StopParser(r->parser, XML_FALSE);
        return;
    }
    const size_t length = strnlen(element.name, NAME_BYTES - 1);
    char *kept = memcpy(r->names[++r->depth], element.name, length);
    kept[length] = '\0';
    r->text_length = 0;
}

static void close_element(void *user, const char *name) {
    reader *r = user;
    if (r->status->code != VITRINE_OK)
        return;
    r->text[r->text_length] = '\0';
    if (r->visitor->close)
        r->visitor->close(r->visitor->user, local_name(name), r->text);
    r->text_length = 0;
    r->depth--;
}

static void keep_text(void *user, const char *text, int length) {
    reader *r = user;
    const size_t kept = VTR_MIN((size_t)length, TEXT_BYTES - 1 - r->text_length);
    memcpy(r->text + r->text_length, text, kept);
    r->text_length += kept;
}

/* Its entities could unfold without bound, or name other files. */
static void refuse_doctype(void *user, const char *name, const char *system, const char *public, int has_subset) {
    (void)name, (void)system, (void)public, (void)has_subset;
    reader *r = user;
    vtr_status_set(r->status, VITRINE_ERROR_FORMAT, "3MF does not allow a DOCTYPE");
    XML_StopParser(r->parser, XML_FALSE);
}

static bool feed(reader *r, vtr_bytes rest) {
    XML_SetUserData(r->parser, r);
    XML_SetElementHandler(r->parser, open_element, close_element);
    XML_SetCharacterDataHandler(r->parser, r->visitor->close ? keep_text : NULL);
    XML_SetStartDoctypeDeclHandler(r->parser, refuse_doctype);
    for (bool is_last = false; !is_last;) {
        const size_t size = VTR_MIN(rest.size, (size_t)CHUNK_BYTES);
        is_last = size == rest.size;
        if (XML_Parse(r->parser, (const char *)rest.data, (int)size, is_last) != XML_STATUS_OK)
            return false;
        rest = (vtr_bytes){rest.data + size, rest.size - size};
    }
    return true;
}

static bool parse(vtr_bytes bytes, const vtr_xml_visitor *visitor, vtr_status *status) {
    reader r = {.parser = XML_ParserCreate(NULL), .visitor = visitor, .status = status};
    if (!r.parser)
        return vtr_fail_memory(status);
    const bool ok = feed(&r, bytes);
    if (!ok) {
        const enum XML_Error error = XML_GetErrorCode(r.parser);
        const bool is_cut = error == XML_ERROR_NO_ELEMENTS || error == XML_ERROR_UNCLOSED_TOKEN;
        vtr_status_set(status, error == XML_ERROR_NO_MEMORY ? VITRINE_ERROR_MEMORY : VITRINE_ERROR_FORMAT, "XML: %s",
                       is_cut ? "the file is cut short" : XML_ErrorString(error));
        vtr_status_locate(status, "line %lu", line_number(r.parser));
    }
    XML_ParserFree(r.parser);
    return ok;
}

bool vtr_xml_read(vtr_zip *zip, const vtr_zip_entry *entry, const vtr_xml_visitor *visitor, vtr_status *status) {
    vtr_bytes bytes;
    const bool ok = vtr_zip_read(zip, entry, &bytes, status) && parse(bytes, visitor, status);
    vtr_bytes_free(&bytes);
    return ok || vtr_fail_in(status, "%s", entry->name);
}

static inline bool is_named(const char *attribute, const char *name) {
    const char *wanted = name;
    for (; *attribute; attribute++) {
        if (*attribute == ':')
            wanted = name;
        else
            wanted = wanted && *wanted == *attribute ? wanted + 1 : NULL;
    }
    return wanted && *wanted == '\0';
}

const char *vtr_xml_text(const vtr_xml_element *element, const char *name, const char *fallback) {
    for (const char **attribute = element->attributes; *attribute; attribute += 2)
        if (is_named(attribute[0], name))
            return attribute[1];
    return fallback;
}

static vtr_scan scan_of(const vtr_xml_element *element, const char *name) {
    const char *text = vtr_xml_text(element, name, "");
    return (vtr_scan){text, text + strlen(text)};
}

uint32_t vtr_xml_index(const vtr_xml_element *element, const char *name, uint32_t fallback) {
    vtr_scan scan = scan_of(element, name);
    int64_t value;
    const bool is_whole = vtr_scan_next(&scan) && vtr_scan_integer(&scan, &value) && !vtr_scan_next(&scan);
    return is_whole && value >= 0 && value < VTR_NONE ? (uint32_t)value : fallback;
}

uint32_t vtr_xml_numbers(const vtr_xml_element *element, const char *name, double *values, uint32_t most) {
    vtr_scan scan = scan_of(element, name);
    uint32_t count = 0;
    while (count < most && vtr_scan_next(&scan) && vtr_scan_number(&scan, &values[count]))
        count++;
    return count;
}

float vtr_xml_float(const vtr_xml_element *element, const char *name, float fallback) {
    double value;
    return vtr_xml_numbers(element, name, &value, 1) == 1 && fabs(value) <= FLT_MAX ? (float)value : fallback;
}
