// A particle's life in fixed steps. Each slot is born again every `life_steps`, from its number and that of the life
// alone, so any step can be reached from the last birth.
#include "render/particles/particle.h"
#include "render/weather/air.glsl"

const float STEP_S = 1.0 / STEPS_PER_S;

struct life {
    uint age_steps;
    uvec3 key;
};

life life_at(gpu_motion motion, uint slot, uint step) {
    // The golden ratio spreads the births of any first few slots evenly over time.
    uint since_start = step + (((slot * 2654435769u) >> 16) * motion.life_steps >> 16);
    return life(since_start % motion.life_steps, uvec3(slot, since_start / motion.life_steps, motion.seed));
}

vec3 in_unit_ball(vec3 shares) {
    float y = 2.0 * shares.x - 1.0, angle = 2.0 * PI * shares.y;
    return vec3(vec2(cos(angle), sin(angle)) * sqrt(1.0 - y * y), y).xzy * pow(max(shares.z, 1e-9), 1.0 / 3.0);
}

gpu_particle born(gpu_motion motion, uvec3 key, uint step) {
    vec3 shares = random_shares(key), place = motion.fills != 0 ? 2.0 * shares - 1.0 : in_unit_ball(shares);
    vec3 velocity = motion.velocity_m_s + in_unit_ball(random_shares(key + uvec3(0, 0, 1))) * motion.spread_m_s;
    return gpu_particle(place * motion.extent_m, step, velocity, 0);
}

// The curl of a potential made of six travelling waves in two sizes: a flow that neither bunches nor thins particles
// (Bridson et al., SIGGRAPH 2007). The columns are the waves' directions, and their cross products with the potential.
vec3 curl_noise(vec3 place, float time_s) {
    const mat3 waves = mat3(0.80, 0.36, -0.48, -0.60, 0.48, -0.64, 0.0, 0.80, 0.60);
    const mat3 flows = mat3(waves[1], waves[2], waves[0]);
    vec3 large = cos(2.0 * PI * fract(place * waves + time_s * vec3(0.125, -0.1875, 0.15625)));
    vec3 small = cos(2.0 * PI * fract(2.3 * place.zxy * waves + time_s * vec3(-0.3125, 0.25, 0.40625)));
    return 0.7 * (flows * large) + 0.45 * (flows * small).yzx;
}

void advance(inout gpu_particle p, gpu_motion motion) {
    float time_s = float(p.step % uint(STEPS_PER_S * WEATHER_PERIOD_S)) * STEP_S;
    p.position_m += p.velocity_m_s * STEP_S;
    vec3 air = curl_noise(p.position_m * motion.eddies_per_m, time_s) * motion.turbulence_m_s;
    air.xz -= p.position_m.xz * motion.gather_per_s;
    p.velocity_m_s.y -= motion.gravity_m_s2 * STEP_S;
    p.velocity_m_s = air + (p.velocity_m_s - air) / (1.0 + motion.drag_per_s * STEP_S);
    p.step++;
}
