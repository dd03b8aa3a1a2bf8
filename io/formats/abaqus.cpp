#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "tomomesh/io/format.hpp"
#include "tomomesh/io/mesh/draft.hpp"
#include "tomomesh/io/mesh/names/name_table.hpp"
#include "tomomesh/io/mesh/names/names.hpp"
#include "tomomesh/io/mesh/node_ids.hpp"
#include "tomomesh/io/mesh/writing/export.hpp"
#include "tomomesh/io/stream/limits.hpp"
#include "tomomesh/io/stream/text.hpp"
#include "tomomesh/io/units.hpp"

// Abaqus input files, after the Abaqus Keywords Reference Guide: *NODE, *ELEMENT, *ELSET and
// *SURFACE. Sets give the regions and markers.

namespace tomomesh::io {
namespace {

// Sets have only names. This comment, with a number after it, keeps that of the next one.
constexpr std::string_view abaqus_tag_comment = "** tag number";

/// A keyword line, such as "*ELEMENT, TYPE=C3D4". The keyword and the keys are in lower case.
struct AbaqusKeywordLine {
    std::string keyword;
    std::map<std::string, std::string> options;

    explicit AbaqusKeywordLine(std::string_view line) {
        for (bool first = true; !line.empty(); first = false) {
            std::size_t end = 0;
            for (bool quoted = false; end < line.size() && (quoted || line[end] != ','); ++end)
                quoted = quoted != (line[end] == '"');
            const std::string_view item = line.substr(0, end);
            const std::string key = lower_case(trimmed(item.substr(0, item.find('='))));
            std::string value(trimmed(item.substr(item.find('=') + 1)));
            std::erase(value, '"');
            (first ? keyword : options[key]) = first ? key : value;
            line.remove_prefix(std::min(line.size(), end + 1));
        }
    }
};

std::optional<CellType> abaqus_cell_type(const std::string& name) {
    static const std::map<std::int64_t, std::size_t> corners{{4, 4},  {5, 5},  {6, 6}, {8, 8},
                                                             {10, 4}, {15, 6}, {20, 8}};
    const auto size_after = [&](std::size_t at) {
        return parse_integer(name.substr(at, name.find_first_not_of("0123456789", at) - at))
            .value_or(0);
    };
    if (const std::size_t at = name.find("c3d"); at != std::string::npos) {
        const std::int64_t nodes = size_after(at + 3);
        if (!corners.contains(nodes)) return {};
        return CellType{3, corners.at(nodes), static_cast<std::size_t>(nodes)};
    }
    if (name == "stri65") return CellType{2, 3, 6};
    for (const std::string_view family :
         {"stri", "sfm3d", "s", "ds", "cps", "cpe", "m3d", "r3d", "dc2d"}) {
        const std::int64_t nodes = name.starts_with(family) ? size_after(family.size()) : 0;
        if (nodes == 3 || nodes == 6) return CellType{2, 3, static_cast<std::size_t>(nodes)};
        if (nodes == 4 || nodes == 8 || nodes == 9)
            return CellType{2, 4, static_cast<std::size_t>(nodes)};
    }
    return {};
}

/// Each cell takes the name of one set that holds it: the smallest *ELSET, or else its own block's.
class AbaqusReader {
public:
    AbaqusReader(const Input& input, Progress& progress)
        : scanner_(input, {.comment = "**", .separators = ",", .by_line = true}),
          draft_(scanner_, progress) {}

    Scene read() {
        scanner_.more();
        while (!scanner_.rest().empty()) read_keyword();
        assign_sets();
        for (const Element& element : elements_) {
            draft_.add_cell(element.type,
                            std::span(nodes_).subspan(element.first, element.type.nodes),
                            tag_of(element.set, element.type.dimension));
        }
        return draft_.finish();
    }

private:
    static constexpr std::size_t no_set = SIZE_MAX;

    struct Element {
        CellType type;
        std::size_t first;  // in nodes_
        std::size_t set;
    };

    struct Set {
        std::string name;
        std::vector<std::size_t> members{};
        bool is_block = false;
        std::array<std::int32_t, 2> tags{};  // as a marker and as a region
    };

    struct Placement {
        Vec3 shift{};
        Vec3 pivot{};
        Vec3 axis{};
        double angle = 0;
    };

    /// Moves to the next line, and returns whether it holds data.
    bool next_data() {
        scanner_.rest_of_line();
        const std::size_t from = scanner_.offset();
        const bool data = scanner_.more() && scanner_.rest()[0] != '*';
        if (!data) comments_ = scanner_.input().text().substr(from, scanner_.offset() - from);
        draft_.tick();
        return data;
    }

