#include "render/bindings.h"
#include "render/distortion/lens_map.h"
#include "scene/formulas/distortion.h"

layout(push_constant) uniform push_block {
    gpu_lens_map lens;
};

// What this pixel sees, as distortion.h has points; z is 0 where no ray reaches.
vec3 pinhole_point() {
    vec2 seen = (gl_FragCoord.xy - lens.center_px) / lens.focal_px;
    return undistorted(lens.radial, lens.tangential, seen.x, seen.y);
}

vec2 texel_place(vec2 point) {
    return (lens.pinhole_center_px + lens.pinhole_focal_px * point) * lens.texels_per_px;
}
