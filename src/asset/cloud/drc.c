/* Draco's own files, which hold a cloud or one mesh. */
#include "asset/cloud/cloud.h"
#include "asset/cloud/points.h"
#include "asset/gltf/draco.h"
#include "asset/gltf/reader.h"
#include "asset/limits.h"

/* The library takes memory for a cloud on trust. Real ones need a byte or more a point. */
enum { MOST_POINTS_A_BYTE = 64 };

static vtr_gltf_elements attribute(vtr_draco *geometry, vtr_draco_meaning meaning) {
    const vtr_draco_array array = vtr_draco_attribute(geometry, vtr_draco_find(geometry, meaning));
    return (vtr_gltf_elements){array.data,  (uint64_t)array.width * vtr_gltf_component_bytes(array.component_type),
                               array.count, array.component_type,
                               array.width, false};
}

static bool read_vertices(vtr_draco *geometry, vtr_cloud *cloud, vtr_status *status) {
    const vtr_gltf_elements streams[] = {attribute(geometry, VTR_DRACO_POSITION), attribute(geometry, VTR_DRACO_NORMAL),
                                         attribute(geometry, VTR_DRACO_COLOR)};
    if (streams[0].width < 2)
        return vtr_fail(status, VITRINE_ERROR_FORMAT, "the Draco data has no positions");
    *cloud = (vtr_cloud){.has_normals = streams[1].width == 3, .has_colors = streams[2].width >= 3};
    if (!vtr_cloud_allocate(cloud, streams[0].count, (double[3]){0}, status))
        return false;
    for (uint32_t i = 0; i < streams[0].count; i++) {
        double values[VTR_POINT_VALUES] = {0};
        for (uint32_t s = 0; s < VTR_COUNT(streams); s++) {
            float triple[3] = {0};
            if (streams[s].data)
                vtr_gltf_gather(&streams[s], &i, 1, 3, triple, 3);
            for (uint32_t k = 0; k < 3; k++)
                values[3 * s + k] = triple[k];
        }
        vtr_cloud_store(cloud, i, values);
    }
    return true;
}

static bool read_faces(vtr_draco_array indices, vtr_soup *soup, vtr_status *status) {
    vtr_soup_part *part = VTR_PUSH(&soup->parts);
    if (!part)
        return vtr_fail_memory(status);
    soup->survey.has_gaps = vtr_soup_survey(soup).has_gaps;
    for (uint32_t i = 0; i < indices.count; i++) {
        const uint32_t index = ((const uint32_t *)indices.data)[i];
        if (index >= soup->position_count)
            return vtr_fail(status, VITRINE_ERROR_FORMAT, "refers to vertex %u, but there are only %u", index,
                            soup->position_count);
        if (!vtr_part_add_corner(part, VTR_CORNER(index), status) ||
            (i % 3 == 2 && !vtr_part_add_pending(part, VITRINE_TRIANGLES, status)))
            return false;
    }
    return true;
}

bool vtr_drc_parse(vtr_bytes bytes, const vtr_load_options *options, vtr_model *model, vtr_status *status) {
    if (!vtr_draco_is_built())
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED,
                        "is compressed with Draco, and this build of Vitrine was made without that library");
    const uint32_t most_points = (uint32_t)VTR_MIN(bytes.size * MOST_POINTS_A_BYTE, (size_t)VTR_MAX_VERTICES);
    vtr_draco *geometry = vtr_draco_decode(bytes.data, bytes.size, most_points);
    if (!geometry)
        return vtr_fail(status, VITRINE_ERROR_FORMAT,
                        "the Draco data is broken or cut short, or claims more than the %u points that it could hold",
                        most_points);
    const vtr_draco_array indices = vtr_draco_indices(geometry);
    vtr_cloud cloud = {0};
    const bool ok = read_vertices(geometry, &cloud, status) &&
                    (!indices.data || read_faces(indices, &cloud.soup, status)) &&
                    vtr_cloud_serve(&cloud, VTR_UP_Y, options, model, status);
    vtr_cloud_free(&cloud);
    vtr_draco_free(geometry);
    return ok;
}
