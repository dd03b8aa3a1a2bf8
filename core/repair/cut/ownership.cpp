#include "tomomesh/repair/cut/ownership.hpp"

#include <fmt/core.h>

#include <set>

#include "tomomesh/base/disjoint_sets.hpp"

namespace tomomesh::repair {
namespace {

using CellId = std::uint32_t;
using WindingNumbers = std::map<RegionId, int>;  // without zeros

/// An enclosed space with less than this share of a body's volume is a flaw, not a compartment.
constexpr double least_compartment = 1e-3;

/// Volumes that differ by less than this share count as equal, since the order of summing can cause
/// such a difference.
constexpr double volume_rounding = 1e-9;

// Limits for parts that are given to a neighbour, since they would only force tiny or flat
// tetrahedra. Lengths are multiples of h, and a part's size is the cube root of its volume.
// A film is any part thinner than this.
constexpr double film_thickness = 1e-5;
// A speck is any part smaller than this, unless it was a region before.
constexpr double speck_size = 0.05;
// An offcut is a part left by cutting that has less than `offcut_share` of its body's volume, and
// is either thinner than `offcut_thickness` or smaller than h.
constexpr double offcut_share = 0.05;
constexpr double offcut_thickness = 0.1;

/// A fragment that has absorbed another is judged again in the next round, for at most this many
/// rounds.
constexpr int absorb_rounds = 4;

struct CellShape {
    double volume = 0;
    Vec3 point;
    bool placed = false;
    bool cut = false;
};

/// All triangles between two cells.
struct CellBorder {
    double area = 0;
    WindingNumbers step;  // the change on going from the lower-numbered cell to the higher
    std::set<RegionId> bodies;
};

class CellAssignment {
public:
    CellAssignment(const Partition& partition, Bodies& bodies)
        : bodies_(bodies), shapes_(partition.cells.count), holders_(shapes_.size()) {
        for (const Triangle t : partition.surface.all<3>()) measure(partition, t);
        find_windings();
        for (RegionId id = 1, count = static_cast<RegionId>(bodies.all.size()); id < count; ++id) {
            if (bodies[id].kind == BodyKind::walled) find_compartments(id);
        }
        for (std::vector<RegionId>& holders : holders_) merge(holders);
    }

    Ownership choose_owners() {
        std::map<RegionId, double> sizes;
        for (CellId c = 1; c < shapes_.size(); ++c) {
            for (const RegionId id : holders_[c]) sizes[id] += shapes_[c].volume;
        }
        const auto is_box = [&](RegionId id) { return bodies_[id].kind == BodyKind::box; };
        const auto box = std::ranges::find(bodies_.all, BodyKind::box, &BodyInfo::kind);
        Ownership result{std::vector<RegionId>(shapes_.size(), outside), {}};
        for (CellId c = 1; c < shapes_.size(); ++c) {
            if (box != bodies_.all.end() && std::ranges::none_of(holders_[c], is_box)) continue;
            RegionId& owner = result.owners[c];
            for (const RegionId id : holders_[c]) {
                if (owner == outside || is_box(owner) ||
                    (!is_box(id) && sizes[id] < (1 - volume_rounding) * sizes[owner]))
                    owner = id;
            }
        }
        // The volume that the first body holds and the second body owns.
        std::map<std::pair<RegionId, RegionId>, double> taken;
        for (CellId c = 1; c < shapes_.size(); ++c) {
            for (const RegionId id : holders_[c])
                taken[{id, result.owners[c]}] += shapes_[c].volume;
        }
        for (const auto& [pair, volume] : std::map(taken)) {
            const auto [from, by] = pair;
            const bool nested =
                by != outside && by != from && volume >= (1 - volume_rounding) * taken[{by, by}];
            result.volumes[from] += nested ? 0 : volume;
        }
        return result;
    }

    /// Where septa divide a connected part of a body, the largest subpart stays with the body. Each
    /// other subpart becomes a new body, unless it is below `least_compartment`.
    void divide_by_septa(Ownership& ownership, const Legend& legend,
                         std::vector<Finding>& findings) {
        std::vector<RegionId>& owners = ownership.owners;
        DisjointSets whole_parts = parts(owners);
        DisjointSets subparts(owners.size());
        for (const auto& [cells, border] : borders_) {
            if (owners[cells.first] == owners[cells.second] && !is_septum(border))
                subparts.join(cells.first, cells.second);
        }
        std::map<CellId, std::map<CellId, double>> volumes;  // of each subpart of each part
        for (CellId c = 1; c < owners.size(); ++c) {
            if (owners[c] != outside && bodies_[owners[c]].kind != BodyKind::box)
                volumes[whole_parts.find(c)][subparts.find(c)] += shapes_[c].volume;
        }
        std::map<CellId, RegionId> new_owners;
        for (const auto& [whole, sizes] : volumes) {
            const RegionId owner = owners[whole];
            const auto largest =
                std::ranges::max_element(sizes, {}, [](const auto& row) { return row.second; });
            for (const auto& [subpart, volume] : sizes) {
                if (subpart == largest->first || volume < least_compartment * largest->second)
                    continue;
                const RegionId new_owner = add_part_of(owner);
                new_owners[subpart] = new_owner;
                ownership.volumes[new_owner] = volume;
                ownership.volumes[owner] -= volume;
                findings.push_back({"body_divided",
                                    fmt::format("a septum divides a region of volume {:.4g} off {}",
                                                volume, legend.region_name(bodies_[owner].object)),
                                    1, shapes_[subpart].point});
            }
        }
        for (CellId c = 1; c < owners.size(); ++c) {
            if (new_owners.contains(subparts.find(c))) owners[c] = new_owners[subparts.find(c)];
        }
    }

