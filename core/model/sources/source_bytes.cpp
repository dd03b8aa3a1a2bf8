#include <algorithm>

#include "tomomesh/base/bytes.hpp"
#include "tomomesh/base/errors.hpp"
#include "tomomesh/model/sources/source.hpp"

namespace tomomesh {
namespace {

constexpr const char* damaged_source =
    "the stored image, contour model or molecule is damaged. Open the original input again.";

void require_sound(bool condition) {
    if (!condition) throw InputError(damaged_source);
}

/// The byte layout of a source. It is part of the project file's format.
struct SourceLayout {
    static constexpr std::uint32_t version = 1;

    static void transfer(auto& archive, Is<double> auto& number) {
        archive.raw(&number, sizeof number);
        require_sound(!archive.reads || std::isfinite(number));
    }

    /// In this layout, a fixed-size array is also preceded by its size.
    template <std::ranges::range Array>
        requires requires { std::tuple_size<Array>::value; }
    static void transfer(auto& archive, Array& array) {
        archive.count(array.size());
        std::apply(archive, array);
    }

    static void transfer(auto& archive, Is<Vec3> auto& p) { archive(p.x, p.y, p.z); }

    static void transfer(auto& archive, Is<Atom> auto& atom) {
        archive(atom.position, atom.radius, atom.hetero);
    }

    static void transfer(auto& archive, Is<Molecule> auto& molecule) { archive(molecule.atoms); }

    static void transfer(auto& archive, Is<Ball> auto& ball) {
        archive(ball.centre, ball.radius);
        require_sound(ball.radius >= 0);
    }

    static void transfer(auto& archive, Is<Neuron> auto& neuron) {
        archive(neuron.segments);
        require_sound(!neuron.segments.empty());
    }

    static void transfer(auto& archive, Is<Contour> auto& contour) {
        archive(contour.points, contour.radii, contour.open);
        require_sound(contour.radii.empty() || contour.radii.size() == contour.points.size());
    }

    static void transfer(auto& archive, Is<ContourObject> auto& object) {
        archive(object.name, object.colour, object.kind, object.radius, object.contours,
                object.mesh_points, object.mesh_triangles);
        require_sound(object.kind >= ContourKind::closed && object.kind <= ContourKind::scattered);
        for (const TriangleIndices& t : object.mesh_triangles)
            require_sound(std::ranges::max(t) < object.mesh_points.size());
    }

    static void transfer(auto& archive, Is<ContourModel> auto& model) {
        archive(model.spacing, model.objects);
    }

    static void transfer(auto& archive, Is<Material> auto& material) {
        archive(material.name, material.colour);
    }

    static void transfer(auto& archive, Is<Image> auto& image) {
        auto& grid = image.grid;
        archive(grid.size, grid.origin, grid.steps, image.has_spacing, image.start);
        require_sound(std::ranges::min(grid.size) > 0 &&
                      std::ranges::max(grid.size) <= Grid::longest_side);
        require_sound(grid.voxel_volume() > 0);
        std::size_t type = image.voxels.index();
        archive(image.materials, type);
        if constexpr (!std::is_const_v<std::remove_reference_t<decltype(image)>>)
            hold_alternative(image.voxels, type);
        std::visit([&](auto& values) { transfer_voxels(archive, values, grid.count()); },
                   image.voxels);
    }

    static void transfer(auto& archive, Is<Source> auto& source) {
        std::uint32_t stored = version;
        archive(stored);
        require_sound(stored == version);
        archive(source.name, source.unit, source.content);
    }

    // Voxels are run-length encoded. A head byte n below 128 is followed by n + 1 literal values.
    // Any other head byte starts a run: its low 7 bits and the next byte give the length, and then
    // comes the value to repeat.
    static constexpr std::size_t longest_literal = 128;
    static constexpr std::size_t longest_run = 0x7FFF;

    template <class T>
    static void transfer_voxels(Archive<SourceLayout, false>& writer, const std::vector<T>& values,
                                std::size_t count) {
        for (std::size_t i = 0, end = 0; i < count; i = end) {
            end = run_end(values.data(), i, std::min(count, i + longest_run));
            if (end - i > 1) {
                writer.bytes +=
                    {static_cast<char>(128 + (end - i) / 256), static_cast<char>(end - i)};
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
    static void transfer_voxels(Archive<SourceLayout, true>& reader, std::vector<T>& values,
                                std::size_t count) {
        require_sound(count / longest_run <= reader.bytes.size());
        while (values.size() < count) {
            std::uint8_t head = 0;
            reader(head);
            if (head < longest_literal) {
                const std::size_t length = head + 1U;
                values.resize(values.size() + length);
                reader.raw(&values[values.size() - length], length * sizeof(T));
            } else {
                std::uint8_t low = 0;
                T value{};
                reader(low);
                reader.raw(&value, sizeof value);
                values.insert(values.end(), (head - longest_literal) * 256 + low, value);
            }
        }
        require_sound(values.size() == count);
        values.shrink_to_fit();
    }
};

}  // namespace

std::string serialise(const Source& source) {
    std::string bytes;
    put<SourceLayout>(bytes, source);
    return bytes;
}

Source deserialise_source(std::string_view bytes) {
    Source source;
    try {
        take<SourceLayout>(bytes, source);
    } catch (const std::out_of_range&) {
        throw InputError(damaged_source);
    }
    require_sound(bytes.empty());
    return source;
}

}  // namespace tomomesh
