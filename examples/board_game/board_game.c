/* Noughts and crosses, seen from above, in a window of the program's own: click a square to play on it. */
#define SDL_MAIN_HANDLED
#include <SDL2/SDL.h>
#include <SDL2/SDL_vulkan.h>
#include <stdbool.h>
#include <vitrine/vitrine.h>

typedef struct {
    vitrine_scene *scene;
    vitrine_mesh box;
    vitrine_material inks[2];
    vitrine_entity squares[9], pieces;
    int owners[9], turn; /* 0: empty; otherwise the player, 1 or 2. */
    bool is_over;
} game;

static vitrine_error error;

static void check(vitrine_result result) {
    if (result != VITRINE_OK) {
        fprintf(stderr, "%s\n", error.message);
        exit(1);
    }
}

static vitrine_material paint(game *g, float red, float green, float blue) {
    vitrine_material material;
    const float color[] = {red, green, blue, 1};
    check(vitrine_material_create(g->scene, &material, &error));
    check(vitrine_material_set(g->scene, material, "base_color", color, 4, &error));
    return material;
}

static vitrine_entity add_box(game *g, vitrine_entity parent, vitrine_material material, vitrine_transform transform) {
    vitrine_entity entity;
    check(vitrine_entity_create(
        g->scene, VITRINE_ENTITY_DESC(.parent = parent, .mesh = g->box, .material = material, .transform = transform),
        &entity, &error));
    return entity;
}

static void start_round(game *g) {
    if (g->pieces.generation)
        check(vitrine_entity_destroy(g->scene, g->pieces, &error));
    check(vitrine_entity_create(g->scene, VITRINE_ENTITY_DESC(.name = "pieces"), &g->pieces, &error));
    memset(g->owners, 0, sizeof g->owners);
    g->turn = 0;
    g->is_over = false;
}

static void set_up(game *g) {
    float corners[24];
    for (int i = 0; i < 24; i++)
        corners[i] = i / 3 >> i % 3 & 1 ? 0.5f : -0.5f;
    const uint32_t faces[] = {0, 2, 1, 1, 2, 3, 4, 5, 6, 5, 7, 6, 0, 1, 4, 1, 5, 4,
                              2, 6, 3, 3, 6, 7, 0, 4, 2, 2, 4, 6, 1, 3, 5, 3, 7, 5};
    check(vitrine_scene_create(&g->scene, &error));
    check(vitrine_mesh_create(
        g->scene, VITRINE_MESH_DESC(.vertex_count = 8, .index_count = 36, .positions_m = corners, .indices = faces),
        &g->box, &error));
    g->inks[0] = paint(g, 0.7f, 0.05f, 0.03f);
    g->inks[1] = paint(g, 0.03f, 0.15f, 0.7f);
    const vitrine_material wood = paint(g, 0.55f, 0.42f, 0.25f);
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 3; column++)
            g->squares[3 * row + column] =
                add_box(g, (vitrine_entity){0}, wood,
                        (vitrine_transform){.translation_m = {column - 1, 0, row - 1}, .scale = {0.92, 0.1, 0.92}});
    check(vitrine_scene_set(g->scene, "camera.orbit", "0,0,7", &error));
    check(vitrine_scene_set(g->scene, "camera.target", "0,0,0", &error));
    start_round(g);
}

/* A cross is two bars through the middle, and a nought eight round it. */
static void add_piece(game *g, int square, int player) {
    const int row = square / 3, bars = player == 1 ? 2 : 8;
    for (int bar = 0; bar < bars; bar++) {
        const double angle = SDL_acos(-1) / 4 * (player == 1 ? 1 + 2 * bar : bar), radius = player == 1 ? 0 : 0.26;
        add_box(g, g->pieces, g->inks[player - 1],
                (vitrine_transform){
                    .translation_m = {square % 3 - 1 + radius * SDL_sin(angle), 0.1, row - 1 + radius * SDL_cos(angle)},
                    .rotation_xyzw = {0, SDL_sin(angle / 2), 0, SDL_cos(angle / 2)},
                    .scale = {player == 1 ? 0.8 : 0.265, 0.12, 0.12}});
    }
}

static void play(game *g, vitrine_entity clicked) {
    static const int lines[8][3] = {{0, 1, 2}, {3, 4, 5}, {6, 7, 8}, {0, 3, 6},
                                    {1, 4, 7}, {2, 5, 8}, {0, 4, 8}, {2, 4, 6}};
    int square = 0;
    while (square < 9 && memcmp(&g->squares[square], &clicked, sizeof clicked) != 0)
        square++;
    if (square == 9 || g->owners[square])
        return;
    const int player = g->owners[square] = g->turn++ % 2 + 1;
    add_piece(g, square, player);
    for (int i = 0; i < 8; i++)
        g->is_over |=
            g->owners[lines[i][0]] == player && g->owners[lines[i][1]] == player && g->owners[lines[i][2]] == player;
    if (g->is_over || g->turn == 9)
        puts(!g->is_over ? "A draw" : player == 1 ? "Crosses win" : "Noughts win");
    g->is_over |= g->turn == 9;
}

static uint64_t create_surface(void *window, void *instance) {
    VkSurfaceKHR surface;
    return SDL_Vulkan_CreateSurface(window, instance, &surface) ? (uint64_t)surface : 0;
}

int main(void) {
    const char *extensions[16];
    unsigned count = 16;
    SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
    SDL_setenv("SDL_X11_XCB_LIBRARY", "libX11-xcb.so.1", 0); /* SDL's default is in development packages alone. */
    SDL_Window *window =
        SDL_CreateWindow("Noughts and crosses", 0, 0, 480, 480, SDL_WINDOW_VULKAN | SDL_WINDOW_RESIZABLE);
    if (!window || !SDL_Vulkan_GetInstanceExtensions(window, &count, extensions)) {
        fprintf(stderr, "%s\n", SDL_GetError());
        return 1;
    }
    vitrine_renderer *renderer;
    check(vitrine_renderer_create(
        VITRINE_RENDERER_DESC(.window = VITRINE_WINDOW_DESC(.extension_count = count, .extensions = extensions,
                                                            .create_surface = create_surface, .user = window)),
        &renderer, &error));
    game g = {0};
    set_up(&g);
    for (SDL_Event event; SDL_WaitEvent(&event) && event.type != SDL_QUIT;) {
        int width, height;
        SDL_GetWindowSize(window, &width, &height);
        const uint32_t w = (uint32_t)width, h = (uint32_t)height;
        if (event.type == SDL_MOUSEBUTTONDOWN) {
            vitrine_hit hit = {.struct_size = sizeof hit};
            check(vitrine_scene_pick(g.scene, w, h, event.button.x, event.button.y, &hit, &error));
            g.is_over ? start_round(&g) : play(&g, hit.entity);
        } else if (event.type != SDL_WINDOWEVENT || event.window.event != SDL_WINDOWEVENT_EXPOSED) {
            continue;
        }
        check(vitrine_render(
            renderer, g.scene,
            VITRINE_FRAME_DESC(.width = w, .height = h, .present = VITRINE_PRESENT_DESC(.width = w, .height = h)),
            &error));
    }
    vitrine_renderer_destroy(renderer);
    vitrine_scene_destroy(g.scene);
    SDL_Quit();
    return 0;
}
