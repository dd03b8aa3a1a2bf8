#include "tomomesh/tetra/tetrahedralize.hpp"

#include <fmt/core.h>

#include "tomomesh/base/memory.hpp"
#include "tomomesh/blocks/rounds.hpp"
#include "tomomesh/tetra/filling/block_filling.hpp"
#include "tomomesh/tetra/filling/lattice.hpp"
#include "tomomesh/tetra/filling/tetgen_call.hpp"
#include "tomomesh/tetra/tet_memory.hpp"

namespace tomomesh::tetra {
namespace {

/// For estimates: a refined tetrahedron has on average half of the target volume, and each wall
/// triangle adds a few tetrahedra.
constexpr double share_of_target = 0.5;
constexpr double tets_per_triangle = 4;

/// Refinement aims for this share of a firm volume limit, since it overshoots a little.
constexpr double share_of_limit = 0.9;

/// A region gets a lattice only if it needs this many inner tetrahedra. A smaller core would be
/// nearly all boundary.
constexpr double least_core_tets = 5000;

/// The inner tetrahedra must also be this share of all in the region, or a lattice would save
/// little.
constexpr double least_core_share = 0.5;

/// The least and the largest size of a block, in open triangles. At the least size, the seams add
/// about a third to a block's cost.
constexpr blocks::BlockSize filling_block{12'000, 60'000};
constexpr double bytes_to_fill = 2500;  // per triangle, including the worker's memory

/// A large tetrahedron is searched for a smaller local size at points that lie this share of the
/// mesh's diagonal apart.
constexpr double sample_spacing = 1.0 / 50;

/// Along the sides of a window, the first round leaves a margin unfilled that is about
/// `open_margin_edges` edges deep. Later rounds keep out of that margin. They stop after
/// `rounds_in_window` rounds in all, when the first round's seams have been covered twice.
constexpr double open_margin_edges = 3;
constexpr int rounds_in_window = 3;

/// The volume that a region's tetrahedra should stay below, from its size and `edge_length`.
/// Zero for none. Only the region's own `max_volume` is a firm limit.
double target_volume(const Legend& legend, RegionId id, double edge_length) {
    const Region region = legend.regions.contains(id) ? legend.regions.at(id) : Region{};
    const double length = region.edge_length > 0 ? region.edge_length : edge_length;
    const double by_length = length > 0 ? volume_for_edge(length) : Box::infinity;
    const double target = std::min(
        by_length, region.max_volume > 0 ? share_of_limit * region.max_volume : Box::infinity);
    return target < Box::infinity ? target : 0;
}

double inner_tets(double volume, double target) {
    return target > 0 ? volume / (share_of_target * target) : 0;
}

void fill_cores(blocks::FlatMesh& mesh, const Legend& legend, const edit::WholeRegions& wholes,
                const TetOptions& options, const Progress& progress) {
    std::map<RegionId, double> triangles;
    for (const blocks::FlatTriangle& triangle : mesh.triangles) {
        for (const RegionId id : {triangle.wall.front, triangle.wall.back}) ++triangles[id];
    }
    for (const auto& [id, whole] : wholes) {
        const double target = target_volume(legend, id, options.edge_length);
        const double inner = legend.is_meshed(id) ? inner_tets(whole.volume, target) : 0;
        if (inner >= std::max(least_core_tets,
                              least_core_share * (inner + tets_per_triangle * triangles[id])))
            fill_core(mesh, id, share_of_target * target, options.local_size, progress);
    }
}

/// What became of one block.
struct BlockOutcome {
    std::optional<BlockFilling> filling;
    std::optional<FillingFailed> failure;  // the first failure, even if a later attempt succeeded
    RegionId region = outside;             // one of the block's regions, for messages
};

/// Throws the error for a failure of TetGen. A worker that was killed, or ran out of time or
/// memory, does not give `WallsRejected`: trying other walls would then make the result depend on
/// the machine.
[[noreturn]] void give_up(const FillingFailed& failure, const std::string& region,
                          const Vec3& near) {
    const std::string report =
        fmt::format("TetGen {}{} while filling region \"{}\".", failure.what(),
                    failure.position() ? " at " + to_string(*failure.position()) : "", region);
    if (failure.end == JobEnd::killed)
        throw InternalError(report +
                            " The machine or the scheduler may have run out of memory or time. "
                            "Allow more of both, or give a larger --edge-length.");
    const std::string message = report + " Try another --edge-length, or repair with --rebuild.";
    if (failure.end == JobEnd::out_of_time || failure.end == JobEnd::out_of_memory)
        throw InternalError(message, failure.position());
    throw WallsRejected(message, failure.position().value_or(near));
}

class Filler {
public:
    Filler(blocks::FlatMesh& mesh, const Legend& legend, const TetOptions& options,
           Progress& progress)
        : mesh_(mesh), legend_(legend), service_(options.filler()), progress_(progress) {
        Box box;
        for (const Vec3& p : mesh.points) box.add(p);
        sizes_ = {[&](RegionId id) {
                      const double target = target_volume(legend, id, options.edge_length);
                      return std::min(
                          options.longest_edge,
                          target > 0 ? std::cbrt(target / volume_for_edge(1)) : Box::infinity);
                  },
                  options.local_size, sample_spacing * box.diagonal()};
    }

