#include "scene/edges.h"
#include "scene/settings/words.h"

enum { PIXELS_FOR_EACH_OF_WIDTH = 600 };

vtr_edge_style vtr_edge_style_of(const vtr_settings *settings, const vtr_view *view) {
    const uint32_t usual_px =
        (VTR_MIN(view->width, view->height) + PIXELS_FOR_EACH_OF_WIDTH / 2) / PIXELS_FOR_EACH_OF_WIDTH;
    vtr_edge_style style = {.crease_cosine = cosf(glm_rad(settings->edge_angle_deg)),
                            .width_px = settings->edge_width_px ? settings->edge_width_px : VTR_MAX(usual_px, 1u)};
    vtr_surface_color_parse(settings->edge_color, &style.color);
    return style;
}
