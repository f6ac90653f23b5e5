#include "base/child.h"
#include "base/spawn.h"
#include <errno.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

struct vtr_child {
    pid_t id;          /* 0: it has ended. */
    int input, output; /* -1: closed. */
    bool has_failed;
};

/* Returns an errno. Unlike a pipe, a socket can be written to without risking SIGPIPE. */
static int connect_and_spawn(vtr_child *child, const char *const *words) {
    int ends[2];
    child->output = memfd_create(words[0], MFD_CLOEXEC);
    if (child->output < 0 || socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return errno;
    child->input = ends[1];
    const int streams[] = {[STDIN_FILENO] = ends[0], [STDOUT_FILENO] = child->output, [STDERR_FILENO] = child->output};
    const int failure = vtr_spawn(words, streams, VTR_OTHER_FILES_INHERITED, &child->id);
    close(ends[0]);
    return failure;
}

bool vtr_child_start(const char *const *words, vtr_child **out, vtr_status *status) {
    vtr_child *child = VTR_NEW(vtr_child, 1);
    if (!child)
        return vtr_fail_memory(status);
    child->input = child->output = -1;
    const int failure = connect_and_spawn(child, words);
    if (!failure) {
        *out = child;
        return true;
    }
    child->id = 0;
    vtr_child_destroy(child);
    char buffer[128];
    return vtr_fail(status, failure == ENOENT ? VITRINE_ERROR_UNSUPPORTED : VITRINE_ERROR_FILE, "cannot start %s: %s",
                    words[0], strerror_r(failure, buffer, sizeof buffer));
}

bool vtr_child_write(vtr_child *child, const void *bytes, size_t size) {
    for (size_t done = 0; done < size;) {
        const ssize_t sent = send(child->input, (const char *)bytes + done, size - done, MSG_NOSIGNAL);
        if (sent < 0 && errno != EINTR)
            return false;
        done += sent > 0 ? (size_t)sent : 0;
    }
    return true;
}

bool vtr_child_finish(vtr_child *child) {
    if (child->input >= 0) {
        /* A child of a fork may hold the socket too, so closing alone would not end the input. */
        shutdown(child->input, SHUT_WR);
        close(child->input);
    }
    child->input = -1;
    if (child->id) {
        /* If the host ignores SIGCHLD, this waits and then gives no status. */
        int status = 0;
        while (waitpid(child->id, &status, 0) < 0 && errno == EINTR) {
        }
        child->has_failed = status != 0;
    }
    child->id = 0;
    return !child->has_failed;
}

void vtr_child_output(const vtr_child *child, char *text, size_t size) {
    const ssize_t length = pread(child->output, text, size - 1, 0);
    text[length > 0 ? length : 0] = '\0';
}

void vtr_child_destroy(vtr_child *child) {
    if (!child)
        return;
    if (child->id)
        kill(child->id, SIGKILL);
    vtr_child_finish(child);
    if (child->output >= 0)
        close(child->output);
    free(child);
}
