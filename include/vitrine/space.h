/* Poses, aiming, bounds and rays. Matrices are 16 numbers, column by column. None of this needs a device. */
#ifndef VITRINE_SPACE_H
#define VITRINE_SPACE_H
#include <vitrine/inspect.h>

/* Stands at `eye_m` with -Z towards `target_m`, as cameras and lights face. `up` may be NULL, for +Y. */
VITRINE_API vitrine_result vitrine_transform_look_at(const double eye_m[3], const double target_m[3],
                                                     const double up[3], vitrine_transform *out, vitrine_error *error);
/* An error if the matrix shears, flattens or projects. */
VITRINE_API vitrine_result vitrine_transform_from_matrix(const double matrix[16], vitrine_transform *out,
                                                         vitrine_error *error);

typedef enum vitrine_axes {
    VITRINE_AXES_OPENGL = 0, /* X right, Y up, looking along -Z: as in glTF, Blender and NeRF. */
    VITRINE_AXES_OPENCV = 1  /* X right, Y down, looking along +Z: as in COLMAP and BOP. */
} vitrine_axes;

/* Both put the eye somewhere, by giving the setting `camera.pose` a value. The lens is left to the other settings. */
VITRINE_API vitrine_result vitrine_scene_set_pose(vitrine_scene *scene, const double world_from_camera[16],
                                                  uint32_t axes, vitrine_error *error);
VITRINE_API vitrine_result vitrine_scene_look_at(vitrine_scene *scene, const double eye_m[3], const double target_m[3],
                                                 const double up[3], vitrine_error *error);

typedef enum vitrine_space {
    VITRINE_SPACE_WORLD = 0,
    VITRINE_SPACE_ENTITY = 1 /* Its own, so that its transform makes no difference. */
} vitrine_space;

/* The least and greatest corners round the posed vertices at and below an entity; all 0 if there are none. What is
 * hidden below it is left out, but it may be hidden itself. */
VITRINE_API vitrine_result vitrine_entity_bounds(vitrine_scene *scene, vitrine_entity entity, uint32_t space,
                                                 double min_m[3], double max_m[3], vitrine_error *error);

typedef struct vitrine_ray_desc {
    uint32_t struct_size;
    uint32_t hits_backs; /* Not 0: the backs of one-sided surfaces stop it too. */
    double origin_m[3];
    double direction[3];    /* Of any length but 0. */
    double reach_m;         /* 0: unlimited. */
    vitrine_entity within;  /* Not {0}: only this and what is below it can be hit. */
    vitrine_entity ignored; /* This and what is below it cannot. */
} vitrine_ray_desc;
#define VITRINE_RAY_DESC(...) (&(vitrine_ray_desc){.struct_size = sizeof(vitrine_ray_desc), __VA_ARGS__})

/* Finds the first triangle along a ray, as vitrine_scene_pick does. The hit's `depth_m` is the distance. It tests the
 * bounds of every entity, so it suits hundreds of rays a frame, not millions. */
VITRINE_API vitrine_result vitrine_scene_cast_ray(vitrine_scene *scene, const vitrine_ray_desc *ray, vitrine_hit *hit,
                                                  vitrine_error *error);

#endif
