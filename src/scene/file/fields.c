#include "scene/file/fields.h"
#include "base/maths.h"
#include "base/number.h"
#include "scene/settings/words.h"
#include <stdio.h>

typedef struct {
    char text[64];
} word;

/* Takes the first word off a list. */
static word next_word(const char **words) {
    word w;
    const size_t length = strcspn(*words, "|");
    snprintf(w.text, sizeof w.text, "%.*s", (int)length, *words);
    *words += length + ((*words)[length] == '|');
    return w;
}

static uint32_t index_of(const char *wanted, const char *words) {
    for (uint32_t i = 0; *words; i++)
        if (vtr_equal_ignoring_case(next_word(&words).text, wanted))
            return i;
    return VTR_NONE;
}

uint32_t vtr_fields_find_word(vtr_fields *fields, const char *what, const char *wanted, const char *words) {
    const uint32_t index = index_of(wanted, words);
    word nearest = next_word(&words);
    while (index == VTR_NONE && *words) {
        const word w = next_word(&words);
        if (vtr_edit_distance(wanted, w.text) < vtr_edit_distance(wanted, nearest.text))
            nearest = w;
    }
    if (index == VTR_NONE)
        (void)vtr_fields_fail(fields, "unknown %s '%.80s'; the nearest is '%s'", what, wanted, nearest.text);
    return index;
}

void vtr_fields_begin(vtr_fields *fields, vtr_ini *ini, const vtr_ini_section *section) {
    fields->entries = section->entry_count ? ini->entries.items + section->first_entry : NULL;
    fields->entry_count = section->entry_count;
    fields->section_line = fields->line = section->line;
    fields->known[fields->known_length = 0] = '\0';
}

bool vtr_fields_finish(vtr_fields *fields) {
    for (uint32_t i = 0; i < fields->entry_count && vtr_fields_ok(fields); i++) {
        fields->line = fields->entries[i].line;
        if (!fields->entries[i].is_used &&
            vtr_fields_find_word(fields, "key", fields->entries[i].key, fields->known) != VTR_NONE)
            return vtr_fields_fail(fields, "%s is given twice in this section", fields->entries[i].key);
    }
    if (vtr_fields_ok(fields))
        fields->line = fields->section_line;
    return vtr_fields_ok(fields);
}

const char *vtr_fields_text(vtr_fields *fields, const char *key) {
    const size_t length = strlen(key);
    if (fields->out || !vtr_fields_ok(fields))
        return NULL;
    if (fields->known_length + length + 2 <= sizeof fields->known) {
        memcpy(fields->known + fields->known_length, key, length);
        memcpy(fields->known + fields->known_length + length, "|", 2);
        fields->known_length += length + 1;
    }
    for (uint32_t i = 0; i < fields->entry_count; i++) {
        if (strcmp(fields->entries[i].key, key) == 0) {
            fields->entries[i].is_used = true;
            fields->line = fields->entries[i].line;
            return fields->entries[i].value;
        }
    }
    return NULL;
}

const char *vtr_fields_required(vtr_fields *fields, const char *key) {
    const char *text = vtr_fields_text(fields, key);
    if (text || !vtr_fields_ok(fields))
        return text;
    for (uint32_t i = 0; i < fields->entry_count; i++) {
        if (!fields->entries[i].is_used && vtr_edit_distance(key, fields->entries[i].key) <= 2) {
            fields->line = fields->entries[i].line;
            vtr_fields_find_word(fields, "key", fields->entries[i].key, key);
            return NULL;
        }
    }
    fields->line = fields->section_line;
    (void)vtr_fields_fail(fields, "this section needs the key '%s'", key);
    return NULL;
}

static size_t count_items(const char *text) {
    size_t count = 1;
    for (; (text = strchr(text, ',')); text++)
        count++;
    return count;
}

