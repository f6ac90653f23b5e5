#include "scene.h"
#include <assimp/material.h>
#include <stdlib.h>

static float number_of(const struct aiMaterial *material, const char *key, unsigned type, unsigned index,
                       float fallback) {
    float value;
    const bool is_there = aiGetMaterialFloatArray(material, key, type, index, &value, NULL) == aiReturn_SUCCESS;
    return is_there && isfinite(value) ? value : fallback;
}

static float within_one(float value) {
    return fminf(fmaxf(value, 0), 1);
}

/* Leaves `rgb` alone if the material lacks it. */
static void read_color(const conversion *c, const struct aiMaterial *material, const char *key, unsigned type,
                       unsigned index, float rgb[3]) {
    struct aiColor4D color;
    if (aiGetMaterialColor(material, key, type, index, &color) != aiReturn_SUCCESS)
        return;
    const float stated[] = {within_one(color.r), within_one(color.g), within_one(color.b)};
    for (int i = 0; i < 3; i++)
        rgb[i] = c->has_srgb_materials ? linear_from_srgb(stated[i]) : stated[i];
}

static const char *bare_name(const char *path) {
    for (const char *at = path; *at; at++)
        if (*at == '/' || *at == '\\')
            path = at + 1;
    return path;
}

/* By "*" and its number, by its path, or by its bare name. NONE if the image is not embedded. */
static uint32_t find_embedded(const struct aiScene *scene, const char *path) {
    if (path[0] == '*')
        return strtoul(path + 1, NULL, 10) < scene->mNumTextures ? (uint32_t)strtoul(path + 1, NULL, 10) : NONE;
    uint32_t found = NONE;
    for (uint32_t i = 0; i < scene->mNumTextures; i++) {
        const char *name = scene->mTextures[i]->mFilename.data;
        if (strcmp(name, path) == 0 || (found == NONE && strcmp(bare_name(name), bare_name(path)) == 0))
            found = i;
    }
    return found;
}

/* These formats embed whole files, which assimp marks with a height of 0. */
static void print_file(const struct aiScene *scene, FILE *out, const char *path) {
    static bool *is_added;
    const uint32_t index = find_embedded(scene, path);
    if (index == NONE || scene->mTextures[index]->mHeight > 0) {
        glb_print_text(out, path);
        return;
    }
    const struct aiTexture *texture = scene->mTextures[index];
    char name[300];
    snprintf(name, sizeof name, "%.256s (embedded image %u)", bare_name(texture->mFilename.data), index);
    if (!is_added)
        is_added = calloc(scene->mNumTextures, sizeof *is_added);
    if (!is_added[index])
        glb_add_file(name, texture->pcData, texture->mWidth);
    is_added[index] = true;
    glb_print_text(out, name);
}

static bool print_map(const conversion *c, FILE *out, const struct aiMaterial *material, enum aiTextureType type,
                      const char *kind, const char *separator) {
    struct aiString path;
    unsigned uv_set = 0;
    enum aiTextureMapMode modes[3] = {aiTextureMapMode_Wrap};
    if (aiGetMaterialTexture(material, type, 0, &path, NULL, &uv_set, NULL, NULL, modes, NULL) != aiReturn_SUCCESS ||
        !path.data[0])
        return false;
    float placing[5] = {0, 0, 1, 1, 0};
    aiGetMaterialFloatArray(material, AI_MATKEY_UVTRANSFORM(type, 0), placing, &(unsigned){5});
    fprintf(out, "%s\"%s\":{\"file\":", separator, kind);
    print_file(c->scene, out, path.data);
    static const char *const keys[] = {"u", "v", "uScale", "vScale"};
    for (int i = 0; i < 4; i++)
        if (isnormal(placing[i]))
            fprintf(out, ",\"%s\":%.9g", keys[i], placing[i]);
    /* Blender puts its roughness map where others put gloss. */
    const bool inverts = type == aiTextureType_SHININESS && !c->is_from_blender;
    const bool clamps = modes[0] == aiTextureMapMode_Clamp && modes[1] == aiTextureMapMode_Clamp;
    fprintf(out, ",\"texCoord\":%u,\"clamps\":%s,\"inverts\":%s}", uv_set, clamps ? "true" : "false",
            inverts ? "true" : "false");
    return true;
}

