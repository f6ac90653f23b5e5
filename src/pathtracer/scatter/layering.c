/* Shares the light among a surface's lobes. Each layer gets what those above it do not reflect, so that none makes or
 * loses energy. */
#include "pathtracer/scatter/bsdf.h"
#include "pathtracer/scatter/microfacet.h"
#include "scene/formulas/thin_film.h"

#define SMOOTHEST_ALPHA 1e-4f /* Sharper than a pixel, and still well within a float. */
#define LEAST_ETA_STEP 1e-3f  /* At an eta of 1, no facet refracts one direction into another. */
/* Highlights are far brighter than a lobe's albedo says, and each stray path into one is a speck. */
#define LEAST_GLOSSY_CHANCE 0.2f
#define MIRROR_ALPHA 1e-3f
#define WIDE_ROUGHNESS 0.65f

static float alpha_of(float roughness) {
    return VTR_MAX(squared(roughness), SMOOTHEST_ALPHA);
}

/* A shading normal that would reflect the eye into the surface is turned until it no longer does, so that silhouettes
 * and normal maps have no black edges. */
static vtr_vector reflecting_normal(vtr_vector normal, const vtr_arrival *a) {
    const vtr_vector reflected = -vec_mirror(a->to_eye, normal);
    const float least_rise = VTR_MIN(0.9f * vec_dot(a->to_eye, a->face_normal), 0.01f);
    const float rise = vec_dot(reflected, a->face_normal);
    if (rise >= least_rise && vec_dot(normal, a->to_eye) > 0)
        return normal;
    const vtr_vector halfway = a->to_eye + vec_unit(reflected + a->face_normal * VTR_MAX(least_rise - rise, 0));
    return vec_dot(halfway, halfway) > 1e-8f ? vec_unit(halfway) : a->face_normal;
}

static void aim(vtr_glossy_lobe *lobe, vtr_basis frame, vtr_vector to_eye, float along, float across) {
    lobe->frame = frame;
    lobe->to_eye = vtr_basis_project(&frame, to_eye);
    if (lobe->to_eye[2] < 1e-4f)
        lobe->to_eye = vec_xyz(lobe->to_eye[0], lobe->to_eye[1], 1e-4f);
    lobe->alpha = vec_xyz(along, across, 1);
}

/* Gives the roughness of a round lobe that is as wide. */
static float aim_specular(const vtr_layers *l, const vtr_arrival *a, vtr_bsdf *b) {
    const vtr_vector normal = reflecting_normal(l->normal, a);
    const float alpha = alpha_of(b->roughness);
    if (!l->has_more || l->anisotropy == 0) {
        aim(&b->specular, vtr_basis_around(normal), a->to_eye, alpha, alpha);
        return b->roughness;
    }
    const vtr_vector grain = l->grain - normal * vec_dot(l->grain, normal), along = vec_unit(grain);
    const vtr_basis frame = vec_dot(grain, grain) > 1e-12f ? (vtr_basis){along, vec_cross(normal, along), normal}
                                                           : vtr_basis_around(normal);
    const float grain_alpha = lerp(alpha, 1, squared(l->anisotropy));
    aim(&b->specular, frame, a->to_eye, grain_alpha, alpha);
    return brushed_roughness(grain_alpha, alpha, b->specular.to_eye[0], b->specular.to_eye[1]);
}

typedef struct {
    vtr_vector f0, f90;
} reflectance;

static reflectance dielectric_of(const vtr_layers *l, float eta) {
    return (reflectance){vec_min(l->specular_color * vtr_fresnel_f0(eta), vec_all(1)) * l->specular,
                         vec_all(l->specular)};
}

/* The film's reflectance is that for the view's angle, over the whole lobe. */
static reflectance under_film(const vtr_layers *l, reflectance bare, float cosine) {
    if (!l->has_more || l->iridescence == 0)
        return bare;
    const vtr_vector film = thin_film_fresnel(cosine, l->film_ior, l->film_nm, bare.f0);
    return (reflectance){vec_mix(bare.f0, film, l->iridescence), vec_mix(bare.f90, film, l->iridescence)};
}

