#include <fmt/core.h>

#include <charconv>

#include "tomomesh/geometry/shapes.hpp"
#include "tomomesh/io/format.hpp"
#include "tomomesh/io/imaging/image_builder.hpp"
#include "tomomesh/io/imaging/mrc_writer.hpp"
#include "tomomesh/io/imaging/source_scene.hpp"
#include "tomomesh/io/stream/text.hpp"

// MRC and CCP4 maps, after CCP-EM's MRC2014 specification, with the fields that IMOD adds.

namespace tomomesh::io {
namespace {

constexpr std::size_t mrc_header_bytes = 1024;

constexpr int mrc_nibbles = 101;  // the mode with two voxels in each byte

/// The fields of MRC2014, by their offsets.
class MrcHeader {
public:
    explicit MrcHeader(const Input& input) : bytes_(input.head(mrc_header_bytes)) {
        if (bytes_.size() < mrc_header_bytes)
            input.fail("the file is shorter than an MRC header", cut_short);
        // Many writers leave out the machine stamp, so the order that makes sense is taken first.
        order_ = bytes_[212] == 0x11 ? std::endian::big : std::endian::little;
        if (plausible()) return;
        swap_order();
        if (!plausible()) swap_order();
    }

    std::endian order() const { return order_; }
    std::int32_t integer(std::size_t at) const { return load<std::int32_t>(&bytes_[at], order_); }
    double real(std::size_t at) const { return load<float>(&bytes_[at], order_); }
    Vec3 integers(std::size_t at) const {
        return {1.0 * integer(at), 1.0 * integer(at + 4), 1.0 * integer(at + 8)};
    }
    Vec3 reals(std::size_t at) const { return {real(at), real(at + 4), real(at + 8)}; }

    int mode() const { return integer(12); }
    bool has_map_word() const { return bytes_.substr(208, 3) == "MAP"; }
    bool from_imod() const { return integer(152) == imod_stamp; }
    bool imod_flag(int flag) const { return from_imod() && (integer(156) & flag) != 0; }

    /// MRC2014 says signed, but older writers mean unsigned and show it only by their range.
    bool has_signed_bytes() const {
        if (from_imod()) return imod_flag(1);
        const bool is_2014 = integer(108) / 10 == 2014;
        return (is_2014 || real(76) < 0) && real(80) < 128;
    }

private:
    static constexpr std::int32_t imod_stamp = 1146047817;  // "IMOD"

    void swap_order() {
        order_ = order_ == std::endian::big ? std::endian::little : std::endian::big;
    }

    bool plausible() const {
        const Vec3 size = integers(0);
        const auto [low, high] = std::minmax({size.x, size.y, size.z});
        // In the wrong byte order, a smaller side reads as negative or as at least this.
        constexpr double swapped_side = 65536;
        return low > 0 && high < swapped_side && mode() >= 0 && mode() <= mrc_nibbles;
    }

