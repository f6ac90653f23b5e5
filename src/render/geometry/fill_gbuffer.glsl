#include "render/geometry/coverage.glsl"
#include "render/geometry/gbuffer.glsl"

layout(location = 0) out uvec4 out_gbuffer;

void fill_gbuffer() {
    surface s = material_surface();
    if (!is_opaque_texel(s.alpha))
        discard;
    out_gbuffer = gbuffer_pack(s);
    if (POINTS && (STREAMS & STREAM_NORMALS) == 0)
        out_gbuffer.x |= GBUFFER_BARE_POINT;
}
