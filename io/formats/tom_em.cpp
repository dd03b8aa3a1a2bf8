#include <fmt/core.h>

#include "tomomesh/io/format.hpp"
#include "tomomesh/io/imaging/image_builder.hpp"
#include "tomomesh/io/imaging/source_scene.hpp"

// The EM format, as tom_emread of the TOM toolbox describes it.

namespace tomomesh::io {
namespace {

constexpr std::size_t em_header_bytes = 512;

Scalar em_scalar(const Input& input, int code) {
    static const std::map<int, Scalar> types{
        {1, Scalar::u8}, {2, Scalar::i16}, {4, Scalar::i32}, {5, Scalar::f32}, {9, Scalar::f64}};
    if (types.contains(code)) return types.at(code);
    if (code == 8 || code == 10)
        input.fail("it holds complex numbers, as a Fourier transform does",
                   "Transform it back first.");
    input.fail_at_byte(3, fmt::format("{} is not a type of data in an EM file", code));
}

Scene read_tom_em(const Input& input, const ReadOptions& options, Progress& progress) {
    const std::string_view header = input.head(em_header_bytes);
    if (header.size() < em_header_bytes)
        input.fail("the file is shorter than an EM header", cut_short);
    // The first byte names the machine: OS-9, SGI, Sun and the old Mac had the high byte first.
    const bool is_big = header[0] == 0 || (header[0] >= 3 && header[0] <= 5);
    const std::endian order = is_big ? std::endian::big : std::endian::little;
    const auto integer = [&](std::size_t at) -> double {
        return load<std::int32_t>(&header[at], order);
    };
    const VoxelLayout layout{checked_size(input, {integer(4), integer(8), integer(12)}),
                             em_scalar(input, header[3]), order};
    const std::string_view bytes =
        promised_bytes(input, em_header_bytes, layout.bytes(), layout.row_bytes() * layout.size[1]);
    ImageBuilder builder(input, layout, options.crop);
    builder.add_all(bytes, progress);

    // The seventh parameter is in thousandths of an angstrom. Writers that know none enter 0 or 1.
    const double side = integer(120) / 1000;
    const bool has_spacing = side > 0 && side != 1;
    std::vector<Finding> notes;
    Image image = builder.finish(
        has_spacing ? std::optional(axis_aligned({side, side, side})) : std::nullopt, notes);
    return source_scene(input, {.content = std::move(image), .unit = has_spacing ? "angstrom" : ""},
                        notes);
}

}  // namespace

Format tom_em_format() {
    return {.name = "TOM EM image",
            .extensions = {".em"},
            .kind = FormatKind::source,
            .read = read_tom_em};
}

}  // namespace tomomesh::io
