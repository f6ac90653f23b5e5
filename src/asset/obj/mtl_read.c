#include "asset/obj/mtl.h"

static const char *const key_names[VTR_MTL_KEY_COUNT] = {"kd", "ks", "ke", "ns", "ni",  "d",     "tr",     "illum",
                                                         "pr", "pm", "ps", "pc", "pcr", "aniso", "anisor", "tf"};

typedef enum {
    AS_NAMED,
    FALLBACK,     /* Any other statement for the same map wins. */
    GLOSS,        /* A fallback that is the opposite of its map, except from Blender. */
    FROM_BLENDER, /* A fallback that means something else from other programs. */
} map_reading;

static const struct {
    const char *name;
    vtr_map_kind kind;
    map_reading reading;
} map_names[] = {
    {"map_kd", VTR_MAP_COLOR, AS_NAMED},        {"map_d", VTR_MAP_OPACITY, AS_NAMED},
    {"map_opacity", VTR_MAP_OPACITY, AS_NAMED}, {"map_pr", VTR_MAP_ROUGHNESS, AS_NAMED},
    {"map_ns", VTR_MAP_ROUGHNESS, GLOSS},       {"map_pm", VTR_MAP_METALLIC, AS_NAMED},
    {"refl", VTR_MAP_METALLIC, FROM_BLENDER},   {"map_refl", VTR_MAP_METALLIC, FROM_BLENDER},
    {"norm", VTR_MAP_NORMAL, AS_NAMED},         {"map_norm", VTR_MAP_NORMAL, AS_NAMED},
    {"map_normal", VTR_MAP_NORMAL, AS_NAMED},   {"map_kn", VTR_MAP_NORMAL, AS_NAMED},
    {"bump", VTR_MAP_BUMP, AS_NAMED},           {"map_bump", VTR_MAP_BUMP, AS_NAMED},
    {"disp", VTR_MAP_BUMP, FALLBACK},           {"map_disp", VTR_MAP_BUMP, FALLBACK},
    {"map_ke", VTR_MAP_EMISSIVE, AS_NAMED},     {"map_ao", VTR_MAP_OCCLUSION, AS_NAMED},
    {"map_ks", VTR_MAP_SPECULAR, AS_NAMED},     {"map_ps", VTR_MAP_SHEEN, AS_NAMED},
};

/* Up to `most`; the first `kept` are stored. With `spare_last`, the line's last word stays: it names the file. */
static uint32_t read_floats(vtr_scan *line, float *values, uint32_t kept, uint32_t most, bool spare_last) {
    uint32_t count = 0;
    double value;
    for (vtr_scan ahead = *line; count < most && vtr_scan_number(&ahead, &value) && fabs(value) < 1e30; count++) {
        if (spare_last && !vtr_scan_more(&ahead))
            break;
        if (count < kept)
            values[count] = (float)value;
        *line = ahead;
    }
    return count;
}

static vtr_map_channel channel_of(vtr_scan word) {
    static const char *const letters[] = {"r", "g", "b", "m", "l"};
    vtr_map_channel channel = 0;
    while (channel < VTR_READ_AUTO && !vtr_scan_is(word, letters[channel]))
        channel++;
    return channel;
}

static bool read_option(vtr_scan *line, vtr_map *map) {
    static const char *const ignored[] = {"-blendu", "-blendv", "-boost", "-cc", "-texres", "-type", "-colorspace"};
    vtr_scan ahead = *line;
    const vtr_scan option = vtr_scan_word(&ahead);
    const bool needs_name = !map->file.at;
    float range[2] = {map->base, map->gain};
    if (vtr_scan_is(option, "-o")) {
        read_floats(&ahead, map->offset, 2, 3, needs_name);
    } else if (vtr_scan_is(option, "-s")) {
        read_floats(&ahead, map->scale, 2, 3, needs_name);
    } else if (vtr_scan_is(option, "-t")) {
        read_floats(&ahead, NULL, 0, 3, needs_name);
    } else if (vtr_scan_is(option, "-bm")) {
        read_floats(&ahead, &map->strength, 1, 1, needs_name);
    } else if (vtr_scan_is(option, "-mm")) {
        read_floats(&ahead, range, 2, 2, needs_name);
    } else if (vtr_scan_is(option, "-clamp")) {
        map->clamps = vtr_scan_is(vtr_scan_word(&ahead), "on");
    } else if (vtr_scan_is(option, "-imfchan")) {
        map->channel = channel_of(vtr_scan_word(&ahead));
    } else {
        uint32_t i = 0;
        while (i < VTR_COUNT(ignored) && !vtr_scan_is(option, ignored[i]))
            i++;
        if (i == VTR_COUNT(ignored))
            return false;
        vtr_scan_word(&ahead);
    }
    map->base = range[0];
    map->gain = range[1];
    *line = ahead;
    return true;
}

