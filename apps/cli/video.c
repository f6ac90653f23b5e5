/* Video, by piping frames to ffmpeg. No shell is involved, and ffmpeg sees only a name that we chose. */
#include "batch.h"
#include "encoders.h"
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

struct cli_video {
    cli_draft draft;
    const cli_encoder *encoder;
    pid_t process; /* 0: it has ended. */
    FILE *frames;
    int messages;
    bool is_transparent;
};

/* The unfinished file, for a signal to remove. One video is open at a time. */
static _Atomic(const char *) unfinished;

/* What `ffmpeg -encoders` printed. */
static char encoder_listing[1 << 16];

bool cli_is_video(const char *path) {
    return cli_container_of(path) != CLI_NOT_VIDEO;
}

static void remove_and_end(int number) {
    const char *path = unfinished;
    if (path)
        unlink(path);
    signal(number, SIG_DFL);
    raise(number);
}

/* All that it prints goes to `messages`. Returns an errno. */
static int start_ffmpeg(const char *const *words, int input, int messages, pid_t *process) {
    posix_spawn_file_actions_t files;
    int failure = posix_spawn_file_actions_init(&files);
    if (failure)
        return failure;
    const int streams[] = {[STDIN_FILENO] = input, [STDOUT_FILENO] = messages, [STDERR_FILENO] = messages};
    for (int stream = 0; !failure && stream <= STDERR_FILENO; stream++)
        failure = posix_spawn_file_actions_adddup2(&files, streams[stream], stream);
    if (!failure)
        failure = posix_spawnp(process, "ffmpeg", &files, NULL, (char **)words, environ);
    posix_spawn_file_actions_destroy(&files);
    return failure;
}

static bool ends_well(pid_t process) {
    int status = -1;
    while (waitpid(process, &status, 0) < 0 && errno == EINTR) {
    }
    return status == 0;
}

static void read_messages(int messages, char *text, size_t size) {
    const ssize_t length = pread(messages, text, size - 1, 0);
    text[length > 0 ? length : 0] = '\0';
}

/* Returns an errno. */
static int list_encoders(void) {
    const int messages = memfd_create("ffmpeg", MFD_CLOEXEC);
    if (messages < 0)
        return errno;
    pid_t process = 0;
    /* The empty file is its input too, so that it cannot take ours. */
    const int failure =
        start_ffmpeg((const char *[]){"ffmpeg", "-hide_banner", "-encoders", NULL}, messages, messages, &process);
    if (!failure && ends_well(process))
        read_messages(messages, encoder_listing, sizeof encoder_listing);
    close(messages);
    return failure;
}

bool cli_video_prepare(void) {
    static const int endings[] = {SIGINT, SIGTERM, SIGHUP};
    for (size_t i = 0; i < sizeof endings / sizeof *endings; i++)
        if (signal(endings[i], remove_and_end) == SIG_IGN)
            signal(endings[i], SIG_IGN);
    signal(SIGPIPE, SIG_IGN);
    signal(SIGCHLD, SIG_DFL);
    const int failure = list_encoders();
    if (failure == ENOENT)
        return cli_complain("video needs ffmpeg, which is not on the PATH; on Debian, install the package ffmpeg");
    return !failure || cli_complain("cannot start ffmpeg: %s", strerror(failure));
}

static bool is_odd_size(const cli_options *options) {
    return options->width % 2 || options->height % 2;
}

/* Returns an errno. */
static int start_encoding(cli_video *video, const cli_options *options, double fps, int frames) {
    char size[32], rate[32], threads[16], filters[256], target[sizeof video->draft.partial + 8];
    snprintf(size, sizeof size, "%ux%u", options->width, options->height);
    snprintf(rate, sizeof rate, "%.9g", fps);
    snprintf(threads, sizeof threads, "%u", options->threads);
    snprintf(target, sizeof target, "file:%s", video->draft.partial);
    cli_video_filters(video->encoder, fps, is_odd_size(options), video->is_transparent, filters, sizeof filters);
    const char *words[48] = {"ffmpeg",
                             "-v",
                             "level+error",
                             "-xerror",
                             "-y",
                             "-filter_threads",
                             threads,
                             "-f",
                             "rawvideo",
                             "-pix_fmt",
                             "rgba",
                             "-s",
                             size,
                             "-framerate",
                             rate,
                             "-i",
                             "pipe:0",
                             "-threads",
                             threads,
                             "-vf",
                             filters,
                             "-c:v",
                             video->encoder->name};
    size_t count = 0;
    while (words[count])
        count++;
    for (const char *const *word = video->encoder->arguments; *word; word++)
        words[count++] = *word;
    words[count] = target;
    return start_ffmpeg(words, frames, video->messages, &video->process);
}

