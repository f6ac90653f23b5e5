#include "glb.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LIST_COUNT = GLB_FILES + 1 };

typedef struct {
    FILE *stream;
    char *data;
    size_t size;
    uint32_t count;
} buffer;

typedef struct {
    char *name;
    double columns[16];
    bool has_matrix;
    uint32_t parent, mesh, skin, first_child, next_sibling;
} node_record;

static struct {
    buffer lists[LIST_COUNT], binary;
    node_record *nodes;
    uint32_t node_count, node_capacity;
} document;

static FILE *stream_of(buffer *b) {
    if (!b->stream)
        b->stream = open_memstream(&b->data, &b->size);
    return b->stream;
}

FILE *glb_add(glb_list list, uint32_t *index) {
    buffer *b = &document.lists[list];
    if (index)
        *index = b->count;
    fputs(b->count++ > 0 ? "," : "", stream_of(b));
    return b->stream;
}

/* 0 if no well-formed character of several bytes starts there. */
static size_t utf8_length(const unsigned char *text) {
    const size_t length = text[0] > 0xf4 ? 0 : text[0] >= 0xf0 ? 4 : text[0] >= 0xe0 ? 3 : text[0] >= 0xc2 ? 2 : 0;
    for (size_t i = 1; i < length; i++)
        if ((text[i] & 0xc0) != 0x80)
            return 0;
    return length;
}

void glb_print_text(FILE *out, const char *text) {
    fputc('"', out);
    for (const unsigned char *at = (const unsigned char *)text; *at;) {
        const size_t length = utf8_length(at);
        if (length > 0)
            at += fwrite(at, 1, length, out);
        else if (*at < ' ' || *at > '~' || *at == '"' || *at == '\\')
            fprintf(out, "\\u%04x", *at++);
        else
            fputc(*at++, out);
    }
    fputc('"', out);
}

void glb_print_numbers(FILE *out, const float *values, uint32_t count) {
    fputc('[', out);
    for (uint32_t i = 0; i < count; i++)
        fprintf(out, "%s%.9g", i > 0 ? "," : "", isfinite(values[i]) ? values[i] : 0);
    fputc(']', out);
}

static void pad(FILE *out, char filler) {
    while (ftell(out) % 4 != 0)
        fputc(filler, out);
}

static void print_range(FILE *out, const void *data, size_t size) {
    FILE *binary = stream_of(&document.binary);
    fprintf(out, "\"byteOffset\":%ld,\"byteLength\":%zu}", ftell(binary), size);
    fwrite(data, 1, size, binary);
    pad(binary, 0);
}

/* glTF asks for them of positions and times. */
static void print_bounds(FILE *out, const float *values, uint32_t count, uint32_t width) {
    float low[3] = {INFINITY, INFINITY, INFINITY}, high[3] = {-INFINITY, -INFINITY, -INFINITY};
    for (const float *element = values; element < values + (size_t)count * width; element += width) {
        for (uint32_t k = 0; k < width; k++) {
            low[k] = element[k] < low[k] ? element[k] : low[k];
            high[k] = element[k] > high[k] ? element[k] : high[k];
        }
    }
    fputs(",\"min\":", out);
    glb_print_numbers(out, low, width);
    fputs(",\"max\":", out);
    glb_print_numbers(out, high, width);
}

uint32_t glb_add_accessor(const void *data, uint32_t count, glb_type type, uint32_t width) {
    static const char *const shapes[] = {[1] = "SCALAR", [2] = "VEC2", [3] = "VEC3", [4] = "VEC4", [16] = "MAT4"};
    uint32_t view, accessor;
    FILE *out = glb_add(GLB_VIEWS, &view);
    fputs("{\"buffer\":0,", out);
    print_range(out, data, (size_t)count * width * (type == GLB_UINT16 ? 2 : 4));
    out = glb_add(GLB_ACCESSORS, &accessor);
    fprintf(out, "{\"bufferView\":%u,\"count\":%u,\"componentType\":%d,\"type\":\"%s\"", view, count, type,
            shapes[width]);
    if (type == GLB_FLOAT && (width == 1 || width == 3))
        print_bounds(out, data, count, width);
    fputc('}', out);
    return accessor;
}

void glb_add_file(const char *name, const void *data, size_t size) {
    FILE *out = glb_add(GLB_FILES, NULL);
    fputs("{\"name\":", out);
    glb_print_text(out, name);
    fputc(',', out);
    print_range(out, data, size);
}

uint32_t glb_add_unstated_material(bool under_colors) {
    static uint32_t made[2] = {NONE, NONE};
    if (made[under_colors] == NONE)
        fprintf(glb_add(GLB_MATERIALS, &made[under_colors]), "{\"extras\":{\"unstated\":true,\"underColors\":%s}}",
                under_colors ? "true" : "false");
    return made[under_colors];
}

