// Shading with every lobe of the material extensions. From the top: clear coat, sheen, specular, then diffuse or
// transmitted light. Each layer gets what those above it do not reflect, so that none makes or loses energy.
#include "render/geometry/layers.glsl"
#include "render/shading/lighting.glsl"
#include "scene/formulas/thin_film.h"

struct layered_response {
    response base; // Its albedos and compensation include the layers above.
    layers l;
    vec3 f90;
    float grain_alpha;
    float coat_n_dot_v, coat_albedo, coat_weight;
    vec3 sheen_albedo, sheen_weight;
    vec3 backlit_albedo; // Diffuse light from behind.
    vec3 transmittance;  // Of the surface alone, without the volume.
};

vec3 absorbed(float path_m) {
    return HAS(MATERIAL_VOLUME) ? exp(-material.absorption_per_m * path_m) : vec3(1.0);
}

// Returns the share of light that gets through both.
float cover_with_coat_and_sheen(inout layered_response r) {
    float through = 1.0;
    if (HAS(MATERIAL_CLEARCOAT)) {
        r.coat_n_dot_v = clamp(dot(r.l.clearcoat_normal, r.base.to_eye), 1e-3, 1.0);
        vec2 sums = split_sum(r.coat_n_dot_v, r.l.clearcoat_roughness);
        r.coat_weight = r.l.clearcoat * (1.0 + DIELECTRIC_F0 * (1.0 / (sums.x + sums.y) - 1.0));
        r.coat_albedo = (DIELECTRIC_F0 * sums.x + sums.y) * r.coat_weight;
        through -= r.coat_albedo;
    }
    if (HAS(MATERIAL_SHEEN)) {
        float albedo = sheen_albedo(r.base.n_dot_v, r.l.sheen_roughness);
        r.sheen_weight = r.l.sheen_color * (through / max(albedo, 1.0));
        r.sheen_albedo = r.sheen_weight * albedo;
        through -= max_of(r.sheen_albedo);
    }
    return through;
}

layered_response response_of(surface s, layers l, vec3 to_eye) {
    layered_response r;
    r.l = l;
    r.base.normal = s.normal;
    r.base.to_eye = to_eye;
    r.base.n_dot_v = clamp(dot(s.normal, to_eye), 1e-3, 1.0);
    r.base.alpha = ggx_alpha(s.roughness);
    r.grain_alpha = mix(r.base.alpha, 1.0, square(l.anisotropy));
    float through = cover_with_coat_and_sheen(r);

    vec3 dielectric_f0 = l.dielectric_f0, dielectric_f90 = vec3(l.dielectric_f90), metal_f0 = s.base_color,
         metal_f90 = vec3(1.0);
    if (HAS(MATERIAL_IRIDESCENCE)) {
        // The film's reflectance is that for the view's angle, over the whole lobe.
        vec3 on_dielectric = thin_film_fresnel(r.base.n_dot_v, material.iridescence_ior, l.film_nm, dielectric_f0);
        vec3 on_metal = thin_film_fresnel(r.base.n_dot_v, material.iridescence_ior, l.film_nm, metal_f0);
        dielectric_f0 = mix(dielectric_f0, on_dielectric, l.iridescence);
        dielectric_f90 = mix(dielectric_f90, on_dielectric, l.iridescence);
        metal_f0 = mix(metal_f0, on_metal, l.iridescence);
        metal_f90 = mix(metal_f90, on_metal, l.iridescence);
    }
    r.base.f0 = mix(dielectric_f0, metal_f0, s.metallic);
    r.f90 = mix(dielectric_f90, metal_f90, s.metallic);
    vec2 sums = split_sum(r.base.n_dot_v, HAS(MATERIAL_ANISOTROPY)
                                              ? brushed_roughness(r.grain_alpha, r.base.alpha, dot(to_eye, l.grain),
                                                                  dot(to_eye, cross(s.normal, l.grain)))
                                              : s.roughness);
    float lost = 1.0 / (sums.x + sums.y) - 1.0;
    vec3 dielectric = (dielectric_f0 * sums.x + dielectric_f90 * sums.y) * (1.0 + dielectric_f0 * lost);
    r.base.compensation =
        (1.0 + lost * mix(dielectric_f0 * dielectric_f0, metal_f0 * metal_f0, s.metallic) / (r.base.f0 + 1e-6)) *
        through;
    r.base.specular_albedo =
        mix(dielectric, (metal_f0 * sums.x + metal_f90 * sums.y) * (1.0 + metal_f0 * lost), s.metallic) * through;

    float entering = (1.0 - s.metallic) * (1.0 - max_of(dielectric)) * through,
          scattered = entering * (1.0 - l.transmission);
    r.transmittance = s.base_color * (entering * l.transmission);
    r.base.diffuse_albedo = s.base_color * (scattered * (1.0 - l.diffuse_transmission));
    r.backlit_albedo = l.diffuse_transmission_color * (scattered * l.diffuse_transmission) * absorbed(l.thickness_m);
    return r;
}

