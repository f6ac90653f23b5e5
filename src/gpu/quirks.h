/* Faults of drivers that the engine works round, for C and GLSL. quirks.c says which drivers have them. Shaders get
 * them as a specialisation constant, so a driver without a quirk compiles none of its cure. */
#ifndef VTR_GPU_QUIRKS_H
#define VTR_GPU_QUIRKS_H

/* It compiles a shader again whenever a uniform that alone steers a branch changes, and never frees the copies. */
#define QUIRK_RECOMPILES_FOR_UNIFORMS 1u
/* An indirect draw without a count buffer uses that of the last draw that had one. */
#define QUIRK_KEEPS_COUNT_BUFFER 2u
/* A cube's faces are joined only when a draw samples it. Until then a dispatch reads garbage at their edges. */
#define QUIRK_ONLY_DRAWS_JOIN_CUBES 4u
/* In a loop with one way out, pixels that have left lose what their last turn added. */
#define QUIRK_LOOPS_NEED_TWO_EXITS 8u
/* It may record a predicated draw for each that an indirect count could allow. */
#define QUIRK_RECORDS_IDLE_DRAWS 16u

/* The device layer sets this constant in every pipeline. It is the last. */
#define QUIRKS_CONSTANT_ID 23

#ifndef __STDC_VERSION__
layout(constant_id = QUIRKS_CONSTANT_ID) const uint QUIRKS = 0;
#define HAS_QUIRK(quirk) ((QUIRKS & (quirk)) != 0)
#endif

#endif