static void print_maps(const conversion *c, FILE *out, const struct aiMaterial *material) {
    static const struct {
        const char *kind;
        enum aiTextureType type, second_choice;
    } maps[] = {{"color", aiTextureType_BASE_COLOR, aiTextureType_DIFFUSE},
                {"opacity", aiTextureType_OPACITY, aiTextureType_NONE},
                {"roughness", aiTextureType_DIFFUSE_ROUGHNESS, aiTextureType_SHININESS},
                {"metallic", aiTextureType_METALNESS, aiTextureType_NONE},
                {"normal", aiTextureType_NORMAL_CAMERA, aiTextureType_NONE},
                /* Heights and normals are found under both names, so the image's content decides. */
                {"bump", aiTextureType_NORMALS, aiTextureType_HEIGHT},
                {"emissive", aiTextureType_EMISSION_COLOR, aiTextureType_EMISSIVE},
                {"occlusion", aiTextureType_AMBIENT_OCCLUSION, aiTextureType_NONE},
                {"specular", aiTextureType_SPECULAR, aiTextureType_NONE}};
    const char *separator = "";
    for (size_t i = 0; i < sizeof maps / sizeof *maps; i++)
        if (print_map(c, out, material, maps[i].type, maps[i].kind, separator) ||
            print_map(c, out, material, maps[i].second_choice, maps[i].kind, separator))
            separator = ",";
}

bool has_color_map(const struct aiMaterial *material) {
    return aiGetMaterialTextureCount(material, aiTextureType_BASE_COLOR) > 0 ||
           aiGetMaterialTextureCount(material, aiTextureType_DIFFUSE) > 0;
}

static float roughness_of(const conversion *c, const struct aiMaterial *material) {
    const float exponent = number_of(material, AI_MATKEY_SHININESS, 0);
    /* assimp derives a roughness from any FBX exponent by Blender's scale, which suits only Blender's files. */
    const float stated = number_of(material, AI_MATKEY_ROUGHNESS_FACTOR, -1);
    const bool is_derived = exponent > 0 && fabsf(stated - (1 - sqrtf(exponent) / 10)) < 1e-4f;
    if (stated >= 0 && (c->is_from_blender || !is_derived))
        return within_one(stated);
    float specular[3] = {1, 1, 1};
    read_color(c, material, AI_MATKEY_COLOR_SPECULAR, specular);
    if (specular[0] + specular[1] + specular[2] == 0)
        return 1;
    /* The width of the lobe that matches Blinn-Phong's (Walter et al. 2007), as glTF's roughness squared. */
    return exponent > 0 ? powf(2 / (fminf(exponent, 1000) + 2), 0.25f) : 0.7f;
}

uint32_t convert_material(conversion *c, uint32_t index, bool under_colors) {
    const struct aiMaterial *material = c->scene->mMaterials[index];
    struct aiString name = {0};
    aiGetMaterialString(material, AI_MATKEY_NAME, &name);
    const bool is_default = strcmp(name.data, AI_DEFAULT_MATERIAL_NAME) == 0 || strcmp(name.data, "%%%DEFAULT") == 0;
    if (c->has_no_materials || (is_default && !has_color_map(material)))
        return glb_add_unstated_material(under_colors);
    if (c->materials[index])
        return c->materials[index] - 1;
    /* A material that nobody could see comes from an exporter that has opacity the wrong way round. */
    const float opacity = within_one(number_of(material, AI_MATKEY_OPACITY, 1));
    float color[4] = {0.8f, 0.8f, 0.8f, opacity > 0 ? opacity : 1}, emission[3] = {0};
    read_color(c, material, AI_MATKEY_COLOR_DIFFUSE, color);
    read_color(c, material, AI_MATKEY_BASE_COLOR, color);
    read_color(c, material, AI_MATKEY_COLOR_EMISSIVE, emission);
    const float blender_metallic = c->is_from_blender && c->is_fbx ? number_of(material, AI_MATKEY_REFLECTIVITY, 0) : 0;
    FILE *out = glb_add(GLB_MATERIALS, &c->materials[index]);
    fputs("{\"name\":", out);
    glb_print_text(out, name.data);
    fprintf(out,
            ",\"doubleSided\":true,\"alphaMode\":\"%s\",\"emissiveFactor\":", color[3] < 0.998f ? "BLEND" : "OPAQUE");
    glb_print_numbers(out, emission, 3);
    fputs(",\"pbrMetallicRoughness\":{\"baseColorFactor\":", out);
    glb_print_numbers(out, color, 4);
    fprintf(out, ",\"metallicFactor\":%.9g,\"roughnessFactor\":%.9g},\"extras\":{\"maps\":{",
            within_one(number_of(material, AI_MATKEY_METALLIC_FACTOR, blender_metallic)), roughness_of(c, material));
    print_maps(c, out, material);
    fputs("}}}", out);
    return c->materials[index]++;
}