    std::string_view bytes_;
    std::endian order_;
};

Scalar mrc_scalar(const Input& input, const MrcHeader& header) {
    switch (header.mode()) {
        case 0:
            return header.has_signed_bytes() ? Scalar::i8 : Scalar::u8;
        case 1:
            return Scalar::i16;
        case 2:
            return Scalar::f32;
        case 6:
            return Scalar::u16;
        case 7:
            return Scalar::i32;
        case 12:
            return Scalar::f16;
        case mrc_nibbles:
            return Scalar::u8;
        case 3:
        case 4:
            input.fail("it holds complex numbers, as a Fourier transform does",
                       "Transform it back first.");
        case 16:
            input.fail("it holds colours", "Save it with one label or grey value in each voxel.");
        default:
            input.fail_at_byte(12, fmt::format("{} is not a mode of MRC", header.mode()));
    }
}

std::array<std::size_t, 3> mrc_axes(const MrcHeader& header) {
    constexpr std::array<std::size_t, 3> usual{0, 1, 2};
    const auto axis = [&](std::size_t at) {
        return static_cast<std::size_t>(header.integer(at)) - 1;
    };
    const std::array axes{axis(64), axis(68), axis(72)};
    return std::ranges::is_permutation(axes, usual) ? axes : usual;
}

/// The directions of a crystal's axes: a along x, and b in the plane of x and y.
std::array<Vec3, 3> cell_directions(const Vec3& angles) {
    const auto cosine = [](double angle) {
        return angle > 0 && angle < 180 && angle != 90 ? std::cos(radians(angle)) : 0;
    };
    const Vec3 b{cosine(angles.z), std::sqrt(1 - cosine(angles.z) * cosine(angles.z)), 0};
    Vec3 c{cosine(angles.y), (cosine(angles.x) - cosine(angles.y) * b.x) / b.y, 0};
    c.z = std::sqrt(1 - squared_norm(c));
    return {Vec3{1, 0, 0}, b, c};
}

Vec3 mrc_spacing(const Vec3& cell, const Vec3& samples) {
    return {cell.x / samples.x, cell.y / samples.y, cell.z / samples.z};
}

/// Into how many voxels the cell is divided along x, y and z. The header says so, but some programs
/// enter one section and the depth of all, or the reverse. Cubic voxels show that, and so do
/// voxels of a shape that nobody means.
Vec3 mrc_sampling(const MrcHeader& header, const VoxelLayout& layout, std::vector<Finding>& notes) {
    constexpr double cubic = 1.001;  // cells are rounded, often to five digits
    const Vec3 cell = header.reals(40);
    const Vec3 stated = header.integers(28);
    const auto shape = [&](const Vec3& samples) { return elongation(mrc_spacing(cell, samples)); };
    if (shape(stated) <= cubic) return stated;

    Vec3 whole;
    for (std::size_t n = 0; n < 3; ++n) whole[layout.axes[n]] = static_cast<double>(layout.size[n]);
    const std::size_t deep = layout.axes[2];
    Vec3 all_sections = stated;
    Vec3 one_section = stated;
    all_sections[deep] = whole[deep];
    one_section[deep] = 1;
    const auto taken = [&](const Vec3& samples) {
        if (samples == cell) return samples;
        notes.push_back(
            {"voxel_size_corrected",
             fmt::format(
                 "its header divides the image's extent into {} voxels, which does not fit the "
                 "image; {} was used instead, so voxels are {} unless --voxel-size is given",
                 to_string(stated), to_string(samples), to_string(mrc_spacing(cell, samples)))});
        return samples;
    };
    for (const Vec3& samples : {all_sections, whole, one_section}) {
        if (shape(samples) <= cubic) return taken(samples);
    }
    // Sections are never much thinner than a pixel is wide.
    const Vec3 other = mrc_spacing(cell, all_sections);
    const bool could_be_all = stated[deep] == 1 && whole[deep] > 1 &&
                              shape(all_sections) <= most_elongation &&
                              cubic * other[deep] >= other[layout.axes[0]];
    if (!could_be_all) return stated;
    if (shape(stated) > most_elongation) return taken(all_sections);
    notes.push_back(
        {"voxel_size_doubtful",
         fmt::format(
             "the depth in its header was taken as that of one section, as stated there; if it "
             "is the depth of the whole stack, give --voxel-size {:.6g},{:.6g},{:.6g}",
             other.x, other.y, other.z)});
    return stated;
}

Grid mrc_placement(const MrcHeader& header, const VoxelLayout& layout, const Vec3& spacing) {
    Grid grid{.steps = cell_directions(header.reals(52))};
    Vec3 start;
    for (std::size_t n = 0; n < 3; ++n) {
        grid.steps[n] = spacing[n] * grid.steps[n];
        start[layout.axes[n]] = header.integers(16)[n];
    }
    Vec3 origin = header.has_map_word() ? header.reals(196) : Vec3{};
    if (header.from_imod() && !header.imod_flag(4)) origin = Vec3{} - origin;
    grid.origin = origin == Vec3{} ? grid.position(start) : origin;
    return grid;
}

void add_mrc_nibbles(std::string_view bytes, std::size_t row_bytes, const VoxelLayout& layout,
                     ImageBuilder& builder, Progress& progress) {
    std::vector<char> row(layout.row_bytes());
    for (std::size_t r = 0; r < layout.size[1] * layout.size[2]; ++r) {
        progress.check();
        const char* packed = &bytes[r * row_bytes];
        for (std::size_t i = 0; i < layout.size[0]; ++i)
            row[i] = static_cast<char>(packed[i / 2] >> 4 * (i % 2) & 15);
        builder.add_row(r % layout.size[1], r / layout.size[1], row.data());
    }
}

/// Where the voxels start. Some old maps announce an extended header and have none.
std::size_t mrc_data_offset(const Input& input, const MrcHeader& header, std::size_t data_bytes) {
    if (header.integer(92) < 0) input.fail_at_byte(92, "the extended header has a negative length");
    const auto extended = static_cast<std::size_t>(header.integer(92));
    const std::size_t bare = mrc_header_bytes + data_bytes;
    if (extended == 0) return mrc_header_bytes;
    promised_bytes(input, mrc_header_bytes, data_bytes);
    return input.head(bare + extended).size() == bare ? mrc_header_bytes
                                                      : mrc_header_bytes + extended;
}

/// IMOD saves its bytes 0 to 255 as -128 to 127. That a label image was so saved shows in IMOD's
/// flag or, where another program has rewritten the header, in a background of -128. This looks at
/// the file, not at the crop, so that all crops agree; of a large file it takes evenly spread
/// pieces, so that a crop stays quick.
bool has_shifted_labels(const MrcHeader& header, std::string_view bytes) {
    constexpr std::size_t pieces = 64;  // 16 MiB in all
    constexpr std::size_t piece_bytes = std::size_t{1} << 18;
    std::vector<std::int8_t> values;
    const auto take = [&](std::string_view piece) {
        values.insert(values.end(), piece.begin(), piece.end());
    };
    const bool is_large = bytes.size() > pieces * piece_bytes;
    if (is_large) {
        const std::size_t step = (bytes.size() - piece_bytes) / (pieces - 1);
        for (std::size_t i = 0; i < pieces; ++i) take(bytes.substr(i * step, piece_bytes));
    } else {
        take(bytes);
    }
    // The pieces may miss a scarce background, which the header's minimum still shows.
    const double lowest =
        std::min<double>(std::ranges::min(values), is_large ? header.real(76) : 0);
    // Programs that copy IMOD's header without its shift leave the background at 0.
    const bool by_flag =
        header.imod_flag(1) && lowest < 0 && 2 * std::ranges::count(values, 0) < std::ssize(values);
    if (lowest != -128 && !by_flag) return false;
    Image sample;
    sample.voxels = std::move(values);
    return survey(sample).is_labels;
}

void shift_labels(Image& image) {
    const auto& stored = std::get<std::vector<std::int8_t>>(image.voxels);
    std::vector<std::uint8_t> shifted(stored.size());
    std::ranges::transform(stored, shifted.begin(),
                           [](std::int8_t v) { return static_cast<std::uint8_t>(v + 128); });
    image.voxels = std::move(shifted);
}

std::map<RegionId, Material> mrc_label_names(const Input& input) {
    std::map<RegionId, Material> names;
    for (std::size_t i = 0; i < mrc_text_lines; ++i) {
        const std::string_view line =
            input.head(mrc_header_bytes)
                .substr(mrc_text_start + i * mrc_text_width, mrc_text_width);
        if (!line.starts_with(mrc_name_prefix)) continue;
        RegionId label = outside;
        const char* end = line.data() + line.size();
        const char* name = std::from_chars(line.data() + mrc_name_prefix.size(), end, label).ptr;
        if (label > outside) names[label] = {to_utf8(trimmed({name, end}))};
    }
    return names;
}

Scene read_mrc(const Input& input, const ReadOptions& options, Progress& progress) {
    const MrcHeader header(input);
    const Vec3 size = header.integers(0);
    const VoxelLayout layout{checked_size(input, {size.x, size.y, size.z}),
                             mrc_scalar(input, header), header.order(), mrc_axes(header)};
    const bool packed = header.mode() == mrc_nibbles;
    const std::size_t row_bytes = packed ? (layout.size[0] + 1) / 2 : layout.row_bytes();
    const std::size_t data_bytes = row_bytes * layout.size[1] * layout.size[2];
    const std::string_view bytes = promised_bytes(input, mrc_data_offset(input, header, data_bytes),
                                                  data_bytes, row_bytes * layout.size[1]);

    ImageBuilder builder(input, layout, options.crop);
    if (packed) {
        add_mrc_nibbles(bytes, row_bytes, layout, builder, progress);
    } else {
        builder.add_all(bytes, progress);
    }
    std::vector<Finding> notes;
    const Vec3 cell = header.reals(40);
    const Vec3 samples = mrc_sampling(header, layout, notes);
    // A cell of one angstrom for each voxel is what writers enter when they know none.
    const bool has_spacing =
        std::min({cell.x, cell.y, cell.z, samples.x, samples.y, samples.z}) > 0 && cell != samples;
    Image image = builder.finish(
        mrc_placement(header, layout, has_spacing ? mrc_spacing(cell, samples) : Vec3{1, 1, 1}),
        notes);
    image.has_spacing = has_spacing;
    image.materials = mrc_label_names(input);
    if (layout.type == Scalar::i8 && has_shifted_labels(header, bytes)) {
        shift_labels(image);
        notes.push_back({"bytes_shifted", "128 was added to its signed bytes, as IMOD does"});
    }
    const char* unit = image.has_spacing ? "angstrom" : "";
    return source_scene(input, {.content = std::move(image), .unit = unit}, notes);
}

bool is_mrc(const Input& input) {
    const std::string_view start = input.head(212);
    return start.size() == 212 && start.ends_with("MAP ") && start[3] * start[0] == 0;
}

}  // namespace

Format mrc_format() {
    return {.name = "MRC or CCP4 image",
            .extensions = {".mrc", ".map", ".ccp4", ".rec", ".mrcs", ".st"},
            .kind = FormatKind::source,
            .recognises = is_mrc,
            .read = read_mrc,
            .write = write_mrc};
}

}  // namespace tomomesh::io
