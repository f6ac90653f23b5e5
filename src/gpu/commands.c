#include "gpu/internal.h"

void vtr_cmd_memory_barrier(vtr_cmd *cmd, vtr_access before, vtr_access after) {
    VkMemoryBarrier2 *barrier = &cmd->memory_barrier;
    barrier->sType = VK_STRUCTURE_TYPE_MEMORY_BARRIER_2;
    barrier->srcStageMask |= before.stages;
    barrier->srcAccessMask |= before.access;
    barrier->dstStageMask |= after.stages;
    barrier->dstAccessMask |= after.access;
}

void vtr_cmd_image_barrier(vtr_cmd *cmd, vtr_gpu_image *image, uint32_t mip, vtr_access before, vtr_access after) {
    if (cmd->image_barrier_count == VTR_MAX_BATCHED_BARRIERS)
        vtr_cmd_flush_barriers(cmd);
    cmd->image_barriers[cmd->image_barrier_count++] =
        (VkImageMemoryBarrier2){.sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER_2,
                                .srcStageMask = before.stages,
                                .srcAccessMask = before.access,
                                .dstStageMask = after.stages,
                                .dstAccessMask = after.access,
                                .oldLayout = before.layout,
                                .newLayout = after.layout,
                                .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
                                .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
                                .image = image->handle,
                                .subresourceRange = vtr_gpu_image_range(image, mip, 1)};
}

void vtr_cmd_flush_barriers(vtr_cmd *cmd) {
    const VkDependencyInfo info = {.sType = VK_STRUCTURE_TYPE_DEPENDENCY_INFO,
                                   .memoryBarrierCount = cmd->memory_barrier.dstStageMask != 0,
                                   .pMemoryBarriers = &cmd->memory_barrier,
                                   .imageMemoryBarrierCount = cmd->image_barrier_count,
                                   .pImageMemoryBarriers = cmd->image_barriers};
    if (info.memoryBarrierCount + info.imageMemoryBarrierCount > 0)
        vkCmdPipelineBarrier2(cmd->handle, &info);
    cmd->memory_barrier = (VkMemoryBarrier2){0};
    cmd->image_barrier_count = 0;
}

void vtr_cmd_begin_pass(vtr_cmd *cmd, const char *name) {
    memset(cmd->images, 0, sizeof cmd->images);
    memset(cmd->buffers, 0, sizeof cmd->buffers);
    cmd->formats = (vtr_target_formats){0};
    cmd->left_empty = 0;
    cmd->pipeline = NULL;
    cmd->push_size = 0;
    cmd->pass_name = name;
    if (cmd->gpu->instance.begin_label)
        cmd->gpu->instance.begin_label(
            cmd->handle, &(VkDebugUtilsLabelEXT){.sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_LABEL_EXT, .pLabelName = name});
}

void vtr_cmd_end_pass(vtr_cmd *cmd) {
    if (cmd->gpu->instance.end_label)
        cmd->gpu->instance.end_label(cmd->handle);
}

void vtr_cmd_note_time(vtr_cmd *cmd) {
    vtr_frame_slot *slot = &cmd->gpu->slots[cmd->gpu->slot];
    if (cmd->gpu->abilities.timestamps && slot->pass_count < VTR_MAX_TIMED_PASSES) {
        slot->pass_names[slot->pass_count++] = cmd->pass_name;
        vkCmdWriteTimestamp2(cmd->handle, VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT, slot->timestamps, slot->pass_count);
    }
}

static VkRenderingAttachmentInfo attachment_info(vtr_cmd *cmd, const vtr_attachment *attachment, VkRect2D *area) {
    const vtr_image_desc *desc = &attachment->image->desc;
    area->extent =
        (VkExtent2D){vtr_mip_side(desc->width, attachment->mip), vtr_mip_side(desc->height, attachment->mip)};
    return (VkRenderingAttachmentInfo){.sType = VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO,
                                       .imageView = vtr_gpu_image_view(cmd->gpu, attachment->image, attachment->mip, 1),
                                       .imageLayout = attachment->store == VK_ATTACHMENT_STORE_OP_NONE
                                                          ? VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL
                                                          : VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL,
                                       .loadOp = attachment->load,
                                       .storeOp = attachment->store,
                                       .clearValue = attachment->clear};
}

