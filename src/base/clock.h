/* Time as it passes, for limits and progress. */
#ifndef VTR_BASE_CLOCK_H
#define VTR_BASE_CLOCK_H

/* Monotonic seconds from an arbitrary start. */
double vtr_clock_s(void);

#endif
