#include "api/api.h"
#include <vitrine/variants.h>

vitrine_result vitrine_scene_variant(const vitrine_scene *scene, uint32_t index, const char **name,
                                     vitrine_error *error) {
    VTR_API_RETURN(VTR_GIVEN(scene) && VTR_REQUIRE(index < scene->variants.count, "there is no variant %u", index) &&
                   name && (*name = scene->variants.items[index]));
}
