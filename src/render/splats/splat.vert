#version 460
// One triangle round each sprite: three tenths more area than a quad, but most splats are so small that vertices and
// set-up cost more than pixels.
#include "render/splats/addresses.glsl"

#include "render/shared/frame.glsl"
#define VARYING out
#include "render/splats/sprite_varyings.glsl"

layout(push_constant) uniform push_block {
    gpu_splat_drawing job;
};

void main() {
    uint corner = uint(gl_VertexIndex) % 3;
    gpu_splat_sprite sprite = sprite_array(job.sprites).at[word_array(job.order).at[uint(gl_VertexIndex) / 3]];
    color_and_opacity = vec4(unpackHalf2x16(sprite.red_green), unpackHalf2x16(sprite.blue_opacity));
    sprite_depth_m = sprite.depth_m;
    field = sprite.field;

    float radius = min(sqrt(2.0 * log(max(color_and_opacity.a / FAINTEST_ALPHA, 1.0))), CUT_OFF);
    offset = radius * (corner == 0 ? vec2(0.0, 2.0) : vec2(corner == 1 ? -sqrt(3.0) : sqrt(3.0), -1.0));
    vec2 pixel = sprite.center_px + job.jitter_px + offset.x * unpackHalf2x16(sprite.major_axis_px) +
                 offset.y * unpackHalf2x16(sprite.minor_axis_px);
    vec4 clip = frame.clip_from_view * vec4(0.0, 0.0, -sprite.depth_m, 1.0);
    gl_Position = vec4(2.0 * pixel / frame.size_px - 1.0, clip.z / clip.w, 1.0);
}
