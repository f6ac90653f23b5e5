#include "scene/settings/words.h"
#include "base/number.h"
#include "base/text.h"
#include <stdio.h>

#define COLOR_FORMS "#RRGGBB, a name such as white, or linear R,G,B from 0 to 1"
#define ISOMETRIC_POLAR_DEG 54.735610317245346 /* Along a cube's diagonal. */

static const char *digits_of_color(const char *text) {
    static const char *const named[][2] = {
        {"black", "000000"},  {"silver", "c0c0c0"},  {"gray", "808080"},    {"grey", "808080"},  {"white", "ffffff"},
        {"maroon", "800000"}, {"red", "ff0000"},     {"purple", "800080"},  {"green", "008000"}, {"lime", "00ff00"},
        {"olive", "808000"},  {"yellow", "ffff00"},  {"navy", "000080"},    {"blue", "0000ff"},  {"teal", "008080"},
        {"aqua", "00ffff"},   {"fuchsia", "ff00ff"}, {"magenta", "ff00ff"}, {"cyan", "00ffff"},  {"orange", "ffa500"}};
    for (uint32_t i = 0; i < VTR_COUNT(named); i++)
        if (vtr_equal_ignoring_case(text, named[i][0]))
            return named[i][1];
    return text + (*text == '#');
}

bool vtr_color_parse(const char *text, vec3s *color) {
    const char *digits = digits_of_color(text);
    const size_t count = strspn(digits, "0123456789abcdefABCDEF");
    if (digits[count] || (count != 3 && count != 6))
        return false;
    const unsigned long packed = strtoul(digits, NULL, 16);
    const int bits = count == 3 ? 4 : 8;
    const unsigned long full = (1ul << bits) - 1;
    for (int i = 0; i < 3; i++)
        color->raw[i] = vtr_linear_from_srgb((float)(packed >> (2 - i) * bits & full) / (float)full);
    return true;
}

bool vtr_surface_color_parse(const char *text, vec3s *color) {
    double rgb[3];
    if (!vtr_parse_numbers(text, rgb, 3))
        return vtr_color_parse(text, color);
    for (int i = 0; i < 3; i++) {
        if (rgb[i] < 0 || rgb[i] > 1)
            return false;
        color->raw[i] = (float)rgb[i];
    }
    return true;
}

bool vtr_share_parse(const char *text, double *share) {
    if (vtr_parse_numbers(text, share, 1))
        return true;
    const char *end = vtr_parse_number(text, text + strlen(text), share);
    if (!end || strcmp(end + strspn(end, " "), "%") != 0)
        return false;
    *share /= 100;
    return true;
}

typedef struct {
    const char *name;
    double degrees[2];
    vec3s outward; /* Zero for a view that faces no side. */
} named_view;

static const named_view *find_view(const char *name) {
    static const named_view views[] = {{"front", {0, 90}, {{0, 0, 1}}},
                                       {"back", {180, 90}, {{0, 0, -1}}},
                                       {"left", {-90, 90}, {{-1, 0, 0}}},
                                       {"right", {90, 90}, {{1, 0, 0}}},
                                       {"top", {0, 0}, {{0, 1, 0}}},
                                       {"bottom", {0, 180}, {{0, -1, 0}}},
                                       {"iso", {45, ISOMETRIC_POLAR_DEG}, {{0, 0, 0}}}};
    for (uint32_t i = 0; i < VTR_COUNT(views); i++)
        if (vtr_equal_ignoring_case(name, views[i].name))
            return &views[i];
    return NULL;
}

bool vtr_direction_parse(const char *text, double degrees[2]) {
    const named_view *view = find_view(text);
    if (view)
        memcpy(degrees, view->degrees, sizeof view->degrees);
    return view || vtr_parse_numbers(text, degrees, 2);
}

static bool parse_plane(const double plane[4], vtr_section *section) {
    const double length = sqrt(plane[0] * plane[0] + plane[1] * plane[1] + plane[2] * plane[2]);
    if (!(length > 0 && isfinite(length) && isfinite(plane[3] / length)))
        return false;
    *section = (vtr_section){
        .outward = vtr_vec3((float)(plane[0] / length), (float)(plane[1] / length), (float)(plane[2] / length)),
        .offset_m = plane[3] / length};
    return true;
}

bool vtr_section_parse(const char *text, vtr_section *section) {
    double plane[4], share = 0.5;
    if (vtr_parse_numbers(text, plane, 4))
        return parse_plane(plane, section);
    char name[16];
    const size_t length = strcspn(text, "=");
    snprintf(name, sizeof name, "%.*s", (int)length, text);
    const named_view *side = find_view(name);
    if (!side || glms_vec3_eq(side->outward, 0) || (text[length] && !vtr_share_parse(text + length + 1, &share)) ||
        !(share > 0 && share < 1))
        return false;
    *section = (vtr_section){.outward = side->outward, .share = share};
    return true;
}

bool vtr_color_is_valid(const char *text, vtr_status *status) {
    return vtr_surface_color_parse(text, &(vec3s){0}) ||
           vtr_fail(status, VITRINE_ERROR_ARGUMENT, "'%s' is not " COLOR_FORMS, text);
}

bool vtr_color_or_auto_is_valid(const char *text, vtr_status *status) {
    return vtr_equal_ignoring_case(text, "auto") || vtr_color_is_valid(text, status);
}

bool vtr_direction_is_valid(const char *text, vtr_status *status) {
    return vtr_equal_ignoring_case(text, "auto") || vtr_direction_parse(text, (double[2]){0}) ||
           vtr_fail(status, VITRINE_ERROR_ARGUMENT,
                    "'%s' is not front, back, left, right, top, bottom, iso, or THETA,PHI in degrees", text);
}

bool vtr_section_is_valid(const char *text, vtr_status *status) {
    return vtr_equal_ignoring_case(text, "none") || vtr_section_parse(text, &(vtr_section){0}) ||
           vtr_fail(status, VITRINE_ERROR_ARGUMENT,
                    "'%s' is not front, back, left, right, top or bottom, with or without a share as in top=25%%, "
                    "or a plane NX,NY,NZ,D",
                    text);
}
