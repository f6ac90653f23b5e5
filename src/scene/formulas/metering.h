/* Automatic exposure brings the mean logarithm of luminance, at a square grid of points, to middle grey. */
#ifndef VTR_FORMULAS_METERING_H
#define VTR_FORMULAS_METERING_H

#define HISTOGRAM_BINS 128
#define HISTOGRAM_LOWEST_STOP (-16.0f)
#define HISTOGRAM_BINS_A_STOP 4.0f
#define HISTOGRAM_GRID 96

#define MIDDLE_GREY 0.18f
/* Deep shadows and the lamps themselves are left out of the mean. */
#define DARKEST_SHARE 0.3f
#define BRIGHTEST_SHARE 0.95f

#endif