/* With the light that bounces between facets put back. */
static reflectance compensated(reflectance r, vtr_vector sums) {
    const vtr_vector gain = 1 + r.f0 * (1 / (sums[0] + sums[1]) - 1);
    return (reflectance){r.f0 * gain, r.f90 * gain};
}

static vtr_vector albedo_of(reflectance r, vtr_vector sums) {
    return r.f0 * sums[0] + r.f90 * sums[1];
}

/* Gives the share of light that gets through both. */
static float cover_with_coat_and_sheen(const vtr_layers *l, const vtr_arrival *a, const vtr_albedo_tables *tables,
                                       vtr_bsdf *b) {
    float through = 1;
    if (l->clearcoat > 0) {
        const float roughness = VTR_MAX(l->clearcoat_roughness, a->least_roughness);
        aim(&b->coat, vtr_basis_around(reflecting_normal(l->clearcoat_normal, a)), a->to_eye, alpha_of(roughness),
            alpha_of(roughness));
        const vtr_vector sums = vtr_reflection_albedo(tables, b->coat.to_eye[2], roughness);
        const reflectance r = compensated((reflectance){vec_all(DIELECTRIC_F0), vec_all(1)}, sums);
        b->coat.f0 = r.f0 * l->clearcoat;
        b->coat.f90 = r.f90 * l->clearcoat;
        b->chances[VTR_LOBE_COAT] = albedo_of(r, sums)[0] * l->clearcoat;
        b->specular_albedo += b->chances[VTR_LOBE_COAT];
        b->folds |= vec_dot(b->coat.frame.z, b->horizon) < 0.9999f;
        through -= b->chances[VTR_LOBE_COAT];
    }
    b->coat_transmittance = vec_all(through);
    if (vec_largest(l->sheen_color) > 0) {
        const float cosine = b->specular.to_eye[2],
                    albedo = vtr_reflection_albedo(tables, cosine, l->sheen_roughness)[2];
        b->sheen = l->sheen_color * (through / VTR_MAX(albedo, 1));
        b->sheen_alpha = sheen_alpha(l->sheen_roughness);
        b->sheen_eye_masking = 1 + sheen_lambda(VTR_MIN(cosine, 1), b->sheen_alpha);
        b->chances[VTR_LOBE_SHEEN] = vec_largest(b->sheen) * albedo;
        b->diffuse_albedo += b->sheen * albedo;
        through -= b->chances[VTR_LOBE_SHEEN];
    }
    return VTR_MAX(through, 0);
}

/* A volume's colour is met on the way in and on the way out. */
static vtr_vector tint_of(const vtr_layers *l) {
    return l->is_solid ? vec_sqrt(l->base_color) : l->base_color;
}

static void add_interface(const vtr_layers *l, const vtr_arrival *a, const vtr_albedo_tables *tables, float weight,
                          float roughness, vtr_bsdf *b) {
    b->eta = fabsf(a->eta - 1) < LEAST_ETA_STEP ? 1 + LEAST_ETA_STEP : a->eta;
    const float cosine = b->specular.to_eye[2];
    const reflectance r = under_film(l, dielectric_of(l, b->eta), cosine);
    b->interface_f0 = r.f0;
    b->interface_f90 = r.f90;
    b->interface_weight = roughness > 0.03f ? weight / vtr_interface_albedo(tables, cosine, roughness, b->eta) : weight;
    b->transmitted = tint_of(l);
    const vtr_vector albedo = vec_mix(b->transmitted, vec_all(1), vtr_fresnel(cosine, b->eta)) * weight;
    b->chances[VTR_LOBE_INTERFACE] = vec_largest(albedo);
    b->specular_albedo += albedo;
}

