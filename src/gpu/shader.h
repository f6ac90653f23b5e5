/* SPIR-V in the library. */
#ifndef VTR_GPU_SHADER_H
#define VTR_GPU_SHADER_H
#include <stdint.h>

typedef struct {
    const char *name;
    const uint32_t *words, *end;
} vtr_shader;

/* The build embeds each FILE.STAGE under src/ as vtr_shader_FILE_STAGE. */
#define VTR_SHADER(name) extern const vtr_shader vtr_shader_##name

#endif
