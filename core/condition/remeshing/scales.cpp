#include "tomomesh/condition/remeshing/scales.hpp"

#include "tomomesh/base/disjoint_sets.hpp"
#include "tomomesh/condition/remeshing/areas.hpp"
#include "tomomesh/edit/active.hpp"
#include "tomomesh/geometry/distance.hpp"

namespace tomomesh::condition {
namespace {

/// If no size is asked for, edges stay below `largest_share` of the scene's diagonal. They also
/// stay below that share of their piece's diagonal, unless the input's edges are longer.
/// `body_share` limits them relative to the square root of their body's area, which gives each body
/// about a hundred triangles.
constexpr double largest_share = 1.0 / 20;
constexpr double body_share = 1.0 / 7;

/// `body_share` for a body of voxels. Its area is not measured again after remeshing, so it gets
/// enough triangles to keep the area within half a percent.
constexpr double voxel_body_share = 1.0 / 10;

/// The shortest wave that voxels can show, in voxels.
constexpr double finest_in_voxels = 2;

/// The voxel faces of a smooth wall have about this many times its area. Each face gives two
/// triangles.
constexpr double faces_per_area = 1.5;

/// Vertices are clustered before remeshing if the surface, and the body, have at least this many
/// triangles. Below that, clustering saves no time.
constexpr std::size_t dense_surface = 100'000;
constexpr std::size_t dense_body = 2000;

/// A wall is plane if its points lie within this share of the square root of its area from a plane.
/// That is enough for a plane that was stored in single precision.
constexpr double flatness = 1e-5;

/// The factor by which the tolerance of a huge body grows. Following its every wrinkle would give a
/// mesh too large to solve on.
double growth_for(double triangles) {
    return std::sqrt(std::max(1.0, triangles / huge_body));
}

/// The triangles of one wall in one connected piece.
struct Patch {
    std::uint32_t piece = 0;
    Wall wall{};
    Box box{};
    Vec3 point{};
    Vec3 normal{};
    double area = 0;
    double triangles = 0;
    bool is_plane = true;

