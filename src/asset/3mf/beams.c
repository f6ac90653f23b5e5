/* The struts of the beam lattice extension, as prisms. A round end is a pyramid as high as its radius. */
#include "asset/3mf/document.h"

enum { SIDES = 8, END_VERTICES = SIDES + 1 }; /* A ring, and then the tip. */

static bool add_end(vtr_3mf_document *document, const mat4s *frame, float radius, float tip, vtr_status *status) {
    for (int i = 0; i < SIDES; i++) {
        const float angle = 2 * VTR_PI * (float)i / SIDES;
        const vec3s offset = vtr_vec3(radius * cosf(angle), radius * sinf(angle), 0);
        if (!vtr_3mf_add_position(document, vtr_transform_point(frame, offset), status))
            return false;
    }
    return vtr_3mf_add_position(document, vtr_transform_point(frame, vtr_vec3(0, 0, tip)), status);
}

bool vtr_3mf_add_beam(vtr_3mf_document *document, vtr_3mf_object *object, const uint32_t ends[2], const float radii[2],
                      bool has_caps, vtr_status *status) {
    const vec3s from = document->positions.items[ends[0]], to = document->positions.items[ends[1]];
    const uint32_t low = document->positions.count, high = low + END_VERTICES;
    /* Its +Z runs along the beam. */
    mat4s frame = vtr_matrix_facing(from, glms_vec3_sub(from, to), vtr_vec3(0, 1, 0));
    if (!add_end(document, &frame, radii[0], has_caps ? -radii[0] : 0, status))
        return false;
    frame.col[3] = glms_vec4(to, 1);
    if (!add_end(document, &frame, radii[1], has_caps ? radii[1] : 0, status))
        return false;
    for (uint32_t i = 0; i < SIDES; i++) {
        const uint32_t next = (i + 1) % SIDES;
        const vtr_3mf_triangle triangles[] = {{{low + i, low + next, high + next}},
                                              {{low + i, high + next, high + i}},
                                              {{low + next, low + i, low + SIDES}},
                                              {{high + i, high + next, high + SIDES}}};
        for (uint32_t k = 0; k < VTR_COUNT(triangles); k++)
            if (!VTR_APPEND(&object->triangles, triangles[k]))
                return vtr_fail_memory(status);
    }
    return true;
}
