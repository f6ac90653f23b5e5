#include "pathtracer/scatter/layers.h"
#include "scene/formulas/language.h"

/* Spares the look-up where the factor is 0. */
static float scaled(const vtr_spot *spot, float factor, vtr_texture_slot slot, int channel) {
    return factor > 0 ? factor * vtr_spot_sample(spot, slot)[channel] : 0;
}

static void add_more(const vtr_spot *spot, vtr_layers *l) {
    const vtr_traced_material *material = spot->material;
    const vtr_material *m = material->source;
    l->is_solid = material->is_solid;
    l->transmission = material->is_glass ? scaled(spot, m->transmission, VTR_SLOT_TRANSMISSION, 0) : 0;
    l->diffuse_transmission = scaled(spot, m->diffuse_transmission, VTR_SLOT_DIFFUSE_TRANSMISSION, 3);
    l->diffuse_transmission_color =
        vec_load3(m->diffuse_transmission_color) * vtr_spot_sample(spot, VTR_SLOT_DIFFUSE_TRANSMISSION_COLOR);
    l->clearcoat = scaled(spot, m->clearcoat, VTR_SLOT_CLEARCOAT, 0);
    l->clearcoat_roughness = scaled(spot, m->clearcoat_roughness, VTR_SLOT_CLEARCOAT_ROUGHNESS, 1);
    l->sheen_color = vec_load3(m->sheen_color) * vtr_spot_sample(spot, VTR_SLOT_SHEEN_COLOR);
    l->sheen_roughness = scaled(spot, m->sheen_roughness, VTR_SLOT_SHEEN_ROUGHNESS, 3);
    l->film_ior = m->iridescence_ior;
    l->film_nm = lerp(m->iridescence_thinnest_nm, m->iridescence_thickest_nm,
                      vtr_spot_sample(spot, VTR_SLOT_IRIDESCENCE_THICKNESS)[1]);
    l->iridescence = l->film_nm > 0 ? scaled(spot, m->iridescence, VTR_SLOT_IRIDESCENCE, 0) : 0;
    l->anisotropy = 0;
    l->sheet_absorbed = vec_all(0);
}

void vtr_layers_of_spot(const vtr_spot *spot, vtr_layers *l) {
    const vtr_material *m = spot->material->source;
    const vtr_vector packed = vtr_spot_sample(spot, VTR_SLOT_METALLIC_ROUGHNESS);
    const vtr_vector specular_color = vtr_spot_sample(spot, VTR_SLOT_SPECULAR_COLOR);
    const bool is_glossy = m->specular_glossiness != 0;
    l->base_color = vtr_spot_base_color(spot);
    l->specular_color = vec_load3(m->specular_color) * specular_color;
    l->specular = scaled(spot, m->specular, VTR_SLOT_SPECULAR, 3);
    l->roughness = is_glossy ? 1 - m->glossiness * specular_color[3] : m->roughness * packed[1];
    l->metallic = is_glossy ? 0 : m->metallic * packed[2];
    l->ior = spot->material->ior;
    l->has_more = spot->material->has_layers;
    if (l->has_more)
        add_more(spot, l);
}

static void add_grain(const vtr_surface *surface, vtr_layers *l) {
    const vtr_material *m = surface->spot.material->source;
    vtr_vector brushed = vec_xyz(1, 0, 1);
    if (surface->spot.material->maps[VTR_SLOT_ANISOTROPY].chain)
        brushed = vtr_spot_sample(&surface->spot, VTR_SLOT_ANISOTROPY) * vec_xyz(2, 2, 1) - vec_xyz(1, 1, 0);
    const float cosine = cosf(m->anisotropy_rotation_rad), sine = sinf(m->anisotropy_rotation_rad);
    const vtr_basis tangents = vtr_surface_tangents(surface, VTR_SLOT_ANISOTROPY);
    l->grain =
        tangents.x * (cosine * brushed[0] - sine * brushed[1]) + tangents.y * (sine * brushed[0] + cosine * brushed[1]);
    l->anisotropy = m->anisotropy * brushed[2];
}

void vtr_layers_of_surface(const vtr_surface *surface, vtr_layers *l) {
    const vtr_spot *spot = &surface->spot;
    const vtr_material *m = spot->material->source;
    vtr_layers_of_spot(spot, l);
    l->normal = vtr_surface_mapped_normal(surface, VTR_SLOT_NORMAL, m->normal_scale);
    if (!l->has_more)
        return;
    l->clearcoat_normal = vtr_surface_mapped_normal(surface, VTR_SLOT_CLEARCOAT_NORMAL, m->clearcoat_normal_scale);
    if (m->anisotropy > 0)
        add_grain(surface, l);
    if (spot->material->is_sheet)
        l->sheet_absorbed = 1 - vec_exp(-spot->material->absorption_per_m * vtr_surface_thickness_m(surface));
    /* Light that diffuses through is not followed inside, so it is absorbed over the stated thickness. */
    if (l->diffuse_transmission > 0 && m->thickness > 0)
        l->diffuse_transmission_color *= vec_exp(-spot->material->absorption_per_m * vtr_surface_thickness_m(surface));
}
