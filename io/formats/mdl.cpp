#include <fmt/core.h>

#include <algorithm>

#include "tomomesh/io/format.hpp"
#include "tomomesh/io/mcell/mdl_writer.hpp"
#include "tomomesh/io/mesh/names/groups.hpp"
#include "tomomesh/io/stream/limits.hpp"
#include "tomomesh/io/stream/text.hpp"

// The geometry in MCell's Model Description Language, after the MCell Quick Reference Guide.

namespace tomomesh::io {
namespace {

/// Reads the POLYGON_LIST objects of an MCell model, and passes over the rest of it.
class MdlReader {
public:
    MdlReader(const Input& input, Progress& progress)
        : scanner_(input, {.comment = "//", .punctuation = "{}[],=/\"", .block_comments = true}),
          draft_(scanner_, progress),
          groups_(draft_) {}

    Scene read() {
        std::size_t depth = 0;
        for (std::string_view name; scanner_.more();) {
            const std::string_view word = scanner_.word();
            draft_.tick();
            if (word == "POLYGON_LIST") {
                read_object(name);
            } else if (word == "BOX" || word == "INCLUDE_FILE" || word == "VOXEL_LIST") {
                draft_.note("statement_ignored", fmt::format("{} was not read", word));
            } else if (word == "TRANSLATE" || word == "SCALE" || word == "ROTATE") {
                draft_.note("placement_ignored",
                            "TRANSLATE, SCALE and ROTATE were ignored, so objects lie where they "
                            "are defined");
            } else {
                follow_nesting(word, depth);
            }
            name = word;
        }
        if (depth > 0) scanner_.unexpected({}, "\"}\"");
        groups_.mark();
        draft_.unit = mdl_unit;
        return draft_.finish();
    }

private:
    void follow_nesting(std::string_view word, std::size_t& depth) {
        if (word == "\"")
            scanner_.seek(scanner_.offset() +
                          std::min(scanner_.rest().find('"'), scanner_.rest().size()) + 1);
        if (word == "}" && depth-- == 0) scanner_.fail("this brace closes nothing");
        if (word == "{" && ++depth > limits::nesting) {
            scanner_.fail(fmt::format("braces nest deeper than the limit of {}", limits::nesting));
        }
    }

    Vec3 read_vector() {
        Vec3 v;
        for (std::size_t axis = 0; axis < 3; ++axis) {
            scanner_.expect(axis == 0 ? "[" : ",");
            v[axis] = scanner_.coordinate();
        }
        if (scanner_.accept(",")) {
            scanner_.fail("there are more than three numbers, so their commas are ambiguous",
                          "Save the file with decimal points.");
        }
        scanner_.expect("]");
        return v;
    }

    void read_object(std::string_view name) {
        const Wall wall{.back = draft_.add_object(name)};
        first_point_ = draft_.points.size();
        for (const char* word : {"{", "VERTEX_LIST", "{"}) scanner_.expect(word);
        while (!scanner_.accept("}")) {
            draft_.tick();
            if (scanner_.accept("NORMAL")) {
                read_vector();
            } else {
                draft_.points.push_back(read_vector());
            }
        }
        elements_.clear();
        for (const char* word : {"ELEMENT_CONNECTIONS", "{"}) scanner_.expect(word);
        while (!scanner_.accept("}")) read_element();
        members_.clear();
        removed_.assign(elements_.size(), 0);
        while (!scanner_.accept("}")) read_statement();

        std::vector<std::size_t> polygon(elements_.size());
        for (std::size_t i = 0; i < elements_.size(); ++i) {
            polygon[i] = draft_.walls.size();
            if (removed_[i] == 0) draft_.add_polygon(elements_[i], wall);
        }
        for (const auto& [group, element] : members_) {
            if (removed_[element] == 0) groups_.add(polygon[element], group);
        }
    }

    void read_element() {
        TriangleIndices& corners = elements_.emplace_back();
        for (std::size_t k = 0; k < 3; ++k) {
            scanner_.expect(k == 0 ? "[" : ",");
            corners[k] = static_cast<std::uint32_t>(
                first_point_ + scanner_.vertex(draft_.points.size() - first_point_));
        }
        scanner_.expect("]");
        draft_.tick();
    }