    // The coarsest tolerance, the growth of the tolerance and the largest size of the patch's
    // vertices.
    double coarsest = 0;
    double growth = Box::infinity;
    double size = Box::infinity;
};

/// Finds the patches, and sets `of_triangle` to the patch of each triangle.
std::vector<Patch> find_patches(const blocks::FlatMesh& mesh,
                                std::vector<std::uint32_t>& of_triangle) {
    DisjointSets pieces(mesh.points.size());
    for (const blocks::FlatTriangle& triangle : mesh.triangles) {
        pieces.join(triangle.corners[0], triangle.corners[1]);
        pieces.join(triangle.corners[0], triangle.corners[2]);
    }
    std::vector<Patch> patches;
    std::map<std::pair<std::uint32_t, Wall>, std::uint32_t> numbers;
    std::vector<std::uint32_t> last_at(mesh.points.size(),
                                       blocks::no_vertex);  // spares most lookups
    of_triangle.reserve(mesh.triangles.size());
    for (const blocks::FlatTriangle& triangle : mesh.triangles) {
        const TrianglePoints p = mesh.points_of(triangle.corners);
        std::uint32_t number = last_at[triangle.corners[0]];
        if (number == blocks::no_vertex || patches[number].wall != triangle.wall) {
            const std::uint32_t piece = pieces.find(triangle.corners[0]);
            number = numbers.try_emplace({piece, triangle.wall}, patches.size()).first->second;
            if (number == patches.size()) patches.push_back({piece, triangle.wall, {}, p[0]});
        }
        for (const std::uint32_t v : triangle.corners) last_at[v] = number;
        of_triangle.push_back(number);
        Patch& patch = patches[number];
        const Vec3 normal = area_normal(p);
        patch.box.add(bounds(p));
        patch.normal += normal;
        patch.area += norm(normal) / 2;
        ++patch.triangles;
    }
    return patches;
}

void mark_plane_patches(blocks::FlatMesh& mesh, std::vector<Patch>& patches,
                        const std::vector<std::uint32_t>& of_triangle, double voxel_area) {
    // A patch of fewer voxel faces may be plane by chance.
    constexpr double least_plane_area = 4;
    for (Patch& patch : patches) {
        const Vec3 size = patch.box.size();
        patch.is_plane =
            norm(patch.normal) > patch.area &&
            (patch.area > least_plane_area * voxel_area || size.x * size.y * size.z == 0);
    }
    for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
        Patch& patch = patches[of_triangle[i]];
        if (!patch.is_plane) continue;
        const double allowed = flatness * std::sqrt(patch.area) * norm(patch.normal);
        for (const Vec3& p : mesh.points_of(mesh.triangles[i].corners))
            patch.is_plane =
                patch.is_plane && std::abs(dot(patch.normal, p - patch.point)) < allowed;
    }
    for (std::size_t i = 0; i < mesh.triangles.size(); ++i)
        mesh.triangles[i].is_flat = patches[of_triangle[i]].is_plane;
}

/// A patch is held as closely as the smaller of the bodies on its two sides needs.
void follow_bodies(std::vector<Patch>& patches, double side) {
    std::map<std::uint32_t, Box> boxes;
    std::map<analysis::BodyId, double> areas;
    for (const Patch& patch : patches) {
        boxes[patch.piece].add(patch.box);
        for (const RegionId id : {patch.wall.front, patch.wall.back})
            areas[{patch.piece, id}] += patch.area;
    }
    for (Patch& patch : patches) {
        patch.coarsest = boxes[patch.piece].diagonal() / analysis::details_per_diagonal;
        for (const RegionId id : {patch.wall.front, patch.wall.back}) {
            const double area = areas[{patch.piece, id}];
            patch.growth =
                std::min(patch.growth, growth_for(2 * faces_per_area * area / side / side));
            // One speck among large neighbours is not worth edges shorter than a voxel.
            patch.size = std::min(patch.size, std::max(voxel_body_share * std::sqrt(area),
                                                       std::min(side, 2 * patch.coarsest)));
        }
    }
}

/// By vertex: how far apart the voxels lie along the normal. Empty if they are cubes.
std::vector<float> steps_along_normals(const blocks::FlatMesh& mesh, const VoxelSteps& voxel) {
    const auto [shortest, longest] = std::minmax({norm(voxel[0]), norm(voxel[1]), norm(voxel[2])});
    if (longest < cubic_voxel_ratio * shortest) return {};
    std::vector<float> steps(mesh.points.size());
    std::vector<float> weights(steps.size());
    for (const blocks::FlatTriangle& triangle : mesh.triangles) {
        const Vec3 n = area_normal(mesh.points_of(triangle.corners)) / shortest / shortest;
        const double step = norm({dot(n, voxel[0]), dot(n, voxel[1]), dot(n, voxel[2])});
        for (const std::uint32_t v : triangle.corners) {
            steps[v] += static_cast<float>(step);
            weights[v] += static_cast<float>(norm(n));
        }
    }
    for (std::size_t v = 0; v < steps.size(); ++v)
        steps[v] = weights[v] > 0 ? steps[v] / weights[v] : static_cast<float>(shortest);
    return steps;
}

std::vector<blocks::VertexState> states_by_pieces(Surface& surface, const RemeshOptions& options) {
    const analysis::Scales scales = analysis::measure_pieces(surface);
    std::vector<blocks::VertexState> states = blocks::find_states(
        surface, scales,
        [&](const analysis::PieceScale& piece) { return tolerance_for(piece, options); });
    std::vector<double> areas(scales.pieces.size());
    for (const Triangle t : surface.all<3>())
        areas[scales.at(surface.vertices(t)[0]).number] += area(surface.points(t));
    const bool keeps_areas = options.tolerance == 0 && options.edge_length == 0;
    const std::vector<char> smooth =
        keeps_areas ? find_smooth_vertices(surface, scales) : std::vector<char>(states.size());
    const double longest = longest_edge_in(surface.bounds(), options);
    for (const Vertex v : surface.all<1>()) {
        const analysis::PieceScale& piece = scales.at(v);
        const double own = std::min(std::max(largest_share * piece.extent, piece.finest_edge),
                                    body_share * std::sqrt(areas[piece.number]));
        blocks::VertexState& state = states[v.index()];
        // A piece that is a single point has no scale.
        state.largest = static_cast<float>(
            options.edge_length > 0 || own == 0 ? longest : std::min(longest, own));
        state.keeps_area = smooth[v.index()] != 0;
        state.is_pending = surface.size<3>() >= dense_surface && piece.triangles >= dense_body;
    }
    return states;
}

}  // namespace

double longest_edge_in(const Box& scene, const RemeshOptions& options) {
    const double bound = options.longest_edge > 0 ? options.longest_edge : Box::infinity;
    if (options.edge_length > 0) return std::min(bound, options.edge_length);
    return options.longest_edge > 0 ? bound : largest_share * scene.diagonal();
}

void mark_coarsened(blocks::VertexState& state, const RemeshOptions& options) {
    state.is_pending = false;
    state.is_clustered = true;
    state.spent = options.tolerance > 0 ? static_cast<float>(cluster_error) * state.tolerance : 0;
}

