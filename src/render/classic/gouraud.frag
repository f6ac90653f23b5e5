#version 460
// Multiplies the vertices' interpolated light by the pixel's colours and shadows.
#include "render/classic/classic_surface.glsl"
#define VARYING in
#include "render/classic/vertex_light.glsl"

// The lamps' light has been summed, so their shadows are too: the share of it that arrives.
vec3 lamps_visibility(vec3 position_world, vec3 normal, float depth_m) {
    vec3 arrived = vec3(1e-20), sent = vec3(1e-20);
    if ((SHADOWS & SHADOWS_OF_LAMPS) != 0) {
        for (light_walk walk = walk_begin(gl_FragCoord.xy, depth_m); walk_has_light(walk);) {
            uint index = walk_take_light(walk);
            vec3 to_light, lux = local_light_lux(index, position_world, to_light);
            lux *= max(dot(normal, to_light), 0.01);
            sent += lux;
            arrived += lux * local_light_visibility(index, position_world, normal);
        }
    }
    return arrived / sent;
}

void main() {
    // Such vertices have no light of their own, so the pixel keeps its Phong shading.
    if ((MESH_STREAMS & STREAM_NORMALS) == 0)
        discard;
    vec3 position_world;
    float depth_m;
    surface s = surface_here(position_world, depth_m);
    vertex_light light = back;
    if (gl_FrontFacing)
        light = front;
    vec3 visibility = lamps_visibility(position_world, s.geometric_normal, depth_m);
    phong_light lamps = phong_light(light.lamps.diffuse * visibility, light.lamps.specular * visibility);
    out_radiance = vec4(phong_radiance(s, lamps, light.around, light.sun_diffuse, light.sun_specular, position_world,
                                       gl_FragCoord.xy, depth_m),
                        1.0);
}
