#include "render/splats/sprite.h"
#define VARYING in
#include "render/splats/sprite_varyings.glsl"

// Discards what is too faint or too far out.
float splat_alpha() {
    float squared = dot(offset, offset), alpha = color_and_opacity.a * exp(-0.5 * squared);
    if (squared > CUT_OFF * CUT_OFF || alpha < FAINTEST_ALPHA)
        discard;
    return alpha;
}
