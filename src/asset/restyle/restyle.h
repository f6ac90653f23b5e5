/* What the user may change in a model of any format as it is loaded. */
#ifndef VTR_ASSET_RESTYLE_H
#define VTR_ASSET_RESTYLE_H
#include "asset/model.h"

/* A plane in the model's space. What lies on the side that `outward` points to is cut away. */
typedef struct {
    vec3s outward;   /* Of unit length. */
    double share;    /* Of the model's extent that goes; */
    double offset_m; /* or, if that is 0, how far along `outward` the plane lies. */
} vtr_section;

/* Zeroed, it changes nothing. */
typedef struct {
    bool colors, smooths, cuts;
    vec3s color, cap_color; /* Linear. */
    float smooth_angle_rad;
    vtr_section section;
} vtr_restyling;

/* For a model that is parsed, but not yet prepared. `path` names it in warnings. */
bool vtr_model_restyle(vtr_model *model, const vtr_restyling *restyling, const char *path, const vtr_warnings *warnings,
                       vtr_status *status);

#endif
