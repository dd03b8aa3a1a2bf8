#include "tomomesh/modelling/scatter.hpp"

#include <fmt/core.h>

#include <random>

#include "tomomesh/geometry/distance.hpp"
#include "tomomesh/geometry/exact/predicates.hpp"
#include "tomomesh/geometry/search/crossings.hpp"
#include "tomomesh/measure/wall_index.hpp"
#include "tomomesh/model/legend_adder.hpp"

namespace tomomesh::modelling {
namespace {

/// Decides where there is room for one more copy.
class Room {
public:
    Room(const Surface& surface, const Body& body, const ScatterOptions& options)
        : options_(options),
          body_(body.walls),
          body_tree_(index_triangles(body_.points, body_.triangles)),
          body_surface_(build_surface(body_)),
          body_index_(body_surface_, measure::all_walls(body_surface_)),
          walls_(flatten(surface)),
          wall_tree_(index_triangles(walls_.points, walls_.triangles)),
          wall_index_(surface, measure::all_walls(surface)) {
        constexpr double usual_gap = 0.1;  // of the radius: room for tetrahedra of a fair shape
        for (const Vec3& p : body_.points) radius_ = std::max(radius_, norm(p));
        gap_ = options.gap > 0 ? options.gap : usual_gap * radius_;
        if (body_index_.region_at({}) != outside) core_ = body_index_.distance_to({});
    }

    /// Whether the options allow a copy's centre here.
    bool allows(const Vec3& centre) const {
        const RegionId region = wall_index_.region_at(centre);
        return (options_.hosts.empty() || options_.hosts.contains(region)) &&
               (!options_.allows || options_.allows(centre, region));
    }

    /// Places a copy, if there is room.
    std::optional<Placement> take(const Motion& motion) {
        const Vec3& centre = motion.shift;
        const double reach = radius_ + gap_;
        if (core_ > 0 && wall_index_.nearest(centre, core_ + gap_)) return {};
        const std::vector<const Motion*> neighbours = copies_near(centre);
        for (const Motion* other : neighbours) {
            if (core_ > 0 && distance(other->shift, centre) < 2 * core_ + gap_) return {};
        }
        if (wall_tree_.any(Box{centre, centre}.padded(reach),
                           [&](std::uint32_t i) { return touches(motion, walls_.points_of(i)); }))
            return {};
        for (const Motion* other : neighbours) {
            for (std::size_t i = 0; i < body_.size(); ++i) {
                const auto [a, b, c] = body_.points_of(i);
                if (touches(motion, {(*other)(a), (*other)(b), (*other)(c)})) return {};
            }
        }
        // A body need not contain its own centre, so the host region is looked up at a point of its
        // wall.
        const RegionId host = wall_index_.region_at(motion(body_.points.front()));
        if (!options_.hosts.empty() && !options_.hosts.contains(host)) return {};
        copies_[cell_of(centre)].push_back(motion);
        return Placement{motion, host};
    }

private:
    using Cell = std::array<double, 3>;

    double spacing() const { return 2 * radius_ + gap_; }

    Cell cell_of(const Vec3& p) const {
        return {std::floor(p.x / spacing()), std::floor(p.y / spacing()),
                std::floor(p.z / spacing())};
    }

    std::vector<const Motion*> copies_near(const Vec3& centre) const {
        constexpr std::array steps{-1.0, 0.0, 1.0};
        const Cell own = cell_of(centre);
        std::vector<const Motion*> near;
        for (std::size_t i = 0; i < 27; ++i) {
            const auto cell = copies_.find(
                {own[0] + steps[i % 3], own[1] + steps[i / 3 % 3], own[2] + steps[i / 9]});
            if (cell == copies_.end()) continue;
            for (const Motion& other : cell->second) {
                if (distance(other.shift, centre) < spacing()) near.push_back(&other);
            }
        }
        return near;
    }

    /// Whether a triangle lies within the gap of a copy, or inside the copy.
    bool touches(const Motion& copy, const TrianglePoints& triangle) const {
        const double reach = radius_ + gap_;
        if (squared_distance(copy.shift, triangle) > reach * reach) return false;
        const TrianglePoints own{copy.undo(triangle[0]), copy.undo(triangle[1]),
                                 copy.undo(triangle[2])};
        const auto is_near = [&](const TrianglePoints& a, const TrianglePoints& b) {
            return std::ranges::any_of(
                a, [&](const Vec3& p) { return squared_distance(p, b) < gap_ * gap_; });
        };
        return body_index_.region_at(own[0]) != outside ||
               body_tree_.any(bounds(own).padded(gap_), [&](std::uint32_t i) {
                   const TrianglePoints other = body_.points_of(i);
                   return is_near(own, other) || is_near(other, own) ||
                          triangles_cross({0, 1, 2}, own, {3, 4, 5}, other);
               });
    }

