/* Video, by piping frames to ffmpeg. No shell is involved, and ffmpeg sees only a name that we chose. */
#include "batch.h"
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <strings.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

struct cli_video {
    cli_draft draft;
    pid_t process; /* 0: it has ended. */
    FILE *frames;
    int messages;
    bool is_transparent;
};

#define TO_BT709 "scale=out_color_matrix=bt709:flags=accurate_rnd+full_chroma_int"
#define BT709_TAGS "-colorspace", "bt709", "-color_primaries", "bt709", "-color_trc", "iec61966-2-1"

/* A GIF counts time in hundredths of a second, and players show a frame of under two of them for ten. */
#define FASTEST_GIF_FPS 50
#define TO_PALETTE "split[a][b];[a]palettegen[p];[b][p]paletteuse"

typedef struct {
    const char *extension;
    const char *arguments[20];
} container;

static const container containers[] = {
    {".mp4", {"-vf", TO_BT709, BT709_TAGS, "-c:v", "libx264", "-crf", "18", "-movflags", "+faststart", "-f", "mp4"}},
    {".webm",
     {"-vf", TO_BT709, BT709_TAGS, "-c:v", "libvpx-vp9", "-crf", "24", "-b:v", "0", "-cpu-used", "4", "-f", "webm"}},
    {".gif", {"-f", "gif"}}};
enum { MP4, WEBM, GIF, CONTAINER_COUNT };

/* The unfinished file, for a signal to remove. One video is open at a time. */
static _Atomic(const char *) unfinished;

static int container_of(const char *path) {
    const char *dot = strrchr(path, '.');
    int index = 0;
    while (index < CONTAINER_COUNT && !(dot && strcasecmp(dot, containers[index].extension) == 0))
        index++;
    return index;
}

bool cli_is_video(const char *path) {
    return container_of(path) < CONTAINER_COUNT;
}

static void remove_and_end(int number) {
    const char *path = unfinished;
    if (path)
        unlink(path);
    signal(number, SIG_DFL);
    raise(number);
}

static bool is_on_path(const char *program) {
    char file[PATH_MAX];
    const char *folders = getenv("PATH");
    for (const char *at = folders ? folders : "/bin:/usr/bin";; at++) {
        const int length = (int)strcspn(at, ":");
        snprintf(file, sizeof file, "%.*s%s%s", length, at, length ? "/" : "", program);
        if (access(file, X_OK) == 0)
            return true;
        if (!*(at += length))
            return false;
    }
}

bool cli_video_prepare(void) {
    static const int endings[] = {SIGINT, SIGTERM, SIGHUP};
    for (size_t i = 0; i < sizeof endings / sizeof *endings; i++)
        if (signal(endings[i], remove_and_end) == SIG_IGN)
            signal(endings[i], SIG_IGN);
    signal(SIGPIPE, SIG_IGN);
    signal(SIGCHLD, SIG_DFL);
    return is_on_path("ffmpeg") ||
           cli_complain("video needs ffmpeg, which is not on the PATH; on Debian, install the package ffmpeg");
}

