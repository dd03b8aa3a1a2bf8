#include "tomomesh/rules/rule.hpp"

#include <fmt/format.h>
#include <fnmatch.h>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/base/tabulate.hpp"
#include "tomomesh/measure/wall_fields.hpp"

namespace tomomesh::rules {
namespace {

/// This limit on nesting is far more than anyone writes, and far less than would overflow the
/// stack.
constexpr int deepest_nesting = 50;

/// Only "*" is special, so that a name may hold any other sign.
bool matches_pattern(const std::string& pattern, const std::string& name) {
    std::string escaped;
    for (const char c : pattern) {
        if (c == '?' || c == '[' || c == '\\') escaped += '\\';
        escaped += c;
    }
    return !name.empty() && fnmatch(escaped.c_str(), name.c_str(), 0) == 0;
}

std::set<RegionId> regions_matching(const Legend& legend, const std::string& name) {
    std::set<RegionId> found;
    for (const auto& [id, region] : legend.regions) {
        if (legend.region_name(id) == name) return {id};
        if (matches_pattern(name, legend.region_name(id)) || matches_pattern(name, region.object))
            found.insert(id);
    }
    return found.empty() && name == "outside" ? std::set{outside} : found;
}

std::set<MarkerId> markers_matching(const Legend& legend, const std::string& name) {
    std::set<MarkerId> exact;
    std::set<MarkerId> found;
    const auto matches = [&](const std::string& other) { return matches_pattern(name, other); };
    for (const auto& [id, marker] : legend.markers) {
        if (legend.marker_name(id) == name || std::ranges::count(marker.groups, name) > 0)
            exact.insert(id);
        if (matches(legend.marker_name(id)) || std::ranges::any_of(marker.groups, matches))
            found.insert(id);
    }
    return exact.empty() ? found : exact;
}

template <class Mesh, class Cell>
double mean_at(const Field* field, const Mesh& mesh, Cell cell) {
    if (field == nullptr) return NAN;
    double sum = 0;
    for (const Vertex v : mesh.vertices(cell)) sum += field->values[v.index()];
    return sum / static_cast<double>(mesh.vertices(cell).size());
}

const Field* field_named(const std::vector<Field>& fields, const std::string& name) {
    const auto found = std::ranges::find(fields, name, &Field::name);
    return found == fields.end() ? nullptr : &*found;
}

/// Parses a rule by recursive descent over the grammar in rule.hpp.
class RuleParser {
public:
    RuleParser(Tokenizer& words, const Scene& scene, const Progress& progress)
        : words_(words), scene_(scene), progress_(progress) {}

    std::vector<Spot> spots;

    Rule expression(int depth) {
        std::vector<std::vector<Rule>> choices;
        do {
            auto& conditions = choices.emplace_back();
            do {
                conditions.push_back(factor(depth));
            } while (words_.take("and"));
        } while (words_.take("or"));
        return [choices = std::move(choices)](const Place& place) {
            return std::ranges::any_of(choices, [&](const std::vector<Rule>& conditions) {
                return std::ranges::all_of(conditions, [&](const Rule& r) { return r(place); });
            });
        };
    }

private:
    Rule factor(int depth) {
        if (depth > deepest_nesting) words_.fail("it is nested too deeply");
        if (words_.take("not")) return std::not_fn(factor(depth + 1));
        if (words_.take("(")) {
            Rule inner = expression(depth + 1);
            words_.expect(")");
            return inner;
        }
        if (words_.take("within")) return within(depth);
        if (words_.take("box")) return box();
        if (words_.take("ball")) return ball();
        if (words_.take("field")) return field();
        const Legend& legend = scene_.legend;
        if (words_.take("region"))
            return in_regions(regions_named(legend, words_.name("a region's name")));
        if (words_.take("marker")) {
            const std::string name = words_.name("a marker's name");
            const std::set<MarkerId> found = markers_matching(legend, name);
            return on_markers(found.empty() ? std::set{legend.find_marker(name)} : found);
        }
        if (!words_.take("inferred")) return bare_name();
        std::set<MarkerId> caps;
        for (const auto& [id, marker] : legend.markers) {
            if (marker.kind == MarkerKind::cap) caps.insert(id);
        }
        return on_markers(caps);
    }

    Rule bare_name() {
        const std::string name = words_.name("a condition");
        const std::set<RegionId> regions = regions_matching(scene_.legend, name);
        const std::set<MarkerId> markers = markers_matching(scene_.legend, name);
        if (regions.empty() != markers.empty())
            return regions.empty() ? on_markers(markers) : in_regions(regions);
        throw InputError(fmt::format(
            regions.empty()
                ? fmt::runtime("\"{}\" is not the name of a region or marker, nor one of the words "
                               "region, marker, box, ball, within, field, inferred and not. "
                               "`tomomesh info` lists the names.")
                : fmt::runtime("\"{}\" names both regions and markers. Put region or marker "
                               "before it."),
            name));
    }