cli_video *cli_video_open(const cli_options *options, const char *path, double fps, bool is_transparent,
                          vitrine_error *error) {
    const cli_encoder *encoder = cli_choose_encoder(cli_container_of(path), is_odd_size(options), encoder_listing);
    if (!encoder) {
        cli_fail(error, "%s: this ffmpeg has no encoder for such a file; it needs %s", path,
                 cli_choose_encoder(cli_container_of(path), is_odd_size(options), "")->name);
        return NULL;
    }
    cli_video *video = calloc(1, sizeof *video);
    if (!(video ? cli_draft_begin(&video->draft, path, error) : cli_fail(error, "out of memory"))) {
        free(video);
        return NULL;
    }
    if (encoder->drawback)
        cli_complain("warning: %s: %s", path, encoder->drawback);
    if (encoder->container == CLI_GIF && fps > CLI_FASTEST_GIF_FPS)
        cli_complain("warning: %s: a GIF plays at most %d frames a second, so some frames are dropped", path,
                     CLI_FASTEST_GIF_FPS);
    video->encoder = encoder;
    video->is_transparent = is_transparent;
    unfinished = video->draft.partial;
    int ends[2] = {-1, -1};
    const bool piped = (video->messages = memfd_create("ffmpeg", MFD_CLOEXEC)) >= 0 && pipe2(ends, O_CLOEXEC) == 0 &&
                       (video->frames = fdopen(ends[1], "w"));
    const int failure = piped ? start_encoding(video, options, fps, ends[0]) : errno;
    close(ends[0]);
    if (!failure)
        return video;
    if (!video->frames)
        close(ends[1]);
    video->process = 0;
    cli_video_close(video, false, error);
    cli_fail(error, "%s: cannot start ffmpeg: %s", path, strerror(failure));
    return NULL;
}

/* ffmpeg marks its own errors with their level. Lines without one come from the loader, a wrapper or a library. */
static const char *first_error(const char *said) {
    static const char *const marks[] = {"[error] ", "[fatal] ", "[panic] "};
    const char *first = NULL;
    for (size_t i = 0; i < sizeof marks / sizeof *marks; i++) {
        const char *found = strstr(said, marks[i]);
        if (found && (!first || found < first))
            first = found + strlen(marks[i]);
    }
    return first;
}

static const char *last_line(const char *said) {
    const char *line = said;
    for (const char *at = said; *at; at++)
        if (at[0] == '\n' && at[1] != '\n' && at[1] != '\0')
            line = at + 1;
    return line;
}

/* Waits for ffmpeg. */
static bool finish(cli_video *video, vitrine_error *error) {
    const bool sent = video->frames && fclose(video->frames) == 0;
    const bool ended_well = video->process && ends_well(video->process);
    video->frames = NULL;
    video->process = 0;
    char said[1 << 16];
    read_messages(video->messages, said, sizeof said);
    /* It can end with status 0 after failing to write the file's end, so its errors count even then. */
    const char *cause = first_error(said);
    if (sent && ended_well && !cause)
        return true;
    if (!cause)
        cause = last_line(said);
    return cli_fail(error, "%s: ffmpeg failed%s%.*s", video->draft.path, *cause ? ": " : "", (int)strcspn(cause, "\n"),
                    cause);
}

/* Dropping straight alpha would leave hard, bright edges on black. */
static void lay_over_white(const vitrine_picture *picture) {
    uint8_t *const end = (uint8_t *)picture->pixels + 4 * (size_t)picture->width * picture->height;
    for (uint8_t *pixel = picture->pixels; pixel < end; pixel += 4)
        for (int i = 0; i < 3; i++)
            pixel[i] = (uint8_t)(255 - ((255 - pixel[i]) * pixel[3] + 127) / 255);
}

bool cli_video_write(cli_video *video, const vitrine_picture *picture, vitrine_error *error) {
    if (video->is_transparent && video->encoder->container == CLI_MP4)
        lay_over_white(picture);
    if (fwrite(picture->pixels, 4 * (size_t)picture->width, picture->height, video->frames) == picture->height)
        return true;
    return finish(video, error) && cli_fail(error, "%s: ffmpeg ended before the last frame", video->draft.path);
}

bool cli_video_close(cli_video *video, bool keep, vitrine_error *error) {
    if (!keep && video->process)
        kill(video->process, SIGKILL);
    const bool kept = cli_draft_end(&video->draft, finish(video, error) && keep, error);
    unfinished = NULL;
    close(video->messages);
    free(video);
    return kept;
}
