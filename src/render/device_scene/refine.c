/* Finer copies of displaced meshes, for a device without tessellation. */
#include "asset/mesh/subdivide.h"
#include "render/device_scene/device_scene.h"

bool vtr_refine_primitive(vtr_device_scene *copy, const vitrine_scene *scene, uint32_t mesh, uint32_t primitive) {
    const vtr_mesh *source = &scene->meshes.items[mesh].data;
    const vtr_primitive *p = &source->primitives.items[primitive];
    const uint32_t cuts = vtr_subdivision_cuts(p);
    if (cuts == 1)
        return true;
    if (!VTR_RESIZE(&copy->meshes.items[mesh].primitives, 2 * (size_t)source->primitives.count))
        return false;
    vtr_device_primitive *out = &copy->meshes.items[mesh].primitives.items[source->primitives.count + primitive];
    if (out->range.size)
        return true;
    vtr_primitive fine;
    const bool ok = vtr_primitive_subdivide(p, cuts, &fine) &&
                    vtr_primitive_build_meshlets(&fine, VTR_MESHLETS_QUICK, &(vtr_status){0});
    if (ok)
        vtr_upload_primitive(copy, &fine, out);
    out->index_count = fine.index_count;
    vtr_primitive_free(&fine);
    return ok;
}
