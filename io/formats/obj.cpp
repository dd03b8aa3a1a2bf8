#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "tomomesh/io/format.hpp"
#include "tomomesh/io/mesh/names/groups.hpp"
#include "tomomesh/io/mesh/names/name_table.hpp"
#include "tomomesh/io/mesh/names/names.hpp"
#include "tomomesh/io/mesh/welder.hpp"
#include "tomomesh/io/mesh/writing/bodies.hpp"
#include "tomomesh/io/stream/limits.hpp"
#include "tomomesh/io/stream/output.hpp"
#include "tomomesh/io/stream/text.hpp"
#include "tomomesh/io/units.hpp"

// The polygons, objects, groups and materials of Wavefront's Object Files (.obj), Appendix B1 of
// the Advanced Visualizer manual.

namespace tomomesh::io {
namespace {

// Without this line, a group that covers a whole object would be taken as just its label.
constexpr std::string_view groups_are_markers = "# Each group is a boundary marker.";

bool is_obj_placeholder(std::string_view name) {
    return name.empty() || name == "default" || name == "(null)" || name == "off";
}

/// What the `o`, `g` or `usemtl` lines have said of each polygon. Number 0 has no name.
struct ObjLabels {
    std::vector<std::string> names{""};
    std::map<std::string, std::uint32_t> numbers{{"", 0}};
    std::vector<std::uint32_t> of_polygon;
    std::uint32_t current = 0;

    void set(const std::string& name) {
        const auto [found, is_new] =
            numbers.try_emplace(is_obj_placeholder(name) ? "" : name, names.size());
        if (is_new) names.push_back(name);
        current = found->second;
    }

    bool any() const {
        return std::ranges::any_of(of_polygon, [](std::uint32_t i) { return i != 0; });
    }
};

/// Whether no two groups meet along their boundaries, as the patches of one surface do.
bool are_separate_bodies(const ObjLabels& groups, const Draft& draft) {
    std::vector<Vec3> distinct;
    Welder welder(distinct);
    std::vector<std::array<std::uint32_t, 3>> edges;  // the two ends, then the group
    for (std::size_t i = 0; i < groups.of_polygon.size(); ++i) {
        std::uint32_t from = welder.add(draft.points[draft.polygon(i).back()]);
        for (const std::uint32_t corner : draft.polygon(i)) {
            const std::uint32_t to = welder.add(draft.points[corner]);
            edges.push_back({std::min(from, to), std::max(from, to), groups.of_polygon[i]});
            from = to;
        }
    }
    std::ranges::sort(edges);
    const std::array<std::uint32_t, 3>* boundary = nullptr;
    for (std::size_t i = 0; i < edges.size(); ++i) {
        const auto& edge = edges[i];
        if ((i > 0 && edge == edges[i - 1]) || (i + 1 < edges.size() && edge == edges[i + 1]))
            continue;
        if (boundary != nullptr && (*boundary)[0] == edge[0] && (*boundary)[1] == edge[1])
            return false;
        boundary = &edge;
    }
    return true;
}

class ObjReader {
public:
    ObjReader(const Input& input, Progress& progress)
        : scanner_(input, {.comment = "#", .by_line = true, .continuation = true}),
          draft_(scanner_, progress) {}

    Scene read() {
        bool has_line = scanner_.more();
        while (has_line) {
            read_line();
            has_line = scanner_.next_line();
        }
        if (highest_ > draft_.points.size()) {
            scanner_.seek(highest_at_);
            scanner_.fail(
                vertex_fault(static_cast<std::int64_t>(highest_), draft_.points.size(), 1));
        }
        const bool all_groups = scanner_.input().opening_contains(groups_are_markers);
        if (!objects_.any() && groups_.any() && are_separate_bodies(groups_, draft_)) {
            std::swap(objects_, groups_);
        }
        assign_objects();
        FaceGroups markers(draft_);
        add_groups(groups_, true, all_groups, markers);
        add_groups(materials_, false, false, markers);
        markers.mark();
        return draft_.finish();
    }

private:
    void read_line() {
        const std::string_view keyword = scanner_.word();
        const auto is = [&](std::string_view word) { return equal_ignoring_case(keyword, word); };
        draft_.tick();
        if (is("v")) {
            draft_.points.push_back(scanner_.point());
        } else if (is("f") || is("fo")) {
            read_face();
        } else if (is("o")) {
            read_name(objects_);
            if (draft_.walls.size() > faces_before_group_) groups_.current = 0;
        } else if (is("g")) {
            read_name(groups_);
            faces_before_group_ = draft_.walls.size();
        } else if (is("usemtl")) {
            read_name(materials_);
        } else if (is("l") || is("p")) {
            draft_.add_polygon({}, {});
        } else if (is("surf") || is("curv")) {
            draft_.note("curves_left_out", "left out free-form curves and surfaces");
        } else if (!is("vn") && !is("vt")) {
            check_keyword(keyword);
        }
    }

    /// Exporters add statements of their own, but anything else shows a damaged or foreign file.
    void check_keyword(std::string_view keyword) const {
        const std::string word = lower_case(keyword);
        const bool lost_blank =
            word.size() > 1 && (word[0] == 'v' || word[0] == 'f') && word[1] <= '9';
        if (word[0] < 'a' || lost_blank ||
            word.find_first_not_of("abcdefghijklmnopqrstuvwxyz_0123456789") != std::string::npos) {
            scanner_.unexpected(keyword, "an OBJ statement such as v or f");
        }
    }