double tolerance_for(const analysis::PieceScale& piece, const RemeshOptions& options) {
    const double usual = growth_for(static_cast<double>(piece.triangles)) * piece.detail;
    return options.tolerance_share *
           std::min(options.tolerance > 0 ? options.tolerance : usual, piece.coarsest);
}

void scale_to_voxels(blocks::FlatMesh& mesh, const VoxelSteps& voxel,
                     const RemeshOptions& options) {
    const double shortest = std::min({norm(voxel[0]), norm(voxel[1]), norm(voxel[2])});
    const double side = std::cbrt(std::abs(dot(cross(voxel[0], voxel[1]), voxel[2])));
    std::vector<std::uint32_t> of_triangle;
    std::vector<Patch> patches = find_patches(mesh, of_triangle);
    mark_plane_patches(mesh, patches, of_triangle, side * side);
    follow_bodies(patches, side);
    Box scene;
    for (const Patch& patch : patches) scene.add(patch.box);
    std::vector<float> steps = steps_along_normals(mesh, voxel);
    if (options.detail) {
        steps.resize(mesh.points.size());
        parallel_for(steps.size(), [&](std::size_t v) {
            steps[v] = static_cast<float>(options.detail(mesh.points[v]));
        });
    }
    const double longest = longest_edge_in(scene, options);
    std::ranges::fill(mesh.states, blocks::VertexState{.edge = static_cast<float>(shortest)});
    for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
        const Patch& patch = patches[of_triangle[i]];
        const auto size =
            static_cast<float>(options.edge_length > 0 ? longest : std::min(longest, patch.size));
        for (const std::uint32_t v : mesh.triangles[i].corners) {
            const double usual =
                options.detail ? steps[v] : patch.growth * (steps.empty() ? side : steps[v]);
            const double tolerance =
                std::min(options.tolerance > 0 ? options.tolerance : usual, patch.coarsest);
            blocks::VertexState& state = mesh.states[v];
            state.tolerance =
                std::min(state.tolerance, edit::at_most(options.tolerance_share * tolerance));
            if (options.detail) state.edge = steps[v];
            state.largest = std::min(state.largest, size);
            state.finest =
                std::min(state.largest, static_cast<float>(finest_in_voxels) * state.tolerance);
            state.is_pending = true;
        }
    }
}

void scale_to_gaps(blocks::FlatMesh& mesh) {
    // Chords sag by a small share of the tolerance, which then is what the clearance allows them.
    constexpr double tolerance_per_gap = 0.5;
    std::vector<Box> boxes;
    std::vector<const Wall*> walls(mesh.points.size());
    for (const blocks::FlatTriangle& triangle : mesh.triangles) {
        boxes.push_back(bounds(mesh.points_of(triangle.corners)));
        if (mesh.clearance.cell_of(triangle.wall) == outside) continue;
        for (const std::uint32_t v : triangle.corners) walls[v] = &triangle.wall;
    }
    const BoxTree tree(boxes);
    parallel_for(walls.size(), [&](std::size_t v) {
        if (walls[v] == nullptr) return;
        blocks::VertexState& state = mesh.states[v];
        double nearest = std::pow(state.tolerance / tolerance_per_gap, 2);
        tree.search(mesh.points[v], nearest, [&](std::uint32_t t) {
            if (mesh.clearance.keeps_apart(*walls[v], mesh.triangles[t].wall))
                nearest = std::min(
                    nearest,
                    squared_distance(mesh.points[v], mesh.points_of(mesh.triangles[t].corners)));
        });
        const auto share = static_cast<float>(
            tolerance_per_gap * std::max(mesh.clearance.gap, std::sqrt(nearest)) / state.tolerance);
        for (float* length : {&state.tolerance, &state.spent, &state.finest})
            *length *= std::min(1.0F, share);
    });
}

blocks::FlatMesh prepare_for_remeshing(Surface& surface, const std::optional<VoxelSteps>& voxel,
                                       const Selection& selection, const RemeshOptions& options) {
    const std::vector<char> active = edit::active_vertices(surface, selection);
    blocks::FlatMesh mesh = voxel
                                ? blocks::flat_mesh_of(flatten(surface))
                                : blocks::flat_mesh_of(surface, states_by_pieces(surface, options));
    if (voxel) scale_to_voxels(mesh, *voxel, options);
    for (std::size_t i = 0; const Vertex v : surface.all<1>()) {
        blocks::VertexState& state = mesh.states[i++];
        state.is_fixed = active[v.index()] == 0;
        state.is_pending = state.is_pending && !state.is_fixed;
        if (options.is_coarsened) mark_coarsened(state, options);
    }
    return mesh;
}

}  // namespace tomomesh::condition
