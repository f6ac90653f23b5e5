// Sums the direct light of suns, lamps and area lights. Included once for each kind of RESPONSE, which needs its own
// reflectance, wrapped_reflectance, environment_sun_radiance and shadow_normal.
#include "gpu/quirks.h"

// `sun` is 0 exactly if `is_first`, which lets the compiler drop what only the first may need.
vec3 sun_radiance(bool is_first, int sun, RESPONSE r, surface s, vec3 position_world, vec2 pixel, float depth_m) {
    if (SUN_COUNT == 0)
        return vec3(0.0);
    vec3 to_sun = grid.to_sun_world[sun].xyz;
    vec3 radiance = is_first && (SUNS & SUNS_OF_ENVIRONMENT) != 0 ? environment_sun_radiance(r, s)
                                                                  : reflectance(r, to_sun) * grid.sun_lux[sun].rgb;
    return radiance * sun_visibility(is_first, sun, position_world, shadow_normal(r, s, to_sun), depth_m, pixel);
}

vec3 lamp_radiance(uint index, RESPONSE r, surface s, vec3 position_world, bool is_shadowed) {
    vec3 to_light, lux = local_light_lux(index, position_world, to_light), reflected = reflectance(r, to_light);
    if ((LOCAL_LIGHTS & LOCAL_LIGHTS_WRAPPED) != 0)
        reflected += wrapped_reflectance(r, to_light, light_at(index).wrap);
    return reflected * lux *
           (is_shadowed ? local_light_visibility(index, position_world, shadow_normal(r, s, to_light)) : 1.0);
}

// The loops' tests come last because a CPU driver runs the whole body even for the turn that leaves the loop.
vec3 local_radiance(RESPONSE r, surface s, vec3 position_world, vec2 pixel, float depth_m) {
    vec3 sum = vec3(0.0);
    if (LOCAL_LIGHTS == 0 || (LOCAL_LIGHTS & LOCAL_LIGHTS_ONLY_AREAS) != 0)
        return sum;
    // Where few lamps cast shadows, they wait for a loop of their own, so that the many do not pay for the look-up.
    bool defers = (SHADOWS & SHADOWS_OF_FEW_LAMPS) != 0;
    uint waiting = 0;
    light_walk walk = walk_begin(pixel, depth_m);
    if (walk_has_light(walk)) {
        for (;;) {
            uint index = walk_take_light(walk), block = defers ? light_at(index).shadow : 0;
            // Never taken: it only gives the loop a second way out.
            if (HAS_QUIRK(QUIRK_LOOPS_NEED_TWO_EXITS) && index == ~0u)
                break;
            vec3 radiance = has_area(light_at(index)) ? vec3(0.0) : lamp_radiance(index, r, s, position_world, !defers);
            sum += block == 0 ? radiance : vec3(0.0);
            waiting |= block != 0 && max_of(radiance) > 0.0 ? 1u << (block - 1) : 0;
            if (!walk_has_light(walk))
                break;
        }
    }
    if (defers && waiting != 0) {
        for (;;) {
            sum += lamp_radiance(shadows.lamps[findLSB(waiting)].light, r, s, position_world, true);
            waiting &= waiting - 1;
            if (waiting == 0)
                break;
        }
    }
    return sum;
}

// A walk of their own, so that on a CPU driver lamps do not pay for LTC.
vec3 area_radiance(RESPONSE r, surface s, vec3 position_world, vec2 pixel, float depth_m) {
    vec3 sum = vec3(0.0);
    if ((LOCAL_LIGHTS & LOCAL_LIGHTS_AREAS) == 0)
        return sum;
    light_walk walk = walk_begin(pixel, depth_m);
    uint index;
    if (walk_take_area_light(walk, index)) {
        for (;;) {
            gpu_light source = light_at(index);
            area_light light = area_light_from(source, position_world);
            sum += reflectance(r, light) * light.nits *
                   area_light_visibility(source, position_world, shadow_normal(r, s, light.to_middle), pixel);
            if (!walk_take_area_light(walk, index))
                break;
        }
    }
    return sum;
}

vec3 punctual_radiance(RESPONSE r, surface s, vec3 position_world, vec2 pixel, float depth_m) {
    vec3 sum = local_radiance(r, s, position_world, pixel, depth_m) +
               area_radiance(r, s, position_world, pixel, depth_m) +
               sun_radiance(true, 0, r, s, position_world, pixel, depth_m);
    // The rare other suns share one copy of the code, since a CPU driver parses every copy at every start.
    if (SUN_COUNT > 1) {
        for (int sun = 1;;) {
            sum += sun_radiance(false, sun, r, s, position_world, pixel, depth_m);
            if (++sun >= SUN_COUNT)
                break;
        }
    }
    return sum;
}

#undef RESPONSE
