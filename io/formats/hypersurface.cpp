#include <fmt/core.h>

#include "tomomesh/io/format.hpp"
#include "tomomesh/io/imaging/amira_header.hpp"
#include "tomomesh/io/stream/binary.hpp"
#include "tomomesh/io/stream/text.hpp"
#include "tomomesh/model/lists.hpp"

namespace tomomesh {
namespace {

bool is_hypersurface(const Input& input) {
    return input.head(14) == "# HyperSurface";
}

class Reader {
public:
    explicit Reader(const Input& input) : input_(input), scanner_(input, amira_syntax) {
        binary_ = scanner_.rest_of_line().find("BINARY") != std::string_view::npos;
    }

    Scene read(Progress& progress) {
        read_header();
        read_points();
        // Branching points and curves follow from the patches.
        const std::size_t patches = scanner_.rest().find("Patches");
        if (patches == std::string_view::npos) input_.fail("the surface has no patches", cut_short);
        scanner_.seek(scanner_.offset() + patches);
        scanner_.expect("Patches");
        for (std::size_t left = scanner_.count("patches"); left > 0; --left) {
            progress.update(scanner_.fraction());
            read_patch();
        }
        if (list_.size() == 0) input_.fail("the surface has no triangles");
        scene_.surface = build_surface(list_, &scene_.notes);
        return std::move(scene_);
    }

private:
    void read_header() {
        for (std::string_view word = scanner_.word(); word != "Vertices"; word = scanner_.word()) {
            if (word.empty()) scanner_.unexpected(word, "\"Vertices\"");
            if (!scanner_.accept("{")) continue;
            const AmiraEntry block = read_amira_block(scanner_);
            if (word == "Parameters") scene_.unit = amira_unit(block);
            for (const AmiraEntry& entry :
                 (word == "Materials" ? block : block["Materials"]).entries) {
                const Material material = amira_material(entry);
                colours_[material.name] = material.colour;
            }
        }
    }

    /// The binary data that follow a count's line. The scanner moves past them.
    BinaryReader take_triples(std::size_t count) {
        scanner_.finish_line();
        BinaryReader reader(input_, input_.text(), std::endian::big);
        reader.seek(scanner_.offset());
        scanner_.seek(scanner_.offset() + 12 * count);
        return reader;
    }

    void read_points() {
        list_.points.resize(scanner_.count("vertices", binary_ ? 12 : 6));
        if (!binary_) {
            for (Vec3& p : list_.points) p = scanner_.point();
            return;
        }
        BinaryReader reader = take_triples(list_.points.size());
        for (Vec3& p : list_.points) {
            for (std::size_t axis = 0; axis < 3; ++axis) p[axis] = reader.coordinate(Scalar::f32);
        }
    }

    RegionId region_named(const std::string& name) {
        const std::string word = lower_case(name);
        if (word == "exterior" || word == "outside" || word == "background") return outside;
        const auto [known, is_new] =
            regions_.try_emplace(name, static_cast<RegionId>(regions_.size() + 1));
        if (is_new) scene_.legend.regions[known->second] = {name, name, colours_[name]};
        return known->second;
    }

    void read_patch() {
        scanner_.expect("{");
        Wall wall;
        for (std::string_view word = scanner_.word(); word != "Triangles"; word = scanner_.word()) {
            if (word.empty() || word == "}") scanner_.unexpected(word, "\"Triangles\"");
            if (word == "InnerRegion") wall.back = region_named(read_amira_word(scanner_));
            if (word == "OuterRegion") wall.front = region_named(read_amira_word(scanner_));
            if (word == "BoundaryID" || word == "BoundaryId") {
                wall.marker = std::max(unmarked, static_cast<MarkerId>(scanner_.integer(
                                                     "a boundary's number", INT32_MIN, INT32_MAX)));
            }
        }
        if (wall.marker != unmarked)
            scene_.legend.markers[wall.marker] = {fmt::format("boundary_{}", wall.marker)};
        if (wall.front == outside && wall.back == outside)
            wall.back = region_named(to_utf8(input_.stem()) + "_patch");
        read_triangles(wall);
        scanner_.expect("}");
    }

    void read_triangles(const Wall& wall) {
        const std::size_t count = scanner_.count("triangles", binary_ ? 12 : 6);
        std::optional<BinaryReader> reader;
        if (binary_) reader = take_triples(count);
        const std::size_t points = list_.points.size();
        const auto corner = [&] {
            if (!reader) return scanner_.vertex(points, 1);
            const auto number = reader->read<std::int32_t>();
            if (number < 1 || static_cast<std::size_t>(number) > points)
                reader->fail(vertex_fault(number, points, 1));
            return static_cast<std::uint32_t>(number - 1);
        };
        for (std::size_t i = 0; i < count; ++i) {
            const TriangleIndices t{corner(), corner(), corner()};
            if (wall.back == outside) {
                list_.add({t[0], t[2], t[1]}, wall.turned());
            } else {
                list_.add(t, wall);
            }
        }
    }

    const Input& input_;
    Scanner scanner_;
    bool binary_ = false;
    std::map<std::string, std::optional<Rgb>> colours_;
    std::map<std::string, RegionId> regions_;
    TriangleList list_;
    Scene scene_;
};

Scene read(const Input& input, const ReadOptions&, Progress& progress) {
    if (!is_hypersurface(input))
        input.fail_at_byte(0, "this is not the start of an Amira HyperSurface");
    return Reader(input).read(progress);
}

}  // namespace

Format hypersurface_format() {
    return {.name = "Amira HyperSurface",
            .extensions = {".surf"},
            .recognises = is_hypersurface,
            .read = read};
}

}  // namespace tomomesh
