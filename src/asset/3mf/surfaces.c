#include "asset/3mf/surfaces.h"

enum { DEEPEST_PAINT = 32 };

typedef struct {
    vtr_3mf_looks *looks;
    vtr_soup_part *out;
    uint32_t node;
    vtr_status *status;
} surface;

static bool add_triangle(const surface *s, const vtr_3mf_triangle *triangle, const vtr_3mf_look *look) {
    vtr_soup_part *out = s->out;
    if (out->run_is_open && out->runs.items[out->runs.count - 1].material != look->material)
        out->run_is_open = false;
    for (int i = 0; i < 3; i++) {
        vtr_corner corner = VTR_CORNER(triangle->vertices[i]);
        corner.attributes[look->attribute] = look->values[i];
        if (!vtr_part_add_corner(out, corner, s->status))
            return false;
    }
    if (!vtr_part_add_pending(out, VITRINE_TRIANGLES, s->status))
        return false;
    out->runs.items[out->runs.count - 1].node = s->node;
    out->runs.items[out->runs.count - 1].material = look->material;
    return true;
}

/* Slicers store painted filaments as a tree of split triangles, in hexadecimal digits from last to first. A digit's low
 * two bits count the sides that are split. Its high two are the corner that the split starts from or, in a leaf, the
 * filament: 0 for unpainted, and 3 for "3 plus the digits that follow, up to one that is not F". */
typedef struct {
    const char *start, *at;
    const vtr_3mf_look *unpainted;
} paint;

/* Paint that is cut short or garbled leaves the rest unpainted. */
static uint32_t next_digit(paint *p) {
    static const char digits[] = "0123456789ABCDEF0123456789abcdef";
    const char *found = p->at > p->start ? strchr(digits, *--p->at) : NULL;
    return found ? (uint32_t)(found - digits) % 16 : 0;
}

static bool add_leaf(const surface *s, paint *p, const vtr_3mf_triangle *triangle, uint32_t filament) {
    for (uint32_t more = filament == 3 ? 15 : 0; more == 15; filament += more)
        more = next_digit(p);
    vtr_3mf_look look = VTR_3MF_PLAIN_LOOK(p->unpainted->material);
    if (filament == 0 && p->unpainted->values[0] != VTR_NONE) {
        look.attribute = p->unpainted->attribute;
        look.values[0] = look.values[1] = look.values[2] = p->unpainted->values[0];
    }
    return (filament == 0 || vtr_3mf_look_of_filament(s->looks, filament, &look, s->status)) &&
           add_triangle(s, triangle, &look);
}

static bool add_painted(const surface *s, paint *p, const vtr_3mf_triangle *triangle, uint32_t depth) {
    enum { A, B, C, AB, BC, CA };
    static const uint8_t children[3][4][3] = {{{BC, C, A}, {A, B, BC}},
                                              {{B, C, CA}, {AB, B, CA}, {A, AB, CA}},
                                              {{AB, BC, CA}, {BC, C, CA}, {AB, B, BC}, {A, AB, CA}}};
    const uint32_t digit = depth < DEEPEST_PAINT ? next_digit(p) : 0, split_sides = digit & 3;
    if (split_sides == 0)
        return add_leaf(s, p, triangle, digit >> 2);
    vtr_3mf_document *document = s->looks->document;
    uint32_t points[6];
    for (uint32_t i = 0; i < 3; i++)
        points[A + i] = triangle->vertices[((digit >> 2) + i) % 3];
    for (uint32_t i = 0; i < 3; i++) {
        const vec3s *positions = document->positions.items;
        const vec3s middle = glms_vec3_scale(glms_vec3_add(positions[points[i]], positions[points[(i + 1) % 3]]), 0.5f);
        points[AB + i] = document->positions.count;
        if (!vtr_3mf_add_position(document, middle, s->status))
            return false;
    }
    for (uint32_t i = 0; i <= split_sides; i++) {
        const uint8_t *child = children[split_sides - 1][i];
        if (!add_painted(s, p, &(vtr_3mf_triangle){{points[child[0]], points[child[1]], points[child[2]]}}, depth + 1))
            return false;
    }
    return true;
}

/* Volumes come in the order of their triangles; `*next` is the first that has not ended. */
static vtr_3mf_role role_of(const vtr_3mf_object *object, uint32_t triangle, uint32_t *next) {
    while (*next < object->volumes.count && object->volumes.items[*next].last < triangle)
        ++*next;
    const bool is_within = *next < object->volumes.count && object->volumes.items[*next].first <= triangle;
    return is_within ? object->volumes.items[*next].role : (vtr_3mf_role){0};
}

bool vtr_3mf_add_surface(vtr_3mf_looks *looks, const vtr_3mf_object *object, uint32_t filament, uint32_t node,
                         vtr_soup_part *out, vtr_status *status) {
    const surface s = {looks, out, node, status};
    out->run_is_open = false;
    for (uint32_t i = 0, volume = 0; i < object->triangles.count; i++) {
        const vtr_3mf_role role = role_of(object, i, &volume);
        if (role.is_modifier)
            continue;
        const vtr_3mf_properties *properties =
            i < object->triangle_properties.count ? &object->triangle_properties.items[i] : &object->properties;
        vtr_3mf_look look;
        if (!(properties->group_id != VTR_NONE
                  ? vtr_3mf_look_of_properties(looks, object->part, properties, &look, status)
                  : vtr_3mf_look_of_filament(looks, role.filament ? role.filament : filament, &look, status)))
            return false;
        const char *digits = i < object->paint.count ? object->paint.items[i] : NULL;
        const vtr_3mf_triangle *triangle = &object->triangles.items[i];
        if (!(digits ? add_painted(&s, &(paint){digits, digits + strlen(digits), &look}, triangle, 0)
                     : add_triangle(&s, triangle, &look)))
            return false;
    }
    return true;
}