    /// Each part numbers its elements afresh, and only the numbers of the latest are known.
    bool may_be_of_an_earlier_part(const AbaqusKeywordLine& card) const {
        return parts_ > 1 && card.options.contains("instance");
    }

    void read_keyword() {
        if (scanner_.rest()[0] != '*')
            scanner_.unexpected(scanner_.word(), "a keyword such as *NODE");
        scanner_.seek(scanner_.offset());
        AbaqusKeywordLine card(scanner_.rest_of_line().substr(0, limits::word_bytes));
        if (card.keyword == "*node") return read_nodes();
        if (card.keyword == "*element") return read_elements(card);
        if (card.keyword == "*elset" && !may_be_of_an_earlier_part(card)) return read_set(card);
        if (card.keyword == "*surface") return read_surface(card);
        if (card.keyword == "*include")
            scanner_.fail("files named by *INCLUDE cannot be read", "Join the files into one.");
        if (card.keyword == "*part") {
            node_ids_ = element_ids_ = {};
            set_numbers_.clear();
            ++parts_;
        }
        if (card.keyword == "*part" || card.keyword == "*instance")
            first_point_ = draft_.points.size();
        if (card.keyword == "*part") part_ = lower_case(card.options["name"]);
        if (card.keyword == "*end part") part_points_[part_] = {first_point_, draft_.points.size()};
        if (card.keyword == "*instance") return read_instance(card);
        if (card.keyword == "*end instance") place_points({first_point_, draft_.points.size()});
        if (card.keyword == "*assembly" || card.keyword == "*end instance") nodes_restart_ = true;
        if (card.keyword == "*elset")
            draft_.note("sets_ignored",
                        "sets of the assembly were not read; those of its parts were");
        while (next_data()) {
        }
    }

    /// An instance is moved, and then turned about the line through two points. Its nodes are its
    /// part's, or else follow.
    void read_instance(AbaqusKeywordLine& card) {
        const std::string part = lower_case(card.options["part"]);
        const auto [first, end] = part_points_[part];
        if (first < end && !placed_.insert(part).second) {
            scanner_.fail(fmt::format("the part {} has a second instance, which cannot be read",
                                      excerpt(part)),
                          "Write the file without parts and assemblies.");
        }
        placement_ = {};
        if (next_data()) {
            placement_.shift = scanner_.point();
            if (next_data()) {
                placement_.pivot = scanner_.point();
                placement_.axis = normalized(scanner_.point() - placement_.pivot);
                placement_.angle = radians(scanner_.coordinate());
                if (next_data()) scanner_.unexpected(scanner_.word(), "*END INSTANCE");
            }
        }
        place_points({first, end});
    }

    void place_points(const std::array<std::size_t, 2>& range) {
        const auto& [shift, pivot, axis, angle] = placement_;
        for (std::size_t i = range[0]; i < range[1]; ++i) {
            draft_.tick();
            const Vec3 across = cross(axis, draft_.points[i] + shift - pivot);
            draft_.points[i] +=
                shift + std::sin(angle) * across + (1 - std::cos(angle)) * cross(axis, across);
        }
        first_point_ = draft_.points.size();
    }

    void read_nodes() {
        if (nodes_restart_) node_ids_ = {};
        nodes_restart_ = false;
        while (next_data()) {
            node_ids_.add(scanner_.integer("a node number"), draft_.points.size(), scanner_);
            draft_.points.push_back({scanner_.coordinate(), scanner_.coordinate(),
                                     scanner_.more_on_line() ? scanner_.coordinate() : 0});
            if (scanner_.more_on_line()) {
                scanner_.fail(
                    "there are more than three coordinates, so their commas are ambiguous",
                    "Save the file with decimal points.");
            }
        }
    }

    std::size_t set_named(const std::string& name) {
        const auto [found, is_new] = set_numbers_.try_emplace(lower_case(name), sets_.size());
        if (is_new) sets_.push_back({name});
        draft_.limit_labels(sets_.size());
        return found->second;
    }

