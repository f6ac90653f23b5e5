/* What the parts of a 3MF file say, as plain data, and the steps that read it and make a model of it. */
#ifndef VTR_ASSET_3MF_DOCUMENT_H
#define VTR_ASSET_3MF_DOCUMENT_H
#include "asset/3mf/xml.h"
#include "asset/polygons/lexicon.h"
#include "base/arena.h"

typedef enum {
    VTR_3MF_OBJECT,
    VTR_3MF_SWATCHES, /* Base materials, their mixtures, and colours that have display properties. */
    VTR_3MF_COLORS,
    VTR_3MF_COORDINATES,
    VTR_3MF_LAYERS, /* Multiproperties. */
    VTR_3MF_TEXTURE,
    VTR_3MF_FINISHES /* Display properties. */
} vtr_3mf_kind;

enum { VTR_3MF_MOST_LAYERS = 8, VTR_3MF_MOST_FILAMENTS = 64 };

typedef struct {
    vtr_3mf_kind kind;
    uint32_t first, count; /* In the document's list for its kind. */
    uint32_t related;      /* The id of the coordinates' texture, or of the swatches' finishes. */
    uint32_t layer_count, layer_ids[VTR_3MF_MOST_LAYERS];
    bool multiplies[VTR_3MF_MOST_LAYERS];
} vtr_3mf_resource;

typedef struct {
    const char *name; /* May be NULL. */
    vec4s color;      /* Linear. */
    uint32_t material;
} vtr_3mf_swatch;

typedef struct {
    uint32_t indices[VTR_3MF_MOST_LAYERS];
} vtr_3mf_layering;

typedef struct {
    const char *path;
    vtr_sampling sampling;
    bool is_clear_outside[2]; /* The tile style "none". */
    bool is_fetched;
    uint32_t image;
} vtr_3mf_texture;

typedef struct {
    float metallic, roughness, ior; /* An `ior` above 0 makes it translucent. */
    bool has_specular_color;
    vec4s specular_color;
} vtr_3mf_finish;

typedef struct {
    uint32_t group_id; /* VTR_NONE: no properties. */
    uint32_t indices[3];
} vtr_3mf_properties;

typedef struct {
    uint32_t vertices[3]; /* Among the document's positions. */
} vtr_3mf_triangle;

/* A slicer's word on an object, on a component or on a range of triangles. */
typedef struct {
    uint32_t filament; /* From 1; 0 is that of what holds it. */
    bool is_modifier;  /* It steers the slicer, and is not printed. */
} vtr_3mf_role;

typedef struct {
    uint32_t first, last;
    vtr_3mf_role role;
} vtr_3mf_volume;

/* A component or a build item. */
typedef struct {
    uint32_t part, object_id;
    const char *name; /* NULL: the object's. */
    vtr_transform transform;
    vtr_3mf_role role;
} vtr_3mf_placement;

typedef struct {
    uint32_t part;
    const char *name; /* May be NULL. */
    uint32_t first_vertex, vertex_count;
    vtr_3mf_properties properties;
    vtr_3mf_role role;
    VTR_ARRAY(vtr_3mf_triangle) triangles;
    VTR_ARRAY(vtr_3mf_properties) triangle_properties; /* One a triangle, but may end early. */
    VTR_ARRAY(const char *) paint;                     /* Likewise; each may be NULL. */
    VTR_ARRAY(vtr_3mf_volume) volumes;
    VTR_ARRAY(vtr_3mf_placement) components;
} vtr_3mf_object;

typedef struct {
    vtr_zip *zip;
    const vtr_load_options *options;
    vtr_arena arena;                        /* All text. */
    VTR_ARRAY(const vtr_zip_entry *) parts; /* The root first. Reading one adds those that it names. */
    vtr_lexicon part_names, resource_ids;
    double unit_m;

    VTR_ARRAY(vtr_3mf_resource) resources;
    VTR_ARRAY(vtr_3mf_object) objects;
    VTR_ARRAY(vec3s) positions;
    VTR_ARRAY(vtr_3mf_swatch) swatches;
    VTR_ARRAY(vec4s) colors;
    VTR_ARRAY(vec2s) coordinates; /* v runs down the image. */
    VTR_ARRAY(vtr_3mf_layering) layerings;
    VTR_ARRAY(vtr_3mf_texture) textures;
    VTR_ARRAY(vtr_3mf_finish) finishes;
    VTR_ARRAY(vtr_3mf_placement) items;

    vec4s filament_colors[VTR_3MF_MOST_FILAMENTS + 1]; /* Alpha 0: the file does not say. */
} vtr_3mf_document;

#define vtr_3mf_fail(status, ...) vtr_fail(status, VITRINE_ERROR_FORMAT, __VA_ARGS__)

void vtr_3mf_document_free(vtr_3mf_document *document);
/* The number of a part, which is added to those to be read if it is new. */
bool vtr_3mf_require_part(vtr_3mf_document *document, const vtr_zip_entry *entry, uint32_t *part, vtr_status *status);
/* Gives the element's id to a resource whose items will start at `first`. */
bool vtr_3mf_add_resource(vtr_3mf_document *document, uint32_t part, const vtr_xml_element *element, vtr_3mf_kind kind,
                          uint32_t first, vtr_status *status);
/* NULL if the part has none with that id. */
vtr_3mf_resource *vtr_3mf_find_resource(const vtr_3mf_document *document, uint32_t part, uint32_t id);
vtr_3mf_object *vtr_3mf_find_object(const vtr_3mf_document *document, uint32_t part, uint32_t id);
bool vtr_3mf_add_position(vtr_3mf_document *document, vec3s position, vtr_status *status);
/* A copy that lives as long as the document, shortened if it is very long. NULL and "" give NULL. */
bool vtr_3mf_keep_name(vtr_3mf_document *document, const char *name, const char **kept, vtr_status *status);
/* "#RRGGBB" or "#RRGGBBAA" in sRGB, to linear. False, and `color` stays, if it is neither. */
bool vtr_3mf_parse_color(const char *text, vec4s *color);

bool vtr_3mf_read_part(vtr_3mf_document *document, uint32_t part, vtr_status *status);

/* The constituents of the composite materials that are being read. */
typedef struct {
    uint32_t count, swatches[32];
} vtr_3mf_mixture;

/* Takes a child of <resources> other than an object, or a child of that. */
bool vtr_3mf_read_property(vtr_3mf_document *document, uint32_t part, const vtr_xml_element *element,
                           vtr_3mf_mixture *mixture, vtr_status *status);
/* Adds the triangles of a strut of a beam lattice. */
bool vtr_3mf_add_beam(vtr_3mf_document *document, vtr_3mf_object *object, const uint32_t ends[2], const float radii[2],
                      bool has_caps, vtr_status *status);
/* Settings that cannot be read give a warning. */
bool vtr_3mf_read_slicer_settings(vtr_3mf_document *document, vtr_status *status);

bool vtr_3mf_build(vtr_3mf_document *document, vtr_model *model, vtr_status *status);

#endif
