/* Asking a scene about its entities, materials and view. None of this needs a device. Matrices are 16 numbers, column
 * by column. For each struct that is filled in, the caller sets `struct_size`. */
#ifndef VITRINE_INSPECT_H
#define VITRINE_INSPECT_H
#include <vitrine/content.h>

/* View space looks along -Z with +Y up. A point at depth d = -z lands on pixel center_px + focal_px * (x, -y) / d, or
 * without the division in a parallel projection. The top left pixel's centre is (0.5, 0.5). */
typedef struct vitrine_view_info {
    uint32_t struct_size;
    uint32_t is_parallel;
    double world_from_view[16], view_from_world[16];
    double focal_px[2], center_px[2];
    double near_m, far_m; /* `far_m` may be infinite. */
    double target_m[3];   /* What the eye looks at, or would circle. */
    double distortion[5]; /* OpenCV's k1, k2, p1, p2 and k3, which bend (x, -y) / d. */
} vitrine_view_info;

/* The view that the settings give a frame of this size. */
VITRINE_API vitrine_result vitrine_scene_view(vitrine_scene *scene, uint32_t width, uint32_t height,
                                              vitrine_view_info *info, vitrine_error *error);

/* Lists the entities directly below `parent`, or with {0} the roots. `*count` is how many there are, of which the first
 * `capacity` are written. */
VITRINE_API vitrine_result vitrine_scene_entities(const vitrine_scene *scene, vitrine_entity parent,
                                                  vitrine_entity *out, uint32_t capacity, uint32_t *count,
                                                  vitrine_error *error);

/* The entity of that name at or below `root`, or with {0} in the whole scene; of several, the one with the lowest id.
 * An error if there is none. */
VITRINE_API vitrine_result vitrine_scene_find(const vitrine_scene *scene, vitrine_entity root, const char *name,
                                              vitrine_entity *out, vitrine_error *error);

typedef struct vitrine_entity_info {
    uint32_t struct_size;
    uint32_t hidden;
    const char *name; /* May be "". It holds whatever the file did, and lives as long as the entity. */
    vitrine_entity parent;
    vitrine_mesh mesh;
    vitrine_material material; /* The one that replaces the mesh's own. */
    uint32_t has_children, has_light, has_camera, has_emitter, has_water;
    uint32_t id;                 /* Its value in a picture of ids. */
    vitrine_transform transform; /* As posed. */
    double world_from_local[16];
    uint32_t instance_id, class_id; /* Its values in pictures of instances and of classes. */
} vitrine_entity_info;

VITRINE_API vitrine_result vitrine_entity_describe(vitrine_scene *scene, vitrine_entity entity,
                                                   vitrine_entity_info *info, vitrine_error *error);
/* Each is an error if the entity has none. */
VITRINE_API vitrine_result vitrine_entity_get_light(const vitrine_scene *scene, vitrine_entity entity,
                                                    vitrine_light_desc *light, vitrine_error *error);
VITRINE_API vitrine_result vitrine_entity_get_camera(const vitrine_scene *scene, vitrine_entity entity,
                                                     vitrine_camera_desc *camera, vitrine_error *error);
/* Lists the materials that it is drawn with, in the way of vitrine_scene_entities. */
VITRINE_API vitrine_result vitrine_entity_materials(const vitrine_scene *scene, vitrine_entity entity,
                                                    vitrine_material *out, uint32_t capacity, uint32_t *count,
                                                    vitrine_error *error);

typedef struct vitrine_property_info {
    uint32_t struct_size;
    uint32_t count;   /* Of numbers; at most 4. */
    const char *name; /* Lives as long as the program. */
    float minimum, maximum;
} vitrine_property_info;

typedef enum vitrine_property_list {
    VITRINE_LIST_MATERIAL = 0,
    VITRINE_LIST_EMITTER = 1,
    VITRINE_LIST_WATER = 2,
    VITRINE_LIST_WEATHER = 3,
    VITRINE_LIST_TEXTURE_SLOTS = 4, /* These two are names alone, with a `count` of 0. */
    VITRINE_LIST_EMITTER_KINDS = 5
} vitrine_property_list;

/* The members of a vitrine_property_list, from index 0 until this gives an error. */
VITRINE_API vitrine_result vitrine_property_describe(uint32_t list, uint32_t index, vitrine_property_info *info,
                                                     vitrine_error *error);
/* The same for VITRINE_LIST_MATERIAL. */
VITRINE_API vitrine_result vitrine_material_property(uint32_t index, vitrine_property_info *info, vitrine_error *error);

/* `count` must be the property's. */
VITRINE_API vitrine_result vitrine_material_get(const vitrine_scene *scene, vitrine_material material,
                                                const char *property, float *values, uint32_t count,
                                                vitrine_error *error);
/* Gives {0} for an empty slot. */
VITRINE_API vitrine_result vitrine_material_get_texture(const vitrine_scene *scene, vitrine_material material,
                                                        const char *slot, vitrine_texture *texture,
                                                        vitrine_error *error);
/* The name may be "", and lives as long as the material. */
VITRINE_API vitrine_result vitrine_material_name(const vitrine_scene *scene, vitrine_material material,
                                                 const char **name, vitrine_error *error);

typedef struct vitrine_hit {
    uint32_t struct_size;
    uint32_t found; /* 0: nothing is there, and the rest is 0. */
    vitrine_entity entity;
    double position_m[3];
    double depth_m;          /* Along the view axis. */
    double normal[3];        /* The triangle's own, on the side that was hit. */
    vitrine_entity instance; /* The model, or other instance, that the entity is part of. */
} vitrine_hit;

/* Finds the nearest triangle that faces the eye at a place in a frame of this size. It sees no holes cut by alpha. */
VITRINE_API vitrine_result vitrine_scene_pick(vitrine_scene *scene, uint32_t width, uint32_t height, double x_px,
                                              double y_px, vitrine_hit *hit, vitrine_error *error);

#endif
