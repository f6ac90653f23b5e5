#include "base/process.h"
#include "base/clock.h"
#include "base/spawn.h"
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <link.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

static bool is_program(const char *folder, size_t length, const char *name, char path[VTR_PATH_MAX]) {
    return length > 0 && snprintf(path, VTR_PATH_MAX, "%.*s/%s", (int)length, folder, name) < VTR_PATH_MAX &&
           access(path, X_OK) == 0;
}

/* Relative folders are passed over: the working folder may be an upload's. */
static bool find_in_list(const char *folders, const char *name, char path[VTR_PATH_MAX]) {
    for (; folders && *folders; folders += *folders == ':') {
        const size_t length = strcspn(folders, ":");
        if (folders[0] == '/' && is_program(folders, length, name, path))
            return true;
        folders += length;
    }
    return false;
}

static bool find_own_file(char path[VTR_PATH_MAX]) {
    static const char anchor = 0;
    Dl_info info;
    struct link_map *map = NULL;
    const bool is_library = dladdr1(&anchor, &info, (void **)&map, RTLD_DL_LINKMAP) && map && map->l_name[0];
    return vtr_path_resolve(is_library ? map->l_name : "/proc/self/exe", path);
}

static bool find_nearby(const char *name, char path[VTR_PATH_MAX]) {
    char own[VTR_PATH_MAX], in_bin[VTR_PATH_MAX];
    if (!find_own_file(own))
        return false;
    snprintf(in_bin, sizeof in_bin, "bin/%s", name);
    char *slash = strrchr(own, '/');
    if (is_program(own, (size_t)(slash - own), name, path))
        return true;
    /* PREFIX/lib, or PREFIX/lib/TRIPLET. */
    for (int level = 0; slash && level < 2; level++) {
        *slash = '\0';
        slash = strrchr(own, '/');
        if (slash && (strcmp(slash, "/lib") == 0 || strcmp(slash, "/lib64") == 0))
            return is_program(own, (size_t)(slash - own), in_bin, path);
    }
    return false;
}

bool vtr_program_find(const char *name, const char *variable, char path[VTR_PATH_MAX]) {
    const char *folders = secure_getenv(variable);
    if (folders)
        return find_in_list(folders, name, path);
    return find_nearby(name, path) || find_in_list(secure_getenv("PATH"), name, path);
}

static bool fail_to_run(int error, vtr_status *status) {
    char buffer[128];
    return vtr_fail(status, error == ENOMEM ? VITRINE_ERROR_MEMORY : VITRINE_ERROR_FILE, "cannot be run: %s",
                    strerror_r(error, buffer, sizeof buffer));
}

/* Where the host has closed a standard stream, a new file takes its number, and would be lost in the child. */
static int above_standard_streams(int file) {
    if (file < 0 || file > STDERR_FILENO)
        return file;
    const int moved = fcntl(file, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    close(file);
    return moved;
}

static bool fill(int file, vtr_bytes bytes) {
    for (size_t done = 0; done < bytes.size;) {
        const ssize_t put = pwrite(file, bytes.data + done, bytes.size - done, (off_t)done);
        if (put < 0 && errno != EINTR)
            return false;
        done += put > 0 ? (size_t)put : 0;
    }
    return true;
}

/* Until the child's end of the pipe closes, which is when it ends. False if time runs out first. */
static bool gather_messages(int pipe_end, double deadline_s, char *messages, size_t room) {
    for (size_t used = 0;;) {
        const double left_s = deadline_s - vtr_clock_s();
        if (left_s <= 0)
            return false;
        if (poll(&(struct pollfd){.fd = pipe_end, .events = POLLIN}, 1, (int)VTR_MIN(left_s * 1000 + 1, 60000)) <= 0)
            continue;
        if (used == room - 1) {
            used /= 2;
            memmove(messages, messages + room - 1 - used, used + 1);
        }
        const ssize_t got = read(pipe_end, messages + used, room - 1 - used);
        if (got == 0 || (got < 0 && errno != EINTR))
            return true;
        used += got > 0 ? (size_t)got : 0;
        messages[used] = '\0';
    }
}

static void await(pid_t child, int pipe_end, double seconds, vtr_process_outcome *outcome) {
    const double deadline_s = vtr_clock_s() + seconds;
    gather_messages(pipe_end, deadline_s, outcome->messages, sizeof outcome->messages);
    int state = 0;
    pid_t ended;
    while ((ended = waitpid(child, &state, outcome->timed_out ? 0 : WNOHANG)) == 0 || (ended < 0 && errno == EINTR)) {
        outcome->timed_out = vtr_clock_s() >= deadline_s;
        if (outcome->timed_out)
            kill(child, SIGKILL);
        else
            poll(NULL, 0, 1);
    }
    outcome->signal_number = ended > 0 && WIFSIGNALED(state) ? WTERMSIG(state) : 0;
    outcome->exit_status = ended > 0 && WIFEXITED(state) ? WEXITSTATUS(state) : -1;
}

bool vtr_process_run(const char *const *words, vtr_bytes input, double seconds, vtr_process_outcome *outcome,
                     vtr_status *status) {
    *outcome = (vtr_process_outcome){0};
    int pipe_ends[2] = {-1, -1};
    const bool has_pipe = pipe2(pipe_ends, O_CLOEXEC) == 0;
    const int streams[] = {above_standard_streams(memfd_create("input", MFD_CLOEXEC)),
                           above_standard_streams(memfd_create("output", MFD_CLOEXEC)),
                           above_standard_streams(pipe_ends[1])};
    const bool is_ready = has_pipe && streams[0] >= 0 && streams[1] >= 0 && streams[2] >= 0 && fill(streams[0], input);
    pid_t child = 0;
    const int error = is_ready ? vtr_spawn(words, streams, VTR_OTHER_FILES_CLOSED, &child) : errno;
    close(streams[STDIN_FILENO]);
    close(streams[STDERR_FILENO]);
    bool ok = (is_ready && !error) || fail_to_run(error, status);
    if (ok) {
        await(child, pipe_ends[0], seconds, outcome);
        lseek(streams[STDOUT_FILENO], 0, SEEK_SET);
        ok = outcome->exit_status > 0 || outcome->signal_number ||
             vtr_file_read_open(streams[STDOUT_FILENO], &outcome->output, status);
    }
    close(streams[STDOUT_FILENO]);
    close(pipe_ends[0]);
    return ok;
}
