// Every vertex shader for meshes places vertices with this, so that their depths agree exactly.
#include "render/device_scene/instance.glsl"
#include "render/points/width.glsl"

layout(push_constant) uniform push_block {
    mat4 clip_from_world;
};

// The same instances again, where they are few: a CPU driver reads a storage buffer a lane at a time.
layout(constant_id = CONSTANT_FEW_INSTANCES) const bool HAS_FEW_INSTANCES = false;
layout(binding = BINDING_FEW_INSTANCES) uniform few_instance_block {
    gpu_instance few_instances[FEW_INSTANCES];
};
#define OWN(field) (HAS_FEW_INSTANCES ? few_instances[gl_InstanceIndex].field : instances[gl_InstanceIndex].field)

invariant gl_Position;

vec3 position_in(float_array positions) {
    return vec3(positions.at[3 * gl_VertexIndex], positions.at[3 * gl_VertexIndex + 1],
                positions.at[3 * gl_VertexIndex + 2]);
}

vec3 object_position() {
    return position_in(float_array(OWN(positions)));
}

// Returns the position in world space.
vec3 place_vertex(mat4x3 world_from_object, vec3 position_object) {
    vec3 position_world = world_from_object * vec4(position_object, 1.0);
    gl_Position = clip_from_world * vec4(position_world, 1.0);
    gl_PointSize = 1.0;
    if (POINTS)
        gl_PointSize = point_width_px(OWN(point_size), OWN(flags), clip_from_world, world_from_object, gl_Position.w);
    return position_world;
}
