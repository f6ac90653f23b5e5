/* What comes back to the host: pictures, and the figures of the frame. */
#include "output/output.h"
#include "render/aov/aov.h"
#include "render/display/display.h"
#include "render/distortion/distortion.h"
#include "render/rasteriser.h"

typedef struct {
    uint32_t triangles, meshlets;
} phase_counts;

static vtr_buffer host_buffer(const vtr_frame *frame, const char *name, vtr_gpu_buffer **buffer, uint64_t size) {
    if (!*buffer || (*buffer)->size != vtr_align_up(size, VTR_BUFFER_ALIGNMENT)) {
        vtr_gpu_buffer_release(frame->gpu, *buffer);
        *buffer = vtr_gpu_buffer_create(frame->gpu, name, size, VTR_HOST_READS, VTR_MEMORY_TRANSFER);
    }
    return vtr_graph_import_buffer(frame->graph, name, vtr_gpu_whole(*buffer));
}

static uint64_t counts_offset(const vtr_rasteriser *rasteriser, uint32_t phase) {
    return (2 * vtr_gpu_frame_slot(rasteriser->gpu) + phase) * sizeof(phase_counts);
}

bool vtr_readback_looks_back(const vitrine_frame_desc *desc) {
    for (uint32_t i = 0; i < desc->picture_count; i++)
        if (desc->pictures[i].content == VITRINE_CONTENT_MOTION)
            return true;
    return false;
}

static vtr_aov_place place_of(uint32_t content) {
    return content >= VITRINE_CONTENT_DEPTH ? vtr_aov_place_of(content)
                                            : (vtr_aov_place){.texel_bytes = vtr_content_pixel_bytes(content)};
}

void vtr_readback_add(vtr_rasteriser *rasteriser, const vtr_frame *frame, const vitrine_frame_desc *desc) {
    vtr_image data[VTR_AOV_TARGET_COUNT] = {0};
    for (uint32_t i = 0; i < desc->picture_count; i++) {
        const uint32_t content = desc->pictures[i].content;
        const vtr_aov_place place = place_of(content);
        if (content >= VITRINE_CONTENT_DEPTH && !data[0].id)
            vtr_aov_add(frame, data);
        const vtr_image image =
            content == VITRINE_CONTENT_COLOR ? frame->display
            : content == VITRINE_CONTENT_RADIANCE
                ? vtr_distortion_add(frame, vtr_linear_output_add(frame), VK_FORMAT_R32G32B32A32_SFLOAT)
                : data[place.target];
        vtr_graph_copy_image(frame->graph, "read back", image,
                             host_buffer(frame, "picture",
                                         &rasteriser->readbacks[rasteriser->next_readback].pictures[i],
                                         vtr_picture_pixels(&desc->pictures[i]) * place.texel_bytes));
    }
    const vtr_buffer counts =
        host_buffer(frame, "counts", &rasteriser->counts, sizeof(phase_counts[VTR_FRAMES_IN_FLIGHT][2]));
    /* A phase that did not run has no buffer, and copying nothing writes zeroes. */
    for (uint32_t phase = 0; phase < 2; phase++)
        vtr_graph_copy(frame->graph, "read back", frame->visibility.phases[phase].counts,
                       vtr_buffer_part(counts, counts_offset(rasteriser, phase), sizeof(phase_counts)));
}

static void deliver(const vitrine_picture *picture, const uint8_t *texels) {
    const size_t pixel_bytes = vtr_content_pixel_bytes(picture->content), count = vtr_picture_pixels(picture);
    const vtr_aov_place place = place_of(picture->content);
    if (place.texel_bytes == pixel_bytes)
        memcpy(picture->pixels, texels, count * pixel_bytes);
    else
        for (size_t i = 0; i < count; i++)
            memcpy((uint8_t *)picture->pixels + i * pixel_bytes, texels + i * place.texel_bytes + place.offset,
                   pixel_bytes);
}

bool vtr_readback_deliver(const vtr_rasteriser *rasteriser, uint32_t readback, const vitrine_picture *pictures,
                          uint32_t count, bool waits, vtr_status *status) {
    if (!vtr_gpu_has_finished(rasteriser->gpu, rasteriser->readbacks[readback].submission, waits)) {
        if (!vtr_gpu_ok(rasteriser->gpu))
            *status = *vtr_gpu_status(rasteriser->gpu);
        return false;
    }
    for (uint32_t i = 0; i < count; i++)
        deliver(&pictures[i], rasteriser->readbacks[readback].pictures[i]->mapped);
    return true;
}

bool vtr_rasteriser_stats(vtr_rasteriser *rasteriser, vitrine_frame_stats *stats, vtr_status *status) {
    static const char *const categories[VTR_MEMORY_CATEGORY_COUNT] = {"geometry", "textures", "scene", "targets",
                                                                      "transfer"};
    if (!vtr_gpu_wait(rasteriser->gpu)) {
        *status = *vtr_gpu_status(rasteriser->gpu);
        return false;
    }
    const vtr_memory_stats *memory = vtr_gpu_memory(rasteriser->gpu);
    for (uint32_t i = 0; i < VTR_MEMORY_CATEGORY_COUNT; i++)
        rasteriser->memory_bytes[i] = (vitrine_named_value){categories[i], (double)memory->used_bytes[i]};
    *stats = (vitrine_frame_stats){.draw_calls = rasteriser->draw_calls,
                                   .device = vtr_gpu_can(rasteriser->gpu)->name,
                                   .triangles_total = rasteriser->content.triangle_count,
                                   .uploaded_bytes = rasteriser->uploaded_bytes,
                                   .device_memory_bytes = memory->block_bytes,
                                   .memory_bytes = rasteriser->memory_bytes,
                                   .memory_count = VTR_MEMORY_CATEGORY_COUNT,
                                   .lights = rasteriser->light_count,
                                   .particles = rasteriser->particle_count};
    stats->pass_ms = vtr_gpu_pass_times(rasteriser->gpu, &stats->pass_count);
    for (uint32_t phase = 0; rasteriser->counts && phase < 2; phase++) {
        phase_counts counts;
        memcpy(&counts, rasteriser->counts->mapped + counts_offset(rasteriser, phase), sizeof counts);
        stats->triangles_drawn[phase] = counts.triangles;
        stats->meshlets_drawn[phase] = counts.meshlets;
    }
    return true;
}
