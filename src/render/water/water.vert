#version 460
#include "render/shared/frame.glsl"
#include "render/water/waves.glsl"

layout(location = 0) out vec3 out_position_world;
invariant gl_Position;

void main() {
    uint cell = gl_VertexIndex / 6, corner = gl_VertexIndex % 6;
    vec2 node = vec2(cell % water.cells + ((0x32 >> corner) & 1), cell / water.cells + ((0x2c >> corner) & 1));
    vec2 square = (1.0 - 2.0 * node / float(water.cells)) * water.far_corner;
    vec2 offset_m = mix(square, square * sqrt(1.0 - 0.5 * square.yx * square.yx), water.round) * water.half_size_m;
    float cell_m = 2.0 * max(water.half_size_m.x, water.half_size_m.y) / float(water.cells);
    out_position_world = water.center_world + vec3(offset_m.x, waves_at(offset_m, 2.0 * cell_m).z, offset_m.y);
    gl_Position = frame.clip_from_view * (frame.view_from_world * vec4(out_position_world, 1.0));
}
