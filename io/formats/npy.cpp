#include <nlohmann/json.hpp>

#include "tomomesh/io/format.hpp"
#include "tomomesh/io/imaging/array_image.hpp"
#include "tomomesh/io/imaging/source_scene.hpp"
#include "tomomesh/io/stream/limits.hpp"
#include "tomomesh/io/stream/text.hpp"

// One array in NumPy's NPY format, versions 1 to 3.

namespace tomomesh::io {
namespace {

bool is_npy(const Input& input) {
    return input.head(6) == "\x93NUMPY";
}

/// The header is a dictionary in Python's syntax. Returns what follows this key and its colon.
std::string_view npy_value(const Input& input, std::string_view header, const std::string& key) {
    const std::size_t colon = header.find(':', header.find(key));
    if (colon == std::string_view::npos) input.fail("its header lacks the key " + key);
    return trimmed(header.substr(colon + 1));
}

ArrayShape npy_shape(const Input& input, std::string_view value) {
    std::string list(value.substr(0, value.find(')')));
    std::erase(list, 'L');  // Python 2 marked its long integers
    nlohmann::json counts = nlohmann::json::array();
    for (const double count : numbers_in(list)) {
        const bool is_count =
            count >= 0 && count < limits::whole_number && count == std::floor(count);
        counts.push_back(is_count ? nlohmann::json(static_cast<std::size_t>(count))
                                  : nlohmann::json());
    }
    return array_shape(input, counts);
}

Scene read_npy(const Input& input, const ReadOptions& options, Progress& progress) {
    if (!is_npy(input)) input.fail_at_byte(0, "this is not the start of a NumPy array");
    BinaryReader reader(input, input.head(limits::mebibyte), std::endian::little);
    const bool is_first_version = reader.take(8)[6] == 1;
    const std::string_view header =
        reader.take(is_first_version ? reader.read<std::uint16_t>() : reader.read<std::uint32_t>());
    std::string_view name = npy_value(input, header, "descr");
    if (name.find_first_of("'\"") == 0) name = name.substr(1, name.find(name[0], 1) - 1);
    const Scalar type = array_scalar(input, name);
    const ArrayShape shape = npy_shape(input, npy_value(input, header, "shape"));
    const ArrayImage image = describe_array(input, shape, nlohmann::json::object());
    const double promised = element_count(shape) * static_cast<double>(size_of(type));
    if (promised > limits::file_bytes)
        input.fail("the header promises more voxels than a file can hold", cut_short);
    const std::string_view bytes =
        promised_bytes(input, reader.offset(), static_cast<std::size_t>(promised));

    ArrayShape order;
    if (npy_value(input, header, "fortran_order").starts_with("True")) {
        for (std::size_t n = shape.size(); n-- > 0;) order.push_back(n);
    }
    const std::array strides = image.in_space(strides_of(shape, size_of(type), order));
    const std::endian endian = name.starts_with('>') ? std::endian::big : std::endian::little;
    std::vector<Finding> notes;
    if (image.has_channels) notes.push_back(first_channel_note());
    ImageBuilder builder(input, {image.size, type}, options.crop);
    read_chunks(builder, {image.size[0], image.size[1], 1}, 0, notes, progress,
                [&](const VoxelBlock& section) {
                    builder.add_block({section.first, section.size, strides, endian},
                                      &bytes[section.first[2] * strides[2]]);
                    return true;
                });
    Image voxels = builder.finish({}, notes);
    return source_scene(input, {.content = std::move(voxels)}, notes);
}

}  // namespace

Format npy_format() {
    return {.name = "NumPy array",
            .extensions = {".npy"},
            .kind = FormatKind::source,
            .recognises = is_npy,
            .read = read_npy};
}

}  // namespace tomomesh::io
