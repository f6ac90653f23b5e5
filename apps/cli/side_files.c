/* Keeps an output from replacing a file that its own input reads, as chair.png is read by chair.obj. */
#include "batch.h"

struct cli_side_file {
    struct cli_side_file *next;
    uint64_t volume, number;
    char path[];
};

void cli_side_files_note(cli_side_files *files, const char *path) {
    system_file_facts facts;
    if (!system_file_describe(path, &facts))
        return;
    struct cli_side_file *file = malloc(sizeof *file + strlen(path) + 1);
    if (!file) {
        files->lacks_memory = true;
        return;
    }
    file->volume = facts.volume;
    file->number = facts.number;
    memcpy(file->path, path, strlen(path) + 1);
    file->next = atomic_exchange(&files->first, file);
}

static const char *side_file_at(const cli_side_files *files, const char *path) {
    system_file_facts facts;
    if (!system_file_describe(path, &facts))
        return NULL;
    for (const struct cli_side_file *file = files->first; file; file = file->next)
        if (file->volume == facts.volume && file->number == facts.number)
            return file->path;
    return NULL;
}

bool cli_job_spares_side_files(const cli_job *job, vitrine_error *error) {
    const cli_plan *plan = job->plan;
    char path[PATH_MAX];
    for (uint32_t take = 0; job->side_files.first && take < cli_job_take_count(job); take++) {
        for (uint32_t frame = plan->first_frame; frame < plan->end_frame; frame++) {
            const cli_names names = cli_job_names(job, take, frame);
            for (const cli_output *o = plan->outputs; o < plan->outputs + plan->output_count; o++) {
                const char *read =
                    cli_output_path(o->pattern, &names, path) ? side_file_at(&job->side_files, path) : NULL;
                if (read && cli_plan_wants(plan, o, &names))
                    return cli_fail(error, "%s: it reads %s, which would be overwritten; choose another output",
                                    job->input, read);
            }
        }
    }
    return !job->side_files.lacks_memory || cli_fail(error, "out of memory");
}

void cli_side_files_free(cli_side_files *files) {
    for (struct cli_side_file *file = files->first, *next; file; file = next) {
        next = file->next;
        free(file);
    }
    files->first = NULL;
}
