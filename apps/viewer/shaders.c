/* In a development build, compiles shaders again when their source changes. */
#include "viewer.h"

#ifdef VITRINE_DEVELOPMENT
static bool is_shader(const char *name) {
    static const char *const extensions[] = {".glsl", ".vert", ".tesc", ".tese", ".frag", ".comp"};
    for (size_t i = 0; i < sizeof extensions / sizeof *extensions; i++)
        if (cli_has_extension(name, extensions[i]))
            return true;
    return false;
}

/* When a shader in or below that folder last changed. */
static uint64_t newest_shader_ns(const char *folder) { /* NOLINT(misc-no-recursion): as deep as the sources. */
    system_listing listing = system_folder_list(folder);
    uint64_t newest_ns = 0;
    for (int i = 0; i < listing.count; i++) {
        char path[LONGEST_VALUE];
        system_file_facts facts;
        snprintf(path, sizeof path, "%s/%s", folder, listing.names[i]);
        if (!system_file_describe(path, &facts) || !(facts.is_folder || is_shader(path)))
            continue;
        const uint64_t changed_ns = facts.is_folder ? newest_shader_ns(path) : facts.changed_ns;
        if (changed_ns > newest_ns)
            newest_ns = changed_ns;
    }
    system_listing_free(&listing);
    return newest_ns;
}

static bool compile(void) {
    return system_run((const char *[]){"cmake", "--build", VITRINE_BUILD_FOLDER, "--target", "vitrine_shaders", NULL});
}

void viewer_tend_shaders(viewer *v) {
    const uint64_t before = v->shader_stamp;
    v->shader_stamp = newest_shader_ns(VITRINE_SOURCE_FOLDER "/src");
    if (before == 0 || before == v->shader_stamp)
        return;
    vitrine_error error = {"a shader does not compile; the terminal says why"};
    if (viewer_check(v,
                     compile() ? vitrine_renderer_reload_shaders(v->renderer, VITRINE_BUILD_FOLDER "/shaders", &error)
                               : VITRINE_ERROR_FORMAT,
                     &error)) {
        viewer_say(v, "Reloaded the shaders");
        viewer_touch(v);
    }
}
#else
void viewer_tend_shaders(viewer *v) {
    (void)v;
}
#endif