    void absorb_fragments(Ownership& ownership, double detail, std::vector<Finding>& findings) {
        std::vector<RegionId>& owners = ownership.owners;
        for (int round = 0; round < absorb_rounds; ++round) {
            DisjointSets sets = parts(owners);
            std::map<CellId, Part> all;
            for (CellId c = 0; c < shapes_.size(); ++c) {
                Part& part = all[sets.find(c)];
                part.volume += shapes_[c].volume;
                part.cut = part.cut || shapes_[c].cut;
                part.cells.push_back(c);
            }
            for (const auto& [cells, border] : borders_) {
                const CellId a = sets.find(cells.first);
                const CellId b = sets.find(cells.second);
                if (a == b) continue;
                all[b].neighbours[a] += border.area;
                all[a].neighbours[b] = all[b].neighbours[a];
            }
            std::set<CellId> settled{0};  // the unbounded cell, and what has grown in this round
            const std::size_t before = findings.size();
            for (const auto& [first, part] : all) {
                // The limits follow the finest of the bodies around the part, since among finely
                // meshed bodies even a small part may be real.
                double scale = bodies_[owners[first]].scale;
                for (const auto& neighbour : part.neighbours)
                    scale = std::min(scale, bodies_[owners[neighbour.first]].scale);
                if (settled.contains(first) || part.neighbours.empty() ||
                    !is_fragment(part, ownership.volumes[owners[first]], owners[first],
                                 scale * detail))
                    continue;
                const CellId receiver =
                    std::ranges::max_element(part.neighbours, {}, [](const auto& n) {
                        return n.second;
                    })->first;
                const char* verb = owners[first] == outside ? "filled a void" : "dropped a speck";
                findings.push_back({owners[first] == outside ? "void_filled" : "speck_dropped",
                                    fmt::format("{} of volume {:.3g}", verb, std::abs(part.volume)),
                                    1, shapes_[first].point});
                for (const CellId c : part.cells) owners[c] = owners[receiver];
                settled.insert(receiver);
            }
            if (findings.size() == before) return;
        }
    }

    void divide_box(std::vector<RegionId>& owners) {
        DisjointSets sets = parts(owners);
        std::map<CellId, RegionId> spaces;
        for (CellId c = 1; c < owners.size(); ++c) {
            if (bodies_[owners[c]].kind != BodyKind::box) continue;
            const auto [place, is_new] = spaces.try_emplace(sets.find(c));
            if (is_new) place->second = bodies_.add({});
            owners[c] = place->second;
        }
    }

private:
    /// Connected cells of one owner.
    struct Part {
        double volume = 0;
        bool cut = false;
        std::vector<CellId> cells;
        std::map<CellId, double> neighbours;  // with the area of each border
    };

    RegionId add_part_of(RegionId id) {
        return bodies_.add({.object = bodies_[id].object,
                            .merged_into = bodies_[id].merged_into,
                            .scale = bodies_[id].scale});
    }

    /// Replaces each body that has a `merged_into` by that body, which is listed only once.
    void merge(std::vector<RegionId>& holders) const {
        std::set<RegionId> targets;
        std::erase_if(holders, [&](RegionId id) {
            if (bodies_[id].merged_into != outside) targets.insert(bodies_[id].merged_into);
            return bodies_[id].merged_into != outside;
        });
        holders.insert(holders.end(), targets.begin(), targets.end());
    }

    bool is_septum(const CellBorder& border) const {
        return std::ranges::any_of(
            border.bodies, [&](RegionId id) { return bodies_[id].role == SheetRole::septum; });
    }

    bool is_fragment(const Part& part, double whole, RegionId owner, double detail) const {
        double area = 0;
        for (const auto& neighbour : part.neighbours) area += neighbour.second;
        const double thickness = 2 * part.volume / area;
        const double size = std::cbrt(part.volume);
        if (thickness < film_thickness * detail ||
            (size < speck_size * detail && !bodies_[owner].is_region))
            return true;
        const bool leftover = owner == outside || bodies_[owner].kind == BodyKind::box ||
                              part.volume < offcut_share * whole;
        return part.cut && leftover && (size < detail || thickness < offcut_thickness * detail);
    }

