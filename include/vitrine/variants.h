/* Material variants (KHR_materials_variants). The setting `variant` chooses one by index or name. */
#ifndef VITRINE_VARIANTS_H
#define VITRINE_VARIANTS_H
#include <vitrine/core.h>

/* Fails past the last variant. Files that name the same variant share it. The name may be "", holds whatever the file
 * did, and lives until the scene next changes. `name` may be NULL. */
VITRINE_API vitrine_result vitrine_scene_variant(const vitrine_scene *scene, uint32_t index, const char **name,
                                                 vitrine_error *error);

#endif
