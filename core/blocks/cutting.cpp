#include "tomomesh/blocks/cutting.hpp"

#include <atomic>
#include <unordered_map>

#include "tomomesh/base/parallel.hpp"
#include "tomomesh/geometry/search/box_tree.hpp"

namespace tomomesh::blocks {
namespace {

constexpr std::size_t scanned_per_task = 16384;  // elements, each of which takes next to no time

/// How far a block's triangle can move from where it started, as a multiple of its tolerance. This
/// must cover the improver of tetrahedra, which is allowed 1.5 times the tolerance.
constexpr double furthest_move = 2;

/// Many threads may set the same flag to the same value.
void set_flag(char& flag, char value) {
    std::atomic_ref(flag).store(value, std::memory_order_relaxed);
}

/// Calls `visit(corners, is_open)` for all triangles and tetrahedra, in parallel.
template <class Visit>
void for_each_element(const FlatMesh& mesh, const Visit& visit) {
    parallel_for(
        mesh.triangles.size(),
        [&](std::size_t i) { visit(mesh.triangles[i].corners, mesh.triangles[i].is_open()); },
        scanned_per_task);
    parallel_for(
        mesh.tets.size(), [&](std::size_t i) { visit(mesh.tets[i], false); }, scanned_per_task);
}

template <class T>
void erase_flagged(std::vector<T>& values, const std::vector<char>& flags) {
    std::size_t next = 0;
    for (std::size_t i = 0; i < values.size(); ++i) {
        if (flags[i] == 0) values[next++] = values[i];
    }
    values.resize(next);
}

}  // namespace

Wanted find_wanted(const FlatMesh& mesh, const Box& window, bool with_neighbours) {
    Wanted wanted{std::vector<char>(mesh.states.size()), std::vector<char>(mesh.states.size())};
    for (std::size_t v = 0; v < mesh.states.size(); ++v) {
        wanted.all[v] = static_cast<char>(mesh.states[v].is_pending && !mesh.states[v].is_fixed);
        wanted.reachable[v] = static_cast<char>(!mesh.states[v].is_fixed);
    }
    if (std::ranges::count(wanted.all, 1) == 0) return {wanted.all, wanted.all};
    const bool is_bounded =
        window.low != Box::everything().low || window.high != Box::everything().high;
    if (is_bounded || std::ranges::any_of(mesh.triangles, &FlatTriangle::is_open)) {
        for_each_element(mesh, [&](const auto& corners, bool is_open) {
            const auto is_within = [&](std::uint32_t v) {
                return window.surrounds(mesh.points[v]);
            };
            if (!is_open && std::ranges::all_of(corners, is_within)) return;
            for (const std::uint32_t v : corners) set_flag(wanted.reachable[v], 0);
        });
    }
    const auto both = [&] {
        std::vector<char> flags(wanted.all.size());
        std::ranges::transform(wanted.all, wanted.reachable, flags.begin(), std::bit_and<>());
        return flags;
    };
    if (with_neighbours) {
        const std::vector<char> seeds = both();
        for_each_element(mesh, [&](const auto& corners, bool) {
            if (std::ranges::none_of(corners, [&](std::uint32_t v) { return seeds[v] != 0; }))
                return;
            for (const std::uint32_t v : corners) {
                if (seeds[v] == 0 && !mesh.states[v].is_fixed) set_flag(wanted.all[v], 1);
            }
        });
    }
    wanted.reachable = both();
    return wanted;
}

Cutting::Cutting(const FlatMesh& mesh, const Wanted& wanted, const Partition& partition)
    : mesh_(mesh),
      wanted_(wanted.all),
      partition_(partition),
      block_of_(mesh.points.size()),
      is_free_(wanted.reachable),
      is_own_corner_(is_free_.size()),
      numbers_(is_free_.size(), no_vertex),
      free_counts_(partition.size()),
      results_(partition.size()) {
    parallel_for(
        block_of_.size(),
        [&](std::size_t v) {
            block_of_[v] = partition.block_of(mesh.points[v]);
            if (mesh.clearance && block_of_[v] != Partition::no_block &&
                !box_of(block_of_[v]).surrounds(mesh.points[v]))
                block_of_[v] = Partition::no_block;
            if (block_of_[v] == Partition::no_block) is_free_[v] = 0;
        },
        scanned_per_task);
    for_each_element(mesh, [&](const auto& corners, bool) {
        const auto is_apart = [&](std::uint32_t v) {
            return block_of_[v] != block_of_[corners[0]];
        };
        if (std::ranges::none_of(corners, is_apart)) return;
        for (const std::uint32_t v : corners) set_flag(is_free_[v], 0);
    });
    for (std::size_t v = 0; v < is_free_.size(); ++v) {
        if (is_free_[v] != 0) ++free_counts_[block_of_[v]];
    }
    const auto list = [&](std::size_t count, const auto& add) {
        return BlockLists(partition.size(),
                          parallel_collect<BlockLists::Entry>(count, add, scanned_per_task));
    };
    const auto add_own = [&](const auto& corners, std::size_t i, auto& found) {
        const std::uint32_t owner = owner_of(corners);
        if (owner != Partition::no_block) found.emplace_back(owner, static_cast<std::uint32_t>(i));
    };
    own_triangles_ = list(mesh.triangles.size(), [&](std::size_t i, auto& found) {
        add_own(mesh.triangles[i].corners, i, found);
    });
    own_tets_ = list(mesh.tets.size(),
                     [&](std::size_t i, auto& found) { add_own(mesh.tets[i], i, found); });
    other_triangles_ = list(mesh.triangles.size(), [&](std::size_t i, auto& found) {
        const FlatTriangle& triangle = mesh.triangles[i];
        if (triangle.is_front || owner_of(triangle.corners) != Partition::no_block) return;
        partition.for_each_overlap(
            bounds(mesh.points_of(triangle.corners)).padded(mesh.clearance.gap / 2),
            [&](std::uint32_t block) { found.emplace_back(block, static_cast<std::uint32_t>(i)); });
    });
}

/// The block's box, shrunk by half of the clearance gap. Two neighbouring blocks then cannot narrow
/// the gap from both sides at the same time.
Box Cutting::box_of(std::size_t block) const {
    return partition_.box(block).padded(-mesh_.clearance.gap / 2);
}

/// Finds the triangles that the block does not own but must see: those that share a vertex with one
/// of its elements, or that one of its triangles could reach. If few unowned triangles touch the
/// block's box, all are returned without testing.
std::vector<std::uint32_t> Cutting::foreign_triangles_of(std::size_t block) {
    const auto own = (*own_triangles_)[block];
    const auto others = (*other_triangles_)[block];
    if (others.size() <= own.size() / 2) return {others.begin(), others.end()};
    std::vector<Box> reaches;
    reaches.reserve(own.size());
    for (const std::uint32_t i : own) {
        const TriangleIndices& corners = mesh_.triangles[i].corners;
        const Box box = bounds(mesh_.points_of(corners));
        double reach = 0;
        for (const std::uint32_t v : corners) {
            reach = std::max(reach, furthest_move * mesh_.states[v].tolerance);
            is_own_corner_[v] = 1;
        }
        reaches.push_back(box.padded(mesh_.clearance.gap + (std::isfinite(reach) ? reach : 0)));
    }
    for (const std::uint32_t i : (*own_tets_)[block]) {
        for (const std::uint32_t v : mesh_.tets[i]) is_own_corner_[v] = 1;
    }
    const BoxTree tree(reaches);
    const auto is_corner = [&](std::uint32_t v) {
        return block_of_[v] == block && is_own_corner_[v] != 0;
    };
    std::vector<std::uint32_t> near;
    std::ranges::copy_if(others, std::back_inserter(near), [&](std::uint32_t i) {
        const TriangleIndices& corners = mesh_.triangles[i].corners;
        return std::ranges::any_of(corners, is_corner) ||
               tree.any(bounds(mesh_.points_of(corners)), [](std::uint32_t) { return true; });
    });
    return near;
}

Block Cutting::cut(std::size_t block) {
    Block result{{}, {}, box_of(block)};
    FlatMesh& part = result.mesh;
    part.clearance = mesh_.clearance;
    std::vector<std::uint32_t>& origins = results_[block].origins;
    std::unordered_map<std::uint32_t, std::uint32_t> beyond_box;
    const auto renumber = [&](auto& corners) {
        for (std::uint32_t& v : corners) {
            const bool is_within = block_of_[v] == block;
            std::uint32_t& number =
                is_within ? numbers_[v] : beyond_box.try_emplace(v, no_vertex).first->second;
            if (number == no_vertex) {
                number = part.add_vertex(mesh_.points[v], mesh_.states[v]);
                origins.push_back(v);
                const Role frozen = wanted_[v] != 0 ? Role::held : Role::context;
                result.roles.push_back(is_within && is_free_[v] != 0 ? Role::free : frozen);
                if (result.is_free(number)) part.states[number].is_pending = false;
            }
            v = number;
        }
    };
    const std::vector<std::uint32_t> foreign = foreign_triangles_of(block);
    const auto own = (*own_triangles_)[block];
    result.foreign_triangles = foreign.size();
    part.triangles.reserve(foreign.size() + own.size());
    for (const std::span<const std::uint32_t> list : {std::span(foreign), own}) {
        for (const std::uint32_t i : list) part.triangles.push_back(mesh_.triangles[i]);
    }
    // The block's own triangles are numbered first, so that nearby vertices get nearby numbers.
    for (FlatTriangle& triangle : std::span(part.triangles).last(own.size()))
        renumber(triangle.corners);
    for (FlatTriangle& triangle : std::span(part.triangles).first(foreign.size()))
        renumber(triangle.corners);
    result.wall_vertices = part.points.size();
    const auto tets = (*own_tets_)[block];
    part.tets.reserve(tets.size());
    part.regions.reserve(tets.size());
    for (const std::uint32_t i : tets) {
        renumber(part.tets.emplace_back(mesh_.tets[i]));
        part.regions.push_back(mesh_.regions[i]);
    }
    return result;
}

void Cutting::hand_in(std::size_t block, Block result) {
    result.mesh.triangles.shrink_to_fit();
    results_[block].block = std::move(result);
}

void Cutting::stitch(FlatMesh& mesh) {
    std::vector<char> replaced_triangles(mesh.triangles.size());
    std::vector<char> replaced_tets(mesh.tets.size());
    for (std::size_t b = 0; b < results_.size(); ++b) {
        for (const std::uint32_t i : (*own_triangles_)[b]) replaced_triangles[i] = 1;
        for (const std::uint32_t i : (*own_tets_)[b]) replaced_tets[i] = 1;
    }
    erase_flagged(mesh.triangles, replaced_triangles);
    parallel_invoke([&] { erase_flagged(mesh.tets, replaced_tets); },
                    [&] { erase_flagged(mesh.regions, replaced_tets); });
    for (std::size_t v = 0; v < is_free_.size(); ++v) {
        if (is_free_[v] != 0) mesh.states[v].is_pending = false;  // even if no element uses v
    }
    for (std::size_t b = 0; b < results_.size(); ++b) {
        Result result = std::move(results_[b]);
        if (!result.block) continue;
        const FlatMesh& part = result.block->mesh;
        std::vector<std::uint32_t>& origins = result.origins;
        for (std::size_t v = 0; v < origins.size(); ++v) {
            if (block_of_[origins[v]] != b) continue;
            mesh.points[origins[v]] = part.points[v];
            mesh.states[origins[v]] = part.states[v];
        }
        for (std::size_t v = origins.size(); v < part.points.size(); ++v)
            origins.push_back(mesh.add_vertex(part.points[v], part.states[v]));
        const auto restore = [&](auto& corners) {
            for (std::uint32_t& v : corners) v = origins[v];
        };
        for (const FlatTriangle& triangle :
             std::span(part.triangles).subspan(result.block->foreign_triangles))
            restore(mesh.triangles.emplace_back(triangle).corners);
        for (const TetIndices& tet : part.tets) restore(mesh.tets.emplace_back(tet));
        mesh.regions.insert(mesh.regions.end(), part.regions.begin(), part.regions.end());
    }
}

}  // namespace tomomesh::blocks
