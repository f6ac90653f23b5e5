/* Reads a shader's bindings from its SPIR-V, which has only those that its code uses. The numbers are those of the
 * SPIR-V specification; the shaders are our own, and so are trusted. */
#include "gpu/internal.h"

enum { HEADER_WORDS = 5, ID_BOUND_WORD = 3 };
enum {
    OP_TYPE_INT = 21,
    OP_TYPE_IMAGE = 25,
    OP_TYPE_SAMPLER = 26,
    OP_TYPE_SAMPLED_IMAGE = 27,
    OP_TYPE_ARRAY = 28,
    OP_TYPE_POINTER = 32,
    OP_CONSTANT = 43,
    OP_VARIABLE = 59,
    OP_DECORATE = 71
};
enum { DECORATION_BINDING = 33, STORAGE_UNIFORM = 2, STORAGE_STORAGE_BUFFER = 12, DIM_CUBE = 3, IMAGE_IS_STORAGE = 2 };

typedef struct {
    vtr_binding as_binding; /* Of a type. */
    uint32_t number;        /* A constant's value, or a variable's binding. */
    bool is_integer, has_binding;
} id_facts;

static vtr_binding image_binding(const uint32_t *op, const id_facts *ids) {
    const uint32_t texel_type = op[2], dim = op[3], depth = op[4], sampled = op[7];
    if (sampled == IMAGE_IS_STORAGE)
        return (vtr_binding){.type = VK_DESCRIPTOR_TYPE_STORAGE_IMAGE, .count = 1};
    vtr_binding binding = {.type = VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE, .count = 1, .image = VTR_SAMPLED_2D};
    if (ids[texel_type].is_integer)
        binding.image = VTR_SAMPLED_UINT;
    else if (dim == DIM_CUBE)
        binding.image = VTR_SAMPLED_CUBE;
    else if (depth == 1)
        binding.image = VTR_SAMPLED_SHADOW;
    return binding;
}

static vtr_binding pointer_binding(const uint32_t *op, const id_facts *ids) {
    const uint32_t storage = op[2], pointee = op[3];
    if (storage == STORAGE_UNIFORM)
        return (vtr_binding){.type = VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, .count = 1};
    if (storage == STORAGE_STORAGE_BUFFER)
        return (vtr_binding){.type = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, .count = 1};
    return ids[pointee].as_binding;
}

static void note_facts(const uint32_t *op, id_facts *ids) {
    switch (*op & 0xffff) {
    case OP_DECORATE:
        if (op[2] == DECORATION_BINDING)
            ids[op[1]] = (id_facts){.number = op[3], .has_binding = true};
        break;
    case OP_CONSTANT: ids[op[2]].number = op[3]; break;
    case OP_TYPE_INT: ids[op[1]].is_integer = true; break;
    case OP_TYPE_IMAGE: ids[op[1]].as_binding = image_binding(op, ids); break;
    case OP_TYPE_SAMPLER: ids[op[1]].as_binding = (vtr_binding){.type = VK_DESCRIPTOR_TYPE_SAMPLER, .count = 1}; break;
    case OP_TYPE_SAMPLED_IMAGE:
        ids[op[1]].as_binding = ids[op[2]].as_binding;
        ids[op[1]].as_binding.type = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;
        break;
    case OP_TYPE_ARRAY:
        ids[op[1]].as_binding = ids[op[2]].as_binding;
        ids[op[1]].as_binding.count *= ids[op[3]].number;
        break;
    case OP_TYPE_POINTER: ids[op[1]].as_binding = pointer_binding(op, ids); break;
    default: break;
    }
}

static bool read_bindings(const vtr_shader *shader, id_facts *ids, vtr_binding *bindings, vtr_status *status) {
    bool is_taken[VTR_MAX_BINDINGS] = {0};
    for (const uint32_t *op = shader->words + HEADER_WORDS; op < shader->end; op += *op >> 16) {
        note_facts(op, ids);
        if ((*op & 0xffff) != OP_VARIABLE || !ids[op[2]].has_binding)
            continue;
        const uint32_t first = ids[op[2]].number;
        const vtr_binding binding = ids[op[1]].as_binding;
        if (first >= VTR_MAX_BINDINGS || binding.count > VTR_MAX_BINDINGS - first)
            return vtr_fail(status, VITRINE_ERROR_ARGUMENT, "%s has binding %u, which runs past the last", shader->name,
                            first);
        for (uint32_t number = first; number < first + binding.count; number++) {
            if (is_taken[number])
                return vtr_fail(status, VITRINE_ERROR_ARGUMENT, "%s declares binding %u twice", shader->name, number);
            is_taken[number] = true;
        }
        bindings[first] = binding;
        bindings[first].shader_name = shader->name;
    }
    return true;
}

bool vtr_shader_reflect(const vtr_shader *shader, vtr_binding bindings[VTR_MAX_BINDINGS], vtr_status *status) {
    id_facts *ids = VTR_NEW(id_facts, shader->words[ID_BOUND_WORD]);
    if (!ids)
        return vtr_fail_memory(status);
    const bool ok = read_bindings(shader, ids, bindings, status);
    free(ids);
    return ok && vtr_limits_admit(shader->name, bindings, status);
}
