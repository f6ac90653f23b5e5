#include "asset/load.h"

vtr_transform vtr_upright(vtr_up_axis up) {
    const float half = (float)M_SQRT1_2;
    const versors rotations[] = {
        [VTR_UP_Y] = {{0, 0, 0, 1}},        [VTR_UP_MINUS_Y] = {{1, 0, 0, 0}},
        [VTR_UP_Z] = {{-half, 0, 0, half}}, [VTR_UP_MINUS_Z] = {{half, 0, 0, half}},
        [VTR_UP_X] = {{0, 0, half, half}},  [VTR_UP_MINUS_X] = {{0, 0, -half, half}},
    };
    vtr_transform transform = VTR_TRANSFORM_IDENTITY;
    transform.rotation = rotations[up];
    return transform;
}
