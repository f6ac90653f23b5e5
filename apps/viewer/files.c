/* Opening files in the background, stepping through them, and noticing when they change. */
#include "viewer.h"

#define WATCH_EVERY_S 0.3

const char *viewer_file_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static bool is_named_as(const char *path, vitrine_format_kind kind) {
    vitrine_format_info format = {.struct_size = sizeof format};
    return vitrine_format_for_path(path, &format, NULL) == VITRINE_OK && format.kind == kind;
}

/* Of the file, and of those beside it that exporters write under the same name. */
static uint64_t stamp_of(const char *path) {
    const char *dot = strrchr(viewer_file_name(path), '.'), *list = "bin|mtl";
    char name[LONGEST_VALUE], extension[64];
    uint64_t stamp = 0;
    snprintf(name, sizeof name, "%s", path);
    for (;;) {
        system_file_facts facts;
        if (system_file_describe(name, &facts))
            stamp = stamp * 31 + facts.changed_ns + facts.size + facts.number;
        if (!dot || !viewer_next_word(&list, extension))
            return stamp;
        snprintf(name, sizeof name, "%.*s.%s", (int)(dot - path), path, extension);
    }
}

static void on_warning(void *user, const char *message) {
    (void)user;
    cli_complain("warning: %s", message);
}

static void on_progress(void *user, float fraction) {
    atomic_store(&((viewer_load *)user)->progress, fraction);
}

static void load_in_background(void *user) {
    viewer_load *load = user;
    load->result = vitrine_scene_load(
        load->scene,
        VITRINE_LOAD_DESC(.path = load->path, .on_warning = on_warning, .on_progress = on_progress, .user = load), NULL,
        &load->error);
    atomic_store(&load->is_done, true);
}

static bool belongs_to_file(const char *name) {
    const char *list = "camera|camera.orbit|camera.target|camera.fov|animation|time|variant|gltf.scene|shake_time";
    for (char word[64]; viewer_next_word(&list, word);)
        if (strcmp(word, name) == 0)
            return true;
    return false;
}

static void apply_choices(const viewer *v, vitrine_scene *scene, bool is_another_file) {
    for (uint32_t i = 0; i < v->choices.count; i++)
        if (!is_another_file || !belongs_to_file(v->choices.items[i].name))
            vitrine_scene_set(scene, v->choices.items[i].name, v->choices.items[i].value, NULL);
}

/* The first model in a folder, or the one `direction` places from `name`; NULL if it has none. */
static char *neighbour(const char *folder, const char *name, int direction) {
    system_listing listing = system_folder_list(*folder ? folder : ".");
    const int count = listing.count;
    int at = direction > 0 ? -1 : count;
    for (int i = 0; i < count; i++)
        at = strcmp(listing.names[i], name) == 0 ? i : at;
    char *path = NULL;
    for (int step = 1; step <= count && !path; step++) {
        const char *candidate = listing.names[((at + step * direction) % count + count) % count];
        const char *separator = *folder && folder[strlen(folder) - 1] != '/' ? "/" : "";
        if ((is_named_as(candidate, VITRINE_FORMAT_MODEL) || is_named_as(candidate, VITRINE_FORMAT_SCENE)) &&
            asprintf(&path, "%s%s%s", folder, separator, candidate) < 0)
            path = NULL;
    }
    system_listing_free(&listing);
    return path;
}

void viewer_open(viewer *v, const char *path) {
    viewer_load *load = &v->load;
    char *own = neighbour(path, "", 1);
    own = own ? own : strdup(path);
    if (load->is_running) {
        free(load->waiting_path);
        load->waiting_path = own;
        return;
    }
    if (!own || !viewer_check(v, vitrine_scene_create(&load->scene, &load->error), &load->error)) {
        free(own);
        return;
    }
    load->path = own;
    load->is_reload = v->path && strcmp(own, v->path) == 0;
    atomic_store(&load->is_done, false);
    atomic_store(&load->progress, 0);
    v->seen_stamp = stamp_of(own);
    apply_choices(v, load->scene, v->path && !load->is_reload);
    load->thread = system_thread_start(load_in_background, load);
    load->is_running = load->thread != NULL;
    if (!load->is_running) {
        v->has_failed = v->quits = true;
        cli_complain("cannot start a thread");
    }
}

