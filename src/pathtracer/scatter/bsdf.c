/* Evaluates and samples the lobes. Where a shading normal leans, part of a lobe lies on the wrong side of the horizon.
 * That part is folded back, as in a mirror, so that no light is lost. */
#include "pathtracer/scatter/bsdf.h"
#include "pathtracer/scatter/microfacet.h"

#define LEAST_REFLECTION_CHANCE 0.25f

static inline vtr_vector widened(vtr_vector alpha, float least_alpha) {
    return vec_max(alpha, vec_all(least_alpha));
}

static inline void add_glossy(const vtr_glossy_lobe *lobe, float chance, float least_alpha, vtr_vector to_light,
                              vtr_scattering *sum) {
    const vtr_vector light = vtr_basis_project(&lobe->frame, to_light), alpha = widened(lobe->alpha, least_alpha);
    if (!(light[2] > 0))
        return;
    const vtr_vector facet = vec_unit(light + lobe->to_eye);
    const float density = vtr_ggx_reflection_density(alpha, lobe->to_eye, facet);
    const float grazing = schlick_weight(clamp_share(vec_dot(lobe->to_eye, facet)));
    sum->specular += vec_mix(lobe->f0, lobe->f90, grazing) * (density * vtr_ggx_unshadowed(alpha, lobe->to_eye, light));
    sum->density += chance * density;
}

typedef struct {
    vtr_vector reflectance;
    float transmittance, reflection_chance;
} split;

/* Fresnel's curve is stretched between the material's own f0 and f90, but total internal reflection stays total. */
static split split_at(const vtr_bsdf *b, float cosine) {
    const float exact = vtr_fresnel(cosine, b->eta), f0 = vtr_fresnel_f0(b->eta);
    if (exact == 1)
        return (split){vec_all(1), 0, 1};
    const vtr_vector reflectance = vec_mix(b->interface_f0, b->interface_f90, clamp_share((exact - f0) / (1 - f0)));
    const float share = clamp_share(vec_largest(reflectance));
    const bool is_favoured = b->favours_reflection && share > 0;
    return (split){reflectance, 1 - share, is_favoured ? VTR_MAX(share, LEAST_REFLECTION_CHANCE) : share};
}

static void add_interface_reflection(const vtr_bsdf *b, float least_alpha, vtr_vector light, vtr_scattering *sum) {
    const vtr_vector alpha = widened(b->specular.alpha, least_alpha), eye = b->specular.to_eye;
    const vtr_vector facet = vec_unit(light + eye);
    const float density = vtr_ggx_reflection_density(alpha, eye, facet);
    const split s = split_at(b, vec_dot(eye, facet));
    sum->specular += s.reflectance * (b->interface_weight * density * vtr_ggx_unshadowed(alpha, eye, light));
    sum->density += b->chances[VTR_LOBE_INTERFACE] * s.reflection_chance * density;
}

/* Radiance is not scaled by eta squared: that cancels on the way out again, and what glows in glass keeps its nits. */
static void add_refraction(const vtr_bsdf *b, float least_alpha, vtr_vector light, vtr_scattering *sum) {
    const vtr_vector alpha = widened(b->specular.alpha, least_alpha), eye = b->specular.to_eye;
    vtr_vector facet = vec_unit(eye + light * b->eta);
    facet *= copysignf(1, facet[2]);
    const float eye_cosine = vec_dot(eye, facet), light_cosine = vec_dot(light, facet);
    if (!(eye_cosine > 0 && light_cosine < 0))
        return;
    const float facet_density = vtr_ggx_reflection_density(alpha, eye, facet) * 4 * eye_cosine;
    const float density = facet_density * -light_cosine / squared(light_cosine + eye_cosine / b->eta);
    const split s = split_at(b, eye_cosine);
    sum->specular +=
        b->transmitted * (b->interface_weight * s.transmittance * density * vtr_ggx_unshadowed(alpha, eye, -light));
    sum->density += b->chances[VTR_LOBE_INTERFACE] * (1 - s.reflection_chance) * density;
}

