#include <fmt/core.h>

#include "tomomesh/io/format.hpp"
#include "tomomesh/io/imaging/image_builder.hpp"
#include "tomomesh/io/imaging/source_scene.hpp"
#include "tomomesh/io/stream/inflate.hpp"
#include "tomomesh/io/stream/limits.hpp"
#include "tomomesh/io/stream/scanner.hpp"
#include "tomomesh/io/stream/text.hpp"

namespace tomomesh {
namespace {

bool is_nrrd(const Input& input) {
    return input.head(7) == "NRRD000";
}

/// Takes a line off the text, and returns it without blanks at its ends.
std::string_view take_line(std::string_view& text, char end = '\n') {
    const std::string_view line = text.substr(0, text.find(end));
    text.remove_prefix(std::min(text.size(), line.size() + 1));
    return trimmed(line);
}

/// Fields and key-value pairs, by their names in lower case and without blanks.
class Header {
public:
    explicit Header(const Input& input) : rest_(input.head(limits::file_bytes)) {
        if (!is_nrrd(input)) input.fail_at_byte(0, "this is not the start of a NRRD header");
        // The first line shows how all end. Voxels may follow the last, and hold either byte.
        const std::string_view first = rest_.substr(0, rest_.find('\n'));
        const char end = trimmed(first).find('\r') == std::string_view::npos ? '\n' : '\r';
        take_line(rest_, end);
        for (auto line = take_line(rest_, end); !line.empty(); line = take_line(rest_, end)) {
            const std::size_t colon = line.find(':');
            if (line.starts_with('#')) continue;
            if (colon == std::string_view::npos)
                input.fail(fmt::format("the header's line {} is no field", excerpt(line)));
            std::string key = lower_case(line.substr(0, colon));
            std::erase(key, ' ');
            fields_[key] =
                trimmed(line.substr(colon + (line.substr(colon).starts_with(":=") ? 2 : 1)));
        }
    }

