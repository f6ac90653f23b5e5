// Moves a mesh's finished `vertex` with the wind and the material's height texture.
#include "render/bindings.h"
#include "render/device_scene/material.h"
#include "render/weather/air.glsl"

layout(constant_id = CONSTANT_BENDS) const uint BENDS = 0;
layout(constant_id = CONSTANT_UV_SETS) const uint BEND_UV_SETS = 0;
layout(binding = BINDING_MATERIAL) uniform material_block {
    gpu_material material;
};
layout(binding = BINDING_TEXTURES + SLOT_HEIGHT) uniform sampler2D height_texture;

// Gusts travel over the ground, and a stem leans with them, keeping its length.
vec3 sway_offset(vec3 position_world, float root_y, float time_s) {
    float height_m = max(position_world.y - root_y, 0.0), place = dot(position_world.xz, vec2(5.0, 3.7));
    vec2 beats = sin(2.0 * PI * fract(time_s * vec2(0.4375, 1.625)) - place * vec2(1.0, 4.3));
    vec2 wind = weather.wind_m_s.xz * (material.sway * step(weather_reach(position_world), 1.0));
    vec2 lean = wind * (0.4 + 0.2 * beats.x + 0.08 * beats.y) + vec2(-wind.y, wind.x) * (0.07 * beats.y);
    return (normalize(vec3(lean.x, 1.0, lean.y)) - vec3(0.0, 1.0, 0.0)) * height_m;
}

vec3 height_offset() {
    vec3 uv = vec3((BEND_UV_SETS & (1u << SLOT_HEIGHT)) != 0 ? vertex.uv1 : vertex.uv0, 1.0);
    vec2 mapped =
        vec2(dot(material.uv_rows[2 * SLOT_HEIGHT].xyz, uv), dot(material.uv_rows[2 * SLOT_HEIGHT + 1].xyz, uv));
    return safe_normalize(vertex.normal_world) * (textureLod(height_texture, mapped, 0.0).r * material.displacement_m);
}

void move_vertex(mat4 clip_from_world, vec3 offset, vec3 previous_offset) {
    vertex.position_world += offset;
    gl_Position = clip_from_world * vec4(vertex.position_world, 1.0);
    if (MOTION)
        vertex.previous_clip_xyw += (frame.previous_clip_from_world * vec4(previous_offset, 0.0)).xyw;
}

void bend_vertex(mat4 clip_from_world, float root_y) {
    if (BENDS == 0)
        return;
    vec3 offset = (BENDS & BENDS_BY_HEIGHT) != 0 ? height_offset() : vec3(0.0), previous_offset = offset;
    if ((BENDS & BENDS_IN_WIND) != 0) {
        offset += sway_offset(vertex.position_world, root_y, weather.time_s);
        previous_offset += sway_offset(vertex.position_world, root_y, weather.time_s - weather.interval_s);
    }
    move_vertex(clip_from_world, offset, previous_offset);
}
