#include "tomomesh/tetra/filling/block_filling.hpp"

#include <unordered_map>

#include "tomomesh/geometry/exact/predicates.hpp"
#include "tomomesh/tetra/filling/tetgen_worker.hpp"

namespace tomomesh::tetra {
namespace {

using blocks::no_vertex;

/// A tetrahedron is kept only if its corners lie this many local sizes inside the box. Then points
/// of neighbouring blocks are as far apart as points within one block.
constexpr double seam_margin = 0.4;

/// The helper points lie this share of the diagonal beyond the block's triangles and its box.
constexpr double helper_margin = 0.25;

/// The open triangles of a block, with their points numbered anew. The last eight points are
/// helpers: the corners of a box round everything. With them, the convex hull also covers space
/// that is closed only by triangles outside the block.
struct OpenShell {
    Shell shell;
    std::vector<Wall> open_sides;          // by triangle: the region to fill on each side
    std::vector<std::uint32_t> triangles;  // by triangle: its number in the mesh
    std::vector<std::uint32_t> origins;    // by point, helpers aside: its number in the mesh
};

OpenShell open_shell(const blocks::FlatMesh& mesh, std::span<const std::uint32_t> triangles,
                     const Box& box) {
    OpenShell open{.shell = {},
                   .open_sides = {},
                   .triangles = {triangles.begin(), triangles.end()},
                   .origins = {}};
    Shell& shell = open.shell;
    shell.lattice_faces = std::ranges::stable_partition(open.triangles, [&](std::uint32_t i) {
                              return !mesh.triangles[i].is_of_lattice;
                          }).size();
    std::unordered_map<std::uint32_t, std::uint32_t> numbers(triangles.size());
    Box around;
    for (const std::uint32_t i : open.triangles) {
        const blocks::FlatTriangle& triangle = mesh.triangles[i];
        for (std::uint32_t& v : shell.triangles.emplace_back(triangle.corners)) {
            const auto [entry, is_new] = numbers.try_emplace(v, shell.points.size());
            if (is_new) {
                open.origins.push_back(v);
                around.add(shell.points.emplace_back(mesh.points[v]));
            }
            v = entry->second;
        }
        open.open_sides.push_back({triangle.is_open_in_front ? triangle.wall.front : outside,
                                   triangle.is_open_behind ? triangle.wall.back : outside});
    }
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (std::isfinite(box.low[axis]))
            around.low[axis] = std::min(around.low[axis], box.low[axis]);
        if (std::isfinite(box.high[axis]))
            around.high[axis] = std::max(around.high[axis], box.high[axis]);
    }
    around = around.padded(helper_margin * around.diagonal());
    for (unsigned n = 0; n < 8; ++n) {
        Vec3& corner = shell.points.emplace_back();
        for (std::size_t axis = 0; axis < 3; ++axis)
            corner[axis] = ((n >> axis & 1U) == 0 ? around.low : around.high)[axis];
    }
    return open;
}

BlockFilling keep_inner_part(const Triangulation& mesh, const OpenShell& open,
                             const TriangleFinder& finder, const Box& box,
                             std::size_t first_point) {
    std::vector<char> is_inner(mesh.points.size());
    for (std::size_t v = 0; v < is_inner.size(); ++v) {
        const bool is_helper = v >= open.origins.size() && v < open.shell.points.size();
        const double margin = std::isfinite(mesh.sizes[v]) ? seam_margin * mesh.sizes[v] : 0;
        is_inner[v] =
            static_cast<char>(!is_helper && box.padded(-margin).surrounds(mesh.points[v]));
    }
    std::vector<char> stays(mesh.cells.size());
    std::ranges::transform(mesh.cells, stays.begin(), [&](const Triangulation::Cell& cell) {
        return !cell.is_dead && cell.region > outside &&
               std::ranges::all_of(cell.corners, [&](std::uint32_t v) { return is_inner[v] != 0; });
    });
    BlockFilling filling;
    filling.first_point = first_point;
    filling.tets.reserve(static_cast<std::size_t>(std::ranges::count(stays, 1)));
    filling.regions.reserve(filling.tets.capacity());
    std::vector<std::uint32_t> numbers = open.origins;
    numbers.resize(mesh.points.size(), no_vertex);
    const auto renumber = [&](auto corners) {
        for (std::uint32_t& v : corners) {
            if (numbers[v] == no_vertex) {
                numbers[v] = static_cast<std::uint32_t>(first_point + filling.points.size());
                filling.points.push_back(mesh.points[v]);
            }
            v = numbers[v];
        }
        return corners;
    };
    for (std::size_t i = 0; i < stays.size(); ++i) {
        if (stays[i] == 0) continue;
        const Triangulation::Cell& cell = mesh.cells[i];
        if (const TetPoints p = mesh.points_of(cell.corners); orientation(p) <= 0)
            throw FillingFailed("made a tetrahedron without volume", centroid(p));
        filling.tets.push_back(renumber(cell.corners));
        filling.regions.push_back(cell.region);
        for (std::size_t k = 0; k < 4; ++k) {
            const auto [a, b, c] = cell.face(k);
            if (const auto match = cell.is_wall(k) ? finder.find({a, b, c}) : std::nullopt) {
                filling.covered.emplace_back(open.triangles[match->triangle],
                                             match->is_wound_alike);
            } else if (stays[cell.neighbours[k]] == 0) {
                filling.fronts.push_back({.corners = renumber(TriangleIndices{a, c, b}),
                                          .wall = {cell.region, cell.region},
                                          .is_open_behind = true,
                                          .is_front = true});
            }
        }
    }
    return filling;
}

}  // namespace

BlockFilling fill_block(const blocks::FlatMesh& mesh, std::span<const std::uint32_t> triangles,
                        const Box& box, const InnerSizes& sizes, int attempt,
                        const Service& service, const Progress& progress) {
    const OpenShell open = open_shell(mesh, triangles, box);
    Filling filling = fill_in_worker(open.shell, attempt, service, progress);
    const TriangleFinder finder(open.shell);
    Triangulation triangulation =
        label_filling(open.shell, finder, open.open_sides, std::move(filling), box);
    refine(triangulation, box, sizes, progress);
    return keep_inner_part(triangulation, open, finder, box, mesh.points.size());
}

void add_filling(blocks::FlatMesh& mesh, BlockFilling filling) {
    const auto shift = static_cast<std::uint32_t>(mesh.points.size() - filling.first_point);
    const auto renumber = [&](auto& corners) {
        for (std::uint32_t& v : corners) v += v >= filling.first_point ? shift : 0;
    };
    mesh.points.insert(mesh.points.end(), filling.points.begin(), filling.points.end());
    mesh.states.resize(mesh.points.size());
    for (const TetIndices& tet : filling.tets) renumber(mesh.tets.emplace_back(tet));
    mesh.regions.insert(mesh.regions.end(), filling.regions.begin(), filling.regions.end());
    for (const blocks::FlatTriangle& front : filling.fronts)
        renumber(mesh.triangles.emplace_back(front).corners);
    for (const auto& [i, is_behind] : filling.covered) {
        if (is_behind) mesh.triangles[i].is_open_behind = false;
        if (!is_behind) mesh.triangles[i].is_open_in_front = false;
    }
}

}  // namespace tomomesh::tetra