float transmission_alpha(float alpha) {
    return max(thin_wall_alpha(alpha, material.ior), ggx_alpha(0.0));
}

// Times the light's cosine.
float ggx_lobe(vec3 normal, float n_dot_v, vec3 to_light, vec3 halfway, float alpha) {
    float n_dot_l = saturate(dot(normal, to_light));
    return ggx_distribution(saturate(dot(normal, halfway)), alpha) * smith_visibility(n_dot_v, n_dot_l, alpha) *
           n_dot_l;
}

vec3 reflectance(layered_response r, vec3 to_light) {
    response b = r.base;
    vec3 halfway = safe_normalize(to_light + b.to_eye);
    float cosine = dot(b.normal, to_light), n_dot_l = saturate(cosine),
          grazing = schlick_weight(saturate(dot(b.to_eye, halfway)));
    float lobe = ggx_lobe(b.normal, b.n_dot_v, to_light, halfway, b.alpha);
    if (HAS(MATERIAL_ANISOTROPY)) {
        mat3 axes = mat3(r.l.grain, cross(b.normal, r.l.grain), b.normal);
        lobe = anisotropic_lobe(vec3((b.to_eye * axes).xy, b.n_dot_v), vec3((to_light * axes).xy, n_dot_l),
                                halfway * axes, vec2(r.grain_alpha, b.alpha)) *
               n_dot_l;
    }
    vec3 sum = b.diffuse_albedo * (n_dot_l / PI) + mix(b.f0, r.f90, grazing) * b.compensation * lobe;
    if (HAS(MATERIAL_CLEARCOAT))
        sum += mix(DIELECTRIC_F0, 1.0, grazing) * r.coat_weight *
               ggx_lobe(r.l.clearcoat_normal, r.coat_n_dot_v, to_light, halfway, ggx_alpha(r.l.clearcoat_roughness));
    if (HAS(MATERIAL_SHEEN))
        sum += r.sheen_weight * sheen_lobe(b.n_dot_v, n_dot_l, dot(b.normal, halfway), r.l.sheen_roughness);
    if (HAS(MATERIAL_DIFFUSE_TRANSMISSION))
        sum += r.backlit_albedo * (saturate(-cosine) / PI);
    if (HAS(MATERIAL_FROSTED)) {
        // A thin wall transmits the mirror image of what it would reflect.
        vec3 mirrored = reflect(to_light, b.normal);
        sum +=
            r.transmittance * absorbed(r.l.thickness_m) *
            ggx_lobe(b.normal, b.n_dot_v, mirrored, safe_normalize(mirrored + b.to_eye), transmission_alpha(b.alpha));
    }
    return sum;
}

vec3 reflectance(layered_response r, area_light light) {
    response b = r.base;
    float diffuse = form_factor(light, b.normal);
    float specular = HAS(MATERIAL_ANISOTROPY) ? ggx_share(light, b.normal, b.to_eye, b.alpha, r.l.grain, r.grain_alpha)
                                              : ggx_share(light, b.normal, b.to_eye, b.alpha);
    vec3 sum = b.diffuse_albedo * diffuse + b.specular_albedo * specular;
    if (HAS(MATERIAL_CLEARCOAT))
        sum += r.coat_albedo * ggx_share(light, r.l.clearcoat_normal, b.to_eye, ggx_alpha(r.l.clearcoat_roughness));
    if (HAS(MATERIAL_SHEEN)) {
        // Sheen takes a small light for a point, and one that fills the sky for even light.
        float lobe = sheen_lobe(b.n_dot_v, saturate(dot(b.normal, light.to_middle)),
                                dot(b.normal, safe_normalize(light.to_middle + b.to_eye)), r.l.sheen_roughness);
        sum += mix(r.sheen_weight * (lobe * light.solid_angle), r.sheen_albedo * diffuse, diffuse);
    }
    if (HAS(MATERIAL_DIFFUSE_TRANSMISSION))
        sum += r.backlit_albedo * form_factor(light, -b.normal);
    if (HAS(MATERIAL_FROSTED))
        sum += r.transmittance * absorbed(r.l.thickness_m) *
               ggx_share(light, -b.normal, reflect(b.to_eye, b.normal), transmission_alpha(b.alpha));
    return sum;
}

vec3 wrapped_reflectance(layered_response r, vec3 to_light, float wrap) {
    return wrapped_reflectance(r.base, to_light, wrap);
}

