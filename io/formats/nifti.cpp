#include <fmt/core.h>

#include "tomomesh/io/format.hpp"
#include "tomomesh/io/imaging/image_builder.hpp"
#include "tomomesh/io/imaging/source_scene.hpp"
#include "tomomesh/io/stream/limits.hpp"

// NIfTI-1 and NIfTI-2 in a single file, as nifti1.h and nifti2.h define them.

namespace tomomesh::io {
namespace {

/// Where a version's header has its fields, as byte offsets, and their types.
struct NiftiLayout {
    std::size_t bytes;
    std::size_t magic, datatype, dim, pixdim, vox_offset, scl_slope, xyzt_units, qform_code;
    Scalar count, real, offset, units, code;
};

// In both, scl_inter follows scl_slope, and the codes are followed by the quaternion, its offset
// and the matrix.
constexpr std::array<NiftiLayout, 2> nifti_versions{{
    {348, 344, 70, 40, 76, 108, 112, 123, 252, Scalar::i16, Scalar::f32, Scalar::f32, Scalar::u8,
     Scalar::i16},
    {540, 4, 12, 16, 104, 168, 176, 500, 344, Scalar::i64, Scalar::f64, Scalar::i64, Scalar::i32,
     Scalar::i32},
}};

template <std::size_t N>
std::array<double, N> next_nifti_values(BinaryReader& header, Scalar type) {
    std::array<double, N> values{};
    for (double& value : values) value = header.number(type);
    return values;
}

template <std::size_t N>
std::array<double, N> nifti_field(BinaryReader& header, std::size_t at, Scalar type) {
    header.seek(at);
    return next_nifti_values<N>(header, type);
}

Scalar nifti_scalar(const Input& input, double code) {
    static const std::map<double, Scalar> types{
        {2, Scalar::u8},     {4, Scalar::i16},   {8, Scalar::i32},   {16, Scalar::f32},
        {64, Scalar::f64},   {256, Scalar::i8},  {512, Scalar::u16}, {768, Scalar::u32},
        {1024, Scalar::i64}, {1280, Scalar::u64}};
    if (types.contains(code)) return types.at(code);
    input.fail(fmt::format("its voxels are of type {}, which cannot be read", code),
               "Save it with one integer or real number in each voxel.");
}

/// Turns v by the unit quaternion whose imaginary part is q.
Vec3 rotated_by_quaternion(const Vec3& v, Vec3 q) {
    constexpr double rounding = 1e-7;  // of a float; the square root would magnify it
    const double rest = 1 - squared_norm(q);
    if (rest < rounding) q = q / norm(q);
    const double real = rest < rounding ? 0 : std::sqrt(rest);
    return v + 2 * cross(q, cross(q, v) + real * v);
}

/// The general matrix comes first, then the rotation, then the bare spacing.
std::optional<Grid> nifti_placement(BinaryReader& header, const NiftiLayout& at) {
    const auto pixdim = nifti_field<4>(header, at.pixdim, at.real);
    const auto [qform_code, sform_code] = nifti_field<2>(header, at.qform_code, at.code);
    const auto q = next_nifti_values<6>(header, at.real);
    const auto rows = next_nifti_values<12>(header, at.real);
    const auto column = [&](std::size_t n) { return Vec3{rows[n], rows[4 + n], rows[8 + n]}; };
    if (sform_code > 0)
        return Grid{.origin = column(3), .steps = {column(0), column(1), column(2)}};
    Vec3 spacing{std::abs(pixdim[1]), std::abs(pixdim[2]), std::abs(pixdim[3])};
    if (qform_code <= 0)
        return spacing.x * spacing.y * spacing.z > 0 ? std::optional(axis_aligned(spacing))
                                                     : std::nullopt;
    for (std::size_t n = 0; n < 3; ++n) spacing[n] = spacing[n] > 0 ? spacing[n] : 1;
    if (pixdim[0] < 0) spacing.z = -spacing.z;
    Grid grid = axis_aligned(spacing, {q[3], q[4], q[5]});
    for (Vec3& step : grid.steps) step = rotated_by_quaternion(step, {q[0], q[1], q[2]});
    return grid;
}

Scene read_nifti_version(const Input& input, const NiftiLayout& at, std::endian order,
                         const Crop& crop, Progress& progress) {
    const std::string_view start = input.head(at.bytes);
    if (start.size() < at.bytes) input.fail("the file ends within its header", cut_short);
    BinaryReader header(input, start, order);
    if (start.substr(at.magic, 2) != "n+") {
        input.fail("this file is only a header, whose voxels are in another file",
                   "Save the image as one .nii file.");
    }
    const auto dim = nifti_field<8>(header, at.dim, at.count);
    const auto side = [&](std::size_t n) {
        return static_cast<double>(n) <= dim[0] ? dim[n] : 1.0;
    };
    if (dim[0] < 1 || dim[0] > 7) input.fail("the header has an impossible number of dimensions");
    const VoxelLayout layout{
        checked_size(input, {side(1), side(2), side(3)}),
        nifti_scalar(input, nifti_field<1>(header, at.datatype, Scalar::i16)[0]), order};
    const double offset = nifti_field<1>(header, at.vox_offset, at.offset)[0];
    if (!(offset >= 0 && offset < limits::offset))
        input.fail("the header has an impossible offset for the voxels");
    const bool has_more = std::max({side(4), side(5), side(6), side(7)}) > 1;
    const std::string_view bytes =
        promised_bytes(input, std::max(static_cast<std::size_t>(offset), at.bytes + 4),
                       layout.bytes(), has_more ? 0 : layout.row_bytes() * layout.size[1]);

    ImageBuilder builder(input, layout, crop);
    builder.add_all(bytes, progress);
    std::vector<Finding> notes;
    Image image = builder.finish(nifti_placement(header, at), notes);
    const auto [slope, intercept] = nifti_field<2>(header, at.scl_slope, at.real);
    rescale_voxels(image, slope, intercept);
    if (has_more) {
        notes.push_back({"channels_left_out", "only the first of its several volumes was read"});
    }
    // The lowest three bits are for space.
    const auto code =
        static_cast<std::int64_t>(nifti_field<1>(header, at.xyzt_units, at.units)[0]) & 7;
    const char* unit =
        std::array{"", "m", "mm", "um"}[code <= 3 ? static_cast<std::size_t>(code) : 0];
    return source_scene(input, {.content = std::move(image), .unit = unit}, notes);
}

/// The header's first field is its length, which tells its version and byte order.
Scene read_nifti(const Input& input, const ReadOptions& options, Progress& progress) {
    for (const std::endian order : {std::endian::little, std::endian::big}) {
        const std::size_t length = BinaryReader(input, input.head(4), order).read<std::uint32_t>();
        for (const NiftiLayout& version : nifti_versions) {
            if (length == version.bytes)
                return read_nifti_version(input, version, order, options.crop, progress);
        }
    }
    input.fail_at_byte(0, "this is not the start of a NIfTI header");
}

bool is_nifti(const Input& input) {
    using namespace std::string_view_literals;
    const std::string_view start = input.head(348);
    return start.size() == 348 && (start.ends_with("n+1\0"sv) || start.substr(4, 4) == "n+2\0"sv);
}

}  // namespace

Format nifti_format() {
    return {.name = "NIfTI image",
            .extensions = {".nii"},
            .kind = FormatKind::source,
            .recognises = is_nifti,
            .read = read_nifti};
}

}  // namespace tomomesh::io
