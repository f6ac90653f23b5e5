#include "ui.h"
#include "system.h"
#include <SDL2/SDL_scancode.h>
#include <cstdarg>
#include <cstring>
#include <imgui.h>
#include <imgui_internal.h>
#include <initializer_list>

namespace {
struct overlay {
    ImVector<vitrine_overlay_vertex> vertices;
    ImVector<vitrine_overlay_run> runs;
};
const ImVec4 accent(0.93f, 0.66f, 0.31f, 1);

void set_style(float scale) {
    ImGuiStyle &style = ImGui::GetStyle();
    style.WindowRounding = 6;
    style.FrameRounding = style.GrabRounding = style.PopupRounding = 4;
    style.WindowBorderSize = 0;
    style.WindowPadding = ImVec2(10, 10);
    style.IndentSpacing = 12;
    style.ScrollbarSize = 10;
    style.ScaleAllSizes(scale);
    ImVec4 *colors = style.Colors;
    colors[ImGuiCol_WindowBg] = ImVec4(0.09f, 0.09f, 0.10f, 0.90f);
    for (int resting : {ImGuiCol_FrameBg, ImGuiCol_Button, ImGuiCol_Header}) {
        colors[resting] = ImVec4(0.21f, 0.21f, 0.23f, 1);
        colors[resting + 1] = ImVec4(0.30f, 0.29f, 0.29f, 1);
        colors[resting + 2] = ImVec4(0.50f, 0.36f, 0.18f, 1);
    }
    colors[ImGuiCol_SliderGrab] = colors[ImGuiCol_ButtonActive];
#if IMGUI_VERSION_NUM >= 19280
    colors[ImGuiCol_CheckboxSelectedBg] = colors[ImGuiCol_FrameBg];
#endif
    for (int lit : {ImGuiCol_CheckMark, ImGuiCol_SliderGrabActive, ImGuiCol_PlotLines, ImGuiCol_PlotHistogram})
        colors[lit] = accent;
}

// Dear ImGui 1.86 to 1.92 are supported. Since 1.87 input is a queue of events; before, it was fields of ImGuiIO.
#define HAS_INPUT_EVENTS (IMGUI_VERSION_NUM >= 18700)
#if !HAS_INPUT_EVENTS
const ImGuiKey ImGuiKey_KeypadEnter = ImGuiKey_KeyPadEnter;
#elif IMGUI_VERSION_NUM < 18900
const ImGuiKey ImGuiMod_Ctrl = ImGuiKey_ModCtrl, ImGuiMod_Shift = ImGuiKey_ModShift;
#endif

const struct {
    ImGuiKey key;
    int scancode;
} editing_keys[] = {{ImGuiKey_LeftArrow, SDL_SCANCODE_LEFT}, {ImGuiKey_RightArrow, SDL_SCANCODE_RIGHT},
                    {ImGuiKey_Home, SDL_SCANCODE_HOME},      {ImGuiKey_End, SDL_SCANCODE_END},
                    {ImGuiKey_Delete, SDL_SCANCODE_DELETE},  {ImGuiKey_Backspace, SDL_SCANCODE_BACKSPACE},
                    {ImGuiKey_Enter, SDL_SCANCODE_RETURN},   {ImGuiKey_KeypadEnter, SDL_SCANCODE_KP_ENTER},
                    {ImGuiKey_Escape, SDL_SCANCODE_ESCAPE},  {ImGuiKey_A, SDL_SCANCODE_A}};

void set_up_input(ImGuiIO &io) {
#if HAS_INPUT_EVENTS
    // The viewer builds the panel for each press and release, and expects it to have taken effect by then.
    io.ConfigInputTrickleEventQueue = false;
#else
    for (const auto &pair : editing_keys)
        io.KeyMap[pair.key] = pair.scancode;
#endif
}

// Widgets leave a column for their label, wider if that needs it.
void leave_room_for(const char *label) {
    ImGui::SetNextItemWidth(
        -ImMax(10.5f * ImGui::GetFontSize(), ImGui::CalcTextSize(label).x + ImGui::GetFontSize() / 2));
}
} // namespace

const uint8_t *ui_create(float scale, uint32_t *texture_width, uint32_t *texture_height) {
    ImGui::CreateContext();
    ImGuiIO &io = ImGui::GetIO();
    io.IniFilename = nullptr;
    io.UserData = IM_NEW(overlay);
    io.BackendFlags |= ImGuiBackendFlags_RendererHasVtxOffset;
    io.ConfigDragClickToInputText = true;
    io.ConfigInputTextCursorBlink = false;
    set_up_input(io);
    set_style(scale);
    ImFontConfig font;
    font.SizePixels = 15 * scale;
    const char *preferred = system_font_path();
    if (preferred)
        io.Fonts->AddFontFromFileTTF(preferred, font.SizePixels, &font, io.Fonts->GetGlyphRangesCyrillic());
    else
        io.Fonts->AddFontDefault(&font);
    unsigned char *texels;
    int width, height;
    io.Fonts->GetTexDataAsRGBA32(&texels, &width, &height);
    *texture_width = uint32_t(width);
    *texture_height = uint32_t(height);
    return texels;
}

