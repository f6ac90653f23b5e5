/* Which drivers have which quirks. */
#include "gpu/internal.h"

enum { NOT_MENDED = INT32_MAX };

static const struct {
    VkDriverId driver;
    uint32_t quirk;
    uint32_t mended_in; /* The first major version of Mesa that was seen to be without it. */
} known[] = {
    {VK_DRIVER_ID_MESA_LLVMPIPE, QUIRK_RECOMPILES_FOR_UNIFORMS, NOT_MENDED},
    {VK_DRIVER_ID_MESA_LLVMPIPE, QUIRK_KEEPS_COUNT_BUFFER, NOT_MENDED},
    {VK_DRIVER_ID_GOOGLE_SWIFTSHADER, QUIRK_ONLY_DRAWS_JOIN_CUBES, NOT_MENDED},
    {VK_DRIVER_ID_GOOGLE_SWIFTSHADER, QUIRK_LOOPS_NEED_TWO_EXITS, NOT_MENDED},
    {VK_DRIVER_ID_INTEL_OPEN_SOURCE_MESA, QUIRK_RECORDS_IDLE_DRAWS, NOT_MENDED},
};

/* From the driver's text, since lavapipe 22 gives its driverVersion as 0.0.1. 0 if it does not say. */
static unsigned long mesa_major_version(const char *driver_info) {
    static const char prefix[] = "Mesa ";
    if (strncmp(driver_info, prefix, strlen(prefix)) != 0)
        return 0;
    return strtoul(driver_info + strlen(prefix), NULL, 10);
}

uint32_t vtr_quirks_of(VkDriverId driver, const char *driver_info) {
    uint32_t quirks = 0;
    for (size_t i = 0; i < VTR_COUNT(known); i++)
        if (known[i].driver == driver && mesa_major_version(driver_info) < known[i].mended_in)
            quirks |= known[i].quirk;
    return quirks;
}
