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
    const char *dot = strrchr(path, '.');
    return dot && cli_equal_ignoring_case(dot, extension);
}

typedef enum { NAME, FRAME, VIEW, VARIANT, NO_PLACEHOLDER } placeholder;
static const char *const placeholders[] = {"{name}", "{frame}", "{view}", "{variant}"};

static placeholder placeholder_at(const char *text) {
    placeholder found = NAME;
    while (found < NO_PLACEHOLDER && strncmp(text, placeholders[found], strlen(placeholders[found])) != 0)
        found++;
    return found;
}

/* Braces round something that is no word, such as the GUID in a folder's name, are left as they are. */
bool cli_check_placeholders(const char *pattern) {
    for (const char *open = strchr(pattern, '{'); open; open = strchr(open + 1, '{')) {
        const char *close = open + 1;
        while (isalnum((unsigned char)*close) || (*close && strchr("_:. ", *close)))
            close++;
        if (*close == '}' && placeholder_at(open) == NO_PLACEHOLDER)
            return cli_complain("%s: there is no placeholder %.*s; there are {name}, {frame}, {view} and {variant}",
                                pattern, (int)(close + 1 - open), open);
    }
    return true;
}

static int print_placeholder(placeholder kind, const cli_names *names, char *out, size_t room) {
    if (kind == FRAME)
        return snprintf(out, room, "%04u", names->frame);
    if (kind == NAME) {
        int length;
        const char *name = name_of(names->input, &length);
        return snprintf(out, room, "%.*s", length, name);
    }
    const char *word = kind == VIEW ? names->view : names->variant;
    return snprintf(out, room, "%s", word ? word : CLI_DEFAULT_NAME);
}

bool cli_output_path(const char *pattern, const cli_names *names, char path[PATH_MAX]) {
    size_t length = 0;
    *path = '\0';
    while (*pattern && length < PATH_MAX) {
        const placeholder kind = placeholder_at(pattern);
        if (kind == NO_PLACEHOLDER) {
            length += (size_t)snprintf(path + length, PATH_MAX - length, "%c", *pattern++);
        } else {
            length += (size_t)print_placeholder(kind, names, path + length, PATH_MAX - length);
            pattern += strlen(placeholders[kind]);
        }
    }
    return length < PATH_MAX;
}

bool cli_name_output(const char *pattern, const cli_names *names, char path[PATH_MAX], vitrine_error *error) {
    return cli_output_path(pattern, names, path) || cli_fail(error, "%s: the output's name is too long", names->input);
}

bool cli_plan_wants(const cli_plan *plan, const cli_output *output, const cli_names *names) {
    char path[PATH_MAX];
    system_file_facts facts;
    return !plan->options->skip_existing || !cli_output_path(output->pattern, names, path) ||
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

/* Variants have no names yet, and are told apart once they do. */
static bool stake_output(claims *all, const cli_options *options, const cli_output *output, const char *input,
                         uint32_t frames) {
    char path[PATH_MAX];
    const bool is_sheet = output->kind == OUTPUT_SHEET;
    for (uint32_t view = 0; view < (is_sheet ? 1 : cli_view_count(options)); view++) {
        for (uint32_t frame = 0; frame < (is_sheet || output->kind == OUTPUT_VIDEO ? 1 : frames); frame++) {
            const cli_names names = {input, "{variant}", options->view_count ? options->views[view] : NULL, frame};
            if (cli_output_path(output->pattern, &names, path) && !stake(all, path, input))
                return false;
        }
    }
    return true;
}

static bool stake_outputs(claims *all, const cli_plan *plan, size_t input, uint32_t frames) {
    for (const cli_output *o = plan->outputs; o < plan->outputs + plan->output_count; o++)
        if ((input == 0 || !cli_output_is_shared(o)) &&
            !stake_output(all, plan->options, o, plan->inputs[input], frames))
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
    const size_t a_frame = plan->input_count * plan->output_count * cli_view_count(plan->options);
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
        ok = stake(&all, plan->inputs[i], NULL) && stake_outputs(&all, plan, i, frames);
    ok = ok ? all_differ(&all) : cli_complain("out of memory");
    for (size_t i = 0; i < all.count; i++)
        free(all.items[i].path);
    free(all.items);
    return !ok;
}
