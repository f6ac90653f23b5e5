/* Gets the panorama that the settings name onto the device, once. */
#include "render/environment/environment.h"

#define BRIGHTEST_TEXEL 60000.0f

typedef struct vtr_kept_panorama {
    char *name;
    vtr_environment_sun_choice sun_choice;
    vtr_environment_sun sun;
    vtr_panorama waiting; /* Read, but not yet uploaded. */
    vtr_gpu_image *image;
    float scale;
    uint64_t version;
    vec3s summary[VTR_SUMMARY_WIDTH * VTR_SUMMARY_HEIGHT];
} panorama_state;

void vtr_kept_panorama_free(panorama_state *s, vtr_gpu *gpu) {
    if (!s)
        return;
    free(s->name);
    free(s->waiting.rgb);
    vtr_gpu_image_release(gpu, s->image);
    free(s);
}

bool vtr_environment_prepare(vtr_keep *keep, const vtr_settings *settings, vtr_status *status) {
    panorama_state *s = VTR_KEEP(keep, panorama, status);
    if (!s)
        return false;
    const vtr_environment_sun_choice sun_choice = vtr_environment_sun_choice_of(settings);
    if (s->name && strcmp(s->name, settings->environment) == 0 && s->sun_choice == sun_choice)
        return true;
    vtr_panorama panorama = {0};
    char *name = vtr_duplicate_text(settings->environment);
    if (!(name || vtr_fail_memory(status)) || !vtr_environment_read(settings, &panorama, status)) {
        free(name);
        free(panorama.rgb);
        return false;
    }
    free(s->name);
    free(s->waiting.rgb);
    s->name = name;
    s->waiting = panorama;
    s->sun_choice = sun_choice;
    s->sun = vtr_environment_sun_find(&panorama, sun_choice);
    s->version++;
    return true;
}

static void summarise(panorama_state *s) {
    const size_t width = s->waiting.width, height = s->waiting.height;
    for (size_t i = 0; i < VTR_COUNT(s->summary); i++) {
        const size_t column = i % VTR_SUMMARY_WIDTH, row = i / VTR_SUMMARY_WIDTH;
        const size_t left = column * width / VTR_SUMMARY_WIDTH, top = row * height / VTR_SUMMARY_HEIGHT;
        const size_t right = VTR_MAX((column + 1) * width / VTR_SUMMARY_WIDTH, left + 1);
        const size_t bottom = VTR_MAX((row + 1) * height / VTR_SUMMARY_HEIGHT, top + 1);
        const float weight = 1 / s->scale / (float)((right - left) * (bottom - top));
        vec3s mean = glms_vec3_zero();
        for (size_t y = top; y < bottom; y++)
            for (size_t x = left; x < right; x++)
                mean = glms_vec3_muladds(vtr_vec3_at(s->waiting.rgb, y * width + x), weight, mean);
        s->summary[i] = mean;
    }
}

/* Takes the sun out of the waiting panorama, and into the texels' alpha. */
static bool pack_texels(panorama_state *s, uint16_t *texels) {
    const size_t width = s->waiting.width;
    float *sun_nits = VTR_NEW(float, width);
    if (!sun_nits)
        return false;
    for (uint32_t row = 0; row < s->waiting.height; row++) {
        vtr_environment_sun_remove_from_row(&s->sun, &s->waiting, row, sun_nits);
        for (size_t column = 0; column < width; column++) {
            const size_t i = row * width + column;
            for (size_t c = 0; c < 3; c++)
                texels[4 * i + c] = vtr_half_from_float(s->waiting.rgb[3 * i + c] / s->scale);
            texels[4 * i + 3] = sun_nits[column] > 0 ? vtr_half_from_float(sun_nits[column] / s->scale) : 0;
        }
    }
    free(sun_nits);
    return true;
}

/* Scaled so that the brightest texel just fits a half float, whatever the units. */
static void upload(vtr_frame *frame, panorama_state *s) {
    const size_t count = (size_t)s->waiting.width * s->waiting.height;
    float brightest = 0;
    for (size_t i = 0; i < 3 * count; i++)
        brightest = VTR_MAX(brightest, s->waiting.rgb[i]);
    vtr_gpu_image_release(frame->gpu, s->image);
    s->image = NULL;
    uint16_t *texels = brightest > 1e-30f ? VTR_NEW(uint16_t, 4 * count) : NULL;
    s->scale = exp2f(ceilf(log2f(brightest / BRIGHTEST_TEXEL)));
    if (texels && pack_texels(s, texels)) {
        summarise(s);
        const vtr_image_desc desc = {.format = VTR_RADIANCE_FORMAT,
                                     .width = s->waiting.width,
                                     .height = s->waiting.height,
                                     .usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT};
        s->image = vtr_gpu_image_create(frame->gpu, "panorama", desc, VTR_MEMORY_TEXTURES);
        vtr_gpu_upload_mip(frame->gpu, s->image, 0, texels, 4 * sizeof *texels);
    } else if (brightest > 1e-30f) {
        (void)vtr_frame_fail_memory(frame);
    }
    free(texels);
    free(s->waiting.rgb);
    s->waiting.rgb = NULL;
}

vtr_image vtr_environment_panorama(vtr_frame *frame, float *scale, uint64_t *version) {
    panorama_state *s = VTR_KEPT(frame, panorama);
    if (!s)
        return (vtr_image){0};
    if (s->waiting.rgb)
        upload(frame, s);
    frame->environment.summary = s->summary;
    frame->environment.sun = s->image ? s->sun : (vtr_environment_sun){0};
    *scale = s->scale;
    *version = s->version;
    return vtr_graph_import_image(frame->graph, "panorama", s->image);
}
