#include <fmt/core.h>
#include <nifti2_io.h>

#include "tomomesh/io/format.hpp"
#include "tomomesh/io/imaging/image_builder.hpp"
#include "tomomesh/io/imaging/source_scene.hpp"

namespace tomomesh {
namespace {

Scalar type_of(const Input& input, int code) {
    static const std::map<int, Scalar> types{{DT_INT8, Scalar::i8},     {DT_UINT8, Scalar::u8},
                                             {DT_INT16, Scalar::i16},   {DT_UINT16, Scalar::u16},
                                             {DT_INT32, Scalar::i32},   {DT_UINT32, Scalar::u32},
                                             {DT_INT64, Scalar::i64},   {DT_UINT64, Scalar::u64},
                                             {DT_FLOAT32, Scalar::f32}, {DT_FLOAT64, Scalar::f64}};
    if (types.contains(code)) return types.at(code);
    input.fail(fmt::format("its voxels are of type {} ({}), which cannot be read", code,
                           nifti_datatype_string(code)),
               "Save it with one integer or real number in each voxel.");
}

Grid grid_of(const auto& x, const auto& y, const auto& z) {
    const auto column = [&](std::size_t n) { return Vec3{x[n], y[n], z[n]}; };
    return {.origin = column(3), .steps = {column(0), column(1), column(2)}};
}

/// The general matrix comes first, then the rotation, then the bare spacing.
std::optional<Grid> placement_of(const auto& header) {
    if (header.sform_code > 0) return grid_of(header.srow_x, header.srow_y, header.srow_z);
    const Vec3 spacing{std::abs(header.pixdim[1]), std::abs(header.pixdim[2]),
                       std::abs(header.pixdim[3])};
    if (header.qform_code > 0) {
        const nifti_dmat44 matrix = nifti_quatern_to_dmat44(
            header.quatern_b, header.quatern_c, header.quatern_d, header.qoffset_x,
            header.qoffset_y, header.qoffset_z, spacing.x, spacing.y, spacing.z, header.pixdim[0]);
        return grid_of(matrix.m[0], matrix.m[1], matrix.m[2]);
    }
    return spacing.x * spacing.y * spacing.z > 0 ? std::optional(axis_aligned(spacing))
                                                 : std::nullopt;
}

void rescale(Image& image, double slope, double intercept) {
    if (!std::isfinite(slope + intercept) || slope == 0 || (slope == 1 && intercept == 0)) return;
    std::vector<float> scaled;
    scaled.reserve(image.grid.count());
    std::visit(
        [&](const auto& values) {
            for (const auto value : values)
                scaled.push_back(static_cast<float>(slope * value + intercept));
        },
        image.voxels);
    image.voxels = std::move(scaled);
}

template <class Header>
Scene read_version(const Input& input, std::endian order, const Crop& crop, Progress& progress) {
    Header header{};
    const std::string_view start = input.head(sizeof header);
    if (start.size() < sizeof header) input.fail("the file ends within its header", cut_short);
    std::memcpy(&header, start.data(), start.size());
    if (order != std::endian::native)
        swap_nifti_header(&header, std::is_same_v<Header, nifti_1_header> ? 1 : 2);
    if (header.magic[0] != 'n' || header.magic[1] != '+') {
        input.fail("this header does not have its voxels in the same file",
                   "Save the image as one .nii file.");
    }
    const auto side = [&](int n) {
        return n <= header.dim[0] ? static_cast<double>(header.dim[n]) : 1.0;
    };
    if (header.dim[0] < 1 || header.dim[0] > 7)
        input.fail("the header has an impossible number of dimensions");
    const VoxelLayout layout{checked_size(input, {side(1), side(2), side(3)}),
                             type_of(input, header.datatype), order};
    const auto offset = static_cast<double>(header.vox_offset);
    if (!(offset >= 0 && offset < 1e12))
        input.fail("the header has an impossible offset for the voxels");
    const bool has_more = std::max({side(4), side(5), side(6), side(7)}) > 1;
    const std::string_view bytes =
        promised_bytes(input, std::max(static_cast<std::size_t>(offset), sizeof header + 4),
                       layout.bytes(), has_more ? 0 : layout.row_bytes() * layout.size[1]);

    ImageBuilder builder(input, layout, crop);
    builder.add_all(bytes, progress);
    std::vector<Finding> notes;
    Image image = builder.finish(placement_of(header), notes);
    rescale(image, header.scl_slope, header.scl_inter);
    if (has_more) {
        notes.push_back({"channels_left_out", "only the first of its several volumes was read"});
    }
    const int code = XYZT_TO_SPACE(header.xyzt_units);
    const char* unit = std::array{
        "", "m", "mm", "um"}[code <= NIFTI_UNITS_MICRON ? static_cast<std::size_t>(code) : 0];
    return source_scene(input, {.content = std::move(image), .unit = unit}, notes);
}

/// The header's first field is its length, which tells its version and byte order.
Scene read(const Input& input, const ReadOptions& options, Progress& progress) {
    for (const std::endian order : {std::endian::little, std::endian::big}) {
        const std::size_t length = BinaryReader(input, input.head(4), order).read<std::uint32_t>();
        if (length == sizeof(nifti_1_header))
            return read_version<nifti_1_header>(input, order, options.crop, progress);
        if (length == sizeof(nifti_2_header))
            return read_version<nifti_2_header>(input, order, options.crop, progress);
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
            .read = read};
}

}  // namespace tomomesh
