#ifndef SURFACE_GLSL
#define SURFACE_GLSL

// A point of a material, ready for lighting. Directions are in world space.
struct surface {
    vec3 base_color;
    float alpha;
    vec3 normal;
    vec3 geometric_normal; // Without the normal map.
    float roughness, metallic, occlusion;
    vec3 emissive; // Times exposure.
    bool is_lit;
};

#endif
