#include "asset/import/import.h"
#include "asset/polygons/scan.h"

enum { HEAD_BYTES = 16384 }; /* Comments and headers may come before what tells. */

static bool head_holds(vtr_bytes text, const char *mark) {
    return text.size > 0 && memmem(text.data, VTR_MIN(text.size, (size_t)HEAD_BYTES), mark, strlen(mark));
}

/* The text from its first word on. */
static vtr_bytes trimmed(vtr_bytes text) {
    vtr_scan scan = vtr_scan_of(text);
    vtr_scan_next(&scan);
    return (vtr_bytes){(const uint8_t *)scan.at, vtr_scan_size(scan)};
}

/* The main chunk, whose first child is the version or the editor's data. */
bool vtr_3ds_recognise(vtr_bytes bytes) {
    return bytes.size >= 16 && vtr_starts_with(bytes, "MM") &&
           (memcmp(bytes.data + 6, "\2\0\n\0\0\0", 6) == 0 || memcmp(bytes.data + 6, "==", 2) == 0);
}

bool vtr_collada_recognise(vtr_bytes text) {
    return vtr_starts_with(trimmed(text), "<") && head_holds(text, "<COLLADA");
}

bool vtr_fbx_recognise_text(vtr_bytes text) {
    return vtr_starts_with(text, "; FBX ") || vtr_starts_with(trimmed(text), "FBXHeaderExtension:") ||
           (vtr_starts_with(trimmed(text), ";") && head_holds(text, "\nFBXHeaderExtension:"));
}

/* Punched cards: column 73 has the section's letter, and the first card's number is 1. */
bool vtr_iges_recognise(vtr_bytes text) {
    if (text.size < 80 || text.data[72] != 'S' || text.data[79] != '1')
        return false;
    for (size_t column = 73; column < 79; column++)
        if (text.data[column] != ' ' && text.data[column] != '0')
            return false;
    return true;
}

bool vtr_off_recognise(vtr_bytes text) {
    vtr_scan scan = vtr_scan_of((vtr_bytes){text.data, VTR_MIN(text.size, (size_t)HEAD_BYTES)});
    while (vtr_scan_next(&scan) && *scan.at == '#')
        vtr_scan_line(&scan);
    while (scan.at < scan.end && *scan.at && strchr("STCN4n", *scan.at))
        scan.at++;
    return vtr_scan_size(scan) > 3 && memcmp(scan.at, "OFF", 3) == 0 && scan.at[3] < 'A';
}

static bool is_exchange_structure(vtr_bytes text) {
    return vtr_starts_with(trimmed(text), "ISO-10303-21");
}

bool vtr_ifc_recognise(vtr_bytes text) {
    return is_exchange_structure(text) && (head_holds(text, "('IFC2") || head_holds(text, "('IFC4"));
}

bool vtr_step_recognise(vtr_bytes text) {
    return is_exchange_structure(text) && !vtr_ifc_recognise(text);
}
