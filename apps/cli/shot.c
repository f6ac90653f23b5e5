/* One frame's pictures, and writing them. */
#include "batch.h"

static const vitrine_picture *picture_of(const cli_shot *shot, uint32_t content) {
    for (uint32_t i = 0; i < shot->picture_count; i++)
        if (shot->pictures[i].content == content)
            return &shot->pictures[i];
    return NULL;
}

bool cli_shot_allocate(cli_shot *shot, const cli_plan *plan, vitrine_error *error) {
    const uint32_t width = plan->options->width, height = plan->options->height;
    for (const cli_output *o = plan->outputs; o < plan->outputs + plan->output_count; o++) {
        if (o->kind == OUTPUT_METADATA || picture_of(shot, o->content))
            continue;
        void *pixels = calloc((size_t)width * height, vitrine_content_pixel_bytes(o->content));
        if (!pixels)
            return cli_fail(error, "%ux%u pixels is too large: the picture does not fit in memory", width, height);
        shot->pictures[shot->picture_count++] =
            (vitrine_picture){.content = o->content, .width = width, .height = height, .pixels = pixels};
    }
    return true;
}

static bool write_output(cli_shot *shot, uint32_t index) {
    const cli_job *job = shot->job;
    const cli_output *output = &job->plan->outputs[index];
    const vitrine_picture *picture = picture_of(shot, output->content);
    char path[PATH_MAX];
    if (output->kind == OUTPUT_VIDEO)
        return !job->video || cli_video_write(job->video, picture, &shot->error);
    if (!cli_plan_wants(job->plan, index, job->input, shot->frame))
        return true;
    if (!cli_output_path(output->pattern, job->input, shot->frame, path))
        return cli_fail(&shot->error, "%s: the output's name is too long", job->input);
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