    Rule in_regions(std::set<RegionId> ids) const {
        return [&surface = scene_.surface, ids = std::move(ids)](const Place& place) {
            if (!place.triangle) return ids.contains(place.region);
            const Wall& wall = surface.wall(place.triangle);
            return ids.contains(wall.front) || ids.contains(wall.back);
        };
    }

    Rule on_markers(std::set<MarkerId> ids) const {
        return [&scene = scene_, ids = std::move(ids)](const Place& place) {
            if (place.triangle) return ids.contains(scene.surface.wall(place.triangle).marker);
            return place.tet &&
                   std::ranges::any_of(scene.volume->faces(place.tet), [&](Triangle t) {
                       return ids.contains((*scene.volume)[t].marker);
                   });
        };
    }

    Rule within(int depth) {
        const double reach = words_.length();
        words_.expect("of");
        Rule inner = factor(depth + 1);
        auto walls = std::make_shared<const measure::WallIndex>(
            scene_.surface, chosen_walls(inner, scene_, progress_));
        return [reach, inner = std::move(inner), walls = std::move(walls)](const Place& place) {
            return inner(place) || walls->nearest(place.point, reach).has_value();
        };
    }

    Rule box() {
        const std::vector<double> n = words_.numbers(6);
        Box box;
        box.add(Vec3{n[0], n[1], n[2]});
        box.add(Vec3{n[3], n[4], n[5]});
        spots.push_back({box, 0});
        return [box](const Place& place) { return box.contains(place.point); };
    }

    Rule ball() {
        const std::vector<double> n = words_.numbers(4);
        if (n[3] <= 0) words_.fail("a ball is x,y,z,r, with a radius above 0");
        const Vec3 centre{n[0], n[1], n[2]};
        spots.push_back({{centre, centre}, n[3]});
        return [centre, radius = n[3]](const Place& place) {
            return distance(place.point, centre) <= radius;
        };
    }

    Rule field() {
        const std::string name = words_.name("a field's name");
        const bool above = words_.take(">");
        if (!above && !words_.take("<")) words_.refuse("< or >");
        const double limit = words_.numbers(1, true)[0];
        const std::vector<Field> all = measure::wall_fields(scene_);
        const Field* inside = field_named(scene_.volume_fields, name);
        if (field_named(all, name) == nullptr) {
            std::string known;
            for (const Field& other : all) known += " " + other.name;
            throw InputError(fmt::format("there is no field \"{}\". Measure it first{}{}.", name,
                                         known.empty() ? "" : ", or use one of:", known));
        }
        return [=, &scene = scene_, on_walls = *field_named(all, name)](const Place& place) {
            if (!place.triangle && !place.tet) return false;
            const double value = place.tet ? mean_at(inside, *scene.volume, place.tet)
                                           : mean_at(&on_walls, scene.surface, place.triangle);
            return above ? value > limit : value < limit;
        };
    }

    Tokenizer& words_;
    const Scene& scene_;
    const Progress& progress_;
};

}  // namespace

Rule read_rule(Tokenizer& words, const Scene& scene, const Progress& progress,
               std::vector<Spot>* spots) {
    RuleParser parser(words, scene, progress);
    Rule rule = parser.expression(0);
    words.expect_end();
    if (spots != nullptr) *spots = std::move(parser.spots);
    return rule;
}

Rule read_rule(const std::string& text, const std::string& flag, const Scene& scene,
               const Progress& progress) {
    Tokenizer words(text, flag, scene.unit);
    return read_rule(words, scene, progress);
}

measure::WallSet chosen_walls(const Rule& rule, const Scene& scene, const Progress& progress) {
    return tabulate<char>(scene.surface.index_bound<3>(), progress, [&](std::size_t i) {
        const Triangle t = scene.surface.at_index<3>(i);
        return t && rule({centroid(scene.surface.points(t)), t});
    });
}

std::vector<char> chosen_tets(const Rule& rule, const Scene& scene, const Progress& progress) {
    return tabulate<char>(scene.volume->index_bound<4>(), progress, [&](std::size_t i) {
        const Tet t = scene.volume->at_index<4>(i);
        return t && rule({centroid(scene.volume->points(t)), {}, t, (*scene.volume)[t].region});
    });
}

std::set<RegionId> regions_named(const Legend& legend, const std::string& name) {
    const std::set<RegionId> found = regions_matching(legend, name);
    return found.empty() ? std::set{legend.find_region(name)} : found;
}

}  // namespace tomomesh::rules