    std::vector<Finding> run(const Box& whole_window) {
        Box window = whole_window;
        const bool is_whole =
            window.low == Box::everything().low && window.high == Box::everything().high;
        for (int round = 0; is_whole || round < rounds_in_window; ++round) {
            std::vector<std::uint32_t> open;
            std::vector<blocks::Load> loads;
            double edges = 0;
            for (std::uint32_t i = 0; i < mesh_.triangles.size(); ++i) {
                if (!mesh_.triangles[i].is_open()) continue;
                const TrianglePoints p = mesh_.points_of(mesh_.triangles[i].corners);
                if (!window.overlaps(bounds(p))) continue;
                open.push_back(i);
                loads.push_back({centroid(p)});
                edges += distance(p[0], p[1]);
            }
            if (open.empty()) break;
            const blocks::Partition partition(std::move(loads), filling_block, round, window);
            fill_round(open, partition, round, is_whole && partition.size() == 1);
            if (partition.size() == 1) break;
            if (round == 0)
                window =
                    window.padded(-open_margin_edges * edges / static_cast<double>(open.size()));
        }
        std::erase_if(mesh_.triangles,
                      [](const blocks::FlatTriangle& t) { return t.is_front && !t.is_open(); });
        const auto left = std::ranges::find_if(mesh_.triangles, &blocks::FlatTriangle::is_open);
        if (is_whole && left != mesh_.triangles.end()) {
            const Vec3 where = centroid(mesh_.points_of(left->corners));
            give_up({"left a gap", where}, legend_.region_name(open_region(*left)), where);
        }
        return std::move(findings_);
    }

private:
    static RegionId open_region(const blocks::FlatTriangle& triangle) {
        return triangle.is_open_behind ? triangle.wall.back : triangle.wall.front;
    }

    /// Tries each of TetGen's settings on a block. If all fail, the block is left to the next
    /// round, which cuts other blocks. In the last round, the failure is thrown instead.
    BlockOutcome try_block(std::span<const std::uint32_t> triangles, const Box& box,
                           bool is_last) const {
        const blocks::FlatTriangle& any = mesh_.triangles[triangles[0]];
        BlockOutcome outcome{{}, {}, open_region(any)};
        for (int attempt = 0; attempt < tetgen_attempts && !outcome.filling; ++attempt) {
            try {
                outcome.filling =
                    fill_block(mesh_, triangles, box, sizes_, attempt, service_, progress_);
            } catch (const FillingFailed& failure) {
                if (!outcome.failure) outcome.failure = failure;
                if (failure.end == JobEnd::killed || (is_last && attempt + 1 == tetgen_attempts))
                    give_up(failure, legend_.region_name(outcome.region),
                            mesh_.points[any.corners[0]]);
            }
        }
        return outcome;
    }

    void fill_round(const std::vector<std::uint32_t>& open, const blocks::Partition& partition,
                    int round, bool is_last) {
        std::vector<blocks::BlockLists::Entry> entries;
        entries.reserve(open.size());
        std::vector<double> weights(partition.size());
        for (const std::uint32_t i : open) {
            partition.for_each_overlap(bounds(mesh_.points_of(mesh_.triangles[i].corners)),
                                       [&](std::uint32_t block) {
                                           entries.emplace_back(block, i);
                                           ++weights[block];
                                       });
        }
        const blocks::BlockLists lists(partition.size(), entries);
        std::vector<BlockOutcome> outcomes(partition.size());
        blocks::run_round(weights, bytes_to_fill, round, progress_, [&](std::size_t block) {
            outcomes[block] = try_block(lists[block], partition.box(block), is_last);
        });
        for (BlockOutcome& outcome : outcomes) {
            if (outcome.filling) add_filling(mesh_, *std::exchange(outcome.filling, {}));
            if (!outcome.failure) continue;
            findings_.push_back(
                {"tetgen_fallback",
                 fmt::format("filled a part of {} in another way, since TetGen at first {}",
                             legend_.region_name(outcome.region), outcome.failure->what()),
                 1, outcome.failure->position()});
        }
    }