void vtr_cmd_begin_rendering(vtr_cmd *cmd, const vtr_attachment *colors, uint32_t color_count,
                             const vtr_attachment *depth) {
    VkRenderingAttachmentInfo color_infos[VTR_MAX_COLOR_TARGETS], depth_info;
    VkRenderingInfo info = {.sType = VK_STRUCTURE_TYPE_RENDERING_INFO,
                            .layerCount = 1,
                            .colorAttachmentCount = color_count,
                            .pColorAttachments = color_infos};
    cmd->formats.color_count = color_count;
    for (uint32_t i = 0; i < color_count; i++) {
        color_infos[i] = attachment_info(cmd, &colors[i], &info.renderArea);
        cmd->formats.colors[i] = colors[i].image->desc.format;
    }
    if (depth->image) {
        depth_info = attachment_info(cmd, depth, &info.renderArea);
        info.pDepthAttachment = &depth_info;
        cmd->formats.depth = depth->image->desc.format;
    }
    vkCmdBeginRendering(cmd->handle, &info);
    vtr_cmd_viewport(cmd, info.renderArea);
    vtr_cmd_raster(cmd, (vtr_raster){0});
}

void vtr_cmd_end_rendering(vtr_cmd *cmd) {
    vkCmdEndRendering(cmd->handle);
}

void vtr_cmd_viewport(vtr_cmd *cmd, VkRect2D area) {
    vkCmdSetViewport(cmd->handle, 0, 1,
                     &(VkViewport){(float)area.offset.x, (float)area.offset.y, (float)area.extent.width,
                                   (float)area.extent.height, 0, 1});
    vtr_cmd_scissor(cmd, area);
}

void vtr_cmd_scissor(vtr_cmd *cmd, VkRect2D area) {
    vkCmdSetScissor(cmd->handle, 0, 1, &area);
}

void vtr_cmd_raster(vtr_cmd *cmd, vtr_raster raster) {
    /* Depth is reversed: nearer is greater. */
    static const VkCompareOp comparisons[] = {[VTR_DEPTH_ANY] = VK_COMPARE_OP_ALWAYS,
                                              [VTR_DEPTH_NEARER] = VK_COMPARE_OP_GREATER,
                                              [VTR_DEPTH_NEARER_OR_SAME] = VK_COMPARE_OP_GREATER_OR_EQUAL,
                                              [VTR_DEPTH_SAME] = VK_COMPARE_OP_EQUAL,
                                              [VTR_DEPTH_FARTHER] = VK_COMPARE_OP_LESS};
    vkCmdSetCullMode(cmd->handle, raster.cull);
    vkCmdSetFrontFace(cmd->handle, raster.clockwise ? VK_FRONT_FACE_CLOCKWISE : VK_FRONT_FACE_COUNTER_CLOCKWISE);
    vkCmdSetDepthTestEnable(cmd->handle, raster.depth_test != VTR_DEPTH_ANY || raster.writes_depth);
    vkCmdSetDepthWriteEnable(cmd->handle, raster.writes_depth);
    vkCmdSetDepthCompareOp(cmd->handle, comparisons[raster.depth_test]);
    vkCmdSetDepthBiasEnable(cmd->handle, raster.depth_slope_bias != 0);
    vkCmdSetDepthBias(cmd->handle, 0, 0, -raster.depth_slope_bias);
}

void vtr_cmd_dispatch(vtr_cmd *cmd, uint32_t x, uint32_t y, uint32_t z) {
    if (x > 0 && y > 0 && z > 0 && vtr_cmd_commit_bindings(cmd))
        vkCmdDispatch(cmd->handle, x, y, z);
}

void vtr_cmd_dispatch_indirect(vtr_cmd *cmd, vtr_gpu_span arguments) {
    if (vtr_cmd_commit_bindings(cmd))
        vkCmdDispatchIndirect(cmd->handle, arguments.buffer->handle, arguments.offset);
}

void vtr_cmd_draw(vtr_cmd *cmd, uint32_t vertex_count, uint32_t instance_count) {
    cmd->draw_calls++;
    if (vtr_cmd_commit_bindings(cmd))
        vkCmdDraw(cmd->handle, vertex_count, instance_count, 0, 0);
}

/* Empty if the draw is to have none. */
static vtr_gpu_span count_buffer(vtr_cmd *cmd, vtr_gpu_span given, uint32_t count) {
    if (!cmd->gpu->abilities.indirect_count)
        return (vtr_gpu_span){0};
    if (given.buffer || !vtr_gpu_has_quirk(cmd->gpu, QUIRK_KEEPS_COUNT_BUFFER))
        return given;
    return vtr_gpu_scratch(cmd->gpu, &count, sizeof count);
}

