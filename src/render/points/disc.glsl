#include "render/bindings.h"

layout(constant_id = CONSTANT_POINTS) const bool POINTS = false;

// Makes points round. The narrowest keep all their pixels, or they could lose their only one.
void discard_outside_disc() {
    if (!POINTS)
        return;
    const float HALF_DIAGONAL_PX = 0.75;
    if (length(gl_PointCoord - 0.5) > max(0.5, HALF_DIAGONAL_PX * abs(dFdx(gl_PointCoord.x))))
        discard;
}
