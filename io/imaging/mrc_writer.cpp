#include "tomomesh/io/imaging/mrc_writer.hpp"

#include <fmt/core.h>

#include <bit>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/io/stream/text.hpp"
#include "tomomesh/model/sources/source.hpp"

namespace tomomesh::io {
namespace {

const Image* writable_image(const Scene& scene) {
    if (!scene.surface.empty() || scene.sources.size() != 1 || scene.unit != "angstrom")
        return nullptr;
    const Image* image = scene.sources.front()->image();
    if (image == nullptr || !std::holds_alternative<std::vector<std::uint8_t>>(image->voxels))
        return nullptr;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (image->grid.steps[axis][axis] != image->grid.spacing()[axis]) return nullptr;
    }
    return image;
}

}  // namespace

void write_mrc(const Scene& scene, Output& output) {
    const Image* image = writable_image(scene);
    const ImageSurvey values = image != nullptr ? survey(*image) : ImageSurvey{};
    if (image == nullptr || values.max > INT8_MAX) {  // its bytes are signed
        throw UsageError(to_utf8(output.path().native()) +
                         ": MRC holds no mesh, and is written only by `tomomesh sample "
                         "--membranes`. Use a format such as .vtu or .obj.");
    }
    std::string header(1024, '\0');
    const auto integer = [&](std::size_t at, std::size_t value) {
        for (std::size_t i = 0; i < 4; ++i) header[at + i] = static_cast<char>(value >> 8 * i);
    };
    const auto real = [&](std::size_t at, double value) {
        integer(at, std::bit_cast<std::uint32_t>(static_cast<float>(value)));
    };
    const Grid& grid = image->grid;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const std::size_t word = 4 * axis;
        integer(word, grid.size[axis]);
        integer(28 + word, grid.size[axis]);
        real(40 + word, static_cast<double>(grid.size[axis]) * grid.spacing()[axis]);
        real(52 + word, 90);
        integer(64 + word, axis + 1);
        real(76 + word, std::array{values.min, values.max, values.mean}[axis]);
        real(196 + word, grid.origin[axis]);
    }
    integer(88, 1);                    // the space group of a volume
    integer(108, 20140);               // the version of MRC2014
    header.replace(208, 6, "MAP DD");  // and the stamp of little-endian numbers
    real(216, values.deviation);

    std::size_t lines = 0;
    for (const auto& [label, material] : image->materials) {
        const std::string line = fmt::format("{}{} {}", mrc_name_prefix, label, material.name);
        if (lines < mrc_text_lines && line.size() <= mrc_text_width)
            header.replace(mrc_text_start + mrc_text_width * lines++, mrc_text_width,
                           fmt::format("{:{}}", line, mrc_text_width));
    }
    integer(mrc_text_start - 4, lines);

    OutputFile& file = output.open();
    file.write(header);
    const auto& voxels = std::get<std::vector<std::uint8_t>>(image->voxels);
    file.write({reinterpret_cast<const char*>(voxels.data()), voxels.size()});
    if (lines < image->materials.size())
        output.note("names_not_written", "MRC holds only ten short names of labels");
}

}  // namespace tomomesh::io
