/* From the options to a plan: the outputs, the inputs, and this shard's part of them. */
#include "batch.h"

enum { DEFAULT_MOVIE_FRAMES = 120 };

static bool add_picture(cli_plan *plan, const char *pattern) {
    cli_output *output = &plan->outputs[plan->output_count++];
    *output =
        (cli_output){vitrine_path_is_video(pattern) ? OUTPUT_VIDEO : OUTPUT_PICTURE, VITRINE_CONTENT_COLOR, pattern};
    if (output->kind == OUTPUT_VIDEO)
        return true;
    vitrine_error error;
    const vitrine_result result = vitrine_content_for_path(pattern, &output->content, &error);
    if (result == VITRINE_ERROR_ARGUMENT)
        return cli_complain("%s: the output's name must end in .png, .jpg, .webp, .exr, .npy, .mp4, .webm or .gif",
                            pattern);
    return cli_check(result, &error, NULL);
}

static bool add_aov(cli_plan *plan, const cli_aov *aov) {
    plan->outputs[plan->output_count++] = (cli_output){OUTPUT_PICTURE, aov->content, aov->pattern};
    return cli_has_extension(aov->pattern, ".npy") || cli_has_extension(aov->pattern, ".exr") ||
           cli_has_extension(aov->pattern, ".png") ||
           cli_complain("--aov: '%s' must end in .npy, .exr or .png", aov->pattern);
}

static bool add_sheet(cli_plan *plan, const char *pattern) {
    const cli_output *output = &plan->outputs[plan->output_count];
    plan->outputs[plan->output_count++] = (cli_output){OUTPUT_SHEET, VITRINE_CONTENT_COLOR, pattern};
    uint32_t content;
    if (vitrine_content_for_path(pattern, &content, NULL) != VITRINE_OK || content != VITRINE_CONTENT_COLOR)
        return cli_complain("--sheet: '%s' must end in .png, .jpg or .webp", pattern);
    if (strstr(pattern, "{frame}") || strstr(pattern, "{view}") || strstr(pattern, "{variant}"))
        return cli_complain("%s: a contact sheet holds all frames, views and variants; only {name} divides it",
                            pattern);
    return !cli_output_is_shared(output) || plan->options->shard_count == 1 ||
           cli_complain("%s: every shard would write this contact sheet; put {name} in it", pattern);
}

static bool list_outputs(cli_plan *plan) {
    const cli_options *options = plan->options;
    if (!options->output && !options->aov_count && !options->sheet)
        return cli_complain("say where to write, with -o OUT");
    if (options->output && !add_picture(plan, options->output))
        return false;
    for (uint32_t i = 0; i < options->aov_count; i++)
        if (!add_aov(plan, &options->aovs[i]))
            return false;
    if (options->metadata)
        plan->outputs[plan->output_count++] = (cli_output){.kind = OUTPUT_METADATA, .pattern = options->metadata};
    if (options->sheet && !add_sheet(plan, options->sheet))
        return false;
    const bool is_movie = options->turntable || plan->outputs[0].kind == OUTPUT_VIDEO;
    plan->frame_count = options->frames ? options->frames : is_movie ? DEFAULT_MOVIE_FRAMES : 1;
    return true;
}

static bool patterns_fit(const cli_plan *plan) {
    for (const cli_output *o = plan->outputs; o < plan->outputs + plan->output_count; o++) {
        const bool numbered = strstr(o->pattern, "{frame}");
        if (!cli_check_placeholders(o->pattern))
            return false;
        if (o->kind == OUTPUT_SHEET)
            continue;
        if (plan->options->view_count > 1 && !strstr(o->pattern, "{view}"))
            return cli_complain("%s: several views need {view} in the output", o->pattern);
        if (plan->options->all_variants && !strstr(o->pattern, "{variant}"))
            return cli_complain("%s: --variant all needs {variant} in the output", o->pattern);
        if (plan->input_count > 1 && !strstr(o->pattern, "{name}"))
            return cli_complain("%s: several inputs need {name} in the output", o->pattern);
        if (o->kind == OUTPUT_VIDEO && numbered)
            return cli_complain("%s: a video holds all frames, so its name cannot have {frame}", o->pattern);
        if (o->kind != OUTPUT_VIDEO && plan->frame_count > 1 && !numbered)
            return cli_complain("%s: several frames need {frame} in the output", o->pattern);
    }
    return true;
}

bool cli_plan_add_input(cli_plan *plan, const char *input) {
    /* The array doubles each time that its count reaches a power of two. */
    if ((plan->input_count & (plan->input_count - 1)) == 0) {
        char **grown = realloc(plan->inputs, (2 * plan->input_count + 1) * sizeof *grown);
        if (!grown)
            return cli_complain("out of memory");
        plan->inputs = grown;
    }
    return (plan->inputs[plan->input_count++] = strdup(input)) || cli_complain("out of memory");
}

static void keep_shard(cli_plan *plan, bool one_input) {
    const uint64_t shard = plan->options->shard, count = plan->options->shard_count;
    plan->first_frame = one_input ? (uint32_t)(plan->frame_count * shard / count) : 0;
    plan->end_frame = one_input ? (uint32_t)(plan->frame_count * (shard + 1) / count) : plan->frame_count;
    if (one_input && plan->frame_count == 1) {
        plan->first_frame = 0;
        plan->end_frame = shard == 0;
    }
    size_t kept = 0;
    for (size_t i = 0; i < plan->input_count; i++)
        if (one_input ? plan->first_frame < plan->end_frame : i % count == shard)
            plan->inputs[kept++] = plan->inputs[i];
        else
            free(plan->inputs[i]);
    plan->input_count = kept;
}

int cli_plan_make(const cli_options *options, cli_plan *plan) {
    *plan = (cli_plan){.options = options, .outputs = calloc(options->aov_count + 3, sizeof(cli_output))};
    if (!plan->outputs && !cli_complain("out of memory"))
        return EXIT_FAILED;
    if (!list_outputs(plan))
        return EXIT_WRONG_CALL;
    for (uint32_t i = 0; i < options->input_count; i++)
        if (!(strcmp(options->inputs[i], "-") == 0 ? cli_plan_read_inputs(plan)
                                                   : cli_plan_add_input(plan, options->inputs[i])))
            return EXIT_FAILED;
    if (plan->input_count == 0)
        cli_complain("warning: standard input names no files");
    /* Clashes are looked for before sharding, since another shard's output is overwritten just the same. */
    if (!patterns_fit(plan) || cli_plan_has_clashes(plan))
        return EXIT_WRONG_CALL;
    keep_shard(plan, plan->input_count == 1);
    if (plan->outputs[0].kind == OUTPUT_VIDEO && plan->input_count &&
        plan->end_frame - plan->first_frame < plan->frame_count)
        cli_complain("warning: %s will hold only frames %u to %u, so give each shard its own name",
                     plan->outputs[0].pattern, plan->first_frame, plan->end_frame - 1);
    return EXIT_DONE;
}

void cli_plan_free(cli_plan *plan) {
    for (size_t i = 0; i < plan->input_count; i++)
        free(plan->inputs[i]);
    free(plan->inputs);
    free(plan->outputs);
}
