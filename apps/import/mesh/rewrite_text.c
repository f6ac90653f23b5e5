/* COLLADA and OFF. */
#include "rewrite.h"
#include <stdlib.h>
#include <string.h>

enum { MOST_ASSIMP_CORNERS = 9 };

/* The XML declaration may name an encoding that no longer holds, and assimp 5.2 refuses blanks before a colour. */
void rewrite_collada(import_request *request) {
    const char *root = memmem(request->bytes, request->size, "<COLLADA", 8), *end = request->bytes + request->size;
    char *copy = malloc(request->size + 1), *out = copy;
    for (const char *at = root ? root : request->bytes; at < end;) {
        const char *close = memchr(at, '>', (size_t)(end - at)), *next = close ? close + 1 : end;
        out = mempcpy(out, at, (size_t)(next - at));
        for (at = next; at < end && (unsigned char)*at <= ' ';)
            at++;
    }
    request->bytes = copy;
    request->size = (size_t)(out - copy);
}

typedef struct {
    const char *at, *end;
} span;

static bool skip_blanks(span *text) {
    while (text->at < text->end && (unsigned char)*text->at <= ' ')
        text->at++;
    return text->at < text->end;
}

/* The next that holds something, without its comment; empty at the end. */
static span next_line(span *text) {
    span line = {text->end, text->end};
    while (line.at == line.end && skip_blanks(text)) {
        line = (span){text->at, NULL};
        for (; text->at < text->end && *text->at != '\n' && *text->at != '\r'; text->at++)
            if (*text->at == '#' && !line.end)
                line.end = text->at;
        line.end = line.end ? line.end : text->at;
    }
    return line;
}

/* Up to `count` words; `*found`, which may be NULL, gets how many. */
static span take_words(span *line, uint32_t count, uint32_t *found) {
    span words = {line->at, line->at};
    uint32_t taken = 0;
    for (; taken < count && skip_blanks(line); taken++, words.end = line->at)
        while (line->at < line->end && (unsigned char)*line->at > ' ')
            line->at++;
    if (found)
        *found = taken;
    return words;
}

static uint32_t take_count(span *line) {
    if (!skip_blanks(line) || *line->at < '0' || *line->at > '9')
        refuse("the file is damaged or cut short: a count or an index is missing");
    uint64_t value = 0;
    for (; line->at < line->end && *line->at >= '0' && *line->at <= '9'; line->at++)
        value = value < NONE ? 10 * value + (uint64_t)(*line->at - '0') : value;
    return value < NONE ? (uint32_t)value : NONE;
}

typedef struct {
    span keyword, faces;
    span *vertices;
    uint32_t vertex_count, face_count;
    bool has_face_colors;
} off_file;

static off_file survey_off(span text) {
    off_file file = {0};
    span line = next_line(&text);
    /* ModelNet's counts follow the keyword without a blank. */
    const char *keyword = memmem(line.at, (size_t)(line.end - line.at), "OFF", 3);
    file.keyword = (span){line.at, keyword ? keyword + 3 : line.at};
    line.at = file.keyword.end;
    if (memchr(file.keyword.at, 'n', (size_t)(file.keyword.end - file.keyword.at)) ||
        memmem(line.at, (size_t)(line.end - line.at), "BINARY", 6))
        refuse("binary files and those of other dimensions (nOFF) are not read");
    if (!skip_blanks(&line))
        line = next_line(&text);
    file.vertex_count = take_count(&line);
    file.face_count = take_count(&line);
    if ((uint64_t)file.vertex_count + file.face_count > (size_t)(text.end - text.at))
        refuse("the file is cut short: it cannot hold %u vertices and %u faces", file.vertex_count, file.face_count);
    file.vertices = calloc(file.vertex_count, sizeof *file.vertices);
    for (uint32_t i = 0; i < file.vertex_count; i++)
        file.vertices[i] = next_line(&text);
    file.faces = text;
    for (uint32_t i = 0, found; i < file.face_count; i++) {
        line = next_line(&text);
        take_words(&line, take_count(&line), NULL);
        take_words(&line, 3, &found);
        file.has_face_colors |= found == 3;
    }
    return file;
}

static void put_line(FILE *out, span first, span second, const char *ending) {
    fwrite_unlocked(first.at, 1, (size_t)(first.end - first.at), out);
    fwrite_unlocked(second.at, 1, (size_t)(second.end - second.at), out);
    fputs_unlocked(ending, out);
}

typedef struct {
    FILE *vertices, *faces;
    uint32_t vertex_count, face_count;
} off_copy;

/* A face with a colour gets vertices of its own to carry it. One with many corners becomes a fan of smaller ones. */
static void copy_face(const off_file *file, span line, off_copy *copy) {
    static const char grey[] = " 0.6 0.6 0.6";
    uint32_t count = take_count(&line), found;
    span indices = take_words(&line, count, &found), color = take_words(&line, 3, &found);
    if (found < 3)
        color = (span){grey, grey + strlen(grey)};
    uint32_t corners[MOST_ASSIMP_CORNERS], used = 0;
    for (; count > 0; count--) {
        corners[used] = take_count(&indices);
        if (corners[used] >= file->vertex_count)
            refuse("a face refers to vertex %u, but there are only %u", corners[used], file->vertex_count);
        if (file->has_face_colors) {
            span vertex = file->vertices[corners[used]];
            put_line(copy->vertices, take_words(&vertex, 3, NULL), color, " 1\n");
            corners[used] = copy->vertex_count++;
        }
        if (++used < MOST_ASSIMP_CORNERS && count > 1)
            continue;
        fprintf(copy->faces, "%u", used);
        for (uint32_t i = 0; i < used; i++)
            fprintf(copy->faces, " %u", corners[i]);
        fputc('\n', copy->faces);
        copy->face_count++;
        corners[1] = corners[used - 1];
        used = 2;
    }
}

/* assimp drops faces' colours and large faces, and makes up what a short file lacks. */
void rewrite_off(import_request *request) {
    off_file file = survey_off((span){request->bytes, request->bytes + request->size});
    char *vertices, *faces, *whole;
    size_t vertices_size, faces_size;
    off_copy copy = {.vertices = open_memstream(&vertices, &vertices_size),
                     .faces = open_memstream(&faces, &faces_size)};
    for (; !file.has_face_colors && copy.vertex_count < file.vertex_count; copy.vertex_count++)
        put_line(copy.vertices, file.vertices[copy.vertex_count], (span){file.faces.at, file.faces.at}, "\n");
    for (uint32_t i = 0; i < file.face_count; i++)
        copy_face(&file, next_line(&file.faces), &copy);
    for (; file.face_count == 0 && copy.face_count < file.vertex_count; copy.face_count++)
        fprintf(copy.faces, "1 %u\n", copy.face_count);
    fclose(copy.vertices);
    fclose(copy.faces);
    static const char colored[] = "COFF";
    const span keyword = file.has_face_colors ? (span){colored, colored + strlen(colored)} : file.keyword;
    FILE *out = open_memstream(&whole, &request->size);
    fprintf(out, "%.*s\n%u %u 0\n%s%s", (int)(keyword.end - keyword.at), keyword.at, copy.vertex_count, copy.face_count,
            vertices, faces);
    fclose(out);
    request->bytes = whole;
    free(vertices);
    free(faces);
    free(file.vertices);
}
