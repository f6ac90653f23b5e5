#include "asset/procedural/builder.h"

static vec3s derived_normal(const vtr_shape_vertex *grid, uint32_t columns, uint32_t rows, bool is_closed, uint32_t x,
                            uint32_t y) {
    const uint32_t stride = columns + 1;
    const uint32_t left = x > 0 ? x - 1 : is_closed ? columns - 1 : 0, right = x < columns ? x + 1 : is_closed ? 1 : x;
    const vec3s up = glms_vec3_sub(grid[VTR_MIN(y + 1, rows) * stride + x].position,
                                   grid[(y > 0 ? y - 1 : 0) * stride + x].position);
    vec3s across = glms_vec3_sub(grid[y * stride + right].position, grid[y * stride + left].position);
    if (glms_vec3_norm2(across) < 1e-8f * glms_vec3_norm2(up)) { /* A pole: the next row has a width. */
        y = y > 0 ? y - 1 : 1;
        across = glms_vec3_sub(grid[y * stride + right].position, grid[y * stride + left].position);
    }
    const vec3s normal = glms_vec3_cross(across, up);
    const float length = glms_vec3_norm(normal);
    return length > 0 ? glms_vec3_divs(normal, length) : vtr_vec3(0, 1, 0);
}

void vtr_build_surface(vtr_builder *builder, uint32_t columns, uint32_t rows, bool is_closed, vtr_surface_fn surface,
                       const void *context) {
    const uint32_t first = builder->vertices.count, stride = columns + 1, count = stride * (rows + 1);
    if ((builder->failed |= !VTR_RESIZE(&builder->vertices, (size_t)first + count)))
        return;
    vtr_shape_vertex *grid = builder->vertices.items + first;
    for (uint32_t y = 0; y <= rows; y++)
        for (uint32_t x = 0; x <= columns; x++)
            grid[y * stride + x] = surface(context, (float)x / (float)columns, (float)y / (float)rows);
    for (uint32_t i = 0; i < count; i++)
        if (glms_vec3_norm2(grid[i].normal) == 0)
            grid[i].normal = derived_normal(grid, columns, rows, is_closed, i % stride, i / stride);
    builder->failed |= !VTR_APPEND(&builder->pieces, (vtr_shape_piece){first, columns, rows});
}

void vtr_build_triangle(vtr_builder *builder, vec3s a, vec3s b, vec3s c, vec3s color) {
    const vec3s corners[] = {a, b, c};
    const vec3s normal = vtr_vec3_normalize(glms_vec3_cross(glms_vec3_sub(b, a), glms_vec3_sub(c, a)));
    const uint32_t first = builder->vertices.count;
    for (int i = 0; i < 3; i++)
        builder->failed |= !VTR_APPEND(&builder->vertices,
                                       (vtr_shape_vertex){.position = corners[i], .normal = normal, .color = color});
    builder->failed |= !VTR_APPEND(&builder->pieces, (vtr_shape_piece){.first_vertex = first});
}

uint32_t vtr_builder_steps(const vtr_builder *builder, float count) {
    return (uint32_t)fmaxf(roundf(count * builder->shape->detail), 3);
}

float vtr_builder_random(vtr_builder *builder, float low, float high) {
    return glm_lerp(low, high, vtr_random_share((uint32_t)builder->shape->seed, builder->draws++));
}
