/* Keeps an output from replacing a file that its own input reads, as chair.png is read by chair.obj. */
#include "batch.h"
#include <sys/stat.h>

bool cli_old_outputs_list(cli_old_outputs *old, const cli_plan *plan, const char *input) {
    char path[PATH_MAX];
    struct stat facts;
    for (uint32_t output = 0; output < plan->output_count; output++) {
        for (uint32_t frame = plan->first_frame; frame < plan->end_frame; frame++) {
            if (!cli_output_path(plan->outputs[output].pattern, input, frame, path) || stat(path, &facts) != 0 ||
                !cli_plan_wants(plan, output, input, frame))
                continue;
            if ((old->count & (old->count - 1)) == 0) {
                struct cli_old_output *grown = realloc(old->items, (2 * old->count + 1) * sizeof *grown);
                if (!grown)
                    return false;
                old->items = grown;
            }
            old->items[old->count++] = (struct cli_old_output){facts.st_dev, facts.st_ino};
        }
    }
    return true;
}

void cli_old_outputs_note_read(cli_old_outputs *old, const char *path) {
    struct stat facts;
    if (old->count == 0 || stat(path, &facts) != 0)
        return;
    for (size_t i = 0; i < old->count; i++)
        if (old->items[i].device == facts.st_dev && old->items[i].inode == facts.st_ino &&
            !atomic_exchange(&old->is_needed, true))
            old->needed = strdup(path);
}

bool cli_old_outputs_end(cli_old_outputs *old, const char *input, vitrine_error *error) {
    const bool ok =
        !old->is_needed || cli_fail(error, "%s: it reads %s, which would be overwritten; choose another output", input,
                                    old->needed ? old->needed : "a file");
    free(old->items);
    free(old->needed);
    return ok;
}
