#include "render/bindings.h"

layout(constant_id = CONSTANT_WINDOW_ENCODES) const bool TARGET_ENCODES = false;

// What to write so that the target ends up holding `srgb`.
vec3 window_color(vec3 srgb) {
    return TARGET_ENCODES ? mix(pow((srgb + 0.055) / 1.055, vec3(2.4)), srgb / 12.92, lessThan(srgb, vec3(0.04045)))
                          : srgb;
}
