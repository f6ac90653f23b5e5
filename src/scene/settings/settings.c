#include "scene/settings/settings.h"
#include "base/number.h"
#include "base/text.h"
#include "scene/settings/surroundings.h"
#include "scene/settings/words.h"
#include <stdio.h>

typedef struct {
    vitrine_setting_type type;
    uint32_t count;
    size_t offset;
    const char *name, *defaults, *meaning, *choices;
    double minimum, maximum;
    bool (*check)(const char *text, vtr_status *status);
    bool is_double;
} setting_row;

#define ROW(kind, field, ...) {.type = VITRINE_SETTING_##kind, .offset = offsetof(vtr_settings, field), __VA_ARGS__},
static const setting_row rows[] = {
#define VTR_SWITCH(field, name, defaults, meaning) ROW(SWITCH, field, name, defaults, meaning, "off|on", .count = 1)
#define VTR_INTEGER(field, name, defaults, low, high, meaning)                                                         \
    ROW(INTEGER, field, name, defaults, meaning, "", low, high, .count = 1)
#define VTR_NUMBER(field, name, defaults, low, high, meaning)                                                          \
    ROW(NUMBER, field, name, defaults, meaning, "", low, high, .count = 1)
#define VTR_DOUBLES(field, name, length, defaults, low, high, meaning)                                                 \
    ROW(NUMBER, field, name, defaults, meaning, "", low, high, .count = (length), .is_double = true)
#define VTR_CHOICE(field, name, defaults, choices, meaning)                                                            \
    ROW(CHOICE, field, name, defaults, meaning, choices, .count = 1)
#define VTR_TEXT(field, name, defaults, checker, meaning)                                                              \
    ROW(TEXT, field, name, defaults, meaning, "", .check = (checker), .count = 1)
#include "scene/settings/rows.def"
};

typedef struct {
    char text[64];
} list_word;

/* The word at `index` among those between '|'; false if there are fewer. */
static bool word_at(const char *list, uint32_t index, list_word *word) {
    for (; index > 0; index--) {
        if (!(list = strchr(list, '|')))
            return false;
        list++;
    }
    snprintf(word->text, sizeof word->text, "%.*s", (int)strcspn(list, "|"), list);
    return true;
}

static bool accepts_auto(const setting_row *row) {
    return row->type == VITRINE_SETTING_NUMBER && strstr(row->defaults, "auto");
}

static bool fail_numbers(const setting_row *row, vtr_status *status) {
    char amount[40];
    snprintf(amount, sizeof amount, "%u numbers between commas, each", row->count);
    return vtr_fail(status, VITRINE_ERROR_ARGUMENT, "%s takes %s%s from %s to %s", row->name,
                    accepts_auto(row) ? "auto or " : "",
                    row->type == VITRINE_SETTING_INTEGER ? "a whole number"
                    : row->count == 1                    ? "a number"
                                                         : amount,
                    vtr_format_number(row->minimum, 10).text, vtr_format_number(row->maximum, 10).text);
}

/* Calibrations are often printed with few digits. */
static bool is_rigid(const double matrix[16]) {
    const double tolerance = 2e-3;
    vec3s axes[3];
    for (int i = 0; i < 3; i++)
        axes[i] = vtr_vec3((float)matrix[i], (float)matrix[4 + i], (float)matrix[8 + i]);
    double error = fabs(matrix[12]) + fabs(matrix[13]) + fabs(matrix[14]) + fabs(matrix[15] - 1);
    for (int i = 0; i < 3; i++)
        error = fmax(error, fabsf(glms_vec3_norm(axes[i]) - 1) +
                                glms_vec3_distance(glms_vec3_cross(axes[i], axes[(i + 1) % 3]), axes[(i + 2) % 3]));
    return error <= tolerance;
}

/* OpenCV's k3 may be left out. */
static bool may_lack_last(const setting_row *row) {
    return row == &rows[VTR_SETTING_distortion];
}

static bool check_numbers(const setting_row *row, const double *numbers, vtr_status *status) {
    for (uint32_t i = 0; i < row->count; i++)
        if (!(numbers[i] >= row->minimum && numbers[i] <= row->maximum) ||
            (row->type == VITRINE_SETTING_INTEGER && numbers[i] != floor(numbers[i])))
            return fail_numbers(row, status);
    if (row == &rows[VTR_SETTING_pose] && !is_rigid(numbers))
        return vtr_fail(status, VITRINE_ERROR_ARGUMENT,
                        "%s must only turn and move: no scale, no mirror, and a last row of 0,0,0,1", row->name);
    return row != &rows[VTR_SETTING_intrinsics] || ((float)numbers[0] > 0 && (float)numbers[1] > 0) ||
           vtr_fail(status, VITRINE_ERROR_ARGUMENT, "%s: fx and fy must be above 0", row->name);
}

/* The other ways of saying on and off, and of naming an axis. */
static const char *usual_word(const char *text) {
    static const char *const synonyms[][2] = {{"true", "on"},   {"yes", "on"}, {"1", "on"},
                                              {"false", "off"}, {"no", "off"}, {"0", "off"},
                                              {"+x", "x"},      {"+y", "y"},   {"+z", "z"}};
    for (uint32_t i = 0; i < VTR_COUNT(synonyms); i++)
        if (vtr_equal_ignoring_case(text, synonyms[i][0]))
            return synonyms[i][1];
    return text;
}

