/* In a development build, compiles shaders again when their source changes. */
#include "viewer.h"

#ifdef VITRINE_DEVELOPMENT
#include <fts.h>
#include <spawn.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

static uint64_t newest_shader(void) {
    FTS *walk = fts_open((char *[]){VITRINE_SOURCE_FOLDER "/src", NULL}, FTS_PHYSICAL | FTS_NOCHDIR, NULL);
    uint64_t newest = 0;
    for (const FTSENT *entry; walk && (entry = fts_read(walk));) {
        const char *dot = strrchr(entry->fts_name, '.');
        if (entry->fts_info != FTS_F || !dot || strlen(dot) != strlen(".glsl") ||
            !strstr(".glsl.vert.tesc.tese.frag.comp", dot))
            continue;
        const uint64_t changed =
            (uint64_t)entry->fts_statp->st_mtim.tv_sec * 1000000000u + (uint64_t)entry->fts_statp->st_mtim.tv_nsec;
        newest = changed > newest ? changed : newest;
    }
    if (walk)
        fts_close(walk);
    return newest;
}

static bool compile(void) {
    char *words[] = {"cmake", "--build", VITRINE_BUILD_FOLDER, "--target", "vitrine_shaders", NULL};
    pid_t child;
    int status;
    return posix_spawnp(&child, words[0], NULL, NULL, words, environ) == 0 && waitpid(child, &status, 0) == child &&
           status == 0;
}

void viewer_tend_shaders(viewer *v) {
    const uint64_t before = v->shader_stamp;
    v->shader_stamp = newest_shader();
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