/* Options may stand on either side of the name, which may hold spaces, and a '#' before its extension. */
static vtr_map read_map(vtr_scan line) {
    vtr_map map = VTR_MAP((vtr_scan){0});
    for (bool has_extension = false; vtr_scan_more(&line) && !(has_extension && *line.at == '#');) {
        if (read_option(&line, &map))
            continue;
        const vtr_scan word = vtr_scan_word(&line);
        map.file = (vtr_scan){map.file.at ? map.file.at : word.at, word.end};
        has_extension = memchr(word.at, '.', vtr_scan_size(word));
    }
    map.file = vtr_scan_unquote(map.file);
    return map;
}

static void read_any_map(vtr_scan keyword, vtr_scan line, vtr_scan library, bool from_blender, vtr_map *maps) {
    for (uint32_t i = 0; i < VTR_COUNT(map_names); i++) {
        const map_reading reading = map_names[i].reading;
        vtr_map *map = &maps[map_names[i].kind];
        if (!vtr_scan_is(keyword, map_names[i].name) || (reading != AS_NAMED && map->file.at) ||
            (reading == FROM_BLENDER && !from_blender))
            continue;
        *map = read_map(line);
        map->library = library;
        if (reading == GLOSS && !from_blender) {
            map->base = 1 - map->base;
            map->gain = -map->gain;
        }
    }
}

/* False if the key is known and its value is not a number. */
static bool read_value(vtr_scan keyword, vtr_scan line, vtr_mtl_entry *entry) {
    for (uint32_t key = 0; key < VTR_MTL_KEY_COUNT; key++) {
        if (!vtr_scan_is(keyword, key_names[key]))
            continue;
        vtr_scan ahead = line;
        line = vtr_scan_is(vtr_scan_word(&ahead), "-halo") ? ahead : line;
        float *values = entry->values[key];
        const uint32_t count = read_floats(&line, values, 3, 3, false);
        for (uint32_t i = count; count > 0 && i < 3; i++)
            values[i] = values[count - 1];
        entry->has[key] |= count > 0;
        return count > 0;
    }
    return true;
}

void vtr_mtl_read(vtr_scan text, vtr_scan library, const vtr_lexicon *names, vtr_mtl_entry *entries,
                  vtr_material_maps *maps, const vtr_warnings *warnings) {
    const bool from_blender =
        text.at < text.end && memmem(text.at, VTR_MIN(vtr_scan_size(text), (size_t)64), "Blender", 7);
    vtr_status complaint = {0};
    uint32_t current = VTR_NONE;
    for (vtr_scan scan = text; vtr_scan_next(&scan);) {
        const vtr_scan keyword = vtr_scan_word(&scan), line = vtr_scan_rest(&scan);
        if (vtr_scan_is(keyword, "newmtl")) {
            current = vtr_lexicon_find(names, vtr_scan_unquote(line), 0);
            current = current != VTR_NONE && !entries[current].is_defined ? current : VTR_NONE;
            if (current != VTR_NONE)
                entries[current] = (vtr_mtl_entry){.is_defined = true, .from_blender = from_blender};
        } else if (current != VTR_NONE) {
            read_any_map(keyword, line, library, from_blender, maps[current].maps);
            if (!read_value(keyword, line, &entries[current]) && complaint.code == VITRINE_OK) {
                vtr_scan_fail_expected((vtr_scan){line.at, text.end}, "a number", &complaint);
                vtr_scan_fail_in_line(text, keyword.at, &complaint);
            }
        }
    }
    if (complaint.code != VITRINE_OK)
        vtr_warn(warnings, "%.*s: %s; the line is ignored", VTR_QUOTE(library), complaint.message);
}