static void add_upper_layers(const vtr_bsdf *b, float least_alpha, vtr_vector to_light, vtr_scattering *sum) {
    if (b->chances[VTR_LOBE_COAT] > 0)
        add_glossy(&b->coat, b->chances[VTR_LOBE_COAT], least_alpha, to_light, sum);
    const vtr_vector light = vtr_basis_project(&b->specular.frame, to_light), eye = b->specular.to_eye;
    if (!(light[2] > 0))
        return;
    if (b->chances[VTR_LOBE_SHEEN] > 0) {
        const float hidden = b->sheen_eye_masking + sheen_lambda(VTR_MIN(light[2], 1), b->sheen_alpha);
        sum->diffuse +=
            b->sheen * (sheen_distribution(vec_unit(light + eye)[2], b->sheen_alpha) / (hidden * 4 * eye[2]));
        sum->density += b->chances[VTR_LOBE_SHEEN] / (2 * VTR_PI);
    }
    if (b->chances[VTR_LOBE_INTERFACE] > 0)
        add_interface_reflection(b, least_alpha, light, sum);
}

static inline void add_reflection(const vtr_bsdf *b, float least_alpha, vtr_vector to_light, vtr_scattering *sum) {
    const float cosine = vec_dot(b->normal, to_light), lambert = VTR_MAX(cosine, 0) * (1 / VTR_PI);
    sum->diffuse += b->diffuse * lambert;
    sum->density += b->chances[VTR_LOBE_DIFFUSE] * lambert;
    if (b->chances[VTR_LOBE_SPECULAR] > 0)
        add_glossy(&b->specular, b->chances[VTR_LOBE_SPECULAR], least_alpha, to_light, sum);
    if (b->has_more)
        add_upper_layers(b, least_alpha, to_light, sum);
}

static void add_transmission(const vtr_bsdf *b, float least_alpha, vtr_vector to_light, vtr_scattering *sum) {
    const float lambert = VTR_MAX(-vec_dot(b->normal, to_light), 0) * (1 / VTR_PI);
    sum->diffuse += b->backlit * lambert;
    sum->density += b->chances[VTR_LOBE_BACKLIT] * lambert;
    const vtr_vector light = vtr_basis_project(&b->specular.frame, to_light), eye = b->specular.to_eye;
    if (b->is_clear || !(light[2] < 0))
        return;
    if (b->chances[VTR_LOBE_INTERFACE] > 0)
        add_refraction(b, least_alpha, light, sum);
    if (b->chances[VTR_LOBE_THIN_WALL] > 0) {
        const vtr_vector mirrored = light * vec_xyz(1, 1, -1), alpha = widened(b->transmitted_alpha, least_alpha);
        const float density = vtr_ggx_reflection_density(alpha, eye, vec_unit(mirrored + eye));
        sum->specular += b->transmitted * (density * vtr_ggx_unshadowed(alpha, eye, mirrored));
        sum->density += b->chances[VTR_LOBE_THIN_WALL] * density;
    }
}

static inline vtr_scattering sorted(const vtr_bsdf *b, vtr_scattering sum) {
    return b->is_wide ? (vtr_scattering){sum.diffuse + sum.specular, vec_all(0), sum.density} : sum;
}

vtr_scattering vtr_bsdf_evaluate(const vtr_bsdf *b, vtr_vector to_light) {
    vtr_scattering sum = {0};
    const bool is_above = vec_dot(to_light, b->horizon) > 0;
    for (int image = 0; image <= b->folds; image++) {
        if (is_above)
            add_reflection(b, 0, to_light, &sum);
        else if (b->transmits)
            add_transmission(b, 0, to_light, &sum);
        to_light = vec_mirror(to_light, b->horizon);
    }
    return sorted(b, sum);
}

vtr_scattering vtr_bsdf_evaluate_punctual(const vtr_bsdf *b, vtr_vector to_light) {
    vtr_scattering sum = {0};
    if (vec_dot(to_light, b->horizon) > 0)
        add_reflection(b, ggx_alpha(0), to_light, &sum);
    else if (b->transmits)
        add_transmission(b, ggx_alpha(0), to_light, &sum);
    return sorted(b, sum);
}

static vtr_lobe choose_lobe(const vtr_bsdf *b, float *random) {
    vtr_lobe last = VTR_LOBE_COUNT;
    for (vtr_lobe lobe = 0; lobe < VTR_LOBE_COUNT; lobe++) {
        if (*random < b->chances[lobe]) {
            *random /= b->chances[lobe];
            return lobe;
        }
        *random -= b->chances[lobe];
        last = b->chances[lobe] > 0 ? lobe : last;
    }
    return last;
}

