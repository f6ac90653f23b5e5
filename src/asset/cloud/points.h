/* What the readers of point clouds share: each hands over points, and this makes the model. */
#ifndef VTR_ASSET_CLOUD_POINTS_H
#define VTR_ASSET_CLOUD_POINTS_H
#include "asset/polygons/soup.h"

/* Where a point's values are, in an array of doubles. */
enum {
    VTR_POINT_POSITION = 0, /* Not finite: there is no point. */
    VTR_POINT_NORMAL = 3,
    VTR_POINT_COLOR = 6, /* sRGB, up to 1, 255 or 65,535. */
    VTR_POINT_INTENSITY = 9,
    VTR_POINT_UNUSED,
    VTR_POINT_VALUES
};

typedef struct {
    bool has_normals, has_colors, has_intensities;
    vtr_soup soup;
    float *intensities;
} vtr_cloud;

/* For a cloud that says what it has. `sample` is any point's position: surveyed coordinates are stored about it. */
bool vtr_cloud_allocate(vtr_cloud *cloud, uint64_t count, const double sample[3], vtr_status *status);
void vtr_cloud_store(const vtr_cloud *cloud, size_t index, const double values[VTR_POINT_VALUES]);
/* `usual_up` is the format's, for when the options give none. */
bool vtr_cloud_serve(vtr_cloud *cloud, vtr_up_axis usual_up, const vtr_load_options *options, vtr_model *model,
                     vtr_status *status);
void vtr_cloud_free(vtr_cloud *cloud);

/* True if its coordinates are those of a map. */
static inline bool vtr_cloud_is_surveyed(const vtr_cloud *cloud) {
    return cloud->soup.survey.origin[0] != 0 || cloud->soup.survey.origin[1] != 0;
}

#endif