    void read_elements(AbaqusKeywordLine& card) {
        const std::string name = lower_case(card.options["type"]);
        const std::optional<CellType> type = abaqus_cell_type(name);
        if (!type) {
            while (next_data())
                draft_.note("elements_left_out", "left out elements of type " + excerpt(name));
            return;
        }
        const std::size_t set =
            card.options.contains("elset") ? set_named(card.options["elset"]) : no_set;
        if (set != no_set) keep_number(sets_[set], type->dimension);
        while (next_data()) {
            const std::int64_t id = scanner_.integer("an element number");
            if (!element_ids_.add(id, elements_.size()))
                scanner_.fail(fmt::format("element {} is defined twice", id));
            if (set != no_set) sets_[set].members.push_back(elements_.size());
            elements_.push_back({*type, nodes_.size(), set});
            for (std::size_t k = 0; k < type->nodes; ++k) {
                // Only a line that ends in a comma goes on.
                if (!scanner_.more_on_line() &&
                    trimmed(scanner_.input().text().substr(0, scanner_.offset())).ends_with(','))
                    scanner_.more();
                nodes_.push_back(node_ids_.at(scanner_.integer("a node number"), scanner_));
            }
        }
    }

    void keep_number(Set& set, int dimension) {
        set.is_block = true;
        const std::size_t at = comments_.find(abaqus_tag_comment);
        if (at == std::string_view::npos) return;
        Scanner comment(scanner_.input(), comments_.substr(at + abaqus_tag_comment.size()));
        const auto tag = static_cast<std::int32_t>(comment.integer("a tag number", 1, INT32_MAX));
        if (taken_.insert({dimension, tag}).second) set.tags[dimension == 3 ? 1 : 0] = tag;
    }

    /// The elements that a number or the name of a set stands for.
    std::vector<std::size_t> members_of(std::string_view word) {
        std::vector<std::size_t> members;
        if (const auto id = parse_integer(word)) {
            if (const auto element = element_ids_.find(*id)) members.push_back(*element);
        } else if (const auto set = set_numbers_.find(lower_case(word));
                   set != set_numbers_.end()) {
            members = sets_[set->second].members;
        }
        count_work(members.size());
        return members;
    }

    /// Ranges and sets of sets could make a small file ask for any amount of work.
    void count_work(std::size_t work) {
        work_ += work;
        if (work_ > limits::labels + limits::nesting * elements_.size())
            scanner_.fail("elements are in more sets than the limit");
    }

    void read_set(AbaqusKeywordLine& card) {
        const std::size_t set = set_named(card.options["elset"]);
        while (next_data()) {
            while (scanner_.more_on_line() && !card.options.contains("generate")) {
                for (const std::size_t member : members_of(scanner_.word()))
                    sets_[set].members.push_back(member);
            }
            if (!card.options.contains("generate")) continue;
            const std::int64_t first = scanner_.integer("an element number", 0, INT32_MAX);
            const std::int64_t last = scanner_.integer("an element number", first, INT32_MAX);
            const std::int64_t step =
                scanner_.more_on_line() ? scanner_.integer("a step", 1, INT32_MAX) : 1;
            count_work(static_cast<std::size_t>((last - first) / step + 1));
            for (std::int64_t id = first; id <= last; id += step) {
                if (const auto element = element_ids_.find(id))
                    sets_[set].members.push_back(*element);
            }
        }
        // Abaqus makes sets of its own to define surfaces; they are no regions.
        sets_[set].is_block = sets_[set].is_block || card.options.contains("internal") ||
                              sets_[set].name.starts_with('_');
    }

    void read_surface(AbaqusKeywordLine& card) {
        constexpr std::array<std::array<std::size_t, 3>, 4> faces{
            {{0, 2, 1}, {0, 1, 3}, {1, 2, 3}, {2, 0, 3}}};
        const std::size_t set = set_named(card.options["name"]);
        while (next_data()) {
            const std::vector<std::size_t> members = members_of(scanner_.word());
            const std::string side = lower_case(scanner_.word());
            const bool of_tet = side.size() == 2 && side >= "s1" && side <= "s4";
            for (const std::size_t member : members) {
                const Element solid = elements_[member];
                if (!of_tet || solid.type.dimension != 3 || solid.type.corners != 4) {
                    draft_.note("surface_ignored",
                                "only surfaces made of the faces of tetrahedra were read");
                    continue;
                }
                elements_.push_back({{2, 3}, nodes_.size(), set});
                work_ += limits::nesting;  // so that a face does not raise the limit
                for (const std::size_t k : faces[static_cast<std::size_t>(side[1] - '1')])
                    nodes_.push_back(nodes_[solid.first + k]);
            }
        }
    }

