/* Each block is two indices: into a codebook of endpoints, which give four colours, and into one of selectors, which
 * choose among those for each texel. */
#include "asset/image/etc1s.h"
#include "asset/fields.h"
#include "asset/image/huffman.h"
#include "asset/image/texels.h"
#include "asset/limits.h"

enum { HEADER_SIZE = 20, IMAGE_DESC_SIZE = 20, MOST_ENTRIES = 1 << 16, MOST_HISTORY = 1 << 13 };
enum { PREDICTIONS, ENDPOINT_DELTAS, SELECTORS, SELECTOR_RUNS, TABLE_COUNT };
enum { FROM_LEFT, FROM_ABOVE, FROM_ABOVE_LEFT, FROM_DELTA };
enum { REPEAT_PREDICTION = 256, LONG_SELECTOR_RUN = 63, SHORTEST_RUN = 3, MOST_BLOCKS = VTR_MAX_STORED_IMAGE_SIDE / 4 };

typedef struct {
    vtr_bits bits;
    uint32_t predictions, last_predictions, endpoint;
    uint64_t prediction_run, selector_run;
    uint8_t lower_predictions[MOST_BLOCKS / 2]; /* A symbol predicts two blocks in each of two rows. */
    uint16_t endpoints[2][MOST_BLOCKS];         /* Of even and odd rows. */
    uint16_t history[MOST_HISTORY];             /* Recent selectors; those in use move toward the front. */
    uint32_t history_next;
} slice;

typedef struct {
    uint32_t endpoint_count, selector_count, history_size;
    uint8_t palettes[MOST_ENTRIES][4][3];
    uint32_t selectors[MOST_ENTRIES];
    vtr_huffman tables[TABLE_COUNT]; /* Each section's in turn, and last the slices'. */
    slice slices[2];
} decoder;

static bool read_tables(decoder *d, vtr_bits *bits) {
    for (int i = 0; i < TABLE_COUNT; i++)
        if (!vtr_huffman_read(bits, &d->tables[i]))
            return false;
    return true;
}

static void fill_palette(const uint32_t color[3], uint32_t intensity, uint8_t palette[4][3]) {
    static const int modifiers[8][2] = {{2, 8}, {5, 17}, {9, 29}, {13, 42}, {18, 60}, {24, 80}, {33, 106}, {47, 183}};
    const int *sizes = modifiers[intensity], offsets[4] = {-sizes[1], -sizes[0], sizes[0], sizes[1]};
    for (int c = 0; c < 3; c++) {
        const int base = vtr_bits_widen(color[c], 5, 8);
        for (int i = 0; i < 4; i++)
            palette[i][c] = (uint8_t)VTR_CLAMP(base + offsets[i], 0, 255);
    }
}

static bool read_endpoints(decoder *d, vtr_bits bits) {
    if (!read_tables(d, &bits))
        return false;
    const bool is_grey = vtr_bits_take(&bits, 1);
    uint32_t intensity = 0, color[3] = {16, 16, 16};
    for (uint32_t i = 0; i < d->endpoint_count && !vtr_bits_ran_out(&bits); i++) {
        intensity = (intensity + vtr_huffman_take(&bits, &d->tables[3])) % 8;
        for (int c = 0; c < 3; c++) {
            const vtr_huffman *deltas = &d->tables[(color[c] > 9) + (color[c] > 21)];
            color[c] = is_grey && c > 0 ? color[0] : (color[c] + vtr_huffman_take(&bits, deltas)) % 32;
        }
        fill_palette(color, intensity, d->palettes[i]);
    }
    return !vtr_bits_ran_out(&bits);
}

static bool read_selectors(decoder *d, vtr_bits bits) {
    if (vtr_bits_take(&bits, 2) != 0)
        return false;
    const bool is_raw = vtr_bits_take(&bits, 1);
    if (!is_raw && !vtr_huffman_read(&bits, &d->tables[0]))
        return false;
    for (uint32_t i = 0; i < d->selector_count && !vtr_bits_ran_out(&bits); i++) {
        if (is_raw || i == 0) {
            d->selectors[i] = vtr_bits_take(&bits, 32);
            continue;
        }
        d->selectors[i] = d->selectors[i - 1];
        for (int row = 0; row < 4; row++)
            d->selectors[i] ^= (vtr_huffman_take(&bits, &d->tables[0]) & 255) << 8 * row;
    }
    return !vtr_bits_ran_out(&bits);
}

/* The sections end the global data, so they are found without counting the images before them. */
static bool read_codebooks(decoder *d, vtr_bytes global) {
    d->endpoint_count = (uint32_t)vtr_field(global, 0, 2);
    d->selector_count = (uint32_t)vtr_field(global, 2, 2);
    vtr_bits sections[4] = {0};
    for (size_t i = VTR_COUNT(sections), end = global.size; i-- > 0;) {
        const size_t size = vtr_field32(global, 4 + 4 * i);
        if (end < HEADER_SIZE + IMAGE_DESC_SIZE + size)
            return false;
        end -= size;
        sections[i].bytes = (vtr_bytes){global.data + end, size};
    }
    if (!read_endpoints(d, sections[0]) || !read_selectors(d, sections[1]) || !read_tables(d, &sections[2]))
        return false;
    d->history_size = vtr_bits_take(&sections[2], 13);
    return !vtr_bits_ran_out(&sections[2]);
}

