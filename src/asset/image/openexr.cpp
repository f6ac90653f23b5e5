#include <Iex.h>
#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfIO.h>
#include <ImfInputFile.h>
#include <ImfRgbaFile.h>
#include <ImfVersion.h>
#include <cstdio>
#include <cstring>
#include <vector>
extern "C" {
#include "asset/image/openexr.h"
}

namespace {

class memory_stream final : public Imf::IStream {
  public:
    explicit memory_stream(vtr_openexr_job &source) : Imf::IStream("the image"), job(source) {
    }
    bool read(char *out, int count) override {
        if (count < 0 || at > job.size || size_t(count) > job.size - at) {
            job.cut_short = true;
            throw Iex::InputExc("cut short");
        }
        memcpy(out, job.data + at, size_t(count));
        at += size_t(count);
        return at < job.size;
    }
    uint64_t tellg() override {
        return at;
    }
    void seekg(uint64_t position) override {
        at = position;
    }

  private:
    vtr_openexr_job &job;
    uint64_t at = 0;
};

// The header is read by itself first, since opening the file takes memory by the size that it states.
void read_size(memory_stream &stream, vtr_openexr_job *job) {
    int signature_and_version[2];
    stream.read(reinterpret_cast<char *>(signature_and_version), sizeof signature_and_version);
    Imf::Header header;
    header.readFrom(stream, signature_and_version[1]);
    const Imath::Box2i box = header.dataWindow();
    job->width = uint32_t(int64_t(box.max.x) - box.min.x + 1);
    job->height = uint32_t(int64_t(box.max.y) - box.min.y + 1);
}

// The channels' prefix: none, or that of the first layer with colours, such as Blender's "ViewLayer.Combined.".
bool find_colors(const Imf::ChannelList &channels, std::string &prefix) {
    if (channels.findChannel("R"))
        return true;
    for (auto channel = channels.begin(); channel != channels.end(); ++channel) {
        const std::string name = channel.name();
        if (name.size() > 2 && name.compare(name.size() - 2, 2, ".R") == 0) {
            prefix = name.substr(0, name.size() - 1);
            return true;
        }
    }
    return false;
}

void read_luminance_and_chroma(memory_stream &stream, vtr_openexr_job *job) {
    stream.seekg(0);
    Imf::RgbaInputFile file(stream, 0);
    const Imath::Box2i box = file.dataWindow();
    std::vector<Imf::Rgba> pixels(size_t(job->width) * job->height);
    file.setFrameBuffer(Imf::ComputeBasePointer(pixels.data(), box), 1, job->width);
    file.readPixels(box.min.y, box.max.y);
    float *out = job->rgb;
    for (const Imf::Rgba &pixel : pixels)
        for (const float value : {float(pixel.r), float(pixel.g), float(pixel.b)})
            *out++ = value;
}

void read_pixels(memory_stream &stream, vtr_openexr_job *job) {
    Imf::InputFile file(stream, 0);
    const Imath::Box2i box = file.header().dataWindow();
    std::string prefix;
    if (!find_colors(file.header().channels(), prefix)) {
        if (!file.header().channels().findChannel("Y"))
            throw Iex::InputExc("it has neither R, G and B channels nor Y");
        read_luminance_and_chroma(stream, job);
        return;
    }
    Imf::FrameBuffer buffer;
    for (int i = 0; i < 3; i++)
        buffer.insert(prefix + "RGB"[i], Imf::Slice::Make(Imf::FLOAT, job->rgb + i, box, 3 * sizeof(float)));
    job->has_alpha = job->alpha && file.header().channels().findChannel(prefix + "A");
    if (job->has_alpha)
        buffer.insert(prefix + "A", Imf::Slice::Make(Imf::FLOAT, job->alpha, box));
    file.setFrameBuffer(buffer);
    file.readPixels(box.min.y, box.max.y);
}

} // namespace

bool vtr_openexr_read(vtr_openexr_job *job) {
    try {
        memory_stream stream(*job);
        (job->rgb ? read_pixels : read_size)(stream, job);
        return true;
    } catch (const std::bad_alloc &) {
        job->out_of_memory = true;
    } catch (const std::exception &error) {
        snprintf(job->cause, sizeof job->cause, "%s", error.what());
    }
    return false;
}
