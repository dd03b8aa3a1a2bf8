#include <algorithm>
#include <bit>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/model/source.hpp"

// Each `transfer` lists a type's members once, for both writing and reading.

namespace tomomesh {
namespace {

static_assert(std::endian::native == std::endian::little && sizeof(std::size_t) == 8,
              "numbers are stored as they lie in memory");

constexpr std::uint32_t layout_version = 1;

void require(bool condition) {
    if (!condition) throw InputError("the stored image, contour model or molecule is damaged");
}

struct Writer {
    static constexpr bool reads = false;
    std::string bytes;

    void raw(const void* data, std::size_t size) {
        bytes.append(static_cast<const char*>(data), size);
    }
};

struct Reader {
    static constexpr bool reads = true;
    std::string_view bytes;

    void raw(void* data, std::size_t size) {
        require(size <= bytes.size());
        std::memcpy(data, bytes.data(), size);
        bytes.remove_prefix(size);
    }
};

template <class T, class Plain>
concept Is = std::is_same_v<std::remove_const_t<T>, Plain>;

template <class Archive, class... Members>
void transfer_all(Archive& archive, Members&... members) {
    (transfer(archive, members), ...);
}

template <class Archive, class T>
    requires std::is_arithmetic_v<T> || std::is_enum_v<T>
void transfer(Archive& archive, T& number) {
    if constexpr (Archive::reads && std::is_same_v<T, bool>) {
        std::uint8_t byte = 0;
        archive.raw(&byte, 1);
        number = byte != 0;
    } else {
        archive.raw(&number, sizeof number);
        if constexpr (Archive::reads && std::is_floating_point_v<T>) require(std::isfinite(number));
    }
}

/// Strings, vectors and arrays.
template <class Archive, class List>
    requires std::ranges::contiguous_range<List>
void transfer(Archive& archive, List& list) {
    std::size_t size = list.size();
    transfer(archive, size);
    if constexpr (Archive::reads) {
        require(size <= archive.bytes.size());
        if constexpr (requires { list.resize(size); }) list.resize(size);
    }
    for (auto& item : list) transfer(archive, item);
}

void transfer(auto& archive, Is<Vec3> auto& p) {
    transfer_all(archive, p.x, p.y, p.z);
}

template <class Archive>
void transfer(Archive& archive, Is<std::optional<Rgb>> auto& colour) {
    bool present = colour.has_value();
    transfer(archive, present);
    if (!present) return;
    if constexpr (Archive::reads) colour.emplace();
    transfer(archive, *colour);
}

void transfer(auto& archive, Is<Atom> auto& atom) {
    transfer_all(archive, atom.position, atom.radius, atom.hetero);
}

void transfer(auto& archive, Is<Molecule> auto& molecule) {
    transfer(archive, molecule.atoms);
}

void transfer(auto& archive, Is<Ball> auto& ball) {
    transfer_all(archive, ball.centre, ball.radius);
    require(ball.radius >= 0);
}

void transfer(auto& archive, Is<Neuron> auto& neuron) {
    transfer(archive, neuron.segments);
    require(!neuron.segments.empty());
}

void transfer(auto& archive, Is<Contour> auto& contour) {
    transfer_all(archive, contour.points, contour.radii, contour.open);
    require(contour.radii.empty() || contour.radii.size() == contour.points.size());
}

void transfer(auto& archive, Is<ContourObject> auto& object) {
    transfer_all(archive, object.name, object.colour, object.kind, object.radius, object.contours,
                 object.mesh_points, object.mesh_triangles);
    require(object.kind >= ContourKind::closed && object.kind <= ContourKind::scattered);
    for (const TriangleIndices& t : object.mesh_triangles) {
        require(std::ranges::max(t) < object.mesh_points.size());
    }
}

void transfer(auto& archive, Is<ContourModel> auto& model) {
    transfer_all(archive, model.spacing, model.objects);
}

/// Makes the variant hold its alternative of this number.
template <std::size_t I = 0, class Variant>
void choose(Variant& variant, std::size_t index) {
    require(index < std::variant_size_v<Variant>);
    if constexpr (I < std::variant_size_v<Variant>) {
        if (index != I) return choose<I + 1>(variant, index);
        variant.template emplace<I>();
    }
}

template <class Archive, class Variant>
void transfer_choice(Archive& archive, Variant& variant) {
    std::size_t index = variant.index();
    transfer(archive, index);
    if constexpr (Archive::reads) choose(variant, index);
}

// A byte below 128 is followed by that many values and one more. Any other byte is followed by a
// second, which completes a length of 15 bits, and by the value to repeat.
constexpr std::size_t longest_literal = 128;
constexpr std::size_t longest_run = 0x7FFF;

template <class T>
void transfer_voxels(Writer& writer, const std::vector<T>& values, std::size_t count) {
    for (std::size_t i = 0, end = 0; i < count; i = end) {
        end = run_end(values.data(), i, std::min(count, i + longest_run));
        if (end - i > 1) {
            writer.bytes += {static_cast<char>(128 + (end - i) / 256), static_cast<char>(end - i)};
            writer.raw(&values[i], sizeof(T));
            continue;
        }
        const std::size_t limit = std::min(count, i + longest_literal);
        while (end < limit && (end + 1 == count || values[end] != values[end + 1])) ++end;
        writer.bytes += static_cast<char>(end - i - 1);
        writer.raw(&values[i], (end - i) * sizeof(T));
    }
}

template <class T>
void transfer_voxels(Reader& reader, std::vector<T>& values, std::size_t count) {
    require(count / longest_run <= reader.bytes.size());
    while (values.size() < count) {
        std::uint8_t head = 0;
        transfer(reader, head);
        if (head < longest_literal) {
            const std::size_t length = head + 1U;
            values.resize(values.size() + length);
            reader.raw(&values[values.size() - length], length * sizeof(T));
        } else {
            std::uint8_t low = 0;
            T value{};
            transfer(reader, low);
            reader.raw(&value, sizeof value);
            values.insert(values.end(), (head - longest_literal) * 256 + low, value);
        }
    }
    require(values.size() == count);
    values.shrink_to_fit();
}

void transfer_materials(Writer& writer, const std::map<RegionId, Material>& materials) {
    const std::size_t count = materials.size();
    transfer(writer, count);
    for (const auto& [label, material] : materials) {
        transfer_all(writer, label, material.name, material.colour);
    }
}

void transfer_materials(Reader& reader, std::map<RegionId, Material>& materials) {
    std::size_t count = 0;
    transfer(reader, count);
    for (std::size_t i = 0; i < count; ++i) {
        RegionId label = 0;
        transfer(reader, label);
        transfer_all(reader, materials[label].name, materials[label].colour);
    }
}

void transfer(auto& archive, Is<Image> auto& image) {
    auto& grid = image.grid;
    transfer_all(archive, grid.size, grid.origin, grid.steps, image.has_spacing, image.start);
    require(std::ranges::min(grid.size) > 0 && std::ranges::max(grid.size) <= Grid::longest_side);
    require(grid.voxel_volume() > 0);
    transfer_materials(archive, image.materials);
    transfer_choice(archive, image.voxels);
    std::visit([&](auto& values) { transfer_voxels(archive, values, grid.count()); }, image.voxels);
}

void transfer(auto& archive, Is<Source> auto& source) {
    std::uint32_t version = layout_version;
    transfer(archive, version);
    require(version == layout_version);
    transfer_all(archive, source.name, source.unit);
    transfer_choice(archive, source.content);
    std::visit([&](auto& content) { transfer(archive, content); }, source.content);
}

}  // namespace

std::string serialise(const Source& source) {
    Writer writer;
    transfer(writer, source);
    return std::move(writer.bytes);
}

Source deserialise_source(std::string_view bytes) {
    Reader reader{bytes};
    Source source;
    transfer(reader, source);
    require(reader.bytes.empty());
    return source;
}

}  // namespace tomomesh
