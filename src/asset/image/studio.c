/* The built-in environment: a grey cyclorama with soft boxes, laid out for the default three-quarter view. A white
 * surface that faces that view reflects about 0.9, so white models keep their shape under the tone curve. */
#include "asset/image/image.h"
#include "base/maths.h"

enum { STUDIO_WIDTH = 256, STUDIO_HEIGHT = 128 };

typedef struct {
    vec3s direction;
    float half_width, half_height; /* Tangents of the angles. */
    vec3s nits;
} soft_box;

static const soft_box soft_boxes[] = {
    {{{-0.42f, 0.62f, 0.66f}}, 0.42f, 0.32f, {{6.6f, 6.4f, 6.1f}}}, /* Key, high on the left. */
    {{{0.93f, 0.26f, 0.22f}}, 0.26f, 0.48f, {{1.6f, 1.7f, 1.8f}}},  /* Fill, on the right. */
    {{{0.28f, 0.55f, -0.79f}}, 0.14f, 0.36f, {{4.9f, 5.0f, 5.2f}}}, /* Rims, behind. */
    {{{-0.86f, 0.46f, -0.22f}}, 0.12f, 0.34f, {{3.5f, 3.5f, 3.5f}}},
    {{{0.0f, 1.0f, 0.0f}}, 0.40f, 0.40f, {{0.6f, 0.6f, 0.6f}}}, /* Overhead. */
};

static float soft_edge(float offset, float half_size) {
    return 1 - glm_smoothstep(half_size - 0.05f, half_size + 0.05f, fabsf(offset));
}

static vec3s studio_nits(vec3s direction, const mat4s *box_frames) {
    float grey =
        0.22f + 0.16f * glm_smoothstep(-0.95f, 0.05f, direction.y) - 0.24f * glm_smoothstep(0.05f, 0.75f, direction.y);
    vec3s nits = vtr_vec3(grey, grey, 1.02f * grey);
    for (uint32_t i = 0; i < VTR_COUNT(soft_boxes); i++) {
        const float ahead = -glms_vec3_dot(direction, glms_vec3(box_frames[i].col[2]));
        if (ahead < 0.5f)
            continue;
        const float x = glms_vec3_dot(direction, glms_vec3(box_frames[i].col[0])) / ahead;
        const float y = glms_vec3_dot(direction, glms_vec3(box_frames[i].col[1])) / ahead;
        const float cover = soft_edge(x, soft_boxes[i].half_width) * soft_edge(y, soft_boxes[i].half_height);
        nits = glms_vec3_muladds(soft_boxes[i].nits, cover * ahead * ahead, nits);
    }
    return nits;
}

bool vtr_panorama_studio(vtr_panorama *panorama, vtr_status *status) {
    if (!vtr_panorama_allocate(panorama, STUDIO_WIDTH, STUDIO_HEIGHT, status))
        return false;
    mat4s box_frames[VTR_COUNT(soft_boxes)];
    for (uint32_t i = 0; i < VTR_COUNT(soft_boxes); i++)
        box_frames[i] = vtr_matrix_facing(vtr_vec3(0, 0, 0), soft_boxes[i].direction, vtr_vec3(0, 1, 0));
    for (size_t y = 0; y < STUDIO_HEIGHT; y++) {
        const float polar = ((float)y + 0.5f) / STUDIO_HEIGHT * VTR_PI, ring = sinf(polar), up = cosf(polar);
        for (size_t x = 0; x < STUDIO_WIDTH; x++) {
            const float around = (((float)x + 0.5f) / STUDIO_WIDTH - 0.5f) * 2 * VTR_PI;
            const vec3s nits = studio_nits(vtr_vec3(ring * cosf(around), up, ring * sinf(around)), box_frames);
            memcpy(panorama->rgb + 3 * (y * STUDIO_WIDTH + x), nits.raw, sizeof nits.raw);
        }
    }
    return true;
}