    DisjointSets parts(const std::vector<RegionId>& owners) const {
        DisjointSets sets(owners.size());
        for (const auto& [cells, border] : borders_) {
            if (owners[cells.first] == owners[cells.second]) sets.join(cells.first, cells.second);
        }
        return sets;
    }

    void measure(const Partition& partition, Triangle t) {
        const auto [front, back] = partition.cells.sides[t.index()];
        if (front == back) return;
        const TrianglePoints p = partition.surface.points(t);
        const bool cut = partition.cut[t.index()] != 0;
        for (const CellId c : {front, back}) {
            CellShape& shape = shapes_[c];
            if (!std::exchange(shape.placed, true)) shape.point = p[0];
            shape.volume += (c == back ? 1 : -1) * dot(area_normal(p), p[0] - shape.point) / 6;
            shape.cut = shape.cut || cut;
        }
        const auto [place, is_new] = borders_.try_emplace(std::minmax(front, back));
        CellBorder& border = place->second;
        border.area += area(p);

        for (const Claim& claim : partition.facets.claims_of(t.index())) {
            border.bodies.insert(claim.body);
            const BodyKind kind = bodies_[claim.body].kind;
            if (!is_new || kind == BodyKind::sheet || kind == BodyKind::walled) continue;
            border.step[claim.body] += (front < back) != claim.reversed ? 1 : -1;
        }
    }

    void find_windings() {
        std::vector<std::vector<std::pair<CellId, const CellBorder*>>> neighbours(shapes_.size());
        for (const auto& [cells, border] : borders_) {
            neighbours[cells.first].emplace_back(cells.second, &border);
            neighbours[cells.second].emplace_back(cells.first, &border);
        }
        std::vector<std::optional<WindingNumbers>> windings(shapes_.size());
        windings[0].emplace();
        std::vector<CellId> queue{0};
        for (std::size_t i = 0; i < queue.size(); ++i) {
            const CellId from = queue[i];
            for (const auto& [to, border] : neighbours[from]) {
                if (windings[to]) continue;
                WindingNumbers& here = windings[to].emplace(*windings[from]);
                for (const auto& [id, step] : border->step) here[id] += from < to ? step : -step;
                std::erase_if(here, [](const auto& entry) { return entry.second == 0; });
                for (const auto& [id, winding] : here) {
                    if (winding > 0 || bodies_[id].kind != BodyKind::offset)
                        holders_[to].push_back(id);
                }
                queue.push_back(to);
            }
        }
    }

    /// Finds the spaces that a walled body encloses by itself. Each large space becomes a body of
    /// its own, and a tiny space joins the neighbour with which it shares the most area.
    void find_compartments(RegionId id) {
        DisjointSets subparts(shapes_.size());
        for (const auto& [cells, border] : borders_) {
            if (!border.bodies.contains(id)) subparts.join(cells.first, cells.second);
        }
        std::map<CellId, double> volumes;
        double total = 0;
        for (CellId c = 1; c < shapes_.size(); ++c) {
            if (subparts.find(c) == 0) continue;
            volumes[subparts.find(c)] += shapes_[c].volume;
            total += shapes_[c].volume;
        }
        std::vector<std::pair<double, std::pair<CellId, CellId>>> inner_borders;
        for (const auto& [cells, border] : borders_) {
            if (subparts.find(cells.first) != 0 && subparts.find(cells.second) != 0)
                inner_borders.emplace_back(-border.area, cells);
        }
        std::ranges::sort(inner_borders);
        for (const auto& [size, cells] : inner_borders) {
            const CellId a = subparts.find(cells.first);
            const CellId b = subparts.find(cells.second);
            if (a == b || std::min(volumes[a], volumes[b]) > least_compartment * total) continue;
            subparts.join(a, b);
            volumes[std::min(a, b)] = volumes[a] + volumes[b];
        }
        std::map<CellId, RegionId> compartments;
        for (CellId c = 1; c < shapes_.size(); ++c) {
            if (subparts.find(c) == 0) continue;
            const bool own = volumes[subparts.find(c)] > least_compartment * total;
            const auto [place, is_new] = compartments.try_emplace(own ? subparts.find(c) : 0);
            if (is_new) place->second = compartments.size() == 1 ? id : add_part_of(id);
            holders_[c].push_back(place->second);
        }
    }

    Bodies& bodies_;
    std::vector<CellShape> shapes_;
    std::map<std::pair<CellId, CellId>, CellBorder> borders_;
    std::vector<std::vector<RegionId>> holders_;  // the bodies that hold each cell
};

}  // namespace

Ownership assign_cells(const Partition& partition, Bodies& bodies, const Legend& legend,
                       double detail, std::vector<Finding>& findings) {
    CellAssignment assignment(partition, bodies);
    Ownership ownership = assignment.choose_owners();
    assignment.divide_by_septa(ownership, legend, findings);
    assignment.absorb_fragments(ownership, detail, findings);
    assignment.divide_box(ownership.owners);
    return ownership;
}

}  // namespace tomomesh::repair