    blocks::FlatMesh& mesh_;
    const Legend& legend_;
    Service service_;
    Progress& progress_;
    InnerSizes sizes_;
    std::vector<Finding> findings_;
};

}  // namespace

double count_inner_tets(const edit::WholeRegions& wholes, const Legend& legend,
                        double edge_length) {
    double total = 0;
    for (const auto& [id, whole] : wholes) {
        if (legend.is_meshed(id))
            total += inner_tets(whole.volume, target_volume(legend, id, edge_length));
    }
    return total;
}

void open_regions(blocks::FlatMesh& mesh, const Legend& legend) {
    for (blocks::FlatTriangle& triangle : mesh.triangles) {
        triangle.is_open_in_front = legend.is_meshed(triangle.wall.front);
        triangle.is_open_behind = legend.is_meshed(triangle.wall.back);
    }
}

void reopen_walls_on_fronts(blocks::FlatMesh& mesh) {
    const auto name_of = [](TriangleIndices corners) {
        std::ranges::sort(corners);
        return corners;
    };
    std::map<TriangleIndices, blocks::FlatTriangle*> fronts;
    std::vector<char> is_on_front(mesh.points.size());
    for (blocks::FlatTriangle& front : mesh.triangles) {
        if (!front.is_front) continue;
        fronts[name_of(front.corners)] = &front;
        for (const std::uint32_t v : front.corners) is_on_front[v] = 1;
    }
    for (blocks::FlatTriangle& wall : mesh.triangles) {
        if (wall.is_front ||
            std::ranges::any_of(wall.corners, [&](std::uint32_t v) { return is_on_front[v] == 0; }))
            continue;
        const auto front = fronts.find(name_of(wall.corners));
        if (front == fronts.end()) continue;
        front->second->is_open_behind = false;
        if (is_odd_order(wall.corners) == is_odd_order(front->second->corners)) {
            wall.is_open_behind = true;
        } else {
            wall.is_open_in_front = true;
        }
    }
    std::erase_if(mesh.triangles,
                  [](const blocks::FlatTriangle& t) { return t.is_front && !t.is_open(); });
}

std::vector<Finding> fill(blocks::FlatMesh& mesh, const Legend& legend,
                          const edit::WholeRegions& wholes, const TetOptions& options,
                          Progress& progress) {
    if (options.lattice) {
        // Reserved memory costs nothing until it is touched, whereas growing an array would briefly
        // hold it twice.
        constexpr double headroom = 1.5;
        const double tets = count_inner_tets(wholes, legend, options.edge_length) +
                            tets_per_triangle * static_cast<double>(mesh.triangles.size());
        require_memory_for_tets(tets);
        const auto room = static_cast<std::size_t>(headroom * tets);
        mesh.tets.reserve(room);
        mesh.regions.reserve(room);
        mesh.points.reserve(room / 5);
        mesh.states.reserve(room / 5);
        fill_cores(mesh, legend, wholes, options, progress);
    }
    return Filler(mesh, legend, options, progress).run(options.window);
}

std::vector<Finding> find_coarse_walls(const Surface& surface, const Legend& legend,
                                       double edge_length) {
    // On an equilateral triangle, a tetrahedron with this share of a regular one's height has
    // dihedral angles of 16 degrees.
    constexpr double flat = 0.1;
    // A regular tetrahedron's volume, divided by the area of a face to the power of 1.5.
    constexpr double regular = 0.4136;
    std::map<RegionId, double> limits;
    for (const auto& row : legend.regions) {
        if (legend.is_meshed(row.first))
            limits[row.first] = target_volume(legend, row.first, edge_length);
    }
    std::map<RegionId, Finding> coarse;
    for (const Triangle t : surface.all<3>()) {
        const TrianglePoints p = surface.points(t);
        const double regular_volume = regular * std::pow(area(p), 1.5);
        for (const RegionId id : {surface.wall(t).front, surface.wall(t).back}) {
            if (limits[id] > 0 && limits[id] < flat * regular_volume)
                ++coarse.try_emplace(id, Finding{"walls_too_coarse", {}, 0, centroid(p)})
                      .first->second.count;
        }
    }
    std::vector<Finding> findings;
    for (auto& [id, finding] : coarse) {
        finding.message = fmt::format(
            "{} wall triangles of {} are far too large for the size asked for, so the tetrahedra "
            "on them are flat: use `mesh`, which refines the walls too",
            finding.count, legend.region_name(id));
        findings.push_back(finding);
    }
    return findings;
}

}  // namespace tomomesh::tetra
