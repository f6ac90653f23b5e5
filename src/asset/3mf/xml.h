/* An XML file of a zip archive as a stream of elements. Names lose their prefixes, since slicers use some that they
 * never declare. */
#ifndef VTR_ASSET_3MF_XML_H
#define VTR_ASSET_3MF_XML_H
#include "asset/archive/zip.h"

typedef struct {
    const char *name;
    const char *parent;      /* Its name; "" above the root. */
    const char **attributes; /* Names and values in turn, then NULL. */
} vtr_xml_element;

typedef struct {
    bool (*open)(void *user, const vtr_xml_element *element, vtr_status *status);
    /* May be NULL. `text` is the start of what the element held after its last child. */
    void (*close)(void *user, const char *name, const char *text);
    void *user;
} vtr_xml_visitor;

/* A failure names the file and the line. */
bool vtr_xml_read(vtr_zip *zip, const vtr_zip_entry *entry, const vtr_xml_visitor *visitor, vtr_status *status);

static inline bool vtr_xml_is(const vtr_xml_element *element, const char *parent, const char *name) {
    return strcmp(element->name, name) == 0 && strcmp(element->parent, parent) == 0;
}

const char *vtr_xml_text(const vtr_xml_element *element, const char *name, const char *fallback);
/* These give `fallback` also for what is no such number. */
uint32_t vtr_xml_index(const vtr_xml_element *element, const char *name, uint32_t fallback);
float vtr_xml_float(const vtr_xml_element *element, const char *name, float fallback);
/* Reads up to `most` numbers between blanks, and returns how many. */
uint32_t vtr_xml_numbers(const vtr_xml_element *element, const char *name, double *values, uint32_t most);

#endif