static void add_thin_wall(const vtr_layers *l, const vtr_albedo_tables *tables, float weight, vtr_bsdf *b) {
    /* Glass that is passed straight is not regularised: that would blur the patch of sun behind a pane. */
    const float alpha =
        VTR_MAX(thin_wall_alpha(squared(b->is_clear ? l->roughness : b->roughness), l->ior), SMOOTHEST_ALPHA);
    const vtr_vector sums = vtr_reflection_albedo(tables, b->specular.to_eye[2], sqrtf(alpha));
    b->transmitted_alpha = vec_xyz(alpha, alpha, 1);
    const vtr_vector albedo = l->base_color * (1 - l->sheet_absorbed) * weight;
    b->transmitted = albedo / (sums[0] + sums[1]);
    b->chances[VTR_LOBE_THIN_WALL] = vec_largest(albedo);
    b->specular_albedo += albedo;
}

static void settle_chances(vtr_bsdf *b) {
    const int lobes = b->has_more ? VTR_LOBE_COUNT : VTR_LOBE_SPECULAR + 1;
    float total = 0, favoured = 0;
    for (int i = 0; i < lobes; i++)
        total += b->chances[i];
    for (int i = 0; i < lobes; i++) {
        if (b->favours_reflection && (i == VTR_LOBE_SPECULAR || i == VTR_LOBE_COAT) && b->chances[i] > 0)
            b->chances[i] = VTR_MAX(b->chances[i], LEAST_GLOSSY_CHANCE * total);
        favoured += b->chances[i];
    }
    const float scale = favoured > 1e-12f ? 1 / favoured : 0;
    for (int i = 0; i < lobes; i++)
        b->chances[i] *= scale;
}

void vtr_bsdf_make(const vtr_layers *l, const vtr_arrival *a, const vtr_albedo_tables *tables, vtr_bsdf *b) {
    memset(b->chances, 0, sizeof b->chances);
    b->has_more = l->has_more;
    b->transmits = l->has_more && (l->transmission > 0 || l->diffuse_transmission > 0);
    b->is_clear = a->is_clear;
    b->is_wide = b->is_mirror = false;
    b->favours_reflection = a->favours_reflection;
    b->normal = l->normal;
    b->horizon = b->transmits ? a->face_normal : a->smooth_normal;
    b->folds = vec_dot(l->normal, b->horizon) < 0.9999f;
    b->roughness = l->has_more && l->is_solid && a->is_clear ? l->roughness : VTR_MAX(l->roughness, a->least_roughness);
    b->specular_albedo = b->diffuse_albedo = vec_all(0);
    if (!l->has_more && l->specular == 0 && l->metallic == 0) {
        b->diffuse_albedo = b->diffuse = l->base_color;
        b->chances[VTR_LOBE_DIFFUSE] = vec_largest(b->diffuse) > 0 ? 1 : 0;
        return;
    }
    const float roughness = aim_specular(l, a, b), cosine = b->specular.to_eye[2];
    b->folds |= vec_dot(b->specular.frame.z, b->horizon) < 0.9999f;
    const float through = l->has_more ? cover_with_coat_and_sheen(l, a, tables, b) : 1;
    const float transmission = l->has_more ? l->transmission : 0;
    const float solid = l->has_more && l->is_solid ? transmission : 0;
    const float metal_weight = through * l->metallic, dielectric_weight = through - metal_weight;

    const vtr_vector sums = vtr_reflection_albedo(tables, cosine, roughness);
    const reflectance metal = compensated(under_film(l, (reflectance){l->base_color, vec_all(1)}, cosine), sums);
    const reflectance dielectric = compensated(under_film(l, dielectric_of(l, l->ior), cosine), sums);
    b->specular.f0 = metal.f0 * metal_weight + dielectric.f0 * (dielectric_weight * (1 - solid));
    b->specular.f90 = metal.f90 * metal_weight + dielectric.f90 * (dielectric_weight * (1 - solid));
    const vtr_vector reflected = albedo_of((reflectance){b->specular.f0, b->specular.f90}, sums);
    b->specular_albedo += reflected;
    b->chances[VTR_LOBE_SPECULAR] = vec_largest(reflected);

    const float entering = dielectric_weight * VTR_MAX(1 - vec_largest(albedo_of(dielectric, sums)), 0);
    const float scattered = entering * (1 - transmission);
    b->diffuse = l->base_color * scattered;
    if (l->has_more) {
        b->diffuse *= 1 - l->diffuse_transmission;
        b->backlit = l->diffuse_transmission_color * (scattered * l->diffuse_transmission);
        b->chances[VTR_LOBE_BACKLIT] = vec_largest(b->backlit);
        b->diffuse_albedo += b->backlit;
    }
    b->chances[VTR_LOBE_DIFFUSE] = vec_largest(b->diffuse);
    b->diffuse_albedo += b->diffuse;
    if (solid > 0)
        add_interface(l, a, tables, dielectric_weight * solid, roughness, b);
    else if (transmission > 0)
        add_thin_wall(l, tables, entering * transmission, b);
    b->is_mirror =
        b->specular.alpha[0] <= MIRROR_ALPHA && vec_largest(b->diffuse_albedo) == 0 && b->chances[VTR_LOBE_COAT] == 0;
    b->is_wide = b->roughness > WIDE_ROUGHNESS && !b->transmits && b->chances[VTR_LOBE_COAT] == 0;
    if (b->is_wide) {
        b->diffuse_albedo += b->specular_albedo;
        b->specular_albedo = vec_all(0);
        b->favours_reflection = false;
    }
    settle_chances(b);
}