void ui_destroy(void) {
    if (ImGui::GetCurrentContext()) {
        IM_DELETE(static_cast<overlay *>(ImGui::GetIO().UserData));
        ImGui::DestroyContext();
    }
}

#if HAS_INPUT_EVENTS
void ui_feed_mouse(float x, float y) {
    ImGui::GetIO().AddMousePosEvent(x, y);
}
void ui_feed_button(int button, bool down) {
    ImGui::GetIO().AddMouseButtonEvent(button, down);
}
void ui_feed_wheel(float turns) {
    ImGui::GetIO().AddMouseWheelEvent(0, turns);
}
void ui_feed_key(int scancode, bool down, bool control, bool shift) {
    ImGuiIO &io = ImGui::GetIO();
    io.AddKeyEvent(ImGuiMod_Ctrl, control);
    io.AddKeyEvent(ImGuiMod_Shift, shift);
    for (const auto &pair : editing_keys)
        if (pair.scancode == scancode)
            io.AddKeyEvent(pair.key, down);
}
#else
void ui_feed_mouse(float x, float y) {
    ImGui::GetIO().MousePos = ImVec2(x, y);
}
void ui_feed_button(int button, bool down) {
    ImGui::GetIO().MouseDown[button] = down;
}
void ui_feed_wheel(float turns) {
    ImGui::GetIO().MouseWheel += turns;
}
void ui_feed_key(int scancode, bool down, bool control, bool shift) {
    ImGuiIO &io = ImGui::GetIO();
    if (scancode >= 0 && scancode < IM_ARRAYSIZE(io.KeysDown))
        io.KeysDown[scancode] = down;
    io.KeyCtrl = control;
    io.KeyShift = shift;
}
#endif

void ui_feed_text(const char *text) {
    ImGui::GetIO().AddInputCharactersUTF8(text);
}
bool ui_is_typing(void) {
    return GImGui->ActiveId != 0 && GImGui->ActiveId == GImGui->InputTextState.ID;
}

bool ui_covers(float x, float y) {
    for (const ImGuiWindow *window : GImGui->Windows)
        if (window->Active && !(window->Flags & ImGuiWindowFlags_NoMouseInputs) &&
            window->Rect().Contains(ImVec2(x, y)))
            return true;
    return !GImGui->OpenPopupStack.empty();
}

void ui_begin_frame(float width, float height, float elapsed_s) {
    ImGui::GetIO().DisplaySize = ImVec2(width, height);
    ImGui::GetIO().DeltaTime = ImMax(elapsed_s, 1e-4f);
    ImGui::NewFrame();
}

void ui_end_frame(vitrine_present_desc *desc) {
    ImGui::Render();
    overlay &out = *static_cast<overlay *>(ImGui::GetIO().UserData);
    out.vertices.resize(ImGui::GetDrawData()->TotalIdxCount);
    out.runs.resize(0);
    uint32_t count = 0;
    static_assert(sizeof(ImDrawVert) == sizeof(vitrine_overlay_vertex), "vertices are copied as they are");
    for (int i = 0; i < ImGui::GetDrawData()->CmdListsCount; i++) {
        const ImDrawList *list = ImGui::GetDrawData()->CmdLists[i];
        for (const ImDrawCmd &command : list->CmdBuffer) {
            const ImVec4 clip = command.ClipRect;
            out.runs.push_back(
                {command.ElemCount, {int32_t(clip.x), int32_t(clip.y), int32_t(clip.z), int32_t(clip.w)}});
            for (unsigned k = 0; k < command.ElemCount; k++)
                memcpy(out.vertices.Data + count++,
                       list->VtxBuffer.Data + command.VtxOffset + list->IdxBuffer.Data[command.IdxOffset + k],
                       sizeof(ImDrawVert));
        }
    }
    desc->overlay_vertices = out.vertices.Data;
    desc->overlay_vertex_count = count;
    desc->overlay_runs = out.runs.Data;
    desc->overlay_run_count = uint32_t(out.runs.Size);
}

void ui_begin_box(const char *name, ui_box box) {
    ImGui::SetNextWindowPos(ImVec2(box.x, box.y), 0, ImVec2(box.pivot_x, box.pivot_y));
    ImGui::SetNextWindowSize(ImVec2(box.width, box.height));
    ImGui::Begin(name, nullptr,
                 ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove | ImGuiWindowFlags_NoFocusOnAppearing |
                     (box.takes_input ? 0 : ImGuiWindowFlags_NoInputs));
}

