/* A lock that needs no tearing down. */
#ifndef VTR_BASE_MUTEX_H
#define VTR_BASE_MUTEX_H
#include <pthread.h>

typedef struct {
    pthread_mutex_t handle;
} vtr_mutex;

#define VTR_MUTEX_UNLOCKED ((vtr_mutex){PTHREAD_MUTEX_INITIALIZER})

static inline void vtr_mutex_lock(vtr_mutex *mutex) {
    pthread_mutex_lock(&mutex->handle);
}

static inline void vtr_mutex_unlock(vtr_mutex *mutex) {
    pthread_mutex_unlock(&mutex->handle);
}

#endif
