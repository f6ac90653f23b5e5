/* vitrine-import-cad: STEP and IGES through Open CASCADE. */
#include "cad.h"
#include <stdlib.h>
#include <string.h>

enum { MOST_SHARED_COLORS = 4096, TAIL_BYTES = 65536, CARD_COLUMNS = 80 };

static uint32_t material_of(const float *color) {
    static struct {
        float color[4];
        uint32_t material;
    } known[MOST_SHARED_COLORS];
    static uint32_t known_count;
    if (!color)
        return glb_add_unstated_material(false);
    for (uint32_t i = 0; i < known_count; i++) {
        const float *other = known[i].color;
        if (other[0] == color[0] && other[1] == color[1] && other[2] == color[2] && other[3] == color[3])
            return known[i].material;
    }
    uint32_t material;
    FILE *out = glb_add(GLB_MATERIALS, &material);
    fprintf(out, "{\"doubleSided\":true,\"alphaMode\":\"%s\",", color[3] < 1 ? "BLEND" : "OPAQUE");
    fputs("\"pbrMetallicRoughness\":{\"metallicFactor\":0,\"roughnessFactor\":0.42,\"baseColorFactor\":", out);
    glb_print_numbers(out, color, 4);
    fputs("}}", out);
    if (known_count < MOST_SHARED_COLORS) {
        memcpy(known[known_count].color, color, sizeof known->color);
        known[known_count++].material = material;
    }
    return material;
}

uint32_t cad_add_mesh(const char *name, const cad_surface *surfaces, size_t count) {
    if (count == 0)
        return NONE;
    uint32_t mesh;
    FILE *out = glb_add(GLB_MESHES, &mesh);
    fputs("{\"name\":", out);
    glb_print_text(out, name);
    for (const cad_surface *s = surfaces; s < surfaces + count; s++) {
        const uint32_t positions = glb_add_accessor(s->positions, s->vertex_count, GLB_FLOAT, 3);
        const uint32_t normals = glb_add_accessor(s->normals, s->vertex_count, GLB_FLOAT, 3);
        fprintf(out, "%s{\"attributes\":{\"POSITION\":%u,\"NORMAL\":%u},\"indices\":%u,\"material\":%u}",
                s == surfaces ? ",\"primitives\":[" : ",", positions, normals,
                glb_add_accessor(s->indices, s->index_count, GLB_UINT32, 1), material_of(s->color));
    }
    fputs("]}", out);
    return mesh;
}

/* Open CASCADE would draw what there is. STEP ends in a keyword, and IGES in a card that counts the others. */
static bool has_its_end(const import_request *request, bool is_step) {
    const size_t size = request->size < TAIL_BYTES ? request->size : TAIL_BYTES;
    const char *tail = request->bytes + request->size - size;
    if (is_step)
        return memmem(tail, size, "END-ISO-10303-21", 16) != NULL;
    for (const char *card = tail; card + CARD_COLUMNS <= tail + size; card++)
        if (card[0] == 'S' && card[8] == 'G' && card[16] == 'D' && card[24] == 'P' && card[72] == 'T')
            return true;
    return false;
}

void convert(const import_request *request) {
    const bool is_step = strcmp(request->format, "STEP") == 0;
    if (!is_step && strcmp(request->format, "IGES") != 0)
        refuse("this program reads STEP and IGES");
    if (!has_its_end(request, is_step))
        refuse("the file is cut short: it lacks %s", is_step ? "END-ISO-10303-21" : "its terminate section");
    double metres_from_millimetres[16];
    for (int i = 0; i < 16; i++)
        metres_from_millimetres[i] = request->y_up_from_file[i] * (i < 12 ? 0.001 : 1);
    if (!cad_read(request, is_step, glb_add_node(&(glb_node){"root", metres_from_millimetres, NONE, NONE})))
        refuse("it holds no surfaces; curves and points alone are not drawn");
}