    void read_name(ObjLabels& labels) {
        std::string name;
        const auto append = [&](std::string_view word) {
            name.append(name.empty() ? "" : " ").append(word);
            if (name.size() > limits::word_bytes)
                scanner_.fail("the name is longer than the limit");
        };
        std::string_view rest = scanner_.rest();
        while (scanner_.more_on_line()) {
            append(scanner_.word());
            rest = scanner_.rest();
        }
        // "cell #1" and "cell #2" are two names, not one with comments.
        const std::string_view comment =
            trimmed(rest.substr(0, rest.size() - scanner_.rest().size()));
        if (comment.starts_with('#') && comment.find_first_of("0123456789") == 1)
            append(comment.substr(0, comment.find_first_of(" \t")));
        labels.set(name);
        draft_.limit_labels(labels.names.size());
    }

    void read_face() {
        corners_.clear();
        while (corners_.size() < 3 || scanner_.more_on_line()) {
            const std::string_view word = scanner_.word();
            if (word.empty() && !corners_.empty() && !trimmed(scanner_.rest()).empty()) break;
            const auto number = parse_integer(word.substr(0, word.find('/')));
            if (!number) scanner_.unexpected(word, "a vertex index");
            corners_.push_back(corner(*number));
            if (corners_.size() > limits::polygon_corners) break;
        }
        draft_.add_polygon(corners_, {});
        for (ObjLabels* labels : {&objects_, &groups_, &materials_}) {
            labels->of_polygon.resize(draft_.walls.size(), labels->current);
        }
    }

    /// Negative numbers count back from the latest vertex. Positive ones may look ahead.
    std::uint32_t corner(std::int64_t number) {
        const auto size = static_cast<std::int64_t>(draft_.points.size());
        if (number == 0 || number < -size)
            scanner_.fail(vertex_fault(number, draft_.points.size(), 1));
        if (number < 0) return static_cast<std::uint32_t>(size + number);
        if (static_cast<std::size_t>(number) > highest_) {
            highest_ = static_cast<std::size_t>(number);
            highest_at_ = scanner_.offset();
        }
        return static_cast<std::uint32_t>(number - 1);
    }

    void assign_objects() {
        std::vector<RegionId> regions(objects_.names.size(), outside);
        for (std::size_t i = 0; i < draft_.walls.size(); ++i) {
            const std::uint32_t object = objects_.of_polygon[i];
            if (regions[object] == outside)
                regions[object] = draft_.add_object(objects_.names[object]);
            draft_.walls[i].back = regions[object];
        }
    }

    /// Takes the labels as groups in each object that has more than one of them.
    void add_groups(const ObjLabels& labels, bool one_per_word, bool everywhere,
                    FaceGroups& markers) {
        std::map<RegionId, std::uint32_t> first;
        std::set<RegionId> divided;
        if (!labels.any()) return;
        for (std::size_t i = 0; i < draft_.walls.size(); ++i) {
            const RegionId object = draft_.walls[i].back;
            const std::uint32_t label = labels.of_polygon[i];
            if (first.try_emplace(object, label).first->second != label) divided.insert(object);
        }
        std::vector<std::vector<std::size_t>> groups(labels.names.size());
        for (std::size_t label = 1; label < groups.size(); ++label) {
            for (std::string_view rest = labels.names[label]; !rest.empty();) {
                const std::string word(rest.substr(0, one_per_word ? rest.find(' ') : rest.size()));
                if (!is_obj_placeholder(word)) groups[label].push_back(markers.group(word));
                rest.remove_prefix(std::min(rest.size(), word.size() + 1));
            }
        }
        for (std::size_t i = 0; i < draft_.walls.size(); ++i) {
            if (!everywhere && !divided.contains(draft_.walls[i].back)) continue;
            for (const std::size_t group : groups[labels.of_polygon[i]]) markers.add(i, group);
        }
    }

    Scanner scanner_;
    Draft draft_;
    ObjLabels objects_;
    ObjLabels groups_;
    ObjLabels materials_;
    std::vector<std::uint32_t> corners_;
    std::size_t faces_before_group_ = 0;
    std::size_t highest_ = 0;
    std::size_t highest_at_ = 0;
};

Scene read_obj(const Input& input, const ReadOptions&, Progress& progress) {
    return ObjReader(input, progress).read();
}

void write_obj(const Scene& scene, Output& output) {
    WrittenNames names(scene.legend, {.forbidden = " #\\", .is_reserved = is_obj_placeholder});
    OutputFile& file = output.open();
    if (!scene.legend.markers.empty()) file.print("{}\n", groups_are_markers);
    std::size_t first = 1;
    MarkerId marker = unmarked;
    for (const auto& [name, list] : bodies_of(scene)) {
        file.print("o {}\n", names.object(name));
        for (const Vec3& p : list.points) file.print("v {} {} {}\n", p.x, p.y, p.z);
        for (std::size_t i = 0; i < list.size(); ++i) {
            if (list.walls[i].marker != marker || (i == 0 && marker != unmarked)) {
                marker = list.walls[i].marker;
                file.write(marker == unmarked ? "g default" : "g");
                if (marker != unmarked) {
                    for (const std::string& group : groups_of(scene.legend, marker)) {
                        file.print(" {}", names.group(group));
                    }
                }
                file.write("\n");
            }
            const auto [a, b, c] = list.triangles[i];
            file.print("f {} {} {}\n", first + a, first + b, first + c);
        }
        first += list.points.size();
    }
    write_unit_comment(scene, file, "# ");
    write_name_table(scene, names, output);
}

}  // namespace

Format obj_format() {
    return {.name = "Wavefront OBJ",
            .extensions = {".obj"},
            .kind = FormatKind::surface,
            .read = read_obj,
            .write = write_obj,
            .keeps = {.markers = true}};
}

}  // namespace tomomesh::io
