#include "scene/settings/surroundings.h"
#include "base/file.h"
#include "base/number.h"
#include "base/text.h"
#include "scene/settings/words.h"
#include <stdio.h>

vtr_environment_kind vtr_environment_parse(const char *text, vec3s *color) {
    double rgb[3];
    *color = vtr_vec3(0, 0, 0);
    if (vtr_parse_numbers(text, rgb, 3)) {
        for (int i = 0; i < 3; i++)
            color->raw[i] = (float)VTR_CLAMP(rgb[i], -1, 1e12);
        return VTR_ENVIRONMENT_COLOR;
    }
    if (vtr_equal_ignoring_case(text, "none") || vtr_color_parse(text, color))
        return VTR_ENVIRONMENT_COLOR;
    if (vtr_equal_ignoring_case(text, "sky"))
        return VTR_ENVIRONMENT_SKY;
    return vtr_equal_ignoring_case(text, "studio") ? VTR_ENVIRONMENT_STUDIO : VTR_ENVIRONMENT_FILE;
}

bool vtr_environment_is_valid(const char *text, vtr_status *status) {
    vec3s color;
    vtr_environment_parse(text, &color);
    return (*text && glms_vec3_min(color) >= 0) ||
           vtr_fail(status, VITRINE_ERROR_ARGUMENT,
                    "'%s' is not a file, studio, none, #RRGGBB or a colour R,G,B from 0 up", text);
}

vtr_background_kind vtr_background_parse(const char *text, vec3s *color) {
    *color = vtr_vec3(0, 0, 0);
    if (vtr_color_parse(text, color))
        return VTR_BACKGROUND_COLOR;
    if (vtr_equal_ignoring_case(text, "env"))
        return VTR_BACKGROUND_ENVIRONMENT;
    return vtr_equal_ignoring_case(text, "transparent") ? VTR_BACKGROUND_TRANSPARENT : VTR_BACKGROUND_AUTO;
}

bool vtr_background_is_valid(const char *text, vtr_status *status) {
    vec3s color;
    return vtr_equal_ignoring_case(text, "auto") || vtr_background_parse(text, &color) != VTR_BACKGROUND_AUTO ||
           vtr_fail(status, VITRINE_ERROR_ARGUMENT, "'%s' is not auto, env, transparent, #RRGGBB or a colour's name",
                    text);
}

vtr_background_kind vtr_background_of(const vtr_settings *settings, vec3s *color) {
    const vtr_background_kind kind = vtr_background_parse(settings->background, color);
    const bool is_studio = vtr_environment_parse(settings->environment, &(vec3s){0}) == VTR_ENVIRONMENT_STUDIO;
    return kind == VTR_BACKGROUND_AUTO && !is_studio ? VTR_BACKGROUND_ENVIRONMENT : kind;
}

vtr_environment_name vtr_panorama_name(const vtr_panorama *panorama) {
    uint64_t hash = (uint64_t)panorama->width << 32 | panorama->height;
    for (size_t i = 0; i < 3 * (size_t)panorama->width * panorama->height; i++) {
        uint32_t bits;
        memcpy(&bits, &panorama->rgb[i], sizeof bits);
        hash = (hash ^ hash >> 32 ^ bits) * 0x9e3779b97f4a7c15u;
    }
    vtr_environment_name name;
    snprintf(name.text, sizeof name.text, "memory:%016llx", (unsigned long long)hash);
    return name;
}

bool vtr_environment_is_given(const vtr_settings *settings, const char *text) {
    return settings->given_environment && strcmp(text, vtr_panorama_name(settings->given_environment).text) == 0;
}

bool vtr_environment_read(const vtr_settings *settings, vtr_panorama *panorama, vtr_status *status) {
    const char *text = settings->environment;
    const vtr_panorama *given = settings->given_environment;
    if (vtr_environment_is_given(settings, text))
        return vtr_panorama_allocate(panorama, given->width, given->height, status) &&
               memcpy(panorama->rgb, given->rgb, 3 * sizeof *given->rgb * given->width * given->height);
    vec3s color;
    const vtr_environment_kind kind = vtr_environment_parse(text, &color);
    if (kind == VTR_ENVIRONMENT_STUDIO)
        return vtr_panorama_studio(panorama, status);
    if (kind != VTR_ENVIRONMENT_FILE)
        return vtr_panorama_allocate(panorama, 1, 1, status) && memcpy(panorama->rgb, color.raw, sizeof color.raw);
    vtr_bytes bytes = {0};
    const bool ok = vtr_file_read(text, &bytes, status) && vtr_panorama_decode(bytes, panorama, status);
    vtr_bytes_free(&bytes);
    return ok || vtr_fail_in(status, "%s", text);
}