static bool parse_numbers(const setting_row *row, const char *text, double *numbers, vtr_status *status) {
    if (*row->choices) {
        list_word word;
        for (uint32_t i = 0; word_at(row->choices, i, &word); i++) {
            numbers[0] = i;
            if (vtr_equal_ignoring_case(word.text, text) || strcmp(word.text, usual_word(text)) == 0)
                return true;
        }
        return vtr_fail(status, VITRINE_ERROR_ARGUMENT, "%s takes %s, not '%s'", row->name, row->choices, text);
    }
    if (may_lack_last(row) && vtr_parse_numbers(text, numbers, row->count - 1))
        return check_numbers(row, numbers, status);
    if (accepts_auto(row) && vtr_equal_ignoring_case(text, "auto")) {
        for (uint32_t i = 0; i < row->count; i++)
            numbers[i] = NAN;
        return true;
    }
    const bool is_share = row->type == VITRINE_SETTING_NUMBER && row->count == 1 && row->maximum <= 1;
    return (is_share ? vtr_share_parse(text, numbers) : vtr_parse_numbers(text, numbers, row->count))
               ? check_numbers(row, numbers, status)
               : fail_numbers(row, status);
}

/* Within a layer the second of each pair prevails. Given in a later layer, the first sets it aside. */
static const uint32_t rivals[][2] = {{VTR_SETTING_camera, VTR_SETTING_orbit},
                                     {VTR_SETTING_camera, VTR_SETTING_target},
                                     {VTR_SETTING_camera, VTR_SETTING_direction},
                                     {VTR_SETTING_direction, VTR_SETTING_camera},
                                     {VTR_SETTING_direction, VTR_SETTING_orbit},
                                     {VTR_SETTING_direction, VTR_SETTING_target},
                                     {VTR_SETTING_camera, VTR_SETTING_pose},
                                     {VTR_SETTING_orbit, VTR_SETTING_pose},
                                     {VTR_SETTING_target, VTR_SETTING_pose},
                                     {VTR_SETTING_direction, VTR_SETTING_pose},
                                     {VTR_SETTING_fov_deg, VTR_SETTING_intrinsics},
                                     {VTR_SETTING_focal_length_mm, VTR_SETTING_intrinsics},
                                     {VTR_SETTING_focal_length_mm, VTR_SETTING_fov_deg}};

static bool has_rival(const vtr_setting_value layer[VTR_SETTING_COUNT], uint32_t index) {
    for (uint32_t i = 0; i < VTR_COUNT(rivals); i++) {
        const vtr_setting_value *rival = &layer[rivals[i][0]];
        if (rivals[i][1] == index && rival->is_set &&
            (rival->text ? strcmp(rival->text, "auto") != 0 && strcmp(rival->text, "none") != 0
                         : !isnan(rival->numbers[0])))
            return true;
    }
    return false;
}

static vtr_setting_value value_in_force(const vtr_settings_store *store, uint32_t index) {
    for (int layer = VTR_LAYER_COUNT - 1; layer >= 0; layer--) {
        if (store->layers[layer][index].is_set)
            return store->layers[layer][index];
        if (has_rival(store->layers[layer], index))
            break;
    }
    vtr_setting_value value = {0};
    list_word word;
    if (!word_at(rows[index].defaults, store->in_force.preset, &word))
        word_at(rows[index].defaults, 0, &word);
    if (rows[index].type != VITRINE_SETTING_TEXT)
        parse_numbers(&rows[index], word.text, value.numbers, &(vtr_status){0});
    return value;
}

static void resolve(vtr_settings_store *store, uint32_t index) {
    const setting_row *row = &rows[index];
    const vtr_setting_value value = value_in_force(store, index);
    void *field = (char *)&store->in_force + row->offset;
    if (row->type == VITRINE_SETTING_TEXT)
        *(const char **)field = value.text ? value.text : row->defaults;
    else if (row->type == VITRINE_SETTING_SWITCH)
        *(bool *)field = value.numbers[0] != 0;
    else if (row->is_double)
        memcpy(field, value.numbers, row->count * sizeof(double));
    else if (row->type == VITRINE_SETTING_NUMBER)
        *(float *)field = (float)value.numbers[0];
    else
        *(uint32_t *)field = (uint32_t)value.numbers[0];
}

static void resolve_all(vtr_settings_store *store) {
    _Static_assert(VTR_SETTING_preset == 0, "the other defaults depend on the preset");
    for (uint32_t i = 0; i < VTR_SETTING_COUNT; i++)
        resolve(store, i);
}

static void replace(vtr_settings_store *store, vtr_settings_layer layer, uint32_t row, vtr_setting_value value) {
    store->revision++;
    free(store->layers[layer][row].text);
    store->layers[layer][row] = value;
    if (row == VTR_SETTING_preset)
        resolve_all(store);
    else
        resolve(store, row);
    for (uint32_t i = 0; i < VTR_COUNT(rivals); i++)
        if (rivals[i][0] == row)
            resolve(store, rivals[i][1]);
}

