#include "batch.h"

static void *run_task(void *argument) {
    cli_task *task = argument;
    task->run(task->argument);
    task->done = true;
    return NULL;
}

void cli_task_start(cli_task *task, bool threaded, void (*run)(void *argument), void *argument) {
    task->run = run;
    task->argument = argument;
    task->done = false;
    task->threaded = threaded && pthread_create(&task->thread, NULL, run_task, task) == 0;
    if (!task->threaded)
        run_task(task);
}

void cli_task_wait(cli_task *task) {
    if (task->threaded)
        pthread_join(task->thread, NULL);
    task->threaded = false;
}
