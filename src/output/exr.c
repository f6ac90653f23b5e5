/* OpenEXR: 32-bit channels in ZIP scan lines. */
#include "base/file.h"
#include "output/output.h"
#include <openexr.h>

enum { ROWS_A_CHUNK = 16 };

typedef struct {
    uint8_t *data;
    size_t size, capacity;
} memory_file;

static int64_t write_at(exr_const_context_t context, void *user, const void *data, uint64_t size, uint64_t offset,
                        exr_stream_error_func_ptr_t complain) {
    (void)context, (void)complain;
    memory_file *file = user;
    if (offset + size > file->capacity) {
        uint8_t *grown = realloc(file->data, 2 * (offset + size));
        if (!grown)
            return -1;
        file->data = grown;
        file->capacity = 2 * (offset + size);
    }
    memcpy(file->data + offset, data, size);
    file->size = VTR_MAX(file->size, offset + size);
    return (int64_t)size;
}

/* The default handler prints. */
static void stay_silent(exr_const_context_t context, exr_result_t code, const char *message) {
    (void)context, (void)code, (void)message;
}

/* One letter each, in the order of a pixel. These are the names that every viewer shows. */
static const char *channel_names(uint32_t content) {
    return content == VITRINE_CONTENT_DEPTH ? "Z" : content == VITRINE_CONTENT_ID ? "Y" : "RGBA";
}

static exr_result_t write_header(exr_context_t context, const vitrine_picture *picture) {
    const exr_pixel_type_t type = picture->content == VITRINE_CONTENT_ID ? EXR_PIXEL_UINT : EXR_PIXEL_FLOAT;
    int part;
    exr_result_t result = exr_add_part(context, NULL, EXR_STORAGE_SCANLINE, &part);
    result = result ? result
                    : exr_initialize_required_attr_simple(context, 0, (int32_t)picture->width, (int32_t)picture->height,
                                                          EXR_COMPRESSION_ZIP);
    for (uint32_t i = 0; !result && i < vtr_content_channels(picture->content); i++)
        result = exr_add_channel(context, 0, (char[]){channel_names(picture->content)[i], '\0'}, type,
                                 EXR_PERCEPTUALLY_LOGARITHMIC, 1, 1);
    return result ? result : exr_write_header(context);
}

/* Readers take a chunk that is as long as its pixels to be uncompressed, but OpenEXR 3.1 leaves it compressed. */
static exr_result_t mend_chunk(exr_encode_pipeline_t *encoder) {
    if (encoder->compressed_bytes == encoder->packed_bytes)
        memmove(encoder->compressed_buffer, encoder->packed_buffer, encoder->packed_bytes);
    return EXR_ERR_SUCCESS;
}

static exr_result_t write_chunk(exr_context_t context, const vitrine_picture *picture, uint32_t row) {
    const size_t pixel_bytes = vtr_content_pixel_bytes(picture->content), row_bytes = pixel_bytes * picture->width;
    const char *names = channel_names(picture->content);
    exr_chunk_info_t chunk;
    exr_encode_pipeline_t encoder = EXR_ENCODE_PIPELINE_INITIALIZER;
    exr_result_t result = exr_write_scanline_chunk_info(context, 0, (int)row, &chunk);
    result = result ? result : exr_encoding_initialize(context, 0, &chunk, &encoder);
    for (int i = 0; !result && i < encoder.channel_count; i++) {
        exr_coding_channel_info_t *channel = &encoder.channels[i];
        channel->encode_from_ptr = (const uint8_t *)picture->pixels + row * row_bytes +
                                   sizeof(float) * (size_t)(strchr(names, channel->channel_name[0]) - names);
        channel->user_pixel_stride = (int32_t)pixel_bytes;
        channel->user_line_stride = (int32_t)row_bytes;
        channel->user_bytes_per_element = sizeof(float);
        channel->user_data_type = channel->data_type;
    }
    result = result ? result : exr_encoding_choose_default_routines(context, 0, &encoder);
    encoder.yield_until_ready_fn = mend_chunk;
    result = result ? result : exr_encoding_run(context, 0, &encoder);
    exr_encoding_destroy(context, &encoder);
    return result;
}

bool vtr_exr_check_built(vtr_status *status) {
    (void)status;
    return true;
}

/* OpenEXR's alpha is premultiplied by convention, but the pixels are written as they are, like those of .npy: the
 * setting `premultiplied` decides. */
bool vtr_exr_save(const vitrine_picture *picture, const char *path, vtr_status *status) {
    memory_file file = {0};
    exr_context_initializer_t setup = EXR_DEFAULT_CONTEXT_INITIALIZER;
    setup.error_handler_fn = stay_silent;
    setup.write_fn = write_at;
    setup.user_data = &file;
    exr_context_t context = NULL;
    /* A context that fails may remove the file that it names, so it gets a name that no file can have. */
    exr_result_t result = exr_start_write(&context, "/dev/null/picture.exr", EXR_WRITE_FILE_DIRECTLY, &setup);
    result = result ? result : write_header(context, picture);
    for (uint32_t row = 0; !result && row < picture->height; row += ROWS_A_CHUNK)
        result = write_chunk(context, picture, row);
    const exr_result_t finished = exr_finish(&context);
    result = result ? result : finished;
    const bool ok =
        result ? vtr_fail(status, VITRINE_ERROR_MEMORY, "cannot encode it: %s", exr_get_default_error_message(result))
               : vtr_file_write(path, &(vtr_bytes){file.data, file.size}, 1, status);
    free(file.data);
    return ok;
}
