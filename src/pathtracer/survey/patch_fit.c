/* Finds the discs: k-means over the notes that are far brighter than the rest. */
#include "base/array.h"
#include "pathtracer/survey/patches.h"
#include "scene/formulas/language.h"

enum { ROUNDS = 8, NOTES_A_DISC = 24, MOST_BRIGHT_NOTES = 4096 };
#define BRIGHTER_THAN_MEAN 5.0f
#define LEAST_BRIGHT_SHARE 0.15f
/* An even disc's radius is the root of two times its points' root-mean-square distance; patches are less round. */
#define RADII_SQUARED_A_VARIANCE 3.0f

typedef struct {
    vtr_vector center, normal;
    float radius_squared;
} disc;

typedef struct {
    VTR_ARRAY(const vtr_note *) bright;
    disc discs[VTR_MOST_PATCHES];
    uint32_t disc_count;
    float turn_m2; /* What facing another way counts for, as a squared distance. */
} fit;

/* Height above the disc's plane counts for more than distance along it. */
static float misfit(const fit *f, const disc *d, const vtr_note *note) {
    const vtr_vector offset = note->position - d->center;
    return vec_dot(offset, offset) + 8 * squared(vec_dot(offset, d->normal)) +
           f->turn_m2 * (1 - vec_dot(note->normal, d->normal));
}

static uint32_t nearest_disc(const fit *f, const vtr_note *note) {
    uint32_t nearest = 0;
    for (uint32_t i = 1; i < f->disc_count; i++)
        if (misfit(f, &f->discs[i], note) < misfit(f, &f->discs[nearest], note))
            nearest = i;
    return nearest;
}

/* Lloyd's step. */
static void move_discs(fit *f) {
    disc sums[VTR_MOST_PATCHES] = {0};
    float weights[VTR_MOST_PATCHES] = {0}, variance = 0;
    for (uint32_t i = 0; i < f->bright.count; i++) {
        const vtr_note *note = f->bright.items[i];
        const uint32_t k = nearest_disc(f, note);
        const vtr_vector offset = note->position - f->discs[k].center;
        sums[k].center += offset;
        sums[k].normal += note->normal;
        sums[k].radius_squared += vec_dot(offset, offset);
        weights[k]++;
    }
    for (uint32_t k = 0; k < f->disc_count; k++) {
        if (weights[k] == 0 || vec_length(sums[k].normal) < 0.01f)
            continue;
        const vtr_vector shift = sums[k].center / weights[k];
        const float own_variance = fmaxf(sums[k].radius_squared / weights[k] - vec_dot(shift, shift), 0);
        f->discs[k] =
            (disc){f->discs[k].center + shift, vec_unit(sums[k].normal), RADII_SQUARED_A_VARIANCE * own_variance};
        variance += own_variance * weights[k] / (float)f->bright.count;
    }
    f->turn_m2 = 4 * variance;
}

/* Of all the notes that lie on it, bright or not. */
static float mean_luminance(const disc *d, const vtr_notebook *notebooks, uint32_t count) {
    float sum = 0, notes = 1;
    for (const vtr_notebook *book = notebooks; book < notebooks + count; book++) {
        for (const vtr_note *note = book->notes; note < book->notes + book->count; note++) {
            const vtr_vector offset = note->position - d->center;
            if (vec_dot(offset, offset) <= d->radius_squared && vec_dot(note->normal, d->normal) > 0.5f) {
                sum += note->directly_lit;
                notes++;
            }
        }
    }
    return sum / notes;
}

static void store(vtr_bright_patches *patches, uint32_t index, const disc *d, float luminance) {
    vtr_patch_group *g = &patches->groups[index / 4];
    const uint32_t lane = index % 4;
    g->x[lane] = d->center[0];
    g->y[lane] = d->center[1];
    g->z[lane] = d->center[2];
    g->normal_x[lane] = d->normal[0];
    g->normal_y[lane] = d->normal[1];
    g->normal_z[lane] = d->normal[2];
    g->radius_squared[lane] = d->radius_squared;
    g->intensity[lane] = luminance * d->radius_squared;
    patches->group_count = index / 4 + 1;
}

bool vtr_patches_fit(vtr_bright_patches *patches, const vtr_notebook *notebooks, uint32_t count) {
    double direct = 0, onward = 0, weight = 1e-20, notes = 1e-20, bright = 0;
    for (const vtr_notebook *book = notebooks; book < notebooks + count; book++) {
        for (const vtr_note *note = book->notes; note < book->notes + book->count; note++) {
            direct += note->directly_lit;
            notes++;
        }
        if (book->count > 1) {
            onward += vec_luminance(book->notes[0].onward);
            weight += vec_luminance(book->notes[0].weight);
        }
    }
    const double mean = direct / notes;
    fit f = {0};
    for (const vtr_notebook *book = notebooks; book < notebooks + count; book++) {
        for (const vtr_note *note = book->notes; note < book->notes + book->count; note++) {
            if (!(note->directly_lit > BRIGHTER_THAN_MEAN * mean))
                continue;
            bright += note->directly_lit;
            if (f.bright.count < MOST_BRIGHT_NOTES && !VTR_APPEND(&f.bright, note)) {
                free(f.bright.items);
                return false;
            }
        }
    }
    *patches =
        (vtr_bright_patches){.usual_luminance = (float)((direct - bright) / notes + 0.5 * onward / weight) + 1e-30f};
    if (bright / notes > LEAST_BRIGHT_SHARE * patches->usual_luminance)
        f.disc_count = VTR_MIN(f.bright.count / NOTES_A_DISC, (uint32_t)VTR_MOST_PATCHES);
    for (uint32_t k = 0; k < f.disc_count; k++) {
        const vtr_note *seed = f.bright.items[(size_t)k * f.bright.count / f.disc_count];
        f.discs[k] = (disc){seed->position, seed->normal, 0};
    }
    for (uint32_t round = 0; round < ROUNDS && f.disc_count > 0; round++)
        move_discs(&f);
    for (uint32_t k = 0; k < f.disc_count; k++)
        store(patches, k, &f.discs[k], mean_luminance(&f.discs[k], notebooks, count));
    free(f.bright.items);
    return true;
}