double *vtr_fields_list(vtr_fields *fields, const char *key, uint32_t group, uint32_t *count) {
    const char *text = vtr_fields_text(fields, key);
    const size_t items = text ? count_items(text) : 0;
    double *values = text && items < VTR_NONE ? VTR_NEW(double, items) : NULL;
    *count = 0;
    if (!text || !(values || vtr_fail_memory(fields->status)))
        return NULL;
    bool ok = items % group == 0 && vtr_parse_numbers(text, values, (uint32_t)items);
    for (size_t i = 0; ok && i < items; i++)
        ok = isfinite((float)values[i]);
    if (!ok) {
        free(values);
        (void)vtr_fields_fail(fields, "%s takes numbers between commas, in groups of %u", key, group);
        return NULL;
    }
    *count = (uint32_t)items;
    return values;
}

static bool is_default(const vtr_fields *fields, const void *value, size_t size) {
    return fields->defaults &&
           memcmp(value, (const char *)fields->defaults + ((const char *)value - (const char *)fields->subject),
                  size) == 0;
}

/* vtr_parse_numbers may miss a 17-digit number by its last bit. strtod does not, and without a decimal point it reads
 * the same in every locale. */
static bool parse_exactly(const char *text, double *values, uint32_t count) {
    if (!vtr_parse_numbers(text, values, count))
        return false;
    for (uint32_t i = 0; i < count; i++, text += strcspn(text, ",") + (i < count)) {
        char plain[64];
        text += strspn(text, " \t");
        const size_t whole = strspn(text, "+-0123456789");
        const char *fraction = text + whole + (text[whole] == '.');
        const size_t places = strspn(fraction, "0123456789");
        const long exponent = (fraction[places] | 0x20) == 'e' ? strtol(fraction + places + 1, NULL, 10) : 0;
        if (whole + places > 40 || exponent < -400 || exponent > 400)
            continue;
        snprintf(plain, sizeof plain, "%.*s%.*se%d", (int)whole, text, (int)places, fraction,
                 (int)exponent - (int)places);
        values[i] = strtod(plain, NULL);
    }
    return true;
}

/* With the fewest digits that, times `unit`, are read back as the same number. */
static void put_number(vtr_text *out, double value, double unit, bool is_float) {
    vtr_number_text text;
    for (int digits = is_float ? 6 : 15; digits <= 17; digits++) {
        double read;
        text = vtr_format_number(value / unit, digits);
        if ((is_float ? vtr_parse_numbers : parse_exactly)(text.text, &read, 1) &&
            (is_float ? (float)(read * unit) == (float)value : read == value))
            break;
    }
    vtr_text_add(out, "%s", text.text);
}

void vtr_fields_put_list(vtr_fields *fields, const char *key, const float *values, size_t count, uint32_t per_line) {
    vtr_text_add(fields->out, "%s = ", key);
    for (size_t i = 0; i < count; i++) {
        put_number(fields->out, values[i], 1, true);
        vtr_text_add(fields->out, i + 1 == count ? "\n" : (i + 1) % per_line ? ", " : ",\n    ");
    }
}

void vtr_fields_put_text(vtr_fields *fields, const char *key, const char *text) {
    vtr_text_add(fields->out, "%s = ", key);
    vtr_ini_add_text(fields->out, text);
    vtr_text_add(fields->out, "\n");
}

static bool fail_numbers(vtr_fields *fields, const char *key, const char *text, uint32_t count, float low, float high) {
    char amount[40] = "a number", range[100] = "";
    if (count > 1)
        snprintf(amount, sizeof amount, "%u numbers between commas", count);
    if (low > -FLT_MAX)
        snprintf(range, sizeof range, " from %s %s%s", vtr_format_number(low, 7).text, high < FLT_MAX ? "to " : "up",
                 high < FLT_MAX ? vtr_format_number(high, 8).text : "");
    return vtr_fields_fail(fields, "%s takes %s%s, not '%.80s'%s", key, amount, range, text,
                           count_items(text) > count ? "; decimals are written with a point" : "");
}

