#include "batch.h"

static void run_task(void *argument) {
    cli_task *task = argument;
    task->run(task->argument);
    task->done = true;
}

void cli_task_start(cli_task *task, bool threaded, void (*run)(void *argument), void *argument) {
    task->run = run;
    task->argument = argument;
    task->done = false;
    task->thread = threaded ? system_thread_start(run_task, task) : NULL;
    if (!task->thread)
        run_task(task);
}

void cli_task_wait(cli_task *task) {
    system_thread_join(task->thread);
    task->thread = NULL;
}
