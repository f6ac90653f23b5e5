/* The built-in environment: a grey cyclorama with soft boxes, laid out for the default three-quarter view. The key is
 * what environment.sun finds, and so casts the shadow. A white box reflects about 1 from its top, 0.7 from its front
 * and 0.4 from its side, which the tone curve keeps apart. All lights are grey, so that colours stay true. */
#include "asset/image/image.h"
#include "base/maths.h"

enum { STUDIO_WIDTH = 256, STUDIO_HEIGHT = 128 };

typedef struct {
    vec3s direction;
    float half_width, half_height; /* Tangents of the angles. */
    float nits;
} soft_box;

static const soft_box soft_boxes[] = {
    {{{-0.42f, 0.77f, 0.48f}}, 0.24f, 0.20f, 15.5f}, /* Key, high on the left. */
    {{{0.72f, 0.20f, 0.66f}}, 0.26f, 0.44f, 1.3f},   /* Fill, to the right of the eye. */
    {{{0.28f, 0.50f, -0.82f}}, 0.12f, 0.34f, 3.2f},  /* Rims, behind. */
    {{{-0.86f, 0.36f, -0.36f}}, 0.12f, 0.34f, 3.0f},
};

static float soft_edge(float offset, float half_size) {
    return 1 - glm_smoothstep(half_size - 0.05f, half_size + 0.05f, fabsf(offset));
}

static float studio_nits(vec3s direction, const mat4s *box_frames) {
    float nits =
        0.17f + 0.15f * glm_smoothstep(-0.95f, 0.05f, direction.y) - 0.15f * glm_smoothstep(0.05f, 0.75f, direction.y);
    for (uint32_t i = 0; i < VTR_COUNT(soft_boxes); i++) {
        const float ahead = -glms_vec3_dot(direction, glms_vec3(box_frames[i].col[2]));
        if (ahead < 0.5f)
            continue;
        const float x = glms_vec3_dot(direction, glms_vec3(box_frames[i].col[0])) / ahead;
        const float y = glms_vec3_dot(direction, glms_vec3(box_frames[i].col[1])) / ahead;
        const float cover = soft_edge(x, soft_boxes[i].half_width) * soft_edge(y, soft_boxes[i].half_height);
        nits += soft_boxes[i].nits * cover * ahead * ahead;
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
            const float nits = studio_nits(vtr_vec3(ring * cosf(around), up, ring * sinf(around)), box_frames);
            for (size_t c = 0; c < 3; c++)
                panorama->rgb[3 * (y * STUDIO_WIDTH + x) + c] = nits;
        }
    }
    return true;
}
