/* Draws a 3D file into a PNG: cc file_to_png.c $(pkg-config --cflags --libs vitrine) */
#include <stdio.h>
#include <vitrine/vitrine.h>

int main(int count, char **words) {
    if (count != 3)
        return fputs("usage: file_to_png MODEL OUT.png\n", stderr), 2;
    static uint8_t pixels[512][512][4];
    const vitrine_picture picture = {.content = VITRINE_CONTENT_COLOR, .width = 512, .height = 512, .pixels = pixels};
    const vitrine_frame_desc *frame =
        VITRINE_FRAME_DESC(.width = 512, .height = 512, .pictures = &picture, .picture_count = 1);
    vitrine_scene *scene = NULL;
    vitrine_renderer *renderer = NULL;
    vitrine_error error;
    const int failed = vitrine_scene_create(&scene, &error) ||
                       vitrine_scene_load(scene, VITRINE_LOAD_DESC(.path = words[1]), NULL, &error) ||
                       vitrine_renderer_create(NULL, &renderer, &error) ||
                       vitrine_render(renderer, scene, frame, &error) ||
                       vitrine_picture_save(&picture, words[2], &error);
    if (failed)
        fprintf(stderr, "%s\n", error.message);
    vitrine_renderer_destroy(renderer);
    vitrine_scene_destroy(scene);
    return failed;
}
