#include "asset/cloud/points.h"
#include "asset/cloud/tints.h"

/* From where a float no longer holds a tenth of a millimetre, to beyond any map; farther lies a scanner's "nothing". */
#define NEAREST_SURVEYED 1e3
#define FARTHEST_SURVEYED 1e10

bool vtr_cloud_allocate(vtr_cloud *cloud, uint64_t count, const double sample[3], vtr_status *status) {
    vtr_soup *soup = &cloud->soup;
    for (int axis = 0; axis < 3; axis++)
        if (fabs(sample[axis]) >= NEAREST_SURVEYED && fabs(sample[axis]) < FARTHEST_SURVEYED)
            soup->survey.origin[axis] = round(sample[axis]);
    soup->by_position[VTR_SOUP_NORMAL] = cloud->has_normals;
    soup->by_position[VTR_SOUP_COLOR] = cloud->has_colors;
    const uint64_t counts[] = {0, cloud->has_normals * count, cloud->has_colors * count};
    if (!vtr_soup_allocate(soup, count, counts, status))
        return false;
    cloud->intensities = cloud->has_intensities ? VTR_NEW(float, count) : NULL;
    return cloud->intensities || !cloud->has_intensities || vtr_fail_memory(status);
}

void vtr_cloud_store(const vtr_cloud *cloud, size_t index, const double values[VTR_POINT_VALUES]) {
    const vtr_soup *soup = &cloud->soup;
    for (size_t i = 0; i < 3; i++) {
        soup->positions[3 * index + i] = (float)(values[VTR_POINT_POSITION + i] - soup->survey.origin[i]);
        if (cloud->has_normals)
            soup->values[VTR_SOUP_NORMAL][3 * index + i] = (float)values[VTR_POINT_NORMAL + i];
        if (cloud->has_colors)
            soup->values[VTR_SOUP_COLOR][4 * index + i] = (float)values[VTR_POINT_COLOR + i];
    }
    if (cloud->has_colors)
        soup->values[VTR_SOUP_COLOR][4 * index + 3] = 1;
    if (cloud->has_intensities)
        cloud->intensities[index] = (float)values[VTR_POINT_INTENSITY];
}

static float largest_of(const float *values, size_t count, size_t stride) {
    float largest = 0;
    for (size_t i = 0; i < count; i++)
        for (size_t k = 0; k < 3; k++)
            largest = VTR_MAX(fabsf(values[stride * i + k]), largest);
    return largest;
}

static void drop(vtr_soup *soup, vtr_soup_attribute attribute) {
    free(soup->values[attribute]);
    soup->values[attribute] = NULL;
    soup->value_counts[attribute] = 0;
    soup->by_position[attribute] = false;
}

/* Writers fill the normals and colours that they do not have with zeros. */
static void settle_values(vtr_soup *soup) {
    if (largest_of(soup->values[VTR_SOUP_NORMAL], soup->value_counts[VTR_SOUP_NORMAL], 3) == 0)
        drop(soup, VTR_SOUP_NORMAL);
    const float brightest = largest_of(soup->values[VTR_SOUP_COLOR], soup->value_counts[VTR_SOUP_COLOR], 4);
    if (brightest == 0)
        drop(soup, VTR_SOUP_COLOR);
    else
        vtr_colors_to_linear(soup->values[VTR_SOUP_COLOR], soup->position_count,
                             brightest < 2     ? 1
                             : brightest < 510 ? 255
                                               : 65535);
}

bool vtr_cloud_serve(vtr_cloud *cloud, vtr_up_axis usual_up, const vtr_load_options *options, vtr_model *model,
                     vtr_status *status) {
    vtr_load_options upright = *options;
    upright.up_axis = vtr_up_axis_or(options, usual_up);
    settle_values(&cloud->soup);
    return vtr_tint_by_intensity(&cloud->soup, cloud->intensities, status) &&
           vtr_soup_add_cloud(&cloud->soup, status) &&
           vtr_soup_serve(&cloud->soup, &(char *){NULL}, &upright, model, status);
}

void vtr_cloud_free(vtr_cloud *cloud) {
    vtr_soup_free(&cloud->soup);
    free(cloud->intensities);
}