vec3 environment_sun_radiance(layered_response r, surface s) {
    response b = r.base;
    vec3 to_sun = grid.to_sun_world[0].xyz;
    float mirrored = sun_mirrored_share(r.grain_alpha);
    vec3 image = b.specular_albedo * sun_image(lobe_axis(b.normal, b.to_eye, b.alpha), s.roughness) * mirrored;
    r.base.compensation *= 1.0 - mirrored;
    r.base.alpha = sun_widened_alpha(b.alpha);
    r.grain_alpha = sun_widened_alpha(r.grain_alpha);
    if (HAS(MATERIAL_CLEARCOAT)) {
        float alpha = ggx_alpha(r.l.clearcoat_roughness);
        mirrored = sun_mirrored_share(alpha);
        image += sun_image(lobe_axis(r.l.clearcoat_normal, b.to_eye, alpha), r.l.clearcoat_roughness) *
                 (r.coat_albedo * mirrored);
        r.coat_weight *= 1.0 - mirrored;
        r.l.clearcoat_roughness = sqrt(sun_widened_alpha(alpha));
    }
    r.transmittance = vec3(0.0); // The background behind the glass has the sun in it already.
    return image + (reflectance(r, to_sun) + b.diffuse_albedo * sun_past_terminator(dot(b.normal, to_sun))) *
                       grid.sun_lux[0].rgb;
}

// Light from behind is looked up on the far side of the surface.
vec3 shadow_normal(layered_response r, surface s, vec3 to_light) {
    return HAS(MATERIAL_DIFFUSE_TRANSMISSION | MATERIAL_FROSTED) && dot(s.geometric_normal, to_light) < 0.0
               ? -s.geometric_normal
               : s.geometric_normal;
}

#define RESPONSE layered_response
#include "render/shading/punctual.glsl"

// A stretched lobe, as round ones side by side along the grain. They move from sample to sample.
vec3 brushed_reflection(layered_response r) {
    const int TAPS = 6;
    float spread = sqrt(max(square(r.grain_alpha) - square(r.base.alpha), 1e-9)),
          shift = fract(0.5 + 0.618034 * float(frame.index % 1024u));
    float alpha = max(r.base.alpha, spread / float(TAPS));
    vec4 sum = vec4(0.0);
    for (int i = 0; i < TAPS; i++) {
        // The quantiles of GGX's slopes along one axis.
        float share = 1.98 * (float(i) + shift) / float(TAPS) - 0.99;
        vec3 facet = normalize(r.base.normal + r.l.grain * (spread * share * inversesqrt(1.0 - square(share))));
        vec3 axis = lobe_axis(facet, r.base.to_eye, alpha);
        float weight = saturate(dot(facet, r.base.to_eye)) * saturate(4.0 * dot(axis, r.base.normal)) + 1e-4;
        sum += vec4(environment_specular(axis, sqrt(alpha)), 1.0) * weight;
    }
    return sum.rgb / sum.a;
}

vec3 ambient_radiance(layered_response r, surface s, surroundings around) {
    if (!ENVIRONMENT && !INDIRECT)
        return vec3(0.0);
    response b = r.base;
    vec3 reflection = HAS(MATERIAL_ANISOTROPY) && ENVIRONMENT
                          ? occlude_reflection(brushed_reflection(r), b.n_dot_v, s.roughness, s.occlusion, around)
                          : ambient_reflection(b, s, around);
    // Sheen's lobe is about as wide as the diffuse one.
    vec3 sum =
        b.specular_albedo * reflection +
        (HAS(MATERIAL_SHEEN) ? b.diffuse_albedo + r.sheen_albedo : b.diffuse_albedo) * ambient_diffusion(s, around);
    if (HAS(MATERIAL_CLEARCOAT)) {
        float roughness = r.l.clearcoat_roughness;
        vec3 open = ENVIRONMENT ? environment_specular(lobe_axis(r.l.clearcoat_normal, b.to_eye, ggx_alpha(roughness)),
                                                       roughness)
                                : vec3(0.0);
        sum += r.coat_albedo * occlude_reflection(open, r.coat_n_dot_v, roughness, s.occlusion, around);
    }
    // No probe looks out of the back, which is taken to have the front's surroundings.
    s.normal = -s.normal;
    if (HAS(MATERIAL_DIFFUSE_TRANSMISSION))
        sum += r.backlit_albedo * ambient_diffusion(s, around);
    return sum;
}

// All of this fragment's exposed radiance but what is seen through it.
vec3 shade(layered_response r, surface s) {
    vec3 radiance = s.emissive * (HAS(MATERIAL_CLEARCOAT) ? 1.0 - r.coat_albedo : 1.0) +
                    ambient_radiance(r, s, surroundings_at(s, gl_FragCoord.xy, view_depth_m(gl_FragCoord.z))) +
                    punctual_radiance(r, s, vertex.position_world, gl_FragCoord.xy, view_depth_m(gl_FragCoord.z));
    return min(s.is_lit ? radiance : s.base_color * frame.unlit_exposure, HALF_FLOAT_MAX);
}
