#version 460
#include "render/bindings.h"
#include "render/classic/blinn_phong.glsl"
#include "render/device_scene/material.h"
#include "render/geometry/position.glsl"
#define VARYING out
#include "render/classic/vertex_light.glsl"
#include "render/shared/opaque.glsl"

layout(constant_id = CONSTANT_TEXTURES) const uint MATERIAL_TEXTURES = 0;
layout(binding = BINDING_MATERIAL) uniform material_block {
    gpu_material material;
};

const float TYPICAL_ROUGHNESS_TEXEL = 0.6; // A vertex has no one texel.

// A vertex may lie outside the picture, and so in no tile: it takes every lamp.
vertex_light light_vertex(vec3 position_world, vec3 normal) {
    vec3 to_eye = rescaled_normalize(opaque(frame.perspective) > 0.0 ? frame.world_from_view[3].xyz - position_world
                                                                     : frame.world_from_view[2].xyz);
    float roughness = material.roughness *
                      ((MATERIAL_TEXTURES & (1u << SLOT_METALLIC_ROUGHNESS)) != 0 ? TYPICAL_ROUGHNESS_TEXEL : 1.0);
    vertex_light light;
    phong_suns(normal, to_eye, roughness, light.sun_diffuse, light.sun_specular);
    light.around = phong_ambient(normal, to_eye, roughness);
    light.lamps = phong_light(vec3(0.0), vec3(0.0));
    for (uint i = 0; LOCAL_LIGHTS != 0 && i < opaque(grid.light_count); i++) {
        vec3 to_light, lux = local_light_lux(i, position_world, to_light);
        add_light(light.lamps, blinn_phong(normal, to_eye, to_light, roughness), lux);
    }
    return light;
}

void main() {
    mat4x3 world_from_object = matrix_from_rows(OWN(world_from_object));
    vec3 position_world = place_vertex(world_from_object, object_position()), normal = vec3(0.0, 1.0, 0.0);
    if ((MESH_STREAMS & STREAM_NORMALS) != 0) {
        mat3 linear = mat3(world_from_object);
        vec3 normal_object = octahedral_decode(unpackSnorm2x16(uvec4_array(OWN(surface)).at[gl_VertexIndex].x));
        normal = rescaled_normalize(cofactors(linear) * normal_object) * (determinant(linear) < 0.0 ? -1.0 : 1.0);
    }
    front = back = light_vertex(position_world, normal);
    if ((OWN(flags) & INSTANCE_TWO_SIDED) != 0)
        back = light_vertex(position_world, -normal);
}
