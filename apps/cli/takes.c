/* An input's takes: each of its variants that is asked for, from each of the views. */
#include "batch.h"

enum { LONGEST_VARIANT_NAME = 100 };

uint32_t cli_job_take_count(const cli_job *job) {
    return (job->variant_count ? job->variant_count : 1) * cli_view_count(job->plan->options);
}

cli_names cli_job_names(const cli_job *job, uint32_t take, uint32_t frame) {
    const cli_options *options = job->plan->options;
    const uint32_t views = cli_view_count(options);
    return (cli_names){.input = job->input,
                       .variant = job->variant_count ? job->variant_names[take / views] : "{variant}",
                       .view = options->view_count ? options->views[take % views] : NULL,
                       .frame = frame};
}

static bool is_taken(const cli_job *job, const char *name) {
    for (uint32_t i = 0; i < job->variant_count; i++)
        if (cli_equal_ignoring_case(job->variant_names[i], name))
            return true;
    return false;
}

/* The file chose the name, so it must not lead to another folder, hide the output or be another variant's. */
static bool add_variant(cli_job *job, const char *given, uint32_t index) {
    char name[2 * LONGEST_VARIANT_NAME];
    int length = (int)strnlen(given, LONGEST_VARIANT_NAME);
    while (length > 0 && (given[length] & 0xc0) == 0x80)
        length--;
    snprintf(name, sizeof name, "%.*s", length, given);
    for (char *at = name; *at; at++)
        if ((unsigned char)*at < ' ' || strchr("/\\\x7f", *at) || (at == name && *at == '.'))
            *at = '_';
    while ((!*name || is_taken(job, name)) && strlen(name) + 12 < sizeof name)
        snprintf(name + strlen(name), 12, "%s%u", *name ? "-" : "", index);
    char *copy = strdup(name);
    if (copy)
        job->variant_names[job->variant_count++] = copy;
    return copy != NULL;
}

static bool add_chosen_variant(cli_job *job) {
    char chosen[CLI_LONGEST_VALUE] = "", *end;
    const char *name = chosen;
    vitrine_scene_get(job->scene, "variant", chosen, sizeof chosen, NULL);
    const unsigned long index = strtoul(chosen, &end, 10);
    if (strcmp(chosen, "none") == 0)
        name = CLI_DEFAULT_NAME;
    else if (*chosen && !*end && index < UINT32_MAX)
        vitrine_scene_variant(job->scene, (uint32_t)index, &name, NULL);
    return add_variant(job, name, (uint32_t)index);
}

bool cli_job_list_variants(cli_job *job) {
    const char *name;
    uint32_t count = 0;
    while (job->plan->options->all_variants && vitrine_scene_variant(job->scene, count, &name, NULL) == VITRINE_OK)
        count++;
    job->cycles_variants = count > 0;
    if (!(job->variant_names = calloc((size_t)count + 1, sizeof *job->variant_names)))
        return false;
    for (uint32_t i = 0; i < count; i++)
        if (vitrine_scene_variant(job->scene, i, &name, NULL) || !add_variant(job, name, i))
            return false;
    return count > 0 || add_chosen_variant(job);
}

vitrine_result cli_job_set_take(const cli_job *job, uint32_t take, vitrine_error *error) {
    const cli_options *options = job->plan->options;
    char variant[16];
    snprintf(variant, sizeof variant, "%u", take / cli_view_count(options));
    const vitrine_result result =
        job->cycles_variants ? vitrine_scene_set(job->scene, "variant", variant, error) : VITRINE_OK;
    if (result || options->view_count < 2)
        return result;
    return vitrine_scene_set(job->scene, "camera.view", options->views[take % options->view_count], error);
}
