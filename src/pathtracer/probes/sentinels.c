#include "pathtracer/probes/sentinels.h"

enum { MOST_TRIES = 32 };

static vtr_vector trace(const vtr_probe_scene *scene, const struct vtr_sentinel *sentinel) {
    vtr_bouncer bouncer = {.scene = scene, .sampler = vtr_sampler_of(&scene->world.sobol, sentinel->seed, 0, 0)};
    const vtr_gathered g = vtr_gather_diffuse(&bouncer, &sentinel->point);
    return g.sky + g.glow + g.bounce;
}

vtr_light_change vtr_sentinels_check(vtr_sentinels *sentinels, const vtr_probe_scene *scene) {
    float before = 0, now = 0, difference = 0;
    for (struct vtr_sentinel *s = sentinels->all; s < sentinels->all + VTR_SENTINEL_COUNT; s++) {
        if (s->seed == 0)
            continue;
        const vtr_vector nits = trace(scene, s);
        before += vec_sum3(s->nits);
        now += vec_sum3(nits);
        difference += vec_sum3(vec_abs(nits - s->nits));
        s->nits = nits;
    }
    return (vtr_light_change){difference / (now + 1e-30f), now > 4 * before || before > 4 * now};
}

void vtr_sentinels_post(vtr_sentinels *sentinels, const vtr_probe_scene *scene, const vtr_probe_grid *grid,
                        uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t number = sentinels->posted_count++;
        struct vtr_sentinel *sentinel = &sentinels->all[number % VTR_SENTINEL_COUNT];
        *sentinel = (struct vtr_sentinel){0};
        for (uint64_t tries = 0; tries < MOST_TRIES && sentinel->seed == 0; tries++) {
            const vtr_probe_site *site = &grid->sites.items[vtr_mix_bits(tries << 32 | number) % grid->sites.count];
            if (vtr_site_is_used(site) && site->moving_entity == VTR_NONE) {
                *sentinel = (struct vtr_sentinel){.point = site->point, .seed = number | 1u << 31};
                sentinel->nits = trace(scene, sentinel);
            }
        }
    }
}
