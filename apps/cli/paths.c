/* The names of outputs, and whether any two are the same. */
#include "batch.h"
#include <ctype.h>

enum { MOST_PATHS_COMPARED = 1 << 20 };

static const char *name_of(const char *input, int *length) {
    const char *slash = strrchr(input, '/');
    const char *name = slash ? slash + 1 : strncmp(input, "builtin:", 8) == 0 ? input + 8 : input;
    /* Leading dots start no extension, so that "...glb" does not become the folder above. */
    const char *dot = strrchr(name + strspn(name, "."), '.');
    *length = (int)(dot ? (size_t)(dot - name) : strlen(name));
    return name;
}

bool cli_has_extension(const char *path, const char *extension) {
    const char *at = strrchr(path, '.');
    if (!at)
        return false;
    while (*at && tolower((unsigned char)*at) == *extension) {
        at++;
        extension++;
    }
    return !*at && !*extension;
}

bool cli_output_path(const char *pattern, const char *input, uint32_t frame, char path[PATH_MAX]) {
    int name_length;
    const char *name = name_of(input, &name_length);
    size_t length = 0;
    *path = '\0';
    while (*pattern && length < PATH_MAX) {
        const bool is_name = strncmp(pattern, "{name}", 6) == 0, is_frame = strncmp(pattern, "{frame}", 7) == 0;
        length += (size_t)(is_frame ? snprintf(path + length, PATH_MAX - length, "%04u", frame)
                                    : snprintf(path + length, PATH_MAX - length, "%.*s", is_name ? name_length : 1,
                                               is_name ? name : pattern));
        pattern += is_name ? 6 : is_frame ? 7 : 1;
    }
    return length < PATH_MAX;
}

bool cli_plan_wants(const cli_plan *plan, uint32_t output, const char *input, uint32_t frame) {
    char path[PATH_MAX];
    system_file_facts facts;
    return !plan->options->skip_existing || !cli_output_path(plan->outputs[output].pattern, input, frame, path) ||
           !system_file_describe(path, &facts) || !facts.is_regular || facts.size == 0;
}

/* From the root, without ".", ".." or doubled slashes. NULL when memory has run out. */
static char *plain_path(const char *folder, const char *path) {
    char *plain;
    if (asprintf(&plain, "%s/%s", *path == '/' ? "" : folder, path) < 0)
        return NULL;
    char *end = plain;
    for (const char *part = plain; *(part += strspn(part, "/"));) {
        const size_t length = strcspn(part, "/");
        if (length == 2 && strncmp(part, "..", 2) == 0) {
            while (end > plain && *--end != '/') {
            }
        } else if (length != 1 || *part != '.') {
            *end++ = '/';
            end = (char *)memmove(end, part, length) + length;
        }
        part += length;
    }
    *end = '\0';
    return plain;
}

typedef struct {
    char *path;
    const char *writer; /* NULL: the file is an input. */
} claim;

typedef struct {
    claim *items;
    size_t count;
    char folder[PATH_MAX];
} claims;

static bool stake(claims *all, const char *path, const char *writer) {
    all->items[all->count] = (claim){plain_path(all->folder, path), writer};
    return all->items[all->count++].path != NULL;
}

static bool stake_outputs(claims *all, const cli_plan *plan, const char *input, uint32_t frames) {
    char path[PATH_MAX];
    for (const cli_output *o = plan->outputs; o < plan->outputs + plan->output_count; o++)
        for (uint32_t frame = 0; frame < (o->kind == OUTPUT_VIDEO ? 1 : frames); frame++)
            if (cli_output_path(o->pattern, input, frame, path) && !stake(all, path, input))
                return false;
    return true;
}

static int by_path(const void *a, const void *b) {
    return strcmp(((const claim *)a)->path, ((const claim *)b)->path);
}

static bool all_differ(claims *all) {
    qsort(all->items, all->count, sizeof *all->items, by_path);
    for (size_t i = 1; i < all->count; i++) {
        const claim *a = &all->items[i - 1], *b = &all->items[i];
        if (by_path(a, b) != 0 || (!a->writer && !b->writer))
            continue;
        if (!a->writer || !b->writer)
            return cli_complain("%s is an input, and would be overwritten", a->path);
        if (a->writer == b->writer)
            return cli_complain("%s: two outputs would both write %s", a->writer, a->path);
        return cli_complain("%s and %s would both write %s", a->writer, b->writer, a->path);
    }
    return true;
}

bool cli_plan_has_clashes(const cli_plan *plan) {
    /* Past the first frame, names clash only where one ends in digits, so a huge plan compares first frames alone. */
    const size_t a_frame = plan->input_count * plan->output_count;
    const uint32_t frames = a_frame <= MOST_PATHS_COMPARED / plan->frame_count ? plan->frame_count : 1;
    claims all = {.items =
                      calloc(a_frame * frames + plan->input_count + plan->options->setting_count + 2, sizeof(claim))};
    if (!system_current_folder(all.folder, sizeof all.folder))
        *all.folder = '\0';
    const char *report = plan->options->report, *graph = plan->options->graph;
    bool ok = all.items && (!report || stake(&all, report, "--report")) && (!graph || stake(&all, graph, "--graph"));
    for (uint32_t i = 0; ok && i < plan->options->setting_count; i++)
        if (strcmp(plan->options->settings[i].name, "environment") == 0)
            ok = stake(&all, plan->options->settings[i].value, NULL);
    for (size_t i = 0; ok && i < plan->input_count; i++)
        ok = stake(&all, plan->inputs[i], NULL) && stake_outputs(&all, plan, plan->inputs[i], frames);
    ok = ok ? all_differ(&all) : cli_complain("out of memory");
    for (size_t i = 0; i < all.count; i++)
        free(all.items[i].path);
    free(all.items);
    return !ok;
}