bool vtr_fields_floats(vtr_fields *fields, const char *key, float *values, uint32_t count, float low, float high) {
    if (fields->out && !is_default(fields, values, count * sizeof *values))
        vtr_fields_put_list(fields, key, values, count, count);
    const char *text = vtr_fields_text(fields, key);
    if (!text)
        return false;
    double read[4] = {0, 0, 0, 1};
    vec3s color;
    /* Without '#', digits that make a number are one: a scale of 100 is no colour. */
    const bool may_be_color = *text == '#' || (strstr(key, "color") && !vtr_parse_numbers(text, &(double){0}, 1));
    if (count >= 3 && may_be_color && vtr_color_parse(text, &color))
        read[0] = color.x, read[1] = color.y, read[2] = color.z;
    else if (count == 3 && vtr_parse_numbers(text, read, 1))
        read[1] = read[2] = read[0];
    else if (!vtr_parse_numbers(text, read, count) &&
             !(count == 4 && strstr(key, "color") && vtr_parse_numbers(text, read, 3)))
        return fail_numbers(fields, key, text, count, low, high);
    for (uint32_t i = 0; i < count; i++) {
        values[i] = (float)read[i];
        if (!(values[i] >= low && values[i] <= high))
            return fail_numbers(fields, key, text, count, low, high);
    }
    return true;
}

bool vtr_fields_doubles(vtr_fields *fields, const char *key, double *values, uint32_t count) {
    if (fields->out && !is_default(fields, values, count * sizeof *values)) {
        vtr_text_add(fields->out, "%s = ", key);
        for (uint32_t i = 0; i < count; i++) {
            put_number(fields->out, values[i], 1, false);
            vtr_text_add(fields->out, i + 1 == count ? "\n" : ", ");
        }
    }
    const char *text = vtr_fields_text(fields, key);
    bool ok = text && parse_exactly(text, values, count);
    for (uint32_t i = 0; ok && i < count; i++)
        ok = fabs(values[i]) <= FLT_MAX;
    return ok || (text && fail_numbers(fields, key, text, count, -FLT_MAX, FLT_MAX));
}

bool vtr_fields_whole(vtr_fields *fields, const char *key, float *value, float low, float high) {
    return vtr_fields_floats(fields, key, value, 1, low, high) &&
           (*value == floorf(*value) || vtr_fields_fail(fields, "%s takes a whole number", key));
}

bool vtr_fields_degrees(vtr_fields *fields, const char *key, float *value_rad, float low_deg, float high_deg) {
    const double degree = 3.14159265358979323846 / 180;
    if (fields->out && !is_default(fields, value_rad, sizeof *value_rad)) {
        vtr_text_add(fields->out, "%s = ", key);
        put_number(fields->out, *value_rad, degree, true);
        vtr_text_add(fields->out, "\n");
    }
    const char *text = vtr_fields_text(fields, key);
    double degrees;
    if (text && !(vtr_parse_numbers(text, &degrees, 1) && degrees >= low_deg && degrees <= high_deg))
        return fail_numbers(fields, key, text, 1, low_deg, high_deg);
    if (text)
        *value_rad = (float)(degrees * degree);
    return text != NULL;
}

static bool transfer_choice(vtr_fields *fields, const char *key, uint32_t *index, bool is_left_out,
                            const char *choices) {
    const char *rest = choices;
    for (uint32_t i = 0; fields->out && !is_left_out && *rest; i++) {
        const word w = next_word(&rest);
        if (i == *index)
            vtr_fields_put_text(fields, key, w.text);
    }
    const char *text = vtr_fields_text(fields, key);
    if (!text)
        return false;
    const uint32_t as_switch = strstr(choices, "off|on") ? index_of(text, "no|yes|false|true|0|1") : VTR_NONE;
    *index = index_of(as_switch == VTR_NONE ? text : as_switch % 2 ? "on" : "off", choices);
    return *index != VTR_NONE || vtr_fields_fail(fields, "%s takes %s, not '%.80s'", key, choices, text);
}

bool vtr_fields_choice_sized(vtr_fields *fields, const char *key, void *value, size_t size, const char *choices) {
    uint32_t index = size == 1 ? *(uint8_t *)value : *(uint32_t *)value;
    if (!transfer_choice(fields, key, &index, fields->out && is_default(fields, value, size), choices))
        return false;
    if (size == 1)
        *(uint8_t *)value = (uint8_t)index;
    else
        *(uint32_t *)value = index;
    return true;
}

bool vtr_fields_float_choice(vtr_fields *fields, const char *key, float *value, const char *choices) {
    uint32_t index = (uint32_t)*value;
    if (!transfer_choice(fields, key, &index, fields->out && is_default(fields, value, sizeof *value), choices))
        return false;
    *value = (float)index;
    return true;
}