void vtr_cmd_draw_indirect(vtr_cmd *cmd, vtr_gpu_span command) {
    const vtr_gpu_span count = count_buffer(cmd, (vtr_gpu_span){0}, 1);
    cmd->draw_calls++;
    if (!vtr_cmd_commit_bindings(cmd))
        return;
    if (count.buffer)
        vkCmdDrawIndirectCount(cmd->handle, command.buffer->handle, command.offset, count.buffer->handle, count.offset,
                               1, sizeof(VkDrawIndirectCommand));
    else
        vkCmdDrawIndirect(cmd->handle, command.buffer->handle, command.offset, 1, 0);
}

void vtr_cmd_draw_list(vtr_cmd *cmd, vtr_gpu_buffer *indices, vtr_gpu_span commands, vtr_gpu_span count) {
    if (!vtr_cmd_commit_bindings(cmd))
        return;
    const uint32_t stride = sizeof(VkDrawIndexedIndirectCommand), most = (uint32_t)(commands.size / stride);
    vkCmdBindIndexBuffer(cmd->handle, indices->handle, 0, VK_INDEX_TYPE_UINT32);
    count = count_buffer(cmd, count, most);
    if (count.buffer) {
        cmd->draw_calls++;
        vkCmdDrawIndexedIndirectCount(cmd->handle, commands.buffer->handle, commands.offset, count.buffer->handle,
                                      count.offset, most, stride);
        return;
    }
    const uint64_t at_once = cmd->gpu->abilities.limits.maxDrawIndirectCount;
    for (uint64_t first = 0; first < most; first += at_once, cmd->draw_calls++)
        vkCmdDrawIndexedIndirect(cmd->handle, commands.buffer->handle, commands.offset + first * stride,
                                 (uint32_t)VTR_MIN(most - first, at_once), stride);
}

uint32_t vtr_cmd_draw_calls(const vtr_cmd *cmd) {
    return cmd->draw_calls;
}

void vtr_cmd_fill(vtr_cmd *cmd, vtr_gpu_span span, uint32_t value) {
    vkCmdFillBuffer(cmd->handle, span.buffer->handle, span.offset, span.size, value);
}

void vtr_cmd_copy(vtr_cmd *cmd, vtr_gpu_span from, vtr_gpu_span to) {
    vkCmdCopyBuffer(cmd->handle, from.buffer->handle, to.buffer->handle, 1,
                    &(VkBufferCopy){from.offset, to.offset, VTR_MIN(from.size, to.size)});
}

void vtr_cmd_copy_image(vtr_cmd *cmd, vtr_gpu_image *from, uint32_t mip, vtr_gpu_span to) {
    const VkBufferImageCopy copy = {
        .bufferOffset = to.offset,
        .imageSubresource = {vtr_gpu_image_range(from, mip, 1).aspectMask, mip, 0, 1},
        .imageExtent = {vtr_mip_side(from->desc.width, mip), vtr_mip_side(from->desc.height, mip), 1}};
    vkCmdCopyImageToBuffer(cmd->handle, from->handle, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, to.buffer->handle, 1,
                           &copy);
}

void vtr_cmd_copy_into_image(vtr_cmd *cmd, vtr_gpu_span from, vtr_gpu_image *to, uint32_t rows) {
    const VkBufferImageCopy copy = {.bufferOffset = from.offset,
                                    .imageSubresource = {vtr_gpu_image_range(to, 0, 1).aspectMask, 0, 0, 1},
                                    .imageExtent = {to->desc.width, rows, 1}};
    vkCmdCopyBufferToImage(cmd->handle, from.buffer->handle, to->handle, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1,
                           &copy);
}

void vtr_cmd_copy_texels(vtr_cmd *cmd, vtr_gpu_image *from, vtr_gpu_image *to) {
    const VkImageSubresourceLayers first_mip = {vtr_gpu_image_range(from, 0, 1).aspectMask, 0, 0, 1};
    const VkImageCopy copy = {
        .srcSubresource = first_mip, .dstSubresource = first_mip, .extent = {from->desc.width, from->desc.height, 1}};
    vkCmdCopyImage(cmd->handle, from->handle, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, to->handle,
                   VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &copy);
}