/* A number in groups of bits, each followed by one that says whether more come. */
static uint64_t take_variable_length(vtr_bits *bits, uint32_t group_bits) {
    uint64_t value = 0;
    for (uint32_t shift = 0, more = 1; more && shift < 32; shift += group_bits) {
        value |= (uint64_t)vtr_bits_take(bits, group_bits) << shift;
        more = vtr_bits_take(bits, 1);
    }
    return value;
}

static uint32_t next_predictions(const decoder *d, slice *s) {
    if (s->prediction_run == 0) {
        const uint32_t symbol = vtr_huffman_take(&s->bits, &d->tables[PREDICTIONS]);
        if (symbol != REPEAT_PREDICTION)
            return s->last_predictions = symbol;
        s->prediction_run = take_variable_length(&s->bits, 4) + SHORTEST_RUN;
    }
    s->prediction_run--;
    return s->last_predictions;
}

/* This and the next give VTR_NONE for what is broken. */
static uint32_t next_endpoint(const decoder *d, slice *s, uint32_t x, uint32_t y) {
    if (x % 2 == 0 && y % 2 == 0) {
        s->predictions = next_predictions(d, s);
        s->lower_predictions[x / 2] = (uint8_t)(s->predictions >> 4);
    } else if (x % 2 == 0) {
        s->predictions = s->lower_predictions[x / 2];
    }
    const uint16_t *above = s->endpoints[(y + 1) % 2];
    switch (s->predictions >> 2 * (x % 2) & 3) {
    case FROM_LEFT: break;
    case FROM_ABOVE: s->endpoint = above[x]; break;
    case FROM_ABOVE_LEFT: s->endpoint = x > 0 ? above[x - 1] : VTR_NONE; break;
    default:
        s->endpoint += vtr_huffman_take(&s->bits, &d->tables[ENDPOINT_DELTAS]);
        if (s->endpoint >= d->endpoint_count)
            s->endpoint -= d->endpoint_count;
    }
    s->endpoints[y % 2][x] = (uint16_t)s->endpoint;
    return s->endpoint;
}

static uint32_t next_selector(const decoder *d, slice *s) {
    if (s->selector_run > 0) {
        s->selector_run--;
        return s->history[0];
    }
    const uint32_t symbol = vtr_huffman_take(&s->bits, &d->tables[SELECTORS]);
    if (symbol < d->selector_count) {
        s->history[s->history_next++] = (uint16_t)symbol;
        if (s->history_next >= d->history_size)
            s->history_next = d->history_size / 2;
        return symbol;
    }
    const uint32_t place = symbol - d->selector_count;
    if (place > d->history_size)
        return VTR_NONE;
    if (place == d->history_size) {
        const uint32_t run = vtr_huffman_take(&s->bits, &d->tables[SELECTOR_RUNS]);
        s->selector_run = (run == LONG_SELECTOR_RUN ? take_variable_length(&s->bits, 7) : run) + SHORTEST_RUN - 1;
        return s->history[0];
    }
    const uint16_t selector = s->history[place];
    s->history[place] = s->history[place / 2];
    return s->history[place / 2] = selector;
}

static bool decode_block(decoder *d, bool is_alpha, uint32_t x, uint32_t y, uint8_t rgba[16][4]) {
    slice *s = &d->slices[is_alpha];
    const uint32_t endpoint = next_endpoint(d, s, x, y), selector = next_selector(d, s);
    if (endpoint >= d->endpoint_count || selector >= d->selector_count || vtr_bits_ran_out(&s->bits))
        return false;
    for (int i = 0; i < 16; i++) {
        const uint8_t *color = d->palettes[endpoint][d->selectors[selector] >> 2 * i & 3];
        if (is_alpha)
            rgba[i][3] = color[1];
        else
            memcpy(rgba[i], color, 3);
    }
    return true;
}

static bool decode_image(decoder *d, vtr_bytes global, vtr_bytes level, const char *swizzle, uint8_t *band,
                         vtr_canvas *canvas) {
    for (uint32_t i = 0; i < 2; i++) {
        const uint32_t field = HEADER_SIZE + 4 + 8 * i;
        if (!vtr_bytes_part(level, vtr_field32(global, field), vtr_field32(global, field + 4),
                            &d->slices[i].bits.bytes))
            return false;
        d->slices[i].history_next = d->history_size / 2;
    }
    const bool has_alpha = d->slices[1].bits.bytes.size > 0;
    uint8_t rgba[16][4];
    memset(rgba, 255, sizeof rgba);
    for (uint32_t y = 0; canvas->rows_done < canvas->height; y++) {
        for (uint32_t x = 0; x < vtr_divide_up(canvas->width, 4); x++) {
            if (!decode_block(d, false, x, y, rgba) || (has_alpha && !decode_block(d, true, x, y, rgba)))
                return false;
            vtr_band_put(canvas, band, x, rgba);
        }
        vtr_band_add(canvas, band, swizzle);
    }
    return true;
}

bool vtr_etc1s_decode(vtr_bytes global_data, vtr_bytes level, const char *swizzle, vtr_canvas *canvas,
                      vtr_status *status) {
    decoder *d = VTR_NEW(decoder, 1);
    uint8_t *band = vtr_band_create(canvas);
    bool ok = (d && band) || vtr_fail_memory(status);
    if (ok && !read_codebooks(d, global_data))
        ok = vtr_fail(status, VITRINE_ERROR_FORMAT, "broken KTX2: its ETC1S codebooks make no sense");
    if (ok && !decode_image(d, global_data, level, swizzle, band, canvas))
        ok = vtr_fail(status, VITRINE_ERROR_FORMAT, "broken KTX2: its ETC1S blocks make no sense from row %u",
                      canvas->rows_done);
    free(band);
    free(d);
    return ok;
}
