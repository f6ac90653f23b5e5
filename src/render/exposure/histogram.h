#ifndef VTR_SHARED_HISTOGRAM_H
#define VTR_SHARED_HISTOGRAM_H
#include "scene/formulas/metering.h"

#define HISTOGRAM_GROUP_SIDE 8

#endif
