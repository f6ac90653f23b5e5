#ifndef VTR_SHARED_HISTOGRAM_H
#define VTR_SHARED_HISTOGRAM_H

/* Of the logarithm of luminance, at a square grid of points. */
#define HISTOGRAM_BINS 128
#define HISTOGRAM_LOWEST_STOP (-16.0)
#define HISTOGRAM_BINS_A_STOP 4.0
#define HISTOGRAM_GRID 96
#define HISTOGRAM_GROUP_SIDE 8

#endif