void ui_end_box(void) {
    ImGui::End();
}
void ui_push_id(int id) {
    ImGui::PushID(id);
}
void ui_pop_id(void) {
    ImGui::PopID();
}
void ui_same_line(float x) {
    ImGui::SameLine(x);
}

void ui_heading(const char *text) {
    ImGui::Spacing();
    ImGui::TextColored(accent, "%s", text);
}

void ui_text(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    ImGui::TextV(format, arguments);
    va_end(arguments);
}

void ui_wrapped_text(const char *text, float width, bool is_error) {
    ImGui::PushTextWrapPos(width);
    ImGui::TextColored(is_error ? ImVec4(1, 0.35f, 0.3f, 1) : ImGui::GetStyleColorVec4(ImGuiCol_Text), "%s", text);
    ImGui::PopTextWrapPos();
}

void ui_tooltip(const char *text) {
    if (ImGui::IsItemHovered() && !ImGui::IsItemActive()) {
        ImGui::BeginTooltip();
        ui_wrapped_text(text, 22 * ImGui::GetFontSize(), false);
        ImGui::EndTooltip();
    }
}

bool ui_button(const char *label, float width, bool is_lit) {
    for (int color : {ImGuiCol_Button, ImGuiCol_ButtonHovered})
        ImGui::PushStyleColor(color, ImGui::GetStyleColorVec4(is_lit ? ImGuiCol_ButtonActive : color));
    const bool pressed = ImGui::Button(label, ImVec2(width, 0));
    ImGui::PopStyleColor(2);
    return pressed;
}

bool ui_checkbox(const char *label, bool *value) {
    return ImGui::Checkbox(label, value);
}

bool ui_slider(const char *label, double *value, double minimum, double maximum, const char *format) {
    leave_room_for(label);
    return ImGui::SliderScalar(label, ImGuiDataType_Double, value, &minimum, &maximum, format,
                               ImGuiSliderFlags_AlwaysClamp);
}

bool ui_drag(const char *label, double *values, uint32_t count, double step, double minimum, double maximum) {
    leave_room_for(label);
    return ImGui::DragScalarN(label, ImGuiDataType_Double, values, int(count), float(step), &minimum, &maximum,
                              count > 1 ? "%.3g" : "%.5g",
                              ImGuiSliderFlags_AlwaysClamp | ImGuiSliderFlags_NoRoundToFormat);
}

bool ui_color(const char *label, float *rgb, uint32_t count) {
    leave_room_for(label);
    return ImGui::ColorEdit4(label, rgb,
                             ImGuiColorEditFlags_Float | ImGuiColorEditFlags_NoInputs |
                                 (count == 3 ? ImGuiColorEditFlags_NoAlpha : ImGuiColorEditFlags_AlphaBar));
}

bool ui_text_field(const char *label, char *text, size_t size, bool on_enter) {
    leave_room_for(label);
    return ImGui::InputText(label, text, size,
                            ImGuiInputTextFlags_AutoSelectAll | (on_enter ? ImGuiInputTextFlags_EnterReturnsTrue : 0));
}

bool ui_begin_menu(const char *label, const char *shown) {
    leave_room_for(label);
    return ImGui::BeginCombo(label, shown, ImGuiComboFlags_HeightLarge);
}

bool ui_menu_item(const char *label, bool is_chosen) {
    return ImGui::Selectable(label, is_chosen);
}
void ui_end_menu(void) {
    ImGui::EndCombo();
}
bool ui_section(const char *label, bool starts_open) {
    return ImGui::CollapsingHeader(label, starts_open ? ImGuiTreeNodeFlags_DefaultOpen : 0);
}

bool ui_begin_tree(const char *label, bool has_children, bool is_selected, bool force_open, bool *clicked) {
    if (force_open)
        ImGui::SetNextItemOpen(true);
    const bool open = ImGui::TreeNodeEx("node",
                                        ImGuiTreeNodeFlags_OpenOnArrow | ImGuiTreeNodeFlags_SpanAvailWidth |
                                            (has_children ? 0 : ImGuiTreeNodeFlags_Leaf) |
                                            (is_selected ? ImGuiTreeNodeFlags_Selected : 0),
                                        "%s", label);
    *clicked = ImGui::IsItemClicked() && !ImGui::IsItemToggledOpen();
    return open;
}

void ui_end_tree(void) {
    ImGui::TreePop();
}
void ui_begin_scroll(const char *name, float height) {
    ImGui::BeginChild(name, ImVec2(0, height));
}
void ui_end_scroll(void) {
    ImGui::EndChild();
}

void ui_plot(const float *ring, uint32_t count, uint32_t oldest, float top, const char *caption) {
    ImGui::PlotLines("##plot", ring, int(count), int(oldest), caption, 0, top,
                     ImVec2(ImGui::GetContentRegionAvail().x, 5 * ImGui::GetFontSize()));
}

void ui_progress(float fraction, float width) {
    ImGui::ProgressBar(fraction, ImVec2(width, 0));
}
