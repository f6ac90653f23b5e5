#include "render/device_scene/instance.glsl"
#include "render/points/size.h"
#include "render/shared/frame.glsl"

layout(constant_id = CONSTANT_POINTS) const bool POINTS = false;

// A shadow map is taken to be about as large as the picture.
float point_width_px(float size, uint flags, mat4 clip_from_world, mat4x3 world_from_object, float clip_w) {
    float width_m =
        size * (length(world_from_object[0]) + length(world_from_object[1]) + length(world_from_object[2])) / 3.0;
    float px_per_m = 0.5 * frame.size_px.y * length(transpose(clip_from_world)[1].xyz) / clip_w;
    float widest_px = clamp(WIDEST_POINT_SHARE * frame.size_px.y, MARKER_SIZE_PX, WIDEST_POINT_PX);
    return mix(size, clamp(width_m * px_per_m, NARROWEST_POINT_PX, widest_px), (flags & INSTANCE_SPACED_POINTS) != 0);
}
