/* Meshes, textures, materials and entities made from memory. All may change between frames. */
#ifndef VITRINE_CONTENT_H
#define VITRINE_CONTENT_H
#include <vitrine/core.h>

typedef enum vitrine_topology { VITRINE_TRIANGLES = 0, VITRINE_LINES = 1, VITRINE_POINTS = 2 } vitrine_topology;

typedef struct vitrine_mesh_desc {
    uint32_t struct_size;
    uint32_t topology; /* vitrine_topology. Triangles face the side from which they run anticlockwise. */
    uint32_t vertex_count, index_count;
    const float *positions_m; /* 3 a vertex. */
    const float *normals;     /* 3 a vertex. NULL: flat shading. */
    const float *uvs;         /* 2 a vertex, (0, 0) at the top left. May be NULL. */
    const float *colors;      /* 4 a vertex. May be NULL. */
    const uint32_t *indices;  /* NULL: the vertices in order. */
} vitrine_mesh_desc;
#define VITRINE_MESH_DESC(...) (&(vitrine_mesh_desc){.struct_size = sizeof(vitrine_mesh_desc), __VA_ARGS__})

VITRINE_API vitrine_result vitrine_mesh_create(vitrine_scene *scene, const vitrine_mesh_desc *desc, vitrine_mesh *out,
                                               vitrine_error *error);
/* Replaces its geometry, quickly enough for every frame, and so without levels of detail. A model's mesh cannot be
 * replaced. On failure it is unchanged. */
VITRINE_API vitrine_result vitrine_mesh_update(vitrine_scene *scene, vitrine_mesh mesh, const vitrine_mesh_desc *desc,
                                               vitrine_error *error);
/* Entities that showed it are left without a mesh. */
VITRINE_API vitrine_result vitrine_mesh_destroy(vitrine_scene *scene, vitrine_mesh mesh, vitrine_error *error);

typedef struct vitrine_texture_desc {
    uint32_t struct_size;
    uint32_t width, height;
    uint32_t row_bytes;   /* 0: 4 * width. */
    const uint8_t *rgba8; /* Top row first. Colour slots of a material read it as sRGB, the others as linear. */
} vitrine_texture_desc;
#define VITRINE_TEXTURE_DESC(...) (&(vitrine_texture_desc){.struct_size = sizeof(vitrine_texture_desc), __VA_ARGS__})

VITRINE_API vitrine_result vitrine_texture_create(vitrine_scene *scene, const vitrine_texture_desc *desc,
                                                  vitrine_texture *out, vitrine_error *error);
/* Replaces its pixels; the size may differ. On failure it is unchanged. */
VITRINE_API vitrine_result vitrine_texture_update(vitrine_scene *scene, vitrine_texture texture,
                                                  const vitrine_texture_desc *desc, vitrine_error *error);
/* Materials that used it are left without a texture in that slot. */
VITRINE_API vitrine_result vitrine_texture_destroy(vitrine_scene *scene, vitrine_texture texture, vitrine_error *error);

/* A new material is a white, opaque, one-sided dielectric of roughness 1. docs/materials.md lists the names of its
 * properties and texture slots. */
VITRINE_API vitrine_result vitrine_material_create(vitrine_scene *scene, vitrine_material *out, vitrine_error *error);
VITRINE_API vitrine_result vitrine_material_set(vitrine_scene *scene, vitrine_material material, const char *property,
                                                const float *values, uint32_t count, vitrine_error *error);
VITRINE_API vitrine_result vitrine_material_set_texture(vitrine_scene *scene, vitrine_material material,
                                                        const char *slot, vitrine_texture texture,
                                                        vitrine_error *error);
/* What used it is left with the default material. */
VITRINE_API vitrine_result vitrine_material_destroy(vitrine_scene *scene, vitrine_material material,
                                                    vitrine_error *error);

/* Relative to the parent: scale, then rotation, then translation. */
typedef struct vitrine_transform {
    double translation_m[3];
    double rotation_xyzw[4]; /* A quaternion. All 0: none. */
    double scale[3];         /* All 0: 1, 1, 1. */
} vitrine_transform;