/* Returns an errno. */
static int spawn(cli_video *video, const cli_options *options, double fps, int frames) {
    char size[32], rate[32], threads[16], thinned[96], target[sizeof video->draft.partial + 8];
    snprintf(size, sizeof size, "%ux%u", options->width, options->height);
    snprintf(rate, sizeof rate, "%.9g", fps);
    snprintf(threads, sizeof threads, "%u", options->threads);
    snprintf(target, sizeof target, "file:%s", video->draft.partial);
    const char *words[48] = {"ffmpeg",   "-v",       "error", "-xerror", "-y", "-filter_threads", threads, "-f",
                             "rawvideo", "-pix_fmt", "rgba",  "-s",      size, "-framerate",      rate,    "-i",
                             "pipe:0",   "-threads", threads};
    size_t count = 0;
    while (words[count])
        count++;
    const int kind = container_of(video->draft.path);
    for (const char *const *word = containers[kind].arguments; *word; word++)
        words[count++] = *word;
    if (kind == GIF) {
        /* Without eof_action, a video shorter than half a frame would come out empty. */
        snprintf(thinned, sizeof thinned, "fps=%d:eof_action=pass," TO_PALETTE, FASTEST_GIF_FPS);
        words[count++] = "-vf";
        words[count++] = fps > FASTEST_GIF_FPS ? thinned : TO_PALETTE;
    } else {
        /* H.264 can halve the colour's resolution only in a picture of even size. */
        words[count++] = "-pix_fmt";
        words[count++] = kind == MP4 && (options->width | options->height) & 1 ? "yuv444p"
                         : kind == WEBM && video->is_transparent               ? "yuva420p"
                                                                               : "yuv420p";
    }
    words[count] = target;
    posix_spawn_file_actions_t files;
    int failure = posix_spawn_file_actions_init(&files);
    if (failure)
        return failure;
    failure = posix_spawn_file_actions_adddup2(&files, frames, STDIN_FILENO);
    failure = failure ? failure : posix_spawn_file_actions_adddup2(&files, video->messages, STDERR_FILENO);
    failure = failure ? failure : posix_spawnp(&video->process, "ffmpeg", &files, NULL, (char **)words, environ);
    posix_spawn_file_actions_destroy(&files);
    return failure;
}

cli_video *cli_video_open(const cli_options *options, const char *path, double fps, bool is_transparent,
                          vitrine_error *error) {
    cli_video *video = calloc(1, sizeof *video);
    if (!(video ? cli_draft_begin(&video->draft, path, error) : cli_fail(error, "out of memory"))) {
        free(video);
        return NULL;
    }
    if (container_of(path) == GIF && fps > FASTEST_GIF_FPS)
        cli_complain("warning: %s: a GIF plays at most %d frames a second, so some frames are dropped", path,
                     FASTEST_GIF_FPS);
    video->is_transparent = is_transparent;
    unfinished = video->draft.partial;
    int ends[2] = {-1, -1};
    const bool piped = (video->messages = memfd_create("ffmpeg", MFD_CLOEXEC)) >= 0 && pipe2(ends, O_CLOEXEC) == 0 &&
                       (video->frames = fdopen(ends[1], "w"));
    const int failure = piped ? spawn(video, options, fps, ends[0]) : errno;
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

/* Waits for ffmpeg. If it failed, the first line that it printed is the cause. */
static bool finish(cli_video *video, vitrine_error *error) {
    const bool sent = video->frames && fclose(video->frames) == 0;
    int status = -1;
    while (video->process && waitpid(video->process, &status, 0) < 0 && errno == EINTR) {
    }
    video->frames = NULL;
    video->process = 0;
    char said[400] = "";
    /* It can end with status 0 after failing to write the file's end, so any error that it prints counts. */
    if (pread(video->messages, said, sizeof said - 1, 0) <= 0 && sent && status == 0)
        return true;
    return cli_fail(error, "%s: ffmpeg failed%s%.*s", video->draft.path, *said ? ": " : "", (int)strcspn(said, "\n"),
                    said);
}

/* Dropping straight alpha would leave hard, bright edges on black. */
static void lay_over_white(const vitrine_picture *picture) {
    uint8_t *const end = (uint8_t *)picture->pixels + 4 * (size_t)picture->width * picture->height;
    for (uint8_t *pixel = picture->pixels; pixel < end; pixel += 4)
        for (int i = 0; i < 3; i++)
            pixel[i] = (uint8_t)(255 - ((255 - pixel[i]) * pixel[3] + 127) / 255);
}

bool cli_video_write(cli_video *video, const vitrine_picture *picture, vitrine_error *error) {
    if (video->is_transparent && container_of(video->draft.path) == MP4)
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
