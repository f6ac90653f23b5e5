#include "pathtracer/denoise/oidn.h"
#include "base/library.h"

#define LIBRARY "libOpenImageDenoise.so.2"

/* Debian has no headers for it, so the little that is used of its stable C interface is declared here. */
enum { DEVICE_TYPE_CPU = 1, FORMAT_FLOAT3 = 3, ERROR_OUT_OF_MEMORY = 4 };

typedef struct {
    void *(*oidnNewDevice)(int type);
    void (*oidnSetDeviceInt)(void *device, const char *name, int value);
    void (*oidnCommitDevice)(void *device);
    int (*oidnGetDeviceError)(void *device, const char **message);
    void (*oidnReleaseDevice)(void *device);
    void *(*oidnNewFilter)(void *device, const char *type);
    void (*oidnSetSharedFilterImage)(void *filter, const char *name, void *pixels, int format, size_t width,
                                     size_t height, size_t offset, size_t pixel_bytes, size_t row_bytes);
    void (*oidnSetFilterBool)(void *filter, const char *name, bool value);
    void (*oidnSetFilterFloat)(void *filter, const char *name, float value);
    void (*oidnCommitFilter)(void *filter);
    void (*oidnExecuteFilter)(void *filter);
    void (*oidnReleaseFilter)(void *filter);
} functions;

static bool find_functions(functions *f, vtr_status *status) {
    void *library = vtr_library_open(LIBRARY);
#define FIND(name) vtr_library_function(library, #name, &f->name)
    return (FIND(oidnNewDevice) && FIND(oidnSetDeviceInt) && FIND(oidnCommitDevice) && FIND(oidnGetDeviceError) &&
            FIND(oidnReleaseDevice) && FIND(oidnNewFilter) && FIND(oidnSetSharedFilterImage) &&
            FIND(oidnSetFilterBool) && FIND(oidnSetFilterFloat) && FIND(oidnCommitFilter) && FIND(oidnExecuteFilter) &&
            FIND(oidnReleaseFilter)) ||
           vtr_fail(status, VITRINE_ERROR_UNSUPPORTED,
                    "denoise=oidn needs Open Image Denoise 2: install it, and put the folder of " LIBRARY
                    " in LD_LIBRARY_PATH");
}

bool vtr_oidn_check_installed(vtr_status *status) {
    functions f;
    return find_functions(&f, status);
}

static void fill_guides(const vtr_film *film, vtr_vector *albedos, vtr_vector *normals) {
    for (size_t i = 0; i < (size_t)film->width * film->height; i++) {
        const vtr_film_pixel *pixel = &film->pixels[i];
        const float count = (float)VTR_MAX(pixel->count, 1u);
        const vtr_vector albedo = pixel->diffuse_albedo + pixel->specular_albedo + pixel->components[VTR_EMITTED];
        albedos[i] = vec_clamp(albedo / count, 0, 1);
        normals[i] = pixel->normal / count;
    }
}

static void run_filter(const functions *f, void *device, const vtr_film *film, vtr_vector *const images[4],
                       float gain) {
    static const char *const names[] = {"color", "albedo", "normal", "output"};
    void *filter = f->oidnNewFilter(device, "RT");
    if (!filter)
        return;
    for (uint32_t i = 0; i < VTR_COUNT(names); i++)
        f->oidnSetSharedFilterImage(filter, names[i], images[i], FORMAT_FLOAT3, film->width, film->height, 0,
                                    sizeof(vtr_vector), film->width * sizeof(vtr_vector));
    f->oidnSetFilterBool(filter, "hdr", true);
    /* Its own metering would change from frame to frame. */
    f->oidnSetFilterFloat(filter, "inputScale", gain);
    f->oidnCommitFilter(filter);
    f->oidnExecuteFilter(filter);
    f->oidnReleaseFilter(filter);
}

bool vtr_oidn_denoise(const vtr_film *film, float gain, uint32_t thread_limit, vtr_vector *radiance,
                      vtr_status *status) {
    functions f;
    if (!find_functions(&f, status))
        return false;
    const size_t count = (size_t)film->width * film->height;
    vtr_vector *guides = VTR_NEW(vtr_vector, 2 * count);
    if (!guides)
        return vtr_fail_memory(status);
    fill_guides(film, guides, guides + count);
    void *device = f.oidnNewDevice(DEVICE_TYPE_CPU);
    if (device) {
        f.oidnSetDeviceInt(device, "numThreads", (int)thread_limit);
        f.oidnSetDeviceInt(device, "setAffinity", 0);
        f.oidnCommitDevice(device);
        run_filter(&f, device, film, (vtr_vector *[]){radiance, guides, guides + count, radiance}, gain);
    }
    const char *message = NULL;
    const int error = f.oidnGetDeviceError(device, &message);
    if (error || !device)
        vtr_status_set(status, error == ERROR_OUT_OF_MEMORY ? VITRINE_ERROR_MEMORY : VITRINE_ERROR_UNSUPPORTED,
                       "Open Image Denoise failed: %s", message ? message : "it has no device");
    if (device)
        f.oidnReleaseDevice(device);
    free(guides);
    return device && !error;
}