static void adopt(viewer *v) {
    viewer_load *load = &v->load;
    const bool is_another_file = v->path && !load->is_reload;
    for (uint32_t i = v->choices.count; is_another_file && i-- > 0;)
        if (belongs_to_file(v->choices.items[i].name))
            viewer_set(v, v->choices.items[i].name, NULL);
    vitrine_scene *old_scene = v->scene;
    char *old_path = v->path;
    v->scene = load->scene;
    v->path = load->path;
    load->scene = old_scene;
    load->path = old_path;
    apply_choices(v, v->scene, false);
    if (!load->is_reload)
        v->time_s = strtod(viewer_get(v, "time"), NULL);
    v->info = (vitrine_scene_info){.struct_size = sizeof v->info};
    vitrine_scene_describe(v->scene, &v->info, NULL);
    v->selected = (vitrine_entity){0};
    v->is_edited = false;
    viewer_name_window(v);
    viewer_touch(v);
    viewer_say(v, load->is_reload ? "Reloaded %s" : "%s    (H shows the keys)", viewer_file_name(v->path));
}

static void end_load(viewer_load *load) {
    if (load->is_running)
        system_thread_join(load->thread);
    load->is_running = false;
}

static void discard(viewer_load *load) {
    vitrine_scene_destroy(load->scene);
    free(load->path);
    load->scene = NULL;
    load->path = NULL;
}

static void finish_load(viewer *v) {
    viewer_load *load = &v->load;
    end_load(load);
    if (load->is_reload || load->result == VITRINE_OK)
        v->file_stamp = v->seen_stamp;
    if (viewer_check(v, load->result, &load->error))
        adopt(v);
    else if (!v->path && v->options->input_count <= 1)
        v->has_failed = v->quits = true;
    discard(load);
    char *next = load->waiting_path;
    load->waiting_path = NULL;
    if (next)
        viewer_open(v, next);
    free(next);
}

void viewer_tend_files(viewer *v) {
    if (v->load.is_running) {
        v->ui_frames_owed = 1;
        if (atomic_load(&v->load.is_done))
            finish_load(v);
        return;
    }
    if (!v->path || system_now_s() < v->watched_at_s + WATCH_EVERY_S)
        return;
    v->watched_at_s = system_now_s();
    viewer_tend_shaders(v);
    /* Only once it has stopped changing, since exporters write in pieces. */
    const uint64_t stamp = stamp_of(v->path);
    if (stamp != v->file_stamp && stamp == v->seen_stamp)
        viewer_open(v, v->path);
    v->seen_stamp = stamp;
}

void viewer_drop(viewer *v, const char *path) {
    const bool is_environment = is_named_as(path, VITRINE_FORMAT_ENVIRONMENT);
    if (is_environment)
        viewer_set(v, "environment", path);
    else
        viewer_open(v, path);
    snprintf(v->stepped_to, sizeof v->stepped_to, "%s", is_environment ? "" : path);
}

/* From the last file tried, not the last shown, so that a broken one can be passed. */
void viewer_step(viewer *v, int direction) {
    const cli_options *options = v->options;
    if (options->input_count > 1) {
        v->input = (v->input + options->input_count + (uint32_t)direction) % options->input_count;
        viewer_open(v, options->inputs[v->input]);
        return;
    }
    const char *from = *v->stepped_to ? v->stepped_to : v->path ? v->path : "", *name = viewer_file_name(from);
    char folder[LONGEST_VALUE];
    snprintf(folder, sizeof folder, "%.*s", (int)(name - from), from);
    char *next = neighbour(folder, name, direction);
    if (next)
        viewer_drop(v, next);
    else
        viewer_say(v, "There is no other model in this folder");
    free(next);
}

void viewer_close_files(viewer *v) {
    end_load(&v->load);
    discard(&v->load);
    free(v->load.waiting_path);
    free(v->path);
}
