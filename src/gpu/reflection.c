/* Reads a shader's bindings from its SPIR-V, so that they are said once, in the GLSL. The numbers are those of the
 * SPIR-V specification; the shaders are our own, and so are trusted. */
#include "gpu/internal.h"

enum { HEADER_WORDS = 5, ID_BOUND_WORD = 3 };
enum {
    OP_TYPE_INT = 21,
    OP_TYPE_IMAGE = 25,
    OP_TYPE_SAMPLED_IMAGE = 27,
    OP_TYPE_POINTER = 32,
    OP_VARIABLE = 59,
    OP_DECORATE = 71
};
enum { DECORATION_BINDING = 33, STORAGE_UNIFORM = 2, STORAGE_STORAGE_BUFFER = 12, DIM_CUBE = 3 };

typedef struct {
    uint8_t kind, binding_plus_one;
} id_facts;

static uint8_t image_kind(const uint32_t *op, const id_facts *ids) {
    const uint32_t texel_type = op[2], dim = op[3], depth = op[4], sampled = op[7];
    return sampled == 2                               ? VTR_STORAGE_IMAGE
           : ids[texel_type].kind == VTR_SAMPLED_UINT ? VTR_SAMPLED_UINT
           : dim == DIM_CUBE                          ? VTR_SAMPLED_CUBE
           : depth == 1                               ? VTR_SAMPLED_SHADOW
                                                      : VTR_SAMPLED_2D;
}

bool vtr_shader_reflect(const vtr_shader *shader, uint8_t bindings[VTR_MAX_BINDINGS], vtr_status *status) {
    id_facts *ids = VTR_NEW(id_facts, shader->words[ID_BOUND_WORD]);
    if (!ids)
        return vtr_fail_memory(status);
    for (const uint32_t *op = shader->words + HEADER_WORDS; op < shader->end; op += *op >> 16) {
        const uint32_t code = *op & 0xffff;
        if (code == OP_DECORATE && op[2] == DECORATION_BINDING && op[3] < VTR_MAX_BINDINGS)
            ids[op[1]].binding_plus_one = (uint8_t)(op[3] + 1);
        else if (code == OP_TYPE_INT)
            ids[op[1]].kind = VTR_SAMPLED_UINT;
        else if (code == OP_TYPE_IMAGE)
            ids[op[1]].kind = image_kind(op, ids);
        else if (code == OP_TYPE_SAMPLED_IMAGE)
            ids[op[1]].kind = ids[op[2]].kind;
        else if (code == OP_TYPE_POINTER)
            ids[op[1]].kind = op[2] == STORAGE_UNIFORM          ? VTR_UNIFORMS
                              : op[2] == STORAGE_STORAGE_BUFFER ? VTR_STORAGE_BUFFER
                                                                : ids[op[3]].kind;
        else if (code == OP_VARIABLE && ids[op[2]].binding_plus_one)
            bindings[ids[op[2]].binding_plus_one - 1] = ids[op[1]].kind;
    }
    free(ids);
    return true;
}

VkDescriptorType vtr_descriptor_type(vtr_binding_kind kind) {
    return kind == VTR_UNIFORMS         ? VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER
           : kind == VTR_STORAGE_BUFFER ? VK_DESCRIPTOR_TYPE_STORAGE_BUFFER
           : kind == VTR_STORAGE_IMAGE  ? VK_DESCRIPTOR_TYPE_STORAGE_IMAGE
                                        : VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;
}
