// Every vertex shader for meshes places vertices with this, so that their depths agree exactly.
#include "render/device_scene/instance.glsl"

layout(push_constant) uniform push_block {
    mat4 clip_from_world;
};

invariant gl_Position;

vec3 position_in(float_array positions) {
    return vec3(positions.at[3 * gl_VertexIndex], positions.at[3 * gl_VertexIndex + 1],
                positions.at[3 * gl_VertexIndex + 2]);
}

vec3 object_position() {
    return position_in(float_array(instances[gl_InstanceIndex].positions));
}

// Returns the position in world space.
vec3 place_vertex(mat4x3 world_from_object, vec3 position_object) {
    vec3 position_world = world_from_object * vec4(position_object, 1.0);
    gl_Position = clip_from_world * vec4(position_world, 1.0);
    gl_PointSize = instances[gl_InstanceIndex].point_size_px;
    return position_world;
}