void vtr_bsdf_make_matte(const vtr_layers *l, vtr_vector normal, vtr_vector to_eye, const vtr_albedo_tables *tables,
                         vtr_bsdf *b) {
    vtr_vector albedo = l->base_color;
    if (l->specular > 0 || l->has_more) {
        const float cosine = fabsf(vec_dot(normal, to_eye));
        const vtr_vector reflected =
            albedo_of(dielectric_of(l, l->ior), vtr_reflection_albedo(tables, cosine, l->roughness));
        albedo = vec_mix(albedo * (1 - vec_largest(reflected)) + reflected, albedo, l->metallic);
        if (l->has_more && vec_largest(l->sheen_color) > 0) {
            const vtr_vector sheen =
                l->sheen_color * clamp_share(vtr_reflection_albedo(tables, cosine, l->sheen_roughness)[2]);
            albedo = albedo * (1 - vec_largest(sheen)) + sheen;
        }
    }
    memset(b->chances, 0, sizeof b->chances);
    b->chances[VTR_LOBE_DIFFUSE] = vec_largest(albedo) > 0 ? 1 : 0;
    b->normal = b->horizon = normal;
    b->folds = b->is_wide = b->is_mirror = b->has_more = b->transmits = b->is_clear = b->favours_reflection = false;
    b->diffuse = b->diffuse_albedo = albedo;
    b->specular_albedo = vec_all(0);
    b->roughness = 1;
}

vtr_vector vtr_glass_transmittance(const vtr_layers *l, const vtr_albedo_tables *tables, float cosine) {
    const vtr_vector sums = vtr_reflection_albedo(tables, cosine, l->roughness);
    const reflectance r = under_film(l, dielectric_of(l, l->ior), cosine);
    vtr_vector reflected = albedo_of(compensated(r, sums), sums);
    if (l->is_solid) {
        const float f0 = vtr_fresnel_f0(l->ior);
        reflected = vec_mix(r.f0, r.f90, (vtr_fresnel(cosine, l->ior) - f0) / VTR_MAX(1 - f0, 1e-6f));
    }
    const float coat = l->clearcoat * lerp(DIELECTRIC_F0, 1, schlick_weight(cosine));
    return tint_of(l) * (l->transmission * (1 - l->metallic) * (1 - coat) * clamp_share(1 - vec_largest(reflected)));
}
