/* Keeps an output from replacing a file that its own input reads, as chair.png is read by chair.obj. */
#include "batch.h"

bool cli_old_outputs_list(cli_old_outputs *old, const cli_plan *plan, const char *input) {
    char path[PATH_MAX];
    system_file_facts facts;
    for (uint32_t output = 0; output < plan->output_count; output++) {
        for (uint32_t frame = plan->first_frame; frame < plan->end_frame; frame++) {
            if (!cli_output_path(plan->outputs[output].pattern, input, frame, path) ||
                !system_file_describe(path, &facts) || !cli_plan_wants(plan, output, input, frame))
                continue;
            if ((old->count & (old->count - 1)) == 0) {
                struct cli_old_output *grown = realloc(old->items, (2 * old->count + 1) * sizeof *grown);
                if (!grown)
                    return false;
                old->items = grown;
            }
            old->items[old->count++] = (struct cli_old_output){facts.volume, facts.number};
        }
    }
    return true;
}

void cli_old_outputs_note_read(cli_old_outputs *old, const char *path) {
    system_file_facts facts;
    if (old->count == 0 || !system_file_describe(path, &facts))
        return;
    for (size_t i = 0; i < old->count; i++)
        if (old->items[i].volume == facts.volume && old->items[i].number == facts.number &&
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
