#include "api/delivery.h"

/* Both renderers divide by no less than this, so light that has no coverage comes back too. */
#define LEAST_ALPHA 1e-4f

void vtr_delivery_begin(vtr_delivery *delivery, const vitrine_frame_desc *desc) {
    delivery->picture_count = desc->picture_count;
    for (uint32_t i = 0; i < desc->picture_count; i++) {
        delivery->pictures[i] = desc->pictures[i];
        delivery->labels[i].count = 0;
        if (vtr_content_is_relabelled(desc->pictures[i].content))
            delivery->pictures[i].content = VITRINE_CONTENT_ID;
    }
}

bool vtr_delivery_note_scene(vtr_delivery *delivery, const vitrine_frame_desc *desc, const vitrine_scene *scene,
                             vtr_status *status) {
    delivery->premultiplies = scene->settings.in_force.premultiplied;
    for (uint32_t i = 0; i < desc->picture_count; i++) {
        const uint32_t content = desc->pictures[i].content;
        if (vtr_content_is_relabelled(content) && !vtr_labels_list(scene, content, &delivery->labels[i]))
            return vtr_fail_memory(status);
    }
    return true;
}

static void premultiply(const vitrine_picture *picture) {
    float *const end = (float *)picture->pixels + 4 * (size_t)picture->width * picture->height;
    for (float *pixel = picture->pixels; pixel < end; pixel += 4)
        for (int i = 0; i < 3; i++)
            pixel[i] *= fmaxf(pixel[3], LEAST_ALPHA);
}

void vtr_delivery_finish(const vtr_delivery *delivery) {
    for (uint32_t i = 0; i < delivery->picture_count; i++) {
        if (delivery->labels[i].count > 0)
            vtr_labels_apply(&delivery->labels[i], &delivery->pictures[i]);
        if (delivery->premultiplies && delivery->pictures[i].content == VITRINE_CONTENT_RADIANCE)
            premultiply(&delivery->pictures[i]);
    }
}

void vtr_delivery_free(vtr_delivery *delivery) {
    for (uint32_t i = 0; i < VTR_MAX_PICTURES; i++)
        VTR_FREE(&delivery->labels[i]);
}