uint32_t glb_add_node(const glb_node *node) {
    if (document.node_count == document.node_capacity) {
        document.node_capacity = 2 * document.node_capacity + 16;
        node_record *grown = realloc(document.nodes, document.node_capacity * sizeof *grown);
        document.nodes = grown;
    }
    node_record *record = &document.nodes[document.node_count];
    *record = (node_record){.name = node->name && node->name[0] ? strdup(node->name) : NULL,
                            .has_matrix = node->columns != NULL,
                            .parent = node->parent,
                            .mesh = node->mesh,
                            .skin = NONE,
                            .first_child = NONE};
    if (node->columns)
        memcpy(record->columns, node->columns, sizeof record->columns);
    return document.node_count++;
}

void glb_set_skin(uint32_t node, uint32_t skin) {
    document.nodes[node].skin = skin;
}

/* Returns the first root. */
static uint32_t link_siblings(void) {
    uint32_t first_root = NONE;
    for (uint32_t i = document.node_count; i-- > 0;) {
        node_record *node = &document.nodes[i];
        uint32_t *first = node->parent == NONE ? &first_root : &document.nodes[node->parent].first_child;
        node->next_sibling = *first;
        *first = i;
    }
    return first_root;
}

static void print_siblings(FILE *out, uint32_t first) {
    fputc('[', out);
    for (uint32_t i = first; i != NONE; i = document.nodes[i].next_sibling)
        fprintf(out, "%s%u", i == first ? "" : ",", i);
    fputc(']', out);
}

static void print_node(FILE *out, const node_record *node) {
    fputs("{\"matrix\":[", out);
    for (int i = 0; i < 16; i++) {
        const bool is_usable = node->has_matrix && isfinite(node->columns[i]);
        fprintf(out, "%s%.15g", i > 0 ? "," : "", is_usable ? node->columns[i] : i % 5 == 0);
    }
    fputc(']', out);
    if (node->name) {
        fputs(",\"name\":", out);
        glb_print_text(out, node->name);
    }
    if (node->mesh != NONE)
        fprintf(out, ",\"mesh\":%u", node->mesh);
    if (node->skin != NONE)
        fprintf(out, ",\"skin\":%u", node->skin);
    if (node->first_child != NONE) {
        fputs(",\"children\":", out);
        print_siblings(out, node->first_child);
    }
    fputc('}', out);
}

static void print_document(FILE *out) {
    static const char *const openings[] = {
        [GLB_MESHES] = "\"meshes\":",          [GLB_MATERIALS] = "\"materials\":", [GLB_SKINS] = "\"skins\":",
        [GLB_ANIMATIONS] = "\"animations\":",  [GLB_ACCESSORS] = "\"accessors\":", [GLB_VIEWS] = "\"bufferViews\":",
        [GLB_FILES] = "\"extras\":{\"files\":"};
    fprintf(out, "{\"asset\":{\"version\":\"2.0\"},\"buffers\":[{\"byteLength\":%zu}],", document.binary.size);
    fputs("\"scene\":0,\"scenes\":[{\"nodes\":", out);
    print_siblings(out, link_siblings());
    fputs("}],\"nodes\":[", out);
    for (uint32_t i = 0; i < document.node_count; i++) {
        fputs(i > 0 ? "," : "", out);
        print_node(out, &document.nodes[i]);
    }
    fputc(']', out);
    for (int i = 0; i < LIST_COUNT; i++) {
        buffer *list = &document.lists[i];
        if (list->count > 0 && fflush(list->stream) == 0)
            fprintf(out, ",%s[%s]%s", openings[i], list->data, i == GLB_FILES ? "}" : "");
    }
    fputc('}', out);
    pad(out, ' ');
}

static void write_chunk(FILE *output, const char type[4], const buffer *content) {
    fwrite(&(uint32_t){(uint32_t)content->size}, 4, 1, output);
    fwrite(type, 4, 1, output);
    fwrite(content->data, 1, content->size, output);
}

void glb_write(FILE *output) {
    bool has_geometry = false;
    for (uint32_t i = 0; i < document.node_count; i++)
        has_geometry |= document.nodes[i].mesh != NONE;
    if (!has_geometry)
        refuse("it holds no geometry");
    buffer json = {0};
    fflush(stream_of(&document.binary));
    print_document(stream_of(&json));
    fflush(json.stream);
    const size_t total = 28 + json.size + document.binary.size;
    if (total > UINT32_MAX)
        refuse("the model takes more than the 4 GiB that GLB can hold");
    fputs("glTF", output);
    fwrite((uint32_t[]){2, (uint32_t)total}, 4, 2, output);
    write_chunk(output, "JSON", &json);
    write_chunk(output, "BIN", &document.binary);
    if (fflush(output) != 0 || ferror(output))
        refuse("the helper cannot write its output");
}