    std::string_view operator[](const std::string& key) const {
        return fields_.contains(key) ? fields_.at(key) : "";
    }
    std::string_view rest() const { return rest_; }

private:
    std::string_view rest_;
    std::map<std::string, std::string_view> fields_;
};

Scalar type_of(const Input& input, std::string_view name) {
    static const std::map<Scalar, std::string_view> spellings{
        {Scalar::i8, "|signed char|int8|int8_t|"},
        {Scalar::u8, "|uchar|unsigned char|uint8|uint8_t|"},
        {Scalar::i16, "|short|short int|signed short|signed short int|int16|int16_t|"},
        {Scalar::u16, "|ushort|unsigned short|unsigned short int|uint16|uint16_t|"},
        {Scalar::i32, "|int|signed int|int32|int32_t|"},
        {Scalar::u32, "|uint|unsigned int|uint32|uint32_t|"},
        {Scalar::i64,
         "|longlong|long long|long long int|signed long long|signed long long int|int64|int64_t|"},
        {Scalar::u64, "|ulonglong|unsigned long long|unsigned long long int|uint64|uint64_t|"},
        {Scalar::f32, "|float|"},
        {Scalar::f64, "|double|"}};
    const std::string word = fmt::format("|{}|", lower_case(name));
    for (const auto& [type, list] : spellings) {
        if (list.find(word) != std::string_view::npos) return type;
    }
    input.fail(fmt::format("the type {} cannot be read", excerpt(name)));
}

std::array<std::size_t, 3> size_of_image(const Input& input, const Header& header) {
    std::vector<double> sizes = numbers_in(header["sizes"]);
    if (sizes.size() == 4 && sizes.front() == 1) sizes.erase(sizes.begin());
    if (sizes.size() == 4 && sizes.back() == 1) sizes.pop_back();
    if (sizes.size() != 3) {
        input.fail(fmt::format("the image has {} dimensions, not 3", sizes.size()),
                   "Export it as one label map, without layers or channels.");
    }
    return checked_size(input, {sizes[0], sizes[1], sizes[2]});
}

std::optional<Grid> placement_of(const Input& input, const Header& header) {
    const std::string_view text = header["spacedirections"];
    const std::vector<double> d = numbers_in(text.substr(std::min(text.size(), text.find('('))));
    std::vector<double> o = numbers_in(header["spaceorigin"]);
    o.resize(3);
    const Vec3 origin{o[0], o[1], o[2]};
    if (d.size() == 9)
        return Grid{.origin = origin,
                    .steps = {{{d[0], d[1], d[2]}, {d[3], d[4], d[5]}, {d[6], d[7], d[8]}}}};
    if (!text.empty()) input.fail("the space directions are not three vectors in three dimensions");
    std::vector<double> spacings = numbers_in(header["spacings"]);
    std::erase_if(spacings, [](double s) { return std::isnan(s); });
    if (spacings.size() != 3) return {};
    return axis_aligned({spacings[0], spacings[1], spacings[2]}, origin);
}

std::string unit_of(const Header& header) {
    std::string_view list = header["spaceunits"].empty() ? header["units"] : header["spaceunits"];
    if (list.starts_with('"')) list.remove_prefix(1);
    return unit_symbol(list.substr(0, list.find('"')));
}

/// The names and colours that 3D Slicer keeps in a segmentation.
std::map<RegionId, Material> segments_of(const Header& header) {
    std::map<RegionId, Material> materials;
    for (int n = 0;; ++n) {
        const auto field = [&](const char* key) {
            return header[fmt::format("segment{}_{}", n, key)];
        };
        const std::int64_t label = parse_integer(field("labelvalue")).value_or(0);
        if (label <= 0 || label > INT32_MAX) return materials;
        const std::vector<double> rgb = numbers_in(field("color"));
        materials[static_cast<RegionId>(label)] = {
            to_utf8(field("name")),
            rgb.size() == 3 ? make_colour(rgb[0], rgb[1], rgb[2]) : std::nullopt};
    }
}

/// The voxels as bytes of the layout. `unpacked` holds them unless they lie in the file.
std::string_view decode(const Input& file, std::string_view data, const Header& header,
                        VoxelLayout& layout, std::string& unpacked) {
    for (auto lines = parse_integer(header["lineskip"]).value_or(0); lines > 0 && !data.empty();
         --lines)
        take_line(data);
    const std::int64_t byte_skip = parse_integer(header["byteskip"]).value_or(0);
    const auto skip =
        static_cast<std::size_t>(std::clamp<std::int64_t>(byte_skip, 0, limits::file_bytes));
    const std::string encoding = lower_case(header["encoding"]);
    if (encoding == "ascii" || encoding == "text" || encoding == "txt") {
        const std::size_t start = file.head(limits::file_bytes).size() - data.size();
        Scanner scanner(file, Syntax{.separators = ","});
        scanner.seek(start + skip);
        return unpacked = voxels_from_text(scanner, layout);
    }
    const bool gzip = encoding == "gzip" || encoding == "gz";
    if (!gzip && encoding != "raw") {
        file.fail(fmt::format("the encoding {} cannot be read", excerpt(encoding)),
                  "Save it raw or with gzip.");
    }
    // The input has already unpacked a data file that is nothing but gzip.
    if (gzip && (header["datafile"].empty() || is_gzip(data)))
        data = unpacked = inflate_promised(file, data, skip + layout.bytes());
    require_bytes(file, data.size() - std::min(skip, data.size()), layout.bytes(),
                  byte_skip < 0 ? 0 : layout.row_bytes() * layout.size[1]);
    return data.substr(byte_skip < 0 ? data.size() - layout.bytes() : skip);
}

Scene read(const Input& input, const ReadOptions& options, Progress& progress) {
    const Header header(input);
    VoxelLayout layout{size_of_image(input, header), type_of(input, header["type"]),
                       header["endian"] == "big" ? std::endian::big : std::endian::little};
    const std::string_view name = header["datafile"];
    const std::optional<Input> file = name.empty() ? input : input.beside(name);
    if (!file)
        input.fail(fmt::format("its data file {} is not in the same folder", excerpt(name)),
                   "Put it there.");
    std::string unpacked;
    const std::string_view bytes =
        decode(*file, name.empty() ? header.rest() : file->head(limits::file_bytes), header, layout,
               unpacked);

    ImageBuilder builder(input, layout, options.crop);
    builder.add_all(bytes, progress);
    Image image = builder.finish(placement_of(input, header));
    image.materials = segments_of(header);
    return source_scene(input, {.content = std::move(image), .unit = unit_of(header)});
}

}  // namespace

Format nrrd_format() {
    return {.name = "NRRD image",
            .extensions = {".nrrd", ".nhdr"},
            .kind = FormatKind::source,
            .recognises = is_nrrd,
            .read = read};
}

}  // namespace tomomesh