    void assign_sets() {
        std::vector<const Set*> by_size;
        for (const Set& set : sets_) {
            if (!set.is_block) by_size.push_back(&set);
        }
        std::ranges::stable_sort(by_size, std::greater(),
                                 [](const Set* set) { return set->members.size(); });
        std::set<std::size_t> solid_blocks;
        std::size_t solids = 0;
        for (const Element& element : elements_) {
            if (element.type.dimension < 3) continue;
            solid_blocks.insert(element.set);
            ++solids;
        }
        for (const Set* set : by_size) {
            if (solid_blocks.size() > 1 && set->members.size() >= solids)
                continue;  // a set of everything
            for (const std::size_t member : set->members)
                elements_[member].set = static_cast<std::size_t>(set - sets_.data());
        }
    }

    std::int32_t tag_of(std::size_t number, int dimension) {
        if (number == no_set) return 0;
        Set& set = sets_[number];
        const std::size_t kind = dimension == 3 ? 1 : 0;
        std::int32_t& tag = set.tags[kind];
        while (tag == 0) {
            if (taken_.insert({dimension, ++last_tags_[kind]}).second) tag = last_tags_[kind];
        }
        std::string& name =
            dimension == 3 ? draft_.legend.regions[tag].name : draft_.legend.markers[tag].name;
        if (name.empty()) name = set.name;
        return tag;
    }

    Scanner scanner_;
    Draft draft_;
    std::string_view comments_;  // those before the current keyword
    std::string part_;
    std::size_t first_point_ = 0;  // of the part or instance that is being read
    std::map<std::string, std::array<std::size_t, 2>> part_points_;  // the first, and past the last
    std::set<std::string> placed_;
    Placement placement_;
    std::size_t parts_ = 0;
    bool nodes_restart_ = false;  // the assembly numbers its own nodes, such as reference points
    NodeIds node_ids_;
    NodeIds element_ids_;
    std::vector<std::uint32_t> nodes_;
    std::vector<Element> elements_;
    std::vector<Set> sets_;
    std::map<std::string, std::size_t> set_numbers_;
    std::size_t work_ = 0;
    std::set<std::pair<int, std::int32_t>> taken_;
    std::array<std::int32_t, 2> last_tags_{};
};

Scene read_abaqus(const Input& input, const ReadOptions&, Progress& progress) {
    return AbaqusReader(input, progress).read();
}

/// CalculiX reads the first 20 characters of a number, so an exponent must end within them.
std::string abaqus_number(double number) {
    constexpr std::size_t longest = 20;
    std::string text = fmt::format("{}", number);
    for (int digits = 15; text.size() > longest && text.find('e') != std::string::npos; --digits)
        text = fmt::format("{:.{}e}", number, digits - 1);
    return text;
}

/// STEPS takes groups only from the *ELEMENT line, so each region and marker is one block.
void write_abaqus(const Scene& scene, Output& output) {
    const TetList list = *scene.volume.list();
    const bool linear = list.tet_edge_nodes.empty();
    constexpr std::size_t longest_name = 70;  // Abaqus allows 80, and a number may be appended
    WrittenNames names(scene.legend,
                       {.identifier = true, .ignores_case = true, .longest = longest_name});
    OutputFile& file = output.open();
    file.write("*HEADING\ntomomesh\n*NODE\n");
    for (std::size_t i = 0; i < list.points.size(); ++i) {
        const Vec3& p = list.points[i];
        file.print("{}, {}, {}, {}\n", i + 1, abaqus_number(p.x), abaqus_number(p.y),
                   abaqus_number(p.z));
    }
    std::size_t number = 0;
    for (const int dimension : {3, 2}) {
        const bool solid = dimension == 3;
        const char* type = solid ? (linear ? "C3D4" : "C3D10") : (linear ? "STRI3" : "STRI65");
        for (const auto& [tag, cells] : blocks_of(cell_tags(list, dimension))) {
            file.print("{} {}\n*ELEMENT, TYPE={}, ELSET={}\n", abaqus_tag_comment, tag, type,
                       names.tag(dimension, tag));
            for (const std::size_t cell : cells) {
                file.print("{}", ++number);
                CellNodes(list, dimension, cell).write(file, 1, ", ");
                file.write("\n");
            }
        }
    }
    write_unit_comment(scene, file, "** ");
    write_name_table(scene, names, output);
    if (!linear)
        output.note("second_order_unread",
                    "Abaqus reads second-order elements, but STEPS skips them");
}

}  // namespace

Format abaqus_format() {
    return {.name = "Abaqus",
            .extensions = {".inp"},
            .kind = FormatKind::volume,
            .read = read_abaqus,
            .write = write_abaqus,
            .keeps = {.markers = true, .second_order = true}};
}

}  // namespace tomomesh::io