typedef struct vitrine_entity_desc {
    uint32_t struct_size;
    uint32_t hidden; /* Not 0: neither it nor what is below it shows or shines. */
    const char *name;
    vitrine_entity parent;
    vitrine_mesh mesh;
    vitrine_material material; /* Replaces the mesh's own. */
    vitrine_transform transform;
} vitrine_entity_desc;
#define VITRINE_ENTITY_DESC(...) (&(vitrine_entity_desc){.struct_size = sizeof(vitrine_entity_desc), __VA_ARGS__})

/* `out` may be NULL. */
VITRINE_API vitrine_result vitrine_entity_create(vitrine_scene *scene, const vitrine_entity_desc *desc,
                                                 vitrine_entity *out, vitrine_error *error);
/* Destroys what is below it too. Meshes, materials and textures stay until vitrine_scene_prune. */
VITRINE_API vitrine_result vitrine_entity_destroy(vitrine_scene *scene, vitrine_entity entity, vitrine_error *error);
/* While an animation or a climate moves the entity, that wins. */
VITRINE_API vitrine_result vitrine_entity_set_transform(vitrine_scene *scene, vitrine_entity entity,
                                                        const vitrine_transform *transform, vitrine_error *error);
/* Its transform stays, relative to the new parent. {0} makes it a root. A model's root can move; its nodes cannot. */
VITRINE_API vitrine_result vitrine_entity_set_parent(vitrine_scene *scene, vitrine_entity entity, vitrine_entity parent,
                                                     vitrine_error *error);
VITRINE_API vitrine_result vitrine_entity_set_hidden(vitrine_scene *scene, vitrine_entity entity, uint32_t hidden,
                                                     vitrine_error *error);
/* Either may be {0}, as in vitrine_entity_desc. A mesh's joints and morph targets must fit the entity's. */
VITRINE_API vitrine_result vitrine_entity_set_mesh(vitrine_scene *scene, vitrine_entity entity, vitrine_mesh mesh,
                                                   vitrine_material material, vitrine_error *error);

typedef enum vitrine_light_kind {
    VITRINE_LIGHT_POINT = 0,
    VITRINE_LIGHT_SPOT = 1,
    VITRINE_LIGHT_SUN = 2,
    VITRINE_LIGHT_RECTANGLE = 3,
    VITRINE_LIGHT_DISC = 4
} vitrine_light_kind;

/* All but points shine along their entity's -Z. Rectangles and discs lie in its XY plane, centred on it, and shine to
 * that side alone; the camera does not see them. The entity's scale does not change a light. */
typedef struct vitrine_light_desc {
    uint32_t struct_size;
    uint32_t kind;        /* vitrine_light_kind */
    float color[3];       /* All 0: white. */
    float intensity;      /* Candela; lux for a sun; nits for a rectangle or disc. */
    float range_m;        /* 0: unlimited. Many lights are fast only if they have one. */
    float inner_cone_rad; /* From the axis. */
    float outer_cone_rad; /* 0: a quarter of pi. */
    float width_m;        /* A rectangle's, along X. 0: one metre. */
    float height_m;       /* A rectangle's, along Y. 0: one metre. */
    float radius_m;       /* A disc's. 0: half a metre. */
} vitrine_light_desc;
#define VITRINE_LIGHT_DESC(...) (&(vitrine_light_desc){.struct_size = sizeof(vitrine_light_desc), __VA_ARGS__})

/* NULL takes the entity's light away. */
VITRINE_API vitrine_result vitrine_entity_set_light(vitrine_scene *scene, vitrine_entity entity,
                                                    const vitrine_light_desc *desc, vitrine_error *error);

/* A camera looks along its entity's -Z with +Y up. The setting `camera` chooses among a scene's cameras. */
typedef struct vitrine_camera_desc {
    uint32_t struct_size;
    float vertical_fov_rad;      /* 0: a quarter of pi. */
    float orthographic_height_m; /* Not 0: a parallel projection that shows this much. */
    float near_m;                /* 0: follows the scene. */
    float far_m;                 /* 0: unlimited. */
} vitrine_camera_desc;
#define VITRINE_CAMERA_DESC(...) (&(vitrine_camera_desc){.struct_size = sizeof(vitrine_camera_desc), __VA_ARGS__})

/* NULL takes the entity's camera away. */
VITRINE_API vitrine_result vitrine_entity_set_camera(vitrine_scene *scene, vitrine_entity entity,
                                                     const vitrine_camera_desc *desc, vitrine_error *error);

#endif