void vtr_settings_init(vtr_settings_store *store) {
    memset(store, 0, sizeof *store);
    resolve_all(store);
}

void vtr_settings_free(vtr_settings_store *store) {
    for (uint32_t layer = 0; layer < VTR_LAYER_COUNT; layer++)
        for (uint32_t i = 0; i < VTR_SETTING_COUNT; i++)
            free(store->layers[layer][i].text);
}

vitrine_setting_info vtr_setting_info(uint32_t row) {
    const setting_row *r = &rows[row];
    return (vitrine_setting_info){.struct_size = sizeof(vitrine_setting_info),
                                  .type = r->type,
                                  .name = r->name,
                                  .meaning = r->meaning,
                                  .choices = r->type == VITRINE_SETTING_CHOICE ? r->choices : "",
                                  .defaults = r->defaults,
                                  .minimum = r->minimum,
                                  .maximum = r->maximum,
                                  .count = r->count,
                                  .accepts_auto = accepts_auto(r)};
}

bool vtr_setting_find(const char *name, uint32_t *row, vtr_status *status) {
    for (*row = 0; *row < VTR_SETTING_COUNT; ++*row)
        if (strcmp(rows[*row].name, name) == 0)
            return true;
    uint32_t nearest = 0;
    for (uint32_t i = 1; i < VTR_SETTING_COUNT; i++)
        if (vtr_edit_distance(name, rows[i].name) < vtr_edit_distance(name, rows[nearest].name))
            nearest = i;
    return vtr_fail(status, VITRINE_ERROR_ARGUMENT, "no setting is called '%s'; the nearest is '%s'", name,
                    rows[nearest].name);
}

bool vtr_settings_set(vtr_settings_store *store, vtr_settings_layer layer, uint32_t row, const char *text,
                      vtr_status *status) {
    vtr_setting_value value = {.is_set = text != NULL};
    if (text && rows[row].type == VITRINE_SETTING_TEXT) {
        if (strlen(text) >= VTR_SETTING_MAX_TEXT)
            return vtr_fail(status, VITRINE_ERROR_ARGUMENT, "the value of %s is too long", rows[row].name);
        if (rows[row].check && !rows[row].check(text, status))
            return vtr_fail_in(status, "%s", rows[row].name);
        if (!(value.text = vtr_duplicate_text(text)))
            return vtr_fail_memory(status);
    } else if (text && !parse_numbers(&rows[row], text, value.numbers, status)) {
        return false;
    }
    replace(store, layer, row, value);
    return true;
}

bool vtr_settings_set_numbers(vtr_settings_store *store, vtr_settings_layer layer, uint32_t row, const double *numbers,
                              uint32_t count, vtr_status *status) {
    if (rows[row].type != VITRINE_SETTING_INTEGER && rows[row].type != VITRINE_SETTING_NUMBER)
        return vtr_fail(status, VITRINE_ERROR_ARGUMENT, "%s does not take numbers", rows[row].name);
    if (count != rows[row].count && !(may_lack_last(&rows[row]) && count + 1 == rows[row].count))
        return fail_numbers(&rows[row], status);
    vtr_setting_value value = {.is_set = true};
    memcpy(value.numbers, numbers, count * sizeof *numbers);
    if (!check_numbers(&rows[row], value.numbers, status))
        return false;
    replace(store, layer, row, value);
    return true;
}

bool vtr_settings_get_numbers(const vtr_settings_store *store, uint32_t row, double *numbers, uint32_t count,
                              vtr_status *status) {
    if (rows[row].type == VITRINE_SETTING_TEXT)
        return vtr_fail(status, VITRINE_ERROR_ARGUMENT, "%s is text, not numbers", rows[row].name);
    if (count != rows[row].count)
        return vtr_fail(status, VITRINE_ERROR_ARGUMENT, "%s has %u numbers, not %u", rows[row].name, rows[row].count,
                        count);
    const vtr_setting_value value = value_in_force(store, row);
    memcpy(numbers, value.numbers, count * sizeof *numbers);
    return true;
}

void vtr_settings_format(const vtr_settings_store *store, uint32_t row, char text[VTR_SETTING_MAX_TEXT]) {
    const vtr_setting_value value = value_in_force(store, row);
    list_word word = {"auto"};
    if (rows[row].type == VITRINE_SETTING_TEXT) {
        snprintf(text, VTR_SETTING_MAX_TEXT, "%s", value.text ? value.text : rows[row].defaults);
    } else if (isnan(value.numbers[0]) ||
               (*rows[row].choices && word_at(rows[row].choices, (uint32_t)value.numbers[0], &word))) {
        snprintf(text, VTR_SETTING_MAX_TEXT, "%s", word.text);
    } else {
        for (uint32_t i = 0; i < rows[row].count; i++)
            text += snprintf(text, sizeof(vtr_number_text) + 1, "%s%s", i ? "," : "",
                             vtr_format_number(value.numbers[i], 15).text);
    }
}
