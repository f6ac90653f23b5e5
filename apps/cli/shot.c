/* One frame's pictures, and writing them. */
#include "batch.h"

const vitrine_picture *cli_shot_picture(const cli_shot *shot, uint32_t content) {
    for (uint32_t i = 0; i < shot->picture_count; i++)
        if (shot->pictures[i].content == content)
            return &shot->pictures[i];
    return NULL;
}

bool cli_shot_allocate(cli_shot *shot, const cli_plan *plan, vitrine_error *error) {
    const uint32_t width = plan->options->width, height = plan->options->height;
    for (const cli_output *o = plan->outputs; o < plan->outputs + plan->output_count; o++) {
        if (o->kind == OUTPUT_METADATA || cli_shot_picture(shot, o->content))
            continue;
        void *pixels = calloc((size_t)width * height, vitrine_content_pixel_bytes(o->content));
        if (!pixels)
            return cli_fail(error, "%ux%u pixels is too large: the picture does not fit in memory", width, height);
        shot->pictures[shot->picture_count++] =
            (vitrine_picture){.content = o->content, .width = width, .height = height, .pixels = pixels};
    }
    return true;
}

static void keep_metadata(void *shot, const char *json) {
    ((cli_shot *)shot)->metadata = strdup(json);
}

bool cli_shot_take_metadata(cli_shot *shot, vitrine_error *error) {
    const cli_options *options = shot->job->plan->options;
    const vitrine_metadata_desc *desc = VITRINE_METADATA_DESC(.width = options->width, .height = options->height,
                                                              .frame = shot->names.frame, .input = shot->names.input);
    return vitrine_scene_metadata(shot->job->scene, desc, keep_metadata, shot, error) == VITRINE_OK &&
           (shot->metadata || cli_fail(error, "out of memory"));
}

static bool write_output(cli_shot *shot, uint32_t index) {
    const cli_job *job = shot->job;
    const cli_output *output = &job->plan->outputs[index];
    const vitrine_picture *picture = cli_shot_picture(shot, output->content);
    char path[PATH_MAX];
    if (output->kind == OUTPUT_VIDEO)
        return !job->video || vitrine_video_write(job->video, picture, &shot->error) == VITRINE_OK;
    if (output->kind == OUTPUT_SHEET || !cli_plan_wants(job->plan, output, &shot->names))
        return true;
    if (!cli_name_output(output->pattern, &shot->names, path, &shot->error))
        return false;
    return output->kind == OUTPUT_METADATA ? cli_write_text(shot->metadata, path, &shot->error)
                                           : vitrine_picture_save(picture, path, &shot->error) == VITRINE_OK;
}

void cli_shot_write(void *argument) {
    cli_shot *shot = argument;
    shot->failed = false;
    for (uint32_t i = 0; !shot->failed && i < shot->job->plan->output_count; i++)
        shot->failed = !write_output(shot, i);
    free(shot->metadata);
    shot->metadata = NULL;
}

void cli_shot_free(cli_shot *shot) {
    for (uint32_t i = 0; i < shot->picture_count; i++)
        free(shot->pictures[i].pixels);
}