    void read_statement() {
        const std::string_view word = scanner_.word();
        if (word == "DEFINE_SURFACE_REGIONS") {
            scanner_.expect("{");
            while (!scanner_.accept("}")) read_region();
        } else if (word == "REMOVE_ELEMENTS") {
            const std::vector<char> chosen = read_choice();
            std::ranges::transform(chosen, removed_, removed_.begin(), std::bit_or<char>());
        } else if (word == "TRANSLATE" || word == "SCALE" || word == "ROTATE") {
            transform(word);
        } else {
            scanner_.unexpected(word, "DEFINE_SURFACE_REGIONS or \"}\"");
        }
    }

    void transform(std::string_view how) {
        scanner_.expect("=");
        const Vec3 v =
            scanner_.peek() == "[" ? read_vector() : scanner_.coordinate() * Vec3{1, 1, 1};
        const double angle =
            how == "ROTATE" && scanner_.accept(",") ? radians(scanner_.coordinate()) : 0;
        const Vec3 axis = normalized(v);
        for (Vec3& p : std::span(draft_.points).subspan(first_point_)) {
            draft_.tick();
            if (how == "TRANSLATE") p += v;
            if (how == "SCALE") p = {p.x * v.x, p.y * v.y, p.z * v.z};
            if (how == "ROTATE") {
                p = std::cos(angle) * p + std::sin(angle) * cross(axis, p) +
                    (1 - std::cos(angle)) * dot(axis, p) * axis;
            }
            if (!is_coordinate(norm(p))) scanner_.fail(coordinate_fault(norm(p)));
        }
    }

    void read_region() {
        const std::size_t group = groups_.group(std::string(scanner_.word()));
        const std::vector<char> chosen = read_choice();
        for (std::size_t i = 0; i < chosen.size(); ++i) {
            if (chosen[i] != 0) members_.emplace_back(group, i);
        }
        if (members_.size() > limits::nesting * chosen.size())
            scanner_.fail("faces are in more groups than the limit");
    }

    /// Reads a block of element lists. Other statements in it, such as molecules, are passed over.
    std::vector<char> read_choice() {
        std::vector<char> chosen(elements_.size());
        scanner_.expect("{");
        bool first = true;
        for (std::size_t depth = 1; depth > 0;) {
            const std::string_view word = scanner_.word();
            if (word.empty()) scanner_.unexpected(word, "\"}\"");
            const bool excludes = word == "EXCLUDE_ELEMENTS";
            if (excludes || word == "ELEMENT_LIST" || word == "INCLUDE_ELEMENTS") {
                if (excludes && first) std::ranges::fill(chosen, 1);
                read_list(chosen, excludes ? 0 : 1);
                first = false;
            } else if (word == "INCLUDE_REGION" || word == "EXCLUDE_REGION") {
                scanner_.fail("regions that are made of other regions are not read",
                              "List their elements instead.");
            }
            follow_nesting(word, depth);
        }
        return chosen;
    }

    void read_list(std::vector<char>& chosen, char value) {
        const auto last = static_cast<std::int64_t>(chosen.size()) - 1;
        for (const char* word : {"=", "["}) scanner_.expect(word);
        if (scanner_.accept("]")) return;
        do {
            const bool all = scanner_.accept("ALL_ELEMENTS");
            const std::int64_t from = all ? 0 : scanner_.integer("an element number", 0, last);
            std::int64_t to = all ? last : from;
            if (!all && scanner_.accept("TO"))
                to = scanner_.integer("an element number", from, last);
            std::fill(chosen.begin() + from, chosen.begin() + to + 1, value);
            draft_.tick();
        } while (scanner_.accept(","));
        scanner_.expect("]");
    }

    Scanner scanner_;
    Draft draft_;
    FaceGroups groups_;

    // Of the object that is being read.
    std::size_t first_point_ = 0;
    std::vector<TriangleIndices> elements_;
    std::vector<char> removed_;
    std::vector<std::pair<std::size_t, std::size_t>> members_;  // a group and an element
};

Scene read_mdl(const Input& input, const ReadOptions&, Progress& progress) {
    return MdlReader(input, progress).read();
}

}  // namespace

Format mdl_format() {
    return {.name = "MCell MDL",
            .extensions = {".mdl"},
            .kind = FormatKind::surface,
            .read = read_mdl,
            .write = [](const Scene& scene, Output& output) { write_mdl(scene, output); },
            .keeps = {.markers = true}};
}

}  // namespace tomomesh::io
