#include "render/splats/sort.h"
#include "render/bindings.h"

VTR_SHADER(radix_count_comp);
VTR_SHADER(radix_scan_comp);
VTR_SHADER(radix_scatter_comp);

#define PASS_NAME "splat sort"

static void add_scan_level(vtr_graph *graph, vtr_buffer counts, uint32_t count, vtr_buffer sums, bool spreads) {
    vtr_pass *pass = vtr_graph_pass(graph, PASS_NAME);
    vtr_pass_write(pass, BINDING_RADIX_COUNTS, counts);
    vtr_pass_write(pass, BINDING_RADIX_SUMS, sums);
    vtr_pass_push(pass, &count, sizeof count);
    vtr_pass_dispatch(pass, &(vtr_program){&vtr_shader_radix_scan_comp, .constants[CONSTANT_RADIX_SPREADS] = spreads},
                      vtr_divide_up(count, SCAN_RUN * SORT_GROUP_SIZE), 1, 1);
}

static void add_scan(vtr_graph *graph, vtr_buffer counts, uint32_t count) {
    const uint32_t runs = vtr_divide_up(count, SCAN_RUN);
    const vtr_buffer sums = vtr_graph_buffer(graph, "sort sums", runs * sizeof(uint32_t));
    if (runs > 1) {
        add_scan_level(graph, counts, count, sums, false);
        add_scan(graph, sums, runs);
    }
    add_scan_level(graph, counts, count, sums, true);
}

typedef struct {
    vtr_program program;
    struct gpu_sort_step job;
    vtr_buffer from, to, earlier_counts;
} step;

static void record(vtr_cmd *cmd, const vtr_pass *pass, const void *data) {
    const step *s = data;
    struct gpu_sort_step job = s->job;
    job.from = vtr_span_address(vtr_pass_span(pass, s->from));
    job.to = s->to.id ? vtr_span_address(vtr_pass_span(pass, s->to)) : 0;
    vtr_cmd_use(cmd, &s->program);
    vtr_cmd_push(cmd, &job, sizeof job);
    vtr_cmd_dispatch(cmd, vtr_divide_up(job.run_count, SORT_GROUP_SIZE), 1, 1);
}

static vtr_pass *add_step(vtr_graph *graph, const step *s) {
    vtr_pass *pass = vtr_graph_pass(graph, PASS_NAME);
    vtr_pass_read(pass, VTR_UNBOUND, s->from);
    vtr_pass_read(pass, BINDING_RADIX_EARLIER_COUNTS, s->earlier_counts);
    vtr_pass_on_record(pass, record, s, sizeof *s);
    return pass;
}

void vtr_sort_add(vtr_graph *graph, vtr_buffer keys, uint32_t count, vtr_buffer order, vtr_buffer draw) {
    const uint32_t runs = vtr_divide_up(count, SORT_RUN), entries = runs * SORT_DIGITS + 1;
    vtr_buffer items[2], counts[2];
    for (int i = 0; i < 2; i++) {
        items[i] = vtr_graph_buffer(graph, "sort items", count * sizeof(uint32_t[2]));
        counts[i] = vtr_graph_buffer(graph, "sort counts", entries * sizeof(uint32_t));
    }
    for (uint32_t digit = 0; digit < SORT_KEY_BITS / SORT_DIGIT_BITS; digit++) {
        const bool is_first = digit == 0, is_last = digit + 1 == SORT_KEY_BITS / SORT_DIGIT_BITS;
        const uint32_t now = digit % 2, before = 1 - now;
        step s = {.program = {&vtr_shader_radix_count_comp, .constants[CONSTANT_RADIX_FIRST] = is_first},
                  .job = {.key_count = count, .run_count = runs, .shift = digit * SORT_DIGIT_BITS},
                  .from = is_first ? keys : items[before],
                  .earlier_counts = is_first ? (vtr_buffer){0} : counts[before]};
        vtr_pass_write(add_step(graph, &s), BINDING_RADIX_COUNTS, counts[now]);
        add_scan(graph, counts[now], entries);

        s.program.compute = &vtr_shader_radix_scatter_comp;
        s.program.constants[CONSTANT_RADIX_LAST] = is_last;
        s.to = is_last ? order : items[now];
        vtr_pass *pass = add_step(graph, &s);
        vtr_pass_write(pass, BINDING_RADIX_COUNTS, counts[now]);
        vtr_pass_write(pass, VTR_UNBOUND, s.to);
        vtr_pass_write(pass, BINDING_RADIX_DRAW, draw);
    }
}