    const ScatterOptions& options_;
    const TriangleList& body_;
    BoxTree body_tree_;
    Surface body_surface_;
    measure::WallIndex body_index_;
    TriangleList walls_;
    BoxTree wall_tree_;
    measure::WallIndex wall_index_;
    double radius_ = 0;  // the radius of a ball that contains the body
    double core_ = 0;    // the radius of a ball inside the body
    double gap_ = 0;
    std::map<Cell, std::vector<Motion>> copies_;
};

/// A random number from 0 to 1. The standard distributions are avoided, since their results differ
/// between libraries.
double uniform(std::mt19937_64& random) {
    constexpr int digits = 53;  // of a double
    return std::ldexp(static_cast<double>(random() >> (64 - digits)), -digits);
}

}  // namespace

std::vector<Placement> place_at_random(const Surface& surface, const Layout& layout,
                                       const Body& body, std::size_t count, std::uint64_t seed,
                                       const ScatterOptions& options, Progress& progress) {
    // Limits on failed draws in a row. So many strays (centres that the options forbid) show that
    // no place is allowed. So many contacts (copies without room) show that the space is full.
    constexpr std::size_t most_strays = 2'000'000;
    constexpr std::size_t most_contacts = 20'000;
    progress.begin("Scattering");
    Room room(surface, body, options);
    const Box box = layout.box_of(options.hosts);
    std::mt19937_64 random(seed);
    std::vector<Placement> placed;
    std::size_t strays = 0;
    std::size_t contacts = 0;
    while (placed.size() < count && strays < most_strays && contacts < most_contacts) {
        progress.update(static_cast<double>(placed.size()) / static_cast<double>(count));
        Vec3 centre;
        for (std::size_t axis = 0; axis < 3; ++axis)
            centre[axis] = std::lerp(box.low[axis], box.high[axis], uniform(random));
        if (!room.allows(centre)) {
            ++strays;
            continue;
        }
        // Euler angles give uniform rotations if the outer two angles, and the sine of the middle
        // angle, are uniform.
        Motion motion =
            rotation({360 * uniform(random), degrees(std::asin(2 * uniform(random) - 1)),
                      360 * uniform(random)});
        motion.shift = centre;
        const std::optional<Placement> placement = room.take(motion);
        if (placement) placed.push_back(*placement);
        strays = 0;
        contacts = placement ? 0 : contacts + 1;
    }
    return placed;
}

std::vector<std::optional<Placement>> place_at(const Surface& surface, const Body& body,
                                               const std::vector<Motion>& places,
                                               const ScatterOptions& options, Progress& progress) {
    progress.begin("Scattering");
    Room room(surface, body, options);
    std::vector<std::optional<Placement>> placed;
    placed.reserve(places.size());
    for (const Motion& motion : places) {
        progress.update(static_cast<double>(placed.size()) / static_cast<double>(places.size()));
        placed.push_back(room.allows(motion.shift) ? room.take(motion) : std::nullopt);
    }
    return placed;
}

void move_to_room(const Surface& surface, Body& body, Progress& progress) {
    // The grid has this many steps to either side of the centre, and spans twice the surface's
    // bounding box.
    constexpr int steps = 6;
    const Vec3 start = body.centre();
    const Box bounds = surface.bounds();
    std::vector<Vec3> places;
    for (int x = -steps; x <= steps; ++x) {
        for (int y = -steps; y <= steps; ++y) {
            for (int z = -steps; z <= steps; ++z) {
                const Vec3 size = bounds.size();
                places.push_back(bounds.centre() +
                                 Vec3{x * size.x, y * size.y, z * size.z} / steps);
            }
        }
    }
    std::ranges::stable_sort(places, {}, [&](const Vec3& p) { return distance(p, start); });
    body.move({.shift = -start});
    const ScatterOptions anywhere;
    Room room(surface, body, anywhere);
    const auto found = std::ranges::find_if(places, [&](const Vec3& place) {
        progress.check();
        return room.take({.shift = place}).has_value();
    });
    body.move({.shift = found != places.end() ? *found : start});
}

void add_copies(Surface& surface, Legend& legend, const Body& body,
                const std::vector<Placement>& placements, const std::string& name) {
    // `enter_body` is called once, for the markers and the base names. Each copy then gets its own
    // region numbers.
    Body model = body;
    Legend names{{}, std::move(legend.markers)};
    enter_body(model, names, name);
    legend.markers = std::move(names.markers);
    std::set<std::string> taken;
    for (const auto& row : legend.regions) taken.insert(legend.region_name(row.first));
    LegendAdder adder(legend.regions);
    int number = 0;
    for (const Placement& placement : placements) {
        const auto is_taken = [&](const auto& row) {
            return taken.contains(fmt::format("{}_{}", row.second.name, number));
        };
        ++number;
        while (std::ranges::any_of(names.regions, is_taken)) ++number;
        std::map<RegionId, RegionId> regions{{outside, placement.host}};
        for (auto [id, region] : names.regions) {
            region.name += fmt::format("_{}", number);
            regions[id] = adder.add(region);
        }
        std::vector<Vertex> vertices;
        vertices.reserve(model.walls.points.size());
        for (const Vec3& p : model.walls.points)
            vertices.push_back(surface.add_vertex({placement.motion(p)}));
        for (std::size_t i = 0; i < model.walls.size(); ++i) {
            const auto& [a, b, c] = model.walls.triangles[i];
            const Wall& wall = model.walls.walls[i];
            surface.add_triangle({vertices[a], vertices[b], vertices[c]},
                                 {regions[wall.front], regions[wall.back], wall.marker});
        }
    }
}

}  // namespace tomomesh::modelling
