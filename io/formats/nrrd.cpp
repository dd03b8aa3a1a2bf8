#include <fmt/core.h>

#include "tomomesh/io/format.hpp"
#include "tomomesh/io/imaging/image_builder.hpp"
#include "tomomesh/io/imaging/layers.hpp"
#include "tomomesh/io/imaging/source_scene.hpp"
#include "tomomesh/io/stream/compression/inflate.hpp"
#include "tomomesh/io/stream/limits.hpp"
#include "tomomesh/io/stream/scanner.hpp"
#include "tomomesh/io/stream/text.hpp"

// Teem's Definition of NRRD File Format, with the segments of 3D Slicer's .seg.nrrd.

namespace tomomesh::io {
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
class NrrdHeader {
public:
    explicit NrrdHeader(const Input& input) : rest_(input.head(limits::file_bytes)) {
        if (!is_nrrd(input)) input.fail_at_byte(0, "this is not the start of a NRRD header");
        // The first line shows how all end. Voxels may follow the last, and hold either byte.
        const std::string_view first = rest_.substr(0, rest_.find('\n'));
        const char end = trimmed(first).find('\r') == std::string_view::npos ? '\n' : '\r';
        take_line(rest_, end);
        for (auto line = take_line(rest_, end); !line.empty(); line = take_line(rest_, end)) {
            const std::size_t colon = line.find(':');
            if (line.starts_with('#')) continue;
            if (colon == std::string_view::npos)
                input.fail(fmt::format("the header's line {} is not a valid field", excerpt(line)));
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

Scalar nrrd_scalar(const Input& input, std::string_view name) {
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

/// The words of a field that has one for each axis. Brackets and quotes hold a word together.
std::vector<std::string_view> nrrd_words(std::string_view text) {
    std::vector<std::string_view> words;
    for (text = trimmed(text); !text.empty(); text = trimmed(text)) {
        const char end = text[0] == '"' ? '"' : (text[0] == '(' ? ')' : ' ');
        if (end != ' ') text.remove_prefix(1);
        words.push_back(take_line(text, end));
    }
    return words;
}

/// The three axes in space, and any fourth, which runs over layers, channels or times.
struct NrrdAxes {
    std::array<std::size_t, 3> size{};
    std::size_t layers = 1;
    std::size_t layer_axis = 3;

    /// Of a field's words, those for the axes in space.
    std::vector<std::string_view> in_space(std::string_view field) const {
        std::vector<std::string_view> words = nrrd_words(field);
        if (words.size() == 4) words.erase(words.begin() + static_cast<std::ptrdiff_t>(layer_axis));
        return words;
    }
};

/// The fourth axis is the one without a direction, or of a kind that is not spatial.
std::size_t nrrd_layer_axis(const NrrdHeader& header, const std::vector<double>& sizes) {
    for (const char* key : {"spacedirections", "kinds", "spacings"}) {
        const std::vector<std::string_view> words = nrrd_words(header[key]);
        const auto found = std::ranges::find_if(words, [](std::string_view word) {
            const std::string lower = lower_case(word);
            return lower != "domain" && lower != "space" &&
                   (lower == "nan" || numbers_in(word).empty());
        });
        if (words.size() == 4 && found != words.end())
            return static_cast<std::size_t>(found - words.begin());
    }
    return sizes.front() == 1 ? 0 : (sizes.back() == 1 ? 3 : sizes.size());
}

NrrdAxes nrrd_axes(const Input& input, const NrrdHeader& header) {
    std::vector<double> sizes = numbers_in(header["sizes"]);
    NrrdAxes axes;
    if (sizes.size() == 4) axes.layer_axis = nrrd_layer_axis(header, sizes);
    if (axes.layer_axis < sizes.size() && sizes.size() == 4) {
        axes.layers = checked_size(input, {1, 1, sizes[axes.layer_axis]})[2];
        sizes.erase(sizes.begin() + static_cast<std::ptrdiff_t>(axes.layer_axis));
    }
    if (sizes.size() != 3) {
        input.fail(fmt::format("the image has {} dimensions in space, not 3", sizes.size()),
                   "Export it as one label map.");
    }
    axes.size = checked_size(input, {sizes[0], sizes[1], sizes[2]});
    constexpr double most_voxels = 1e18;  // keeps their bytes within 64 bits
    if (sizes[0] * sizes[1] * sizes[2] * static_cast<double>(axes.layers) > most_voxels)
        input.fail("the header promises more voxels than any file holds", "Correct the header.");
    return axes;
}

std::optional<Grid> nrrd_placement(const Input& input, const NrrdHeader& header) {
    const std::string_view text = header["spacedirections"];
    std::vector<double> d;
    for (const std::string_view word : nrrd_words(text))
        std::ranges::copy(numbers_in(word), std::back_inserter(d));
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

/// Brings all lengths into the unit of the first axis, and returns that.
std::string unify_nrrd_units(const NrrdHeader& header, const NrrdAxes& axes,
                             std::optional<Grid>& grid) {
    const bool of_space = !header["spaceunits"].empty();
    const auto units = axes.in_space(header[of_space ? "spaceunits" : "units"]);
    for (std::size_t n = 1; grid && n < std::min<std::size_t>(units.size(), 3); ++n) {
        const double factor = unit_factor(units[n], units[0]);
        grid->origin[n] *= factor;
        for (std::size_t k = 0; k < 3; ++k)
            (of_space ? grid->steps[k][n] : grid->steps[n][k]) *= factor;
    }
    return units.empty() ? "" : unit_symbol(units[0]);
}

/// What 3D Slicer keeps about each segment. Its older files have a layer for each, and no values.
std::vector<Segment> slicer_segments(const NrrdHeader& header, std::size_t layers) {
    std::vector<Segment> segments;
    for (std::int64_t n = 0;; ++n) {
        const auto field = [&](const char* key) {
            return header[fmt::format("segment{}_{}", n, key)];
        };
        const bool is_old = field("labelvalue").empty();
        const std::int64_t label = is_old ? 1 : parse_integer(field("labelvalue")).value_or(0);
        if ((is_old && field("id").empty()) || label <= 0 || label >= INT32_MAX) return segments;
        const std::int64_t layer = parse_integer(field("layer")).value_or(is_old ? n : 0);
        if (layer < 0 || static_cast<std::size_t>(layer) >= layers) continue;
        const std::vector<double> rgb = numbers_in(field("color"));
        segments.push_back({{to_utf8(field("name")),
                             rgb.size() == 3 ? make_colour(rgb[0], rgb[1], rgb[2]) : std::nullopt},
                            static_cast<std::size_t>(layer),
                            static_cast<RegionId>(label)});
    }
}

/// The voxels as bytes of the layout. `unpacked` holds them unless they lie in the file.
std::string_view decode_nrrd(const Input& file, std::string_view data, const NrrdHeader& header,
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

Scene read_nrrd(const Input& input, const ReadOptions& options, Progress& progress) {
    const NrrdHeader header(input);
    const NrrdAxes axes = nrrd_axes(input, header);
    VoxelLayout layout{axes.size, nrrd_scalar(input, header["type"]),
                       header["endian"] == "big" ? std::endian::big : std::endian::little};
    layout.size[2] *= axes.layers;
    const std::string_view name = header["datafile"];
    const std::optional<Input> file = name.empty() ? input : input.beside(name);
    if (!file)
        input.fail(fmt::format("its data file {} is not in the same folder", excerpt(name)),
                   "Copy that file into the same folder.");
    std::string unpacked;
    const std::string_view bytes =
        decode_nrrd(*file, name.empty() ? header.rest() : file->head(limits::file_bytes), header,
                    layout, unpacked);
    layout.size = axes.size;

    VoxelBlock block{.size = axes.size, .order = layout.order};
    std::size_t layer_stride = 0;
    for (std::size_t axis = 0, n = 0, stride = size_of(layout.type); axis < 4; ++axis) {
        (axis == axes.layer_axis ? layer_stride : block.strides[n]) = stride;
        stride *= axis == axes.layer_axis ? axes.layers : axes.size[n++];
    }
    block.size[2] = 1;
    std::optional<Grid> placement = nrrd_placement(input, header);
    const std::string unit = unify_nrrd_units(header, axes, placement);
    std::vector<Finding> notes;
    const auto read_layer = [&](std::size_t layer) {
        ImageBuilder builder(input, layout, options.crop);
        for (std::size_t section = 0; section < axes.size[2]; ++section) {
            progress.update(static_cast<double>(section) / static_cast<double>(axes.size[2]));
            block.first[2] = section;
            builder.add_block(block, &bytes[layer * layer_stride + section * block.strides[2]]);
        }
        return builder.finish(placement, notes);
    };
    const std::vector<Segment> segments = slicer_segments(header, axes.layers);
    const bool is_layered = axes.layers > 1 && !segments.empty();
    Image image = is_layered ? join_layers(segments, read_layer, notes) : read_layer(0);
    if (!is_layered) {
        for (const Segment& segment : segments) image.materials[segment.label] = segment.material;
        if (axes.layers > 1) notes.push_back(first_channel_note());
    }
    return source_scene(input, {.content = std::move(image), .unit = unit}, notes);
}

}  // namespace

Format nrrd_format() {
    return {.name = "NRRD image",
            .extensions = {".nrrd", ".nhdr"},
            .kind = FormatKind::source,
            .recognises = is_nrrd,
            .read = read_nrrd};
}

}  // namespace tomomesh::io