static bool draw_glossy(const vtr_glossy_lobe *lobe, vtr_vector random, vtr_bsdf_sample *s) {
    const vtr_vector light =
        -vec_mirror(lobe->to_eye, vtr_ggx_sample_facet(lobe->alpha, lobe->to_eye, random[0], random[1]));
    s->direction = vtr_basis_apply(&lobe->frame, light);
    return light[2] > 0;
}

static bool draw_thin_wall(const vtr_bsdf *b, vtr_vector random, vtr_bsdf_sample *s) {
    const vtr_vector eye = b->specular.to_eye, alpha = b->transmitted_alpha;
    const vtr_vector light = -vec_mirror(eye, vtr_ggx_sample_facet(alpha, eye, random[0], random[1]));
    s->direction = vtr_basis_apply(&b->specular.frame, light * vec_xyz(1, 1, -1));
    s->is_transmitted = true;
    s->is_clear = b->is_clear;
    s->scattering = (vtr_scattering){.specular = b->transmitted * vtr_ggx_unshadowed(alpha, eye, light),
                                     .density = b->chances[VTR_LOBE_THIN_WALL]};
    return light[2] > 0;
}

static bool draw_interface(const vtr_bsdf *b, vtr_vector random, float choice, vtr_bsdf_sample *s) {
    const vtr_vector eye = b->specular.to_eye, alpha = b->specular.alpha;
    const vtr_vector facet = vtr_ggx_sample_facet(alpha, eye, random[0], random[1]);
    const split shares = split_at(b, vec_dot(eye, facet));
    s->is_transmitted = choice >= shares.reflection_chance;
    const vtr_vector light = s->is_transmitted ? vtr_refract(eye, facet, b->eta) : -vec_mirror(eye, facet);
    s->direction = vtr_basis_apply(&b->specular.frame, light);
    if (!s->is_transmitted)
        return light[2] > 0;
    s->is_clear = b->is_clear;
    s->scattering = (vtr_scattering){.specular = b->transmitted * (b->interface_weight * shares.transmittance *
                                                                   vtr_ggx_unshadowed(alpha, eye, -light)),
                                     .density = b->chances[VTR_LOBE_INTERFACE] * (1 - shares.reflection_chance)};
    return light[2] < 0;
}

static bool draw_direction(const vtr_bsdf *b, vtr_vector random, vtr_bsdf_sample *s) {
    float choice = random[2];
    s->lobe = choose_lobe(b, &choice);
    s->is_transmitted = s->is_clear = false;
    switch (s->lobe) {
    case VTR_LOBE_DIFFUSE:
    case VTR_LOBE_BACKLIT: {
        s->is_transmitted = s->lobe == VTR_LOBE_BACKLIT;
        const vtr_basis frame = vtr_basis_around(s->is_transmitted ? -b->normal : b->normal);
        s->direction = vtr_basis_apply(&frame, vtr_cosine_direction(random[0], random[1]));
        return true;
    }
    case VTR_LOBE_SHEEN:
        s->direction = vtr_basis_apply(&b->specular.frame, vtr_on_sphere(1 - random[0], random[1]));
        return true;
    case VTR_LOBE_SPECULAR: return draw_glossy(&b->specular, random, s);
    case VTR_LOBE_COAT: return draw_glossy(&b->coat, random, s);
    case VTR_LOBE_THIN_WALL: return draw_thin_wall(b, random, s);
    case VTR_LOBE_INTERFACE: return draw_interface(b, random, choice, s);
    default: return false;
    }
}

bool vtr_bsdf_draw(const vtr_bsdf *b, vtr_vector random, vtr_bsdf_sample *s) {
    if (!draw_direction(b, random, s))
        return false;
    if ((vec_dot(s->direction, b->horizon) > 0) == s->is_transmitted) {
        if (!b->folds)
            return false;
        s->direction = vec_mirror(s->direction, b->horizon);
    }
    if (!s->is_clear)
        s->scattering = vtr_bsdf_evaluate(b, s->direction);
    return s->scattering.density > 0;
}
