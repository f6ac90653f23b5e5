/* Two renderers on two threads draw what each draws alone. */
#include "api/workload.h"
#include <pthread.h>

enum { ROUNDS = 4 };

typedef struct {
    double time_s;
    vitrine_result result;
    workload_pictures pictures[ROUNDS];
} worker;

static void *work(void *argument) {
    worker *self = argument;
    vitrine_renderer *renderer;
    self->result = vitrine_renderer_create(NULL, &renderer, NULL);
    for (int round = 0; round < ROUNDS && self->result == VITRINE_OK; round++)
        self->result =
            workload_round(WORKLOAD_SMALL, renderer, self->time_s + 0.1 * round, &self->pictures[round], NULL);
    vitrine_renderer_destroy(renderer);
    return NULL;
}

static void two_renderers_do_not_disturb_each_other(void **state) {
    (void)state;
    static worker together[] = {{.time_s = 0}, {.time_s = 0.5}}, alone[] = {{.time_s = 0}, {.time_s = 0.5}};
    pthread_t threads[2];
    for (int i = 0; i < 2; i++)
        assert_int_equal(pthread_create(&threads[i], NULL, work, &together[i]), 0);
    for (int i = 0; i < 2; i++)
        pthread_join(threads[i], NULL);
    for (int i = 0; i < 2; i++) {
        work(&alone[i]);
        assert_int_equal(together[i].result, VITRINE_OK);
        assert_memory_equal(together[i].pictures, alone[i].pictures, sizeof alone[i].pictures);
    }
    assert_memory_not_equal(alone[0].pictures, alone[1].pictures, sizeof alone[0].pictures);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(two_renderers_do_not_disturb_each_other)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
