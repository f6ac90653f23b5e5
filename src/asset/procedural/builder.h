/* Collects the triangles of a shape. Check `failed` once, at the end. */
#ifndef VTR_ASSET_BUILDER_H
#define VTR_ASSET_BUILDER_H
#include "asset/procedural/noise.h"
#include "asset/procedural/shape.h"

#define VTR_TURN (2 * VTR_PI)

typedef struct {
    vec3s position, normal, color;
    vec2s uv;
} vtr_shape_vertex;

/* A grid of vertices, or with no columns a lone triangle. */
typedef struct {
    uint32_t first_vertex, columns, rows;
} vtr_shape_piece;

typedef VTR_ARRAY(uint32_t) vtr_shape_indices;

typedef struct {
    const vtr_shape *shape;
    VTR_ARRAY(vtr_shape_vertex) vertices;
    VTR_ARRAY(vtr_shape_piece) pieces;
    uint32_t draws;
    bool has_colors, failed;
} vtr_builder;

/* u and v run from 0 to 1; from the front, u runs right and v up. A normal left at 0 is derived from the neighbours. */
typedef vtr_shape_vertex (*vtr_surface_fn)(const void *context, float u, float v);

/* With `is_closed`, u = 1 meets u = 0. */
void vtr_build_surface(vtr_builder *builder, uint32_t columns, uint32_t rows, bool is_closed, vtr_surface_fn surface,
                       const void *context);
void vtr_build_triangle(vtr_builder *builder, vec3s a, vec3s b, vec3s c, vec3s color);
/* Appends the triangles of all that was built, leaving out what moves it by less than `tolerance`; 0 keeps all. False
 * when memory has run out. */
bool vtr_builder_triangulate(const vtr_builder *builder, float tolerance, vtr_shape_indices *indices);
/* `count` times the shape's detail, and at least 3. */
uint32_t vtr_builder_steps(const vtr_builder *builder, float count);
/* The next of the shape's random numbers. */
float vtr_builder_random(vtr_builder *builder, float low, float high);

/* Of unit length and level: +Z at 0, and +X a quarter turn on. */
static inline vec3s vtr_heading(float angle_rad) {
    return vtr_vec3(sinf(angle_rad), 0, cosf(angle_rad));
}

static inline vec3s vtr_raised(vec3s point, float height) {
    return vtr_vec3(point.x, point.y + height, point.z);
}

void vtr_build_dunes(vtr_builder *builder);
void vtr_build_rock(vtr_builder *builder);
void vtr_build_cactus(vtr_builder *builder);
void vtr_build_palm(vtr_builder *builder);
void vtr_build_tuft(vtr_builder *builder);

#endif
